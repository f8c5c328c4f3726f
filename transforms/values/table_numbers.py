"""Settles the decimal mark of a table's column."""

import numpy as np

from wearline.transforms.errors import InputError
from wearline.transforms.files.cells import Cells
from wearline.transforms.files.table import Table
from wearline.transforms.values.numbers import parse_numbers, shown_decimal

_FEWEST_AMOUNTS = 3


def decimal_mark(table: Table, column: Cells, mend: str, *, is_money: bool = False) -> str:
    """The mark that the column shows, or else the rest of the table. Refuses if it matters and none does."""
    if mark := shown_decimal([column.values]):
        return mark
    is_doubtful = np.isnan(parse_numbers(column.values, None)) & ~np.isnan(parse_numbers(column.values, "."))
    if not is_doubtful.any():
        return "."
    if is_money and is_doubtful.sum() >= _FEWEST_AMOUNTS:
        # Money isn't kept to three decimals, so 150.000 is thousands.
        return "." if "," in column.values[int(is_doubtful.argmax())].as_py().rstrip(",-") else ","
    if mark := shown_decimal(other.values for other in table.sample().columns.values()):
        return mark
    # Where commas are decimal marks, programs don't also part cells with them.
    if table.separator == ",":
        return "."
    row = int(column.per_row(is_doubtful).argmax())
    raise InputError(
        f"{table.place}, row {table.row_nos[row]}",
        f"nothing in the file tells whether the mark in {column[row]} is for decimals or for thousands",
        mend,
    )
