"""Cuts a dated history into bins of time, as tables of counts and exposures to forecast from."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.transforms.series.dated import DatedHistory, Failures
from wearline.transforms.series.levels import class_codes

_LEAST_DAYS = 14
_BINS_PER_HORIZON, _MOST_HORIZONS = 6, 20


@dataclass(frozen=True)
class Binned:
    """A row is a unit and a column a bin. Exposures, past and `ahead`, are in bins of service.

    `levels` has the failures of each way to total the units, and each unit's group in it: None for the site.
    The units are `is_listed` if more is known of which there are than their failures tell.
    """

    counts: np.ndarray
    exposure: np.ndarray
    ahead: np.ndarray
    known_from: np.ndarray
    fleet: np.ndarray
    is_listed: bool
    levels: list[tuple[Failures, np.ndarray | None]]


@dataclass(frozen=True)
class BinnedHistory:
    """The assets come first in `tables`. A replay looks `replay_days` ahead."""

    edges: pd.DatetimeIndex
    replay_days: int
    bins_per_horizon: int
    tables: list[Binned]


def binned_history(dated: DatedHistory, site_name: str, horizon_days: int) -> BinnedHistory | None:
    if dated.days < _LEAST_DAYS or not len(dated.by_asset.unit):
        return None
    replay_days = min(horizon_days, dated.days // 4)
    # Many logs give no time of day, so no bin is shorter than one.
    per_horizon = min(_BINS_PER_HORIZON, replay_days)
    bin_days = replay_days / per_horizon
    # The first bin takes all that is left over, however long ago.
    bins = min(dated.days * per_horizon // replay_days, _MOST_HORIZONS * per_horizon)
    edges_day = np.append(-dated.days, replay_days * np.arange(1 - bins, 1) / per_horizon)
    exposure = dated.days_in_service(edges_day) / bin_days
    ahead = dated.assets["is_in_service"].to_numpy(bool) * horizon_days / bin_days

    tables = [_of_assets(dated, site_name, edges_day, exposure, ahead)]
    in_service = max(np.count_nonzero(ahead), 1)
    for failures in dated.by_cause:
        tables.append(
            _alone(failures, edges_day, exposure.sum(axis=0) / in_service, ahead.sum() / in_service)
        )
    if dated.by_line:
        # A line is there throughout, whichever of its machines come and go.
        tables.append(
            _alone(dated.by_line, edges_day, np.diff(edges_day) / bin_days, horizon_days / bin_days)
        )
    edges = (dated.end + pd.to_timedelta(edges_day, unit="D")).round("s")
    return BinnedHistory(edges, replay_days, per_horizon, tables)


def _of_assets(
    dated: DatedHistory, site_name: str, edges_day: np.ndarray, exposure: np.ndarray, ahead: np.ndarray
) -> Binned:
    assets, by_asset = dated.assets, dated.by_asset
    class_of_asset, classes = class_codes(assets)
    levels: list[tuple[Failures, np.ndarray | None]] = [(dated.of_site(site_name), None)]
    if len(classes):
        levels.append((by_asset.regrouped("class", classes, class_of_asset), class_of_asset))
    levels.append((by_asset, np.arange(len(assets))))
    # A replay knows of an asset only once it has a record. Today's forecast knows the asset list too.
    known_from = np.minimum(np.searchsorted(edges_day, assets["known_day"], side="right"), len(edges_day) - 1)
    family, is_listed = pd.factorize(assets["family"])[0] + 1, bool(assets["known_day"].isna().any())
    return Binned(by_asset.totals(edges_day), exposure, ahead, known_from, family, is_listed, levels)


def _alone(failures: Failures, edges_day: np.ndarray, exposure: np.ndarray, ahead: float) -> Binned:
    """Subsystems, modes or lines. All are exposed alike, and none is of another's fleet."""
    each, counts = np.arange(len(failures.units)), failures.totals(edges_day)
    exposures, known_from = np.broadcast_to(exposure, counts.shape), 1 + (counts > 0).argmax(axis=1)
    is_listed = failures.level == "line"
    return Binned(
        counts, exposures, np.full(len(each), ahead), known_from, each, is_listed, [(failures, each)]
    )
