"""The evidence for the column that states downtime, among labour hours and meters, and for its unit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wearline.transforms.columns.evidence import Candidate, Evidence, Seen, evidence_of, weight_of
from wearline.transforms.columns.headers import header_fits, header_signs
from wearline.transforms.columns.kind_columns import find_kind_columns
from wearline.transforms.columns.profile import MOST, NEARLY_ALL, Profile
from wearline.transforms.columns.signs import Sign
from wearline.transforms.columns.survey import Survey
from wearline.transforms.columns.time_sources import TimeSource, holds_dates
from wearline.transforms.values.durations import HOURS_IN, unit_in_header

# The median stop of most registers is between five minutes and a day.
_USUAL_STOP_H = (5 / 60, 24)
_SHIFT_MINUTES = 480
_FEWEST_TO_TELL = 8
_FEWEST_CREWS, _LARGEST_CREW = 20, 20


@dataclass(frozen=True, eq=False)
class Duration:
    """A column that may state downtime, or several that add up to it. `unit_column` names each row's unit."""

    columns: tuple[Profile, ...]
    seen: Seen
    unit_column: Profile | None = None

    @property
    def headers(self) -> tuple[str, ...]:
        return tuple(column.header for column in (*self.columns, self.unit_column) if column)

    @property
    def evidence(self) -> tuple[Evidence, ...]:
        return evidence_of("duration", self.headers, self.seen)

    @cached_property
    def weight(self) -> float:
        return weight_of(self.seen)

    @cached_property
    def as_written(self) -> np.ndarray:
        """Each row's figure, in whatever unit it is."""
        return self.hours("h")

    @cached_property
    def bare_numbers(self) -> np.ndarray:
        """The values above zero that have no unit of their own, row by row."""
        numbers = np.concatenate([column.cells.per_row(column.numbers) for column in self.columns])
        return numbers[numbers > 0]

    def hours(self, unit: str) -> np.ndarray:
        """Each row's hours. Where there are several columns, the unit in a header counts first."""
        parts = []
        for column in self.columns:
            own_unit = (unit_in_header(column.header) if len(self.columns) > 1 else None) or unit
            hours = np.where(
                np.isnan(column.own_hours), column.numbers * HOURS_IN[own_unit], column.own_hours
            )
            parts.append(column.cells.per_row(hours))
        return np.where(np.isnan(parts).all(axis=0), np.nan, np.nansum(parts, axis=0))

    def units(self, stated: str | None) -> dict[str | None, Seen]:
        """The units that it may be in, each with its signs. None is for cells that give their own."""
        if self.unit_column or not len(self.bare_numbers):
            return {None: {}}
        if named := stated or unit_in_header(self.columns[0].header):
            return {named: {Sign.UNIT_STATED: not stated}}
        return self._unstated_units

    def candidates(self, stated_unit: str | None) -> Iterator[Candidate]:
        """As the only source of downtime, in each unit that it may be in."""
        for unit, seen in self.units(stated_unit).items():
            evidence = self.evidence + evidence_of("duration_unit", self.headers, seen)
            yield Candidate("time", {"duration": self.headers}, evidence, unit)

    @cached_property
    def _unstated_units(self) -> dict[str | None, Seen]:
        signs = {unit: _unit_signs(self.bare_numbers, unit) for unit in HOURS_IN}
        # One of them is the unit, so doubt about which is no doubt about the column.
        likeliest = max(signs.values(), key=weight_of)
        return {
            unit: {sign: seen[sign] - float(likeliest[sign]) for sign in seen} for unit, seen in signs.items()
        }


def durations(survey: Survey) -> list[Duration]:
    """Every column of amounts, or the one that the settings name."""
    if "duration" in survey.stated:
        return _stated(survey.named(survey.stated["duration"]))
    free = survey.free()
    amounts = [column for column in free if column.holds_amounts and not holds_dates(column)]
    named = [column for column in amounts if header_fits(column.header, "duration")]
    has_orders = any("order" in column.concepts for column in survey.filled)
    found = [_with_neighbour(column, free, _signs(column, named, has_orders)) for column in amounts]
    found += _with_waiting(found, amounts)
    by_kind = survey.named(survey.stated["kind"]) if "kind" in survey.stated else free
    if kind_columns := find_kind_columns(by_kind):
        found.append(Duration(tuple(kind_columns), {Sign.HOURS_BY_KIND: 1}))
    return found


def _with_waiting(found: Sequence[Duration], amounts: Sequence[Profile]) -> list[Duration]:
    """A machine may well be down while it waits for its repair, so the two together are a rival."""
    waits = [each for each in amounts if "waiting" in each.concepts and unit_in_header(each.header)]
    return [
        Duration((repair.columns[0], wait), {**repair.seen, Sign.WITH_WAITING: 1})
        for repair in found
        if len(repair.headers) == 1 and "repair" in repair.columns[0].concepts and repair.weight > 0
        if unit_in_header(repair.headers[0])
        for wait in waits[:1]
    ]


def _stated(columns: list[Profile]) -> list[Duration]:
    if len(columns) == 2 and _names_units(columns[1]):
        return [Duration((columns[0],), {Sign.SETTINGS: 1}, columns[1])]
    return [Duration(tuple(columns), {Sign.SETTINGS: 1})] if columns else []


