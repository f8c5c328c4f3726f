"""What is asked of every system: its first failure, bounds, curves and states, and the same of a variant."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from wearline.models.markov.diagram import Diagram
from wearline.models.markov.recorded import BlockRates
from wearline.models.markov.results import Curves, FirstFailure, LongRun, StateFigures
from wearline.models.markov.sensitivity import availability_bounds, variant
from wearline.models.markov.solve import Model, curves, first_failure, state_figures

MAX_LISTED_STATES = 2000
_YEAR_H = 8760.0
_TIMES_IN_A_DECADE = (1, 1.2, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9)


@dataclass(frozen=True)
class Study:
    """`bounds` are on the availability. `states` is None for a diagram that has too many to list."""

    base: LongRun
    first_failure: FirstFailure
    bounds: tuple[float, float] | None
    curves: Curves
    states: StateFigures | None


def study(model: Model, base: LongRun, rates: Mapping[str, BlockRates], times_h: Sequence[float]) -> Study:
    """`base` is the model's long run. The curves have these times and the usual ones."""
    first, bounds = first_failure(model), _bounds(model, base, rates)
    usual_h = [t for t in _usual_times_h(base, first.mean_h) if not np.isclose(t, times_h, rtol=1e-6).any()]
    course = curves(model, [*times_h, *usual_h])
    is_too_large = isinstance(model, Diagram) and (base.states is None or base.states > MAX_LISTED_STATES)
    return Study(base, first, bounds, course, None if is_too_large else state_figures(model))


def study_variant(model: Model, base: LongRun) -> tuple[LongRun, FirstFailure]:
    """`base` is the long run of the model that this one was made from."""
    return variant(model, base), first_failure(model)


def profit(rewards: Mapping[str, float], amounts: Mapping[str, float]) -> float | None:
    """What so much of each activity earns; None for a system with no rewards."""
    return sum(reward * amounts[activity] for activity, reward in rewards.items()) if rewards else None


def _bounds(model: Model, base: LongRun, rates: Mapping[str, BlockRates]) -> tuple[float, float] | None:
    doubts = {name: doubt for name, found in rates.items() if (doubt := found.doubt)}
    if doubts and isinstance(model, Diagram):
        return availability_bounds(model, base, doubts)
    if base.method == "simulated":
        return max(base.availability - base.margin, 0), min(base.availability + base.margin, 1)
    return None


def _usual_times_h(base: LongRun, mttff_h: float) -> list[float]:
    """Round times, from well inside one stop to when a first failure is all but certain; and one year."""
    scales_h = [hours for hours in (base.mean_down_h, mttff_h) if 0 < hours < math.inf] or [_YEAR_H / 10]
    first_h, last_h = min(scales_h) / 20, 5 * max(scales_h)
    decades = range(math.floor(math.log10(first_h)), math.ceil(math.log10(last_h)))
    times_h = [float(f"{step}e{decade}") for decade in decades for step in _TIMES_IN_A_DECADE]
    return [0, _YEAR_H, *(time_h for time_h in times_h if first_h <= time_h <= last_h)]
