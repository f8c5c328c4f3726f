"""How many parts will be needed in a lead time, given their life distribution and present ages."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from wearline.models.life.distributions import FAMILIES

# A part that lasts under a two-hundredth of the lead time is a consumable.
MOST_LIVES_IN_LEAD_TIME = 200
_STEPS = 256
_MOST_AGE_GROUPS = 40
Survival = Callable[[np.ndarray], Any]


@dataclass(frozen=True)
class Demand:
    """`chances[k]` is the chance that exactly k parts are needed."""

    chances: np.ndarray

    @property
    def mean(self) -> float:
        return float(self.chances @ np.arange(len(self.chances)))

    def stock_for(self, service_level: float) -> int:
        return int(np.searchsorted(np.cumsum(self.chances), service_level - 1e-12))

    def service_level_of(self, stock: int) -> float:
        return min(float(self.chances[: stock + 1].sum()), 1.0)


def fitted_survival(
    distribution: str, shape: float, scale_h: float, location_h: float, failing_share: float
) -> Survival:
    """A location or a failing share is NaN where the distribution has none."""

    def survival(age_h: np.ndarray) -> np.ndarray:
        location, age = np.nan_to_num(location_h) / scale_h, age_h / scale_h
        with np.errstate(divide="ignore"):
            lasting = FAMILIES[distribution].survival(shape, location, age)
        return lasting if np.isnan(failing_share) else 1 - failing_share * (1 - lasting)

    return survival


def random_survival(mean_life_h: float) -> Survival:
    return lambda age_h: np.exp(-age_h / mean_life_h)


def tabled_survival(ages_h: np.ndarray, reliability: np.ndarray) -> Survival:
    return lambda age_h: np.interp(age_h, ages_h, reliability)


def renewal_demand(
    survival: Survival, mean_life_h: float, ages_h: np.ndarray, counts: np.ndarray, lead_time_h: float
) -> Demand:
    """Each failed part is replaced by a new one, which can fail too. A NaN age is unknown.

    The first failure at each position is convolved with new lives on a grid, and positions are combined
    through their generating functions.
    """
    steps = int(np.clip(16 * lead_time_h / mean_life_h, _STEPS, 16 * _STEPS))
    grid_h = np.linspace(0, lead_time_h, steps + 1)
    # A new part's failure is put at the nearest grid point.
    new_life = -np.diff(survival(np.append(0, grid_h + grid_h[1] / 2)))
    ages_h, counts = _grouped(ages_h, counts)
    at_least = [_at_least(_first_failure(survival, mean_life_h, age_h, grid_h), new_life) for age_h in ages_h]
    expected = sum(count * tail[1:].sum() for count, tail in zip(counts, at_least, strict=True))
    size = int(expected + 12 * np.sqrt(expected + 1)) + 2 * max(map(len, at_least))
    transform = np.ones(size // 2 + 1, dtype=complex)
    for count, tail in zip(counts, at_least, strict=True):
        transform *= np.fft.rfft(-np.diff(tail, append=0), size) ** count
    return Demand(np.maximum(np.fft.irfft(transform, size), 0))


def _grouped(ages_h: np.ndarray, counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Parts of like age, taken together."""
    distinct, group = np.unique(ages_h, return_inverse=True)
    if len(distinct) > _MOST_AGE_GROUPS:
        group = np.where(np.isnan(ages_h), _MOST_AGE_GROUPS, group * _MOST_AGE_GROUPS // len(distinct))
        group = np.unique(group, return_inverse=True)[1]
    totals = np.bincount(group, counts)
    return np.bincount(group, ages_h * counts) / totals, totals.astype(int)


def _first_failure(survival: Survival, mean_life_h: float, age_h: float, grid_h: np.ndarray) -> np.ndarray:
    """The chance that the present part fails in each step."""
    if np.isnan(age_h):
        # At an unknown age, a position that has long been kept filled has this density.
        return survival(grid_h[1:] - grid_h[1] / 2) * grid_h[1] / mean_life_h
    surviving = survival(age_h + grid_h)
    return -np.diff(surviving / surviving[0]) if surviving[0] > 0 else np.eye(1, len(grid_h) - 1)[0]


def _at_least(next_failure: np.ndarray, new_life: np.ndarray) -> np.ndarray:
    """The chances of at least 0, 1, 2... failures at one position."""
    steps, tail = len(next_failure), [1.0]
    life_transform = np.fft.rfft(new_life, 2 * steps)
    while (chance := min(next_failure.sum(), tail[-1])) > 1e-9 and len(tail) < steps:
        tail.append(chance)
        next_failure = np.fft.irfft(np.fft.rfft(next_failure, 2 * steps) * life_transform)[:steps]
    return np.array(tail)
