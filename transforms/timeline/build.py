"""Puts the timeline together from clean events and the site's plan of operation."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from wearline.transforms.notes import Note, some
from wearline.transforms.timeline.bounds import settle_period
from wearline.transforms.timeline.clock import Clock
from wearline.transforms.timeline.coding import NO_CLASS, code_rows, list_assets, names_in
from wearline.transforms.timeline.meter_file import read_meter_file
from wearline.transforms.timeline.meters import metered_by_column, metered_by_file
from wearline.transforms.timeline.period import Period
from wearline.transforms.timeline.schedules import HourCurve, Shift, shift_curve, steady_curve
from wearline.transforms.timeline.service import service_spans
from wearline.transforms.timeline.stops import END, FAILURE, MergedStops, merge_stops
from wearline.transforms.timeline.utilisation import read_utilisation
from wearline.transforms.values.usage import HOURS, USAGE_NAMES


@dataclass(frozen=True)
class Plan:
    """What the settings say of the period and of when the assets run."""

    first_day: date | None = None
    last_day: date | None = None
    timezone: str | None = None
    utilisation: Path | float | None = None
    hours_per_day: float | None = None
    shifts: Sequence[Shift] = ()
    holidays: Sequence[date] = ()
    meter: Path | None = None
    usage_unit: str = HOURS


@dataclass(frozen=True)
class Timeline:
    """`rows` are the coded events, `names` the subsystems and modes, and `merged` each asset's stops.

    Assets are observed within `period`. `calendar` is wider where stray records lie outside it.
    """

    period: Period
    calendar: Period
    starts_with_records: bool
    assets: pd.DataFrame
    names: dict[str, pd.Index]
    rows: pd.DataFrame
    merged: MergedStops
    clock: Clock
    notes: list[Note]
    usage_unit: str


def build_timeline(
    events: pd.DataFrame, listed: pd.DataFrame | None, machines: pd.DataFrame, plan: Plan
) -> Timeline:
    assets = list_assets(events, listed, machines)
    names = {level: names_in(events[level]) for level in ("subsystem", "mode")}
    rows = code_rows(events, pd.Index(assets["asset"]), names)
    bounds = settle_period(rows, plan.first_day, plan.last_day, plan.timezone)
    period = bounds.period
    _censor_lives(rows, period)
    dated = rows_where(rows, rows["start_ms"].notna())
    is_inside = (dated["end_ms"] >= period.start_ms) & (dated["start_ms"] < period.end_ms)
    spans, service_notes = service_spans(rows_where(dated, is_inside), assets, period)
    assets = assets.join(spans)
    assets["is_dated"] = (assets["form"] == "stop") | assets.index.isin(dated["asset"].unique())

    stops = rows_where(rows, rows["form"] == "stop")
    merged = merge_stops(stops, stops["asset"].to_numpy())
    assets["is_in_service"] = ~assets["is_dated"] | (
        (assets["to_ms"] == period.end_ms) & (assets["from_ms"] < period.end_ms)
    )
    lives = dated[dated["form"] == "life"]
    reach = _reach(period, lives)
    measured, clock_notes = _measured_hours(plan, reach, assets, lives, stops)
    clock = Clock(
        _scheduled_hours(plan, reach, len(assets)), measured, plan.hours_per_day, merged.claimed[-1]
    )
    notes = [*bounds.notes, *_unit_notes(plan.usage_unit), *clock_notes, *service_notes]
    notes += _doubts(assets, rows["asset"].unique(), merged.stops)
    return Timeline(
        period,
        bounds.calendar,
        plan.first_day is None,
        assets,
        names,
        rows,
        merged,
        clock,
        notes,
        plan.usage_unit,
    )


def rows_where(rows: pd.DataFrame, is_wanted: pd.Series | np.ndarray) -> pd.DataFrame:
    """The wanted rows, with no copy where that is all of them."""
    return rows if is_wanted.all() else rows[np.asarray(is_wanted)]


def _censor_lives(rows: pd.DataFrame, period: Period) -> None:
    """A part that was still on when the period ended has been seen to last that long, and no more."""
    is_on = (rows["form"] == "life") & rows["start_ms"].notna()
    is_on &= rows["end_ms"].isna() | (rows["end_ms"] > period.end_ms)
    if is_on.any():
        rows.loc[is_on, ["kind", "mode", "end_ms", "duration_h"]] = [END, -1, period.end_ms, np.nan]


def _reach(period: Period, lives: pd.DataFrame) -> Period:
    """The period, stretched back to the oldest part that lived into it."""
    if not len(lives):
        return period
    fitted_on = pd.Timestamp(period.ms_to_local(lives["start_ms"].to_numpy()).min()).date()
    return replace(period, first_day=min(period.first_day, fitted_on))


def _scheduled_hours(plan: Plan, reach: Period, assets: int) -> HourCurve:
    if plan.shifts:
        return shift_curve(reach, assets, plan.shifts, plan.holidays)
    return steady_curve(reach, assets, (plan.hours_per_day or 24) / 24)


def _measured_hours(
    plan: Plan, reach: Period, assets: pd.DataFrame, lives: pd.DataFrame, stops: pd.DataFrame
) -> tuple[HourCurve | None, list[Note]]:
    """With notes that say what operating time rests on. What the settings measure beats a column of hours."""
    if not assets["is_dated"].any():
        return None, []
    if plan.meter:
        readings = read_meter_file(plan.meter, reach, pd.Index(assets["asset"]))
        in_file, notes = metered_by_file(readings, str(plan.meter), reach, assets, plan.usage_unit)
        return in_file, [_basis_note(plan), *notes]
    notes = []
    if plan.usage_unit != HOURS or (stops["hours"].notna().any() and not plan.utilisation):
        in_column, notes = metered_by_column(stops, reach, assets, plan.usage_unit)
        if in_column:
            return in_column, [_basis_note(plan, is_meter_column=True), *notes]
    return _utilised_hours(plan, reach, assets, lives), [_basis_note(plan), *notes]


def _utilised_hours(plan: Plan, reach: Period, assets: pd.DataFrame, lives: pd.DataFrame) -> HourCurve | None:
    if not isinstance(plan.utilisation, Path):
        return steady_curve(reach, len(assets), plan.utilisation) if plan.utilisation else None
    running = assets[(assets["form"] == "stop") & assets["has_hours"]]
    asset = np.append(running.index, lives["asset"]).astype(int)
    span, month, start_ms, end_ms = reach.cut_by_month(
        np.append(running["from_ms"], lives["start_ms"]), np.append(running["to_ms"], lives["end_ms"])
    )
    is_needed = np.zeros((len(assets), len(reach.months)), dtype=bool)
    is_needed[asset[span][end_ms > start_ms], month[end_ms > start_ms]] = True
    return read_utilisation(plan.utilisation, reach, pd.Index(assets["asset"]), is_needed)


def _unit_notes(unit: str) -> list[Note]:
    text = (
        f"Ages, lives and MTBF are counted in {USAGE_NAMES[unit]}. Downtime and repairs are timed by the "
        "clock, and a figure that would add the two is left out."
    )
    return [Note("Units", text)] * (unit != HOURS)


def _basis_note(plan: Plan, *, is_meter_column: bool = False) -> Note:
    if is_meter_column:
        basis = (
            f"the rise of the meter beside the dates, in {USAGE_NAMES[plan.usage_unit]}, and each asset's "
            "usual rate before and after its readings. `meter: []` under `columns` leaves the meter out"
        )
    elif plan.meter:
        basis = "the meter readings, spread evenly between one reading and the next"
    elif plan.utilisation:
        basis = "calendar hours times the utilisation coefficient. Stops are not taken off again"
    elif plan.shifts:
        basis = "the hours of the shift calendar, less the stops that fall in them"
    elif plan.hours_per_day:
        basis = f"{plan.hours_per_day:g} hours a day, less stops, which are taken to fall in those hours"
    else:
        basis = (
            "every hour of the calendar, less recorded stops. An asset that runs fewer hours has a shorter "
            "MTBF than shown: `operating_time` sets its hours"
        )
    return Note("Operating time", f"Operating time is {basis}.")


def _doubts(assets: pd.DataFrame, recorded: np.ndarray, stops: pd.DataFrame) -> list[Note]:
    notes = []
    failures = stops[stops["kind"] == FAILURE]
    if merged := int((failures["row_count"] - 1).sum()):
        text = (
            f"Failure rows of one asset that overlap, touch, or share a day and have no clock time are one "
            f"failure. That makes {len(failures) + merged:,} rows into {len(failures):,} failures."
        )
        notes.append(Note("Merged stops", text))
    if 0 < (untimed := int(failures["duration_h"].isna().sum())) < len(failures):
        text = (
            f"{untimed:,} of {len(failures):,} failures have no known length. They count as failures but add "
            "no downtime, so availability is on the high side."
        )
        notes.append(Note("Downtime", text, untimed > 0.1 * len(failures)))
    if unheard := list(assets["asset"][~assets.index.isin(recorded)]):
        text = (
            f"{len(unheard):,} of the listed assets have no record, and count as running without a failure. "
            f"If the register names them differently, MTBF is too high: {some(unheard)}."
        )
        notes.append(
            Note(
                "Asset list",
                text,
                bool((assets["class"] == NO_CLASS).any()) or 2 * len(unheard) >= len(assets),
            )
        )
    if unclassed := list(assets["asset"][assets["class"] == NO_CLASS]):
        notes.append(Note("Asset list", f"The asset list gives no class for {some(unclassed)}."))
    return notes
