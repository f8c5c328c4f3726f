"""Rows that lie in consecutive groups, so that one array operation serves every unit at once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from wearline.models.cached import cached_property


@dataclass(frozen=True)
class Groups:
    """`sizes` holds the number of rows in each group. A group may be empty."""

    sizes: np.ndarray

    @classmethod
    def of_labels(cls, labels: ArrayLike | None, rows: int) -> tuple["Groups", np.ndarray]:
        """One group for each label, in sorted order, and the order of rows that brings them together."""
        if labels is None:
            return cls(np.array([rows])), np.arange(rows)
        if np.shape(labels) != (rows,):
            raise ValueError(f"There are {rows} rows but {np.size(labels)} labels. Give one for each row.")
        _, sizes = np.unique(np.asarray(labels), return_counts=True)
        return cls(sizes), np.argsort(np.asarray(labels), kind="stable")

    @classmethod
    def of_starts(cls, is_start: np.ndarray) -> "Groups":
        return cls(np.diff(np.flatnonzero(is_start), append=len(is_start)))

    def __len__(self) -> int:
        return len(self.sizes)

    @cached_property
    def starts(self) -> np.ndarray:
        return np.cumsum(self.sizes) - self.sizes

    @cached_property
    def is_filled(self) -> np.ndarray:
        return self.sizes > 0

    @cached_property
    def first_rows(self) -> np.ndarray:
        """The first row of each group that has one."""
        return self.starts[self.is_filled]

    @property
    def last_rows(self) -> np.ndarray:
        return (self.starts + self.sizes - 1)[self.is_filled]

    def positions(self) -> np.ndarray:
        """Each row's place in its group, from 0."""
        return np.arange(self.sizes.sum()) - self.spread(self.starts)

    def owners(self) -> np.ndarray:
        """Each row's group."""
        return self.spread(np.arange(len(self)))

    def spread(self, per_group: np.ndarray) -> np.ndarray:
        """Each group's value, repeated for its rows."""
        return np.repeat(per_group, self.sizes)

    def sum(self, values: np.ndarray) -> np.ndarray:
        return self._per_group(np.add.reduceat(values, self.first_rows, dtype=float), 0.0)

    def max(self, values: np.ndarray) -> np.ndarray:
        return self._per_group(np.maximum.reduceat(values, self.first_rows), np.nan)

    def first(self, values: np.ndarray) -> np.ndarray:
        return self._per_group(values[self.first_rows], np.nan)

    def last(self, values: np.ndarray) -> np.ndarray:
        return self._per_group(values[self.last_rows], np.nan)

    def cumsum(self, values: np.ndarray) -> np.ndarray:
        """Running totals that start again with each group. The values must be finite."""
        totals = np.cumsum(values, dtype=float)
        return totals - self.spread(self.first(totals) - self.first(values))

    def previous(self, values: np.ndarray, before_first: float) -> np.ndarray:
        """For each row, the value of the row before it in its group."""
        shifted = np.roll(values, 1)
        shifted[self.first_rows] = before_first
        return shifted

    def where(self, is_kept: np.ndarray) -> "Groups":
        """The same groups, with only some rows."""
        return Groups(self.sum(is_kept).astype(np.int64))

    def only(self, is_kept: np.ndarray) -> tuple["Groups", np.ndarray]:
        """Only some groups, and a mask of their rows."""
        return Groups(self.sizes[is_kept]), self.spread(is_kept)

    def nested(self, inner: "Groups") -> "Groups":
        """Where this groups the groups of `inner`: the same grouping, of `inner`'s rows."""
        return Groups(self.sum(inner.sizes).astype(np.int64))

    def order(self, values: np.ndarray) -> np.ndarray:
        """The order of rows that sorts each group. Many short sorts beat one long one on two keys."""
        order = np.empty(len(values), dtype=np.int64)
        for start, size in zip(self.starts.tolist(), self.sizes.tolist(), strict=True):
            order[start : start + size] = values[start : start + size].argsort()
        return order + self.spread(self.starts)

    def thinned(self, most: int) -> tuple["Groups", np.ndarray]:
        """At most so many evenly spaced rows of each group, always with its last."""
        kept = Groups(np.minimum(self.sizes, most))
        steps = (kept.positions() + 1) * kept.spread(self.sizes)
        return kept, kept.spread(self.starts) + (steps - 1) // kept.spread(kept.sizes)

    def _per_group(self, of_filled: np.ndarray, of_empty: float) -> np.ndarray:
        if len(of_filled) == len(self):
            return of_filled.astype(float, copy=False)
        return scattered(of_filled, self.is_filled, of_empty)


def scattered(values: np.ndarray, is_present: np.ndarray, absent: float = np.nan) -> np.ndarray:
    """Values for some groups, put back in their places among all."""
    whole = np.full(len(is_present), absent)
    whole[is_present] = values
    return whole


def updated(values: np.ndarray, is_replaced: np.ndarray, new: np.ndarray) -> np.ndarray:
    """A copy of the values for all groups, with new ones for some."""
    whole = values.copy()
    whole[is_replaced] = new
    return whole
