"""The rows that every system has: its long run, its course over time, its states, and its sweeps."""

import math
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from itertools import product
from typing import Any

import numpy as np
from pydantic import ValidationError

from wearline.models import markov
from wearline.models.markov.sensitivity import affordable_solves, availability_bounds, variant
from wearline.pipelines.settings.systems import HOURS_IN
from wearline.pipelines.steps.systems.observed import observed_availability
from wearline.pipelines.steps.systems.study import Rows, Study
from wearline.transforms.errors import InputError

MAX_LISTED_STATES = 2000
_PATIENCE = 25
_TIMES_IN_A_DECADE = (1, 1.2, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9)


def result_rows(study: Study) -> Rows:
    base, system, first = study.base, study.system, markov.first_failure(study.model)
    rewards = study.rewards_per_h(study.values)
    result = {
        "form": "blocks" if system.blocks else "states",
        "method": base.method,
        "states": base.states,
        "availability": base.availability,
        "unavailability": base.unavailability,
        "mttff_h": _finite(first.mean_h),
        "mttff_margin_h": first.margin_h,
        "mttff_method": first.method,
        "mtbf_h": base.mtbf_h,
        "mean_down_h": base.mean_down_h,
        "hours_per_year": study.hours_per_year,
        "failures_per_year": base.failures_per_h * study.hours_per_year,
        "downtime_h_per_year": base.unavailability * study.hours_per_year,
        "profit_per_h": _profit(rewards, base.fractions),
    }
    if isinstance(study.model, markov.Diagram):
        result |= {
            "crews": system.crews,
            "fails_when_stopped": system.fails_when_stopped,
            "observed_availability": observed_availability(system, study.model, study.register),
        }
    yield (
        "system_results",
        result | dict(zip(("availability_lower", "availability_upper"), _bounds(study), strict=False)),
    )
    for activity, fraction in base.fractions.items():
        yield (
            "system_activities",
            {"activity": activity, "fraction": fraction, "reward_per_h": rewards.get(activity)},
        )
    yield from _curve_rows(study, first.mean_h, rewards)


def _bounds(study: Study) -> tuple[float, ...]:
    base = study.base
    doubts = {name: doubt for name, found in study.rates.items() if (doubt := found.doubt)}
    if doubts and isinstance(study.model, markov.Diagram):
        return availability_bounds(study.model, base, doubts)
    return (
        (max(base.availability - base.margin, 0), min(base.availability + base.margin, 1))
        if base.margin
        else ()
    )


def stated_times_h(study: Study) -> list[float]:
    return [time * study.system.hours_per_unit for time in study.system.times]


def _curve_rows(study: Study, mttff_h: float, rewards: Mapping[str, float]) -> Rows:
    stated = stated_times_h(study)
    usual = [t for t in _usual_times_h(study.base, mttff_h) if not np.isclose(t, stated, rtol=1e-6).any()]
    found = markov.curves(study.model, stated + usual)
    if missed := set(stated) - set(found.times_h):
        yield study.note(f"Its simulated curves do not reach {min(missed):,.0f} hours, one of its `times`.")
    for at, time_h in enumerate(found.times_h):
        hours = {activity: so_far[at] for activity, so_far in found.hours.items()}
        profit, is_stated = _profit(rewards, hours), time_h in stated
        yield "system_curves", curve_point(found, at) | {"profit": profit, "is_stated": is_stated}
        for activity, so_far_h in hours.items() if time_h else ():
            row = {
                "activity": activity,
                "time_h": time_h,
                "hours": so_far_h,
                "fraction": min(so_far_h / time_h, 1),
            }
            yield "system_activity_curves", row


def curve_point(found: markov.Curves, position: int) -> dict[str, Any]:
    return {
        "time_h": found.times_h[position],
        "availability": found.availability[position],
        "reliability": found.reliability[position],
        "uptime_h": found.hours["up"][position],
        "method": found.method,
        "margin": found.margin,
    }


