"""Life fits against scipy and lifelines, on awkward samples, and by simulation."""

import lifelines
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from wearline.models.life import DISTRIBUTIONS, KaplanMeier, Lives, best_fits, competing_risks, fit_life

SCIPY = {
    "exponential": lambda shape, scale, location: stats.expon(0, scale),
    "weibull": lambda shape, scale, location: stats.weibull_min(shape, 0, scale),
    "weibull3": lambda shape, scale, location: stats.weibull_min(shape, location, scale),
    "lognormal": lambda shape, scale, location: stats.lognorm(shape, 0, scale),
    "gamma": lambda shape, scale, location: stats.gamma(shape, 0, scale),
    "truncated_normal": lambda shape, scale, location: stats.truncnorm(
        -location / scale, np.inf, location, scale
    ),
}


def censored_sample(seed=0, size=80, limit_h=2500):
    random = np.random.default_rng(seed)
    lives, limits = 300 + 900 * random.weibull(1.8, size), random.uniform(0, limit_h, size)
    return np.minimum(lives, limits), lives <= limits


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
@pytest.mark.parametrize(
    "sample", [censored_sample(), censored_sample(1, 600, 700), censored_sample(2, 40, 1e9)]
)
def test_scipy_gives_the_same_likelihood_and_cannot_improve_it(distribution, sample):
    hours, is_failure = sample
    fit = fit_life(Lives.of(hours, is_failure), distribution)
    found = np.array([fit.columns().get(name, [1.0])[0] for name in ("shape", "scale_h", "location_h")])

    def misfit(multiples):
        fitted = SCIPY[distribution](*(found * multiples))
        return -fitted.logpdf(hours[is_failure]).sum() - fitted.logsf(hours[~is_failure]).sum()

    assert fit.log_likelihood[0] == pytest.approx(-misfit(1), abs=1e-6)
    assert optimize.minimize(misfit, np.ones(3), method="Nelder-Mead").fun > misfit(1) - 1e-4
    fitted = SCIPY[distribution](*found)
    assert [fit.b10_h[0], fit.mean_h[0]] == pytest.approx([fitted.ppf(0.1), fitted.mean()])
    assert fit.reliability([500, 900], [0, 0]) == pytest.approx(fitted.sf([500, 900]))


def test_weibull_lognormal_and_kaplan_meier_match_lifelines():
    hours, is_failure = censored_sample()
    hours = hours.round(-1) + 10
    lives = Lives.of(hours, is_failure)
    weibull, theirs = fit_life(lives), lifelines.WeibullFitter().fit(hours, is_failure)
    assert [*weibull.shape, *weibull.scale_h] == pytest.approx([theirs.rho_, theirs.lambda_], rel=1e-4)
    lognormal, theirs = fit_life(lives, "lognormal"), lifelines.LogNormalFitter().fit(hours, is_failure)
    assert [*lognormal.shape, *np.log(lognormal.scale_h)] == pytest.approx(
        [theirs.sigma_, theirs.mu_], rel=1e-4
    )
    points, theirs = KaplanMeier(lives).points, lifelines.KaplanMeierFitter(alpha=0.1).fit(hours, is_failure)
    assert points.reliability == pytest.approx(theirs.predict(points.age_h).to_numpy())
    bounds = theirs.confidence_interval_.loc[points.age_h[:-1]].to_numpy()
    assert np.column_stack([points.lower, points.upper])[:-1] == pytest.approx(bounds)


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
def test_units_of_time_row_order_counts_and_neighbours_change_nothing(distribution):
    hours, is_failure = censored_sample()
    alone = fit_life(Lives.of(hours, is_failure, count=2), distribution)
    mixed_h = np.concatenate([[1, 5, 5], np.tile(hours[::-1] * 3600, 2)])
    is_mixed_failure = np.concatenate([[True] * 3, np.tile(is_failure[::-1], 2)])
    mixed = fit_life(Lives.of(mixed_h, is_mixed_failure, unit=["z"] * 3 + ["a"] * 160), distribution)
    assert mixed.b10_h[0] == pytest.approx(3600 * alone.b10_h[0], rel=1e-4)


