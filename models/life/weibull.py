"""Maximum likelihood for the Weibull family: the exponential, and the two- and three-parameter forms."""

import numpy as np
from scipy import special

from wearline.models.estimates import TAILS, too_few
from wearline.models.groups import Groups, scattered
from wearline.models.life.lives import Lives
from wearline.models.life.partial_weibull import PartialWeibull
from wearline.models.life.result import LifeFit, is_fittable, life_fit
from wearline.models.life.ridge_bounds import weibull3_bounds
from wearline.models.power_hazard import PowerHazard, Uncertainty
from wearline.models.solvers import find_roots

B10_HAZARD = -np.log(0.9)
_FEWEST_FOR_LOCATION = 10
_CLOSENESS_LADDER = (0.0, 0.7, 1.8, 3.2, 5.0, 8.0, 12.0)
"""A location is sought as its closeness to the first failure, -ln(1 - location/first failure)."""


@np.errstate(all="ignore")
def fit_exponential(lives: Lives) -> LifeFit:
    mean_h, information = lives.total_h / lives.failures, lives.failures
    log_likelihood = -lives.failures * (np.log(mean_h) + 1)
    if lives.is_inspected.any():
        best = PartialWeibull.of(lives).best_scale(np.ones(len(mean_h)))
        mean_h, information, log_likelihood = np.exp(best.log_scale), best.information, best.log_likelihood
    # Exact for a test stopped at a failure. One stopped at a set time is about half a failure further on.
    hours = lives.count * lives.age_h
    count = information + lives.units.sum(hours * lives.is_open) / lives.units.sum(hours) / 2
    upper_h, lower_h = (information * mean_h / special.gammaincinv(count, tail) for tail in TAILS)
    return life_fit(
        "exponential",
        lives,
        shape=np.ones(len(mean_h)),
        scale_h=mean_h,
        log_likelihood=log_likelihood,
        scale_lower_h=lower_h,
        scale_upper_h=upper_h,
        b10_lower_h=B10_HAZARD * lower_h,
        b10_upper_h=B10_HAZARD * upper_h,
    )


def _hazard(lives: Lives) -> PowerHazard:
    mean_log_age = np.where(is_fittable(lives), lives.mean_log_failure_age, np.nan)
    return PowerHazard(lives.units, lives.log_age, lives.count, lives.longest_h, lives.failures, mean_log_age)


@np.errstate(all="ignore")
def fit_weibull(lives: Lives) -> LifeFit:
    """Lives that were seen whole have a closed form for the scale, and exact bounds."""
    is_partial = lives.is_partial
    if is_partial.any() and is_partial.all():
        return _of_partial_lives(lives)
    hazard = _hazard(lives)
    shape = hazard.best_shape()
    uncertainty = hazard.uncertainty(shape, lives.is_open)
    fit = _bounded(lives, shape, *hazard.best_scale(shape), uncertainty, uncertainty.shape_bounds())
    return fit.updated(is_partial, _of_partial_lives(lives.only(is_partial))) if is_partial.any() else fit


def _of_partial_lives(lives: Lives) -> LifeFit:
    likelihood = PartialWeibull.of(lives)
    shape, error = likelihood.best_shape(is_fittable(lives))
    best, powers = likelihood.best_scale(shape), np.exp(lives.units.spread(shape) * lives.log_age)
    spent = lives.units.sum(lives.failed * powers) / lives.units.sum(lives.count * powers)
    uncertainty, (lower, upper) = likelihood.uncertainty(shape, error, best, spent)
    return _bounded(lives, shape, np.exp(best.log_scale), best.log_likelihood, uncertainty, (lower, upper))


def _bounded(
    lives: Lives,
    shape: np.ndarray,
    scale_h: np.ndarray,
    log_likelihood: np.ndarray,
    uncertainty: Uncertainty,
    shape_bounds: tuple[np.ndarray, np.ndarray],
) -> LifeFit:
    bounds = {
        ("shape_lower", "shape_upper"): shape_bounds,
        ("scale_lower_h", "scale_upper_h"): uncertainty.age_bounds(),
        ("b10_lower_h", "b10_upper_h"): uncertainty.age_bounds(B10_HAZARD ** (1 / uncertainty.shapes)),
    }
    return life_fit(
        "weibull",
        lives,
        shape=shape,
        scale_h=scale_h,
        log_likelihood=log_likelihood,
        uncertainty=uncertainty,
        **{name: bound for names, pair in bounds.items() for name, bound in zip(names, pair, strict=True)},
    )


