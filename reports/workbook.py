"""Chooses what goes into `tables.xlsx`: every result in full, and the records too where they fit."""

from pathlib import Path

import pandas as pd

from wearline.reports.results import Results
from wearline.reports.xlsx import MAX_ROWS, write_xlsx

# Beyond this a sheet of records makes the workbook slow to open, and the warehouse serves better.
MAX_RECORD_ROWS = 150_000
_FIRST = ("actions", "kpis", "monthly_kpis", "forecasts", "chosen_models", "register_rows", "events")
# Each of these is the start of a name.
_TABLES_IN_HOURS = ("system_", "forecasts", "backtests", "lines")
_COLUMNS_IN_HOURS = (
    "duration",
    "downtime",
    "repair",
    "mttr",
    "scheduled",
    "lost",
    "planned",
    "standby",
    "waiting",
)
_TABLES_OF_TREES = ("fault_tree", "likeliest_cut_sets", "importance", "cei")
_TABLES_WITH_REPAIRS = ("life_fits", "life_curves")


def write_workbook(results: Results, path: Path) -> None:
    sheets, contents, columns = {}, [], []
    for name in [*_FIRST, *sorted(set(results.guides) - set(_FIRST))]:
        if name not in results.guides or not len(whole := results.tables[name]):
            continue
        guide = results.guides[name]
        shown = _fitting(name, whole, MAX_RECORD_ROWS if guide.is_detail else MAX_ROWS)
        remark = "" if len(shown) == len(whole) else f"All {len(whole):,} rows are in warehouse.duckdb."
        contents.append((name, guide.comment, len(shown), remark))
        if len(shown):
            sheets[name[:31]] = shown
            columns += [
                (name, column, comment, _unit_of(name, column, results.usage_unit))
                for column, comment in guide.columns.items()
            ]
    if results.usage_unit != "h":
        remark = f"Columns of age and life end in _h, but hold {results.usage_unit}."
        contents.insert(
            0, ("columns", "One column of a sheet, with its meaning and unit.", len(columns), remark)
        )
    front = {
        "contents": pd.DataFrame(contents, columns=["sheet", "one row is", "rows", "remark"]),
        "columns": pd.DataFrame(columns, columns=["sheet", "column", "meaning", "unit"]),
    }
    write_xlsx(front | sheets, path)


def _unit_of(table: str, column: str, usage_unit: str) -> str:
    """A column of age or life is named `_h` whatever the site counts wear in."""
    if not column.endswith("_h") or column.endswith("_per_h"):
        return ""
    if usage_unit == "h" or table.startswith(_TABLES_IN_HOURS) or column.startswith(_COLUMNS_IN_HOURS):
        return "h"
    if table.startswith(_TABLES_OF_TREES):
        return f"{usage_unit}; h in a stated tree"
    return f"{usage_unit}; h where `series` is ttr" if table in _TABLES_WITH_REPAIRS else usage_unit


def _fitting(name: str, table: pd.DataFrame, most_rows: int) -> pd.DataFrame:
    """The whole table, or else the part of it that a reader is likeliest to want."""
    if len(table) <= most_rows:
        return table
    if name == "register_rows":
        return table[table["reason"].notna() & (table["reason"] != "")].iloc[:most_rows]
    if "level" in table and (is_pooled := table["level"] != "asset").sum() <= most_rows:
        return table[is_pooled]
    return table.iloc[:0]
