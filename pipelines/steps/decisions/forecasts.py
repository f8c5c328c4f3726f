"""The step that forecasts failures, downtime and cost, and keeps the forecast's track record."""

import numpy as np
import pandas as pd

from wearline.models.forecast.amounts import amount_bounds, sizes_of
from wearline.models.forecast.rates import History
from wearline.models.forecast.replay import CountForecast, forecast_counts
from wearline.models.forecast.spread import count_interval
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables.decisions import BACKTESTS, FORECAST_REPLAYS, FORECASTS
from wearline.transforms.series.dated import DatedHistory, Failures, dated_history
from wearline.transforms.series.levels import class_codes

_BINS_PER_HORIZON = 3
_MOST_BINS = 120
_LEAST_DAYS = 14
# Repair times and prices move, so sizes come from the last two years where those hold enough failures.
_SIZE_DAYS, _SIZE_FAILURES = 730, 200


@step("decisions", FORECASTS, BACKTESTS, FORECAST_REPLAYS, passes=("dated",))
def forecasts(
    site: Site, assets: pd.DataFrame, period: pd.DataFrame, stops: pd.DataFrame, intervals: pd.DataFrame
) -> Outputs:
    """One row is a unit's failures, downtime and cost over the horizon, with 90% intervals."""
    dated = dated_history(assets, period, stops, intervals)
    if dated is None or dated.days < _LEAST_DAYS or not len(dated.by_asset.unit):
        return {"dated": dated}
    horizon_days = site.settings.forecast.horizon_days
    replay_days = min(horizon_days, dated.days // 4)
    bin_days = replay_days / _BINS_PER_HORIZON
    # The first bin takes all that is left over, however long ago.
    bins = min(int(dated.days / bin_days), _MOST_BINS)
    edges_day = np.append(-dated.days, replay_days * np.arange(1 - bins, 1) / _BINS_PER_HORIZON)
    exposure = dated.days_in_service(edges_day) / bin_days
    bins_ahead = dated.assets["is_in_service"].to_numpy(bool) * horizon_days / bin_days

    made = _of_assets(site.name, dated, edges_day, exposure, bins_ahead)
    made += [_of_causes(failures, edges_day, exposure, bins_ahead) for failures in dated.by_cause]
    if dated.by_line:
        # A line is there throughout, whichever of its machines come and go.
        all_days = np.diff(edges_day)[None] / bin_days
        made.append(_of_causes(dated.by_line, edges_day, all_days, np.array([horizon_days / bin_days])))
    frames = [_forecast_rows(*each) for each in made]
    edges = dated.end + pd.to_timedelta(edges_day, unit="D")
    return {
        "forecasts": pd.concat(frames).assign(horizon_h=24.0 * horizon_days),
        "backtests": _backtest_rows(made).assign(horizon_h=24.0 * replay_days),
        "forecast_replays": _replay_rows(made[0][1], edges.round("s")),
        "dated": dated,
    }


def _of_assets(
    site_name: str, dated: DatedHistory, edges_day: np.ndarray, exposure: np.ndarray, bins_ahead: np.ndarray
) -> list[tuple[Failures, CountForecast]]:
    """The site, the classes and the assets. The first two are sums of the last."""
    assets, by_asset = dated.assets, dated.by_asset
    class_of_asset, classes = class_codes(assets)
    family = pd.factorize(assets["family"])[0]
    # A replay knows of an asset only once it has a record. Today's forecast knows the asset list too.
    known_from = np.minimum(np.searchsorted(edges_day, assets["known_day"], side="right"), len(edges_day) - 1)
    history = History(by_asset.totals(edges_day), exposure, known_from, family + 1, _BINS_PER_HORIZON)
    groups = {"site": (pd.Index([site_name]), np.zeros(len(assets), dtype=int))}
    groups |= {"class": (classes, class_of_asset)} if len(classes) else {}
    groups |= {"asset": (by_asset.units, np.arange(len(assets)))}
    counts = forecast_counts(history, bins_ahead, [group for _, group in groups.values()])
    return [
        (by_asset.regrouped(level, *groups[level]), each) for level, each in zip(groups, counts, strict=True)
    ]


def _of_causes(
    failures: Failures, edges_day: np.ndarray, exposure: np.ndarray, bins_ahead: np.ndarray
) -> tuple[Failures, CountForecast]:
    """Subsystems or modes, each exposed as the whole fleet is. None is like another, so none borrows."""
    each, assets = np.arange(len(failures.units)), max(np.count_nonzero(bins_ahead), 1)
    counts = failures.totals(edges_day)
    fleet_exposure = np.broadcast_to(exposure.sum(axis=0) / assets, counts.shape)
    history = History(counts, fleet_exposure, 1 + (counts > 0).argmax(axis=1), each, _BINS_PER_HORIZON)
    return failures, forecast_counts(history, np.full(len(each), bins_ahead.sum() / assets), [each])[0]


def _forecast_rows(failures: Failures, counts: CountForecast) -> pd.DataFrame:
    units = len(failures.units)
    rows = {"level": failures.level, "unit": failures.units, "n": np.bincount(failures.unit, minlength=units)}
    rows |= _count_columns(counts.mean, counts.variance)
    is_recent = failures.day >= -_SIZE_DAYS
    is_recent |= is_recent.sum() < _SIZE_FAILURES
    for amounts, names in (
        (failures.downtime_h, ("downtime_h", "downtime_lower_h", "downtime_upper_h")),
        (failures.cost, ("cost", "cost_lower", "cost_upper")),
    ):
        if sizes := sizes_of(failures.unit[is_recent], amounts[is_recent], units):
            figures = counts.mean * sizes.mean, *amount_bounds(counts.mean, counts.variance, sizes)
            rows |= dict(zip(names, figures, strict=True))
    return pd.DataFrame(rows)[counts.mean > 0]


def _count_columns(mean: np.ndarray, variance: np.ndarray) -> dict[str, np.ndarray]:
    lower, upper = count_interval(mean, variance)
    return {"expected": mean, "lower": lower, "upper": upper}


def _backtest_rows(made: list[tuple[Failures, CountForecast]]) -> pd.DataFrame:
    return pd.DataFrame(
        {"level": failures.level, "method": method, "origins": len(counts.replays), **vars(score)}
        for failures, counts in made
        for method, score in counts.scores.items()
    )


def _replay_rows(of_site: CountForecast, edges: pd.DatetimeIndex) -> pd.DataFrame | None:
    frames = [
        pd.DataFrame(
            {"origin": edges[each.origin], "actual": each.actual} | _count_columns(each.mean, each.variance)
        )
        for each in of_site.replays
    ]
    return pd.concat(frames) if frames else None
