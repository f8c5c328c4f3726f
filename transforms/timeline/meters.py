"""Reads hour-meter readings, and turns them into running totals that only go up."""

from pathlib import Path

import numpy as np
import pandas as pd

from wearline.transforms.errors import InputError
from wearline.transforms.notes import Note, some
from wearline.transforms.side_table import read_side_table
from wearline.transforms.timeline.asset_list import ASSET_HEADERS, refuse_rows, required_header, respell
from wearline.transforms.timeline.period import HOUR_MS, Period
from wearline.transforms.timeline.schedules import HourCurve

# A reading dated by the day alone may have been taken at any time in it.
_READING_SLACK_H = 24


def read_meters(path: Path, period: Period, assets: pd.Index) -> tuple[HourCurve, list[Note]]:
    """Hours run evenly between readings. Elsewhere an asset runs at the mean rate of its sound readings."""
    readings = _read_rows(path, period, assets)
    curves, repaired, stretched = {}, [], []
    for asset, own in readings.groupby("asset"):
        moments_ms, elapsed_h = own["moment_ms"].to_numpy(), np.diff(own["moment_ms"]) / HOUR_MS
        run_h = np.diff(own["hours"])
        is_sound = _sound_steps(run_h, elapsed_h)
        if not is_sound.any():
            continue
        rate = min(run_h[is_sound].sum() / elapsed_h[is_sound].sum(), 1)
        hours = np.append(0, np.cumsum(np.where(is_sound, run_h, rate * elapsed_h)))
        knots_ms = np.unique(np.clip([*moments_ms, -np.inf, np.inf], period.start_ms, period.end_ms))
        beyond_h = (knots_ms - np.clip(knots_ms, moments_ms[0], moments_ms[-1])) / HOUR_MS
        curves[asset] = knots_ms, np.interp(knots_ms, moments_ms, hours) + rate * beyond_h
        if not is_sound.all():
            repaired.append(assets[asset])
        if np.abs(beyond_h).max() > 31 * 24:
            stretched.append(assets[asset])
    if not curves:
        cause = "no asset of the register has two rising readings here"
        raise InputError(str(path), cause, "Spell the assets as the register does, and give two for each.")

    profile_of_asset = np.full(len(assets), -1)
    profile_of_asset[list(curves)] = np.arange(len(curves))
    profile = np.repeat(np.arange(len(curves)), [len(knots_ms) for knots_ms, _ in curves.values()])
    curve = HourCurve(profile_of_asset, profile, *np.concatenate(list(curves.values()), axis=1))
    doubts = {
        "Meters that ran backward or faster than time were bridged at their usual rate": repaired,
        "Readings miss an end of the period by over a month, so the usual rate was assumed": stretched,
        "With no usable readings, these assets follow the schedule": list(assets[profile_of_asset < 0]),
    }
    return curve, [
        Note("Hour meters", f"{text}: {some(names)}.", True) for text, names in doubts.items() if names
    ]


def _sound_steps(run_h: np.ndarray, elapsed_h: np.ndarray) -> np.ndarray:
    """Steps that a meter could have made. A mistyped reading spoils the steps on both its sides."""
    is_possible = (run_h >= 0) & (run_h <= elapsed_h + _READING_SLACK_H)
    pair_h = run_h[:-1] + run_h[1:]
    is_slip = (
        ~(is_possible[:-1] & is_possible[1:]) & (pair_h >= 0) & (pair_h <= elapsed_h[:-1] + elapsed_h[1:])
    )
    return is_possible & ~np.append(is_slip, False)[: len(run_h)] & ~np.append(False, is_slip)[: len(run_h)]


def _read_rows(path: Path, period: Period, assets: pd.Index) -> pd.DataFrame:
    table = read_side_table(path)
    names = table.texts(required_header(table, path, *ASSET_HEADERS))
    dates = table.dates(required_header(table, path, "date", "reading date", "time"))
    hours = table.numbers(required_header(table, path, "hours", "reading", "meter", "hour meter", "smu"))
    is_loose = hours.notna() & (names.isna() | dates.isna())
    refuse_rows(table, path, is_loose, "the reading has no asset or no date", "Fill both in.")
    asset = assets.get_indexer(respell(names, assets))
    rows = pd.DataFrame({"asset": asset, "moment_ms": period.local_to_ms(dates), "hours": hours}).dropna()
    return rows[rows["asset"] >= 0].groupby(["asset", "moment_ms"], as_index=False)["hours"].max()
