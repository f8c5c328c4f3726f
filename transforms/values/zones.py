"""Moves between the site's clock and UTC, across offsets and clock changes."""

import numpy as np
import pandas as pd

from wearline.transforms.values.moments import as_datetimes, as_seconds


def to_utc(clock_s: np.ndarray, zone: str | None, *, is_summer: bool = True) -> np.ndarray:
    """`is_summer` picks the first of a repeated hour. A time in a skipped hour is read by the old clock."""
    if zone is None:
        return clock_s
    local = pd.DatetimeIndex(as_datetimes(clock_s)).tz_localize(
        zone, ambiguous=np.full(len(clock_s), is_summer), nonexistent=pd.Timedelta(hours=1)
    )
    return as_seconds(local.tz_convert(None).to_numpy())


def to_local(utc_s: np.ndarray, zone: str | None) -> np.ndarray:
    if zone is None:
        return utc_s
    local = pd.DatetimeIndex(as_datetimes(utc_s)).tz_localize("UTC").tz_convert(zone)
    return as_seconds(local.tz_localize(None).to_numpy())


def instants(
    clock_s: np.ndarray, offset_s: np.ndarray, zone: str | None, *, is_summer: bool = True
) -> np.ndarray:
    """In UTC: by a time's own offset where it has one, and else by the zone."""
    return np.where(np.isnan(offset_s), to_utc(clock_s, zone, is_summer=is_summer), clock_s - offset_s)
