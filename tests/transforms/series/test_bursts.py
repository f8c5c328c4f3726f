"""The MTBF's bounds on simulated machines whose failures come singly or in threes."""

import numpy as np
import pytest

SPAN_H, FAILURES, MACHINES = 17520, 45, 300


def register(size, is_dated):
    random, rows = np.random.default_rng(1), []
    for machine in range(MACHINES):
        firsts_h = random.uniform(0, SPAN_H - 50, (random.poisson(FAILURES / size), 1))
        ages_h = np.sort(firsts_h + 20 * np.arange(size), axis=None)
        starts = np.datetime64("2022-01-01T00:00") + (60 * ages_h).astype("timedelta64[m]")
        rows += [
            f"M{machine},{cell}" for cell in (starts if is_dated else np.diff(ages_h, prepend=0).round(2))
        ]
    return "\n".join(["asset,start" if is_dated else "asset,tbf", *rows])


@pytest.mark.parametrize("is_dated", [True, False])
@pytest.mark.parametrize("size", [1, 3])
def test_the_bounds_cover(make_site, tables_of, size, is_dated):
    tables = tables_of(make_site({"registers/log.csv": register(size, is_dated)}), "kpis")
    kpis = tables["kpis"].query("level == 'asset'")
    assert kpis["dispersion"].mean() == pytest.approx(size, rel=0.15)
    is_inside = (kpis["mtbf_lower_h"] < SPAN_H / FAILURES) & (kpis["mtbf_upper_h"] > SPAN_H / FAILURES)
    assert 0.85 <= is_inside.mean() <= 0.95
    months = tables["monthly_kpis"].merge(kpis, on=["level", "unit"])
    assert months["dispersion_x"].equals(months["dispersion_y"])


def test_a_steady_rise_is_no_burst(make_site, tables_of):
    hours = SPAN_H * np.random.default_rng(2).random(1000) ** 0.5
    starts = np.datetime64("2022-01-01T00:00") + (60 * hours).astype("timedelta64[m]")
    site = make_site({"registers/log.csv": "\n".join(["asset,start", *(f"A,{start}" for start in starts)])})
    assert tables_of(site, "kpis")["kpis"]["dispersion"].max() < 1.6
