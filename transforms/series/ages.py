"""Puts the events of repairable assets on one scale: operating hours since observation began."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.transforms.notes import Note, some
from wearline.transforms.timeline.build import Timeline
from wearline.transforms.timeline.period import DAY_MS
from wearline.transforms.timeline.stops import END, FAILURE

# A first reading this many times the longest later gap belongs to a machine that was not new.
_LATE_START_RATIO = 10


@dataclass(frozen=True)
class Ages:
    """By asset: the clock's reading when observation began, and the age when it ended.

    `row_age_h` is the age at each row of the forms `age` and `gap`.
    """

    origin_h: np.ndarray
    end_age_h: np.ndarray
    ends_at_set_time: np.ndarray
    is_from_new: np.ndarray
    row_age_h: np.ndarray
    notes: list[Note]


def measure_ages(timeline: Timeline) -> Ages:
    assets, rows = timeline.assets, timeline.rows
    everyone, is_stop = np.arange(len(assets)), (assets["form"] == "stop").to_numpy()
    origin_h = timeline.clock.operating_h(everyone, _clock_starts_ms(timeline))
    end_age_h = np.maximum(timeline.clock.operating_h(everyone, assets["to_ms"].to_numpy()) - origin_h, 0)

    is_counted = rows["form"].isin(["age", "gap"]).to_numpy()
    counted = rows[is_counted]
    age_h = counted["hours"].where(counted["form"] == "age", counted.groupby("asset")["hours"].cumsum())
    late_h = _late_starts_h(counted[counted["form"] == "age"]).reindex(everyone, fill_value=0).to_numpy()
    age_h -= late_h[counted["asset"]]
    row_age_h = np.full(len(rows), np.nan)
    row_age_h[is_counted] = age_h
    last_age_h = age_h.groupby(counted["asset"]).max().reindex(everyone).to_numpy()

    notes = []
    if late_h.any():
        text = (
            "The first meter reading is far beyond the later gaps, so observation was taken to begin there "
            f"and not at zero, for {some(list(assets['asset'][late_h > 0]))}. A row at 0 overrules this."
        )
        notes.append(Note("Time in service", text, True))
    has_end_row = np.isin(everyone, counted["asset"][counted["kind"] == END])
    return Ages(
        origin_h=origin_h,
        end_age_h=np.where(is_stop, end_age_h, last_age_h),
        ends_at_set_time=np.where(is_stop, ~assets["ends_at_record"], has_end_row),
        is_from_new=np.where(is_stop, _is_commissioned_inside(timeline), late_h == 0),
        row_age_h=row_age_h,
        notes=notes,
    )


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


def _late_starts_h(readings: pd.DataFrame) -> pd.Series:
    readings = readings.sort_values(["asset", "hours"])
    by_asset = readings.groupby("asset")["hours"]
    first_h, longest_h = by_asset.min(), by_asset.diff().groupby(readings["asset"]).max()
    is_late = (by_asset.nunique() >= 4) & (first_h > _LATE_START_RATIO * longest_h)
    return first_h.where(is_late & (first_h > by_asset.max() - first_h), 0.0)
