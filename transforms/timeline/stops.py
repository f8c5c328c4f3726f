"""Merges register rows into stops, so that no stop and no hour is counted twice."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.transforms.timeline.period import DAY_MS, HOUR_MS
from wearline.transforms.timeline.spans import Spans, run_starts, unite

# In the order in which they claim an hour.
KINDS = ("failure", "planned", "other", "end")
FAILURE, PLANNED, OTHER, END = range(4)


@dataclass(frozen=True)
class MergedStops:
    """`stops` has a row for each stop. `claimed[kind]` is the time taken by that kind and those before it."""

    stops: pd.DataFrame
    claimed: tuple[Spans, ...]


def merge_stops(rows: pd.DataFrame, group: np.ndarray) -> MergedStops:
    """Merge rows that are in order of group and start."""
    kind = rows["kind"].to_numpy()
    start_ms, end_ms = _place_in_time(rows, group)
    by_kind = [unite(group, start_ms, end_ms, kind == each) for each in (FAILURE, PLANNED, OTHER)]
    claimed = [by_kind[FAILURE]]
    for each in (PLANNED, OTHER):
        is_used = len(by_kind[each].rows) > 0
        claimed.append(unite(group, start_ms, end_ms, kind <= each) if is_used else claimed[-1])
    stops = [
        _describe(spans, rows, start_ms).assign(kind=np.int8(each)) for each, spans in enumerate(by_kind)
    ]
    return MergedStops(pd.concat(stops, ignore_index=True), tuple(claimed))


def _place_in_time(rows: pd.DataFrame, group: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row's span. A day's rows with no clock time are laid end to end from midnight, kind by kind."""
    start_ms = rows["start_ms"].to_numpy().copy()
    length_ms = np.round(np.nan_to_num(rows["duration_h"].to_numpy()) * HOUR_MS)
    loose = np.flatnonzero(~rows["is_placed"].to_numpy())
    if len(loose):
        day = np.cumsum(run_starts(group[loose], start_ms[loose])) - 1
        kind = rows["kind"].to_numpy()[loose]
        totals = np.bincount(day * len(KINDS) + kind, length_ms[loose], (day[-1] + 1) * len(KINDS))
        totals = totals.reshape(-1, len(KINDS))
        # A day has only so many hours: what doesn't fit overlaps, and the earlier kind takes it.
        offsets = np.minimum(totals.cumsum(axis=1) - totals, np.maximum(DAY_MS - totals, 0))
        start_ms[loose] += np.where(totals > 0, offsets, 0)[day, kind]
        length_ms[loose] = totals[day, kind]
    return start_ms, start_ms + length_ms


def _describe(spans: Spans, rows: pd.DataFrame, start_ms: np.ndarray) -> pd.DataFrame:
    cost = rows["cost"].to_numpy()
    is_timed = spans.reduce(np.logical_or, rows["duration_h"].notna().to_numpy())
    is_costed = spans.reduce(np.logical_or, ~np.isnan(cost))
    return pd.DataFrame(
        {
            "group": spans.group,
            "asset": rows["asset"].to_numpy()[spans.rows[spans.first]],
            "start_ms": spans.start_ms,
            "duration_h": np.where(is_timed, (spans.end_ms - spans.start_ms) / HOUR_MS, np.nan),
            "cost": np.where(is_costed, spans.reduce(np.add, np.nan_to_num(cost)), np.nan),
            "mode": _first_mode(spans, rows["mode"].to_numpy(), start_ms),
            "row_id": spans.reduce(np.minimum, rows["row_id"].to_numpy()),
            "row_count": spans.row_count,
        },
        copy=False,
    )


def _first_mode(spans: Spans, mode: np.ndarray, start_ms: np.ndarray) -> np.ndarray:
    """The mode of a row that opens the stop, else of any row. Ties go by name, never by row order."""
    modes = np.int64(mode.max(initial=0)) + 1
    is_later = start_ms[spans.rows] > np.repeat(spans.start_ms, spans.row_count)
    in_order = mode[spans.rows]
    best = np.minimum.reduceat(np.where(in_order < 0, 2 * modes, is_later * modes + in_order), spans.first)
    return np.where(best == 2 * modes, -1, best % modes).astype(mode.dtype)
