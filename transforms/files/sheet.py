"""A sheet as it was saved, before its header is known."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

import numpy as np
import pyarrow.compute as pc

from wearline.transforms.errors import InputError
from wearline.transforms.files.cells import Cells
from wearline.transforms.files.limits import MAX_CELL_CHARACTERS, MAX_COLUMNS


@dataclass(frozen=True)
class Sheet:
    """Row 0 is Excel's row 1. A text file is one sheet with no name, and knows each row's `widths`."""

    file: str
    name: str | None
    columns: list[Cells]
    format: str
    separator: str | None = None
    widths: np.ndarray | None = field(default=None, repr=False)
    is_hidden: bool = False
    merged_rows: dict[int, list[int]] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        check_width(self.place, len(self.columns))
        for column in self.columns:
            if (pc.max(pc.binary_length(column.values)).as_py() or 0) > MAX_CELL_CHARACTERS:
                self._check_lengths(column)

    def _check_lengths(self, column: Cells) -> None:
        is_long = column.per_row(pc.utf8_length(column.values)) > MAX_CELL_CHARACTERS
        if is_long.any():
            raise InputError(
                f"{self.place}, row {is_long.argmax() + 1}",
                f"a cell is over the limit of {MAX_CELL_CHARACTERS:,} characters",
                "Shorten it, or close the quotation mark that it starts with.",
            )

    @property
    def place(self) -> str:
        return place_of(self.file, self.name)

    @property
    def height(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def top_rows(self, count: int) -> list[list[str]]:
        tops = [column.values.take(column.codes[:count]).to_pylist() for column in self.columns]
        return [list(row) for row in zip(*tops, strict=True)]


def place_of(file: str, sheet: str | None) -> str:
    return f"{file}, sheet {sheet}" if sheet else file


def check_width(place: str, columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise InputError(
            place,
            f"it has {columns:,} columns, over the limit of {MAX_COLUMNS:,}",
            "Keep one record to a row, and delete the columns that aren't needed.",
        )


def columns_of(place: str, rows: Sequence[Sequence[str]]) -> list[Cells]:
    """Rows of any lengths as columns of one length."""
    check_width(place, max(map(len, rows), default=0))
    return [Cells.of(column) for column in zip_longest(*rows, fillvalue="")]
