"""What was seen of each life: from which age it was watched, and between which ages it ended."""

from dataclasses import dataclass, fields

import numpy as np

from wearline.models.cached import cached_property
from wearline.models.groups import Groups

_NARROWEST_SHARE = 1e-4
"""A failure that is known to within this share of its age is taken as exact."""


def check_ages(
    age_h: np.ndarray, is_failure: np.ndarray, entry_h: np.ndarray, last_good_h: np.ndarray | float = np.nan
) -> None:
    if not ((entry_h >= 0) & (entry_h <= age_h)).all():
        raise ValueError("entry_h must be between 0 and the life's hours. Give 0 for a part seen from new.")
    if (((last_good_h < 0) | (last_good_h > age_h)) & is_failure).any():
        raise ValueError("last_good_h must be between 0 and the life's hours, or NaN for an exact age.")


def last_seen_sound(
    age_h: np.ndarray, is_failure: np.ndarray, entry_h: np.ndarray, last_good_h: np.ndarray | float
) -> np.ndarray:
    """The `last_good_h` of `Spells`. A part is taken to have been sound when it came into view."""
    sound_h = np.maximum(last_good_h, entry_h)
    return np.where(is_failure & (sound_h < age_h * (1 - _NARROWEST_SHARE)), sound_h, age_h)


def age_keys(units: Groups, age_h: np.ndarray) -> np.ndarray:
    """Keys that sort by unit and then by age, as NumPy sorts complex numbers. One search serves all units."""
    return units.owners() + 1j * age_h


def in_view(at_h: np.ndarray, entry_h: np.ndarray, age_h: np.ndarray, count: np.ndarray) -> np.ndarray:
    """How many of one unit's parts were at risk at each of some rising ages: entered, and not yet ended."""
    since, until = (np.searchsorted(at_h, each, side="right") for each in (entry_h, age_h))
    return np.cumsum(np.bincount(since, count, len(at_h) + 1) - np.bincount(until, count, len(at_h) + 1))[:-1]


@dataclass(frozen=True)
class Spells:
    """A row for each life, watched from `entry_h`, last seen sound at `last_good_h`, and over at `age_h`.

    The last two differ only for a failure that was found at an inspection.
    """

    units: Groups
    entry_h: np.ndarray
    last_good_h: np.ndarray
    age_h: np.ndarray
    is_failure: np.ndarray
    count: np.ndarray

    @cached_property
    def is_found(self) -> np.ndarray:
        return self.last_good_h < self.age_h

    def where(self, is_kept: np.ndarray) -> "Spells":
        """The same units, with only some rows."""
        return self._rows(self.units.where(is_kept), is_kept)

    def only(self, is_kept: np.ndarray) -> "Spells":
        """Only some of the units."""
        return self._rows(*self.units.only(is_kept))

    def _rows(self, units: Groups, rows: np.ndarray) -> "Spells":
        return Spells(units, *(getattr(self, field.name)[rows] for field in fields(self)[1:]))

    def yet_to_enter(self, units: Groups, age_h: np.ndarray) -> np.ndarray:
        """For some ages of each unit, how many of its parts came into view only at that age or later."""
        entries = age_keys(self.units, self.entry_h)
        order = np.argsort(entries)
        so_far = np.append(0, np.cumsum(self.count[order]))
        ends = units.spread(self.units.starts + self.units.sizes)
        return so_far[ends] - so_far[np.searchsorted(entries[order], age_keys(units, age_h))]

    def censoring(self) -> "Censoring":
        is_exact = self.is_failure & ~self.is_found
        is_used = np.column_stack([self.entry_h > 0, ~is_exact, self.is_found]).ravel()
        columns = (
            np.column_stack([self.entry_h, self.last_good_h, self.age_h]).ravel(),
            np.outer(self.count, [-1, 1, 1]).ravel(),
            np.tile([False, False, True], len(self.count)),
        )
        return Censoring(Groups(3 * self.units.sizes).where(is_used), *(each[is_used] for each in columns))


@dataclass(frozen=True)
class Censoring:
    """The ages at which a likelihood needs the survival function S: all of it but the exact failures.

    A part that outlasted an age adds ln S. One that came into view at an age takes ln S away, by a negative
    `count`. A row that `is_found` adds the chance of failing by its age, given the age of the row before.
    """

    units: Groups
    age_h: np.ndarray
    count: np.ndarray
    is_found: np.ndarray

    @cached_property
    def _found_rows(self) -> np.ndarray:
        return np.flatnonzero(self.is_found)

    def log_chance(self, log_survival: np.ndarray) -> np.ndarray:
        """Each unit's sum, from ln S at every row."""
        terms, found = self.count * log_survival, self._found_rows
        terms[found] = self.count[found] * np.log(-np.expm1(log_survival[found] - log_survival[found - 1]))
        return self.units.sum(terms)

    def only(self, is_kept: np.ndarray) -> "Censoring":
        units, rows = self.units.only(is_kept)
        return Censoring(units, self.age_h[rows], self.count[rows], self.is_found[rows])
