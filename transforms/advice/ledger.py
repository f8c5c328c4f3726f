"""Every failure of the record with its causes and what it lost, and every asset with its span."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.transforms.advice.causes import is_mended, with_causes
from wearline.transforms.files.cells import combinations
from wearline.transforms.names import UNASSIGNED
from wearline.transforms.series.done_work import DoneWork
from wearline.transforms.timeline.coding import NO_CLASS, codes_of
from wearline.transforms.timeline.spans import sort_keys

_LABELS = ("problem", "subsystem", "mode", "activity", "text")
_DAY = np.timedelta64(1, "D")
# Where this share of the machines have a family, one that has none has no peers. Otherwise it may well have.
_MOSTLY_KNOWN = 0.5


@dataclass(frozen=True)
class Ledgers:
    """Days are counted back from `end`. With no dates there is none, and `days` is 0.

    `places` has, by its `row_id`, the place in `failures` at which each register row is counted.
    """

    failures: pd.DataFrame
    places: pd.Series
    assets: pd.DataFrame
    end: np.datetime64
    days: float


def ledgers(
    events: pd.DataFrame,
    stops: pd.DataFrame,
    assets: pd.DataFrame,
    period: pd.DataFrame,
    kpis: pd.DataFrame,
    intervals: pd.DataFrame,
    mended: Sequence[DoneWork] = (),
) -> Ledgers | None:
    """None for a site with no failure."""
    if not kpis["failures"].any():
        return None
    end, days = np.datetime64("NaT", "s"), 0.0
    if len(period):
        end = period["last_day"].to_numpy()[0] + _DAY
        days = (end - period["first_day"].to_numpy()[0]) / _DAY
    of_assets = _asset_ledger(assets, kpis, intervals, end)
    failures, places = _failure_ledger(events, stops, intervals, of_assets, end)
    failures["is_mended"] = is_mended(failures, of_assets, end, mended)
    return Ledgers(with_causes(failures, of_assets), places, of_assets, end, days)


def _asset_ledger(
    assets: pd.DataFrame, kpis: pd.DataFrame, intervals: pd.DataFrame, end: np.datetime64
) -> pd.DataFrame:
    """With `from_days_ago`, `to_days_ago`, `operating_h`, `end_age_h`, `lost_h`, and a number for `peers`."""
    names = pd.Index(assets["asset"])
    figures = kpis[kpis["level"] == "asset"].astype({"unit": str}).set_index("unit").reindex(names)
    own = intervals.loc[intervals["level"] == "asset", ["asset", "age_h"]]
    end_age_h = own["age_h"].groupby(codes_of(own["asset"], names)).max().reindex(range(len(names)))
    # A log with no column of machines may be of one, or of a whole site.
    is_unnamed = (assets["asset"] == UNASSIGNED) & (assets["form"] == "stop")
    return assets.reset_index(drop=True).assign(
        is_in_service=assets["is_in_service"].to_numpy(bool),
        is_machine=~(assets["is_catch_all"] | is_unnamed).to_numpy(bool)
        & (figures["operating_h"] > 0).to_numpy(),
        from_days_ago=(end - assets["observed_from"].to_numpy()) / _DAY,
        to_days_ago=(end - assets["observed_to"].to_numpy()) / _DAY,
        operating_h=figures["operating_h"].fillna(0).to_numpy(),
        end_age_h=end_age_h.to_numpy(),
        lost_h=figures["lost_h"].to_numpy(),
        peers=_peers(assets),
    )


def _peers(assets: pd.DataFrame) -> np.ndarray:
    """A number for each group of like machines.

    Only an asset list's class joins those named as unlike things.
    """
    has_family = assets["family"].notna()
    is_alone = (assets["class"] == NO_CLASS) | (~has_family & (has_family.mean() >= _MOSTLY_KNOWN))
    called = assets["name"].astype(object).fillna(assets["asset"].astype(object).mask(has_family, ""))
    words = called.str.casefold().str.findall(r"[^\W\d_]{3,}").str.join(" ").mask(assets["class"].notna(), "")
    peers = pd.factorize(assets["family"].astype(str) + "/" + words)[0]
    return np.where(is_alone, len(assets) + np.arange(len(assets)), peers)


def _failure_ledger(
    events: pd.DataFrame,
    stops: pd.DataFrame,
    intervals: pd.DataFrame,
    assets: pd.DataFrame,
    end: np.datetime64,
) -> tuple[pd.DataFrame, pd.Series]:
    """A row for each cause of each failure, in order of asset and time. `asset` is a place in `assets`.

    A `failure` whose rows name two problems is one `count` of each, and each is half of it by `share`.
    Its hours are scaled to the asset's `lost_h`, so that no hour counts twice.
    """
    rows = events[events["kind"] == "failure"]
    asset = codes_of(rows["asset"], pd.Index(assets["asset"]))
    moment = rows["started_at"].where(rows["form"] == "stop", rows["ended_at"]).to_numpy()
    days_ago = (end - moment) / _DAY
    first_row = _first_rows(rows, asset, days_ago, stops, assets, end)
    aged = intervals.loc[(intervals["level"] == "asset") & intervals["is_failure"], ["row_id", "age_h"]]
    place = pd.Index(aged["row_id"].to_numpy(np.int64)).get_indexer(first_row)
    is_counted = (place >= 0) | (assets["is_catch_all"].to_numpy(bool)[asset] & (first_row >= 0))
    # A row after the period would be taken for a part of its last stop.
    is_counted &= ~(days_ago < 0)
    age_h = np.append(aged["age_h"], np.nan)[place]

    kept = np.flatnonzero(is_counted)
    kept = kept[np.lexsort((np.nan_to_num(age_h[kept]), -np.nan_to_num(days_ago[kept]), asset[kept]))]
    labels = {name: rows[name].astype("category").array[kept] for name in _LABELS}
    causes = [labels[name].codes + 1 for name in ("problem", "subsystem")]
    entry = pd.factorize(combinations([first_row[kept], *causes]))[0]
    first = np.unique(entry, return_index=True)[1]
    count = rows["count"].to_numpy(float, na_value=1)[kept]
    failure = pd.factorize(first_row[kept][first])[0]
    ledger = pd.DataFrame(
        {
            **{name: values[first] for name, values in labels.items()},
            **{name: values[kept][first] for name, values in (("asset", asset), ("days_ago", days_ago))},
            "moment": moment[kept][first],
            "age_h": age_h[kept][first],
            "failure": failure,
            "count": count[first],
            "share": count[first] / np.bincount(failure)[failure],
            "repair_h": _hours_down(rows[["started_at", "ended_at", "duration_h"]].iloc[kept], entry),
            "waiting_h": _summed(rows["waiting_h"].to_numpy()[kept], entry),
            # A column of nothing but zeros was never filled in.
            "cost": _summed(rows["cost"].to_numpy()[kept], entry) if rows["cost"].any() else np.nan,
        }
    )
    hours = ledger["repair_h"] * ledger["count"]
    of_asset = assets["lost_h"].to_numpy()[ledger["asset"]] / hours.groupby(ledger["asset"]).transform("sum")
    places = pd.Series(entry, rows["row_id"].to_numpy(np.int64)[kept])
    return ledger.assign(lost_h=hours * of_asset.fillna(1).clip(upper=1)), places


def _first_rows(
    rows: pd.DataFrame,
    asset: np.ndarray,
    days_ago: np.ndarray,
    stops: pd.DataFrame,
    assets: pd.DataFrame,
    end: np.datetime64,
) -> np.ndarray:
    """The first row of the stop that each row was merged into: the last to begin by then. -1 for none."""
    first_row, is_stop = rows["row_id"].to_numpy(np.int64).copy(), (rows["form"] == "stop").to_numpy()
    stops = stops[stops["kind"] == "failure"]
    if not is_stop.any() or stops.empty:
        return np.where(is_stop, -1, first_row)
    stop_asset = codes_of(stops["asset"], pd.Index(assets["asset"]))
    stop_s = (stops["started_at"].to_numpy() - end) / np.timedelta64(1, "s")
    row_s = np.round(-days_ago[is_stop] * 86_400)
    limits = min(stop_s.min(), row_s.min()), max(stop_s.max(), row_s.max())
    keys = sort_keys(stop_asset, stop_s, *limits)
    order = np.argsort(keys, kind="stable")
    place = np.searchsorted(keys[order], sort_keys(asset[is_stop], row_s, *limits), side="right") - 1
    is_found = (place >= 0) & (stop_asset[order][place] == asset[is_stop])
    first_row[is_stop] = np.where(is_found, stops["row_id"].to_numpy(np.int64)[order][place], -1)
    return first_row


def _hours_down(rows: pd.DataFrame, entry: np.ndarray) -> np.ndarray:
    """Rows that overlap, as two trades' do on one job, lose no more than their whole span."""
    by_entry = rows.groupby(entry)
    span_h = (by_entry["ended_at"].max() - by_entry["started_at"].min()) / pd.Timedelta(hours=1)
    most_h = np.maximum(span_h.to_numpy(float), by_entry["duration_h"].max().to_numpy(float))
    summed = _summed(rows["duration_h"].to_numpy(), entry)
    return np.where(most_h < summed, most_h, summed)


def _summed(amounts: np.ndarray, entry: np.ndarray) -> np.ndarray:
    """NaN where none is known."""
    return np.where(
        np.bincount(entry, ~np.isnan(amounts)) > 0, np.bincount(entry, np.nan_to_num(amounts)), np.nan
    )
