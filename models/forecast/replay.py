"""Makes the forecast, and replays it from earlier dates beside two naive ones."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wearline.models.forecast.level import poisson_deviance
from wearline.models.forecast.rates import History, Rates, rates_at
from wearline.models.forecast.spread import Spread, is_inside

METHODS = ("model", "whole_history", "last_period")
_MOST_ORIGINS = 16
_MOST_SCORED = 8
# A naive forecast of zero has infinite deviance, so none goes below this share of its mean.
NAIVE_FLOOR = 0.1


@dataclass(frozen=True)
class Score:
    """The mean Poisson deviance over `n` forecasts, and the share inside their 90% intervals."""

    deviance: float
    coverage: float
    n: int


@dataclass(frozen=True)
class Replay:
    """One earlier forecast of the units that were in service, and what then happened."""

    origin: int
    actual: np.ndarray
    mean: np.ndarray
    variance: np.ndarray


@dataclass(frozen=True)
class CountForecast:
    mean: np.ndarray
    variance: np.ndarray
    replays: list[Replay]
    scores: dict[str, Score]


def forecast_counts(
    history: History, bins_ahead: np.ndarray, totals: Sequence[np.ndarray | None]
) -> list[CountForecast]:
    """A forecast for each way of totalling units, given as each unit's group number, or -1.

    None stands for the whole site, which has the failures of units not yet known too. `bins_ahead` is each
    unit's coming exposure.
    """
    bins, step = history.counts.shape[1], history.bins_per_horizon
    origins = list(range(bins, step - 1, -step))[:_MOST_ORIGINS][::-1] or [bins]
    rates = rates_at(history, origins)
    return [_forecast_of(history, origins, rates, bins_ahead, group) for group in totals]


def _forecast_of(
    history: History,
    origins: list[int],
    rates: list[Rates],
    bins_ahead: np.ndarray,
    of_unit: np.ndarray | None,
) -> CountForecast:
    is_site = of_unit is None
    group = np.zeros(len(bins_ahead), dtype=int) if of_unit is None else of_unit

    def total(values: np.ndarray) -> np.ndarray:
        return np.bincount(group + 1, values, group.max() + 2)[1:]

    def predict(at_origin: Rates, exposure: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        is_single = total(exposure > 0) == 1
        pooled = 1 / (total(at_origin.failures * (exposure > 0)) + 0.5)
        own = total(at_origin.uncertainty * (exposure > 0))
        known_share = 1 - at_origin.newcomers if is_site else 1
        return total(at_origin.per_bin * exposure) / known_share, np.where(is_single, own, pooled)

    spread, replays = Spread.unlearnt(), []
    naive: dict[str, list[np.ndarray]] = {method: [] for method in METHODS[1:]}
    for origin, at_origin in zip(origins[:-1], rates, strict=False):
        counts, exposure = history.outcome(origin)
        actual = np.array([history.site_outcome(origin)]) if is_site else total(counts)
        mean, uncertainty = predict(at_origin, exposure)
        seen = total(exposure) > 0
        if seen.any() and origin in origins[-1 - _MOST_SCORED :]:
            replays.append(Replay(origin, actual[seen], mean[seen], spread.variance(mean, uncertainty)[seen]))
            for method, first in zip(naive, (0, origin - history.bins_per_horizon), strict=True):
                naive[method].append(total(history.plain_rate(first, origin) * exposure)[seen])
        spread = spread.after(actual, mean, uncertainty)
    mean, uncertainty = predict(rates[-1], bins_ahead)
    return CountForecast(mean, spread.variance(mean, uncertainty), replays, _scores(replays, naive))


def _scores(replays: list[Replay], naive: dict[str, list[np.ndarray]]) -> dict[str, Score]:
    if not replays:
        return {}
    actual, mean, variance = np.concatenate(
        [[each.actual, each.mean, each.variance] for each in replays], axis=1
    )
    scores = {"model": _score(actual, mean, variance)}
    for method, means in naive.items():
        plain = np.concatenate(means)
        floored = np.maximum(plain, NAIVE_FLOOR * max(plain.mean(), 1 / len(plain)))
        scores[method] = _score(actual, floored, floored)
    return scores


def _score(actual: np.ndarray, mean: np.ndarray, variance: np.ndarray) -> Score:
    deviance = float(poisson_deviance(actual, mean).mean())
    return Score(deviance, float(is_inside(actual, mean, variance).mean()), len(actual))