@np.errstate(all="ignore")
def fit_weibull3(lives: Lives) -> LifeFit:
    """The likelihood always soars as the location nears the first failure, so take the first peak before."""
    low, high, start = _bracket_location(lives)
    has_peak = np.isfinite(high)
    profile = _Profile(lives.only(has_peak), start[has_peak])
    closeness = find_roots(profile.slope, low[has_peak], high[has_peak], 2e-3)
    location_h, hazard = profile.shifted(closeness)
    shape = hazard.best_shape(profile.shape)
    scale_h, log_likelihood = hazard.best_scale(shape)
    bounds = weibull3_bounds(profile.shifted, closeness, shape, profile.lives.first_failure_h)
    return life_fit(
        "weibull3",
        lives,
        too_few(lives.failures, _FEWEST_FOR_LOCATION),
        (lives.is_inspected, "no_estimate", "A failure-free time needs the exact age of every failure."),
        (~has_peak, "no_estimate", "The likelihood has no peak at any failure-free time above zero."),
        shape=scattered(shape, has_peak),
        scale_h=scattered(scale_h, has_peak),
        location_h=scattered(location_h, has_peak),
        log_likelihood=scattered(log_likelihood, has_peak),
        **{name: scattered(bound, has_peak) for name, bound in bounds.items()},
    )


def _bracket_location(lives: Lives) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The rungs between which the likelihood turns down. Once the shape is below 1, it never will."""
    low, high = np.full((2, len(lives.units)), np.nan)
    shape = np.ones(len(low))
    is_rising = is_fittable(lives) & (lives.failures >= _FEWEST_FOR_LOCATION) & ~lives.is_inspected
    for closeness in _CLOSENESS_LADDER:
        rising = np.flatnonzero(is_rising)
        profile = _Profile(lives.only(is_rising), shape[rising])
        slope = profile.slope(np.full(len(rising), closeness))
        shape[rising] = profile.shape
        high[rising[slope <= 0]] = closeness or np.nan
        low[rising[slope > 0]] = closeness
        is_rising[rising] = (slope > 0) & (profile.shape > 1)
    return low, high, shape


class _Profile:
    """The likelihood against the location. It remembers the last shapes, to start from them."""

    def __init__(self, lives: Lives, shape: np.ndarray) -> None:
        self.lives = lives
        self.shape = shape
        self.terms, self.age_h, self.count, self.failed = lives.units, lives.age_h, lives.count, lives.failed
        if (seen := lives.seen) is not None:
            # A part's exposure up to its entry is taken away.
            self.terms = Groups(2 * seen.units.sizes)
            self.age_h = np.column_stack([seen.age_h, seen.entry_h]).ravel()
            self.count = np.outer(seen.count, [1, -1]).ravel()
            self.failed = np.outer(seen.count * seen.is_failure, [1, 0]).ravel()

    def _failure_mean(self, values: np.ndarray) -> np.ndarray:
        return self.terms.sum(self.failed * values) / self.lives.failures

    def shifted(self, closeness: np.ndarray) -> tuple[np.ndarray, PowerHazard]:
        lives, location_h = self.lives, self.lives.first_failure_h * -np.expm1(-closeness)
        longest_h = lives.longest_h - location_h
        age = (self.age_h - self.terms.spread(location_h)) / self.terms.spread(longest_h)
        log_age, weight = np.log(np.where(age > 0, age, 1.0)), self.count * (age > 0)
        mean_log_age = self._failure_mean(log_age)
        return location_h, PowerHazard(self.terms, log_age, weight, longest_h, lives.failures, mean_log_age)

    def slope(self, closeness: np.ndarray) -> np.ndarray:
        """A number with the sign of the likelihood's slope."""
        hazard = self.shifted(closeness)[1]
        self.shape = hazard.best_shape(self.shape, tolerance=3e-3)
        powers, inverse_age = hazard.powers(self.shape), np.exp(-hazard.log_age)
        relief = hazard.terms.sum(powers * inverse_age) / hazard.terms.sum(powers)
        return self.shape * relief / self._failure_mean(inverse_age) - (self.shape - 1)
