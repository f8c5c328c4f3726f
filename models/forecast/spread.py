"""How widely counts scatter round a forecast: a negative binomial, learnt from earlier misses.

The variance is `mean * (1 + burst) + mean² * (uncertainty + drift)`. Bursts are failures that come
together, and drift is a rate that wanders. With few misses to learn from, both stay on the wide side.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from wearline.models.estimates import TAIL

_BURSTS, _DRIFTS = (
    grid.ravel() for grid in np.meshgrid([0, 0.25, 0.6, 1.5, 4], [0, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3])
)
# Whole sites have few misses to learn from, so they lean on the drift of real ones, which is about lognormal.
_USUAL_DRIFT, _LEAST_DRIFT, _LOG_DRIFT_DEVIATION = 0.1, 0.002, 1.3
_LOG_PRIOR = -np.log1p(_BURSTS)
_LOG_PRIOR -= (np.log((_DRIFTS + _LEAST_DRIFT) / _USUAL_DRIFT) / _LOG_DRIFT_DEVIATION) ** 2 / 2
# Quiet years are no promise of more, so at each origin the evidence so far fades to this share.
_MEMORY = 0.7
_MOST_CELLS = 1500


@dataclass(frozen=True)
class Spread:
    """The log posterior of each pair of burst and drift."""

    log_posterior: np.ndarray

    @classmethod
    def unlearnt(cls) -> "Spread":
        return cls(_LOG_PRIOR)

    def after(self, actual: np.ndarray, mean: np.ndarray, uncertainty: np.ndarray) -> "Spread":
        """What is believed once these outcomes are seen."""
        cells = np.flatnonzero(mean > 0)
        cells = cells[:: 1 + len(cells) // _MOST_CELLS]
        actual, mean = actual[cells], mean[cells]
        size, chance = _parameters(
            mean, _variance(mean, uncertainty[cells], _BURSTS[:, None], _DRIFTS[:, None])
        )
        log_likelihood = special.gammaln(actual + size) - special.gammaln(size)
        log_likelihood += size * np.log(chance) + actual * np.log1p(-chance)
        earlier = _MEMORY * (self.log_posterior - _LOG_PRIOR)
        return Spread(_LOG_PRIOR + earlier + log_likelihood.sum(axis=1))

    def variance(self, mean: np.ndarray, uncertainty: np.ndarray) -> np.ndarray:
        belief = special.softmax(self.log_posterior)
        return _variance(mean, uncertainty, belief @ _BURSTS, belief @ _DRIFTS)


def count_interval(mean: np.ndarray, variance: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Whole numbers that hold 90% of the chance. What the lower tail can't use goes to the upper."""
    size, chance = _parameters(mean, variance)
    most = np.ceil(mean + np.sqrt(variance / TAIL))
    lower = _least_count(np.full(len(mean), TAIL), size, chance, np.ceil(mean))
    below = np.where(lower > 0, special.betainc(size, np.maximum(lower, 1), chance), 0)
    return lower, _least_count(1 - 2 * TAIL + below, size, chance, most)


def is_inside(actual: np.ndarray, mean: np.ndarray, variance: np.ndarray) -> np.ndarray:
    """Whether each count lies in its `count_interval`. Most can be settled without finding the interval."""
    size, chance = _parameters(mean, variance)
    up_to = special.betainc(size, actual + 1, chance)
    inside = (up_to >= TAIL) & ((actual == 0) | (up_to <= 1 - 2 * TAIL))
    doubtful = np.flatnonzero((up_to >= TAIL) & ~inside)
    inside[doubtful] = actual[doubtful] <= count_interval(mean[doubtful], variance[doubtful])[1]
    return inside


def _least_count(wanted: np.ndarray, size: np.ndarray, chance: np.ndarray, high: np.ndarray) -> np.ndarray:
    """The least count, up to `high`, whose cumulative chance reaches what is wanted; by bisection."""
    low = np.full(len(high), -1.0)
    while len(unsettled := np.flatnonzero(high - low > 1)):
        middle = (low[unsettled] + high[unsettled]) // 2
        is_enough = special.betainc(size[unsettled], middle + 1, chance[unsettled]) >= wanted[unsettled]
        high[unsettled[is_enough]], low[unsettled[~is_enough]] = middle[is_enough], middle[~is_enough]
    return high


def _variance(mean: np.ndarray, uncertainty: np.ndarray, burst: np.ndarray, drift: np.ndarray) -> np.ndarray:
    return mean * (1 + burst) + mean**2 * (uncertainty + drift)


def _parameters(mean: np.ndarray, variance: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    mean = np.maximum(mean, 1e-12)
    chance = mean / np.maximum(variance, mean * (1 + 1e-9))
    return mean * chance / (1 - chance), chance
