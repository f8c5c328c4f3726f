"""The part of the section on life that says whether planned work pays, and how often to do it."""

from collections.abc import Sequence

import pandas as pd

from wearline.reports import usage, wording
from wearline.reports.blocks import Aside, Block, Bullets, Grid, Heading
from wearline.reports.charts.life import cost_curves
from wearline.reports.charts.style import chart
from wearline.reports.results import Results
from wearline.reports.sections.statistics.unit_view import joined, rows_of, with_bounds

_MOST_JOBS = 6
_MOST_RATIOS = 4
_USUAL_RATIO = 0.3
_MOST_PANELS = 2
_JOBS = {"age_replacement": "Replace", "minimal_repair": "Overhaul"}
_SAVES = {"age_replacement": "saves", "minimal_repair": "saves\u00a0at\u00a0most"}
_COLUMNS = ("policy", "cost_ratio", "interval_h", "interval_lower_h", "interval_upper_h", "saving_share")


def worthwhile(results: Results, units: pd.DataFrame) -> pd.DataFrame:
    """The intervals worth acting on, each unit's usual ratio first. Parts and assets lead groups."""
    jobs = joined(
        units[~units["has_left"]], results.rows("pm_intervals", is_worthwhile=True), *_COLUMNS, how="inner"
    )
    jobs["gain"] = jobs["n"] * jobs.groupby(["level", "unit"])["saving_share"].transform("max")
    jobs["oddness"] = (jobs["cost_ratio"] - _USUAL_RATIO).abs()
    jobs["is_group"] = ~jobs["level"].isin(["asset", "subsystem"])
    return jobs.sort_values(
        ["is_group", "gain", "level", "unit", "oddness"], ascending=[True, False, True, True, True]
    )


def maintenance_blocks(results: Results, units: pd.DataFrame, jobs: pd.DataFrame) -> list[Block]:
    blocks = (
        [_intervals(jobs), *_unlike_assets(results, jobs), *_cost_chart(results, jobs)] if len(jobs) else []
    )
    blocks += _refusals(results, units, jobs)
    return [Heading("Does planned work pay?"), *blocks] if blocks else []


def _intervals(jobs: pd.DataFrame) -> Grid:
    firsts = jobs.drop_duplicates(["level", "unit"]).head(_MOST_JOBS)
    usual = jobs.sort_values("oddness")["cost_ratio"].unique()[: _MOST_RATIOS - 2]
    ratios = sorted({jobs["cost_ratio"].min(), *usual, jobs["cost_ratio"].max()})
    columns: dict[str, Sequence[str]] = {
        "Unit": list(firsts["name"]),
        "Job": [_JOBS[policy] for policy in firsts["policy"]],
    }
    for ratio in ratios:
        rows = joined(firsts[["level", "unit"]], jobs[jobs["cost_ratio"] == ratio], *_COLUMNS)
        columns[f"Cost ratio {ratio:.3g}"] = [
            f"{with_bounds(row.interval_h, row.interval_lower_h, row.interval_upper_h, 2)}, "
            f"{_SAVES[row.policy]}\u00a0{wording.percent(row.saving_share)}"
            if row.interval_h > 0
            else "Does not pay"
            for row in rows.itertuples()
        ]
    caption = (
        "Read the column for your own cost of the planned job over the cost of a failure. Brackets hold the "
        "90% range. Savings are a share of what that unit's failures would cost with no planned work."
    )
    if (firsts["policy"] == "minimal_repair").any():
        caption += (
            " The power law takes an overhauled machine to be almost free of failures, so its savings are "
            "ceilings. An overhaul often costs far more than one failure: put its real ratio in site.yaml."
        )
    return Grid(f"The best interval in {usage.operating()}, and what it saves", columns, caption)


def _unlike_assets(results: Results, jobs: pd.DataFrame) -> list[Block]:
    tables = (results.tables[name] for name in ("life_comparisons", "life_regressions"))
    names = [
        wording.label(name)
        for table in tables
        for name in table["attribute"][table["q_value"] < 0.05].unique()
    ]
    if not names or not ((jobs["level"] != "asset") & (jobs["policy"] == "age_replacement")).any():
        return []
    caution = f"Lives differ by {wording.listed(names)}, so one replacement age for all is a compromise."
    return [Aside(f"{caution} Shorten it where lives are short, and stretch it where they are long.")]


def _cost_chart(results: Results, jobs: pd.DataFrame) -> list[Block]:
    """One job of each policy where there are both, replacement first."""
    firsts = jobs.drop_duplicates(["level", "unit"]).sort_values(
        "policy", key=lambda policy: policy != "age_replacement", kind="stable"
    )
    firsts = pd.concat([firsts.drop_duplicates("policy"), firsts]).drop_duplicates(["level", "unit"])
    curves = [
        (job, rows_of(results, "pm_cost_curves", job, policy=job.policy))
        for job in firsts.head(10).itertuples()
    ]
    curves = [(job, curve) for job, curve in curves if len(curve)][:_MOST_PANELS]
    if not curves:
        return []
    job = curves[0][0]
    title = (
        f"{job.name}: at a cost ratio of {job.cost_ratio:.3g}, the least cost comes at about "
        f"{usage.amount(job.interval_h, 2)}"
    )
    figure = cost_curves([(f"{job.name}: {_JOBS[job.policy].lower()}", curve) for job, curve in curves])
    return [
        chart(title, figure, "Where a curve is flat around its dot, any interval nearby does about as well.")
    ]


def _refusals(results: Results, units: pd.DataFrame, jobs: pd.DataFrame) -> list[Block]:
    """Why not, for the units with most failures, at the ratio most favourable to planned work."""
    options = results.tables["pm_intervals"]
    options = options[
        (options["cost_ratio"] == options["cost_ratio"].min()) & (options["status"] != "too_few")
    ]
    others = units[~units["name"].isin(jobs["name"]) & ~units["has_left"]]
    is_part = others["level"].isin(["asset", "subsystem"])
    rows = joined(
        (others[is_part] if is_part.any() else others).head(12), options, "policy", "reason", how="inner"
    )
    rows = rows[(rows["policy"] == "minimal_repair") == (rows["trend"] != "none")]
    reasons = rows.groupby(rows["reason"].astype(str), sort=False)["name"]
    lines = [f"Not for {wording.listed(list(names))}. {reason}" for reason, names in reasons]
    return [Bullets(lines[:4])] if lines else []
