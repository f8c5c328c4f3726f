"""The part of the section on systems that shows a system's states and activities."""

from collections.abc import Iterator

import pandas as pd

from wearline.reports import wording
from wearline.reports.blocks import Block, Grid
from wearline.reports.charts.state_diagram import state_diagram
from wearline.reports.charts.style import chart
from wearline.reports.sections.system_view import MOST_ROWS, SystemView

_MOST_NEXT_STATES = 4
_MOST_TIMES = 3


def state_pages(system: SystemView) -> Iterator[Block]:
    states, transitions = system.rows("system_states"), system.rows("system_transitions")
    if figure := state_diagram(states, transitions):
        usual = states.loc[states["probability"].idxmax()]
        title = f"It spends {wording.percent(usual['probability'])} of its time in “{wording.label(usual['state'], 40)}”"
        yield chart(
            title, figure, "Each state with its long-run share of time. In the dark ones the system is down."
        )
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
    """The share of time in each activity, and the profit, from the start up to some times and in the long run."""
    activities = system.rows("system_activities").head(MOST_ROWS)
    curves, so_far = system.rows("system_curves"), system.rows("system_activity_curves")
    curves = curves[curves["time_h"] > 0]
    times = curves[curves["is_stated"] if curves["is_stated"].any() else curves["time_h"] == 8760].tail(
        _MOST_TIMES
    )
    currency, profit = system.results.currency, system.result["profit_per_h"]

    def column(fractions: pd.Series, profit_per_h: float) -> list[str]:
        return [system.percent(f) for f in fractions] + [wording.money(profit_per_h, currency, 4)] * pd.notna(
            profit
        )

    columns = {
        "Activity": [wording.label(name) for name in activities["activity"]]
        + ["Profit an hour"] * pd.notna(profit)
    }
    columns["Earns an hour"] = [wording.money(r, currency) for r in activities["reward_per_h"]] + [
        ""
    ] * pd.notna(profit)
    for point in times.to_dict("records"):
        fractions = so_far[so_far["time_h"] == point["time_h"]]["fraction"].head(MOST_ROWS)
        columns[f"First {point['time_h']:,g} h"] = column(fractions, point["profit"] / point["time_h"])
    columns["Long run"] = column(activities["fraction"], profit)
    title = "The share of time in each activity"
    if pd.notna(profit):
        title = f"In the long run it {'earns' if profit >= 0 else 'loses'} {wording.money(abs(profit), currency, 4)} an hour"
    caption = "Activities can go on together, so their shares of time need not add to 100%."
    caption += " The first hours are simulated." * bool(times["margin"].any())
    return Grid(title, dict(columns), caption)
