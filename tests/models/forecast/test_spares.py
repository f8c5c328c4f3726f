"""The demand for spares against the Poisson law and simulation."""

import numpy as np
import pytest
from scipy import stats

from wearline.models.forecast.spares import renewal_demand


def test_exponential_lives_give_poisson_demand():
    demand = renewal_demand(
        stats.expon(scale=500).sf, 500, np.array([0, 900, np.nan]), np.array([3, 4, 5]), 2000
    )
    assert demand.mean == pytest.approx(48, rel=1e-3)
    assert demand.stock_for(0.95) == stats.poisson(48).ppf(0.95)


def test_worn_parts_match_simulation():
    life, ages_h, random = (
        stats.weibull_min(3, scale=1000),
        np.array([0, 300, 800, 1200.0]),
        np.random.default_rng(0),
    )
    first_h = life.isf(life.sf(ages_h) * random.random((20_000, 4))) - ages_h
    later_h = np.cumsum(life.rvs((8, 20_000, 4), random_state=random), axis=0)
    needed = (first_h <= 1300).sum(axis=1) + (first_h + later_h <= 1300).sum(axis=(0, 2))
    demand = renewal_demand(life.sf, life.mean(), ages_h, np.ones(4), 1300)
    assert demand.chances[:10] == pytest.approx(np.bincount(needed, minlength=10)[:10] / 20_000, abs=0.012)


def test_unknown_ages_give_the_long_run_rate():
    life = stats.weibull_min(4, scale=1000)
    demand = renewal_demand(life.sf, life.mean(), np.array([np.nan]), np.array([10]), 700)
    assert demand.mean == pytest.approx(10 * 700 / life.mean(), rel=1e-3)
