"""The section on life: what wears out, whether planned work pays, and how long repairs take."""

from typing import Any

import numpy as np
import pandas as pd

from wearline.reports import usage, wording
from wearline.reports.blocks import Aside, Block, Grid, Heading, Section
from wearline.reports.charts import life as charts
from wearline.reports.charts.style import chart
from wearline.reports.results import Results
from wearline.reports.sections.statistics.life_causes import cause_blocks
from wearline.reports.sections.statistics.life_stated import stated_shape_blocks
from wearline.reports.sections.statistics.maintenance import maintenance_blocks, worthwhile
from wearline.reports.sections.statistics.unit_view import (
    distinct_units,
    joined,
    rows_of,
    shape_with_bounds,
    with_bounds,
)

_MOST_ROWS = 8
_MOST_PANELS = 3
_FEWEST_TO_PLOT = 5
_FEWEST_INSPECTIONS_TO_PLOT = 3
_WIDEST_BOUNDS = 200
_DISTRIBUTIONS = {
    "exponential": "Exponential",
    "weibull": "Weibull",
    "weibull3": "3-parameter Weibull",
    "lognormal": "Lognormal",
    "gamma": "Gamma",
    "truncated_normal": "Truncated normal",
    "sudden_and_wear": "Sudden and wear",
    "two_weibull": "Two Weibulls",
    "limited_weibull": "Only some can fail",
}
_MIXTURES = ("sudden_and_wear", "two_weibull", "limited_weibull")
_BASES = {
    "renewals": "For {}, a planned replacement ends one life and starts another.",
    "positions": "For {}, each position on a machine has its own life.",
    "unknown_positions": "For {}, the rows name no position, and a machine's set is taken to wear as one.",
    "hidden": "Wear can't be seen for {}: a machine has several, and too few rows say which. Write the "
    "position (L/H, pos 3) in the remark, or in a column.",
}
_METHODS = (
    (
        "Life distribution",
        "Fitted by maximum likelihood and chosen by AICc. Parts still running count, and those fitted before "
        "the period count from their age when it began. A Weibull shape above 1 means that the risk rises "
        "with age. It is called wear-out only on clear evidence.",
    ),
    ("B10 life", "The age by which a tenth have failed."),
    ("Kaplan-Meier", "The share failed by each age, read from the records with no distribution assumed."),
    (
        "Cost ratio",
        "The cost of a planned job over the whole cost of a failure, lost production included. Set "
        "`maintenance: {cost_ratios: [...]}` in site.yaml to your own.",
    ),
)


def build(results: Results) -> Section | None:
    if not len(results.tables["chosen_models"]):
        return None
    units = distinct_units(results)
    lives, jobs = _steady_lives(results, units), worthwhile(results, units)
    blocks = [
        *_life_blocks(results, lives),
        *_basis_blocks(units),
        *stated_shape_blocks(results),
        *maintenance_blocks(results, units, jobs),
        *cause_blocks(results, units),
        *_repair_blocks(results, units),
    ]
    return Section("Life and maintenance", _finding(units, lives, jobs), blocks, _METHODS) if blocks else None


def _steady_lives(results: Results, units: pd.DataFrame) -> pd.DataFrame:
    """Units described by a life distribution, with their Weibull fit; what wears out comes first."""
    columns = (
        "shape",
        "shape_lower",
        "shape_upper",
        "b10_h",
        "b10_lower_h",
        "b10_upper_h",
        "is_extrapolated",
    )
    weibulls = results.rows("life_fits", series="tbf", distribution="weibull", status="ok")
    is_fitted = (units["model"] == "life") & (units["distribution"] != "weibayes")
    lives = joined(units[is_fitted], weibulls, *columns, how="inner")
    is_group = ~lives["level"].isin(["asset", "subsystem"])
    return lives.iloc[np.lexsort((is_group, ~lives["is_wearing_out"].astype(bool)))]


def _finding(units: pd.DataFrame, lives: pd.DataFrame, jobs: pd.DataFrame) -> str:
    worn = wording.listed(list(lives["name"][lives["is_wearing_out"].astype(bool)]))
    finding = f"The risk of failure rises with age for {worn}." if worn else "Nothing clearly wears out."
    is_stated = (units["distribution"] == "weibayes") & units["is_wearing_out"].astype(bool)
    if stated := wording.listed(list(units["name"][is_stated])):
        finding = f"{finding} " * bool(worn) + f"Going by the stated shape, {stated} will wear out."
    if jobs.empty:
        return (
            f"{finding} The records give no ground for replacing or overhauling anything at a fixed interval."
        )
    return f"{finding} Planned work can pay for {wording.listed(list(jobs['name'].unique()))}."


def _basis_blocks(units: pd.DataFrame) -> list[Block]:
    """Where a life is not the time between two failures of a machine."""
    is_hidden = (units["life_basis"] == "unknown_positions") & units["distribution"].isna()
    is_shown = (units["n"] >= _FEWEST_TO_PLOT) & (is_hidden | (units["model"] == "life"))
    basis = units["life_basis"].astype(object).mask(is_hidden, "hidden")[is_shown]
    sentences = [
        text.format(wording.listed(list(names)))
        for key, text in _BASES.items()
        if len(names := units["name"][is_shown][basis == key])
    ]
    return [Aside(" ".join(sentences))] if sentences else []


def _risk(unit: Any) -> str:
    if unit.is_wearing_out:
        return "Rises"
    if unit.distribution == "limited_weibull":
        return "Dies away"
    if unit.distribution in _MIXTURES:
        return "Mixed"
    if pd.notna(unit.weibull_shape):
        return "May rise" if unit.weibull_shape > 1 else "Falls"
    return "Too few to tell" if unit.shape_upper > 2 else "No clear change"


