"""Dated failures and times in service, in days before the end of the period, for counting by stretch."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.transforms.timeline.coding import codes_of


@dataclass(frozen=True)
class Failures:
    """The failures of one level's units. `day` is negative: days from the end of the period."""

    level: str
    units: pd.Index
    unit: np.ndarray
    day: np.ndarray
    downtime_h: np.ndarray
    cost: np.ndarray

    def totals(self, edges_day: np.ndarray, amounts: np.ndarray | None = None) -> np.ndarray:
        """Each unit's count, or sum of amounts, between each edge and the next."""
        stretches = len(edges_day) - 1
        stretch = np.searchsorted(edges_day, self.day, side="right") - 1
        inside = (stretch >= 0) & (stretch < stretches)
        weights = None if amounts is None else np.nan_to_num(amounts[inside])
        cell = self.unit[inside].astype(np.int64) * stretches + stretch[inside]
        return np.bincount(cell, weights, len(self.units) * stretches).reshape(-1, stretches).astype(float)

    def regrouped(self, level: str, units: pd.Index, group: np.ndarray) -> "Failures":
        """The same failures by groups of units; those of group -1 are left out."""
        kept = group[self.unit] >= 0
        return Failures(
            level, units, group[self.unit][kept], self.day[kept], self.downtime_h[kept], self.cost[kept]
        )


@dataclass(frozen=True)
class DatedHistory:
    """The assets whose records are dated stops. `assets` gains `from_day`, `to_day` and `known_day`."""

    end: pd.Timestamp
    days: int
    assets: pd.DataFrame
    by_asset: Failures
    by_cause: list[Failures]
    by_line: Failures | None

    def days_in_service(self, edges_day: np.ndarray) -> np.ndarray:
        """Each asset's days between each edge and the next."""
        from_day, to_day = (self.assets[name].to_numpy()[:, None] for name in ("from_day", "to_day"))
        return np.diff(np.clip(edges_day, from_day, to_day), axis=1)


def dated_history(
    site_assets: pd.DataFrame, period: pd.DataFrame, stops: pd.DataFrame, intervals: pd.DataFrame
) -> DatedHistory | None:
    assets = site_assets[site_assets["form"] == "stop"].reset_index(drop=True)
    if not len(assets):
        return None
    first_day, end = period["first_day"].iloc[0], period["last_day"].iloc[0] + pd.Timedelta(days=1)

    def days_from_end(moments: pd.Series | np.ndarray) -> np.ndarray:
        return (np.asarray(moments) - end.to_datetime64()) / np.timedelta64(1, "D")

    names, days = pd.Index(assets["asset"]), (end - first_day).days
    asset, day = codes_of(stops["asset"], names), days_from_end(stops["started_at"])
    known_day = pd.Series(day).groupby(asset).min().reindex(assets.index).to_numpy()
    assets = assets.assign(
        from_day=days_from_end(assets["observed_from"]),
        to_day=days_from_end(assets["observed_to"]),
        known_day=known_day,
    )
    taken = (stops["kind"] == "failure").to_numpy() & (day >= -days)
    amounts = (stops[name].to_numpy()[taken] for name in ("duration_h", "cost"))
    by_asset = Failures("asset", names, asset[taken], day[taken], *amounts)

    def of_level(level: str, is_wanted: np.ndarray) -> Failures | None:
        rows = np.flatnonzero(is_wanted & (intervals["level"] == level).to_numpy())
        if not len(rows):
            return None
        unit, units = pd.factorize(intervals["unit"].array[rows], sort=True)
        ended_at, *sizes = (intervals[name].to_numpy()[rows] for name in ("ended_at", "repair_h", "cost"))
        return Failures(level, pd.Index(list(units)), unit, days_from_end(ended_at), *sizes)

    is_failure = intervals["is_failure"].to_numpy(bool)
    is_dated_failure = is_failure & intervals["asset"].isin(names).to_numpy()
    by_cause = [found for level in ("subsystem", "mode") if (found := of_level(level, is_dated_failure))]
    return DatedHistory(end, days, assets, by_asset, by_cause, of_level("line", is_failure))
