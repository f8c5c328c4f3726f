"""The steps that rank the recurring problems and fill in the manager's scorecard."""

import pandas as pd

from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables.plant import LINES, LOSS_SPLITS, PROBLEMS, SCORECARD
from wearline.transforms.series.history import History
from wearline.transforms.series.line_hours import line_table
from wearline.transforms.series.problems import rank_problems
from wearline.transforms.series.scorecard import loss_splits, scorecard_table


@step("time", PROBLEMS, passes=("problem_level",))
def problems(site: Site, history: History | None, events: pd.DataFrame) -> Outputs:
    """One row is a recurring problem, with what it has cost."""
    if history is None:
        return {}
    table, level = rank_problems(history.timeline, events, site.settings.costs.downtime_per_h)
    return {"problems": table, "problem_level": level}


@step("time", SCORECARD, LOSS_SPLITS, LINES)
def scorecard(
    site: Site, history: History | None, events: pd.DataFrame, kpis: pd.DataFrame, monthly_kpis: pd.DataFrame
) -> Outputs:
    """One row is a measure of the site or a line against its target, or the losses of a shift or an area."""
    if history is None:
        return {}
    wholes = [
        rows for table in (kpis, monthly_kpis) if len(rows := table[table["level"].isin(["site", "line"])])
    ]
    figures = pd.concat(wholes).reindex(columns=monthly_kpis.columns).astype({"month": "datetime64[s]"})
    targets = site.settings.targets.model_dump(exclude_none=True)
    return {
        "scorecard": scorecard_table(history, events, figures, site.name, targets),
        "loss_splits": loss_splits(history.timeline, events),
        "lines": line_table(history, history.of_lines) if history.of_lines else None,
    }
