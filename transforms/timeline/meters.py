"""Turns meter readings, from a file or from beside a log's dates, into running totals that only go up."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wearline.transforms.errors import InputError
from wearline.transforms.notes import Note, some
from wearline.transforms.timeline.period import HOUR_MS, Period
from wearline.transforms.timeline.schedules import HourCurve
from wearline.transforms.values.usage import HOURS, USAGE_NAMES

# A reading dated by the day alone may have been taken at any time in it.
_READING_SLACK_H = 24
# Time limits an hour meter. Any other is taken to run at most this many times its usual pace.
_MOST_TIMES_USUAL_PACE = 8
# A slip spoils two steps, so this allows one in seven readings. Other figures rise half the time.
_LEAST_SHARE_SOUND, _FEWEST_STEPS = 0.7, 8
# An asset's own pace is not stretched over its time in service from less of that time than this.
_LEAST_SHARE_COVERED = 1 / 3
_TOPIC = "Meters"


@dataclass(frozen=True)
class _Meter:
    """One asset's readings, in order of time. A step is the stretch from one to the next."""

    moments_ms: np.ndarray
    readings: np.ndarray
    unit: str

    @cached_property
    def is_sound(self) -> np.ndarray:
        """Steps that a meter could have made. A mistyped reading spoils the steps on both its sides."""
        run, elapsed_h = np.diff(self.readings), self._elapsed_h
        fastest = 1.0
        if self.unit != HOURS and (run > 0).any():
            fastest = _MOST_TIMES_USUAL_PACE * np.median((run / elapsed_h)[run > 0])
        is_possible = (run >= 0) & (run <= fastest * (elapsed_h + _READING_SLACK_H))
        pair, pair_h = run[:-1] + run[1:], elapsed_h[:-1] + elapsed_h[1:]
        is_slip = ~(is_possible[:-1] & is_possible[1:]) & (pair >= 0) & (pair <= fastest * pair_h)
        return is_possible & ~np.append(is_slip, False)[: len(run)] & ~np.append(False, is_slip)[: len(run)]

    @property
    def _elapsed_h(self) -> np.ndarray:
        return np.diff(self.moments_ms) / HOUR_MS

    @property
    def sound_h(self) -> float:
        return self._elapsed_h[self.is_sound].sum()

    @cached_property
    def pace(self) -> float:
        """What it gains in an hour of the calendar, over its sound steps."""
        pace = np.diff(self.readings)[self.is_sound].sum() / self.sound_h
        return min(pace, 1) if self.unit == HOURS else pace

    def totals(self, period: Period) -> np.ndarray:
        """Moments above totals. It runs evenly in a sound step, and at its pace anywhere else."""
        steps = np.where(self.is_sound, np.diff(self.readings), self.pace * self._elapsed_h)
        knots_ms = np.unique(np.clip([*self.moments_ms, -np.inf, np.inf], period.start_ms, period.end_ms))
        beyond_h = (knots_ms - np.clip(knots_ms, self.moments_ms[0], self.moments_ms[-1])) / HOUR_MS
        within = np.interp(knots_ms, self.moments_ms, np.append(0, np.cumsum(steps)))
        return np.array([knots_ms, within + self.pace * beyond_h])


def metered_by_file(
    readings: pd.DataFrame, place: str, period: Period, assets: pd.DataFrame, unit: str
) -> tuple[HourCurve, list[Note]]:
    """`readings` has `asset`, `moment_ms` and `reading`."""
    read = _meters(readings, unit)
    steps = np.concatenate([[], *(np.diff(meter.readings) for meter in read.values())])
    if len(steps) >= _FEWEST_STEPS and np.mean(steps >= 0) < _LEAST_SHARE_SOUND:
        cause = f"the readings fall in {np.sum(steps < 0):,} of {len(steps):,} steps, so they are no meter's"
        raise InputError(place, cause, "Give the running total at each date, not the amount since the last.")
    if not (meters := {asset: meter for asset, meter in read.items() if meter.is_sound.any()}):
        cause = "no asset of the register has two rising readings here"
        raise InputError(place, cause, "Spell the assets as the register does, and give two for each.")
    # A schedule gives hours, so it can't stand in for a meter of anything else.
    curve, notes = _curve(meters, np.full(len(assets), unit != HOURS), period, assets)
    stretched = [
        asset
        for asset, meter in meters.items()
        if max(meter.moments_ms[0] - period.start_ms, period.end_ms - meter.moments_ms[-1])
        > 31 * 24 * HOUR_MS
    ]
    text = "Readings miss an end of the period by over a month, so the usual rate was assumed"
    return curve, notes + _doubt(text, stretched, assets)


