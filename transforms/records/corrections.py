"""Applies what a site says of its own register: which names are one machine, and which rows to leave out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from wearline.transforms.files.table import Table
from wearline.transforms.names import name_key
from wearline.transforms.notes import Note, some
from wearline.transforms.records.fates import Fate
from wearline.transforms.records.log import Log
from wearline.transforms.records.options import StatedMachine, StatedRow
from wearline.transforms.records.rows import Rows

# A row is known by what it says of the event. A status or a cost may well differ in the next export,
# and so may the words, which a row with a record number can do without.
_WORDED_ROLES = ("subsystem", "mode", "text")
_TELLING_ROLES = (
    *("id", "asset", "start", "fallback_start", "end", "duration"),
    *("installed", "removed", "life", "age", "tbf", *_WORDED_ROLES),
)


def merge_machines(rows: Rows, machines: Sequence[StatedMachine], listed: Sequence[str]) -> None:
    if not machines:
        return
    found = rows.texts["asset"].values.to_pylist()
    meant = {name_key(name): each.asset for each in machines for name in (each.asset, *each.merges)}
    rows.texts["asset"] = rows.texts["asset"].renamed([meant.get(name_key(name), name) for name in found])
    known = set(map(name_key, (*found, *listed)))
    for machine in machines:
        names = machine.merges or [machine.asset]
        if idle := [name for name in names if name_key(name) not in known]:
            text = (
                f"These names under `machines` are in no row: {some(idle)}. Spell them as the register does."
            )
            # A machine that was renamed twice keeps its first new name, for the work done under it.
            rows.notes.append(Note("Assets", text, is_warning=len(idle) == len(names)))


def with_stated_names(assets: pd.DataFrame, machines: Sequence[StatedMachine]) -> pd.DataFrame:
    """The frame, with the `name` that the site gives each `asset` in place of any other."""
    if not (names := {name_key(each.asset): each.name for each in machines if each.name}):
        return assets
    stated = assets["asset"].map(name_key).map(names).astype(object)
    return assets.assign(name=stated.where(stated.notna(), assets["name"]))


def set_rows_aside(rows: Rows, stated: Sequence[StatedRow]) -> None:
    """A duplicate is no match, since it is its twin that counts."""
    idle = []
    for entry in stated:
        is_named = np.concatenate([rows_named(log.table, entry) for log in rows.logs])
        is_named &= rows.fates.codes < Fate.REPEATED.code
        rows.fates.set_aside_for(np.flatnonzero(is_named), entry.reason)
        idle += [] if is_named.any() else [f'"{entry.reason}"']
    if idle:
        text = (
            f"These entries under `set_aside` match no row, so nothing is left out for them: {some(idle)}. "
            "If the row was corrected, remove the entry. If it is only written anew, set it aside again."
        )
        rows.notes.append(Note("Rows", text, is_warning=True))


def rows_named(table: Table, entry: StatedRow) -> np.ndarray:
    is_named = table.row_nos == entry.row_no if entry.row_no else np.ones(len(table), bool)
    for name, text in entry.cells.items():
        if (header := table.find(name)) is None:
            return np.zeros(len(table), bool)
        column = table.columns[header]
        is_named &= column.per_row(pc.equal(column.values, text.strip()))
    return is_named


@dataclass(frozen=True)
class RowMark:
    """What tells one row from the others. `row_no` is given only where its cells can't."""

    cells: Mapping[str, str]
    row_no: int | None


def mark_of(log: Log, place: int) -> RowMark:
    """Rows of stops that are the same in every cell are one record, and go together."""
    table = log.table
    whole = {header: column[place] for header, column in table.columns.items()}
    has_number = any(whole[header] for header in log.roles.get("id", ()))
    roles = [role for role in _TELLING_ROLES if not (has_number and role in _WORDED_ROLES)]
    telling = {header: whole[header] for role in roles for header in log.roles.get(role, ())}
    alike, same = (rows_named(table, StatedRow(cells, "")).sum() for cells in (telling, whole))
    if same > 1 and log.form != "stop":
        return RowMark(telling, int(table.row_nos[place]))
    return RowMark(telling if alike == same else whole, None)
