"""Running totals of hours: by the calendar, a shift roster, utilisation coefficients or hour meters."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from wearline.transforms.timeline.period import HOUR_MS, Period
from wearline.transforms.timeline.spans import sort_keys, unite


@dataclass(frozen=True)
class HourCurve:
    """Hours gathered up to each moment, in straight lines between knots.

    Assets follow profiles, or none (-1). Knots are in order of profile and time, and every profile has
    one at the first and at the last moment.
    """

    profile_of_asset: np.ndarray
    profile: np.ndarray
    knots_ms: np.ndarray
    hours: np.ndarray

    def at(self, asset: np.ndarray, moments_ms: np.ndarray) -> np.ndarray:
        if self.profile[-1] == 0:
            return np.interp(moments_ms, self.knots_ms, self.hours)
        limits = self.knots_ms[0], self.knots_ms[-1]
        wanted = sort_keys(self.profile_of_asset[asset], np.clip(moments_ms, *limits), *limits)
        keys = sort_keys(self.profile, self.knots_ms, *limits)
        left = np.clip(np.searchsorted(keys, wanted, side="right") - 1, 0, len(keys) - 2)
        share = (wanted - keys[left]) / np.maximum(keys[left + 1] - keys[left], 1)
        return self.hours[left] + share * (self.hours[left + 1] - self.hours[left])


def steady_curve(period: Period, assets: int, share: float) -> HourCurve:
    """The same share of every hour."""
    knots_ms = np.array([period.start_ms, period.end_ms])
    hours = share * (knots_ms - period.start_ms) / HOUR_MS
    return HourCurve(np.zeros(assets, dtype=int), np.zeros(2, dtype=int), knots_ms, hours)


def monthly_curve(period: Period, profile_of_asset: np.ndarray, coefficients: np.ndarray) -> HourCurve:
    """Calendar hours times a coefficient for each profile and month."""
    hours = np.cumsum(coefficients * np.diff(period.month_edges_ms) / HOUR_MS, axis=1)
    profiles, knots = len(coefficients), len(period.month_edges_ms)
    return HourCurve(
        profile_of_asset,
        np.repeat(np.arange(profiles), knots),
        np.tile(period.month_edges_ms, profiles),
        np.pad(hours, ((0, 0), (1, 0))).ravel(),
    )


@dataclass(frozen=True)
class Shift:
    """Hours after midnight, on weekdays counted from Monday as 0."""

    start_h: float
    end_h: float
    weekdays: Sequence[int]


def shift_curve(period: Period, assets: int, shifts: Sequence[Shift], holidays: Sequence[date]) -> HourCurve:
    """The hours inside any shift, by the site's clock."""
    days = pd.date_range(pd.Timestamp(period.first_day) - pd.Timedelta(days=1), period.last_day, unit="s")
    days = days[~days.isin(pd.DatetimeIndex(holidays))]
    edges = []
    for shift in shifts:
        worked = days[days.weekday.isin(shift.weekdays)]
        hours = (shift.start_h, shift.end_h + 24 * (shift.end_h <= shift.start_h))
        edges.append([period.local_to_ms(worked + pd.Timedelta(minutes=round(60 * h))) for h in hours])
    start_ms, end_ms = np.clip(np.concatenate(edges, axis=1), period.start_ms, period.end_ms)
    spans = unite(np.zeros(len(start_ms), dtype=int), start_ms, end_ms, end_ms > start_ms)
    inner_ms = np.column_stack([spans.start_ms, spans.end_ms]).ravel()
    knots_ms = np.concatenate([[period.start_ms], inner_ms, [period.end_ms]])
    is_worked = np.arange(len(knots_ms) - 1) % 2 == 1
    hours_so_far = np.append(0, np.cumsum(np.diff(knots_ms) * is_worked)) / HOUR_MS
    return HourCurve(np.zeros(assets, dtype=int), np.zeros(len(knots_ms), dtype=int), knots_ms, hours_so_far)
