"""Reads a log with a column of hours for each kind. A row has one kind: failure first, then planned."""

import numpy as np
import pyarrow.compute as pc

from wearline.transforms.columns.kind_columns import kinds_by_header
from wearline.transforms.files.cells import Cells
from wearline.transforms.notes import Note
from wearline.transforms.records.log import Log
from wearline.transforms.values.kinds import KINDS


def _has_hours(log: Log) -> np.ndarray:
    columns = log.columns("kind")
    return np.array([cells.per_row(pc.match_substring_regex(cells.values, "[1-9]")) for cells in columns])


def is_counted(log: Log) -> np.ndarray:
    """For each of the kind's columns, the rows whose hours there are of the row's own kind."""
    ranks = np.array([[KINDS.index(kind)] for kind in kinds_by_header(log.roles["kind"])])
    return ranks == np.where(_has_hours(log), ranks, len(KINDS)).min(axis=0)


def header_with_hours(log: Log, notes: list[Note]) -> Cells:
    """For each row, the header that gives its kind."""
    has_hours, is_own = _has_hours(log), is_counted(log)
    if mixed := (has_hours & ~is_own).any(axis=0).sum():
        text = (
            f"Rows with hours of more than one kind: {mixed:,}. Each counts for one kind only, failure "
            "first and then planned. Give each kind its own row for all the hours to count."
        )
        notes.append(Note("Kinds", text, is_warning=True))
    headers = Cells.of([*log.roles["kind"], ""])
    return headers.take(np.where(has_hours.any(axis=0), (has_hours & is_own).argmax(axis=0), len(has_hours)))
