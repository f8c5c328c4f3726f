"""Fills in a date or asset that is written once, at the top of the rows that share it."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from wearline.transforms.files.cells import Cells
from wearline.transforms.records.log import Log

_DITTO_MARK = r"""(?i)^(["〃”]|''|,,|-\s?do\s?-|ditto|idem|-?//-?|-"-|同上)$"""


def with_dittos_filled(log: Log) -> tuple[Log, np.ndarray]:
    """The log, and the rows that were filled."""
    columns, is_filled = dict(log.table.columns), np.zeros(len(log.table), bool)
    # One blank is a slip. It takes many, and no value ever repeated on the next row, to show a habit.
    is_day_apart = len(log.roles.get("start", ())) == 2 or "end" not in log.roles
    habits = {"asset": 0.5} | ({"start": 0.25} if is_day_apart and "fallback_start" not in log.roles else {})
    for role, least_share in habits.items():
        for header in log.roles.get(role, ())[:1]:
            column = columns[header]
            is_ditto = column.per_row(pc.match_substring_regex(column.values, _DITTO_MARK))
            if _is_written_once(column, least_share):
                is_ditto = is_ditto | ~column.is_filled()
            if is_ditto.any():
                columns[header] = column.take(np.maximum.accumulate(np.arange(len(column)) * ~is_ditto))
                is_filled |= is_ditto
    # A cost or a duration merged over several rows is theirs together, and counts once.
    for header in (*log.roles.get("cost", ()), *log.roles.get("duration", ())):
        columns[header] = columns[header].blanked(
            np.isin(log.table.row_nos, log.table.merged_rows.get(header, ()))
        )
    return replace(log, table=replace(log.table, columns=columns)), is_filled


def _is_written_once(column: Cells, least_share: float) -> bool:
    is_written = column.is_filled()
    blanks, written = (~is_written).sum(), column.codes[is_written]
    is_habit = blanks >= 3 and blanks > least_share * len(column) and len(written) > 1
    return bool(is_habit and is_written[0] and len(np.unique(written)) == len(written))
