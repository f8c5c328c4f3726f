"""Simulated delay logs, of lines and of fleets."""

import numpy as np
import pandas as pd
import pytest

REMARKS = ["Belt torn", "Chute blocked", "Motor tripped"]


@pytest.fixture(scope="session")
def simulated_stops():
    """A year of stops.

    In a line none can begin while another lasts; in a fleet each machine runs by itself.
    """

    def simulate(machines, *, is_line, stops=600, mean_h=1.5, seed=0):
        random = np.random.default_rng(seed)
        minutes = np.ceil(random.exponential(60 * mean_h, stops))
        if is_line:
            running = np.sort(random.choice(int(525_000 - minutes.sum()), stops, replace=False))
            start = running + np.cumsum(minutes) - minutes
        else:
            start = np.sort(random.integers(0, 524_000, stops))
        begins = pd.Timestamp("2023-01-01") + pd.to_timedelta(start, "min")
        return pd.DataFrame(
            {
                "Equipment": random.choice(machines, stops),
                "Start": begins,
                "End": begins + pd.to_timedelta(minutes, "min"),
                "Remarks": random.choice(REMARKS, stops),
            }
        )

    return simulate


@pytest.fixture
def site_of(make_site):
    def make(stops, settings="", **files):
        register = stops if isinstance(stops, str) else stops.to_csv(index=False)
        return make_site({"registers/log.csv": register, "site.yaml": settings, **files})

    return make
