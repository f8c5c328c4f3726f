"""Reads the columns that describe a row further: its machine's name, its shift, its wait, its lost output."""

from dataclasses import replace

import numpy as np

from wearline.transforms.columns.detail_rules import output_unit
from wearline.transforms.files.cells import Cells, stacked
from wearline.transforms.records.amounts import read_durations, read_numbers
from wearline.transforms.records.log import Log
from wearline.transforms.records.rows import Rows
from wearline.transforms.values.durations import unit_in_header

_LABELS = ("name", "family", "location", "line", "area", "shift", "position")
# A wait is part of its stop. If more than this share of them are longer, it is something else.
_MOST_TOO_LONG = 0.2


def detail_labels(rows: Rows) -> dict[str, Cells]:
    labels = {role: stacked([_of(log).cells(role) for log in rows.logs]) for role in _LABELS}
    units = [
        Cells.repeated(output_unit(" ".join(log.details.get("lost_output", ()))) or "", len(log.table))
        for log in rows.logs
    ]
    return labels | {"output_unit": stacked(units)}


def detail_amounts(rows: Rows) -> dict[str, np.ndarray]:
    waiting_h = np.concatenate([_waiting_h(log) for log in rows.logs])
    duration_h = rows.column("duration_h")
    is_timed = ~np.isnan(waiting_h + duration_h)
    is_within = is_timed.any() and np.mean((waiting_h > duration_h + 1 / 60)[is_timed]) <= _MOST_TOO_LONG
    return {
        "waiting_h": np.clip(waiting_h, 0, duration_h) if is_within else np.full(len(waiting_h), np.nan),
        "lost_output": np.concatenate([read_numbers(_of(log), "lost_output") for log in rows.logs]),
    }


def _of(log: Log) -> Log:
    return replace(log, roles=log.details, implied={})


def _waiting_h(log: Log) -> np.ndarray:
    """In the unit of its header, or else in that of the duration."""
    headers = log.details.get("waiting", ())
    unit = unit_in_header(" ".join(headers)) or log.options.duration_unit or log.duration_unit
    options = replace(log.options, duration_unit=None)
    return read_durations(replace(log, roles={"duration": headers}, duration_unit=unit, options=options), [])