def _b10(unit: Any, is_far: bool) -> str:
    """The Weibull's, with its bounds, unless another shape of curve fits better within the data."""
    if unit.distribution in _MIXTURES:
        return ""
    if not unit.b10_upper_h < _WIDEST_BOUNDS * unit.b10_lower_h:
        return "Too uncertain"
    if is_far or unit.distribution in ("weibull", "exponential"):
        return with_bounds(unit.b10_h, unit.b10_lower_h, unit.b10_upper_h, 2)
    return wording.figure(unit.best_b10_h, 2)


def _life_blocks(results: Results, lives: pd.DataFrame) -> list[Block]:
    if lives.empty:
        return []
    best = results.rows("life_fits", is_best=True, series="tbf")
    best = best.rename(columns={"is_extrapolated": "is_far", "b10_h": "best_b10_h"})
    rows = list(joined(lives.head(_MOST_ROWS), best, "best_b10_h", "median_h", "is_far").itertuples())
    single = [row for row in rows if row.distribution != "limited_weibull"]
    far = [row.name for row in single if row.is_far or row.is_extrapolated]
    grid = Grid(
        "How the risk of failure changes with age",
        {
            "Unit": [row.name for row in rows],
            "Failures": [wording.whole(row.n) for row in rows],
            "Risk with age": [_risk(row) for row in rows],
            "Weibull shape": [shape_with_bounds(row.shape, row.shape_lower, row.shape_upper) for row in rows],
            "Best fit": [_DISTRIBUTIONS[row.distribution] for row in rows],
            f"B10 ({usage.symbol()})": [_b10(row, row.name in far) for row in rows],
            f"Median ({usage.symbol()})": [
                "" if row.name in far or row.distribution in _MIXTURES else wording.figure(row.median_h, 2)
                for row in rows
            ],
        },
        f"Age is {usage.operating()} since new, or since the last failure. Brackets hold 90% bounds. "
        "A falling risk means repeat failures, or a group of unlike assets. A B10 with "
        "bounds is the Weibull's. "
        "A unit with a trend has no one life, and is left out.",
    )
    caution = f"Too few have failed to give a median for {wording.listed(far)}: it lies far beyond the data."
    return [grid, *[Aside(caution)] * bool(far), *_probability_chart(results, lives.head(_MOST_ROWS))]


def _probability_chart(results: Results, lives: pd.DataFrame) -> list[Block]:
    curves = [(unit, rows_of(results, "life_curves", unit, series="tbf")) for unit in lives.itertuples()]
    curves = [(unit, curve) for unit, curve in curves if _can_be_plotted(unit, curve)][:_MOST_PANELS]
    if not curves:
        return []
    first = curves[0][0]
    title = f"{first.name}: the risk of failure climbs with age"
    if not first.is_wearing_out:
        title = f"There is no clear sign of wear-out for {wording.listed([unit.name for unit, _ in curves])}"
    figure = charts.probability_plots([(wording.label(unit.name, 24), curve) for unit, curve in curves])
    caption = (
        "Kaplan-Meier points with their 90% band, and the best single distribution, on Weibull paper. The "
        "steeper the line, the more predictable the life."
    )
    if inspected := [unit.name for unit, curve in curves if curve["is_inspected"].any()]:
        caption += (
            f" Failures of {wording.listed(inspected)} were found at inspections, so the points are "
            "Turnbull's, and the band holds wherever between inspections they fell."
        )
    for unit, curve in curves:
        if (from_h := curve["from_h"].iloc[0]) > 0:
            caption += (
                f" The shares for {unit.name} are of parts that lasted to {usage.amount(from_h, 2)}, "
                "since the record has no unbroken view of younger ones."
            )
    return [chart(title, figure, caption)]


def _can_be_plotted(unit: Any, curve: pd.DataFrame) -> bool:
    """Each inspection gives one point, however many failures it finds."""
    fewest = _FEWEST_INSPECTIONS_TO_PLOT if curve["is_inspected"].any() else _FEWEST_TO_PLOT
    return unit.n >= _FEWEST_TO_PLOT and len(curve) >= fewest


def _repair_blocks(results: Results, units: pd.DataFrame) -> list[Block]:
    """The whole site, and the most often repaired of its subsystems, or else of its assets."""
    best = results.rows("life_fits", is_best=True, series="ttr").rename(columns={"n": "repairs"})
    repaired = joined(units, best[best["repairs"] >= _FEWEST_TO_PLOT], "median_h", "b90_h", how="inner")
    if repaired.empty:
        return []
    whole, level = repaired.head(1), "subsystem" if (repaired["level"] == "subsystem").any() else "asset"
    others = repaired.iloc[1:][repaired["level"].iloc[1:] == level].head(8).sort_values("median_h")
    shown = pd.concat([whole, others.head(1), others.iloc[1:].tail(2)])
    curves = {unit.name: rows_of(results, "life_curves", unit, series="ttr") for unit in shown.itertuples()}
    curve = next(iter(curves.values()))
    half_h, most_h = (np.interp(share, curve["ended_share"], curve["age_h"]) for share in (0.5, 0.9))
    half, most = wording.hours(half_h, 2), wording.hours(most_h, 2)
    title = f"Half of all repairs end within {half}, and nine in ten within {most}"
    figure = charts.maintainability(curves, 1.3 * max(most_h, shown["b90_h"].max()))
    caption = "The maintainability curve, as recorded."
    caption += " The quickest and slowest of the often repaired are shown beside the whole." * (
        len(shown) > 2
    )
    return [Heading("Repair times"), chart(title, figure, caption)]
