"""Reads a log's durations, lives and costs, in hours and in money."""

from dataclasses import dataclass

import numpy as np

from wearline.transforms.columns.kind_columns import kinds_by_header
from wearline.transforms.files.cells import Cells, joined
from wearline.transforms.notes import Note
from wearline.transforms.records.hours_by_kind import is_counted
from wearline.transforms.records.log import Log
from wearline.transforms.values.durations import HOURS_IN, hours_with_minutes, parse_durations, unit_in_header
from wearline.transforms.values.numbers import parse_numbers
from wearline.transforms.vocabulary import fold, phrases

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
        numbers = parse_numbers(column.values, decimal)
        own_h = np.where(np.isnan(own_h), hours_with_minutes(header, numbers), own_h)
        found.append(_Lengths(header, column.per_row(numbers), column.per_row(own_h)))
    return found


def _names_units(column: Cells) -> bool:
    words = [fold(value) for value in column.values[:20].to_pylist() if value]
    return any(map(phrases("values", "units").is_all_of, words))


def read_durations(log: Log, notes: list[Note]) -> np.ndarray:
    """Stated downtime in hours. Columns that are added up may each have a unit in their header."""
    columns = _lengths(log, "duration")
    own_units = [unit_in_header(each.header) if len(columns) > 1 else None for each in columns]
    units = [log.options.duration_unit or own or log.duration_unit or "h" for own in own_units]
    if units == ["h"] and "end" not in log.roles and not log.options.duration_unit:
        notes += _doubt_decimals(columns[0])
    parts = [lengths.hours(unit) for lengths, unit in zip(columns, units, strict=True)]
    if log.roles.get("duration") == log.roles.get("kind") and kinds_by_header(log.roles.get("kind", ())):
        parts = list(np.where(is_counted(log), parts, np.nan))
    return _sum(parts, len(log.table))


def _doubt_decimals(lengths: _Lengths) -> list[Note]:
    """Many people write 1.45 for an hour and three quarters, and then no figure ends above .59."""
    hundredths = np.round(lengths.numbers[(lengths.numbers > 1) & np.isnan(lengths.own_h)] % 1 * 100)
    hundredths = hundredths[hundredths > 0]
    if len(hundredths) < 15 or hundredths.max() >= 60 or np.isin(hundredths, (25, 50)).mean() > 0.5:
        return []
    text = (
        f"`{lengths.header}` is read as decimal hours, but no value ends above .59. "
        "If 1.30 means an hour and a half, write it as 1:30, or put h.mm in the header."
    )
    return [Note(_TOPIC, text, is_warning=True)]


def read_operating_hours(log: Log, role: str, notes: list[Note]) -> np.ndarray:
    """A life, an age or a gap, in hours."""
    parts = []
    for lengths in _lengths(log, role):
        stated = log.options.age_unit or (None if "duration" in log.roles else log.options.duration_unit)
        unit = stated or unit_in_header(lengths.header)
        if role == "last_good":
            unit = unit or unit_in_header(log.roles["life"][0]) or "h"
        if unit is None and lengths.needs_unit:
            text = f"`{lengths.header}` is taken as hours. If it is in another unit of time, set `age_unit`."
            notes.append(Note(_TOPIC, text, is_warning=True))
        parts.append(lengths.hours(unit or "h"))
    return _sum(parts, len(log.table))
