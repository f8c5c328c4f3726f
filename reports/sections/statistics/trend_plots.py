"""The charts of the section on trends, with titles that state what each shows."""

from typing import Any

import numpy as np
import pandas as pd

from wearline.reports import usage, wording
from wearline.reports.blocks import Block
from wearline.reports.charts import trends as charts
from wearline.reports.charts.style import chart
from wearline.reports.results import Results
from wearline.reports.sections.statistics.unit_view import rows_of, subject

_MOST_PANELS = 3
_FEWEST_FOR_DIAGNOSTICS = 8
_PACES = {"worse": "worse", "better": "better", "step": "stepped", "none": "no clear trend"}


def asset_charts(results: Results, assets: pd.DataFrame) -> list[Block]:
    """Cumulative failures of the first few assets, and a closer look at the very first."""
    shown = assets.head(_MOST_PANELS)
    if shown.empty:
        return []
    records = [_record(results, asset) for asset in shown.itertuples()]
    if len(worse := shown[shown["trend"] == "worse"]):
        title = f"{subject(worse, 'is', 'are')} failing faster than before"
    elif len(better := shown[shown["trend"] == "better"]):
        title = f"{subject(better, 'is', 'are')} failing less often than before"
    elif len(stepped := shown[shown["trend"] == "step"]):
        title = f"{subject(stepped, 'has', 'have')} changed pace"
    else:
        title = f"{subject(shown, 'shows', 'show')} no clear change of pace"
    caption = "A line that bends upward is a machine getting worse; a straight one is a steady rate."
    blocks: list[Block] = [chart(title, charts.cumulative_failures(records), caption)]
    if len(records[0].age_h) >= _FEWEST_FOR_DIAGNOSTICS:
        blocks.append(_diagnostics(results, next(shown.itertuples()), records[0]))
    return blocks


def _record(results: Results, asset: Any) -> charts.Record:
    rows = rows_of(results, "intervals", asset)
    failures, end_h = rows[rows["is_failure"] & (rows["age_h"] > 0)], rows["age_h"].max()
    ages_h = np.linspace(0, end_h, 60)
    expected = len(failures) * ages_h / end_h
    if asset.model == "power_law":
        fit = rows_of(results, "power_law_fits", asset, method="mle").iloc[0]
        expected = (ages_h / fit["scale_h"]) ** fit["beta"]
    elif asset.model == "recent_rate":
        change = rows_of(results, "change_points", asset).iloc[0]
        ages_h = np.array([change["change_h"], end_h])
        expected = len(failures) - change["rate_recent"] * (end_h - ages_h)
    title = f"{wording.label(asset.unit, 14)}: {_PACES[asset.trend]}"
    repair_h = failures["repair_h"].dropna().to_numpy()
    return charts.Record(title, failures["age_h"].to_numpy(), repair_h, end_h, (ages_h, expected))


def _diagnostics(results: Results, asset: Any, record: charts.Record) -> Block:
    fits = rows_of(results, "power_law_fits", asset)
    is_rejected = (fits["cvm_p_value"] < 0.05).any()
    is_linked = rows_of(results, "trend_tests", asset, series="tbf", test="serial_correlation")[
        "is_found"
    ].any()
    fit = "does not fit" if is_rejected else "fits"
    link = (
        "each time between failures is linked to the last" if is_linked else "its failures look independent"
    )
    caption = (
        "In the right-hand plots, points with no pattern mean that one time says nothing about the next."
    )
    for change in rows_of(results, "change_points", asset, status="ok").itertuples():
        if asset.model == "recent_rate":
            before, after = (usage.amount(1 / rate, 2) for rate in (change.rate_before, change.rate_recent))
            when = usage.amount(change.change_h)
            caption = f"At about {when} its MTBF moved from {before} to {after}. {caption}"
    return chart(f"The power law {fit} {asset.name}, and {link}", charts.diagnostics(record, fits), caption)


def fleet_chart(results: Results) -> list[Block]:
    """The site's mean cumulative function, as far as several assets were observed."""
    curve = results.rows("mcf", level="site")
    curve = curve[curve["at_risk"] >= 3]
    if len(curve) < 3:
        return []
    last = curve.iloc[-1]
    has_cost = last["cost"] > 0
    title = (
        f"By {usage.amount(last['age_h'])} the average asset has had {wording.figure(last['mcf'])} failures"
    )
    title += f", costing {wording.money(last['cost'], results.currency)}" if has_cost else ""
    figure = charts.fleet_means(
        curve, f"{results.currency or 'Cost'} per asset, so far" if has_cost else None
    )
    caption = "The mean cumulative function. It assumes no model, and its bounds allow for unlike assets."
    return [chart(title, figure, caption)]
