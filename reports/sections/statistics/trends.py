"""The section on trends: what is getting worse or better, and what repairs restore."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from wearline.reports import usage, wording
from wearline.reports.blocks import Aside, Block, Grid, Paragraph, Section
from wearline.reports.results import Results
from wearline.reports.sections.statistics.trend_plots import asset_charts, fleet_chart
from wearline.reports.sections.statistics.unit_view import (
    distinct_units,
    joined,
    shape_with_bounds,
    subject,
    with_bounds,
)

_MOST_ROWS = 10
_MOST_TESTED = 5
_TRENDS = {"worse": "Worse", "better": "Better", "step": "Stepped", "none": "None clear"}
_MODELS = {
    "constant_rate": "Average",
    "life": "Average",
    "power_law": "Power law",
    "recent_rate": "Recent rate",
}
_METHODS = (
    (
        "Trend",
        "Decided by the Lewis-Robinson test, which allows for failures that cluster and, in a record of 18 "
        "months or more, for seasons. Each asset is judged against its own history. Of the trends called "
        "across the site, at most 1 in 20 should be false. The U and Laplace tests ask the same question, "
        "but mistake clusters for a trend.",
    ),
    (
        "Power law (Crow-AMSAA)",
        "A failure rate that rises (shape above 1) or falls (below 1) as a power of the machine's age. Where "
        "the Cramér-von Mises test rejects it, the rate since the last clear step is used instead.",
    ),
    ("p-value", "How often chance alone would give a result this marked. Below 0.05 is unusual."),
)
_RESTORATION = (
    "Restoration",
    "The share of the ageing since the last repair that a repair takes back, by Kijima's first model.",
)


def build(results: Results) -> Section | None:
    if not len(results.tables["chosen_models"]):
        return None
    units = _tested_units(results)
    if units.empty:
        return None
    restorations = _restorations(results, units)
    assets = units[units["level"] == "asset"]
    charts = asset_charts(results, assets[assets["has_left"] == assets["has_left"].all()])
    blocks = [
        _overview(results, units),
        *charts[:1],
        _tests(results, units.head(_MOST_TESTED)),
        *charts[1:],
        *_repair_trends(results, units),
        *fleet_chart(results),
        *restorations,
    ]
    return Section("Trends", _finding(units), blocks, [*_METHODS, *[_RESTORATION] * bool(restorations)])


def _tested_units(results: Results) -> pd.DataFrame:
    """Those getting worse first, the clearest leading; then better; then stepped; then by failures."""
    units = distinct_units(results).dropna(subset="trend_q_value")
    has_stepped = (units["trend"] == "none") & (units["model"] == "recent_rate")
    units = units.assign(trend=units["trend"].astype(str).mask(has_stepped, "step"))
    place = units["trend"].map({trend: place for place, trend in enumerate(_TRENDS)})
    change = np.abs(np.log(units["rate_now"] * units["mtbf_h"])) * np.sqrt(units["n"])
    return units.iloc[np.lexsort((-change.where(units["trend"] != "none", 0), place, units["has_left"]))]


def _finding(units: pd.DataFrame) -> str:
    units, sentences = units[~units["has_left"]], []
    for trend in ("worse", "better"):
        if len(found := units[units["trend"] == trend]):
            sentences.append(f"{subject(found, 'is', 'are')} getting {trend}.")
    if len(found := units[units["trend"] == "step"]):
        sentences.append(
            f"The failure rate has stepped to a new level for {wording.listed(list(found['name']))}."
        )
    if not sentences:
        return "No failure rate is clearly rising or falling. A short record can hide a slow trend."
    if not (units["trend"] == "worse").any():
        return " ".join(["Nothing is clearly getting worse.", *sentences])
    first = units.iloc[0]
    if first["rate_now"] * first["mtbf_h"] > 1:
        now, overall = usage.amount(1 / first["rate_now"], 2), usage.amount(first["mtbf_h"], 2)
        sentences.insert(
            1, f"The MTBF of {first['name']} is now about {now}, against {overall} over the period."
        )
    return " ".join(sentences)


def _overview(results: Results, units: pd.DataFrame) -> Grid:
    fits = results.rows("power_law_fits", method="unbiased")
    rows = list(joined(units.head(_MOST_ROWS), fits, "beta", "beta_lower", "beta_upper").itertuples())
    rest = f" The workbook has all {len(units):,} tested." if len(units) > len(rows) else ""
    return Grid(
        "Where each failure rate stands now",
        {
            "Unit": [row.name for row in rows],
            "Failures": [wording.whole(row.n) for row in rows],
            "Trend": [_TRENDS[row.trend] for row in rows],
            "Power-law shape": [shape_with_bounds(row.beta, row.beta_lower, row.beta_upper) for row in rows],
            f"MTBF overall ({usage.symbol()})": [wording.figure(row.mtbf_h) for row in rows],
            f"MTBF now ({usage.symbol()})": [_mtbf_now(row) for row in rows],
            "Now, by": ["" if row.has_left else _MODELS[row.model] for row in rows],
        },
        "MTBF is for one asset. The trend and the MTBF now are of the assets still in service. Brackets hold "
        f"90% bounds. A shape above 1 is a rising rate.{rest}",
    )


def _mtbf_now(unit: Any) -> str:
    if unit.has_left:
        return "Out of service"
    return with_bounds(1 / unit.rate_now, 1 / unit.rate_now_upper, 1 / unit.rate_now_lower)


def _tests(results: Results, units: pd.DataFrame) -> Grid:
    def cells(table: pd.DataFrame, statistic: str, p_value: str) -> list[str]:
        rows = joined(units, table, statistic, p_value)
        return [
            "" if pd.isna(value) else f"{value:,.{0 if value > 100 else 2}f} ({wording.p_value(chance)})"
            for value, chance in zip(rows[statistic], rows[p_value], strict=True)
        ]

    tests = results.rows("trend_tests", series="tbf")
    names = {
        "u": "U",
        "laplace": "Laplace",
        "lewis_robinson": "Lewis-Robinson",
        "serial_correlation": "Serial correlation",
    }
    columns = {
        name: cells(tests[tests["test"] == test], "statistic", "p_value") for test, name in names.items()
    }
    columns["Cramér-von Mises"] = cells(results.rows("power_law_fits", method="mle"), "cvm", "cvm_p_value")
    deciding = joined(units, tests[tests["test"] == "lewis_robinson"], "q_value")
    columns["False discovery rate"] = [wording.p_value(chance) for chance in deciding["q_value"]]
    caption = (
        "Brackets hold p-values over the whole record. The last column decides: it is Lewis-Robinson's, on "
        "the assets in service, and allows for a steep trend's own scatter, for seasons and for the number "
        "of units tested. A low Cramér-von Mises p-value means that the power law does not fit."
    )
    return Grid("The tests behind those findings", {"Unit": list(units["name"]), **columns}, caption)


def _repair_trends(results: Results, units: pd.DataFrame) -> list[Block]:
    tests = results.rows("trend_tests", series="ttr", test="lewis_robinson", status="ok")
    if tests.empty:
        is_missing = (
            results.rows("life_fits", series="ttr").empty
            and (results.tables["assets"]["form"] != "life").any()
        )
        return [Aside("Repair times need an `end` or a `duration` column in the register.")] * bool(
            is_missing
        )
    found = joined(units, tests[tests["is_found"]], "statistic", how="inner")
    sentences = [
        f"Repairs are getting {change} for {wording.listed(list(names))}."
        for change, names in (
            ("longer", found["name"][found["statistic"] < 0]),
            ("shorter", found["name"][found["statistic"] > 0]),
        )
        if len(names)
    ]
    return [Paragraph(" ".join(sentences) or "The same tests find no clear trend in how long repairs take.")]


def _restorations(results: Results, units: pd.DataFrame) -> list[Block]:
    columns = ("restoration", "restoration_lower", "restoration_upper")
    effects = joined(units, results.rows("repair_effects", status="ok"), *columns, how="inner")
    rows = list(effects.head(_MOST_TESTED).itertuples())
    cells: dict[str, Sequence[str]] = {
        "Unit": [row.name for row in rows],
        "Restoration": [
            wording.percent(row.restoration) * (row.restoration_upper - row.restoration_lower < 0.5)
            for row in rows
        ],
        "90% bounds": [
            f"{wording.percent(row.restoration_lower)} to {wording.percent(row.restoration_upper)}"
            for row in rows
        ],
        "A repair leaves it": [_condition(row.restoration_lower, row.restoration_upper) for row in rows],
    }
    caption = "For units that are getting worse or wear out. Whatever a repair does not restore builds up."
    return [Grid("How much a repair restores", cells, caption)] if rows else []


def _condition(lower: float, upper: float) -> str:
    if upper == 1:
        return "As good as new, as far as can be told"
    return "Short of new, and perhaps no younger at all" if lower == 0 else "Younger, but short of new"
