"""Finds the columns of dates and of times of day, and joins each time to its date."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wearline.transforms.columns.headers import header_fits, is_only
from wearline.transforms.columns.profile import MOST, NEARLY_ALL, Profile
from wearline.transforms.columns.signs import Sign
from wearline.transforms.values.clocks import has_own_date, parse_clocks
from wearline.transforms.values.date_order import weigh_order
from wearline.transforms.values.durations import unit_in_header
from wearline.transforms.values.moments import DAY_S, HOUR_S
from wearline.transforms.values.split_dates import DATE_PARTS, one_date

# An end word outranks a start word, and that a stop word: "Stop end" is an end, "Stop start" a start.
_SIDES = {"end": {"end", "restored", "up"}, "start": {"start"}, "stop": {"stop"}}
# What the time is of. Where a header says several, the first counts.
_SUBJECTS = {
    "planned": {"planned"},
    "aside": {"aside", "installed", "last_good", "status", "meter", "maybe_meter"},
    "waiting": {"waiting"},
    "closed": {"closed"},
    "created": {"created"},
    "reported": {"reported"},
    "work": {"actual", "repair", "work", "maintenance", "action"},
    "failure": {"failure", "stop", "problem", "event"},
    "order": {"order"},
}
_TIME_WORDS = {"date", "time", "closed", "created", "installed", "removed", *set().union(*_SIDES.values())}
_PLAUSIBLE_YEARS = (1970, 2060)
# Lengths of stops are mostly shorter than this, and times of day mostly later.
_TYPICAL_CLOCK_S = 5 * HOUR_S
_MANY_BARE_TIMES = 0.1
_MOST_DATE_PART_VALUES = 60


@dataclass(frozen=True, eq=False)
class TimeSource:
    """A date, a date with a time of day, or a time of day alone, as a candidate for start or end."""

    date: Profile | None
    clock: Profile | None = None

    @property
    def parts(self) -> list[Profile]:
        return [part for part in (self.date, self.clock) if part]

    @property
    def headers(self) -> tuple[str, ...]:
        return tuple(header for part in self.parts for header in part.headers)

    @cached_property
    def concepts(self) -> frozenset[str]:
        return frozenset().union(*(part.concepts for part in self.parts))

    @cached_property
    def side(self) -> str | None:
        """Start, end or stop. A second `Date` under the same name as the first is an end."""
        return self._first(_SIDES) or ("end" if self.parts[-1].header.endswith(" (2)") else None)

    @cached_property
    def subject(self) -> str | None:
        found = self._first(_SUBJECTS)
        if found == "created" and "asset" in self.concepts:
            return "aside"
        return "reported" if found == "order" else found

    def _first(self, groups: dict[str, set[str]]) -> str | None:
        found = (name for part in reversed(self.parts) for name in groups if part.concepts & groups[name])
        return next(found, None)

    @cached_property
    def day_s(self) -> np.ndarray:
        if self.date is None:
            return np.full(len(self.parts[0].cells), np.nan)
        order = weigh_order([self.date.readings]).order or "dmy"
        day_s = self.date.cells.per_row(self.date.readings.days_s(order))
        if self.clock is None:
            return day_s
        own_s = self.clock.cells.per_row(self.clock.readings.days_s(order))
        return np.where(has_own_date(own_s, day_s), own_s, day_s)

    @cached_property
    def clock_s(self) -> np.ndarray:
        last = self.parts[-1]
        return last.cells.per_row(parse_clocks(last.cells.values) if self.clock else last.readings.clock_s)

    @cached_property
    def day_count(self) -> int:
        return len(np.unique(self.day_s[~np.isnan(self.day_s)]))

    @cached_property
    def has_clock(self) -> bool:
        return bool((self.clock_s > 0).any())

    @cached_property
    def is_known(self) -> np.ndarray:
        return ~np.isnan(self.day_s if self.date else self.clock_s)

    @property
    def is_spread_over_day(self) -> bool:
        times_s = self.clock_s[self.clock_s > 0]
        return bool(len(times_s)) and bool(np.median(times_s) >= _TYPICAL_CLOCK_S)


def span_h(start: TimeSource, end: TimeSource) -> np.ndarray:
    """An end with no date is within a day of the start."""
    if end.date is None:
        return (end.clock_s - start.clock_s) % DAY_S / HOUR_S
    clocks_s = np.nan_to_num(end.clock_s - start.clock_s) * (start.has_clock and end.has_clock)
    return (end.day_s - start.day_s + clocks_s) / HOUR_S


def holds_dates(column: Profile) -> bool:
    """A column of bare numbers holds dates only if its header says so, and the years are plausible."""
    is_blank = column.readings.is_placeholder() | (column.numbers == 0)
    wanted = MOST * (1 - column.share(is_blank))
    is_named = bool(column.concepts & _TIME_WORDS) and not header_fits(column.header, "id")
    if column.share(column.is_date & np.isnan(column.numbers)) > wanted * (0.4 if is_named else 1):
        return True
    years = column.readings.year
    is_plausible = column.is_date & (years >= _PLAUSIBLE_YEARS[0]) & (years <= _PLAUSIBLE_YEARS[1])
    return is_named and column.share(is_plausible) > wanted > 0


def stated_source(columns: Sequence[Profile]) -> TimeSource:
    """What the settings name: a date in one column or three, or a time of day, or both."""
    if len(columns) >= len(DATE_PARTS) and not holds_dates(columns[0]):
        return TimeSource(_joined_date(columns[:3]), *columns[3:4])
    if len(columns) == 1:
        is_clock = not holds_dates(columns[0]) and _may_be_clock(columns[0])
        return TimeSource(None, columns[0]) if is_clock else TimeSource(columns[0])
    return TimeSource(*sorted(columns[:2], key=lambda column: not holds_dates(column)))


def time_sources(columns: Sequence[Profile]) -> list[TimeSource]:
    """Every time of day with its likeliest date, and every date alone."""
    dates = [TimeSource(column) for column in columns if holds_dates(column)]
    if any(date.day_count > 3 and not date.has_clock for date in dates):
        # Some programs put one and the same date before every time of day.
        dates = [
            date for date in dates if date.day_count > 1 or not date.has_clock or date.is_known.mean() < MOST
        ]
    whole = {date.date for date in dates if _bare_time_share(date.parts[0]) < _MANY_BARE_TIMES}
    clocks = [TimeSource(None, column) for column in columns if column not in whole and _may_be_clock(column)]
    dates += _split_date(columns)
    days = [date for date in dates if date.date in whole or date.parts[0].joined_from]
    pairs = [TimeSource(day.date, clock.clock) for clock in clocks if (day := _partner(clock, days))]
    return [*pairs, *(date for date in dates if all(date.date is not pair.clock for pair in pairs))]


def _split_date(columns: Sequence[Profile]) -> list[TimeSource]:
    few = [
        column for column in columns if column.distinct <= _MOST_DATE_PART_VALUES and not holds_dates(column)
    ]
    parts = [
        column for part in DATE_PARTS for column in [each for each in few if is_only(each.header, part)][:1]
    ]
    found = TimeSource(_joined_date(parts)) if len(parts) == len(DATE_PARTS) else None
    return [found] if found and found.is_known.any() else []


def _joined_date(parts: Sequence[Profile]) -> Profile:
    headers = tuple(part.header for part in parts)
    return Profile("date", parts[-1].position, one_date(headers, [part.cells for part in parts]), headers)


def _bare_time_share(column: Profile) -> float:
    """Among times of day, some may have been typed with their date."""
    return column.share((column.readings.clock_s > 0) & ~column.is_date)


def _may_be_clock(column: Profile) -> bool:
    """Written times may always be. Numbers like 1405 or 0.587 may be where the header says so."""
    if column.holds_ticks or (column.holds_numbers and column.share(column.numbers == 0) > NEARLY_ALL):
        return False
    if not column.holds_numbers:
        if column.distinct == 1 and column.share(column.readings.clock_s == 0):
            return False
        is_written = column.share(~np.isnan(column.readings.clock_s)) > MOST
        is_named = bool(column.concepts & _TIME_WORDS) and column.mean_words < 3
        return is_written or (is_named and column.share(~np.isnan(parse_clocks(column.cells.values))) > MOST)
    if column.concepts & {"measure", "count", "cost", "amount", "number", "meter", "maybe_meter"}:
        return False
    alone = TimeSource(None, column)
    is_named = "time" in column.concepts or unit_in_header(column.header) == "h"
    if not (alone.side or is_named) or column.share(~np.isnan(parse_clocks(column.cells.values))) <= MOST:
        return False
    is_like_clock = column.share([len(text) in (4, 6) for text in column.texts]) > NEARLY_ALL
    is_like_clock = is_like_clock and column.share(column.numbers % 1 == 0) > NEARLY_ALL
    is_day_fraction = column.share((column.numbers >= 0) & (column.numbers < 1)) > NEARLY_ALL
    is_day_fraction = is_day_fraction and not (unit_in_header(column.header) and "time" in column.concepts)
    if alone.side in ("start", "end"):
        return "duration" not in column.concepts
    if header_fits(column.header, "duration", Sign.HEADER_SUGGESTS) and len(column.concepts) > 1:
        return is_like_clock
    return bool(alone.side) or is_like_clock or (is_day_fraction and alone.is_spread_over_day)


def _partner(clock: TimeSource, dates: list[TimeSource]) -> TimeSource | None:
    """A date that has times of its own takes another only from a column named like it."""
    own = {clock.side, clock.subject} - {None}

    def likeness(day: TimeSource) -> tuple[bool, bool, int, bool, int, float]:
        distance = clock.parts[0].position - day.parts[0].position
        others = {day.side, day.subject} - {None}
        is_other_side = "end" in own ^ others and bool(clock.side and day.side)
        is_other_subject = bool(clock.subject and day.subject and clock.subject != day.subject)
        # A bare `Time` belongs to the date just before it, whatever that is called.
        is_just_before = distance == 1 and not own
        nearness = -abs(distance - 0.25)
        return (
            not is_other_subject,
            not is_other_side,
            len(own & others),
            is_just_before,
            -len(others - own),
            nearness,
        )

    days = [
        day for day in dates if not day.has_clock or (day.side, day.subject) == (clock.side, clock.subject)
    ]
    return max(days, key=likeness, default=None)
