"""Counts the failures of what was worked on, and of its untouched peers, by month either side of the work."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from wearline.transforms.series.done_work import DoneWork
from wearline.transforms.timeline.coding import codes_of, names_in

# Older months than these say little about a machine as it is now.
_MOST_MONTHS_BEFORE = 36
# With fewer untouched machines than this in its family, a machine is compared with all the others.
_LEAST_PEERS = 2
# A stop of a week, of any kind, is time out of service.
_LONG_STAND_H = 7 * 24
_DAY = np.timedelta64(1, "D")


@dataclass(frozen=True)
class Side:
    """The time before the work, or since. Row 0 of `failures` and `days` had the work; the rest are peers.

    `days` are machine-days in service, and `span_days` the days that row 0's machines were in it.
    `amounts` has the `downtime_h` and `money` of each failure of row 0.
    """

    failures: np.ndarray
    days: np.ndarray
    span_days: float
    amounts: pd.DataFrame


@dataclass(frozen=True)
class AroundWork:
    """`machines` is how many times as large as a peer the unit is."""

    before: Side
    after: Side
    machines: int
    cut_short_by: Literal["after_the_record", "left_service", "later_work"] | None


class StopLog:
    """The machines whose records are dated stops, with times in days from the start of the period."""

    def __init__(
        self,
        assets: pd.DataFrame,
        period: pd.DataFrame,
        stops: pd.DataFrame,
        events: pd.DataFrame,
        kpis: pd.DataFrame,
        downtime_per_h: float | None,
    ) -> None:
        self.assets = assets[assets["form"] == "stop"].reset_index(drop=True)
        self.names = pd.Index(self.assets["asset"].astype(str))
        self.start = period["first_day"].iloc[0]
        self.end_day = (period["last_day"].iloc[0] - self.start).days + 1
        self.from_day, self.to_day = (
            self._days(self.assets[end]) for end in ("observed_from", "observed_to")
        )
        self.stops = self._coded(stops).assign(is_failure=stops["kind"] == "failure")
        self.stands = _long_stands(self.stops)
        self.rows = events[(events["kind"] == "failure") & (events["form"] == "stop")]
        # Only the scheduled share of a machine's downtime loses production.
        figures = kpis[kpis["level"] == "asset"].set_index("unit").reindex(self.names)
        lost_share = (figures["lost_h"] / figures["downtime_h"]).fillna(1).to_numpy()
        self.price_per_h = lost_share * (downtime_per_h or np.nan)

    def around(self, work: DoneWork, all_work: Sequence[DoneWork], month_days: int) -> AroundWork | None:
        """None if none of its machines has dated stops. The day of the work is on neither side."""
        is_own = self.names.isin(work.assets) if work.assets else np.ones(len(self.names), bool)
        if not is_own.any():
            return None
        day = (work.day - self.start.date()).days
        # What follows further work in the same place is to that work's credit.
        others = [(other.day - self.start.date()).days for other in all_work if other.place == work.place]
        end_day = min([self.end_day, *(other for other in others if other > day)])
        months_before = np.clip(-(-day // month_days), 0, _MOST_MONTHS_BEFORE)
        edges_before = day - month_days * np.arange(months_before, -1, -1)
        edges_after = np.append(np.arange(max(day + 1, 0), end_day, month_days), end_day)

        failures, is_peer = self._failures(work.level), self._peer_machines(work, all_work, is_own)
        of_cause = failures[failures["cause"] == work.cause] if work.cause else failures
        # A cause that other machines don't have is compared with the other causes on its own machines.
        is_by_machine = work.cause is None or is_peer[of_cause["asset"].unique()].sum() >= _LEAST_PEERS
        if is_by_machine:
            failures = of_cause
            unit = np.where(is_own, 0, np.where(is_peer, is_peer.cumsum(), -1))[failures["asset"]]
        else:
            failures = failures[is_own[failures["asset"]]]
            touched = {
                each.cause for each in all_work if each.level == work.level and each.shares_machines(work)
            }
            causes = pd.Index([work.cause, *names_in(failures["cause"]).difference(list(touched))])
            unit = codes_of(failures["cause"], causes)

        def side(edges: np.ndarray) -> Side:
            days = self._days_in_service(edges)
            own_days, span_days = days[is_own].sum(axis=0), days[is_own].max(axis=0).sum()
            days = (
                np.vstack([own_days, days[is_peer]]) if is_by_machine else np.tile(own_days, (len(causes), 1))
            )
            month = np.searchsorted(edges, failures["day"], side="right") - 1
            is_inside = (unit >= 0) & (month >= 0) & (month < len(edges) - 1)
            counts = np.zeros(days.shape)
            np.add.at(counts, (unit[is_inside], month[is_inside]), 1)
            return Side(counts, days, span_days, failures[is_inside & (unit == 0)])

        machines = int(is_own.sum()) if is_by_machine else 1
        sides = side(edges_before), side(edges_after)
        if day >= self.end_day:
            return AroundWork(*sides, machines, "after_the_record")
        if self.to_day[is_own].max() < end_day - 1:
            return AroundWork(*sides, machines, "left_service")
        return AroundWork(*sides, machines, "later_work" if end_day < self.end_day else None)

    def _peer_machines(self, work: DoneWork, all_work: Sequence[DoneWork], is_own: np.ndarray) -> np.ndarray:
        """Those of the same families, or else all, that have had no work of their own on these failures."""
        is_peer = ~is_own & ~self.assets["is_catch_all"].to_numpy(bool)
        for other in all_work:
            is_on_other_cause = other.level == work.level and other.cause != work.cause
            if not is_on_other_cause and not other.shares_machines(work):
                is_peer &= ~self.names.isin(other.assets)
        is_like = is_peer & self.assets["family"].isin(self.assets["family"][is_own].dropna()).to_numpy()
        return is_like if is_like.sum() >= _LEAST_PEERS else is_peer

    def _failures(self, level: str | None) -> pd.DataFrame:
        """One row for each stop for a failure, or with a `level`, for each cause that its rows name."""
        failures = self.stops[self.stops["is_failure"]]
        if level:
            rows = self._coded(self.rows).assign(cause=self.rows[level])
            stops = failures[["asset", "day"]].assign(stop_day=failures["day"], stop_h=failures["downtime_h"])
            rows = pd.merge_asof(rows.sort_values("day"), stops.sort_values("day"), on="day", by="asset")
            by_stop = rows.groupby(["asset", "stop_day", "cause"], observed=True)
            failures = by_stop[["downtime_h", "cost"]].sum(min_count=1)
            failures["downtime_h"] = failures["downtime_h"].clip(upper=by_stop["stop_h"].first())
            failures = failures.reset_index().rename(columns={"stop_day": "day"})
        asset = failures["asset"].to_numpy()
        parts = pd.concat([failures["cost"], failures["downtime_h"] * self.price_per_h[asset]], axis=1)
        # A bill that has not come yet is no saving: a blank is taken at its cause's mean.
        causes = failures["cause"] if level else np.zeros(len(parts))
        parts = parts.fillna(parts.groupby(causes, observed=True).transform("mean"))
        failures = failures.assign(money=parts.sum(axis=1, min_count=1))
        return failures[failures["day"].between(self.from_day[asset], self.to_day[asset])]

    def _days_in_service(self, edges: np.ndarray) -> np.ndarray:
        """By machine and month. One that stands for an overhaul, a repair or want of work can't fail."""
        days = np.diff(np.clip(edges, self.from_day[:, None], self.to_day[:, None]), axis=1)
        begins, ends = (self.stands[name].to_numpy()[:, None] for name in ("day", "end_day"))
        np.subtract.at(days, self.stands["asset"], np.diff(np.clip(edges, begins, ends), axis=1))
        return np.maximum(days, 0)

    def _coded(self, table: pd.DataFrame) -> pd.DataFrame:
        coded = {"asset": codes_of(table["asset"], self.names), "day": self._days(table["started_at"])}
        return pd.DataFrame(coded | {"downtime_h": table["duration_h"], "cost": table["cost"]})

    def _days(self, moments: pd.Series) -> np.ndarray:
        return (moments.to_numpy() - self.start.to_datetime64()) / _DAY


def _long_stands(stops: pd.DataFrame) -> pd.DataFrame:
    """A job during which the machine stopped again was merely left open, and is no stand."""
    stops = stops.assign(end_day=stops["day"] + stops["downtime_h"] / 24).sort_values(["day", "end_day"])
    next_day = stops.groupby("asset")["day"].shift(-1)
    return stops[(stops["downtime_h"] >= _LONG_STAND_H) & ~(next_day < stops["end_day"] - 1)]
