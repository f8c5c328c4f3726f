"""The part of the section on systems that shows a system's states and activities."""

from collections.abc import Iterable, Iterator

import pandas as pd

from wearline.reports import wording
from wearline.reports.blocks import Block, Grid
from wearline.reports.charts.state_diagram import state_diagram
from wearline.reports.charts.style import chart
from wearline.reports.sections.systems.view import MOST_ROWS, SystemView, if_simulated

_MOST_NEXT_STATES = 4
_MOST_TIMES = 3
_YEAR_H = 8760


def state_pages(system: SystemView) -> Iterator[Block]:
    states, transitions = system.rows("system_states"), system.rows("system_transitions")
    if figure := state_diagram(states, transitions):
        usual = states.loc[states["probability"].idxmax()]
        share, name = wording.percent(usual["probability"]), wording.label(usual["state"], 40)
        caption = "Each state with its long-run share of time. In the dark ones the system is down."
        yield chart(f"It spends {share} of its time in “{name}”", figure, caption + if_simulated(states))
    if system.result["form"] == "states":
        yield _states_grid(states, transitions)


def _states_grid(states: pd.DataFrame, transitions: pd.DataFrame) -> Grid:
    shown = states.nlargest(MOST_ROWS, "probability").sort_index()
    columns = {
        "State": [wording.label(name, 22) for name in shown["state"]],
        "What goes on": list(map(wording.label, shown["activities"])),
        "Time (%)": [wording.figure(100 * share) for share in shown["probability"]],
        "Mean stay (h)": list(map(wording.figure, shown["sojourn_h"])),
        "Where it goes next": [
            _next_states(transitions[transitions["from_state"] == name]) for name in shown["state"]
        ],
    }
    caption = f"The {len(shown)} most likely of {len(states):,} states; all are in tables.xlsx."
    return Grid(
        "How long each state lasts, and what follows it", dict(columns), caption * (len(states) > len(shown))
    )


def _next_states(ways: pd.DataFrame) -> str:
    likeliest = ways[ways["probability"] > 0].nlargest(_MOST_NEXT_STATES, "probability").to_dict("records")
    return ", ".join(
        f"{wording.label(w['to_state'], 18)} {wording.percent(w['probability'])}" for w in likeliest
    )


def activities_grid(system: SystemView) -> Grid:
    """The share of time in each activity, and the profit: up to some times, and in the long run."""
    activities = system.rows("system_activities").head(MOST_ROWS)
    so_far, times = system.rows("system_activity_curves"), _times(system.rows("system_curves"))
    currency, profit = system.results.currency, system.result["profit_per_h"]

    def column(cells: Iterable[str], profit_cell: str) -> list[str]:
        return [*cells, profit_cell] if pd.notna(profit) else list(cells)

    def shares(fractions: pd.Series, profit_per_h: float) -> list[str]:
        return column(map(system.percent, fractions), wording.money(profit_per_h, currency, 4))

    columns = {
        "Activity": column(map(wording.label, activities["activity"]), "Profit an hour"),
        "Earns an hour": column((wording.money(r, currency) for r in activities["reward_per_h"]), ""),
    }
    for time_h, earned in zip(times["time_h"], times["profit"], strict=True):
        fractions = so_far["fraction"][so_far["time_h"] == time_h].head(MOST_ROWS)
        columns[f"First {time_h:,.8g} h"] = shares(fractions, earned / time_h)
    columns["Long run"] = shares(activities["fraction"], profit)
    title = "The share of time in each activity"
    if pd.notna(profit):
        verb = "earns" if profit >= 0 else "loses"
        title = f"In the long run it {verb} {wording.money(abs(profit), currency, 4)} an hour"
    caption = "Activities can go on together, so their shares of time need not add to 100%."
    return Grid(title, dict(columns), caption + if_simulated(times, "The first hours are simulated."))


def _times(curves: pd.DataFrame) -> pd.DataFrame:
    """The last few of the system's own times, or else one year."""
    stated = curves[curves["is_stated"] & (curves["time_h"] > 0)]
    return stated.tail(_MOST_TIMES) if len(stated) else curves[curves["time_h"] == _YEAR_H]
