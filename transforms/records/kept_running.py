"""Takes the jobs that were done with the machine running out of the failures and the downtime."""

import numpy as np
import pyarrow.compute as pc

from wearline.transforms.files.cells import Cells
from wearline.transforms.notes import Note
from wearline.transforms.records.fates import Fate
from wearline.transforms.records.log import Log
from wearline.transforms.records.rows import Rows
from wearline.transforms.values.kinds import says_yes

_ZERO = r"^[^1-9]*0[^1-9]*$"


def mark_kept_running(rows: Rows) -> None:
    """They stay as events of no length, so that their costs count."""
    kept_running = np.concatenate([_kept_running(log) for log in rows.logs])
    if not kept_running.any():
        return
    failures = np.flatnonzero(kept_running & rows.is_kind("failure"))
    rows.texts["kind"] = rows.texts["kind"].replaced(failures, Cells.repeated("other", len(failures)))
    rows.values.loc[kept_running, "duration_h"] = 0.0
    rows.values.loc[kept_running, "ended_s"] = rows.column("started_s")[kept_running]
    rows.fates.mark(kept_running, Fate.KEPT_RUNNING)
    column = next(log.named("stopped") for log in rows.logs if "stopped" in log.roles)
    text = (
        f"By {column}, the machine kept running through {len(failures):,} jobs. They are not counted as "
        "failures. To count them, put `stopped: []` under `columns`."
    )
    rows.notes.append(Note("Downtime", text))


def _kept_running(log: Log) -> np.ndarray:
    """A blank is a no only in a column that has nothing but ticks."""
    if "stopped" not in log.roles:
        return np.zeros(len(log.table), bool)
    cells = log.columns("stopped")[0]
    answers = [says_yes(value) for value in cells.values.to_pylist()]
    says_no = cells.per_row([answer is False for answer in answers])
    says_no |= cells.per_row(pc.match_substring_regex(cells.values, _ZERO))
    return says_no if says_no.any() else ~cells.is_filled()
