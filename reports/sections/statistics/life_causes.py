"""The part of the section on life that says what shortens it: modes, hidden populations, attributes."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from wearline.reports import wording
from wearline.reports.blocks import Block, Bullets, Grid, Heading
from wearline.reports.results import Results
from wearline.reports.sections.statistics.unit_view import joined

_MOST_MODES = 6
_MOST_LINES = 3


def cause_blocks(results: Results, units: pd.DataFrame) -> list[Block]:
    lines = [*_flawed_shares(results, units), *_populations(results, units), *_differences(results)]
    blocks = [*_modes(results), *[Bullets(lines)] * bool(lines)]
    return [Heading("What shortens life"), *blocks] if blocks else []


def _modes(results: Results) -> list[Block]:
    """The site's, unless it pools classes: then the class with most failures."""
    risks = results.tables["competing_risks"]
    if risks.empty:
        return []
    classes = risks[risks["level"] == "class"]
    whose = ""
    if classes["unit"].nunique() > 1:
        unit = classes.groupby("unit", observed=True)["n"].sum().idxmax()
        risks, whose = classes[classes["unit"] == unit], f" ({wording.label(unit)})"
    else:
        risks = risks[risks["level"] == "site"]
    rows = list(risks.nlargest(_MOST_MODES, "mean_life_without_h").itertuples())
    columns: dict[str, Sequence[str]] = {
        "Mode": [wording.label(row.mode) for row in rows],
        "Failures": [wording.whole(row.n) for row in rows],
        "Chance that it ends a life": [wording.percent(row.incidence) for row in rows],
        "Mean life without it (h)": [wording.figure(row.mean_life_without_h) for row in rows],
        "Gain": [wording.percent(row.mean_life_without_h / row.mean_life_h - 1) for row in rows],
    }
    caption = (
        f"The mean life is now {wording.hours(rows[0].mean_life_h)}. All figures count only up to "
        f"{wording.hours(rows[0].horizon_h)}, the longest life seen, and take the modes to be independent."
    )
    return [Grid(f"What preventing each mode would gain{whose}", columns, caption)]


def _flawed_shares(results: Results, units: pd.DataFrame) -> list[str]:
    fits = results.rows("life_fits", distribution="limited_weibull", is_best=True)
    shares = ("failing_share", "failing_share_lower", "failing_share_upper")
    rows = joined(
        units[units["distribution"] == "limited_weibull"], fits, *shares, "shape", "scale_h", how="inner"
    )
    return [
        f"{row.name}: only about {wording.figure(100 * row.failing_share, 2)}% of parts fail (90% bounds "
        f"{wording.span(100 * row.failing_share_lower, 100 * row.failing_share_upper)}%), nine in ten "
        f"of them by {wording.hours(row.scale_h * np.log(10) ** (1 / row.shape), 2)}. Look for a flaw in "
        "making or fitting, or for removals that were never written down. The rest may yet wear out, at "
        "ages not seen."
        for row in rows.head(_MOST_LINES).itertuples()
    ]


def _populations(results: Results, units: pd.DataFrame) -> list[str]:
    mixtures = results.rows("life_mixtures", is_preferred=True)
    rows = joined(units[units["model"] == "life"], mixtures, "early_share", "early_scale_h", how="inner")
    return [
        f"{row.name} shows two populations: about {wording.percent(row.early_share)} of lives are short or "
        f"sudden, lasting around {wording.hours(row.early_scale_h, 2)}. Look for a separate cause, "
        "or for a few assets that fail far more than the rest."
        for row in rows.head(_MOST_LINES).itertuples()
    ]


def _differences(results: Results) -> list[str]:
    lines, unclear = [], []
    for name, groups in results.tables["life_comparisons"].groupby("attribute", observed=True, sort=False):
        known = groups.dropna(subset="median_h").sort_values("median_h")
        if not groups["q_value"].iloc[0] < 0.05:
            unclear.append(wording.label(name))
            continue
        ends = [
            f"{wording.hours(row.median_h, 2)} for {wording.label(row.value)}" for row in known.itertuples()
        ]
        detail = f": the median runs from {ends[0]} to {ends[-1]}" if len(ends) > 1 else ""
        lines.append(f"Life differs by {wording.label(name)}{detail} (log-rank test).")
    for row in results.rows("life_regressions", status="ok").itertuples():
        if not row.q_value < 0.05:
            unclear.append(wording.label(row.attribute))
            continue
        lines.append(
            f"Each {row.step:,g} more of {wording.label(row.attribute)} goes with a failure rate "
            f"{wording.figure(row.hazard_ratio, 2)} times as high (90% bounds "
            f"{wording.span(row.hazard_ratio_lower, row.hazard_ratio_upper)}; Cox regression)."
        )
    rest = (
        [f"No clear difference in life goes with {wording.listed(unclear).replace(' and ', ' or ')}."]
        if unclear
        else []
    )
    return lines[: 2 * _MOST_LINES] + rest
