"""Picks a screenful of a register's rows as they were written, with what became of each."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from wearline.transforms.files.table import Table
from wearline.transforms.records.clean import Cleaned

_ROWS = 50


@dataclass(frozen=True)
class ShownRow:
    """`fate` is the row's kind, or its status if it is not used, or None for a title or a total."""

    row_no: int
    cells: list[str]
    fate: str | None
    reason: str | None


@dataclass(frozen=True)
class Screenful:
    """`first` counts through all the tables, of `total`. `turns` has the `first` of those near it."""

    table: Table
    rows: list[ShownRow]
    first: int
    total: int
    turns: dict[str, int]


def screenful(tables: Sequence[Table], cleaned: Cleaned | None, first: int, reason: str) -> Screenful:
    """With a `reason`, only the rows that have it. A screenful is of one table."""
    places = [np.arange(len(table)) for table in tables]
    if reason and cleaned:
        given = cleaned.register_rows[cleaned.register_rows["reason"] == reason]
        places = [np.flatnonzero(np.isin(each.row_nos, _rows_of(each, given)["row_no"])) for each in tables]
    edges = np.cumsum([0, *map(len, places)])
    starts = np.concatenate([np.arange(start, stop, _ROWS) for start, stop in pairwise(edges)])
    if not len(starts):
        return Screenful(tables[0], [], 0, 0, {})
    turn = int(np.searchsorted(starts, first, side="right")) - 1
    number = np.searchsorted(edges, starts[turn], side="right") - 1
    table = tables[number].take(places[number][starts[turn] - edges[number] :][:_ROWS])
    fates = _fates(table, cleaned) if cleaned else {}
    cells = zip(*(column.texts() for column in table.columns.values()), strict=True)
    rows = [
        ShownRow(row_no, list(texts), *fates.get(row_no, (None, None)))
        for row_no, texts in zip(table.row_nos.tolist(), cells, strict=True)
    ]
    near = {"earlier": turn - 1, "next": turn + 1, "last": len(starts) - 1}
    turns = {
        name: int(starts[other]) for name, other in near.items() if 0 <= other < len(starts) and other != turn
    }
    return Screenful(table, rows, int(starts[turn]), int(edges[-1]), turns)


def _rows_of(table: Table, register_rows: pd.DataFrame) -> pd.DataFrame:
    is_own = register_rows["file"] == table.file
    return register_rows[is_own & (register_rows["sheet"] == table.sheet) if table.sheet else is_own]


def _fates(table: Table, cleaned: Cleaned) -> dict[int, tuple[str, str | None]]:
    rows = _rows_of(table, cleaned.register_rows[cleaned.register_rows["row_no"].isin(table.row_nos)])
    events = cleaned.events.loc[cleaned.events["row_id"].isin(rows["row_id"]), ["row_id", "kind"]]
    return {
        row.row_no: (row.kind if row.status == "used" else row.status, row.reason)
        for row in rows.merge(events, how="left").itertuples()
    }
