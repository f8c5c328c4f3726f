"""Lives that came into view late or ended between inspections, against scipy, lifelines and simulation."""

import lifelines
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from wearline.models.life import (
    DISTRIBUTIONS,
    KaplanMeier,
    Lives,
    competing_risks,
    fit_life,
    fit_limited_weibull,
    fit_weibayes,
)

SCIPY = {
    "lognormal": lambda shape, scale, location: stats.lognorm(shape, 0, scale),
    "gamma": lambda shape, scale, location: stats.gamma(shape, 0, scale),
    "truncated_normal": lambda shape, scale, location: stats.truncnorm(
        -location / scale, np.inf, location, scale
    ),
    "exponential": lambda shape, scale, location: stats.expon(0, scale),
    "weibull": lambda shape, scale, location: stats.weibull_min(shape, 0, scale),
    "weibull3": lambda shape, scale, location: stats.weibull_min(shape, location, scale),
}
# Meeker and Escobar's heat exchanger tubes, in years.
TUBES = Lives.of([1, 2, 3] * 2, [1, 1, 1, 0, 0, 0], [4, 5, 2, 99, 95, 95], last_good_h=[0, 1, 2] * 2)


def sample(size, old_share=0.0, found_share=0.0, seed=0, location_h=0):
    """The arguments of `Lives.of`, for Weibull lives of shape 2 and scale 1,000 h, each watched for 900 h."""
    random = np.random.default_rng(seed)
    entry_h = random.uniform(0, 1200, size) * (random.random(size) < old_share)
    worn = (np.maximum(entry_h - location_h, 0) / 1000) ** 2
    life_h = location_h + 1000 * np.sqrt(worn + random.exponential(size=size))
    step_h = 900 / random.integers(2, 8, size)
    last_good_h = entry_h + (life_h - entry_h) // step_h * step_h
    is_failure = life_h < entry_h + 900
    is_found = is_failure & (random.random(size) < found_share)
    hours = np.where(is_found, last_good_h + step_h, np.minimum(life_h, entry_h + 900))
    last_good_h = np.where(is_found, last_good_h.round(6).clip(entry_h), np.nan)
    return {"hours": hours.round(6), "is_failure": is_failure, "entry_h": entry_h, "last_good_h": last_good_h}


def log_likelihood(fitted, hours, is_failure, entry_h, last_good_h):
    ended = np.where(is_failure, fitted.pdf(hours), fitted.sf(hours))
    found = fitted.sf(last_good_h) - fitted.sf(hours)
    return np.log(np.where(np.isnan(last_good_h), ended, found) / fitted.sf(entry_h)).sum()


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
@pytest.mark.parametrize(("old_share", "found_share"), [(1, 0), (0, 1), (0.5, 0.6)])
def test_scipy_gives_the_same_likelihood_and_cannot_improve_it(distribution, old_share, found_share):
    given = sample(200, old_share, found_share, location_h=250)
    fit = fit_life(Lives.of(**given), distribution)
    if distribution == "weibull3" and found_share:
        assert fit.status[0] == "no_estimate" and "exact age" in fit.reason[0]
        return
    found = np.array([fit.columns().get(name, [1.0])[0] for name in ("shape", "scale_h", "location_h")])

    def misfit(multiples):
        return -log_likelihood(SCIPY[distribution](*(found * multiples)), **given)

    assert fit.log_likelihood[0] == pytest.approx(-misfit(1), abs=1e-6)
    assert optimize.minimize(misfit, np.ones(3), options={"maxiter": 5}).fun > misfit(1) - 1e-3


