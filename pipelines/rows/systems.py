"""The rows that every system has: its long run, its course over time, its states and its sweeps."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from wearline.models import markov
from wearline.models.markov.study import Study, profit
from wearline.pipelines.inputs.systems import StatedSystem, SweepPoint
from wearline.reports.notes import Caveat
from wearline.reports.notes import systems as words
from wearline.transforms.notes import Note

# A table's name, and one row of it less the system's name.
Row = tuple[str, dict[str, Any]]
Rows = Iterator[Row]


def note_row(stated: StatedSystem, caveat: Caveat) -> Row:
    return "system_notes", vars(Note(words.topic(stated.system.name), *caveat))


def result_rows(stated: StatedSystem, found: Study, observed_availability: float | None) -> Rows:
    system, base, first = stated.system, found.base, found.first_failure
    rewards = stated.rewards_per_h(stated.values)
    result = {
        "form": "blocks" if system.blocks else "states",
        "method": base.method,
        "states": base.states,
        "availability": base.availability,
        "unavailability": base.unavailability,
        "observed_availability": observed_availability,
        "mttff_h": _finite(first.mean_h),
        "mttff_margin_h": first.margin_h,
        "mttff_method": first.method,
        "mtbf_h": base.mtbf_h,
        "mean_down_h": base.mean_down_h,
        "hours_per_year": stated.hours_per_year,
        "failures_per_year": base.failures_per_h * stated.hours_per_year,
        "downtime_h_per_year": base.unavailability * stated.hours_per_year,
        "profit_per_h": profit(rewards, base.fractions),
    }
    if system.blocks:
        result |= {"crews": system.crews, "fails_when_stopped": system.fails_when_stopped}
    if found.bounds:
        result["availability_lower"], result["availability_upper"] = found.bounds
    yield "system_results", result
    for activity, fraction in base.fractions.items():
        row = {"activity": activity, "fraction": fraction, "reward_per_h": rewards.get(activity)}
        yield "system_activities", row
    yield from _curve_rows(stated, found.curves, rewards)
    if found.states:
        yield from _state_rows(stated, found.states)
        yield from _transition_rows(stated.model, found.states)


def sweep_row(point: SweepPoint, result: markov.LongRun, first: markov.FirstFailure) -> Row:
    row = {
        "sweep": point.position + 1,
        **dict(zip(("parameter", "other_parameter"), point.values, strict=False)),
        **dict(zip(("value", "other_value"), point.values.values(), strict=False)),
        "mttff_h": _finite(first.mean_h),
        "profit_per_h": profit(point.rewards_per_h, result.fractions),
    }
    return "system_sweeps", row | availability_of(result)


def availability_of(result: markov.LongRun) -> dict[str, Any]:
    return {"availability": result.availability, "method": result.method, "margin": result.margin}


def curve_point(found: markov.Curves, position: int) -> dict[str, Any]:
    return {
        "time_h": found.times_h[position],
        "availability": found.availability[position],
        "reliability": found.reliability[position],
        "uptime_h": found.hours["up"][position],
        "method": found.method,
        "margin": found.margin,
    }


def _curve_rows(stated: StatedSystem, found: markov.Curves, rewards: Mapping[str, float]) -> Rows:
    if missed := set(stated.times_h) - set(found.times_h):
        yield note_row(stated, words.curves_fall_short(min(missed)))
    for at, time_h in enumerate(found.times_h):
        hours = {activity: so_far[at] for activity, so_far in found.hours.items()}
        row = {"profit": profit(rewards, hours), "is_stated": time_h in stated.times_h}
        yield "system_curves", curve_point(found, at) | row
        for activity, so_far_h in hours.items() if time_h else ():
            amounts = {"hours": so_far_h, "fraction": min(so_far_h / time_h, 1)}
            yield "system_activity_curves", {"activity": activity, "time_h": time_h} | amounts


def _state_rows(stated: StatedSystem, found: markov.StateFigures) -> Rows:
    for at, name in enumerate(found.names):
        row = {
            "state": name,
            "is_up": found.is_up[at],
            "activities": ", ".join(stated.system.states.get(name, [])) or None,
            "probability": found.probabilities[at],
            "sojourn_h": _finite(found.sojourn_h[at]),
            "method": found.method,
        }
        yield "system_states", row


def _transition_rows(model: markov.Diagram | markov.StateModel, found: markov.StateFigures) -> Rows:
    chances = dict(found.next_state.todok().items())
    timings: dict[tuple[int, int], list[str]] = defaultdict(list)
    if isinstance(model, markov.StateModel):
        for move in model.transitions:
            timings[model.position[move.source], model.position[move.target]].append(_timing(move))
    else:
        timings |= {
            way: [words.rate_timing(chance / found.sojourn_h[way[0]])] for way, chance in chances.items()
        }
    for (source, target), timing in sorted(timings.items()):
        chance = float(f"{chances.get((source, target), 0):.12g}") if found.sojourn_h[source] > 0 else None
        way = {"from_state": found.names[source], "to_state": found.names[target]}
        yield "system_transitions", way | {"timing": "; ".join(timing), "probability": chance}


def _timing(move: markov.Transition) -> str:
    time = move.time
    if time.phases == 1:
        return words.rate_timing(1 / time.mean_h)
    return words.clock_timing(time.distribution, time.shape, time.mean_h, move.clock)


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
