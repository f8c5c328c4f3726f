"""The allowance for seasons in the deciding trend test, from the dates of the intervals."""

import numpy as np
import pandas as pd
from scipy import special

from wearline.models.estimates import two_sided
from wearline.models.groups import Groups
from wearline.models.trend.seasons import DatedHistories, share_beyond_seasons
from wearline.pipelines.steps.statistics.units import Units, codes
from wearline.transforms.timeline.coding import codes_of

_MONTH = np.timedelta64(2_629_746, "s")
# The allowance only raises a p-value, so it is not worked out for one that already shows nothing.
_SHOWS_NOTHING = 0.1


def beyond_seasons(p_values: np.ndarray, units: Units, assets: pd.DataFrame) -> np.ndarray:
    """Each unit's p-value of trend, raised by as much as the seasons explain. Undated units keep theirs."""
    is_asset, is_suspect = (units.keys["level"] == "asset").to_numpy(), p_values < _SHOWS_NOTHING
    is_dated = units.rows.sum(np.isnat(units["ended_at"]) | np.isnan(units["age_h"])) == 0
    is_used = is_dated & (is_suspect | is_asset) & (units.rows.max(units["age_h"]) > 0)
    if not (is_used & is_suspect).any():
        return p_values
    share = np.ones(len(p_values))
    share[is_used] = _shares(units.only(is_used).in_service(assets), is_asset[is_used], assets)
    return np.where(
        is_suspect & (share < 1), two_sided(share * special.ndtri(p_values.clip(1e-300) / 2)), p_values
    )


def _shares(units: Units, is_asset: np.ndarray, assets: pd.DataFrame) -> np.ndarray:
    """An asset has the seasons of its class. Any other unit has its own."""
    asset = codes(units.intervals["asset"])
    is_first = asset != units.rows.previous(asset, -2)
    series, listed = Groups.of_starts(is_first), codes_of(units.intervals["asset"], pd.Index(assets["asset"]))
    year_one = units["ended_at"].min().astype("datetime64[Y]").astype("datetime64[s]")
    month = (units["ended_at"] - year_one) / _MONTH
    observed_from = (assets["observed_from"].to_numpy()[listed[is_first]] - year_one) / _MONTH
    histories = DatedHistories(
        month,
        units["age_h"],
        units["is_failure"],
        series,
        units.rows.where(is_first),
        np.fmin(observed_from, series.first(month)),
    )
    class_of_unit = pd.factorize(assets["class"], use_na_sentinel=False)[0][listed[units.rows.starts]]
    return share_beyond_seasons(
        histories, np.where(is_asset, len(is_asset) + class_of_unit, np.arange(len(is_asset)))
    )
