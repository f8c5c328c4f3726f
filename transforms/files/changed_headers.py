"""Puts the rows below a header that changes part-way down back under the first header's columns."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wearline.transforms.files.cells import TEXT, Cells, stacked
from wearline.transforms.files.header import SAME_HEADER, Header, unique_names
from wearline.transforms.files.sheet import Sheet

_FEWEST_NAMES = 3


def realigned(sheet: Sheet, header: Header) -> tuple[Sheet, Header]:
    """The sheet with each column under one name from top to bottom, and the header with the added names."""
    changes = _changes(sheet, header) if len(header.rows) == 1 else {}
    if not changes:
        return sheet, header
    layouts = {0: header.names} | changes
    keys = {top: [name.casefold() for name in unique_names(names)] for top, names in layouts.items()}
    for top, names in changes.items():
        keys[top] = _with_renamed(keys[top], names, keys[0])
    written: dict[str, str] = {}
    for top, names in layouts.items():
        written |= {key: name for key, name in zip(keys[top], names, strict=True) if not written.get(key)}
    parts = list(zip(layouts, [*changes, sheet.height], strict=True))
    columns = []
    for key in written:
        pieces = [
            sheet.columns[keys[top].index(key)].take(slice(top, bottom))
            if key in keys[top]
            else Cells.repeated("", bottom - top)
            for top, bottom in parts
        ]
        columns.append(stacked(pieces).blanked(np.isin(np.arange(sheet.height), list(changes))))
    return replace(sheet, columns=columns, widths=None), replace(header, names=list(written.values()))


def _changes(sheet: Sheet, header: Header) -> dict[int, list[str]]:
    """The later rows that say most of the header's names, where any of them has those in other places."""
    names = {name.lower() for name in header.names if name}
    known, lengths = pa.array(names, TEXT), {len(name.encode()) for name in names}
    matches = np.zeros(sheet.height, np.int16)
    for column in sheet.columns:
        # Lowering a million remarks is slow, and few are as short as a name.
        is_name = np.isin(pc.binary_length(column.values), list(lengths))
        is_name[is_name] = pc.is_in(pc.utf8_lower(column.values.filter(is_name)), known)
        if is_name.any():
            matches += column.per_row(is_name)
    rows = np.flatnonzero(matches >= max(SAME_HEADER * len(names), _FEWEST_NAMES))
    found = {
        int(row): [" ".join(column[row].split()) for column in sheet.columns]
        for row in rows[rows >= header.rows.stop]
    }
    first = [name.lower() for name in header.names]
    is_moved = any(
        name.lower() in names and name.lower() != first[at]
        for row in found.values()
        for at, name in enumerate(row)
    )
    return found if is_moved else {}


def _with_renamed(keys: list[str], names: list[str], first: list[str]) -> list[str]:
    """A new name in the very place of one that has gone is the same column."""
    return [
        old if name and key not in first and old not in keys else key
        for key, name, old in zip(keys, names, first, strict=True)
    ]
