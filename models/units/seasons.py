"""The allowance for seasons in the deciding trend test, from the dates of the intervals."""

import numpy as np
from scipy import special

from wearline.models.estimates import two_sided
from wearline.models.trend.seasons import DatedHistories, share_beyond_seasons
from wearline.models.units.intervals import Intervals

_MONTH = np.timedelta64(2_629_746, "s")
# The allowance only raises a p-value, so it is not worked out for one that already shows nothing.
_SHOWS_NOTHING = 0.1


def beyond_seasons(p_values: np.ndarray, intervals: Intervals, is_asset: np.ndarray) -> np.ndarray:
    """Each unit's p-value of trend, raised by as much as the seasons explain. Undated units keep theirs."""
    units, is_suspect = intervals.units, p_values < _SHOWS_NOTHING
    is_dated = units.sum(np.isnat(intervals.ended_at) | np.isnan(intervals.age_h)) == 0
    is_used = is_dated & (is_suspect | is_asset) & (units.max(intervals.age_h) > 0)
    if not (is_used & is_suspect).any():
        return p_values
    share = np.ones(len(p_values))
    share[is_used] = _shares(intervals.only(is_used).in_service(), is_asset[is_used])
    return np.where(
        is_suspect & (share < 1), two_sided(share * special.ndtri(p_values.clip(1e-300) / 2)), p_values
    )


def _shares(intervals: Intervals, is_asset: np.ndarray) -> np.ndarray:
    """An asset has the seasons of its class. Any other unit has its own."""
    series, units, assets = intervals.series, intervals.units, intervals.assets
    year_one = intervals.ended_at.min().astype("datetime64[Y]").astype("datetime64[s]")
    month = (intervals.ended_at - year_one) / _MONTH
    observed_from = (assets.observed_from[intervals.asset[series.starts]] - year_one) / _MONTH
    histories = DatedHistories(
        month,
        intervals.age_h,
        intervals.is_failure,
        series,
        units.where(intervals.starts_series),
        np.fmin(observed_from, series.first(month)),
    )
    class_of_unit = assets.class_number[intervals.asset[units.starts]]
    return share_beyond_seasons(
        histories, np.where(is_asset, len(is_asset) + class_of_unit, np.arange(len(is_asset)))
    )
