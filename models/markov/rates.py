"""A block's rates and their 90% bounds, from the records of its assets."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from wearline.models.estimates import TAIL

UNSEEN_FAILURES = 0.5
"""Jeffreys' count for what has not failed: it is not taken as perfect, nor as worse than what failed once."""
_PRIOR_REPAIRS = 5


class Estimate(NamedTuple):
    value: float
    lower: float
    upper: float

    @property
    def factors(self) -> tuple[float, float]:
        return self.lower / self.value, self.upper / self.value


def counted_rate(failures: np.ndarray, weights: np.ndarray, dispersion: np.ndarray | float = 1.0) -> Estimate:
    """A weighted sum of Poisson counts, with Fay and Feuer's bounds, which are exact for like weights.

    Where failures come in bursts, `dispersion` of them count as one heavier event.
    """
    bursts, weights = failures / dispersion, weights * dispersion
    rate, variance = float(weights @ bursts), float(weights**2 @ bursts)
    heaviest = float(weights.max())
    lower = _gamma_quantile(rate, variance, TAIL) if rate else 0.0
    return Estimate(rate, lower, _gamma_quantile(rate + heaviest, variance + heaviest**2, 1 - TAIL))


def rate_with_no_failure(hours: float, dispersion: float = 1.0) -> Estimate:
    """The one rule for a block or an event that has run these hours without failing."""
    return Estimate(UNSEEN_FAILURES / hours, 0.0, -math.log(TAIL) * dispersion / hours)


def summed(estimates: list[Estimate]) -> Estimate:
    """The sum of independent estimates, whose distances to their bounds add in squares."""
    values, lowers, uppers = np.array(estimates).T
    total = float(values.sum())
    return Estimate(total, max(total - math.dist(values, lowers), 0), total + math.dist(values, uppers))


def mean_repair(mean_h: float, repairs: int, durations_h: np.ndarray) -> Estimate:
    """Gamma bounds on a mean repair time. The spread of a few repairs is pulled toward an exponential's."""
    squares = float(((durations_h / durations_h.mean() - 1) ** 2).sum()) if durations_h.any() else 0.0
    spread = (squares + _PRIOR_REPAIRS) / (max(len(durations_h) - 1, 0) + _PRIOR_REPAIRS)
    high, low = (_gamma_quantile(1, spread / repairs, chance) for chance in (1 - TAIL, TAIL))
    return Estimate(mean_h, mean_h / high, mean_h / low)


def product_factors(first: tuple[float, float], second: tuple[float, float]) -> tuple[float, float]:
    """How many times smaller and larger a product may be, from the same for its independent terms."""
    with np.errstate(divide="ignore"):
        down, up = np.hypot(np.log(first), np.log(second))
    return math.exp(-down), math.exp(up)


def _gamma_quantile(mean: float, variance: float, chance: float) -> float:
    return float(special.gammaincinv(mean**2 / variance, chance) * variance / mean)
