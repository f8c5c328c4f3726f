"""Events from the register: the lives, repairs and cost of assets, and an OR over what has failed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wearline.models.asset_records import AssetRecords
from wearline.models.fault_tree.answer import Question
from wearline.models.fault_tree.costs import Costing, Failures
from wearline.models.fault_tree.events import Event, Life
from wearline.models.fault_tree.gates import Gate
from wearline.models.fault_tree.solved import solve
from wearline.models.markov.rates import UNSEEN_FAILURES, rate_with_no_failure

_MOST_EXPECTED_FAILURES = 0.2


@dataclass(frozen=True)
class Recorded:
    """`repair_rate` and `cost` are None where the register can't give them."""

    lives: tuple[Life, ...] = ()
    repair_rate: float | None = None
    repairs: float | None = None
    cost: float | None = None
    cost_error: float = 0.0
    borrows_cost: bool = False


def recorded_event(
    assets: AssetRecords, ages_h: np.ndarray, failures: Failures, costing: Costing
) -> Recorded:
    """The assets are in series, now at `ages_h`. One that has not run leaves the event without lives."""
    lives = _lives(assets, ages_h) if assets.has_run.all() else ()
    repairs = float(np.nansum(assets.repairs))
    repair_h = np.nansum(assets.mttr_h * assets.repairs) / repairs if repairs else 0
    if not assets.has_failed.any():
        repair_h, repairs = costing.site_repair_h, 1
    costs = costing.by_group(failures, np.zeros(len(failures.count), dtype=int), 1)
    cost = float(costs.cost[0]) if costing.unit else None
    repair_rate = 1 / repair_h if repair_h > 0 else None
    return Recorded(lives, repair_rate, repairs, cost, float(costs.cost_error[0]), bool(costs.borrows[0]))


def any_failure(
    top: str,
    names: Sequence[str],
    failures: np.ndarray,
    hours: np.ndarray,
    cost: np.ndarray,
    cost_error: np.ndarray,
) -> tuple[dict[str, Gate], Question]:
    """An OR over events that each had so many `failures` in so many `hours`, and what to ask of it.

    Each has a constant rate and is ranked under `maintain`, over a time so short that its chance is nearly in
    proportion to that rate. The order is then nearly that of expected cost per operating hour.
    """
    rates = failures / hours
    events = {
        name: Event(lives=(Life.of_rate(rates[at], failures[at]),), cost=cost[at], cost_error=cost_error[at])
        for at, name in enumerate(names)
    }
    gates, time_h = {top: Gate("or", tuple(events))}, _round_down(_MOST_EXPECTED_FAILURES / rates.sum())
    return gates, Question(solve(top, gates), events, [time_h], "unreliability", "maintain")


def _round_down(hours: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    digit, _, exponent = f"{hours:e}".partition("e")
    return float(f"{max(step for step in (1, 2, 5) if step <= float(digit))}e{exponent}")


def _lives(assets: AssetRecords, ages_h: np.ndarray) -> tuple[Life, ...]:
    if not assets.has_failed.any():
        return (Life.of_rate(rate_with_no_failure(assets.operating_h.min()).value, UNSEEN_FAILURES),)
    return tuple(_life(assets, at, float(ages_h[at])) for at in np.flatnonzero(assets.has_failed).tolist())


def _life(assets: AssetRecords, at: int, age_h: float) -> Life:
    failures, lower, upper = float(assets.failures[at]), assets.rate_now_lower[at], assets.rate_now_upper[at]
    if assets.weibull_shape[at] > 0:
        return Life(assets.weibull_scale_h[at], assets.weibull_shape[at], age_h, failures)
    if assets.model[at] in ("power_law", "recent_rate") and lower > 0:
        return Life.of_rate(assets.rate_now[at], min(_failures_worth(lower, upper), failures))
    return Life.of_rate(failures / assets.operating_h[at], failures)


def _failures_worth(lower: float, upper: float) -> float:
    """How many failures at a constant rate would give 90% bounds as wide as these."""
    return max((2 * 1.645 / np.log(upper / lower)) ** 2, 1)
