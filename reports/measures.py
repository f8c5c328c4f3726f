"""The measure by which losses are ranked: downtime where it is recorded, else cost, else failures."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from wearline.reports.results import Results
from wearline.reports.wording import hours, label, money, whole

LEVEL_NAMES = {
    "asset": ("asset", "assets"),
    "class": ("class", "classes"),
    "subsystem": ("subsystem", "subsystems"),
    "mode": ("failure mode", "failure modes"),
    "problem": ("problem", "problems"),
    "line": ("line", "lines"),
}


@dataclass(frozen=True)
class Measure:
    """A column of the KPIs, its name in a sentence and on an axis, and how to print a value."""

    column: str
    noun: str
    axis: str
    show: Callable[[float], str]


def measures(results: Results) -> list[Measure]:
    """Those that the site records, the most telling first."""
    site, currency = results.site_kpis(), results.currency
    known = [
        Measure("downtime_h", "downtime", "Downtime (h)", hours),
        Measure(
            "failure_cost",
            "failure cost",
            with_unit("Failure cost", currency),
            lambda cost: money(cost, currency),
        ),
        Measure("failures", "failures", "Failures", whole),
    ]
    return [] if site is None else [measure for measure in known if site[measure.column] > 0]


def named(level: str, unit: object) -> str:
    """A unit in a sentence. A mode's name is often an ordinary word, so it goes in quotes."""
    return f"“{label(unit, 40)}”" if level in ("mode", "problem") else label(unit, 40)


def with_unit(header: str, unit: str | None) -> str:
    return f"{header} ({unit})" if unit else header


def ranked(results: Results, level: str, measure: Measure) -> pd.DataFrame:
    """The level's KPIs for the units that have lost anything, the worst first. A catch-all is no unit."""
    rows = results.rows("kpis", level=level)
    if level == "asset":
        rows = rows[~rows["unit"].isin(results.rows("assets", is_catch_all=True)["asset"])]
    return rows[rows[measure.column] > 0].sort_values(
        [measure.column, "failures"], ascending=False, kind="stable"
    )
