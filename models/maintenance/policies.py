"""The two classic preventive policies. All arguments broadcast.

`cost_ratio` is the cost of planned work over the cost of a failure, and cost rates are in failures' costs
per operating hour.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from wearline.models.solvers import find_roots

_LOG_HAZARD_RANGE = (-25.0, 3.0)
"""The cumulative hazard at an optimum. Beyond this range only two parts in a billion live to be replaced."""


@dataclass(frozen=True)
class Optimum:
    """The best interval, and the failures and planned jobs per operating hour that go with it.

    Where no interval is best, `interval_h` is NaN, nothing is saved, and the rates are those of running
    to failure. `saving_share` is a share of the cost rate of running to failure.
    """

    interval_h: np.ndarray
    saving_share: np.ndarray
    failure_rate: np.ndarray
    planned_rate: np.ndarray


def _arrays(*values: ArrayLike) -> tuple[np.ndarray, ...]:
    arrays = np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in values))
    if any((array <= 0).any() for array in arrays):
        raise ValueError("Shapes, scales, cost ratios and ages must all be above zero.")
    return arrays


def _mean_cycle(shape: np.ndarray, hazard: np.ndarray) -> np.ndarray:
    """The mean time, in scales, until a Weibull part fails or reaches a cumulative hazard."""
    return special.gamma(1 + 1 / shape) * special.gammainc(1 / shape, hazard)


@np.errstate(all="ignore")
def age_replacement(shape: ArrayLike, scale_h: ArrayLike, cost_ratio: ArrayLike) -> Optimum:
    """Replace a part with a Weibull life at a set age, or at failure if that comes first.

    It pays only if the shape is above 1 and the ratio is below 1.
    """
    shape, scale_h, cost_ratio = _arrays(shape, scale_h, cost_ratio)
    can_pay = (shape > 1) & (cost_ratio < 1)
    steepness, odds = shape[can_pay], (cost_ratio / (1 - cost_ratio))[can_pay]

    def excess(log_hazard: np.ndarray) -> np.ndarray:
        hazard = np.exp(log_hazard)
        rate = steepness * hazard ** (1 - 1 / steepness)
        return np.log(np.maximum(rate * _mean_cycle(steepness, hazard) + np.expm1(-hazard), 1e-300) / odds)

    hazard = np.full(shape.shape, np.inf)
    low, high = np.outer(_LOG_HAZARD_RANGE, np.ones(len(odds)))
    roots = find_roots(excess, low, high)
    hazard[can_pay] = np.nan_to_num(np.exp(roots), nan=np.inf)
    cycle_h = scale_h * _mean_cycle(shape, hazard)
    failure_rate, planned_rate = -np.expm1(-hazard) / cycle_h, np.exp(-hazard) / cycle_h
    relative_cost = (failure_rate + cost_ratio * planned_rate) * scale_h * special.gamma(1 + 1 / shape)
    return Optimum(
        interval_h=np.where(np.isfinite(hazard), scale_h * hazard ** (1 / shape), np.nan),
        saving_share=np.maximum(1 - relative_cost, 0) * np.isfinite(hazard),
        failure_rate=failure_rate,
        planned_rate=planned_rate,
    )


def age_replacement_cost(
    shape: ArrayLike, scale_h: ArrayLike, cost_ratio: ArrayLike, interval_h: ArrayLike
) -> np.ndarray:
    """The cost rate of replacing at any age, as a share of the cost rate of running to failure."""
    shape, scale_h, cost_ratio, interval_h = _arrays(shape, scale_h, cost_ratio, interval_h)
    hazard = (interval_h / scale_h) ** shape
    return (cost_ratio * np.exp(-hazard) - np.expm1(-hazard)) / special.gammainc(1 / shape, hazard)


@np.errstate(all="ignore")
def minimal_repair(shape: ArrayLike, scale_h: ArrayLike, cost_ratio: ArrayLike, age_h: ArrayLike) -> Optimum:
    """Overhaul a machine that follows the power law at a set interval, and only patch it in between.

    Left alone such a machine costs ever more, so the saving is against its rate at its present `age_h`.
    There is an optimum only if the shape is above 1.
    """
    shape, scale_h, cost_ratio, age_h = _arrays(shape, scale_h, cost_ratio, age_h)
    has_optimum, failures = shape > 1, cost_ratio / (shape - 1)
    interval_h = np.where(has_optimum, scale_h * failures ** (1 / shape), np.nan)
    return Optimum(
        interval_h=interval_h,
        saving_share=np.where(interval_h < age_h, 1 - (interval_h / age_h) ** (shape - 1), 0 * shape),
        failure_rate=np.where(has_optimum, failures / interval_h, _rate_at(shape, scale_h, age_h)),
        planned_rate=np.where(has_optimum, 1 / interval_h, 0 * shape),
    )


def minimal_repair_cost(
    shape: ArrayLike, scale_h: ArrayLike, cost_ratio: ArrayLike, age_h: ArrayLike, interval_h: ArrayLike
) -> np.ndarray:
    """The cost rate of overhauling at any interval, as a share of the cost rate at the present age."""
    shape, scale_h, cost_ratio, age_h, interval_h = _arrays(shape, scale_h, cost_ratio, age_h, interval_h)
    return ((interval_h / scale_h) ** shape + cost_ratio) / interval_h / _rate_at(shape, scale_h, age_h)


def _rate_at(shape: np.ndarray, scale_h: np.ndarray, age_h: np.ndarray) -> np.ndarray:
    return shape / age_h * (age_h / scale_h) ** shape
