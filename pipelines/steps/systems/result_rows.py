"""The rows of a system's long run, and of its course over time."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from wearline.models import markov
from wearline.models.markov.sensitivity import availability_bounds
from wearline.pipelines.settings.systems import HOURS_IN
from wearline.pipelines.steps.systems.observed import observed_availability
from wearline.pipelines.steps.systems.study import Rows, Study, finite, profit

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
        "mttff_h": finite(first.mean_h),
        "mttff_margin_h": first.margin_h,
        "mttff_method": first.method,
        "mtbf_h": base.mtbf_h,
        "mean_down_h": base.mean_down_h,
        "hours_per_year": study.hours_per_year,
        "failures_per_year": base.failures_per_h * study.hours_per_year,
        "downtime_h_per_year": base.unavailability * study.hours_per_year,
        "profit_per_h": profit(rewards, base.fractions),
    }
    if isinstance(study.model, markov.Diagram):
        result |= {
            "crews": system.crews,
            "fails_when_stopped": system.fails_when_stopped,
            "observed_availability": observed_availability(system, study.model, study.register),
        }
    if bounds := _bounds(study):
        result["availability_lower"], result["availability_upper"] = bounds
    yield "system_results", result
    for activity, fraction in base.fractions.items():
        row = {"activity": activity, "fraction": fraction, "reward_per_h": rewards.get(activity)}
        yield "system_activities", row
    yield from _curve_rows(study, first.mean_h, rewards)


def _bounds(study: Study) -> tuple[float, float] | None:
    base = study.base
    doubts = {name: doubt for name, found in study.rates.items() if (doubt := found.doubt)}
    if doubts and isinstance(study.model, markov.Diagram):
        return availability_bounds(study.model, base, doubts)
    if base.method == "simulated":
        return max(base.availability - base.margin, 0), min(base.availability + base.margin, 1)
    return None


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
        row = {"profit": profit(rewards, hours), "is_stated": time_h in stated}
        yield "system_curves", curve_point(found, at) | row
        for activity, so_far_h in hours.items() if time_h else ():
            amounts = {"hours": so_far_h, "fraction": min(so_far_h / time_h, 1)}
            yield "system_activity_curves", {"activity": activity, "time_h": time_h} | amounts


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