def _signs(column: Profile, named: Sequence[Profile], has_orders: bool) -> Seen:
    lengths = column.amounts_by_row
    lengths = lengths[lengths > 0]
    is_enough, has_unit = len(lengths) >= _FEWEST_TO_TELL, unit_in_header(column.header) is not None
    is_written = column.share(~np.isnan(column.own_hours)) > MOST
    is_clock = column.share(~np.isnan(column.readings.clock_s)) > NEARLY_ALL and is_enough
    is_named = header_fits(column.header, "duration")
    return {
        **header_signs(column.header, "duration"),
        Sign.BLANKS: max(1 - column.fill / MOST, 0) if len(lengths) else 2,
        Sign.FEW_FILLED: 1 - column.fill,
        Sign.WRITTEN_AS_LENGTHS: is_written,
        Sign.NO_WORK_ORDERS: Sign.HEADER_HINTS in header_signs(column.header, "duration") and not has_orders,
        Sign.ROUND_LENGTHS: not column.concepts
        and is_enough
        and _are_round(lengths)
        and np.median(lengths) < _SHIFT_MINUTES,
        Sign.SKEWED: is_enough and column.distinct > 5 and lengths.mean() > 1.15 * np.median(lengths),
        Sign.RECORD_NUMBERS: column.holds_record_numbers and not (has_unit and is_named),
        # Maximo's DOWNTIME is a tick box.
        Sign.TICKS: column.holds_ticks and not has_unit and "0" in column.texts,
        Sign.CONSTANT: is_enough and column.distinct == 1 and not has_unit,
        Sign.FEW_SMALL_NUMBERS: column.holds_small_whole_numbers and not is_named,
        Sign.NEGATIVE: column.share(column.numbers < 0) > 0.2,
        Sign.SPREAD_OVER_DAY: is_clock and _is_like_time_of_day(column, lengths),
        Sign.TIMES_CREW: is_named and any(_is_crew_time(column, other) for other in named),
    }


def _is_like_time_of_day(column: Profile, hours: np.ndarray) -> bool:
    is_even = hours.mean() < 1.3 * np.median(hours)
    return TimeSource(None, column).is_spread_over_day and bool(is_even and np.percentile(hours, 95) <= 24)


def _is_crew_time(column: Profile, other: Profile) -> bool:
    """Labour is the time that a job took, times a crew of one, two or three."""
    own, others = (each.cells.per_row(each.numbers) for each in (column, other))
    has_both = (own > 0) & (others > 0)
    crews = own[has_both] / others[has_both]
    if len(crews) < _FEWEST_CREWS:
        return False
    is_whole = np.isin(crews.round(6), range(1, _LARGEST_CREW + 1))
    return bool(is_whole.mean() > 0.95 and np.mean(crews == 1) > 0.1 and crews.max() > 1)


def _with_neighbour(column: Profile, columns: Sequence[Profile], seen: Seen) -> Duration:
    """The duration, with a neighbour that names its unit (as in SAP) or makes up hours and minutes."""
    neighbours = [other for other in columns if abs(other.position - column.position) == 1]
    for other in reversed(neighbours):
        by_unit = {unit_in_header(each.header): each for each in (column, other)}
        if by_unit.keys() == {"h", "min"} and _are_parts(by_unit["h"], by_unit["min"]):
            return Duration((by_unit["h"], by_unit["min"]), seen)
        if column.holds_numbers and _names_units(other):
            return Duration((column,), seen, other)
    return Duration((column,), seen)


def _names_units(column: Profile) -> bool:
    return column.share_of_words("values", "units") > NEARLY_ALL


def _are_parts(hours: Profile, minutes: Profile) -> bool:
    """As against one length given twice, in hours and again in minutes."""
    is_whole = hours.share(hours.numbers % 1 == 0) > NEARLY_ALL and hours.share(hours.numbers > 0) > 0
    is_alike = hours.concepts == minutes.concepts
    return is_whole and is_alike and minutes.share(minutes.numbers < 60) >= 0.8


def _are_round(numbers: np.ndarray) -> bool:
    return bool(np.mean(numbers % 5 == 0) > 0.6)


def _unit_signs(numbers: np.ndarray, unit: str) -> dict[Sign, float]:
    median_h, is_enough = np.median(numbers) * HOURS_IN[unit], len(numbers) >= _FEWEST_TO_TELL
    is_whole = np.mean(numbers % 1 == 0) > NEARLY_ALL
    is_round = is_enough and _are_round(numbers)
    is_day_fractions = (
        np.median(numbers) < 0.5
        and np.mean(abs(numbers * 1440 - np.round(numbers * 1440)) < 0.1) > NEARLY_ALL
        and np.mean(abs(numbers * 60 - np.round(numbers * 60)) < 0.01) < MOST
        and (numbers * 1e3 % 1 > 1e-6).any()
    )
    return {
        Sign.UNIT_RARE: unit in ("s", "day"),
        Sign.UNIT_ODD_LENGTHS: 2 * abs(np.log(median_h / np.clip(median_h, *_USUAL_STOP_H))),
        Sign.UNIT_ROUND_MINUTES: is_round and unit != "min",
        Sign.UNIT_FRACTIONS: not is_whole and np.median(numbers) < 10 and unit in ("s", "min"),
        Sign.UNIT_WHOLE: is_whole and unit == "h" and np.median(numbers) >= 5,
        Sign.UNIT_DAY_FRACTIONS: is_day_fractions and unit != "day",
    }
