"""From the `intervals` table to the inputs of the models, and from their results back to tables."""

import os
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.models.cached import cached_property
from wearline.models.groups import Groups
from wearline.models.life import Lives
from wearline.models.trend import Histories

Frames = dict[str, pd.DataFrame]
_BATCH_ROWS = 400_000
# NumPy lets other threads run while it works, so batches share the cores.
_THREADS = min(os.cpu_count() or 1, 4)
_DAY_H = 24.0
_OF_LIVES = ("operating_h", "entry_h", "last_good_h", "is_failure", "is_from_new", "count")


def codes(column: pd.Series) -> np.ndarray:
    return column.astype("category", copy=False).cat.codes.to_numpy()


def life_ages_h(intervals: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The hours, `entry_h` and `last_good_h` of `Lives`. A running part counts only until last seen sound."""
    entry_h, age_h, last_good_h = (
        intervals[name].to_numpy() for name in ("entry_h", "operating_h", "last_good_h")
    )
    last_good_h = np.clip(last_good_h, entry_h, age_h)
    return np.where(intervals["is_failure"], age_h, np.fmin(age_h, last_good_h)), entry_h, last_good_h


@dataclass(frozen=True)
class Units:
    """Some units and their intervals. `keys` has `level` and `unit`, and is indexed by each unit's number."""

    keys: pd.DataFrame
    rows: Groups
    intervals: pd.DataFrame

    @classmethod
    def of(cls, intervals: pd.DataFrame) -> "Units":
        level, unit = codes(intervals["level"]), codes(intervals["unit"])
        rows = Groups.of_starts(np.append(True, (level[1:] != level[:-1]) | (unit[1:] != unit[:-1])))
        return cls(intervals.iloc[rows.starts][["level", "unit"]].reset_index(drop=True), rows, intervals)

    def only(self, is_kept: np.ndarray) -> "Units":
        rows, is_own = self.rows.only(is_kept)
        return Units(self.keys[is_kept], rows, self.intervals[is_own])

    def analyse(self, analysis: Callable[["Units"], Frames]) -> Frames:
        """Run an analysis a batch of units at a time, which bounds its memory. Rows come in order of unit."""
        with ThreadPoolExecutor(_THREADS) as pool:
            made = list(pool.map(analysis, self._batches()))
        return {name: stacked([frames[name] for frames in made]) for name in made[0]}

    def _batches(self) -> Iterator["Units"]:
        firsts = np.unique(self.rows.starts // _BATCH_ROWS, return_index=True)[1]
        for first, stop in zip(firsts, [*firsts[1:], len(self.rows)], strict=True):
            rows = Groups(self.rows.sizes[first:stop])
            own = slice(self.rows.starts[first], self.rows.starts[first] + rows.sizes.sum())
            yield Units(self.keys.iloc[first:stop], rows, self.intervals.iloc[own])

    def frame(self, columns: Mapping[str, object], at: np.ndarray | None = None) -> pd.DataFrame:
        """A table with a row for each unit, or for those that `at` picks by mask or by place."""
        keys = self.keys if at is None else self.keys.iloc[at]
        columns = {"level": keys["level"].array, "unit": keys["unit"].array, **columns}
        return pd.DataFrame(columns, keys.index, copy=False)

    def __getitem__(self, column: str) -> np.ndarray:
        return self.intervals[column].to_numpy()

    def is_replaced(self, assets: pd.DataFrame) -> np.ndarray:
        """Whether each unit is made only of parts whose lives are recorded, rather than repaired machines."""
        names = self.intervals["asset"].astype("category", copy=False).cat
        has_lives = names.categories.isin(assets["asset"][assets["form"] == "life"])
        return self.rows.sum(has_lives[names.codes.to_numpy()]) == self.rows.sizes

    def in_service(self, assets: pd.DataFrame) -> "Units":
        """The same units without the machines that have left. A unit that has no other keeps them."""
        names = self.intervals["asset"].astype("category", copy=False).cat
        departed = assets["asset"][(assets["form"] == "stop") & ~assets["is_in_service"].astype(bool)]
        has_left = names.categories.isin(departed)[names.codes.to_numpy()]
        is_kept = ~has_left | self.rows.spread(self.rows.sum(has_left) == self.rows.sizes)
        return self if is_kept.all() else Units(self.keys, self.rows.where(is_kept), self.intervals[is_kept])

    @cached_property
    def _assets(self) -> Groups:
        """The rows grouped into series, one for each asset of each unit."""
        asset = codes(self.intervals["asset"])
        return Groups.of_starts(asset != self.rows.previous(asset, -2))

    @cached_property
    def is_in_history(self) -> np.ndarray:
        """The rows that are the failures of `histories`. One at age zero only starts the clock."""
        return self["is_failure"] & (self["age_h"] > 0)

    @cached_property
    def histories(self) -> Histories:
        series, age_h, is_failure = self._assets, self["age_h"], self.is_in_history
        first, last = series.starts, series.last_rows
        starts_new = self["is_from_new"][first] & (self["entry_h"][first] == 0)
        starts_new |= self["is_failure"][first] & (age_h[first] == 0)
        return self._ordered(
            series.where(is_failure), age_h[is_failure], age_h[last], is_failure[last], starts_new
        )

    def repair_histories(self) -> Histories:
        """Each asset's repairs laid end to end, so that a trend in their length shows as one in a rate."""
        is_timed = self["is_failure"] & self["is_ordered"] & (self["repair_h"] > 0)
        series = self._assets.where(is_timed)
        total_h = series.cumsum(self["repair_h"][is_timed])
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
        owners = np.searchsorted(self.rows.starts, self._assets.starts[has_run], side="right") - 1
        units = Groups(np.bincount(owners, minlength=len(self.rows)))
        of_series = (end_h[has_run], ends_at_failure[has_run], is_new[has_run])
        return Histories(age_h, Groups(series.sizes[has_run]), units, *of_series)

    def lives(self) -> Lives:
        """A time that began at an unknown age is no life: taking it for one would hide wear-out."""
        return self._lives(self["is_from_new"], *life_ages_h(self.intervals))

    def with_part_lives(self, part_lives: pd.DataFrame) -> tuple["Units", np.ndarray]:
        """With these lives for the intervals of the units that have any, and each unit's `life_basis`."""
        basis = np.full(len(self.keys), None)
        places = self.keys.astype(str).assign(place=np.arange(len(self.keys)))
        own = part_lives.astype({"level": str, "unit": str}).merge(places)
        if own.empty:
            return self, basis
        basis[own["place"]] = own["life_basis"]
        own = own.assign(entry_h=0.0, last_good_h=np.nan, count=1)
        is_kept = self.rows.spread(pd.isna(basis))
        place = np.append(self.rows.owners()[is_kept], own["place"])
        order = np.argsort(place, kind="stable")
        columns = {name: np.append(self[name][is_kept], own[name])[order] for name in _OF_LIVES}
        return Units(
            self.keys, Groups(np.bincount(place, minlength=len(basis))), pd.DataFrame(columns)
        ), basis

    def repair_times(self) -> Lives:
        return self._lives(self["is_failure"], self["repair_h"])

    def _lives(self, is_used: np.ndarray, hours: np.ndarray, *other_ages_h: np.ndarray) -> Lives:
        is_used = is_used & (hours >= 0)
        columns = (hours, self["is_failure"], self["count"].astype(float), *other_ages_h)
        return Lives.of_groups(self.rows.where(is_used), *(column[is_used] for column in columns))

    @np.errstate(all="ignore")
    def step_shares(self, lives: Lives) -> np.ndarray:
        """The step in which each unit's times are recorded, over its mean life; 0 where they are not rounded.

        Times are rounded if they have dates with no clock time, or if several tie for shortest. The step is
        then a day's running or less, and no longer than the shortest life.
        """
        ended_at = self["ended_at"][self["is_failure"]]
        failures, time_of_day = (
            self.rows.where(self["is_failure"]),
            ended_at - ended_at.astype("datetime64[D]"),
        )
        repeats = failures.sum(time_of_day == np.roll(time_of_day, 1))
        groups, rows = lives.failure_rows
        is_rounded = (repeats > failures.sizes / 2) | (groups.first(lives.failed[rows]) > 2)
        return np.where(
            is_rounded, np.minimum(lives.first_failure_h, _DAY_H) * lives.failures / lives.total_h, 0.0
        )


def stacked(frames: list[pd.DataFrame]) -> pd.DataFrame:
    """Frames indexed by unit number, as one in that order. A column that some lack is null in them."""
    filled = [frame for frame in frames if len(frame)] or frames[:1]
    whole = filled[0] if len(filled) == 1 else pd.concat(filled)
    return whole if whole.index.is_monotonic_increasing else whole.sort_index(kind="stable")
