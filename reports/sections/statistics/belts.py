"""The section on parts that fail both suddenly and by wear, such as conveyor belts."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from wearline.reports import usage, wording
from wearline.reports.blocks import Aside, Block, Grid, Heading, Paragraph, Section
from wearline.reports.charts.belts import belt_model
from wearline.reports.charts.style import chart
from wearline.reports.results import Results

_MOST_CLASSES = 2
_MOST_SIZES = 6
_FORMS = {
    "moments": "Mixture, by moments",
    "mle": "Mixture, by likelihood",
    "competing_risks": "Competing risks",
}
_METHODS = (
    (
        "Sudden and wear failures",
        "After Bugarić and others: sudden failures come at a constant rate, and wear life is a normal "
        "distribution, truncated at zero and scaled by size. In the mixture each part is destined for one of "
        "the two. Under competing risks both act on every part, which says what preventing one would gain.",
    ),
)


def build(results: Results) -> Section | None:
    fits = results.tables["mixture_fits"]
    if fits.empty:
        return None
    units = list(fits.sort_values("n", ascending=False, kind="stable")["unit"].unique())
    findings, blocks = [], list[Block]()
    for unit in units[:_MOST_CLASSES]:
        own = results.rows("mixture_fits", unit=unit).set_index("method")
        blocks += [Heading(wording.label(unit, 60))] * (len(units) > 1)
        if (own["status"] != "ok").all():
            blocks.append(Aside(f"No model could be fitted to {wording.label(unit)}. {own['reason']['mle']}"))
            continue
        method = "mle" if own["status"]["mle"] == "ok" else "moments"
        findings.append(_finding(results, unit, own, method))
        blocks += _blocks(results, unit, own, method)
    if rest := units[_MOST_CLASSES:]:
        blocks.append(Paragraph(f"The models of {wording.listed(rest)} are in the workbook."))
    lead = " ".join(findings) or "The records do not yet support a model of sudden and wear failures."
    return Section("Sudden and wear failures", lead, blocks, _METHODS)


def _finding(results: Results, unit: str, fits: pd.DataFrame, method: str) -> str:
    finding = f"{wording.percent(fits['sudden_share'][method])} of {wording.label(unit)} failures are sudden."
    sizes = results.rows("mixture_sizes", unit=unit, method="competing_risks")
    if sizes.empty:
        return finding
    largest = sizes.iloc[-1]
    whose = "the largest size's" if fits["is_scaled"][method] else "the"
    now, without = usage.amount(largest["mean_life_h"], 2), usage.amount(largest["wear_life_h"], 2)
    return f"{finding} Preventing them would raise {whose} mean life from about {now} to {without}."


def _blocks(results: Results, unit: str, fits: pd.DataFrame, method: str) -> list[Block]:
    fit, size_label = fits.loc[method], wording.label(fits["size_attribute"][method])
    sizes = results.rows("mixture_sizes", unit=unit, method=method)
    curves = results.rows("mixture_reliability", unit=unit, method=method)
    drawn = curves["size"].unique()
    places = np.linspace(0, len(drawn) - 1, _MOST_SIZES).round().astype(int) if fit["is_scaled"] else [-1]
    curves = curves[curves["size"].isin(drawn[places])]
    title, caption = _size_finding(fit, size_label, sizes)
    cautions = [f"{_FORMS[form]}: {reason}" for form, reason in fits["reason"].dropna().items()]
    return [
        chart(title, belt_model(fit, sizes, curves, size_label), caption),
        _reliability(results, unit, curves, size_label if fit["is_scaled"] else ""),
        _parameters(results, unit, fits[fits["status"] == "ok"]),
        *[Aside(" ".join(cautions))] * bool(cautions),
    ]


def _size_finding(fit: pd.Series, size_label: str, sizes: pd.DataFrame) -> tuple[str, str]:
    if pd.isna(fit["size_slope"]):
        caption = "A line of wear life against size needs the setting `size`, and wear at two sizes."
        return f"The mean life is about {usage.amount(sizes['mean_life_h'].iloc[-1], 2)}", caption
    test = "only two points"
    if pd.notna(fit["size_r"]):
        test = f"r = {fit['size_r']:.3f}, t = {wording.figure(fit['size_t'])}, "
        test += f"p-value {wording.p_value(fit['size_p_value'])}"
    if not fit["is_scaled"]:
        return f"Wear life does not follow a clear line in {size_label}", f"So all sizes are pooled ({test})."
    change = f"{'rises' if fit['size_slope'] > 0 else 'falls'} by {usage.amount(abs(fit['size_slope']), 2)}"
    caption = f"The line through the means has {test}."
    if not fit["size_p_value"] < 0.05:
        caption += " It is the single lives that show the difference to be real."
    return f"Wear life {change} for each unit of {size_label}", caption


def _reliability(results: Results, unit: str, curves: pd.DataFrame, size_label: str) -> Grid:
    """R(t, L) at a few round ages, with the mean life now and without sudden failures."""
    ages_h = curves["age_h"].unique()
    sizes = [curve for _, curve in curves.groupby("size", dropna=False)]
    columns: dict[str, Sequence[str]] = {
        size_label or "Size": [f"{curve['size'].iloc[0]:,g}" if size_label else "" for curve in sizes]
    }
    for place in (place for place in (2, 4, 10, 20, 30) if place < len(ages_h)):
        columns[f"{ages_h[place]:,.10g} {usage.symbol()}"] = [
            wording.percent(curve["reliability"].iloc[place]) for curve in sizes
        ]
    lives = results.rows("mixture_sizes", unit=unit, method="competing_risks")
    lives = lives[lives["size"].isin(curves["size"])]
    if len(lives):
        columns[f"Mean life ({usage.symbol()})"] = [
            wording.figure(hours, 2) for hours in lives["mean_life_h"]
        ]
        columns[f"With no sudden failure ({usage.symbol()})"] = [
            wording.figure(hours, 2) for hours in lives["wear_life_h"]
        ]
    caption = "Chances are by the mixture." + " Mean lives are by competing risks." * bool(len(lives))
    return Grid("The chance of lasting to each age", columns, caption)


def _parameters(results: Results, unit: str, fits: pd.DataFrame) -> Grid:
    tests = results.rows("mixture_tests", unit=unit).set_index(["method", "part"])["p_value"].to_dict()
    columns: dict[str, Sequence[str]] = {
        "Form": [_FORMS[method] for method in fits.index],
        f"Sudden: one in ({usage.symbol()})": [wording.figure(1 / rate) for rate in fits["sudden_rate"]],
        f"Wear mean ({usage.symbol()})": [wording.figure(hours) for hours in fits["wear_mean_h"]],
        f"Wear deviation ({usage.symbol()})": [wording.figure(hours) for hours in fits["wear_sd_h"]],
    }
    for part in ("sudden", "wear", "whole"):
        columns[f"Fit: {part}"] = [wording.p_value(tests.get((method, part))) for method in fits.index]
    caption = (
        "Wear figures are before truncation at zero, at the largest size. Fit is the p-value "
        "of a χ² test: below 0.05, that part does not fit."
    )
    return Grid(f"The fitted models, from {wording.counted(fits['n'].iloc[0], 'failure')}", columns, caption)
