"""The days under analysis, and the conversion of clock times to and from milliseconds."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

HOUR_MS = 3_600_000
DAY_MS = 24 * HOUR_MS


def to_ms(utc: Any) -> np.ndarray:
    """Naive UTC times as whole milliseconds, with NaN where there is none."""
    moments = np.asarray(utc).astype("datetime64[ms]")
    return np.where(np.isnat(moments), np.nan, moments.astype(np.int64))


@dataclass(frozen=True)
class Period:
    """Whole days by the site's clock, both ends included."""

    first_day: date
    last_day: date
    timezone: str | None = None

    @cached_property
    def months(self) -> pd.DatetimeIndex:
        return pd.date_range(self.first_day.replace(day=1), self.last_day, freq="MS", unit="s")

    @cached_property
    def month_edges_ms(self) -> np.ndarray:
        return self.local_to_ms([self.first_day, *self.months[1:].date, self.last_day + timedelta(days=1)])

    @property
    def start_ms(self) -> float:
        return float(self.month_edges_ms[0])

    @property
    def end_ms(self) -> float:
        return float(self.month_edges_ms[-1])

    def month_of(self, moments_ms: np.ndarray) -> np.ndarray:
        """The nearest month's place in `months`; one past the last where there is no moment."""
        nearest = np.searchsorted(self.month_edges_ms[1:-1], moments_ms, side="right")
        return np.where(np.isnan(moments_ms), len(self.months), nearest)

    def cut_by_month(self, start_ms: np.ndarray, end_ms: np.ndarray) -> tuple[np.ndarray, ...]:
        """Cut spans at month ends and to the period: each piece's span, month, start and end."""
        first, last = self.month_of(start_ms), self.month_of(end_ms)
        span, step = repeat_each(last - first + 1)
        month = first[span] + step
        low, high = self.month_edges_ms[month], self.month_edges_ms[month + 1]
        return span, month, np.clip(start_ms[span], low, high), np.clip(end_ms[span], low, high)

    def local_to_ms(self, local: Any) -> np.ndarray:
        moments = pd.DatetimeIndex(np.asarray(local, dtype="datetime64[ms]"))
        if self.timezone:
            is_summer = np.ones(len(moments), dtype=bool)
            moments = moments.tz_localize(self.timezone, is_summer, "shift_forward").tz_convert(None)
        return to_ms(moments)

    def ms_to_local(self, moments_ms: np.ndarray) -> np.ndarray:
        whole_ms = np.where(np.isnan(moments_ms), np.iinfo(np.int64).min, moments_ms).astype(np.int64)
        moments = pd.DatetimeIndex(whole_ms.view("datetime64[ms]"))
        if self.timezone:
            moments = moments.tz_localize("UTC").tz_convert(self.timezone).tz_localize(None)
        return moments.to_numpy()


def repeat_each(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each index as often as its count says, and 0, 1, 2... along each run."""
    index = np.repeat(np.arange(len(counts)), counts)
    return index, np.arange(len(index)) - (np.cumsum(counts) - counts)[index]
