"""Gives ends to the rows of a log that only says when each machine changed its state."""

import re

import numpy as np
import pandas as pd

from wearline.transforms.names import name_key
from wearline.transforms.notes import Note
from wearline.transforms.records.fates import Fate
from wearline.transforms.records.rows import Rows
from wearline.transforms.values.moments import HOUR_S

_AND = re.compile(r"\s*[&+,]\s*|\s+(?:and|y|e|et|und)\s+", re.IGNORECASE)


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
    machines = changes.reset_index().merge(_members(rows.texts["asset"].values.to_pylist()))
    distinct = machines[["machine", "started_s"]].drop_duplicates().sort_values("started_s")
    distinct["ended_s"] = distinct.groupby("machine")["started_s"].shift(-1)
    ended_s = machines.merge(distinct).groupby("index")["ended_s"].min().to_numpy()
    rows.values.loc[places, "ended_s"] = ended_s
    rows.values.loc[places, "duration_h"] = (ended_s - changes["started_s"].to_numpy()) / HOUR_S
    rows.fates.mark(places[np.isnan(ended_s)], Fate.OPEN)
    rows.notes.append(
        Note("Downtime", "The log gives changes of state, so each lasts until the asset's next.")
    )


def _members(names: list[str]) -> pd.DataFrame:
    """The machines that each asset stands for: "GT & ST" is both, where both have rows of their own."""
    codes, pairs = {name_key(name): code for code, name in enumerate(names)}, []
    for code, name in enumerate(names):
        parts = [codes.get(name_key(part)) for part in _AND.split(name)]
        pairs += [(code, part) for part in (parts if None not in parts else [code])]
    return pd.DataFrame(pairs, columns=["asset", "machine"])
