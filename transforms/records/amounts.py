"""Reads a log's durations, lives and costs, in hours and in money."""

from dataclasses import dataclass

import numpy as np

from wearline.transforms.columns.kind_columns import kinds_by_header
from wearline.transforms.errors import InputError
from wearline.transforms.files.cells import Cells, joined
from wearline.transforms.notes import Note
from wearline.transforms.records.hours_by_kind import is_counted
from wearline.transforms.records.log import Log
from wearline.transforms.values.durations import HOURS_IN, parse_durations, unit_in_header
from wearline.transforms.values.numbers import parse_numbers
from wearline.transforms.vocabulary import fold, phrases

_UNIT_NAMES = {"s": "seconds", "min": "minutes", "h": "hours", "day": "days"}
_LEAST_MEDIAN_MINUTES = 15
_TOPIC = "Units"


@dataclass(frozen=True)
class _Lengths:
    """For each row, either a bare number or hours from a value that had its own unit."""

    header: str
    numbers: np.ndarray
    own_h: np.ndarray

    def hours(self, unit: str) -> np.ndarray:
        return np.where(np.isnan(self.own_h), self.numbers * HOURS_IN[unit], self.own_h)

    @property
    def needs_unit(self) -> bool:
        return bool((self.numbers[np.isnan(self.own_h)] > 0).any())


def read_numbers(log: Log, role: str) -> np.ndarray:
    """The sum of the role's columns; NaN where none has a number."""
    parts = [
        column.per_row(parse_numbers(column.values, log.decimal(column, is_money=role == "cost")))
        for column in log.columns(role)
    ]
    return _sum(parts, len(log.table))


def _sum(parts: list[np.ndarray], rows: int) -> np.ndarray:
    if not parts:
        return np.full(rows, np.nan)
    return np.where(np.isnan(parts).all(axis=0), np.nan, np.nansum(parts, axis=0))


def _lengths(log: Log, role: str) -> list[_Lengths]:
    columns = list(zip(log.roles.get(role, ()), log.columns(role), strict=True))
    decimal = log.decimal(columns[0][1]) if columns else "."
    if len(columns) == 2 and _names_units(columns[1][1]):
        amounts, units = columns[0][1], columns[1][1]
        columns = [(columns[0][0], joined([amounts, units.blanked(~amounts.is_filled())], " "))]
    found = []
    for header, column in columns:
        own_h = parse_durations(column.values, decimal)
        if "mm ss" in fold(header) and "h" not in fold(header).partition("mm ss")[0][-3:]:
            own_h = own_h / 60
        found.append(_Lengths(header, *map(column.per_row, (parse_numbers(column.values, decimal), own_h))))
    return found


def _names_units(column: Cells) -> bool:
    words = [fold(value) for value in column.values[:20].to_pylist() if value]
    return any(map(phrases("values", "units").is_all_of, words))


def read_durations(log: Log, span_h: np.ndarray, notes: list[Note]) -> np.ndarray:
    """Stated downtime in hours. `span_h` is the time from start to end, where both have a time of day."""
    columns = _lengths(log, "duration")
    is_single = len(columns) == 1
    units = [
        _duration_unit(log, lengths, span_h if is_single else span_h * np.nan, notes) for lengths in columns
    ]
    parts = [lengths.hours(unit) for lengths, unit in zip(columns, units, strict=True)]
    if log.roles.get("duration") == log.roles.get("kind") and kinds_by_header(log.roles.get("kind", ())):
        parts = list(np.where(is_counted(log), parts, np.nan))
    return _sum(parts, len(log.table))


def _duration_unit(log: Log, lengths: _Lengths, span_h: np.ndarray, notes: list[Note]) -> str:
    if log.options.duration_unit or not lengths.needs_unit:
        return log.options.duration_unit or "h"
    has_both = (span_h > 0) & (lengths.numbers > 0)
    # Loosely, since the unit is all that is in question.
    ratios = lengths.numbers[has_both] / span_h[has_both]
    fits = {unit: np.sum(abs(ratios * hours - 1) < 0.34) for unit, hours in HOURS_IN.items()}
    unit, source = max(fits, key=lambda unit: fits[unit]), "start and end show"
    if fits[unit] * 2 <= has_both.sum():
        unit, source = unit_in_header(lengths.header) or "", "its header says"
    if unit in ("h", "") and not has_both.any():
        notes += _doubt_decimals(lengths)
    if unit:
        notes.append(Note(_TOPIC, f"`{lengths.header}` is in {_UNIT_NAMES[unit]}, as {source}."))
        return unit
    _refuse_doubtful_unit(log, lengths)
    text = (
        f"Nothing gives the unit of `{lengths.header}`, and it is taken as hours. If not, "
        "set `duration_unit`."
    )
    notes.append(Note(_TOPIC, text, is_warning=True))
    return "h"


def _doubt_decimals(lengths: _Lengths) -> list[Note]:
    """Many people write 1.45 for an hour and three quarters, and then no figure ends above .59."""
    hundredths = np.round(lengths.numbers[lengths.numbers > 1] % 1 * 100)
    hundredths = hundredths[hundredths > 0]
    if len(hundredths) < 15 or hundredths.max() >= 60 or np.isin(hundredths, (25, 50)).mean() > 0.5:
        return []
    text = (
        f"`{lengths.header}` is read as decimal hours, but no value ends above .59. "
        "If 1.30 means an hour and a half, write it as 1:30."
    )
    return [Note(_TOPIC, text, is_warning=True)]


def _refuse_doubtful_unit(log: Log, lengths: _Lengths) -> None:
    """Numbers like 30, 45 and 120 are as likely minutes; 0.1042 is as likely a fraction of a day."""
    numbers = lengths.numbers[lengths.numbers > 0]
    is_whole_minutes = abs(numbers * 1440 - np.round(numbers * 1440)) < 0.1
    is_day_fractions = (
        np.median(numbers) < 0.5 and is_whole_minutes.all() and (numbers * 1e3 % 1 > 1e-6).any()
    )
    if np.median(numbers) >= _LEAST_MEDIAN_MINUTES or is_day_fractions:
        raise InputError(
            f"{log.table.place}, column `{lengths.header}`",
            f"nothing tells what unit a duration like {np.median(numbers):g} is in",
            "Add the unit to the header, or say it in site.yaml with `duration_unit` (s, min, h or day):\n"
            f"  registers:\n    - files: {log.table.file}\n      duration_unit: "
            f"{'day' if is_day_fractions else 'min'}",
        )


def read_operating_hours(log: Log, role: str, notes: list[Note]) -> np.ndarray:
    """A life, an age or a gap, in hours."""
    parts = []
    for lengths in _lengths(log, role):
        stated = log.options.age_unit or (None if "duration" in log.roles else log.options.duration_unit)
        unit = stated or unit_in_header(lengths.header)
        if unit is None and lengths.needs_unit:
            text = f"`{lengths.header}` is taken as hours. If it is in another unit of time, set `age_unit`."
            notes.append(Note(_TOPIC, text, is_warning=True))
        parts.append(lengths.hours(unit or "h"))
    return _sum(parts, len(log.table))
