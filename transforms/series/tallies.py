"""Adds up counts, hours and costs for each unit and month. Every KPI is a ratio of these sums."""

from collections import defaultdict

import numpy as np
import pandas as pd

from wearline.transforms.series.ages import Ages
from wearline.transforms.series.levels import Level, rows_of_forms
from wearline.transforms.series.lives import lives_at_risk
from wearline.transforms.series.recurrences import exposure_of_assets
from wearline.transforms.timeline.build import Timeline
from wearline.transforms.timeline.period import HOUR_MS, Period
from wearline.transforms.timeline.stops import FAILURE, OTHER, PLANNED

_HOURS = ("downtime_h", "planned_h", "standby_h")
_LOST_HOURS = ("lost_h", "planned_lost_h", "standby_lost_h")


class Tally:
    """Named sums, each with a row for a unit and a column for a month. A last column takes undated rows."""

    def __init__(self, units: int, period: Period) -> None:
        self.shape = units, len(period.months) + 1
        self.sums: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(self.shape))

    def add(self, unit: np.ndarray, month: np.ndarray | int, **amounts: np.ndarray | pd.Series) -> None:
        cell = np.asarray(unit, dtype=np.int64) * self.shape[1] + month
        for name, amount in amounts.items():
            weights = np.nan_to_num(np.asarray(amount, dtype=float))
            self.sums[name] += np.bincount(cell, weights, self.shape[0] * self.shape[1]).reshape(self.shape)


def running_hours(timeline: Timeline, assets: Level, ages: Ages) -> Tally:
    """Each repairable asset's scheduled and operating hours."""
    listed, clock, period = timeline.assets, timeline.clock, timeline.calendar
    tally = Tally(len(listed), period)
    dated = listed[(listed["form"] == "stop") & listed["has_hours"]]
    span, month, start_ms, end_ms = period.cut_by_month(
        dated["from_ms"].to_numpy(), dated["to_ms"].to_numpy()
    )
    asset = dated.index.to_numpy()[span]
    operating_h = np.maximum(clock.operating_h(asset, end_ms) - clock.operating_h(asset, start_ms), 0)
    scheduled_h = clock.scheduled.at(asset, end_ms) - clock.scheduled.at(asset, start_ms)
    tally.add(asset, month, operating_h=operating_h, scheduled_h=scheduled_h)

    rows, asset = rows_of_forms(timeline, assets, "age", "gap")
    counted, undated = np.unique(asset), len(period.months)
    tally.add(counted, undated, operating_h=ages.end_age_h[counted], scheduled_h=ages.end_age_h[counted])
    tally.add(asset, undated, scheduled_h=rows["duration_h"] * rows["count"])
    return tally


def tally_losses(timeline: Timeline, level: Level) -> Tally:
    """Each unit's events, hours down and costs."""
    tally = Tally(len(level.units), timeline.calendar)
    _add_stops(tally, timeline, level)
    _add_single_rows(tally, timeline, level)
    return tally


def tally_level(timeline: Timeline, level: Level, running: Tally) -> Tally:
    """Its losses, and its hours of running."""
    tally = tally_losses(timeline, level)
    exposure = None if level.is_assets else exposure_of_assets(timeline, level)
    for name, hours in running.sums.items():
        tally.sums[name] += hours if exposure is None else exposure @ hours
    if (timeline.assets["form"] == "life").any():
        _add_life_hours(tally, timeline, level)
    return tally


def _add_events(
    tally: Tally, unit: np.ndarray, month: np.ndarray, events: pd.DataFrame, count: np.ndarray
) -> None:
    is_failure, is_planned = (events["kind"].to_numpy() == kind for kind in (FAILURE, PLANNED))
    duration_h, cost = events["duration_h"].to_numpy(), events["cost"].to_numpy()
    is_timed = ~np.isnan(duration_h)
    tally.add(
        unit,
        month,
        events=np.ones(len(events)),
        failures=count * is_failure,
        repairs=count * (is_failure & is_timed),
        repair_h=count * is_failure * duration_h,
        planned_stops=count * is_planned,
        timed_planned_stops=count * (is_planned & is_timed),
        costed_events=~np.isnan(cost),
        cost=cost,
        failure_cost=cost * is_failure,
        planned_cost=cost * is_planned,
    )


def _add_stops(tally: Tally, timeline: Timeline, level: Level) -> None:
    period, assets, stops = timeline.calendar, len(timeline.assets), level.merged.stops
    start_ms = stops["start_ms"].to_numpy()
    # A stop that began before the period brings its hours, but is not one of the period's failures.
    unit = level.unit_of(stops["group"].to_numpy(), assets)
    _add_events(tally, unit, period.month_of(start_ms), stops, start_ms >= period.start_ms)

    # Each kind gets what it claims beyond the kinds before it.
    before = Tally(len(level.units), period).sums
    for kind, spans in enumerate(level.merged.claimed):
        if kind and spans is level.merged.claimed[kind - 1]:
            continue
        span, month, start_ms, end_ms = period.cut_by_month(spans.start_ms, spans.end_ms)
        group = spans.group[span]
        claimed = Tally(len(level.units), period)
        lost_h = timeline.clock.lost_h(level.asset_of(group, assets), start_ms, end_ms)
        claimed.add(level.unit_of(group, assets), month, hours=(end_ms - start_ms) / HOUR_MS, lost=lost_h)
        tally.sums[_HOURS[kind]] += np.maximum(claimed.sums["hours"] - before["hours"], 0)
        tally.sums[_LOST_HOURS[kind]] += np.maximum(claimed.sums["lost"] - before["lost"], 0)
        before = claimed.sums


def _add_single_rows(tally: Tally, timeline: Timeline, level: Level) -> None:
    """Lives, ages and gaps, which are never merged."""
    rows, unit = rows_of_forms(timeline, level, "life", "age", "gap")
    rows, unit = rows[unit >= 0], unit[unit >= 0]
    month, count = timeline.calendar.month_of(rows["end_ms"].to_numpy()), rows["count"].to_numpy()
    _add_events(tally, unit, month, rows, count)
    for kind in (FAILURE, PLANNED, OTHER):
        hours = rows["duration_h"] * count * (rows["kind"] == kind)
        tally.add(unit, month, **{_HOURS[kind]: hours, _LOST_HOURS[kind]: hours})


def _add_life_hours(tally: Tally, timeline: Timeline, level: Level) -> None:
    lives, period, clock = lives_at_risk(timeline, level), timeline.calendar, timeline.clock
    stopped_h = lives["duration_h"] * lives["count"]
    tally.add(lives["unit"], period.month_of(lives["end_ms"].to_numpy()), scheduled_h=stopped_h)
    undated, dated = lives[lives["start_ms"].isna()], lives[lives["start_ms"].notna()]
    hours = undated["life_h"] * undated["count"]
    tally.add(undated["unit"], len(period.months), operating_h=hours, scheduled_h=hours)
    span, month, start_ms, end_ms = period.cut_by_month(
        dated["start_ms"].to_numpy(), dated["end_ms"].to_numpy()
    )
    unit, asset, count = (dated[name].to_numpy()[span] for name in ("unit", "asset", "count"))
    hours = count * (clock.operating_h(asset, end_ms) - clock.operating_h(asset, start_ms))
    tally.add(unit, month, operating_h=hours, scheduled_h=hours)
