"""The input of every analysis of a repairable unit: when each of its assets failed, and how long it ran."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from wearline.models.cached import cached_property
from wearline.models.groups import Groups


@dataclass(frozen=True)
class Histories:
    """Failure ages, grouped into series (one asset's clock), which are grouped into units.

    A series ends at `end_h`, which is its last failure if `ends_at_failure`. Unless `starts_new`, its first
    gap began at an unknown time before observation. Ages are above zero, and in order within a series.
    """

    age_h: np.ndarray
    series: Groups
    units: Groups
    end_h: np.ndarray
    ends_at_failure: np.ndarray
    starts_new: np.ndarray

    @classmethod
    def of(
        cls,
        ages_h: Sequence[ArrayLike],
        end_h: Sequence[float | None] | None = None,
        unit: ArrayLike | None = None,
    ) -> "Histories":
        """From each asset's operating hours at its failures, counted from new.

        An `end_h` of None means that observation ended at the last failure. Assets with the same `unit`
        label are pooled, and results come in the sorted order of the labels. By default all are one fleet.
        """
        if end_h is not None and len(end_h) != len(ages_h):
            raise ValueError(f"There are {len(ages_h)} assets but {len(end_h)} ends. Give one for each.")
        if any(np.ndim(ages) != 1 for ages in ages_h):
            raise ValueError("Each asset needs its own list of ages. For one asset, write [[120, 300]].")
        units, order = Groups.of_labels(unit, len(ages_h))
        lists = [np.sort(np.asarray(ages_h[asset], dtype=float)) for asset in order]
        series, age_h = (
            Groups(np.array([len(ages) for ages in lists], dtype=int)),
            np.concatenate([[], *lists]),
        )
        ends = np.array([None] * len(lists) if end_h is None else end_h, dtype=float)[order]
        last_h = np.nan_to_num(series.last(age_h))
        if not (np.isfinite(age_h) & (age_h > 0)).all() or (ends < last_h).any() or np.isinf(ends).any():
            raise ValueError("Ages must be above zero, and none may be later than its asset's end.")
        ends_at_failure = np.isnan(ends) & series.is_filled
        return cls(age_h, series, units, np.fmax(ends, last_h), ends_at_failure, np.ones(len(lists), bool))

    @cached_property
    def unit_rows(self) -> Groups:
        """The failures, grouped by unit."""
        return self.units.nested(self.series)

    @property
    def failures(self) -> np.ndarray:
        return self.unit_rows.sizes

    @property
    def operating_h(self) -> np.ndarray:
        return self.units.sum(self.end_h)

    @cached_property
    def free_failures(self) -> np.ndarray:
        """For each series, the failures whose times were free to fall anywhere in its window."""
        return self.series.sizes - self.ends_at_failure

    @cached_property
    def gap_h(self) -> np.ndarray:
        return self.age_h - self.series.previous(self.age_h, 0.0)

    @cached_property
    def window_share(self) -> np.ndarray:
        """How far through its own series' window each failure fell."""
        return self.age_h / self.series.spread(self.end_h)

    @cached_property
    def log_share_sum(self) -> np.ndarray:
        """For each unit, Σ ln(end/age)."""
        return np.abs(self.unit_rows.sum(np.log(self.window_share)))

    @cached_property
    def sorted_shares(self) -> tuple[Groups, np.ndarray]:
        """The `window_share` of each unit's free failures, in order. With no trend they are uniform."""
        is_free = np.ones(len(self.age_h), dtype=bool)
        is_free[(self.series.starts + self.series.sizes - 1)[self.ends_at_failure]] = False
        groups, shares = self.unit_rows.where(is_free), self.window_share[is_free]
        for unit in np.flatnonzero(self.units.sizes > 1):
            shares[groups.starts[unit] : groups.starts[unit] + groups.sizes[unit]].sort()
        return groups, shares

    @cached_property
    def gap_scatter(self) -> np.ndarray:
        """For each series, Σ (gap/mean gap - 1)². Each has its own mean, so unlike assets add no scatter."""
        count = self.series.sizes
        scatter = self.series.sum(self.gap_h**2) * (count / self.series.last(self.age_h)) ** 2 - count
        return np.where(scatter > 1e-9 * count, scatter, 0.0)

    @cached_property
    def dispersion(self) -> np.ndarray:
        """How many times as variable as a Poisson process's each unit's counts are; 1 if within chance."""
        count = self.series.sizes
        expected = np.maximum(self.units.sum(count * (count - 1) / (count + 1)), 1e-9)
        ratio = self.units.sum(self.gap_scatter) / expected
        return np.where(ratio > 1 + 3 / np.sqrt(expected), ratio, 1.0)

    def dispersion_about(self, expected_share: np.ndarray) -> np.ndarray:
        """The same about a trend, given the share of its series' failures expected by each failure."""
        return replace(self, age_h=expected_share).dispersion

    def only(self, is_kept: np.ndarray) -> "Histories":
        """Only some of the units."""
        units, kept_series = self.units.only(is_kept)
        series, rows = self.series.only(kept_series)
        of_series = (self.end_h, self.ends_at_failure, self.starts_new)
        return Histories(self.age_h[rows], series, units, *(values[kept_series] for values in of_series))
