"""Gives ends to the rows of a log that only says when each machine changed its state."""

import numpy as np
import pandas as pd

from wearline.transforms.notes import Note
from wearline.transforms.records.fates import Fate
from wearline.transforms.records.rows import Rows
from wearline.transforms.values.moments import HOUR_S


def end_at_next_change(rows: Rows) -> None:
    """Only a log with rows for running can be read so: in any other, the next row is the next stop."""
    has_running = np.bincount(rows.column("log"), rows.is_kind("running")) > 0
    is_by_state = rows.per_row([not log.roles.keys() & {"end", "duration"} for log in rows.logs])
    is_by_state &= has_running[rows.column("log")]
    is_timed = rows.column("has_clock_time") & ~np.isnan(rows.column("started_s"))
    places = np.flatnonzero(is_by_state & is_timed)
    if not len(places):
        return
    changes = pd.DataFrame(
        {"asset": rows.texts["asset"].codes[places], "started_s": rows.column("started_s")[places]}
    )
    distinct = changes.drop_duplicates().sort_values("started_s")
    distinct["ended_s"] = distinct.groupby("asset")["started_s"].shift(-1)
    ended_s = changes.merge(distinct, how="left")["ended_s"].to_numpy()
    rows.values.loc[places, "ended_s"] = ended_s
    rows.values.loc[places, "duration_h"] = (ended_s - changes["started_s"].to_numpy()) / HOUR_S
    rows.fates.mark(places[np.isnan(ended_s)], Fate.OPEN)
    rows.notes.append(
        Note("Downtime", "The log gives changes of state, so each lasts until the asset's next.")
    )
