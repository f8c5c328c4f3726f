"""The intervals of repairable assets: from each failure of a unit to its next, on each asset."""

import numpy as np
import pandas as pd

from wearline.transforms.series.ages import Ages
from wearline.transforms.series.levels import Level, is_exposed, like_groups
from wearline.transforms.timeline.build import Timeline
from wearline.transforms.timeline.spans import run_starts
from wearline.transforms.timeline.stops import FAILURE

# Differences of large clock readings carry noise, which would hide ties and zero gaps.
AGE_DECIMALS = 6
Columns = dict[str, np.ndarray]


def recurrence_intervals(timeline: Timeline, level: Level, ages: Ages) -> Columns:
    """Coded interval rows, in order of unit, asset and age."""
    assets = timeline.assets
    failures = _failures(timeline, level, ages)
    unit, asset = exposed_series(timeline, level)
    ends = {
        "unit": unit,
        "asset": asset,
        "age_h": ages.end_age_h[asset],
        "ended_ms": assets["to_ms"].where(assets["is_dated"]).to_numpy()[asset],
        "repair_h": np.nan,
        "cost": np.nan,
        "mode": -1,
        "row_id": -1,
    }
    after = np.searchsorted(_series_key(failures, len(assets)), _series_key(ends, len(assets)), side="right")
    rows = {name: np.insert(failures[name], after, ends[name]) for name in ends}
    rows["is_failure"] = np.insert(np.ones(len(failures["unit"]), dtype=bool), after, False)

    is_first = run_starts(rows["unit"], rows["asset"])
    age_h = rows["age_h"] = np.round(rows["age_h"], AGE_DECIMALS)
    operating_h = np.round(np.where(is_first, age_h, np.diff(age_h, prepend=0)), AGE_DECIMALS)
    rows["operating_h"] = np.where(is_first & rows["is_failure"] & (age_h == 0), np.nan, operating_h)
    rows["is_from_new"] = ~is_first | ages.is_from_new[rows["asset"]]
    rows["is_running"] = ~rows["is_failure"] & assets["is_in_service"].to_numpy()[rows["asset"]]
    rows["is_ordered"] = np.ones(len(age_h), dtype=bool)
    rows["count"] = np.ones(len(age_h), dtype=np.int32)
    is_kept = rows["is_failure"] | (operating_h > 0) | (ages.ends_at_set_time[rows["asset"]] & ~is_first)
    return rows if is_kept.all() else {name: values[is_kept] for name, values in rows.items()}


def _series_key(columns: dict, assets: int) -> np.ndarray:
    return columns["unit"].astype(np.int64) * assets + columns["asset"]


def exposed_series(timeline: Timeline, level: Level) -> tuple[np.ndarray, np.ndarray]:
    """Every unit on every asset that could suffer it."""
    assets = timeline.assets
    is_repairable = (assets["has_hours"] & (assets["form"] != "life")).to_numpy()
    if level.is_assets:
        return np.flatnonzero(is_repairable), np.flatnonzero(is_repairable)
    unit, asset = np.nonzero(exposure_of_assets(timeline, level) & is_repairable)
    return unit, asset


def exposure_of_assets(timeline: Timeline, level: Level) -> np.ndarray:
    """Whether each asset can suffer each subsystem's or mode's failures: it can if its like ever has."""
    like_group, groups = like_groups(timeline.assets)
    unit = np.where(timeline.rows["form"] == "life", -1, level.unit_of_row)
    return is_exposed(unit, like_group[timeline.rows["asset"]], len(level.units), groups)[:, like_group]


def _failures(timeline: Timeline, level: Level, ages: Ages) -> Columns:
    stops, rows = level.merged.stops, timeline.rows
    has_hours = timeline.assets["has_hours"].to_numpy()[stops["asset"]]
    is_taken = (
        (stops["kind"] == FAILURE) & (stops["start_ms"] >= timeline.calendar.start_ms)
    ).to_numpy() & has_hours
    shared = {"asset": "asset", "ended_ms": "start_ms", "repair_h": "duration_h"}
    shared |= {name: name for name in ("cost", "mode", "row_id")}
    dated = {name: stops[source].to_numpy()[is_taken] for name, source in shared.items()}
    asset = dated["asset"]
    dated["unit"] = level.unit_of(stops["group"].to_numpy()[is_taken], len(timeline.assets)).astype(np.int32)
    age_h = timeline.clock.operating_h(asset, dated["ended_ms"]) - ages.origin_h[asset]
    dated["age_h"] = np.clip(age_h, 0, ages.end_age_h[asset])
    if timeline.clock.hours_per_day:
        # A stop is charged in full at once while the day's hours gather evenly, so a reading can dip.
        series = _series_key(dated, len(timeline.assets))
        dated["age_h"] = pd.Series(dated["age_h"]).groupby(series).cummax().to_numpy()

    is_counted = ~np.isnan(ages.row_age_h) & (rows["kind"] == FAILURE).to_numpy() & (level.unit_of_row >= 0)
    if not is_counted.any():
        return dated
    counted = {name: rows[source].to_numpy()[is_counted] for name, source in shared.items()}
    counted |= {"unit": level.unit_of_row[is_counted], "age_h": ages.row_age_h[is_counted]}
    both = {name: np.concatenate([dated[name], counted[name]]) for name in dated}
    order = np.lexsort((both["age_h"], _series_key(both, len(timeline.assets))))
    return {name: values[order] for name, values in both.items()}
