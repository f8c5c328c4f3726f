"""Maximum likelihood for the lognormal, gamma and truncated normal distributions.

In each, the failures of known age enter only through two sums. So the search touches just the other rows.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from wearline.models.estimates import TAILS
from wearline.models.life.distributions import LOG_ROOT_TWO_PI
from wearline.models.life.lives import Lives
from wearline.models.life.result import LifeFit, is_fittable, life_fit
from wearline.models.life.ridge_bounds import gamma_bounds, truncated_bounds
from wearline.models.life.spells import Censoring
from wearline.models.solvers import Surface, derivatives, find_maxima

_DEEPEST_TRUNCATION = -4.0
"""A normal distribution whose mean is more deviations than this below zero is all but exponential."""
_UNSEEN_VARIANCE = 0.25
"""The relative variance that a search starts from for failures found at inspections."""


@dataclass(frozen=True)
class _Sample:
    """What a likelihood needs. Ages are over `reference_h`, and sums are per failure.

    `moments` are sums over the failures of known age, which are `exact_share` of all.
    """

    censoring: Censoring
    failures: np.ndarray
    exact_share: np.ndarray
    reference_h: np.ndarray
    moments: np.ndarray

    @classmethod
    def of(cls, lives: Lives, reference_h: np.ndarray, *moments: np.ndarray) -> "_Sample":
        return cls(lives.censoring, lives.failures, lives.exact_sum(1.0), reference_h, np.array(moments))

    def only(self, is_kept: np.ndarray) -> "_Sample":
        of_units = (self.failures[is_kept], self.exact_share[is_kept], self.reference_h[is_kept])
        return _Sample(self.censoring.only(is_kept), *of_units, self.moments[:, is_kept])

    def censored_ages(self) -> np.ndarray:
        return self.censoring.age_h / self.censoring.units.spread(self.reference_h)

    def censored_log_chance(self, log_survival: np.ndarray) -> np.ndarray:
        return self.censoring.log_chance(log_survival) / self.failures

    def maximum(
        self, surface_of: Callable[["_Sample"], Surface], start: list[np.ndarray], is_wanted: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The best two parameters, and the log-likelihood of the lives in hours."""
        peak = find_maxima(lambda active: surface_of(self.only(active)), np.where(is_wanted, start, np.nan))
        return peak, self.failures * (surface_of(self)(*peak) - self.exact_share * np.log(self.reference_h))


def _normal_surface(sample: _Sample, censored_at: np.ndarray) -> Surface:
    """In the mean over the deviation, and the log of the deviation."""
    (total, squares), share, spread = sample.moments[:2], sample.exact_share, sample.censoring.units.spread

    def height(ratio: np.ndarray, log_deviation: np.ndarray) -> np.ndarray:
        precision = np.exp(-log_deviation)
        misfit = (squares * precision**2 + share * ratio**2) / 2 - total * precision * ratio
        survival = special.log_ndtr(spread(ratio) - censored_at * spread(precision))
        return sample.censored_log_chance(survival) - misfit - share * (log_deviation + LOG_ROOT_TWO_PI)

    return height


def _lognormal_surface(sample: _Sample) -> Surface:
    return _normal_surface(sample, np.log(sample.censored_ages()))


@np.errstate(all="ignore")
def fit_lognormal(lives: Lives) -> LifeFit:
    """Its bounds are Student's and χ²'s: exact for complete lives, and matched to the curvature otherwise."""
    centre = lives.mean_log_failure_age
    reference_h, log_age = lives.longest_h * np.exp(centre), lives.log_age - lives.units.spread(centre)
    sample = _Sample.of(lives, reference_h, lives.exact_sum(log_age), lives.exact_sum(log_age**2))
    variance = sample.moments[1] + _UNSEEN_VARIANCE * (1 - sample.exact_share)
    censored_share = 1 - lives.failures / lives.parts
    start = [censored_share, np.log(variance + (censored_share * centre) ** 2) / 2]
    peak, log_likelihood = sample.maximum(_lognormal_surface, start, is_fittable(lives))
    ratio, shape = peak[0], np.exp(peak[1])

    surface = _lognormal_surface(sample)
    _, (of_ratio, of_shape), cross = derivatives(surface, peak, surface(*peak))
    determinant = (of_ratio * of_shape - cross**2) * lives.failures
    size = np.maximum(determinant / of_ratio / 2, 2)
    lean = ratio - cross / of_ratio
    error = np.sqrt(1 / (of_ratio * (lives.failures - 1)))
    # Parts that ran on past the last failure give back the degree of freedom that the median takes.
    freedom = size - 1 + lives.units.sum(lives.count * lives.is_open) / lives.parts
    upper, lower = (shape * np.sqrt(size / 2 / special.gammaincinv(freedom / 2, tail)) for tail in TAILS)
    # The log median is a part free of the shape, plus `lean` times the shape. Their errors add as squares.
    free = special.stdtrit(lives.failures - 1, TAILS[1]) * error * shape
    leaned = np.sort([lean * (lower - shape), lean * (upper - shape)], axis=0)
    scale_h = reference_h * np.exp(ratio * shape)
    return life_fit(
        "lognormal",
        lives,
        shape=shape,
        scale_h=scale_h,
        log_likelihood=log_likelihood - lives.failures * sample.moments[0],
        shape_lower=lower,
        shape_upper=upper,
        scale_lower_h=scale_h / np.exp(np.hypot(free, leaned[0])),
        scale_upper_h=scale_h * np.exp(np.hypot(free, leaned[1])),
    )


