"""Nelson's mean cumulative function: the failures, or their cost, that one asset has had by each age."""

from dataclasses import dataclass

import numpy as np

from wearline.models.estimates import NORMAL_BOUND
from wearline.models.groups import Groups
from wearline.models.trend.histories import Histories

_EVEN_AGES = 25
# A fleet's error is worked out on a grid of ages by assets.
_MOST_CELLS = 500_000


@dataclass(frozen=True)
class MeanCumulative:
    """Points of each unit's curve, of which the last is at its last failure. `unit` is the unit's number.

    `se` is Lawless and Nadeau's, which assumes nothing about the process. One asset alone has none.
    """

    unit: np.ndarray
    age_h: np.ndarray
    at_risk: np.ndarray
    mean: np.ndarray
    se: np.ndarray

    @np.errstate(all="ignore")
    def bounds(self) -> tuple[np.ndarray, np.ndarray]:
        """Normal bounds on the logarithm, which keep above zero."""
        factor = np.exp(NORMAL_BOUND * self.se / np.where(self.mean > 0, self.mean, np.nan))
        return self.mean / factor, self.mean * factor


def mean_cumulative(
    histories: Histories, amounts: np.ndarray | None = None, most_points: int = 2000
) -> MeanCumulative:
    """The curve of failures, or of `amounts` such as cost, which go with `histories.age_h`.

    It has a point at each failure. Past `most_points`, a fleet gets even ages and a lone asset some failures.
    """
    amounts = np.ones(len(histories.age_h)) if amounts is None else np.asarray(amounts, dtype=float)
    is_fleet = histories.units.sizes > 1
    pieces = [_of_lone_assets(histories, amounts, ~is_fleet, most_points)]
    pieces += [
        _of_fleet(histories, amounts, int(unit), most_points)
        for unit in np.flatnonzero(is_fleet & (histories.failures > 0))
    ]
    columns = [np.concatenate(column) for column in zip(*pieces, strict=True)]
    order = np.argsort(columns[0], kind="stable")
    return MeanCumulative(*(column[order] for column in columns))


def _of_lone_assets(
    histories: Histories, amounts: np.ndarray, is_lone: np.ndarray, most: int
) -> tuple[np.ndarray, ...]:
    rows, is_kept = histories.unit_rows.only(is_lone)
    age_h, totals = histories.age_h[is_kept], rows.cumsum(amounts[is_kept])
    is_last_at_age = age_h != np.roll(age_h, -1)
    is_last_at_age[rows.last_rows] = True
    points, kept = rows.where(is_last_at_age).thinned(most)
    shown = np.flatnonzero(is_last_at_age)[kept]
    unit = points.spread(np.flatnonzero(is_lone))
    return unit, age_h[shown], np.ones(len(shown), dtype=int), totals[shown], np.full(len(shown), np.nan)


def _of_fleet(histories: Histories, amounts: np.ndarray, unit: int, most: int) -> tuple[np.ndarray, ...]:
    """The variance is Σ (an asset's share of the curve - the share expected while it was observed)²."""
    own_series = slice(
        histories.units.starts[unit], histories.units.starts[unit] + histories.units.sizes[unit]
    )
    own = slice(histories.unit_rows.starts[unit], histories.unit_rows.starts[unit] + histories.failures[unit])
    age_h, end_h = histories.age_h[own], histories.end_h[own_series]
    assets, shown_h = len(end_h), _shown_ages(age_h, max(min(most, _MOST_CELLS // len(end_h)), _EVEN_AGES))
    ends_h, tied = np.unique(end_h, return_counts=True)
    observed = np.cumsum(tied[::-1])[::-1]
    next_end, point = np.searchsorted(ends_h, age_h), np.searchsorted(shown_h, age_h)
    rise = amounts[own] / observed[next_end]

    cell = point * assets + Groups(histories.series.sizes[own_series]).owners()
    shares = np.bincount(cell, rise, len(shown_h) * assets).reshape(-1, assets).cumsum(axis=0)
    per_asset = rise / observed[next_end]
    expected_by_age = np.bincount(point, per_asset, len(shown_h)).cumsum()
    expected_by_end = np.bincount(next_end, per_asset, len(ends_h)).cumsum()[np.searchsorted(ends_h, end_h)]
    expected = np.where(end_h < shown_h[:, None], expected_by_end, expected_by_age[:, None])
    error = np.sqrt(((shares - expected) ** 2).sum(axis=1))
    at_risk = observed[np.searchsorted(ends_h, shown_h)]
    return np.full(len(shown_h), unit), shown_h, at_risk, shares.sum(axis=1), error


def _shown_ages(age_h: np.ndarray, most: int) -> np.ndarray:
    if len(np.unique(age_h[: 10 * most])) <= most:
        distinct_h = np.unique(age_h)
        if len(distinct_h) <= most:
            return distinct_h
    return np.linspace(0, age_h.max(), _EVEN_AGES + 1)[1:]