@pytest.mark.parametrize(
    ("hours", "is_failure", "status"),
    [
        ([500] * 12, False, "too_few"),
        ([700, 900, 950], [False, False, True], "too_few"),
        ([100] * 9, True, "no_estimate"),
        ([100, 100 + 1e-9, 100 + 2e-9], True, "no_estimate"),
        ([10, 20, 30, 30, 30], [False, False, True, True, True], "no_estimate"),
        ([0, 0, 0, 0], True, "too_few"),
        ([], True, "too_few"),
    ],
)
def test_a_sample_with_no_maximum_gets_a_reason_and_no_number(hours, is_failure, status):
    fit = fit_life(Lives.of(hours, is_failure))
    assert fit.status[0] == status and fit.reason[0] and np.isnan([fit.shape, fit.b10_h]).all()


def test_an_estimate_far_beyond_the_data_is_flagged():
    fit = fit_life(Lives.of([2, 3, 5, 8, 9, 10], [1, 1, 1, 1, 1, 0], [1, 1, 1, 1, 1, 400]))
    assert fit.is_ok[0] and fit.is_extrapolated[0] and "beyond the data" in fit.reason[0]


@pytest.mark.filterwarnings("error")
@given(
    st.lists(
        st.tuples(st.sampled_from([0, 1e-3, 1, 2, 24, 25, 1e6]), st.booleans(), st.integers(1, 500)),
        min_size=1,
    )
)
def test_any_sample_gives_finite_figures_or_none(rows):
    for distribution in DISTRIBUTIONS:
        fit = fit_life(Lives.of(*zip(*rows, strict=True)), distribution)
        assert np.isfinite([fit.scale_h, fit.log_likelihood, fit.median_h]).all() == fit.is_ok[0]


@pytest.mark.parametrize(("hours", "is_failure"), [([-1, 2], True), ([np.nan], True), ([1], ["failed"])])
def test_bad_input_is_refused(hours, is_failure):
    with pytest.raises(ValueError, match="must be"):
        Lives.of(hours, is_failure)


@pytest.mark.parametrize("failures", [5, 10, 30])
@pytest.mark.parametrize("parts_per_failure", [1, 3])
def test_weibull_bounds_cover_nine_times_in_ten(failures, parts_per_failure):
    lives = np.sort(np.random.default_rng(failures).weibull(2, (3000, failures * parts_per_failure)))
    stop, unit = lives[:, [failures - 1]], np.indices(lives.shape)[0]
    fit = fit_life(Lives.of(np.minimum(lives, stop).ravel(), (lives <= stop).ravel(), unit=unit.ravel()))
    for lower, truth, upper in (
        (fit.shape_lower, 2, fit.shape_upper),
        (fit.scale_lower_h, 1, fit.scale_upper_h),
        (fit.b10_lower_h, np.sqrt(-np.log(0.9)), fit.b10_upper_h),
    ):
        assert 0.88 <= np.mean((lower < truth) & (truth < upper)) <= 0.92


def test_aicc_finds_the_true_distribution_and_the_fit_test_rejects_a_false_one():
    random = np.random.default_rng(3)
    lives, limits = random.lognormal(5, 1, 300 * 200), random.uniform(0, 1500, 300 * 200)
    lives = Lives.of(np.minimum(lives, limits), lives <= limits, unit=np.repeat(np.arange(200), 300))
    fits = [fit_life(lives, name) for name in ("lognormal", "exponential", "weibull")]
    assert np.mean(best_fits(fits) == 0) > 0.9
    rejected = [np.mean(KaplanMeier(lives).test(fit.reliability, 2).p_value < 0.05) for fit in fits]
    assert rejected[0] < 0.1 and rejected[2] > 0.5


def test_competing_constant_rates_share_failures_in_proportion():
    lives = np.random.default_rng(0).exponential([[100], [300]], (2, 20_000))
    risks = competing_risks(lives.min(axis=0), True, np.array(["cut", "wear"])[lives.argmin(axis=0)])
    assert risks.incidence == pytest.approx([0.75, 0.25], abs=0.01)
    assert [risks.mean_life_h, risks.mean_life_without_h[1]] == pytest.approx([75, 100], rel=0.03)
