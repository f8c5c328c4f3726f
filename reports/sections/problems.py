"""The section on recurring problems, in the site's own words."""

import pandas as pd

from wearline.reports.blocks import Block, Grid, Section
from wearline.reports.measures import measures, with_unit
from wearline.reports.results import Results
from wearline.reports.sections.statistics.unit_view import shape_with_bounds
from wearline.reports.wording import counted, day, figure, label, listed, percent, whole

_MOST_ROWS = 10
_TRENDS = {"worse": "Rising", "better": "Falling"}
_METHODS = (
    (
        "Problem",
        "Failures whose remarks name the same part, and the same fault where one is common. Spellings and "
        "abbreviations are joined. They are ranked by downtime and cost: in money where an hour has a "
        "price, and otherwise by their two shares added up.",
    ),
)


def build(results: Results) -> Section | None:
    problems, site = results.tables["problems"], results.site_kpis()
    if problems.empty or site is None or not (known := measures(results)):
        return None
    shown, measure = _analysed(results, problems.head(_MOST_ROWS)), known[0]
    share = min(
        shown["cost" if measure.column == "failure_cost" else measure.column].sum() / site[measure.column], 1
    )
    which = f"The first {len(shown)} of " if len(problems) > len(shown) else "The "
    lead = (
        f"{which}{counted(len(problems), 'recurring problem')} account{'s' * (len(problems) == 1)} for "
        f"{percent(share)} of the {measure.noun}."
    )
    behind = {
        "Problem": [label(name, 26) for name in shown["problem"]],
        "Commonest remark": [label(remark, 46) for remark in shown["remark"]],
        "Last seen": [day(when) for when in shown["last_at"]],
        "Weibull shape": [
            shape_with_bounds(*row) for row in shown[["shape", "shape_lower", "shape_upper"]].to_numpy(float)
        ],
    }
    caption = (
        "A shape above 1 means that it comes with age. To see a problem's rows, filter the workbook's events "
        "sheet by `problem`. `problems` in site.yaml renames, merges and splits them."
    )
    if others := [f"“{label(name, 26)}”" for name in shown["problem"][~shown["is_cause"].astype(bool)]]:
        caption += f" Page one and the actions leave out {listed(others)}, as naming no fault."
    blocks = [
        *losses(results, problems.head(_MOST_ROWS), "What they have cost"),
        Grid("What lies behind them", behind, caption),
    ]
    return Section("Recurring problems", lead, blocks, _METHODS)


def losses(results: Results, problems: pd.DataFrame, title: str) -> list[Block]:
    if (shown := _analysed(results, problems)).empty:
        return []
    has_machines = len(results.tables["assets"]) > 1
    columns = {
        "Problem": [label(name, 38) for name in shown["problem"]],
        "Failures": [whole(count) for count in shown["failures"]],
        "Downtime (h)": [figure(value) for value in shown["downtime_h"]],
        with_unit("Cost", results.currency): [figure(cost) for cost in shown["cost"]],
        "Most often on": [label(asset, 38) for asset in shown["worst_asset"]] if has_machines else [],
        "Trend": [_TRENDS.get(trend, "") for trend in shown["trend"]],
    }
    return [Grid(title, columns)]


def _analysed(results: Results, problems: pd.DataFrame) -> pd.DataFrame:
    """With the trend and the life of those that are large enough to have them."""
    models = results.rows("chosen_models", level="problem")
    fits = results.rows("life_fits", level="problem", series="tbf", distribution="weibull")
    fits = fits[fits["unit"].isin(models["unit"][models["weibull_shape"].notna()])]
    problems = problems.assign(unit=problems["problem"].astype(str))
    for table in (models[["unit", "trend"]], fits[["unit", "shape", "shape_lower", "shape_upper"]]):
        problems = problems.merge(table.astype({"unit": str}), on="unit", how="left")
    return problems
