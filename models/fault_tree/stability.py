"""How far a ranking can be trusted: it is made again with the fitted parameters resampled."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from wearline.models.fault_tree.events import Event, Life, Values
from wearline.models.fault_tree.ranking import Ranking, ranked
from wearline.models.fault_tree.solved import SolvedTree

MOST_DRAWS, FEWEST_DRAWS = 1000, 100
_NODE_VISITS = 50_000_000
_SEED = 6
# In a Weibull fit to n lives, the log of the shape has variance 6/(π²n), and is independent of the
# cumulative hazard at the age where that is e^(1 − γ).
_LOG_SHAPE_VARIANCE = 6 / np.pi**2
_PIVOT_HAZARD = np.exp(1 - np.euler_gamma)


@dataclass(frozen=True)
class Stability:
    """The shares of draws in which each event `kept` its rank or came `first`, and its 90% rank bounds."""

    draws: int
    kept: np.ndarray
    first: np.ndarray
    best_rank: np.ndarray
    worst_rank: np.ndarray


def rank_stability(
    tree: SolvedTree, events: Mapping[str, Event], ranking: Ranking, step: int = 0
) -> Stability | None:
    """At the ranking's `step`-th time, with its earlier renewals as planned. None if nothing was fitted."""
    if not any(_is_fitted(events[name]) for name in tree.events):
        return None
    draws = int(np.clip(_NODE_VISITS // tree.nodes, FEWEST_DRAWS, MOST_DRAWS))
    random = np.random.default_rng(_SEED)
    drawn = {name: _resampled(events[name], random, draws) for name in tree.events}
    steps = np.full(draws, step)
    times_h, renewed_h = ranking.times_h[steps], ranking.renewed_h[:, steps]
    ranks = ranked(tree, drawn, ranking.improvement, ranking.measure, times_h, renewed_h).rank
    best, worst = np.quantile(ranks, [0.05, 0.95], axis=1, method="nearest")
    unranked = np.where(np.isnan(ranking.rank[:, step]), np.nan, 0)
    kept, first = (ranks == ranking.rank[:, steps]).mean(axis=1), (ranks == 1).mean(axis=1)
    return Stability(draws, kept + unranked, first + unranked, best, worst)


def _is_fitted(event: Event) -> bool:
    return bool(event.repairs or event.cost_error or any(life.failures for life in event.lives))


def _resampled(event: Event, random: np.random.Generator, draws: int) -> Event:
    lives = tuple(_resampled_life(life, random, draws) for life in event.lives)
    repair_rate, cost = event.repair_rate, event.cost
    if repair_rate is not None and event.repairs:
        repair_rate = repair_rate * _factors(event.repairs, random, draws)
    if cost is not None and event.cost_error:
        cost = cost * _factors(event.cost_error**-2, random, draws)
    return replace(event, lives=lives, repair_rate=repair_rate, cost=cost)


def _resampled_life(life: Life, random: np.random.Generator, draws: int) -> Life:
    if not life.failures:
        return life
    factors = _factors(life.failures, random, draws)
    if life.shape == 1:
        return replace(life, scale_h=life.scale_h / factors)
    shape = life.shape * random.lognormal(0, np.sqrt(_LOG_SHAPE_VARIANCE / life.failures), draws)
    pivot_h = life.scale_h * _PIVOT_HAZARD ** (1 / life.shape)
    return replace(life, shape=shape, scale_h=pivot_h / (_PIVOT_HAZARD * factors) ** (1 / shape))


def _factors(count: float, random: np.random.Generator, draws: int) -> Values:
    """The ratio of a true rate to its estimate from `count` occurrences."""
    return np.maximum(random.gamma(count, 1 / count, draws), 1e-9)