def test_late_entries_match_lifelines():
    given = sample(120, old_share=0.6)
    lives, theirs = Lives.of(**given), (given["hours"], given["is_failure"])
    weibull, fitter = fit_life(lives), lifelines.WeibullFitter().fit(*theirs, entry=given["entry_h"])
    assert [*weibull.shape, *weibull.scale_h] == pytest.approx([fitter.rho_, fitter.lambda_], rel=1e-4)
    points = KaplanMeier(lives).points
    curve = lifelines.KaplanMeierFitter(alpha=0.1).fit(*theirs, entry=given["entry_h"])
    assert points.reliability == pytest.approx(curve.predict(points.age_h).to_numpy())
    bounds = curve.confidence_interval_.loc[points.age_h[:-1]].to_numpy()
    assert np.column_stack([points.lower, points.upper])[:-1] == pytest.approx(bounds)


def test_inspections_match_lifelines():
    given = sample(120, found_share=0.8)
    lives, since_h = Lives.of(**given), np.fmin(given["last_good_h"], given["hours"])
    until_h = np.where(given["is_failure"], given["hours"], np.inf)
    weibull, fitter = fit_life(lives), lifelines.WeibullFitter().fit_interval_censoring(since_h, until_h)
    assert [*weibull.shape, *weibull.scale_h] == pytest.approx([fitter.rho_, fitter.lambda_], rel=1e-4)


def test_turnbulls_curve_has_the_greatest_likelihood():
    given = sample(60, found_share=1)
    lives = Lives.of(**given)
    since_h = np.fmin(given["last_good_h"], given["hours"])[:, None]
    until_h = np.where(given["is_failure"], given["hours"], np.inf)[:, None]
    ages_h = np.append(lives.age_h, np.inf)
    could_be = (since_h < ages_h) & (ages_h <= until_h)
    chances = -np.diff(KaplanMeier(lives).reliability, prepend=1, append=0)
    # Gentleman and Geyer's condition: moving chance to any one age gains nothing.
    assert (could_be / (could_be @ chances)[:, None]).mean(axis=0).max() < 1.001


def test_the_heat_exchanger_tubes_have_meeker_and_escobars_figures():
    weibull, points = fit_life(TUBES), KaplanMeier(TUBES).points
    assert [*weibull.shape, *weibull.scale_h] == pytest.approx([1.3455, 23.62], rel=1e-3)
    assert weibull.shape_lower[0] < 1
    assert points.reliability == pytest.approx(np.cumprod([296 / 300, 192 / 197, 95 / 97]))
    assert points.before == pytest.approx(points.reliability)


@pytest.mark.parametrize(("old_share", "found_share"), [(0.7, 0), (0, 1), (0.5, 0.6)])
def test_bounds_and_bands_cover(old_share, found_share):
    given, unit = sample(30 * 1500, old_share, found_share), np.repeat(np.arange(1500), 30)
    lives = Lives.of(**given, unit=unit)
    fit = fit_life(lives)
    for lower, truth, upper in (
        (fit.shape_lower, 2, fit.shape_upper),
        (fit.scale_lower_h, 1000, fit.scale_upper_h),
        (fit.b10_lower_h, 1000 * np.sqrt(-np.log(0.9)), fit.b10_upper_h),
    ):
        assert 0.875 <= np.mean((lower < truth) & (truth < upper)) <= 0.925
    points = KaplanMeier(lives.only(np.arange(1500) < 100)).points
    truth = points.fitted(lambda age_h, _: np.exp(-((age_h / 1000) ** 2)))
    assert np.mean((truth < points.lower) | (truth > points.upper)) < 0.13


def test_a_curve_is_not_carried_across_ages_at_which_no_part_was_seen():
    lives = Lives.of([10, 20, 110, 120, 130, 140], [1, 0, 1, 1, 1, 0], entry_h=[0, 0, 100, 100, 100, 100])
    points = KaplanMeier(lives).points
    assert points.from_h[0] == 100 and points.reliability == pytest.approx([0.75, 0.5, 0.25])
    assert points.fitted(lambda age_h, _: np.exp(-age_h / 10)) == pytest.approx(np.exp([-1, -2, -3]))


