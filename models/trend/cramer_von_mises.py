"""The Cramér-von Mises test of the power law."""

from functools import cache

import numpy as np

from wearline.models.groups import Groups
from wearline.models.trend.histories import Histories

_SIMULATED_SIZES = np.array([2, 3, 4, 5, 6, 8, 11, 16, 32])
_DRAWS = 40_000


@np.errstate(all="ignore")
def cramer_von_mises(histories: Histories) -> tuple[np.ndarray, np.ndarray]:
    """Each unit's statistic and p-value. A fleet's failures are each placed in their own asset's window."""
    groups, shares = histories.sorted_shares
    statistic = _statistic(groups, np.log(shares))
    statistic[(groups.sizes < 2) | ~(histories.log_share_sum > 0)] = np.nan
    return statistic, p_values(statistic, groups.sizes)


def p_values(statistic: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """From seeded simulation at the nearest size. The distribution barely moves beyond 20 failures."""
    nearest = _SIMULATED_SIZES[
        np.abs(1 / np.maximum(sizes, 1)[:, None] - 1 / _SIMULATED_SIZES).argmin(axis=1)
    ]
    p_value, is_tested = np.full(len(statistic), np.nan), np.isfinite(statistic)
    for size in np.unique(nearest[is_tested]):
        is_near = is_tested & (nearest == size)
        p_value[is_near] = 1 - np.searchsorted(_simulated(int(size)), statistic[is_near]) / (_DRAWS + 1)
    return p_value


def _statistic(groups: Groups, log_shares: np.ndarray) -> np.ndarray:
    unbiased_shape = (groups.sizes - 1) / -groups.sum(log_shares)
    expected = (groups.positions() + 0.5) / groups.spread(groups.sizes)
    misfit = np.exp(log_shares * groups.spread(unbiased_shape)) - expected
    return 1 / (12 * groups.sizes) + groups.sum(misfit**2)


@cache
def _simulated(size: int) -> np.ndarray:
    shares = np.sort(np.random.default_rng(size).random((_DRAWS, size)), axis=1)
    return np.sort(_statistic(Groups(np.full(_DRAWS, size)), np.log(shares).ravel()))
