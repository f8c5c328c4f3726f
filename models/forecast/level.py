"""A whole site's present failure rate: an average of short and long memories, by how well each has done.

A site's counts mostly wander round a steady mean, but now and then move for good, as when its records begin
in earnest. So a short memory has to earn its weight, by forecasting the history from every earlier bin.
"""

import numpy as np
from scipy import special

# In horizons, each with its weight before any evidence. The last is the mean of the whole history.
_HALF_LIVES = np.array([0.12, 0.35, 1, 3, np.inf])
_PRIOR_WEIGHTS = np.array([1, 1, 1, 2, 2])
# A miss counts half after this many horizons.
_MISS_HALF_LIFE = 3
# A memory with twice the deviance of another loses half its weight, this many times for each horizon seen.
_HALVINGS = 1.5
# Added to each deviance, so that a few lucky hits on small counts prove nothing.
_CHANCE_DEVIANCE = 0.5


def poisson_deviance(actual: np.ndarray, expected: np.ndarray) -> np.ndarray:
    return 2 * special.kl_div(actual, expected)


def present_level(counts: np.ndarray, exposure: np.ndarray, bins_per_horizon: int) -> float:
    """Failures for each unit of exposure, after these bins. With no failure, half of one is assumed."""
    bins = np.arange(len(counts))
    age = (bins[:, None] - bins) / bins_per_horizon
    weights = np.where(age >= 0, 0.5 ** (np.abs(age) / _HALF_LIVES[:, None, None]), 0)
    half_gap = 0.5 * max(exposure.sum(), 1e-9) / (counts.sum() + 0.5)
    levels = (weights @ counts + 0.5) / (weights @ exposure + half_gap)

    is_ahead = ((age < 0) & (age >= -1))[:-1]
    misses = poisson_deviance(is_ahead @ counts, levels[:, :-1] * (is_ahead @ exposure)) + _CHANCE_DEVIANCE
    memory = 0.5 ** (age[-1, 1:] / _MISS_HALF_LIFE)
    evidence = _HALVINGS * memory.sum() / bins_per_horizon * np.log(misses @ memory + 1e-9)
    return float(special.softmax(np.log(_PRIOR_WEIGHTS) - evidence) @ levels[:, -1])
