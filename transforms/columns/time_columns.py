"""Finds the columns of dates and of times of day, and joins each time to its date."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wearline.transforms.columns.header_match import GOOD, has_word, is_tier, match
from wearline.transforms.columns.profile import MOST, Profile
from wearline.transforms.values.clocks import has_own_date, parse_clocks
from wearline.transforms.values.date_order import weigh_order
from wearline.transforms.values.durations import unit_in_header
from wearline.transforms.values.moments import HOUR_S

_SIDES = ("end", "start", "stop")
_FAMILIES = ("planned", "actual", "reported", "closed", "created", "failure")
_PLAUSIBLE_YEARS = (1970, 2060)
_TYPICAL_CLOCK_S = 5 * HOUR_S


@dataclass(frozen=True, eq=False)
class TimeSource:
    """A date, a date with a time of day, or a time of day alone, as a candidate for start or end."""

    date: Profile | None
    clock: Profile | None
    guessed_side: str | None = None

    @property
    def parts(self) -> list[Profile]:
        return [part for part in (self.date, self.clock) if part]

    @property
    def headers(self) -> tuple[str, ...]:
        return tuple(part.header for part in self.parts)

    @cached_property
    def side(self) -> str | None:
        """Start, end or stop. A second `Date` under the same name as the first is an end."""
        is_repeat = self.parts[-1].header.endswith(" (2)")
        return self._first_group(_SIDES) or ("end" if is_repeat else self.guessed_side)

    @cached_property
    def family(self) -> str | None:
        """What it is the time of: the failure, the work, the report, the plan."""
        return self._first_group(_FAMILIES)

    def _first_group(self, groups: tuple[str, ...]) -> str | None:
        found = (group for part in reversed(self.parts) for group in groups if has_word(part.header, group))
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

    @property
    def day_count(self) -> int:
        return len(np.unique(self.day_s[~np.isnan(self.day_s)]))

    @property
    def has_clock(self) -> bool:
        return bool((self.clock_s > 0).any())

    @property
    def fill(self) -> float:
        return float(np.mean(~np.isnan(self.day_s if self.date else self.clock_s)))


def holds_dates(column: Profile) -> bool:
    """A column of bare numbers holds dates only if its header says so, and the years are plausible."""
    is_blank = column.readings.is_placeholder() | (column.numbers == 0)
    wanted = MOST * (1 - column.share(is_blank))
    is_named = any(has_word(column.header, group) for group in ("date", "clock", *_SIDES))
    if column.share(column.is_date & np.isnan(column.numbers)) > wanted * (0.4 if is_named else 1):
        return True
    years = column.readings.year
    is_plausible = column.is_date & (years >= _PLAUSIBLE_YEARS[0]) & (years <= _PLAUSIBLE_YEARS[1])
    is_named = is_named or any(has_word(column.header, group) for group in ("closed", "created"))
    is_named = is_named or bool(match(column.header, "installed") or match(column.header, "removed"))
    return is_named and column.share(is_plausible) > wanted > 0


def time_sources(columns: list[Profile]) -> list[TimeSource]:
    """Every date alone, every time of day with its likeliest date, and every time of day alone."""
    usable = [column for column in columns if column.fill and not has_word(column.header, "never")]
    dates = [TimeSource(column, None) for column in usable if holds_dates(column)]
    if any(date.day_count > 3 and not date.has_clock for date in dates):
        # Some programs put one and the same date before every time of day.
        dates = [date for date in dates if date.day_count > 1 or not date.has_clock or date.fill < MOST]
    clocks = [TimeSource(None, column) for column in clock_columns(usable, dates)]
    clocks = clocks or _unnamed_clocks(usable, dates)
    partners = [(_partner(clock, dates), clock) for clock in clocks]
    paired = [replace(clock, date=partner.date) for partner, clock in partners if partner]
    # An end with a date of its own must not be read without it.
    dated_ends = [pair.clock for pair in paired if TimeSource(pair.date, None).side == pair.side is not None]
    return [*paired, *dates, *(clock for clock in clocks if clock.clock not in dated_ends)]


def _unnamed_clocks(columns: list[Profile], dates: list[TimeSource]) -> list[TimeSource]:
    """Beside bare dates, two columns of times spread over the day are a start and an end, in any language."""
    found = [
        column
        for column in columns
        if column.share(~np.isnan(column.readings.clock_s) & ~column.is_date) > MOST
        and column.median(column.readings.clock_s) >= _TYPICAL_CLOCK_S
        and not match(column.header, "duration")
    ]
    if len(found) != 2 or any(date.has_clock for date in dates):
        return []
    return [TimeSource(None, found[0], "start"), TimeSource(None, found[1], "stop")]


def clock_columns(columns: list[Profile], dates: list[TimeSource]) -> list[Profile]:
    taken = {date.headers[0] for date in dates if not _has_bare_times(date.parts[0])}
    possible = [column for column in columns if column.header not in taken and _may_be_clock(column)]
    sure = [column for column in possible if not _is_named_duration(column)]
    sides = [TimeSource(None, column).side for column in sure]
    sides += [date.side for date in dates if date.has_clock]
    return sure + [column for column in possible if _is_named_duration(column) and _is_clock(column, sides)]


def _has_bare_times(column: Profile) -> bool:
    """Among times of day, some may have been typed with their date."""
    return column.share((column.readings.clock_s > 0) & ~column.is_date) > 0


def _may_be_clock(column: Profile) -> bool:
    header = column.header
    has_side = any(has_word(header, side) for side in _SIDES)
    is_named = has_side or has_word(header, "clock") or has_word(header, "failure")
    if not is_named or column.share(~np.isnan(parse_clocks(column.cells.values))) <= MOST:
        return False
    if not column.holds_numbers:
        return True
    is_like_clock = column.share([len(text) in (4, 6) for text in column.texts]) > 0.9
    is_day_fraction = column.share((column.numbers > 0) & (column.numbers < 1)) > 0.9
    is_plain = has_word(header, "clock") and not unit_in_header(header)
    return has_side or (is_plain and (is_like_clock or is_day_fraction))


def _is_named_duration(column: Profile) -> bool:
    score = match(column.header, "duration")
    has_side = any(has_word(column.header, side) for side in ("start", "end"))
    is_qualified = has_word(column.header, "stop") or has_word(column.header, "failure")
    return is_tier(score, GOOD) or (score > 0 and not has_side and (is_qualified or score > 1))


def _is_clock(column: Profile, other_sides: list[str | None]) -> bool:
    """`Down time` is a time of day beside `Up time`, and a duration beside `Start time`."""
    if not has_word(column.header, "clock"):
        return False
    is_spread_over_day = column.median(parse_clocks(column.cells.values)) >= _TYPICAL_CLOCK_S
    if not other_sides:
        return is_spread_over_day and not column.holds_numbers
    is_stop = has_word(column.header, "stop")
    return other_sides == ["end"] or (other_sides == ["start"] and is_stop and is_spread_over_day)


def _partner(clock: TimeSource, dates: list[TimeSource]) -> TimeSource | None:
    """A date that has times of its own takes another only from a column named like it."""

    def affinity(day: TimeSource) -> float:
        distance = clock.parts[0].position - day.parts[0].position
        side = 2 * (clock.side == day.side) if day.side else 0.5
        if clock.side and day.side and clock.side != day.side:
            side = -2
        family = 2 * (clock.family == day.family) - 3 * bool(
            day.family and clock.family not in (None, day.family)
        )
        # A bare `Time` belongs to the date just before it, whatever that is called.
        beside = (2 if clock.side or clock.family else 3) * (distance == 1)
        return side + family + beside - 0.01 * abs(distance)

    days = [
        date for date in dates if not date.has_clock or (date.side, date.family) == (clock.side, clock.family)
    ]
    return max((date for date in days if date.date is not clock.clock), key=affinity, default=None)
