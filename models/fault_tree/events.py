"""Basic events: the chance that each has occurred at a time, as it is and with an improvement.

Times and parameters broadcast, so one call serves many times or many resampled parameters.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy.linalg import expm
from scipy.special import gamma, softmax

Values = float | np.ndarray
Improvement = Literal["parallel", "standby", "repair", "maintain"]
Measure = Literal["unreliability", "unavailability"]
LONG_RUN = np.inf


@dataclass(frozen=True)
class Life:
    """A Weibull life that has lasted to `age_h`. `failures` is how many it was fitted to, if it was."""

    scale_h: Values
    shape: Values = 1.0
    age_h: float = 0.0
    failures: float | None = None

    @classmethod
    def of_rate(cls, failure_rate: float, failures: float | None = None) -> "Life":
        return cls(1 / failure_rate if failure_rate else np.inf, failures=failures)

    @property
    def mean_rate(self) -> Values:
        return 1 / (self.scale_h * gamma(1 + 1 / self.shape))

    def hazard_over(self, time_h: Values) -> Values:
        """The hazard gathered in the next `time_h` hours."""
        with np.errstate(over="ignore"):
            to_end = np.power((self.age_h + time_h) / self.scale_h, self.shape)
        if not self.age_h:
            return to_end
        return np.minimum(to_end, 1e300) * -np.expm1(-self.shape * np.log1p(time_h / self.age_h))


@dataclass(frozen=True)
class Standby:
    """Like units of which `needed` must work. A waiting unit fails at `factor` times a running one's rate."""

    units: int
    needed: int = 1
    factor: float = 0.0


@dataclass(frozen=True)
class Event:
    """An event has a fixed `probability`, or occurs when the first of its `lives` ends.

    `repairs` is how many repairs gave the `repair_rate`, and `cost_error` is the standard error of `cost`
    over `cost`; they serve for resampling.
    """

    probability: float | None = None
    lives: tuple[Life, ...] = ()
    repair_rate: Values | None = None
    standby: Standby | None = None
    cost: Values | None = None
    repairs: float | None = None
    cost_error: float = 0.0

    def __post_init__(self) -> None:
        if (self.probability is None) != bool(self.lives):
            raise ValueError("An event has either a probability or lives.")
        if not 0 <= (self.probability or 0) <= 1:
            raise ValueError(f"The probability {self.probability} is outside 0 to 1.")

    def renewed(self) -> "Event":
        return replace(self, lives=tuple(replace(life, age_h=0.0) for life in self.lives))


def chance(event: Event, measure: Measure, time_h: np.ndarray) -> np.ndarray:
    """That the event has occurred by each time or, for `unavailability`, that it is not yet repaired then."""
    if event.probability is not None:
        return np.full(time_h.shape, event.probability)
    repair_rate = event.repair_rate if measure == "unavailability" and event.repair_rate is not None else 0.0
    failure_rate = _mean_rate(event, time_h)
    if event.standby:
        return _too_few_units(event.standby, *np.broadcast_arrays(failure_rate, repair_rate, time_h))
    both = failure_rate + repair_rate
    with np.errstate(invalid="ignore"):
        return np.where(failure_rate > 0, failure_rate / both * -np.expm1(-both * time_h), 0.0)


def improved_chance(
    event: Event, improvement: Improvement, time_h: np.ndarray, now: np.ndarray
) -> np.ndarray:
    """The event's chance with the improvement, where `now` is its chance without."""
    match improvement:
        case "parallel":
            return now**2
        case "standby" if event.standby:
            one_more = replace(event.standby, units=event.standby.units + 1)
            return chance(replace(event, standby=one_more), "unavailability", time_h)
        case "standby":
            # λ²/(λ² + 2λμ + 2μ²), written in the unavailability λ/(λ + μ).
            return now**2 / (now**2 + 2 * (1 - now))
        case "repair":
            return chance(event, "unavailability", time_h)
    return np.zeros_like(now)


def _mean_rate(event: Event, time_h: np.ndarray) -> np.ndarray:
    """The constant rate that gives the same chance of failing by each time, or the same mean life."""
    span_h = np.where((time_h > 0) & (time_h < LONG_RUN), time_h, 1.0)
    so_far = np.minimum(sum(life.hazard_over(span_h) for life in event.lives), 1e100) / span_h
    return np.where(time_h < LONG_RUN, so_far, sum(life.mean_rate for life in event.lives))


def _too_few_units(
    standby: Standby, failure_rate: np.ndarray, repair_rate: np.ndarray, time_h: np.ndarray
) -> np.ndarray:
    """A birth-death chain in the number of failed units, each with its own repair crew."""
    failed = np.arange(standby.units)
    running = np.minimum(standby.needed, standby.units - failed)
    births = failure_rate[:, None] * (running + standby.factor * (standby.units - failed - running))
    deaths = repair_rate[:, None] * (failed + 1)
    if (time_h < LONG_RUN).all():
        rates = np.zeros((len(time_h), standby.units + 1, standby.units + 1))
        rates[:, failed, failed + 1], rates[:, failed + 1, failed] = births, deaths
        rates -= rates.sum(axis=2, keepdims=True) * np.eye(standby.units + 1)
        shares = expm(rates * time_h[:, None, None])[:, 0]
    else:
        steps = np.log(births + 1e-300) - np.log(deaths + 1e-200)
        shares = softmax(np.pad(steps, ((0, 0), (1, 0))).cumsum(axis=1), axis=1)
    return shares[:, standby.units - standby.needed + 1 :].sum(axis=1).clip(0, 1)
