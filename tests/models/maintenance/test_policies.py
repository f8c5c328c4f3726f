"""The best intervals, against numerical minimisation."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from wearline.models import maintenance
from wearline.models.life import Lives, fit_life


@pytest.mark.parametrize(("shape", "ratio"), [(1.5, 0.1), (2.5, 0.3), (8, 0.7)])
def test_age_replacement_matches_quadrature(shape, ratio):
    life = stats.weibull_min(shape, 0, 1000)

    def cost(age):
        return (life.cdf(age) + ratio * life.sf(age)) / integrate.quad(life.sf, 0, age)[0]

    best = optimize.minimize_scalar(cost, bounds=(50, 1500))
    optimum = maintenance.age_replacement(shape, 1000, ratio)
    assert optimum.interval_h == pytest.approx(best.x, rel=1e-4)
    assert optimum.saving_share == pytest.approx(1 - best.fun * life.mean())
    assert optimum.failure_rate + ratio * optimum.planned_rate == pytest.approx(best.fun)
    assert maintenance.age_replacement_cost(shape, 1000, ratio, 400) == pytest.approx(cost(400) * life.mean())


def test_minimal_repair_is_the_bottom_of_its_cost_curve():
    optimum = maintenance.minimal_repair(2.2, 300, 0.5, 4000)
    best = optimize.minimize_scalar(
        lambda interval: maintenance.minimal_repair_cost(2.2, 300, 0.5, 4000, interval), bounds=(10, 4000)
    )
    assert [optimum.interval_h, optimum.saving_share] == pytest.approx([best.x, 1 - best.fun], rel=1e-5)
    assert optimum.failure_rate == pytest.approx((best.x / 300) ** 2.2 / best.x, rel=1e-5)


def test_where_nothing_pays_there_is_no_interval():
    replacing = maintenance.age_replacement([1, 0.7, 3, np.nan], 1000, [0.1, 0.1, 1, 0.1])
    assert np.isnan(replacing.interval_h).all() and replacing.saving_share[:3].tolist() == [0, 0, 0]
    assert replacing.failure_rate[0] == pytest.approx(0.001)
    assert np.isnan(maintenance.minimal_repair(1, 100, 0.5, 1000).interval_h)
    with pytest.raises(ValueError, match="above zero"):
        maintenance.age_replacement(2, 1000, 0)


def test_the_range_of_a_replacement_age_covers():
    hours = np.random.default_rng(0).weibull(2.5, 3000 * 30)
    fit = fit_life(Lives.of(hours, unit=np.repeat(np.arange(3000), 30)))
    lower, upper = maintenance.age_replacement_range(fit.uncertainty, 0.1)
    truth = maintenance.age_replacement(2.5, 1, 0.1).interval_h
    assert 0.88 <= np.mean((lower < truth) & (truth < upper)) <= 0.92
