"""The input of every life analysis: how many parts of each unit failed, or were last seen, at each age."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from wearline.models.cached import cached_property
from wearline.models.groups import Groups
from wearline.models.life.spells import Censoring, Spells, age_keys, check_ages, last_seen_sound


@dataclass(frozen=True)
class Lives:
    """A row for each distinct age above zero, in order within its unit. `instant` counts failures at zero.

    A failure found at an inspection is in the row of the age at which it was found. `seen` is given where
    there is such a failure, or a part that came into view after it was new.
    """

    units: Groups
    age_h: np.ndarray
    failed: np.ndarray
    censored: np.ndarray
    instant: np.ndarray
    seen: Spells | None = None

    @classmethod
    def of(
        cls,
        hours: ArrayLike,
        is_failure: ArrayLike = True,
        count: ArrayLike = 1,
        unit: ArrayLike | None = None,
        *,
        entry_h: ArrayLike = 0.0,
        last_good_h: ArrayLike = np.nan,
    ) -> "Lives":
        """From lives in any order, each standing for `count` like parts.

        Each `unit` label is fitted apart, and results come in the sorted order of the labels. `entry_h` is
        a part's age when the record began. A failure with a `last_good_h` came between that age and `hours`.
        """
        age_h, has_failed, parts = np.broadcast_arrays(
            np.atleast_1d(np.asarray(hours, float)), np.asarray(is_failure), np.asarray(count, float)
        )
        if not (np.isfinite(age_h + parts) & (age_h >= 0) & (parts >= 0)).all():
            raise ValueError("Hours and counts must be numbers, and none negative. Leave the others out.")
        if has_failed.dtype.kind not in "biuf" or not np.isin(has_failed, (0, 1)).all():
            raise ValueError("is_failure must be true or false. Compare words first, like kind == 'failed'.")
        entered_h, sound_h = (
            np.broadcast_to(np.asarray(each, float), age_h.shape) for each in (entry_h, last_good_h)
        )
        check_ages(age_h, has_failed == 1, entered_h, sound_h)
        units, order = Groups.of_labels(unit, len(age_h))
        columns = (age_h, has_failed.astype(bool), parts, entered_h, sound_h)
        return cls.of_groups(units, *(column[order] for column in columns))

    @classmethod
    def of_groups(
        cls,
        units: Groups,
        age_h: np.ndarray,
        is_failure: np.ndarray,
        count: np.ndarray,
        entry_h: np.ndarray | float = 0.0,
        last_good_h: np.ndarray | float = np.nan,
    ) -> "Lives":
        """From rows already grouped by unit."""
        if not (np.any(entry_h) or (last_good_h < age_h).any()):
            return cls._tallied(units, age_h, is_failure, count)
        entry_h = np.broadcast_to(entry_h, age_h.shape)
        sound_h = last_seen_sound(age_h, is_failure, entry_h, last_good_h)
        spells = Spells(units, entry_h, sound_h, age_h, is_failure, count)
        is_watched = (age_h > entry_h) & (count > 0)
        instant = units.sum(count * (is_failure & ~is_watched))
        return replace(cls.of_spells(spells.where(is_watched)), instant=instant)

    @classmethod
    def of_spells(cls, spells: Spells) -> "Lives":
        """Each must end after it came into view."""
        return replace(cls._tallied(spells.units, spells.age_h, spells.is_failure, spells.count), seen=spells)

    @classmethod
    def _tallied(cls, units: Groups, age_h: np.ndarray, is_failure: np.ndarray, count: np.ndarray) -> "Lives":
        order = units.order(age_h)
        age_h, count, failed = age_h[order], count[order], (count * is_failure)[order]
        is_new_age = age_h != units.previous(age_h, np.nan)
        ties, units = Groups.of_starts(is_new_age), units.where(is_new_age)
        age_h, count, failed = age_h[is_new_age], ties.sum(count), ties.sum(failed)
        is_used = (age_h > 0) & (count > 0)
        instant = units.sum(failed * ~is_used)
        return cls(units.where(is_used), age_h[is_used], failed[is_used], (count - failed)[is_used], instant)

    @cached_property
    def spells(self) -> Spells:
        if self.seen is not None:
            return self.seen
        age_h, count = np.repeat(self.age_h, 2), np.column_stack([self.failed, self.censored]).ravel()
        is_failure = np.tile([True, False], len(self.age_h))
        return Spells(Groups(2 * self.units.sizes), 0 * age_h, age_h, age_h, is_failure, count).where(
            count > 0
        )

    @cached_property
    def is_truncated(self) -> np.ndarray:
        """The units with a part that came into view after it was new."""
        seen = self.seen
        return np.zeros(len(self.units), bool) if seen is None else seen.units.sum(seen.entry_h) > 0

    @cached_property
    def is_inspected(self) -> np.ndarray:
        """The units with a failure that lies between two ages."""
        seen = self.seen
        return np.zeros(len(self.units), bool) if seen is None else seen.units.sum(seen.is_found) > 0

    @property
    def is_partial(self) -> np.ndarray:
        return self.is_truncated | self.is_inspected

    @cached_property
    def exact(self) -> np.ndarray:
        """Of each row's failures, those that are known to have come at its age."""
        if not self.is_inspected.any():
            return self.failed
        spells = self.spells
        rows = np.searchsorted(age_keys(self.units, self.age_h), age_keys(spells.units, spells.age_h))
        return np.bincount(rows, spells.count * (spells.is_failure & ~spells.is_found), len(self.age_h))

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
        """The hours that were watched."""
        unseen_h = 0 if self.seen is None else self.seen.units.sum(self.seen.count * self.seen.entry_h)
        return self.units.sum(self.count * self.age_h) - unseen_h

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
    def censoring(self) -> Censoring:
        if self.seen is not None:
            return self.seen.censoring()
        is_kept = self.censored > 0
        is_found = np.zeros(is_kept.sum(), bool)
        return Censoring(self.units.where(is_kept), self.age_h[is_kept], self.censored[is_kept], is_found)

    def failure_mean(self, values: np.ndarray) -> np.ndarray:
        return self.units.sum(self.failed * values) / self.failures

    def exact_sum(self, values: np.ndarray | float) -> np.ndarray:
        """The sum over the failures of known age, divided by the number of all failures."""
        return self.units.sum(self.exact * values) / self.failures

    def emptied(self, is_emptied: np.ndarray) -> "Lives":
        """The same units, some with no lives, so that a fit spends nothing on them."""
        return Lives.of_spells(self.spells.where(self.spells.units.spread(~is_emptied)))

    def only(self, is_kept: np.ndarray) -> "Lives":
        """Only some of the units."""
        units, rows = self.units.only(is_kept)
        seen = self.seen.only(is_kept) if self.seen is not None and self.is_partial[is_kept].any() else None
        return Lives(
            units, self.age_h[rows], self.failed[rows], self.censored[rows], self.instant[is_kept], seen
        )
