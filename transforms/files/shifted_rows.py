"""Mends rows that a stray separator, as in an unquoted remark, has pushed to the right."""

import re
from dataclasses import dataclass
from typing import Self

import numpy as np

from wearline.transforms.files.cells import Cells

_SAMPLE_ROWS = 500
_MOST_CHOICES = 30
_MOST_STRAY_SEPARATORS = 8
_NUMBER = re.compile(r"\W{0,3}\d[\d.,' ]*\W{0,3}")
_TIME = re.compile(r"\d+([-./])\w+\1\d+.*|\d+:\d\d.*")


def _sort_of(cell: str) -> str:
    return "time" if _TIME.fullmatch(cell) else "number" if _NUMBER.fullmatch(cell) else cell and "words"


@dataclass(frozen=True)
class _Habit:
    """What a column's sound rows hold."""

    sorts: set[str]
    choices: set[str]
    mean_words: float

    @classmethod
    def of(cls, texts: list[str]) -> Self:
        filled = [text for text in texts if text]
        choices = set(filled) if len(set(filled)) <= min(_MOST_CHOICES, len(filled) * 0.7) else set()
        mean_words = sum(len(text.split()) for text in filled) / max(len(filled), 1)
        return cls({_sort_of(text) for text in filled}, choices, mean_words)

    def fit(self, cell: str) -> float:
        if cell and self.sorts and _sort_of(cell) not in self.sorts:
            return -np.inf
        return float(cell in self.choices)


def mend_shifted(
    columns: list[Cells], width: int, separator: str | None, widths: np.ndarray | None
) -> tuple[list[Cells], np.ndarray, np.ndarray]:
    """The columns, the rows that were mended, and those that could not be. `width` is the header's."""
    extra = np.zeros(len(columns[0]), np.int32)
    for count, column in enumerate(columns[width:], 1):
        extra[column.is_filled()] = count
    is_ragged = np.zeros(len(extra), bool)
    if widths is not None and len(widths):
        surplus = widths - max(width, int(np.percentile(widths, 25)))
        is_ragged = surplus > 0
        extra = np.maximum(extra, surplus)
    if separator is None:
        # Far beyond the header, a cell of a workbook is a working or a note in the margin.
        extra[extra > _MOST_STRAY_SEPARATORS] = 0
    sound = np.flatnonzero(extra == 0)[:_SAMPLE_ROWS]
    mended, broken = {}, []
    if len(sound) and extra.any():
        habits = [_Habit.of(column.take(sound).texts()) for column in columns[:width]]
        rows = np.flatnonzero(extra)
        texts = zip(*(column.take(rows).texts() for column in columns), strict=True)
        for row, cells in zip(rows, texts, strict=True):
            best = _best_reading(list(cells[: width + extra[row]]), habits, separator or ",", is_ragged[row])
            if best is None:
                broken.append(row)
            elif best != list(cells[:width]):
                mended[row] = best + [""] * (len(columns) - width)
    rows = np.array(list(mended), np.int64)
    new = [Cells.of([cells[number] for cells in mended.values()]) for number in range(len(columns))]
    columns = [column.replaced(rows, cells) for column, cells in zip(columns, new, strict=True)]
    return columns, rows, np.array(broken, np.int64)


def _best_reading(
    cells: list[str], habits: list[_Habit], separator: str, is_ragged: bool
) -> list[str] | None:
    """The way of joining neighbouring cells that leaves each like the rest of its column."""
    extra = len(cells) - len(habits)
    # In a spreadsheet, a cell beyond the header is more often a note in the margin than a shift.
    readings = [(cells[: len(habits)], 0.0 if is_ragged and any(cells[len(habits) :]) else 0.95)]
    for start, habit in enumerate(habits):
        parts = [part for part in cells[start : start + extra + 1] if part]
        is_number = "words" not in habit.sorts and all(_sort_of(part) == "number" for part in parts)
        whole = (separator if is_number else f"{separator} ").join(parts)
        preference = 0.9 if is_number and len(parts) > 1 else 0.1 + min(habit.mean_words, 7) / 10
        readings.append(([*cells[:start], whole, *cells[start + extra + 1 :]], preference))
    scores = [
        preference + sum(habit.fit(cell) for habit, cell in zip(habits, reading, strict=True))
        for reading, preference in readings
    ]
    return readings[int(np.argmax(scores))][0] if np.isfinite(max(scores)) else None
