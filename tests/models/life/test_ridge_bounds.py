"""Bounds on the gamma, truncated normal and three-parameter Weibull, against closed forms and simulation."""

import numpy as np
import pytest
from scipy import stats

from wearline.models.life import Lives, fit_life
from wearline.models.maintenance import age_replacement, age_replacement_range

SAMPLES = 800
LIVES = {
    "gamma": (stats.gamma(3, scale=50), {"shape": 3, "scale": 50}),
    "truncated_normal": (stats.truncnorm(-2, np.inf, 100, 50), {"location": 100, "scale": 50}),
    "weibull3": (stats.weibull_min(2, 60, 100), {"shape": 2, "location": 60, "scale": 100}),
}


def coverage(fit, figure, truth):
    unit = "" if figure == "shape" else "_h"
    lower, upper = (getattr(fit, f"{figure}_{end}{unit}")[fit.is_ok] for end in ("lower", "upper"))
    return np.mean((lower <= truth) & (truth <= upper))


def seen(life, how, parts=50):
    random = np.random.default_rng(1)
    entry_h = random.uniform(0, 100, SAMPLES * parts) * (how == "late")
    hours, unit = life.isf(life.sf(entry_h) * random.random(len(entry_h))), np.arange(len(entry_h)) // parts
    if how == "inspected":
        return Lives.of(30 * np.ceil(hours / 30), unit=unit, last_good_h=30 * np.floor(hours / 30))
    limit_h = entry_h + random.uniform(0, 400, len(hours))
    return Lives.of(np.minimum(hours, limit_h), hours <= limit_h, unit=unit, entry_h=entry_h)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "how"),
    [
        (name, how)
        for name in LIVES
        for how in ("censored", "late", "inspected")
        if (name, how) != ("weibull3", "inspected")
    ],
)
def test_the_bounds_cover(name, how):
    life, figures = LIVES[name]
    fit = fit_life(seen(life, how), name)
    for figure, truth in (figures | {"b10": life.ppf(0.1)}).items():
        assert 0.85 <= coverage(fit, figure, truth) <= 0.94, figure


def test_far_from_zero_the_truncated_normals_location_has_students_bounds():
    hours = np.random.default_rng(2).normal(1000, 20, 12)
    fit = fit_life(Lives.of(hours), "truncated_normal")
    bounds = stats.t.interval(0.9, 11, hours.mean(), stats.sem(hours))
    assert [*fit.location_lower_h, *fit.location_upper_h] == pytest.approx(bounds, abs=0.1)


def test_a_narrow_gamma_has_the_normal_variances_bounds():
    hours = np.random.default_rng(3).gamma(400, 2, 12)
    fit = fit_life(Lives.of(hours), "gamma")
    bounds = fit.shape * stats.chi2.ppf([0.05, 0.95], 11) / 12
    assert [*fit.shape_lower, *fit.shape_upper] == pytest.approx(bounds, rel=0.01)


def test_lives_that_could_be_exponential_leave_the_truncated_normal_open():
    fit = fit_life(Lives.of([20, 45, 90, 160, 240]), "truncated_normal")
    assert (fit.scale_upper_h[0], fit.location_lower_h[0]) == (np.inf, -np.inf)
    assert 0 < fit.b10_lower_h[0] < fit.b10_h[0] < fit.b10_upper_h[0] < 240


@pytest.mark.parametrize("failures", [5, 10])
def test_the_replacement_ages_range_covers_with_few_failures(failures):
    hours = np.random.default_rng(4).weibull(2, 4000 * failures)
    fit = fit_life(Lives.of(hours, unit=np.arange(len(hours)) // failures))
    (lower_h, upper_h), best_h = (
        age_replacement_range(fit.uncertainty, 0.2),
        age_replacement(2, 1, 0.2).interval_h,
    )
    assert 0.88 <= np.mean(((lower_h <= best_h) & (best_h <= upper_h))[~np.isnan(lower_h)]) <= 0.92


def test_a_lognormals_shape_is_covered_in_a_timed_test_with_few_failures():
    life = stats.lognorm(0.7)
    hours, limit_h = life.rvs(4000 * 40, random_state=5), life.ppf(5 / 40)
    lives = Lives.of(np.minimum(hours, limit_h), hours <= limit_h, unit=np.arange(len(hours)) // 40)
    assert 0.88 <= coverage(fit_life(lives, "lognormal"), "shape", 0.7) <= 0.93
