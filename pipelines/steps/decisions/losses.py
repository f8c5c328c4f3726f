"""What failures cost in each asset's latest year. Every saving is a share of some of these rows."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.reports.names import with_names
from wearline.transforms.series.units import by_asset
from wearline.transforms.timeline.coding import NO_CLASS, codes_of

YEAR_DAYS = 365
# One freak bill or outage should not set a yearly saving.
_CAP_QUANTILE, _LEAST_ROWS_TO_CAP = 0.98, 100


@dataclass(frozen=True)
class Losses:
    """`failures` has a row for each failure in its asset's window, with `asset` a place in `assets`.

    `per_year` makes a row a yearly figure: zero for an asset that has left, NaN where there are no dates.
    `assets` has each one's `label`, `peers` (a group number), `window_h` of operation, and `per_year`.
    """

    failures: pd.DataFrame
    assets: pd.DataFrame

    def rows_of(self, level: str, unit: str) -> np.ndarray:
        if level == "site":
            return np.arange(len(self.failures))
        if level in ("asset", "class"):
            return np.flatnonzero((self.assets[level] == unit).to_numpy()[self.failures["asset"]])
        return np.flatnonzero(self.failures[level] == unit)

    def label_of(self, asset: str) -> str:
        return next(iter(self.assets["label"][self.assets["asset"] == asset]), asset)

    @property
    def has_classes(self) -> bool:
        return bool(self.assets["class"].notna().any())


def recent_losses(
    assets: pd.DataFrame, kpis: pd.DataFrame, intervals: pd.DataFrame, events: pd.DataFrame
) -> Losses:
    assets = _with_windows(assets, kpis)
    rows = np.flatnonzero((intervals["level"] == "asset").to_numpy() & intervals["is_failure"].to_numpy(bool))
    asset = codes_of(intervals["asset"].iloc[rows], pd.Index(assets["asset"]))
    days_ago = (
        assets["observed_to"].to_numpy()[asset] - intervals["ended_at"].to_numpy()[rows]
    ) / np.timedelta64(1, "D")
    is_recent = ~(days_ago > assets["window_days"].to_numpy()[asset])
    recent, asset = intervals.iloc[rows[is_recent]], asset[is_recent]
    event = pd.Index(events["row_id"]).get_indexer(recent["row_id"].to_numpy(np.int64))
    failures = pd.DataFrame(
        {
            "asset": asset,
            "subsystem": events["subsystem"].astype("category").array[event],
            "problem": events["problem"].astype("category").array[event],
            "text": events["text"].astype("category").array[event],
            "mode": recent["mode"].astype("category").array,
            "days_ago": days_ago[is_recent],
            "count": recent["count"].to_numpy(),
            "repair_h": recent["repair_h"].to_numpy(),
            "lost_h": _capped(recent["repair_h"])
            * recent["count"].to_numpy()
            * assets["lost_share"].to_numpy()[asset],
            "cost": _capped(recent["cost"]),
            "per_year": assets["per_year"].to_numpy()[asset],
        }
    )
    return Losses(failures, assets)


def _with_windows(assets: pd.DataFrame, kpis: pd.DataFrame) -> pd.DataFrame:
    """A log of stops is judged on its last year. Lives are few, so all of them count."""
    figures = by_asset(kpis).reindex(assets["asset"]).set_axis(assets.index)
    days = (assets["observed_to"] - assets["observed_from"]) / pd.Timedelta(days=1)
    window_days = days.where(assets["form"] == "life", days.clip(upper=YEAR_DAYS))
    peers = pd.factorize(assets["family"], use_na_sentinel=False)[0]
    # Where most families are known, a machine of none has no peers. Otherwise such machines may well be
    # alike.
    is_alone = (assets["class"] == NO_CLASS) | (
        assets["family"].isna() & (assets["family"].notna().mean() >= 0.5)
    )
    return assets.assign(
        label=with_names(assets),
        window_days=window_days,
        window_h=figures["operating_h"] * (window_days / days).fillna(1),
        per_year=(YEAR_DAYS / window_days.clip(lower=1)) * assets["is_in_service"].astype(float),
        lost_share=(figures["lost_h"] / figures["downtime_h"]).fillna(1),
        peers=np.where(is_alone, len(assets) + assets.index, peers),
    )


def _capped(amounts: pd.Series) -> np.ndarray:
    """Credits are kept and capped alike, so that a reversed bill cancels."""
    cap = amounts.abs().quantile(_CAP_QUANTILE) if amounts.count() >= _LEAST_ROWS_TO_CAP else np.inf
    return amounts.clip(-cap, cap).to_numpy()
