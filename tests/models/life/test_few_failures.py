"""A stated shape, and parts of which only a share can fail, against closed forms and printed figures."""

import numpy as np
import pytest
from scipy import stats

from wearline.models.life import Lives, fit_life, fit_limited_weibull, fit_weibayes

# Meeker's (1987) integrated circuits.
_FIRST_DAY_H = [0.1, 0.1, 0.15, 0.6, 0.8, 0.8, 1.2, 2.5, 3, 4, 4, 6, 10, 10, 12.5, 20, 20]
_LATER_H = [43, 43, 48, 48, 54, 74, 84, 94, 168, 263, 593]
CIRCUITS = Lives.of([*_FIRST_DAY_H, *_LATER_H, 1370], [1] * 28 + [0], [1] * 28 + [4128])


def test_a_stated_shape_gives_the_closed_form_and_chi_square_bounds():
    fit = fit_weibayes(Lives.of([800, 1000, 1500], [1, 0, 0], [1, 4, 2], entry_h=[0, 0, 500]), shape=2)
    exposure = 800**2 + 4 * 1000**2 + 2 * (1500**2 - 500**2)
    expected = np.sqrt(2 * exposure / np.array([2, stats.chi2.ppf(0.95, 4), stats.chi2.ppf(0.05, 2)]))
    assert [*fit.scale_h, *fit.scale_lower_h, *fit.scale_upper_h] == pytest.approx(expected)
    assert fit.reliability(fit.b10_h) == pytest.approx(0.9)


def test_with_no_failure_a_stated_shape_gives_only_lower_bounds():
    fit = fit_weibayes(Lives.of([1000, 500], False, [8, 3], unit=["a", "b"]), shape=[3, 1])
    assert list(fit.status) == ["too_few"] * 2 and np.isnan([fit.scale_h, fit.scale_upper_h]).all()
    assert np.exp(-np.array([8, 3]) * ([1000, 500] / fit.scale_lower_h) ** [3, 1]) == pytest.approx(0.05)


def test_stating_the_fitted_shape_gives_the_fitted_scale_for_inspections_too():
    lives = Lives.of([1, 2, 3, 3], [1, 1, 1, 0], [4, 9, 12, 20], last_good_h=[0, 1, 2, 3])
    free = fit_life(lives)
    assert fit_weibayes(lives, free.shape).scale_h == pytest.approx(free.scale_h)


@pytest.mark.parametrize("shape", [0, np.nan, [1, 2]])
def test_an_impossible_shape_is_refused(shape):
    with pytest.raises(ValueError, match="shape must be"):
        fit_weibayes(CIRCUITS, shape)


def test_the_circuits_have_meekers_figures():
    fit = fit_limited_weibull(CIRCUITS)
    assert [*fit.failing_share, *fit.scale_h, *fit.shape] == pytest.approx([0.00674, 28.37, 0.496], rel=1e-3)
    assert fit.log_likelihood[0] == pytest.approx(-293.03, abs=0.01)
    assert np.isinf(fit.b10_h[0]) and fit.reliability(1e9)[0] == pytest.approx(1 - fit.failing_share[0])


def test_the_failing_shares_bounds_cover_with_late_entries_and_inspections():
    random, size = np.random.default_rng(0), (400, 150)
    life_h = np.where(random.random(size) < 0.2, 100 * random.weibull(1.5, size), 1e9)
    entry_h = 20 * random.integers(0, 3, size)
    is_seen, found_h = life_h > entry_h, np.ceil(life_h / 20) * 20
    lives = Lives.of(
        np.minimum(found_h, 400)[is_seen],
        life_h[is_seen] < 400,
        unit=np.nonzero(is_seen)[0],
        entry_h=entry_h[is_seen],
        last_good_h=found_h[is_seen] - 20,
    )
    fit = fit_limited_weibull(lives)
    assert fit.is_ok.mean() > 0.98 and np.nanmedian(fit.failing_share) == pytest.approx(0.2, abs=0.01)
    assert 0.86 < np.mean((fit.failing_share_lower < 0.2) & (fit.failing_share_upper > 0.2)) < 0.94


def test_where_every_part_has_failed_none_is_spared():
    fit = fit_limited_weibull(Lives.of(np.random.default_rng(0).weibull(2, 50)))
    assert fit.status[0] == "no_estimate" and "level off" in fit.reason[0]
