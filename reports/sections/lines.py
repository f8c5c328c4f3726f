"""The section on the lines: how each ran, and where its hours went."""

from typing import Any

import pandas as pd

from wearline.reports import usage
from wearline.reports.blocks import Block, Grid, Section
from wearline.reports.charts.lines import waterfall
from wearline.reports.charts.style import chart
from wearline.reports.results import Results
from wearline.reports.wording import counted, figure, hours, label, percent, whole

_MOST_ROWS = 8
_LOSSES = {
    "unscheduled_h": "Not scheduled",
    "other_h": "Other stops",
    "planned_h": "Planned work",
    "failure_h": "Failures",
}
_TRENDS = {"worse": "Worse", "better": "Better", "none": "None clear"}
_METHODS = (
    (
        "Line",
        "Machines that all stop when any one does. The line's stops are theirs, with those that overlap "
        "merged, and its machines gather no running hours while it stands.",
    ),
)


def build(results: Results) -> Section | None:
    if (lines := _lines(results)).empty:
        return None
    worst = next(lines.itertuples())
    name = "The line" if len(lines) == 1 else f"{label(worst.line)}, the least available line,"
    lead = (
        f"{name} has {counted(worst.machines, 'machine')}. It ran for {hours(worst.running_h)} of the "
        f"calendar's {hours(worst.calendar_h)}."
    )
    if pd.notna(worst.observed_availability):
        lead += (
            f" Counting failures alone it was up {percent(worst.observed_availability, 1)} of the time, and "
            f"its series model gives {percent(worst.modelled, 1)} at today's rates."
        )
    blocks = [*_waterfall(worst), *overview(results), *_model(results, worst)]
    return Section("The line" if len(lines) == 1 else "The lines", lead, blocks, _METHODS)


def _lines(results: Results) -> pd.DataFrame:
    """Each line's hours, KPIs, trend and model, the least available first."""
    if (lines := results.line_kpis()).empty:
        return lines
    models = results.tables["system_results"].rename(columns={"system": "unit", "availability": "modelled"})
    lines = lines[["unit", "failures", "mtbf_h", "mttr_h", "availability"]].astype({"unit": str})
    for table in (
        results.tables["lines"].assign(unit=lambda rows: rows["line"]),
        results.rows("chosen_models", level="line")[["unit", "trend"]],
        models[["unit", "modelled", "observed_availability"]],
    ):
        lines = lines.merge(table.astype({"unit": str}), on="unit", how="left")
    return lines


def _waterfall(line: Any) -> list[Block]:
    losses = {name: lost_h for column, name in _LOSSES.items() if (lost_h := getattr(line, column)) > 0}
    if not losses:
        return []
    title = f"Failures took {percent(line.failure_h / line.calendar_h, 1)} of the calendar's hours"
    caption = (
        "" if line.unscheduled_h else "Every hour counts as scheduled. `operating_time` sets the line's own."
    )
    return [chart(title, waterfall(line.calendar_h, losses), caption)]


def _model(results: Results, line: Any) -> list[Block]:
    if results.states_systems or (blocks := results.rows("system_blocks", system=line.unit)).empty:
        return []
    blocks = blocks.sort_values("rank")
    columns = {
        "Machine": [label(name, 48) for name in blocks["block"]],
        "MTBF (h)": [figure(1 / rate) for rate in blocks["failure_rate"]],
        "MTTR (h)": [figure(1 / rate, 2) for rate in blocks["repair_rate"]],
        "Share of the line's downtime": [percent(share) for share in blocks["blame"]],
        "Availability to win (points)": [figure(100 * gain, 2) for gain in blocks["availability_to_win"]],
    }
    caption = (
        "A Markov model of the machines in series. The last column is what the line would gain if the "
        "machine never failed. To try a standby or another crew, draw the line under `systems` in site.yaml."
    )
    return [Grid("What each machine costs the line", columns, caption)]


def overview(results: Results) -> list[Block]:
    """For a site with several lines."""
    if len(lines := _lines(results)) < 2:
        return []
    shown = lines.head(_MOST_ROWS)
    columns = {
        "Line": [label(name) for name in shown["unit"]],
        "Availability": [percent(share, 1) for share in shown["availability"]],
        "Failures": [whole(count) for count in shown["failures"]],
        f"MTBF ({usage.symbol()})": [figure(value) for value in shown["mtbf_h"]],
        "MTTR (h)": [figure(value, 2) for value in shown["mttr_h"]],
        "Trend": [_TRENDS.get(trend, "") for trend in shown["trend"]],
    }
    rest = f"The workbook has all {len(lines)}, on its kpis sheet." if len(lines) > len(shown) else ""
    return [Grid("The lines, least available first", columns, rest)]