def _gamma_surface(sample: _Sample) -> Surface:
    """In the logs of the shape and of the mean."""
    (mean, mean_log), spread, ages = sample.moments, sample.censoring.units.spread, sample.censored_ages()

    def height(log_shape: np.ndarray, log_mean: np.ndarray) -> np.ndarray:
        shape, log_rate = np.exp(log_shape), log_shape - log_mean
        density = sample.exact_share * (shape * log_rate - special.gammaln(shape))
        density += (shape - 1) * mean_log - mean * np.exp(log_rate)
        return density + sample.censored_log_chance(
            _log_gamma_survival(spread(shape), ages * spread(np.exp(log_rate)))
        )

    return height


def _log_gamma_survival(shape: np.ndarray, age: np.ndarray) -> np.ndarray:
    """The lower integral is much the faster, so the upper is used only where digits would be lost."""
    failed = special.gammainc(shape, age)
    log_survival, is_far = np.log1p(-failed), failed > 0.999
    log_survival[is_far] = np.log(np.maximum(special.gammaincc(shape[is_far], age[is_far]), 1e-300))
    return log_survival


@np.errstate(all="ignore")
def fit_gamma(lives: Lives) -> LifeFit:
    reference_h = lives.total_h / lives.failures
    mean = lives.exact_sum(lives.age_h) / reference_h
    mean_log = lives.exact_sum(lives.log_age + lives.units.spread(np.log(lives.longest_h / reference_h)))
    sample = _Sample.of(lives, reference_h, mean, mean_log)
    skew = np.log(mean) - mean_log
    thom_shape = (1 + np.sqrt(1 + 4 * skew / 3)) / (4 * skew)
    log_start = np.where(lives.is_partial, 0.0, np.nan_to_num(np.log(thom_shape) * mean, posinf=0.0))
    start = [log_start, np.zeros(len(mean))]
    (log_shape, log_mean), log_likelihood = sample.maximum(_gamma_surface, start, is_fittable(lives))
    scale_h = reference_h * np.exp(log_mean - log_shape)
    peak = np.array([log_shape, log_mean])
    bounds = gamma_bounds(lambda kept: _gamma_surface(sample.only(kept)), peak, lives.failures, reference_h)
    return life_fit(
        "gamma", lives, shape=np.exp(log_shape), scale_h=scale_h, log_likelihood=log_likelihood, **bounds
    )


def _truncated_surface(sample: _Sample) -> Surface:
    untruncated, new_parts = _normal_surface(sample, sample.censored_ages() - 1), sample.moments[2]

    def height(ratio: np.ndarray, log_deviation: np.ndarray) -> np.ndarray:
        depth = ratio + np.exp(-log_deviation)
        log_kept = np.where(depth > _DEEPEST_TRUNCATION - 1, special.log_ndtr(depth), np.nan)
        return untruncated(ratio, log_deviation) - new_parts * log_kept

    return height


@np.errstate(all="ignore")
def fit_truncated_normal(lives: Lives) -> LifeFit:
    """It has a maximum only where the lives scatter less than exponential ones."""
    mean_h, censoring = lives.failure_mean(lives.age_h), lives.censoring
    offset = lives.age_h / lives.units.spread(mean_h) - 1
    variance, parts = lives.exact_sum(offset**2), lives.parts / lives.failures
    # The truncation at zero cancels for a part that came into view later.
    new_parts = parts + censoring.units.sum(np.minimum(censoring.count, 0)) / lives.failures
    sample = _Sample.of(lives, mean_h, lives.exact_sum(offset), variance, new_parts)
    # An exponential life censored at c has a mean square of c² + 2·c·mean + 2·mean².
    exponential_mean = lives.total_h / lives.failures / mean_h
    square = lives.units.sum(lives.count * (offset + 1) ** 2) / lives.failures
    is_narrow = lives.is_partial | (square < 2 * exponential_mean)
    spread = lives.units.sum(lives.count * offset**2) / lives.parts + _UNSEEN_VARIANCE * (
        1 - sample.exact_share
    )
    start = [1 - 1 / parts, np.log(spread) / 2]
    (ratio, log_deviation), log_likelihood = sample.maximum(
        _truncated_surface, start, is_fittable(lives) & is_narrow
    )
    scale_h = mean_h * np.exp(log_deviation)
    location_h = mean_h + ratio * scale_h
    peak = np.array([ratio, log_deviation])
    bounds = truncated_bounds(
        lambda kept: _truncated_surface(sample.only(kept)), peak, lives.failures, mean_h
    )
    is_exponential = ~(location_h > _DEEPEST_TRUNCATION * scale_h)
    return life_fit(
        "truncated_normal",
        lives,
        (
            is_exponential,
            "no_estimate",
            "No maximum was found: the lives scatter as exponential ones do, or more.",
        ),
        scale_h=scale_h,
        location_h=location_h,
        log_likelihood=log_likelihood,
        **bounds,
    )