def test_the_fit_test_allows_for_late_entries():
    lives = Lives.of(**sample(200 * 200, old_share=1), unit=np.repeat(np.arange(200), 200))
    curve = KaplanMeier(lives)
    assert np.mean(curve.test(fit_life(lives).reliability, 2).p_value < 0.05) < 0.12
    assert np.mean(curve.test(fit_life(lives, "exponential").reliability, 1).p_value < 0.05) > 0.8


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
def test_neighbours_of_another_kind_change_nothing(distribution):
    samples = [sample(60, *shares, location_h=200) for shares in ((0, 0), (0.5, 0), (0.5, 0.5))]
    together = {name: np.concatenate([each[name] for each in samples]) for name in samples[0]}
    fit = fit_life(Lives.of(**together, unit=np.repeat([0, 1, 2], 60)), distribution)
    for place, each in enumerate(samples):
        alone = fit_life(Lives.of(**each), distribution)
        for name, values in alone.columns().items():
            if values.dtype.kind == "f":
                assert fit.columns()[name][place] == pytest.approx(values[0], rel=2e-3, nan_ok=True)


@pytest.mark.parametrize(
    "lives",
    [
        Lives.of([100, 100], [1, 0], [6, 30], last_good_h=0),
        Lives.of([100, 300], [1, 0], [6, 30], last_good_h=0),
        Lives.of([100, 120, 150], last_good_h=[0, 50, 90]),
        Lives.of([101, 102, 103, 104, 9000], [1, 1, 1, 1, 0], entry_h=100),
    ],
)
@pytest.mark.parametrize("distribution", ["weibull", "lognormal", "gamma"])
def test_lives_that_fix_no_shape_get_a_reason_and_no_number(lives, distribution):
    fit = fit_life(lives, distribution)
    assert fit.status[0] == "no_estimate" and fit.reason[0] and np.isnan([fit.shape, fit.b10_h]).all()


@pytest.mark.filterwarnings("error")
@given(
    st.lists(
        st.tuples(
            st.lists(st.sampled_from([0, 1, 24, 25, 1e5]), min_size=3, max_size=3),
            st.booleans(),
            st.integers(1, 50),
        ),
        min_size=1,
    )
)
def test_any_sample_gives_finite_figures_or_none(rows):
    ages_h, is_failure, count = zip(*rows, strict=True)
    entry_h, last_good_h, hours = np.sort(ages_h).T
    lives = Lives.of(hours, is_failure, count, entry_h=entry_h, last_good_h=last_good_h)
    for fit in (
        *(fit_life(lives, name) for name in DISTRIBUTIONS),
        fit_weibayes(lives, 2),
        fit_limited_weibull(lives),
    ):
        assert np.isfinite([fit.scale_h, fit.log_likelihood]).all() == fit.is_ok[0]
    reliability = KaplanMeier(lives).points.reliability
    assert (np.diff(reliability, prepend=1, append=0) <= 0).all()


@pytest.mark.parametrize(
    "ages", [{"entry_h": 11}, {"entry_h": np.nan}, {"last_good_h": 11}, {"last_good_h": -1}]
)
def test_ages_out_of_order_are_refused(ages):
    with pytest.raises(ValueError, match="must be between 0"):
        Lives.of([10, 20], **ages)


def test_competing_risks_allow_for_late_entries():
    random = np.random.default_rng(0)
    lives_h, entry_h = random.exponential([[100], [300]], (2, 20_000)), np.tile([0, 200], 10_000)
    modes = np.array(["cut", "wear"])[lives_h.argmin(axis=0)]
    risks = competing_risks(entry_h + lives_h.min(axis=0), True, modes, entry_h=entry_h)
    assert [risks.mean_life_h, *risks.incidence] == pytest.approx([75, 0.75, 0.25], rel=0.04)
    assert competing_risks([5, 9, 60], [1, 0, 1], "cut", entry_h=[0, 0, 50]).horizon_h == 9
