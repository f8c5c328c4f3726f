"""Trend tests and fits for repairable units, against closed forms, scipy and simulation."""

import numpy as np
import pytest
from scipy import optimize, stats

from wearline.models import trend
from wearline.models.trend import Histories

AGES_H = np.array([30.0, 110, 150, 165, 190, 200])


def records(ages, end=None, assets=1):
    """From a row of ages for each asset."""
    kept = [row[row <= (end or np.inf)] for row in ages]
    return Histories.of(kept, [end] * len(kept), np.arange(len(kept)) // assets)


def test_statistics_follow_their_formulas_for_both_endings():
    histories = Histories.of([AGES_H, AGES_H], [None, 260], unit=[0, 1])
    u_values = [2 * np.log(200 / AGES_H).sum(), 2 * np.log(260 / AGES_H).sum()]
    test = trend.u_test(histories)
    assert test.statistic == pytest.approx(u_values)
    assert test.p_value == pytest.approx(2 * stats.chi2.cdf(u_values, [10, 12]))
    laplace = [(AGES_H[:-1].mean() - 100) / 200 * 60**0.5, (AGES_H.mean() - 130) / 260 * 72**0.5]
    assert trend.laplace_test(histories).statistic == pytest.approx(laplace)
    gaps = np.diff(AGES_H, prepend=0)
    assert trend.lewis_robinson_test(histories).statistic == pytest.approx(
        laplace / stats.variation(gaps, ddof=1)
    )
    centred = gaps - gaps.mean()
    correlation = centred[1:] @ centred[:-1] / (centred @ centred)
    assert trend.serial_correlation_test(histories).statistic == pytest.approx([correlation] * 2)


@pytest.mark.parametrize("shape", [0.6, 1, 3])
@pytest.mark.parametrize(("failures", "assets"), [(5, 1), (30, 1), (5, 8)])
def test_the_deciding_tests_keep_to_their_level_on_unlike_assets(shape, failures, assets):
    random = np.random.default_rng(5)
    paces = random.lognormal(0, 0.5, (1000 * assets, 1))
    ages = (paces * random.weibull(shape, (1000 * assets, 8 * failures + 30))).cumsum(axis=1)
    histories = records(ages, failures, assets)
    for test in (trend.lewis_robinson_test(histories), trend.serial_correlation_test(histories)):
        assert np.mean(test.guarded_p_value[test.is_ok] < 0.05) <= 0.07


def test_real_trends_and_correlations_are_found():
    random = np.random.default_rng(6)
    worsening = trend.lewis_robinson_test(records(random.exponential(1, (200, 60)).cumsum(axis=1) ** 0.5))
    assert np.mean((worsening.guarded_p_value < 0.05) & (worsening.effect > 0.1)) > 0.9
    moods = np.repeat(random.lognormal(0, 1, (200, 25)), 6, axis=1)
    linked = trend.serial_correlation_test(records(random.exponential(moods).cumsum(axis=1)))
    assert np.mean(linked.guarded_p_value < 0.05) > 0.9


@pytest.mark.parametrize(("shape", "least"), [(2, 0.65), (3, 0.95), (8, 0.95)])
def test_a_steep_rise_does_not_hide_in_its_own_scatter(shape, least):
    """The bar is that for one truck of 15, which share two fifths of the false discoveries."""
    ages = (np.random.default_rng(1).exponential(1, (2000, 100)).cumsum(axis=1) / 45) ** (1 / shape)
    assert np.mean(trend.lewis_robinson_test(records(ages, 1)).guarded_p_value < 0.05 * 0.4 / 15) > least


def test_one_freak_gap_is_seldom_taken_for_a_steep_rise():
    gaps = np.random.default_rng(2).exponential(1, (500, 45))
    gaps[:, 0] = 30
    histories = records(gaps.cumsum(axis=1))
    assert np.mean(trend.laplace_test(histories).p_value < 0.01) > 0.95
    assert np.mean(trend.lewis_robinson_test(histories).guarded_p_value < 0.01) < 0.2


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("ages", [[], [5], [5, 9], [7, 7, 7, 7]])
def test_thin_or_tied_records_get_a_reason_and_no_number(ages):
    histories = Histories.of([ages])
    for fit in (trend.fit_power_law(histories, method) for method in ("mle", "unbiased", "graphical")):
        assert not fit.is_ok[0] and fit.reason[0] and np.isnan(fit.beta[0])
    assert not trend.find_change_point(histories).is_ok[0]
    assert not trend.fit_imperfect_repair(histories).is_ok[0]


@pytest.mark.parametrize(
    ("ages", "end"), [([[0, 5]], None), ([[3, 5]], [4]), ([3, 5], None), ([[3]], [4, 5])]
)
def test_bad_records_are_refused(ages, end):
    with pytest.raises(ValueError, match="asset"):
        Histories.of(ages, end)


def test_a_fleet_fit_is_the_maximum_that_scipy_finds():
    ages, ends = [AGES_H, [40, 300, 420], []], np.array([260, 500, 90])
    failures = np.concatenate(ages)

    def misfit(logs):
        beta, scale = np.exp(logs)
        return ((ends / scale) ** beta).sum() - np.log(beta / scale * (failures / scale) ** (beta - 1)).sum()

    best = np.exp(optimize.minimize(misfit, [0, 4], method="Nelder-Mead", tol=1e-10).x)
    fit = trend.fit_power_law(Histories.of(ages, ends))
    assert [*fit.beta, *fit.scale_h] == pytest.approx(best, rel=1e-5)


@pytest.mark.parametrize("failures", [5, 10, 30])
def test_power_law_bounds_cover_and_its_fit_test_keeps_its_level(failures):
    histories = records(np.random.default_rng(7).exponential(1, (3000, failures)).cumsum(axis=1) ** 0.5)
    fit, mtbf = trend.fit_power_law(histories), 0.5 / histories.end_h
    assert 0.88 <= np.mean((fit.beta_lower < 2) & (fit.beta_upper > 2)) <= 0.92
    assert 0.88 <= np.mean((fit.mtbf_now_lower_h < mtbf) & (mtbf < fit.mtbf_now_upper_h)) <= 0.92
    assert np.mean(fit.cvm_p_value < 0.05) == pytest.approx(0.05, abs=0.015)
    assert trend.fit_power_law(histories, "unbiased").beta.mean() == pytest.approx(2, rel=0.04)


def test_the_last_of_two_steps_is_found():
    random = np.random.default_rng(8)
    ages = np.concatenate(
        [random.uniform(*span) for span in ((0, 5000, 50), (5000, 8000, 600), (8000, 1e4, 120))]
    )
    change = trend.find_change_point(Histories.of([ages], [1e4]))
    assert change.change_h[0] == pytest.approx(8000, abs=150) and change.is_clear[0]
    assert change.rate_recent_lower[0] < 0.06 < change.rate_recent_upper[0]


@pytest.mark.parametrize("restoration", [1.0, 0.9])
def test_kijima_recovers_a_planted_restoration(restoration):
    hazards, ages = np.random.default_rng(9).exponential(1, (25, 30)), [np.zeros(30)]
    for hazard in hazards:
        virtual = (1 - restoration) * ages[-1]
        ages.append(ages[-1] + np.cbrt(virtual**3 + hazard) - virtual)
    effect = trend.fit_imperfect_repair(Histories.of(100 * np.array(ages[1:]).T))
    assert effect.restoration[0] == pytest.approx(restoration, abs=0.03)
    assert [*effect.shape, *effect.scale_h] == pytest.approx([3, 100], rel=0.1)
    assert effect.restoration_upper[0] - effect.restoration_lower[0] < 0.1


def test_the_mean_cumulative_function_by_hand():
    histories = Histories.of([[10, 30], [20], []], [40, 25, 40])
    curve = trend.mean_cumulative(histories)
    assert curve.mean == pytest.approx([1 / 3, 2 / 3, 7 / 6]) and curve.at_risk.tolist() == [3, 3, 2]
    assert curve.se[-1] ** 2 == pytest.approx((1 / 9 + 1 / 4) ** 2 + (1 / 9) ** 2 + (2 / 9 + 1 / 4) ** 2)
    assert trend.mean_cumulative(histories, np.array([300, 80, 600])).mean == pytest.approx([100, 300, 340])