def metered_by_column(
    stops: pd.DataFrame, period: Period, assets: pd.DataFrame, unit: str
) -> tuple[HourCurve | None, list[Note]]:
    """From the readings in the rows of stops, where they are sound. A zero is a reading that nobody took."""
    stops = stops[assets["has_hours"].to_numpy()[stops["asset"]]]
    readings = stops[stops["hours"] > 0].rename(columns={"start_ms": "moment_ms", "hours": "reading"})
    # A reading that comes again was copied from the last job.
    read = _meters(readings.drop_duplicates(["asset", "reading"]), unit)
    served_h = (assets["to_ms"] - assets["from_ms"]).to_numpy() / HOUR_MS
    meters = {
        asset: meter
        for asset, meter in read.items()
        if meter.sound_h > _LEAST_SHARE_COVERED * served_h[asset]
        and meter.is_sound.mean() >= _LEAST_SHARE_SOUND
    }
    if fault := _fault(read, stops["asset"][stops["asset"].isin(list(read))].isin(list(meters))):
        if unit == HOURS:
            return None, [Note(_TOPIC, f"The column of meter readings was not used: {fault}.")]
        mend = "Mend the readings, or give `meter: []` under `columns` to count in hours."
        raise InputError("registers", f"the meter can't count wear in {USAGE_NAMES[unit]}: {fault}", mend)
    # Calendar hours would make a machine look far better than its like, whose hours are metered.
    is_like = assets["family"].isin(assets["family"].iloc[list(meters)].dropna())
    return _curve(meters, (is_like | assets.index.isin(read) | (unit != HOURS)).to_numpy(), period, assets)


def _meters(readings: pd.DataFrame, unit: str) -> dict[int, _Meter]:
    latest = readings.groupby(["asset", "moment_ms"], as_index=False)["reading"].max()
    return {
        asset: _Meter(own["moment_ms"].to_numpy(), own["reading"].to_numpy(), unit)
        for asset, own in latest.groupby("asset")
    }


def _fault(meters: Mapping[int, _Meter], is_row_metered: pd.Series) -> str | None:
    """Why a column's readings are not to be trusted, if they are not."""
    is_sound = np.concatenate([[], *(meter.is_sound for meter in meters.values())])
    if len(is_sound) < _FEWEST_STEPS:
        return "too few of its readings differ"
    if is_sound.mean() < _LEAST_SHARE_SOUND:
        return f"it runs backward or too fast in {1 - is_sound.mean():.0%} of its steps"
    return "its sound readings cover too little of the record" if is_row_metered.mean() < 0.5 else None


def _curve(
    meters: Mapping[int, _Meter], may_borrow: np.ndarray, period: Period, assets: pd.DataFrame
) -> tuple[HourCurve, list[Note]]:
    """An asset with no meter that `may_borrow` runs at the middle pace of its family, or else of the site."""
    totals = {asset: meter.totals(period) for asset, meter in meters.items()}
    paces = pd.Series({asset: meter.pace for asset, meter in meters.items()}).reindex(assets.index)
    usual = (
        assets["family"].map(paces.groupby(assets["family"]).median()).astype(float).fillna(paces.median())
    )
    is_unmetered = (paces.isna() & assets["has_hours"] & assets["is_dated"]).to_numpy()
    borrowing, ends_ms = np.flatnonzero(is_unmetered & may_borrow), np.array([period.start_ms, period.end_ms])
    for asset in borrowing.tolist():
        totals[asset] = np.array([ends_ms, usual[asset] * (ends_ms - ends_ms[0]) / HOUR_MS])

    profile_of_asset = np.full(len(assets), -1)
    profile_of_asset[list(totals)] = np.arange(len(totals))
    profile = np.repeat(np.arange(len(totals)), [each.shape[1] for each in totals.values()])
    doubts: dict[str, list[int]] = {
        "Meters that ran backward or too fast were bridged at their usual rate": [
            asset for asset, meter in meters.items() if not meter.is_sound.all()
        ],
        "With no usable readings, these assets are taken to run as much as the others": list(borrowing),
        "With no usable readings, these assets follow the schedule": list(
            np.flatnonzero(is_unmetered & ~may_borrow)
        ),
    }
    notes = [note for text, doubted in doubts.items() for note in _doubt(text, doubted, assets)]
    return HourCurve(profile_of_asset, profile, *np.concatenate(list(totals.values()), axis=1)), notes


def _doubt(text: str, doubted: list[int], assets: pd.DataFrame) -> list[Note]:
    return [Note(_TOPIC, f"{text}: {some(list(assets['asset'].iloc[doubted]))}.", True)] if doubted else []