def _usual_times_h(base: markov.LongRun, mttff_h: float) -> list[float]:
    """Round times, from well inside one stop to when a first failure is all but certain; and one year."""
    year_h = HOURS_IN["year"]
    scales_h = [hours for hours in (base.mean_down_h, mttff_h) if 0 < hours < math.inf] or [year_h / 10]
    first_h, last_h = min(scales_h) / 20, 5 * max(scales_h)
    decades = range(math.floor(math.log10(first_h)), math.ceil(math.log10(last_h)))
    times_h = [float(f"{step}e{decade}") for decade in decades for step in _TIMES_IN_A_DECADE]
    return [0, year_h, *(time_h for time_h in times_h if first_h <= time_h <= last_h)]


def state_rows(study: Study) -> Rows:
    model, states = study.model, study.base.states
    if isinstance(model, markov.Diagram) and (states is None or states > MAX_LISTED_STATES):
        return
    found = markov.state_figures(model)
    for at, name in enumerate(found.names):
        row = {
            "state": name,
            "is_up": found.is_up[at],
            "activities": ", ".join(study.system.states.get(name, [])) or None,
            "probability": found.probabilities[at],
            "sojourn_h": _finite(found.sojourn_h[at]),
            "method": found.method,
        }
        yield "system_states", row
    chances = dict(found.next_state.todok().items())
    timings: dict[tuple[int, int], list[str]] = defaultdict(list)
    if isinstance(model, markov.StateModel):
        for move in model.transitions:
            timings[model.position[move.source], model.position[move.target]].append(_timing(move))
    else:
        timings |= {
            way: [f"{chance / found.sojourn_h[way[0]]:.6g} an hour"] for way, chance in chances.items()
        }
    for (source, target), timing in sorted(timings.items()):
        chance = min(chances.get((source, target), 0), 1) if found.sojourn_h[source] > 0 else None
        way = {"from_state": found.names[source], "to_state": found.names[target]}
        yield "system_transitions", way | {"timing": "; ".join(timing), "probability": chance}


def _timing(move: markov.Transition) -> str:
    time = move.time
    if time.phases == 1:
        return f"{1 / time.mean_h:.6g} an hour"
    shape = "" if time.distribution == "fixed" else f" ({time.shape:.6g}), mean"
    return f"{time.distribution}{shape} {time.mean_h:.6g} h" + (f", clock {move.clock}" if move.clock else "")


def sweep_rows(study: Study) -> Rows:
    sweeps = study.system.sweeps
    check_affordable(study, "sweeps", sum(math.prod(map(len, sweep.values())) for sweep in sweeps))
    for position, sweep in enumerate(sweeps):
        names = dict(zip(("parameter", "other_parameter"), sweep, strict=False))
        for point in product(*(sorted(set(values)) for values in sweep.values())):
            model, rewards = _swept(study, position, dict(zip(sweep, point, strict=True)))
            result = variant(model, study.base)
            figures = {
                "sweep": position + 1,
                "availability": result.availability,
                "mttff_h": _finite(markov.first_failure(model).mean_h),
                "profit_per_h": _profit(rewards, result.fractions),
                "method": result.method,
                "margin": result.margin,
            }
            yield "system_sweeps", names | dict(zip(("value", "other_value"), point, strict=False)) | figures


def _swept(study: Study, position: int, changed: dict[str, float]) -> tuple[Any, dict[str, float]]:
    """The model and its rewards at one point of a sweep."""
    cause = "a parameter has no finite value"
    with suppress(ValidationError):
        try:
            values = study.system.values(**changed)
            return study.model_with(values), study.rewards_per_h(values)
        except InputError as error:
            cause = error.cause
    point = " and ".join(f"{name} = {value:g}" for name, value in changed.items())
    raise study.refusal(("sweeps", position), f"with {point}, {cause}", "Take that value out of the sweep.")


def check_affordable(study: Study, key: str, points: int) -> None:
    """Refuse at once a grid that would take many minutes."""
    if points and points > (most := _PATIENCE * affordable_solves(study.model, study.base)):
        cause = f"{points:,} points are too many for so large a model"
        raise study.refusal((key,), cause, f"Try at most {most:,}.")


def _profit(rewards: Mapping[str, float], amounts: Mapping[str, float]) -> float | None:
    return sum(reward * amounts[activity] for activity, reward in rewards.items()) if rewards else None


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
