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
from wearline.transforms.series.binned import Binned, binned_history
from wearline.transforms.series.dated import Failures, dated_history

_AMOUNT_COLUMNS = {
    "downtime_h": ("downtime_h", "downtime_lower_h", "downtime_upper_h"),
    "cost": ("cost", "cost_lower", "cost_upper"),
}


@step("decisions", FORECASTS, BACKTESTS, FORECAST_REPLAYS, passes=("dated",))
def forecasts(
    site: Site, assets: pd.DataFrame, period: pd.DataFrame, stops: pd.DataFrame, intervals: pd.DataFrame
) -> Outputs:
    """One row is a unit's failures, downtime and cost over the horizon, with 90% intervals."""
    dated = dated_history(assets, period, stops, intervals)
    horizon_days = site.settings.forecast.horizon_days
    if dated is None or (binned := binned_history(dated, site.name, horizon_days)) is None:
        return {"dated": dated}
    made = [each for table in binned.tables for each in _forecast(table, binned.bins_per_horizon)]
    return {
        "forecasts": pd.concat(_forecast_rows(*each) for each in made).assign(horizon_h=24.0 * horizon_days),
        "backtests": _backtest_rows(made).assign(horizon_h=24.0 * binned.replay_days),
        "forecast_replays": _replay_rows(made[0][1], binned.edges),
        "dated": dated,
    }


def _forecast(table: Binned, bins_per_horizon: int) -> list[tuple[Failures, CountForecast]]:
    history = History(
        table.counts, table.exposure, table.known_from, table.fleet, bins_per_horizon, table.is_listed
    )
    failures, groups = zip(*table.levels, strict=True)
    return list(zip(failures, forecast_counts(history, table.ahead, groups), strict=True))


def _forecast_rows(failures: Failures, counts: CountForecast) -> pd.DataFrame:
    units = len(failures.units)
    rows = {"level": failures.level, "unit": failures.units, "n": np.bincount(failures.unit, minlength=units)}
    rows |= _count_columns(counts.mean, counts.variance)
    for measure, names in _AMOUNT_COLUMNS.items():
        if sizes := sizes_of(*failures.recent_sizes(measure), units):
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
