"""A column of times of day, kept apart from their dates."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wearline.transforms.files.cells import as_numpy
from wearline.transforms.values.moments import DAY_S, HOUR_S, parse_moments
from wearline.transforms.values.numbers import parse_numbers


def parse_clocks(values: pa.Array) -> np.ndarray:
    """Seconds after midnight. Excel keeps 04:00 of the next day as 1 January 1900, 04:00: that is 28 h."""
    readings = parse_moments(pc.replace_substring(values, ";", ":"))
    is_next_day = (readings.year == 1900) & (readings.month == 1) & (readings.day == 1)
    clock_s = np.where(is_next_day & np.isnan(readings.clock_s), 0, readings.clock_s)
    # Other programs give every time that date.
    if not is_next_day[~np.isnan(clock_s)].all():
        clock_s = clock_s + DAY_S * is_next_day
    return np.where(np.isnan(clock_s), _from_numbers(values), clock_s)


def has_own_date(own_day_s: np.ndarray, day_s: np.ndarray) -> np.ndarray:
    """The times typed with their date, which beats the shift's. One date before every time means nothing."""
    is_varied = len(np.unique(own_day_s[~np.isnan(own_day_s)])) > 1
    return (abs(own_day_s - day_s) <= DAY_S) & is_varied


def _from_numbers(values: pa.Array) -> np.ndarray:
    """Times typed as numbers, in the one way that suits the whole column."""
    bare = pc.replace_substring_regex(values, r"(?i) ?(h|hrs?|uhr|wib)$", "")
    numbers = parse_numbers(pc.replace_substring(bare, ",", "."), ".")
    numbers[numbers < 0] = np.nan
    known = numbers[~np.isnan(numbers)]
    if not len(known):
        return numbers
    if np.mean(known % 1 == 0) > 0.9:
        has_seconds = np.median(as_numpy(pc.utf8_length(bare))[~np.isnan(numbers)]) > 4
        return _from_digits(numbers * (1 if has_seconds else 100 if known.max() > 24 else 10000))
    if known.max() < 2:
        return np.round(numbers * DAY_S / 60) * 60
    hundredths = np.round(known % 1 * 100, 6)
    is_quarters = np.isin(hundredths, (0, 25, 50)).all() and known.max() <= 24
    if np.mean((hundredths < 60) & (hundredths % 1 == 0)) > 0.95 and not is_quarters:
        return _from_digits(np.where(numbers >= 100, numbers, np.round(numbers * 100)) * 100)
    return np.where(numbers <= 24, np.round(numbers * 60) * 60, np.nan)


def _from_digits(hhmmss: np.ndarray) -> np.ndarray:
    hour, minute, second = hhmmss // 10000, hhmmss // 100 % 100, hhmmss % 100
    return np.where(
        (hour <= 24) & (minute < 60) & (second < 60), hour * HOUR_S + minute * 60 + second, np.nan
    )
