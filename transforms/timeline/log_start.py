"""Finds that a register of lives was begun long after its oldest parts were fitted."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from wearline.transforms.notes import Note
from wearline.transforms.timeline.period import DAY_MS, Period

# How unlikely the silence before the first removal must be to move the period's start, and to be mentioned.
# A position that is kind to its parts also holds the oldest of them, so the first bar is a high one.
_CHANCE_TO_ACT, _CHANCE_TO_WARN = 1e-5, 0.01


def from_first_removal(lives: pd.DataFrame, span: Period) -> tuple[Period, list[Note]]:
    """The span of some dated lives, less the years in which parts must have come off unrecorded."""
    first_ms = lives["end_ms"].min()
    if not first_ms < span.end_ms or (chance := _silence_chance(lives, first_ms)) > _CHANCE_TO_WARN:
        return span, []
    # From the day before, so that the first part to come off is seen to run.
    day: date = span.ms_to_local(np.array([first_ms - DAY_MS])).astype("datetime64[D]").item()
    seen = f"No part came off until after {day}, though many had reached ages at which others later did."
    if chance > _CHANCE_TO_ACT:
        mend = "If the register began about then, lives and MTBF are too long: set `period.from` to that day."
        return span, [Note("Period", f"{seen} {mend}", True)]
    taken = (
        "The register is taken to begin then, and older parts count from their age on that day. "
        "If it was kept from an earlier day, set `period.from`."
    )
    return replace(span, first_day=day), [Note("Period", f"{seen} {taken}", True)]


def _silence_chance(lives: pd.DataFrame, first_ms: float) -> float:
    """In a register always kept, each removal could have fallen on any like part that reached its age.

    This is the chance that none falls on a part which reached that age before the first removal.
    """
    last_ms, log_chance = lives[["start_ms", "end_ms"]].max().max(), 0.0
    # Parts changed together at a shutdown, or all of one age at a service, are one piece of evidence.
    for _, like in lives.drop_duplicates(["subsystem", "start_ms", "end_ms"]).groupby("subsystem"):
        life_ms = (like["end_ms"].fillna(last_ms) - like["start_ms"]).to_numpy()
        removal_ages_ms = np.unique(life_ms[like["end_ms"] > first_ms])
        reached = _at_least(life_ms, removal_ages_ms)
        reached_early = _at_least(first_ms - like["start_ms"].to_numpy(), removal_ages_ms)
        log_chance += np.log1p(-reached_early / reached).sum()
    return float(np.exp(log_chance))


def _at_least(values: np.ndarray, limits: np.ndarray) -> np.ndarray:
    return len(values) - np.searchsorted(np.sort(values), limits)
