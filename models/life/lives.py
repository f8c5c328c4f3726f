"""The input of every life analysis: how many parts of each unit failed, or were last seen, at each age."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from wearline.models.cached import cached_property
from wearline.models.groups import Groups


@dataclass(frozen=True)
class Lives:
    """A row for each distinct age above zero, in order within its unit. `instant` counts failures at zero."""

    units: Groups
    age_h: np.ndarray
    failed: np.ndarray
    censored: np.ndarray
    instant: np.ndarray

    @classmethod
    def of(
        cls,
        hours: ArrayLike,
        is_failure: ArrayLike = True,
        count: ArrayLike = 1,
        unit: ArrayLike | None = None,
    ) -> "Lives":
        """From lives in any order, each standing for `count` like parts.

        Each `unit` label is fitted apart, and results come in the sorted order of the labels.
        """
        age_h, has_failed, parts = np.broadcast_arrays(
            np.atleast_1d(np.asarray(hours, float)), np.asarray(is_failure), np.asarray(count, float)
        )
        if not (np.isfinite(age_h + parts) & (age_h >= 0) & (parts >= 0)).all():
            raise ValueError("Hours and counts must be numbers, and none negative. Leave the others out.")
        if has_failed.dtype.kind not in "biuf" or not np.isin(has_failed, (0, 1)).all():
            raise ValueError("is_failure must be true or false. Compare words first, like kind == 'failed'.")
        units, order = Groups.of_labels(unit, len(age_h))
        return cls.of_groups(units, age_h[order], has_failed[order].astype(bool), parts[order])

    @classmethod
    def of_groups(
        cls, units: Groups, age_h: np.ndarray, is_failure: np.ndarray, count: np.ndarray
    ) -> "Lives":
        """From rows already grouped by unit."""
        order = units.order(age_h)
        age_h, count, failed = age_h[order], count[order], (count * is_failure)[order]
        is_new_age = age_h != units.previous(age_h, np.nan)
        ties, units = Groups.of_starts(is_new_age), units.where(is_new_age)
        age_h, count, failed = age_h[is_new_age], ties.sum(count), ties.sum(failed)
        is_used = (age_h > 0) & (count > 0)
        instant = units.sum(failed * ~is_used)
        return cls(units.where(is_used), age_h[is_used], failed[is_used], (count - failed)[is_used], instant)

    @cached_property
    def count(self) -> np.ndarray:
        return self.failed + self.censored

    @cached_property
    def failures(self) -> np.ndarray:
        return self.units.sum(self.failed)

    @cached_property
    def parts(self) -> np.ndarray:
        return self.units.sum(self.count)

    @cached_property
    def total_h(self) -> np.ndarray:
        return self.units.sum(self.count * self.age_h)

    @cached_property
    def longest_h(self) -> np.ndarray:
        return self.units.last(self.age_h)

    @cached_property
    def log_age(self) -> np.ndarray:
        """The logarithm of each age over its unit's longest."""
        return np.log(self.age_h / self.units.spread(self.longest_h))

    @cached_property
    def mean_log_failure_age(self) -> np.ndarray:
        return self.failure_mean(self.log_age)

    @cached_property
    def failure_rows(self) -> tuple[Groups, np.ndarray]:
        """The rows at which something failed, by unit."""
        has_failure = self.failed > 0
        return self.units.where(has_failure), np.flatnonzero(has_failure)

    @cached_property
    def first_failure_h(self) -> np.ndarray:
        groups, rows = self.failure_rows
        return groups.first(self.age_h[rows])

    @cached_property
    def is_open(self) -> np.ndarray:
        """The rows that outlasted their unit's last failure."""
        return self.age_h > self.units.spread(self.units.max(self.age_h * (self.failed > 0)))

    @cached_property
    def survivors(self) -> "Lives":
        """Only the rows at which something was censored."""
        is_kept = self.censored > 0
        of_rows = (self.age_h[is_kept], self.failed[is_kept], self.censored[is_kept])
        return Lives(self.units.where(is_kept), *of_rows, self.instant)

    def failure_mean(self, values: np.ndarray) -> np.ndarray:
        return self.units.sum(self.failed * values) / self.failures

    def only(self, is_kept: np.ndarray) -> "Lives":
        """Only some of the units."""
        units, rows = self.units.only(is_kept)
        return Lives(units, self.age_h[rows], self.failed[rows], self.censored[rows], self.instant[is_kept])
