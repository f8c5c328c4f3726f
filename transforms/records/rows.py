"""Reads the cells of every log into typed rows, each log by itself, and puts them one below another."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from wearline.transforms.files.cells import Cells, stacked
from wearline.transforms.notes import Note
from wearline.transforms.records.amounts import read_numbers
from wearline.transforms.records.dates import date_order
from wearline.transforms.records.fates import Fate, Fates
from wearline.transforms.records.life_times import counts, dated_lives, stated_hours
from wearline.transforms.records.log import Log
from wearline.transforms.records.row_kinds import read_kinds
from wearline.transforms.records.stop_times import stop_times
from wearline.transforms.vocabulary import fold, phrases

_SEPARATORS = {"id": " / ", "asset": " / ", "subsystem": " / ", "mode": " / ", "text": "; "}
_MEASURES = (
    "started_s",
    "ended_s",
    "duration_h",
    "life_h",
    "age_h",
    "gap_h",
    "last_good_s",
    "last_good_h",
    "cost",
)


@dataclass(frozen=True)
class Rows:
    """Every data row of a site, in file order. The rules for records change these in place.

    `values` has `log` (an index into `logs`), `row_no`, `has_clock_time`, `count` and the measures.
    `texts` has the roles that are names or remarks, `kind` among them.
    """

    logs: Sequence[Log]
    values: pd.DataFrame
    texts: dict[str, Cells]
    fates: Fates
    notes: list[Note]

    def per_row(self, per_log: Sequence[object]) -> np.ndarray:
        return np.asarray(per_log)[self.values["log"].to_numpy()]

    def is_form(self, form: str) -> np.ndarray:
        return self.per_row([log.form == form for log in self.logs])

    def is_kind(self, kind: str) -> np.ndarray:
        return self.texts["kind"].per_row(pc.equal(self.texts["kind"].values, kind))

    def column(self, name: str) -> np.ndarray:
        return self.values[name].to_numpy()

    def place(self, row: int | np.integer) -> str:
        """Where a row is; with only one log, its number is enough."""
        log = f" of {self.logs[self.column('log')[row]].table.place}" if len(self.logs) > 1 else ""
        return f"row {self.column('row_no')[row]}{log}"


def read_rows(logs: Sequence[Log], copied_down: Sequence[np.ndarray], zone: str | None) -> Rows:
    notes = [note for log in logs for note in log.notes]
    fates = [Fates(np.zeros(len(log.table))) for log in logs]
    frames = []
    for number, (log, own_fates) in enumerate(zip(logs, fates, strict=True)):
        own_fates.mark(copied_down[number], Fate.COPIED_DOWN)
        frames.append(_values(log, logs, zone, own_fates, notes).assign(log=np.int32(number)))
    texts = {role: stacked([log.cells(role, joint) for log in logs]) for role, joint in _SEPARATORS.items()}
    texts["kind"] = read_kinds(logs, notes)
    all_fates = Fates(np.concatenate([own.codes for own in fates]))
    rows = Rows(logs, pd.concat(frames, ignore_index=True), texts, all_fates, notes)
    all_fates.mark(rows.is_kind("running"), Fate.RUNNING)
    return rows


def _values(log: Log, logs: Sequence[Log], zone: str | None, fates: Fates, notes: list[Note]) -> pd.DataFrame:
    order, order_notes = date_order(log, logs)
    notes += order_notes
    if log.form == "stop":
        times = stop_times(log, order, zone, fates, notes)
    elif "installed" in log.roles:
        times = dated_lives(log, order, zone, fates, notes)
    else:
        times = stated_hours(log, fates, notes)
    cost, row_nos = read_numbers(log, "cost"), log.table.row_nos
    fates.mark(log.is_filled("cost") & np.isnan(cost), Fate.BAD_COST)
    fates.mark(np.isin(row_nos, log.table.mended_rows), Fate.SHIFTED)
    fates.mark(np.isin(row_nos, log.table.broken_rows), Fate.BROKEN)
    status, cancelled = log.cells("status"), phrases("values", "cancelled")
    fates.mark(
        status.per_row([cancelled.is_in(fold(text)) for text in status.values.to_pylist()]), Fate.CANCELLED
    )
    defaults = dict.fromkeys(_MEASURES, np.nan) | {"has_clock_time": False}
    return pd.DataFrame({"row_no": row_nos} | defaults | times | {"cost": cost, "count": counts(log, fates)})
