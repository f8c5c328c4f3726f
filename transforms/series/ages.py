"""Puts the events of repairable assets on one scale: operating hours since observation began."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from wearline.transforms.notes import Note, some
from wearline.transforms.timeline.build import Timeline
from wearline.transforms.timeline.period import DAY_MS
from wearline.transforms.timeline.stops import END, FAILURE

# A machine that was new at zero has had one failure by its first. At the rate of its later failures, more
# than this many would be due by then for under 1% of such machines.
_MOST_DUE_BY_FIRST_FAILURE = 5
# A fleet has less luck: it is allowed this many for each further first failure.
_MOST_DUE_IN_FLEET = 3
# A machine's own rate is steadied by this many failures at the fleet's.
_FLEET_FAILURES_IN_RATE = 3


@dataclass(frozen=True)
class Ages:
    """By asset: the clock's reading when observation began, and the age when it ended.

    `row_age_h` is the age at each row of the forms `age` and `gap`. `is_opening_row` marks the failures at
    the first reading of a meter that had already run.
    """

    origin_h: np.ndarray
    end_age_h: np.ndarray
    ends_at_set_time: np.ndarray
    is_from_new: np.ndarray
    row_age_h: np.ndarray
    is_opening_row: np.ndarray
    notes: list[Note]


def measure_ages(timeline: Timeline) -> Ages:
    assets, rows = timeline.assets, timeline.rows
    everyone, is_stop = np.arange(len(assets)), (assets["form"] == "stop").to_numpy()
    origin_h = timeline.clock.operating_h(everyone, _clock_starts_ms(timeline))
    end_age_h = np.maximum(timeline.clock.operating_h(everyone, assets["to_ms"].to_numpy()) - origin_h, 0)

    is_counted = rows["form"].isin(["age", "gap"]).to_numpy()
    counted = rows[is_counted]
    age_h = counted["hours"].where(counted["form"] == "age", counted.groupby("asset")["hours"].cumsum())
    starts_h, notes = _late_starts_h(counted[counted["form"] == "age"])
    late_h = starts_h.reindex(everyone, fill_value=0).to_numpy()
    age_h -= late_h[counted["asset"]]
    row_age_h = np.full(len(rows), np.nan)
    row_age_h[is_counted] = age_h
    last_age_h = age_h.groupby(counted["asset"]).max().reindex(everyone).to_numpy()

    if late_h.any():
        text = (
            f"The meters of {some(list(assets['asset'][late_h > 0]))} had already run when the log began, so "
            "each is observed from its first reading. A failure at that reading only starts the clock, and "
            "is not counted. For a machine that was new, add a row at 0."
        )
        notes.append(Note("Time in service", text, True))
    has_end_row = np.isin(everyone, counted["asset"][counted["kind"] == END])
    return Ages(
        origin_h=origin_h,
        end_age_h=np.where(is_stop, end_age_h, last_age_h),
        ends_at_set_time=np.where(is_stop, ~assets["ends_at_record"], has_end_row),
        is_from_new=np.where(is_stop, _is_commissioned_inside(timeline), late_h == 0),
        row_age_h=row_age_h,
        is_opening_row=(row_age_h == 0) & (late_h > 0)[rows["asset"]] & (rows["kind"] == FAILURE).to_numpy(),
        notes=notes,
    )


def without_opening_failures(timeline: Timeline, ages: Ages) -> Timeline:
    """No running was observed before such a failure. Counting it would cut MTBF by a third among three."""
    if not ages.is_opening_row.any():
        return timeline
    return replace(timeline, rows=timeline.rows.assign(count=timeline.rows["count"] * ~ages.is_opening_row))


def _clock_starts_ms(timeline: Timeline) -> np.ndarray:
    """Where a failure is what opens the period, its asset's series starts at that failure."""
    starts_ms = timeline.assets["from_ms"].to_numpy().copy()
    if timeline.starts_with_records:
        stops = timeline.merged.stops
        opening = stops[(stops["kind"] == FAILURE) & (stops["start_ms"] < timeline.period.start_ms + DAY_MS)]
        first_ms = opening.groupby("asset")["start_ms"].min()
        starts_ms[first_ms.index] = np.maximum(first_ms, starts_ms[first_ms.index])
    return starts_ms


def _is_commissioned_inside(timeline: Timeline) -> np.ndarray:
    return timeline.period.local_to_ms(timeline.assets["in_service"]) >= timeline.assets["from_ms"].to_numpy()


def _late_starts_h(readings: pd.DataFrame) -> tuple[pd.Series, list[Note]]:
    """The reading at which each asset's observation began: its first, or 0 on a sign that it was new.

    The sign is that the log is not short of failures before that reading. A machine whose log opens at
    8,000 h, and which then fails every 300 h, has 26 that were never written down.
    """
    by_asset = readings.groupby("asset")["hours"]
    first_h, span_h = by_asset.min(), by_asset.max() - by_asset.min()
    is_failure, is_later = readings["kind"] == FAILURE, readings["hours"] > by_asset.transform("min")
    later = (is_failure & is_later).groupby(readings["asset"]).sum()
    if not later.any() or (span_h > 0).mean() < 0.5:
        text = (
            "Too few assets have a second meter reading to show when the log began, so each is counted from "
            "zero. If they had already run by then, MTBF is too high: add a row with each one's reading then."
        )
        return first_h * 0, [Note("Time in service", text, True)] * bool(first_h.any())
    fleet_gap_h = span_h.sum() / later.sum()
    due = first_h * (later + _FLEET_FAILURES_IN_RATE) / (span_h + _FLEET_FAILURES_IN_RATE * fleet_gap_h)
    first_failures = readings["asset"][is_failure & ~is_later].nunique()
    is_fleet_late = due.sum() > _MOST_DUE_BY_FIRST_FAILURE + _MOST_DUE_IN_FLEET * max(first_failures - 1, 0)
    return first_h.where(is_fleet_late | (due > _MOST_DUE_BY_FIRST_FAILURE), 0.0), []
