"""The times between the failures of many units, and the histories and repair times that follow from them."""

from dataclasses import dataclass, fields, replace

import numpy as np

from wearline.models.cached import cached_property
from wearline.models.groups import Groups
from wearline.models.life import Lives
from wearline.models.trend import Histories

_DAY_H = 24.0


@dataclass(frozen=True)
class Assets:
    """One entry for each asset. A part is replaced when it fails, and a machine is repaired."""

    is_part: np.ndarray
    has_left: np.ndarray
    class_number: np.ndarray
    observed_from: np.ndarray


@dataclass(frozen=True)
class Intervals:
    """Columns of the `intervals` table, in order of unit, asset and time. `asset` is a place in `assets`."""

    units: Groups
    assets: Assets
    asset: np.ndarray
    operating_h: np.ndarray
    entry_h: np.ndarray
    age_h: np.ndarray
    ended_at: np.ndarray
    is_failure: np.ndarray
    is_from_new: np.ndarray
    is_ordered: np.ndarray
    count: np.ndarray
    repair_h: np.ndarray
    cost: np.ndarray

    def only(self, is_kept: np.ndarray) -> "Intervals":
        """Only some of the units."""
        return self._of_rows(*self.units.only(is_kept))

    def in_service(self) -> "Intervals":
        """The same units without the machines that have left. A unit that has no other keeps them."""
        has_left = self.assets.has_left[self.asset]
        is_kept = ~has_left | self.units.spread(self.units.sum(has_left) == self.units.sizes)
        return self if is_kept.all() else self._of_rows(self.units.where(is_kept), is_kept)

    def _of_rows(self, units: Groups, is_kept: np.ndarray) -> "Intervals":
        return replace(self, units=units, **{name: getattr(self, name)[is_kept] for name in COLUMNS})

    @property
    def is_replaced(self) -> np.ndarray:
        """Whether each unit is made only of parts whose lives are recorded, rather than repaired machines."""
        return self.units.sum(self.assets.is_part[self.asset]) == self.units.sizes

    @property
    def failures(self) -> np.ndarray:
        """Each unit's failures that came after a known time."""
        is_timed = ~np.isnan(self.operating_h)
        return self.units.sum(self.count * (self.is_failure & is_timed)).astype(np.int64)

    @cached_property
    def starts_series(self) -> np.ndarray:
        """A series is the rows of one asset in one unit."""
        return self.asset != self.units.previous(self.asset, -2)

    @cached_property
    def series(self) -> Groups:
        return Groups.of_starts(self.starts_series)

    @cached_property
    def is_in_history(self) -> np.ndarray:
        """The rows that are the failures of `histories`. One at age zero only starts the clock."""
        return self.is_failure & (self.age_h > 0)

    @cached_property
    def histories(self) -> Histories:
        series, age_h, is_failure = self.series, self.age_h, self.is_in_history
        first, last = series.starts, series.last_rows
        starts_new = self.is_from_new[first] & (self.entry_h[first] == 0)
        starts_new |= self.is_failure[first] & (age_h[first] == 0)
        return self._ordered(
            series.where(is_failure), age_h[is_failure], age_h[last], is_failure[last], starts_new
        )

    def repair_histories(self) -> Histories:
        """Each asset's repairs laid end to end, so that a trend in their length shows as one in a rate."""
        is_timed = self.is_failure & self.is_ordered & (self.repair_h > 0)
        series = self.series.where(is_timed)
        total_h = series.cumsum(self.repair_h[is_timed])
        return self._ordered(series, total_h, series.last(total_h), series.is_filled, series.is_filled)

    def _ordered(
        self,
        series: Groups,
        age_h: np.ndarray,
        end_h: np.ndarray,
        ends_at_failure: np.ndarray,
        is_new: np.ndarray,
    ) -> Histories:
        """Leave out the series that have no clock."""
        has_run = end_h > 0
        owners = np.searchsorted(self.units.starts, self.series.starts[has_run], side="right") - 1
        units = Groups(np.bincount(owners, minlength=len(self.units)))
        of_series = (end_h[has_run], ends_at_failure[has_run], is_new[has_run])
        return Histories(age_h, Groups(series.sizes[has_run]), units, *of_series)

    def repair_times(self) -> Lives:
        return lives_where(self.is_failure, self.units, self.is_failure, self.count, self.repair_h)

    @np.errstate(all="ignore")
    def step_shares(self, lives: Lives) -> np.ndarray:
        """The step in which each unit's times are recorded, over its mean life; 0 where they are not rounded.

        Times are rounded if they have dates with no clock time, or if several tie for shortest. The step is
        then a day's running or less, and no longer than the shortest life.
        """
        ended_at, failures = self.ended_at[self.is_failure], self.units.where(self.is_failure)
        time_of_day = ended_at - ended_at.astype("datetime64[D]")
        repeats = failures.sum(time_of_day == np.roll(time_of_day, 1))
        groups, rows = lives.failure_rows
        is_rounded = (repeats > failures.sizes / 2) | (groups.first(lives.failed[rows]) > 2)
        return np.where(
            is_rounded, np.minimum(lives.first_failure_h, _DAY_H) * lives.failures / lives.total_h, 0.0
        )


COLUMNS = tuple(field.name for field in fields(Intervals) if field.type is np.ndarray)


def lives_where(
    is_used: np.ndarray,
    units: Groups,
    is_failure: np.ndarray,
    count: np.ndarray,
    hours: np.ndarray,
    *other_ages_h: np.ndarray,
) -> Lives:
    """`Lives.of_groups` of the marked rows whose hours are known."""
    is_used = is_used & (hours >= 0)
    columns = (hours, is_failure, count.astype(float), *other_ages_h)
    return Lives.of_groups(units.where(is_used), *(column[is_used] for column in columns))
