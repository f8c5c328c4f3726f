"""The units whose statistics the report shows, what they are called, and their rows in other tables."""

from typing import Any

import pandas as pd

from wearline.reports import wording
from wearline.reports.results import Results

_PREFERRED_LEVELS = {"asset": 0, "subsystem": 1, "site": 2, "class": 3, "mode": 4}


def distinct_units(results: Results) -> pd.DataFrame:
    """`chosen_models` with a `name`, the overall `mtbf_h` and `has_left`, most failures first.

    Units that are the same failures under two names, like a site and its only asset, are listed once.
    Assets that have left service come last.
    """
    units = results.tables["chosen_models"].astype({"level": str, "unit": str})
    units = joined(units[units["n"] > 0], results.tables["kpis"], "mtbf_h")
    rank = units["level"].map(_PREFERRED_LEVELS).mask(units["unit"] == "unassigned", 9)
    units = units.assign(rank=rank, rate=units["rate_now"].astype("float32")).sort_values(
        "rank", kind="stable"
    )
    units = units[units["level"] == units.groupby(["n", "rate"], dropna=False)["level"].transform("first")]
    names = [unit_name(level, unit) for level, unit in zip(units["level"], units["unit"], strict=True)]
    assets = results.tables["assets"]
    gone = assets["asset"][assets["is_in_service"].eq(False) & (assets["form"] != "life")]
    units = units.assign(name=names, has_left=(units["level"] == "asset") & units["unit"].isin(gone))
    return units.sort_values(["has_left", "n"], ascending=[True, False], kind="stable")


def unit_name(level: str, unit: str) -> str:
    if level == "site":
        return "Whole site"
    return wording.label(unit, 26) if level == "asset" else f"{wording.label(unit, 20)} ({level})"


def joined(units: pd.DataFrame, table: pd.DataFrame, *columns: str, how: Any = "left") -> pd.DataFrame:
    """The units, in order, with some columns of a table."""
    table = table[table["unit"].isin(units["unit"])][["level", "unit", *columns]]
    return units.merge(table.astype({"level": str, "unit": str}), on=["level", "unit"], how=how)


def rows_of(results: Results, table: str, unit: Any, **equals: object) -> pd.DataFrame:
    """One unit's rows of a table."""
    return results.rows(table, unit=unit.unit, level=unit.level, **equals)


def with_bounds(value: float, lower: float, upper: float, digits: int = 3) -> str:
    shown, bounds = wording.figure(value, digits), wording.span(lower, upper, digits)
    return f"{shown} ({bounds})" if shown and bounds else shown


def shape_with_bounds(shape: float, lower: float, upper: float) -> str:
    return f"{shape:.2f} ({lower:.2f}–{upper:.2f})" if lower >= 0 else ""


def subject(units: pd.DataFrame, one: str, several: str) -> str:
    """The units' names and the verb that agrees with them."""
    return f"{wording.listed(list(units['name']))} {one if len(units) == 1 else several}"
