"""Mixtures recover what is planted, and are not preferred where there is one population."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from wearline.models.life import DISTRIBUTIONS, Lives, fit_life
from wearline.models.mixture import MIXTURES, fit_belts, fit_mixture


def fitted(lives, family):
    return fit_mixture(lives, family, [fit_life(lives, name) for name in DISTRIBUTIONS])


def belt_lives(size=1500):
    random = np.random.default_rng(2)
    is_sudden = random.random(size) < 0.35
    lives = np.where(is_sudden, random.exponential(1500, size), random.normal(9000, 1800, size))
    limits = random.uniform(0, 30_000, size)
    return np.minimum(lives, limits), np.select(
        [limits < lives, is_sudden], ["censored", "sudden"], "gradual"
    )


def test_em_finds_sudden_and_wear_failures_in_censored_lives():
    hours, cause = belt_lives()
    fit = fitted(Lives.of(hours, cause != "censored"), "sudden_and_wear")
    found = [*fit.early_share, *fit.early_scale_h, *fit.late_location_h, *fit.late_scale_h]
    assert found == pytest.approx([0.35, 1500, 9000, 1800], rel=0.1) and fit.bic_gain[0] > 100


def test_em_finds_the_two_weibulls_that_scipy_finds_from_the_truth():
    random = np.random.default_rng(3)
    hours = np.append(200 * random.weibull(1.5, 300), 2000 * random.weibull(4, 700))

    def misfit(guess):
        early, late = (
            stats.weibull_min.pdf(hours, shape, 0, scale) for shape, scale in (guess[1:3], guess[3:])
        )
        return -np.log(guess[0] * early + (1 - guess[0]) * late).sum()

    best = optimize.minimize(misfit, [0.3, 1.5, 200, 4, 2000], method="Nelder-Mead")
    fit = fitted(Lives.of(hours), "two_weibull")
    found = [*fit.early_share, *fit.early_shape, *fit.early_scale_h, *fit.late_shape, *fit.late_scale_h]
    assert found == pytest.approx(best.x, rel=0.01) and fit.log_likelihood[0] == pytest.approx(
        -best.fun, abs=0.05
    )


@pytest.mark.parametrize("family", MIXTURES)
def test_one_population_is_not_split(family):
    hours = 1000 * np.random.default_rng(4).weibull(np.repeat(np.linspace(0.7, 4, 60), 60))
    assert not (fitted(Lives.of(hours, unit=np.repeat(np.arange(60), 60)), family).bic_gain > 6).any()


@pytest.mark.parametrize("is_labelled", [True, False])
def test_the_belt_likelihood_allows_for_censoring(is_labelled):
    hours, cause = belt_lives()
    fits = fit_belts(hours, np.where(is_labelled | (cause == "censored"), cause, "unknown")).fits
    fit = fits["mle"]
    found = [fit.sudden_share, 1 / fit.sudden_rate, fit.wear_mean_h, fit.wear_sd_h]
    assert found == pytest.approx([0.35, 1500, 9000, 1800], rel=0.1)
    assert fit.tests["whole"].p_value[0] > 0.01 and (fits["moments"].status == "ok") == is_labelled


def test_competing_risks_recover_the_life_without_tears():
    random = np.random.default_rng(5)
    size = np.tile([50, 100, 150, 200], 400)
    torn, worn = random.exponential(60_000, 1600), random.normal(10_000, 2000, 1600) * size / 200
    model = fit_belts(np.minimum(torn, worn), np.where(torn < worn, "sudden", "gradual"), size)
    fit, factor = model.fits["competing_risks"], model.line.wear_factor(50)
    assert [fit.wear_life_h(), factor] == pytest.approx([10_000, 0.25], rel=0.03)
    for form in model.fits.values():
        area, _ = integrate.quad(form.reliability, 0, 1e5, (factor,), points=[1e3, 3e3, 6e3])
        assert form.mean_life_h(factor) == pytest.approx(area, rel=1e-3)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("cause", [[], ["gradual"] * 8, ["sudden", "gradual"] * 4, ["unknown"] * 30])
def test_lives_that_support_no_belt_model_say_why(cause):
    fits = fit_belts(np.full(len(cause), 100), np.array(cause, dtype=str)).fits.values()
    assert all(fit.status != "ok" and fit.reason and np.isnan(fit.wear_mean_h) for fit in fits)


@pytest.mark.parametrize(
    ("sizes", "lives_h", "is_scaled"),
    [
        ([100, 300], [2000, 6000], True),
        ([100, 200, 300], [2000, 5000, 6000], True),
        ([100, 300], [4000] * 2, False),
    ],
)
def test_a_few_sizes_are_scaled_when_their_single_lives_differ(sizes, lives_h, is_scaled):
    life_h = np.outer(lives_h, np.linspace(0.7, 1.3, 8)).ravel()
    line = fit_belts(life_h, np.full(len(life_h), "gradual"), np.repeat(sizes, 8)).line
    assert line.is_used == is_scaled
    assert [line.slope, line.intercept_h] == pytest.approx(np.polyfit(sizes, lives_h, 1), abs=1e-6)


def seen_in_part(step_h):
    """Three belts in ten tear, after 1,500 h on average, and the rest wear out at 9,000 ± 2,000 h."""
    random = np.random.default_rng(2)
    is_sudden = random.random(4000) < 0.3
    life_h = np.where(is_sudden, random.exponential(1500, 4000), np.abs(random.normal(9000, 2000, 4000)))
    entry_h = 1000.0 * random.integers(0, 10, 4000) * (random.random(4000) < 0.7)
    found_h = np.ceil(life_h / step_h) * step_h if step_h else life_h
    cause = np.where(life_h > entry_h + 6000, "censored", np.where(is_sudden, "sudden", "gradual"))
    is_seen = life_h > entry_h
    ages = {"entry_h": entry_h[is_seen], "last_good_h": (found_h - step_h)[is_seen]}
    return np.minimum(found_h, entry_h + 6000)[is_seen], cause[is_seen], ages


@pytest.mark.parametrize("step_h", [0, 1000])
def test_mixtures_allow_for_late_entries_and_inspections(step_h):
    hours, cause, ages = seen_in_part(step_h)
    truth = pytest.approx([0.3, 1500, 9000, 2000], rel=0.1)
    fit = fit_belts(hours, cause, **ages).fits["mle"]
    assert [fit.sudden_share, 1 / fit.sudden_rate, fit.wear_mean_h, fit.wear_sd_h] == truth
    assert not any(test.p_value[0] < 0.01 for test in fit.tests.values())
    lives = Lives.of(hours, cause != "censored", **ages)
    hidden = fit_mixture(lives, "sudden_and_wear", [fit_life(lives)])
    assert [
        *hidden.early_share,
        *hidden.early_scale_h,
        *hidden.late_location_h,
        *hidden.late_scale_h,
    ] == truth
    assert hidden.bic_gain[0] > 6 and fit_mixture(lives, "two_weibull", [fit_life(lives)]).bic_gain[0] > 6
