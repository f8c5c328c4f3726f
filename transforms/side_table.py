"""Reads a small table that goes with the registers, such as the asset list. Every cell must be readable."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from wearline.transforms.errors import InputError
from wearline.transforms.files.formats import read_content, read_sheets
from wearline.transforms.files.header import find_header
from wearline.transforms.files.table import Table, table_under
from wearline.transforms.values.date_order import weigh_order
from wearline.transforms.values.moments import as_datetimes, parse_moments
from wearline.transforms.values.numbers import parse_numbers
from wearline.transforms.values.table_numbers import decimal_mark
from wearline.transforms.vocabulary import fold, phrases

_WRITE_DATES = "Write dates like 2024-03-14."


class SideTable:
    def __init__(self, table: Table) -> None:
        self._table = table
        self.headers: list[str] = list(table.columns)
        self.row_nos: np.ndarray = table.row_nos

    def find(self, *names: str) -> str | None:
        """The header for the first of these names that the table has, whatever its case or punctuation."""
        return next(filter(None, map(self._table.find, names)), None)

    def texts(self, header: str) -> pd.Series:
        return pd.Series([text or None for text in self._table.columns[header].texts()], dtype=object)

    def numbers(self, header: str) -> pd.Series:
        column = self._table.columns[header]
        decimal = decimal_mark(self._table, column, "Write numbers with no thousands marks, like 1234.50.")
        numbers = column.per_row(parse_numbers(column.values, decimal))
        self._refuse_first(header, np.isnan(numbers), "is not a number", "Correct it, or leave it blank.")
        return pd.Series(numbers)

    def dates(self, header: str) -> pd.Series:
        column = self._table.columns[header]
        readings = parse_moments(column.values)
        evidence = weigh_order([parse_moments(other.values) for other in self._table.columns.values()])
        if evidence.order is None:
            is_doubtful = column.per_row(readings.is_loose & (readings.day != readings.month))
            self._refuse_first(header, is_doubtful, "could be day first or month first", _WRITE_DATES)
        seconds = column.per_row(readings.days_s(evidence.order or "dmy") + np.nan_to_num(readings.clock_s))
        is_unread = np.isnan(seconds) & ~column.per_row(readings.is_placeholder())
        self._refuse_first(header, is_unread, "is not a date", _WRITE_DATES)
        return pd.Series(as_datetimes(seconds))

    def _refuse_first(self, header: str, is_wrong: np.ndarray, cause: str, mend: str) -> None:
        column = self._table.columns[header]
        for row in np.flatnonzero(is_wrong & column.is_filled())[:1]:
            place = f"{self._table.place}, row {self.row_nos[row]}"
            raise InputError(place, f"{column[row][:60]!r} in column `{header}` {cause}", mend)


def read_side_table(path: Path) -> SideTable:
    """The table of a file in any format that a register may have; in a workbook, the likeliest sheet."""
    file = str(path)
    sheets = read_sheets(file, read_content(path, file))
    found = [(sheet, header) for sheet in sheets if (header := find_header(sheet, _recognition))]
    if not found:
        raise InputError(file, "it has no header row", "Name each column in the first row.")
    sheet, header = max(found, key=lambda pair: _recognition(pair[1].names))
    table = table_under(sheet, header)
    for row_no in table.broken_rows[:1]:
        raise InputError(
            f"{table.place}, row {row_no}", "it has more cells than the header", "Remove the stray separator."
        )
    is_filled = np.logical_or.reduce([column.is_filled() for column in table.columns.values()])
    first, totals = next(iter(table.columns.values())), phrases("values", "totals")
    is_total = first.per_row(
        np.array([totals.is_all_of(fold(text)) for text in first.values.to_pylist()], bool)
    )
    return SideTable(table.take(np.flatnonzero(is_filled & ~is_total)))


def _recognition(names: Sequence[str]) -> float:
    return len({word for word in map(fold, names) if phrases("headers", "side_table").is_all_of(word)})
