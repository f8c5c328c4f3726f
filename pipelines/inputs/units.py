"""The `intervals` table as the arrays that the models take, a batch of units at a time."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.models.groups import Groups
from wearline.models.life import Lives
from wearline.models.units.intervals import COLUMNS, Assets, Intervals, lives_where
from wearline.transforms.series.life_samples import life_ages_h, with_part_lives
from wearline.transforms.series.units import UNIT_KEY, has_left, joined, stacked, starts_unit
from wearline.transforms.timeline.coding import codes_of

Frames = dict[str, pd.DataFrame]
_BATCH_ROWS = 400_000
# NumPy lets other threads run while it works, so batches share the cores.
_THREADS = min(os.cpu_count() or 1, 4)


@dataclass(frozen=True)
class Units:
    """Some units and their intervals. `keys` has `level` and `unit`, and is indexed by each unit's number."""

    keys: pd.DataFrame
    rows: Groups
    intervals: pd.DataFrame

    @classmethod
    def of(cls, intervals: pd.DataFrame) -> "Units":
        rows = Groups.of_starts(starts_unit(intervals))
        return cls(intervals.iloc[rows.starts][UNIT_KEY].reset_index(drop=True), rows, intervals)

    def among(self, table: pd.DataFrame) -> "Units":
        """Only the units that have a row in the table."""
        is_kept = joined(self.keys, table[UNIT_KEY].assign(is_listed=True))["is_listed"].notna().to_numpy()
        rows, is_own = self.rows.only(is_kept)
        return Units(self.keys[is_kept], rows, self.intervals[is_own])

    def is_at(self, *levels: str) -> np.ndarray:
        return self.keys["level"].isin(levels).to_numpy()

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

    def arrays(self, assets: pd.DataFrame) -> Intervals:
        facts = Assets(
            is_part=(assets["form"] == "life").to_numpy(),
            has_left=has_left(assets).to_numpy(),
            class_number=pd.factorize(assets["class"], use_na_sentinel=False)[0],
            observed_from=assets["observed_from"].to_numpy(),
        )
        columns = {name: self.intervals[name].to_numpy() for name in COLUMNS if name != "asset"}
        return Intervals(
            self.rows, facts, codes_of(self.intervals["asset"], pd.Index(assets["asset"])), **columns
        )

    def lives(self, part_lives: pd.DataFrame) -> tuple[Lives, np.ndarray]:
        """With each unit's `life_basis`. A time from an unknown age is no life, and would hide wear-out."""
        sizes, rows, basis = with_part_lives(self.keys, self.rows.sizes, self.intervals, part_lives)
        is_from_new, is_failure, count = (
            rows[name].to_numpy() for name in ("is_from_new", "is_failure", "count")
        )
        return lives_where(is_from_new, Groups(sizes), is_failure, count, *life_ages_h(rows)), basis
