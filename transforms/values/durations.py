"""Lengths of time that carry their own unit, like `2:30`, `45 min` and `1h 30m`."""

import re

import numpy as np
import pyarrow as pa

from wearline.transforms.values.numbers import FIGURE, read_figure
from wearline.transforms.values.shapes import Shape, shapes_of
from wearline.transforms.vocabulary import fold, meanings, phrases
from wearline.transforms.vocabulary.concepts import spaced_words

HOURS_IN = {"s": 1 / 3600, "min": 1 / 60, "h": 1.0, "day": 24.0}
UNIT_NAMES = {"s": "seconds", "min": "minutes", "h": "hours", "day": "days"}
_CLOCK = re.compile(r"(0+):(00?)(?::(00)(?:[.,]0+)?)?(?: ?(?:h|hrs?|hours?))?$")
_PART = re.compile(rf"({FIGURE}) ?(d(?=t0)|[^\W\d]*)[.,]? ?(?:and |t(?=0))?")
_HOURS_AND_MINUTES = re.compile(r"\b(?:hh?|hrs?|hours?)([.,:])(?:mm?|mins?|minutes)\b", re.IGNORECASE)
_EXCEL_DAYS = re.compile(r"(0000)-(00)-(00)[ t]?(?=00:|$)")


def parse_durations(values: pa.Array, decimal: str | None) -> np.ndarray:
    """Hours; NaN for a bare number and for what is no duration."""
    hours = np.full(len(values), np.nan)
    for shape in shapes_of(values):
        hours[shape.members] = _hours(shape, decimal)
    return hours


def _hours(shape: Shape, decimal: str | None) -> np.ndarray | float:
    text = shape.text
    start = len(text) - len(text.lstrip("-~ pt"))
    sign = -1 if text.startswith("-") else 1
    total: np.ndarray | float = 0.0
    if days := _EXCEL_DAYS.match(text):
        total, start = 24 * _days_shown_as_date(shape, days), days.end()
    unit = None
    while start < len(text):
        if clock := _CLOCK.match(text, start):
            parts = (shape.digits(clock.span(group)) / 60 ** (group - 1) for group in (1, 2, 3))
            return sign * (total + sum(parts))
        part = _PART.match(text, start)
        # The minutes of `1h30` have no unit of their own.
        unit = part and (meanings("values", "units").get(fold(part[2])) if part[2] else unit == "h" and "min")
        if not part or not unit:
            return np.nan
        total, start = total + read_figure(shape, part.span(1), decimal) * HOURS_IN[unit], part.end()
    return sign * total


def _days_shown_as_date(shape: Shape, found: re.Match[str]) -> np.ndarray:
    """Excel shows 26 hours as 1 January 1900, 02:00, in a cell that is formatted as a time."""
    year, month, day = (shape.digits(found.span(group)) for group in (1, 2, 3))
    in_1900 = np.select([month == 1, month == 2], [day, day + 31], np.nan)
    # A workbook from an old Mac counts from 1904, and its first day is day 0.
    return np.select([year == 1899, year == 1900, year == 1904], [0, in_1900, in_1900 - 1], np.nan)


def unit_in_header(header: str) -> str | None:
    """The smallest unit that a header names. A letter, or a word for "time", counts only at its end."""
    if _HOURS_AND_MINUTES.search(header):
        return None
    words = spaced_words(header)
    telling = phrases("values", "doubtful_units").removed_from(words)
    named = (unit for unit in HOURS_IN if phrases("values", "units", unit).is_in(telling))
    return next(named, meanings("values", "units").get(fold(header).rpartition(" ")[2]))


def hours_with_minutes(header: str, numbers: np.ndarray) -> np.ndarray:
    """Under a header like `h.mm`, 1.45 is an hour and three quarters. NaN under any other."""
    found, minutes = _HOURS_AND_MINUTES.search(header), np.round(numbers % 1 * 100)
    is_so_written = found is not None and found[1] != ":" and not (minutes >= 60).any()
    return np.floor(numbers) + minutes / 60 if is_so_written else np.full(len(numbers), np.nan)


def agrees(stated_h: np.ndarray, span_h: np.ndarray) -> np.ndarray:
    """Whether a stated duration is the time from start to end, but for rounding to a tenth of an hour."""
    return abs(stated_h - span_h) <= np.minimum(0.051, 0.017 + span_h / 2)
