"""Forecasts of downtime and cost: a count of failures, each of a random size."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from wearline.models.estimates import TAIL

# The weight of the whole site's sizes in a unit's, in failures.
_PRIOR_FAILURES = 3


@dataclass(frozen=True)
class Sizes:
    """The mean and mean square of one failure's size, and the failures that stand behind them."""

    mean: np.ndarray
    mean_square: np.ndarray
    evidence: np.ndarray


def sizes_of(unit: np.ndarray, size: np.ndarray, units: int) -> Sizes | None:
    """Each unit's sizes, shrunk toward all units'. None where under half the sizes are known."""
    is_known = ~np.isnan(size)
    if 2 * is_known.sum() < max(len(size), 1):
        return None
    unit, size = unit[is_known], np.maximum(size[is_known], 0)
    evidence = np.bincount(unit, minlength=units) + _PRIOR_FAILURES
    mean, mean_square = (
        (np.bincount(unit, power, units) + _PRIOR_FAILURES * power.mean()) / evidence
        for power in (size, size**2)
    )
    return Sizes(mean, mean_square, np.minimum(evidence, len(size)))


def amount_bounds(count_mean: np.ndarray, count_variance: np.ndarray, sizes: Sizes) -> tuple[np.ndarray, ...]:
    """The 90% interval of the total: the chance of no failure at zero, and a lognormal for the rest."""
    mean = count_mean * sizes.mean
    size_variance = np.maximum(sizes.mean_square - sizes.mean**2, 0)
    variance = count_variance * sizes.mean**2 + size_variance * count_mean * (1 + count_mean / sizes.evidence)
    with np.errstate(divide="ignore", invalid="ignore"):
        chance = np.minimum(count_mean / count_variance, 1 - 1e-9)
        some = -np.expm1(np.log(chance) * count_mean * chance / (1 - chance))
        log_variance = np.log(np.maximum((variance + mean**2) * some / mean**2, 1 + 1e-9))
        scores = (special.ndtri(np.maximum(1 - tail / some, 0)) for tail in (1 - TAIL, TAIL))
        return tuple(
            np.nan_to_num(mean / some * np.exp(z * np.sqrt(log_variance) - log_variance / 2)) for z in scores
        )
