"""Dated failures and times in service, in days before the end of the period, for counting by stretch."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.transforms.timeline.coding import codes_of

_LEAST_STRETCH_DAYS = 7
# Repair times and prices move, so sizes come from the last two years where those hold enough failures.
_SIZE_DAYS, _SIZE_FAILURES = 730, 200


@dataclass(frozen=True)
class Tally:
    """One measure, by unit and stretch. It `is_known` if half the failures or more have a size."""

    level: str
    units: pd.Index
    measure: str
    sums: np.ndarray
    squares: np.ndarray
    days_in_service: np.ndarray
    is_known: bool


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

    def tally(self, measure: str, edges_day: np.ndarray, days_in_service: np.ndarray) -> Tally:
        """The measure is `failures`, `downtime_h` or `cost`. A credit counts as nothing."""
        if measure == "failures":
            counts = self.totals(edges_day)
            return Tally(self.level, self.units, measure, counts, counts, days_in_service, len(self.day) > 0)
        sizes = np.maximum(getattr(self, measure), 0)
        sums, squares = self.totals(edges_day, sizes), self.totals(edges_day, sizes**2)
        is_known = bool(2 * np.isfinite(sizes).sum() >= max(len(sizes), 1))
        return Tally(self.level, self.units, measure, sums, squares, days_in_service, is_known)

    def recent_sizes(self, measure: str) -> tuple[np.ndarray, np.ndarray]:
        """The unit, and the `downtime_h` or `cost`, of each failure that tells what the next will be like."""
        is_recent = self.day >= -_SIZE_DAYS
        is_recent |= is_recent.sum() < _SIZE_FAILURES
        return self.unit[is_recent], getattr(self, measure)[is_recent]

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

    def of_site(self, name: str) -> Failures:
        return self.by_asset.regrouped("site", pd.Index([name]), np.zeros(len(self.assets), dtype=int))

    def days_in_service(self, edges_day: np.ndarray) -> np.ndarray:
        """Each asset's days between each edge and the next."""
        from_day, to_day = (self.assets[name].to_numpy()[:, None] for name in ("from_day", "to_day"))
        return np.diff(np.clip(edges_day, from_day, to_day), axis=1)

    def stretches(self, horizon_days: int, last_report: pd.Timestamp | None) -> dict[str, tuple[int, int]]:
        """By what it began with: the days of a latest stretch, and of those to compare it with."""
        days = min(horizon_days, self.days // 2)
        if days < _LEAST_STRETCH_DAYS:
            return {}
        stretches = {"previous_period": (days, days)}
        new_days = 0 if last_report is None else (self.end - last_report).days - 1
        if 0 < new_days <= self.days - _LEAST_STRETCH_DAYS:
            stretches["last_report"] = new_days, max(new_days, days)
        return stretches

    def tallies(self, site_name: str, edges_day: np.ndarray) -> tuple[list[Tally], list[Tally]]:
        """The site's failures, downtime and cost; and the failures of its assets, subsystems and modes."""
        asset_days = self.days_in_service(edges_day)
        fleet_days = asset_days.sum(axis=0, keepdims=True)
        site = self.of_site(site_name)
        of_site = [site.tally(name, edges_day, fleet_days) for name in ("failures", "downtime_h", "cost")]
        of_causes = [failures.tally("failures", edges_day, fleet_days) for failures in self.by_cause]
        return of_site, [self.by_asset.tally("failures", edges_day, asset_days), *of_causes]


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
