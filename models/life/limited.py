"""Meeker's limited failure population: only a share of the parts can ever fail, by a Weibull life.

R(t) = 1 - share·(1 - exp(-(t/scale)^shape)). It suits a flaw of making or fitting that most parts lack.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import special

from wearline.models.estimates import NORMAL_BOUND, too_few, verdicts
from wearline.models.groups import scattered
from wearline.models.life.distributions import FAMILIES
from wearline.models.life.lives import Lives
from wearline.models.life.result import LifeFit, aicc, is_fittable
from wearline.models.life.weibull import fit_weibull
from wearline.models.solvers import Surface, find_maxima

FEWEST_FOR_LIMITED = 5
_LEAST_SHARE_SEEN = 0.9
"""Unless this share of the parts that can fail have done so by the longest age, no levelling off was seen."""
_LEAST_GAIN = 1e-3
_BOUND_STEPS = 14
_WIDEST_LOG_ODDS = 15.0


def _surface(lives: Lives) -> Surface:
    """Per failure, in the log odds of the share, the log shape, and the log scale over the longest age."""
    censoring, exact_share = lives.censoring, lives.exact_sum(1.0)
    log_censored_age = np.log(censoring.age_h / censoring.units.spread(lives.longest_h))
    log_age_sum, spread = lives.exact_sum(lives.log_age), censoring.units.spread

    def height(log_odds: np.ndarray, log_shape: np.ndarray, log_scale: np.ndarray) -> np.ndarray:
        shape, log_share = np.exp(log_shape), special.log_expit(log_odds)
        log_hazard = lives.units.spread(shape) * (lives.log_age - lives.units.spread(log_scale))
        # A row with no exact failure counts for nothing, however far out it lies.
        density = lives.exact_sum(log_hazard - np.exp(np.minimum(log_hazard, 500))) - log_age_sum
        hazard = np.exp(spread(shape) * (log_censored_age - spread(log_scale)))
        log_survival = np.logaddexp(spread(log_share - log_odds), spread(log_share) - hazard)
        return (
            density
            + exact_share * (log_share + log_shape)
            + censoring.log_chance(log_survival) / lives.failures
        )

    return height


def _start(lives: Lives) -> np.ndarray:
    """As if the parts that have failed were most of those that can."""
    centre = lives.mean_log_failure_age
    deviation = np.sqrt(np.maximum(lives.failure_mean(lives.log_age**2) - centre**2, 0.1))
    reached = lives.units.sum(lives.count * (lives.log_age >= lives.units.spread(centre)))
    share = np.clip(lives.failures / (lives.failures / 2 + reached), None, 0.9)
    return np.array([special.logit(share), -np.log(deviation), centre + deviation / 2])


@dataclass(frozen=True)
class _Profile:
    """The likelihood against the share. `floor` is the height at which the bounds lie."""

    lives: Lives
    peak: np.ndarray
    floor: np.ndarray

    def bound(self, side: int) -> np.ndarray:
        """By steps outward that double until one falls below the floor, and then halve."""
        inside, others = self.peak[0], self.peak[1:]
        step, has_fallen = side / np.sqrt(self.lives.failures), np.zeros(len(inside), bool)
        for _ in range(_BOUND_STEPS):
            trial = np.clip(inside + step, None, _WIDEST_LOG_ODDS)
            best = find_maxima(self._surface_at(trial), others)
            is_inside = _surface(self.lives)(trial, *best) >= self.floor
            inside, others = np.where(is_inside, trial, inside), np.where(is_inside, best, others)
            has_fallen |= ~is_inside
            step = np.where(has_fallen, step / 2, 2 * step)
        return special.expit(inside + step)

    def _surface_at(self, log_odds: np.ndarray) -> Callable[[np.ndarray], Surface]:
        return lambda active: partial(_surface(self.lives.only(active)), log_odds[active])


@np.errstate(all="ignore")
def fit_limited_weibull(lives: Lives) -> LifeFit:
    """`failing_share` has bounds by profile likelihood. `shape` and `scale_h` are of the parts that can fail.

    B10, the median and B90 are of all parts, and are infinite where so many never fail. So is the mean.
    """
    is_wanted = is_fittable(lives) & (lives.failures >= FEWEST_FOR_LIMITED)
    peak = find_maxima(
        lambda active: _surface(lives.only(active)), np.where(is_wanted, _start(lives), np.nan)
    )
    height = _surface(lives)(*peak)
    log_likelihood = lives.failures * (height - lives.exact_sum(1.0) * np.log(lives.longest_h))
    is_found = np.isfinite(height) & ~(log_likelihood < fit_weibull(lives).log_likelihood + _LEAST_GAIN)
    floor = height - NORMAL_BOUND**2 / 2 / lives.failures
    profile = _Profile(lives.only(is_found), peak[:, is_found], floor[is_found])

    family = FAMILIES["limited_weibull"]
    share, shape, scale_h = special.expit(peak[0]), np.exp(peak[1]), lives.longest_h * np.exp(peak[2])
    b10_h, median_h, b90_h = (
        scale_h * family.quantile(shape, 0, np.minimum(each / share, 1)) for each in (0.1, 0.5, 0.9)
    )
    is_extrapolated = is_found & (
        family.survival(shape, 0, lives.longest_h / scale_h) > 1 - _LEAST_SHARE_SEEN
    )
    return LifeFit(
        **verdicts(
            lives.failures,
            too_few(lives.failures, FEWEST_FOR_LIMITED),
            (
                ~is_found,
                "no_estimate",
                "The failures do not level off, so nothing shows that any part is spared.",
            ),
            (
                is_extrapolated,
                "ok",
                "The failures have not yet levelled off, so the share is little more than a guess.",
            ),
        ),
        distribution="limited_weibull",
        failing_share=share,
        failing_share_lower=scattered(profile.bound(-1), is_found),
        failing_share_upper=scattered(profile.bound(1), is_found),
        shape=shape,
        scale_h=scale_h,
        log_likelihood=log_likelihood,
        aicc=aicc(log_likelihood, family.parameters, lives.failures),
        b10_h=b10_h,
        median_h=median_h,
        b90_h=b90_h,
        mean_h=np.full(len(share), np.inf),
        is_extrapolated=is_extrapolated,
    ).blanked()
