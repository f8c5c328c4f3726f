"""The step that judges each option for preventive maintenance by the model chosen for its unit."""

import inspect
from collections.abc import Callable
from typing import TypeVar

import pandas as pd

from wearline.models.maintenance.advice import judge_overhaul, judge_replacement
from wearline.models.maintenance.options import cost_curves
from wearline.pipelines.rows.maintenance import cost_curve_rows, interval_rows, leading_options
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables.maintenance import PM_COST_CURVES, PM_INTERVALS
from wearline.transforms.series.units import UNIT_KEY, joined

_Result = TypeVar("_Result")


@step("statistics", PM_INTERVALS, PM_COST_CURVES)
def pm_intervals(
    site: Site,
    overhauls: pd.DataFrame,
    replacements: pd.DataFrame,
    life_evidence: pd.DataFrame,
    chosen_models: pd.DataFrame,
) -> Outputs:
    """One unit's best maintenance interval under one policy at one cost ratio, and whether it pays."""
    if not len(chosen_models):
        return {}
    models = joined(
        chosen_models[[*UNIT_KEY, "model", "distribution", "trend", "is_wearing_out"]],
        life_evidence[[*UNIT_KEY, "is_replaced", "is_routine"]],
    )
    options = interval_rows(
        overhauls.assign(verdict=_on_columns(judge_overhaul, joined(overhauls, models))),
        replacements.assign(verdict=_on_columns(judge_replacement, joined(replacements, models))),
    )
    leading = leading_options(options)
    return {
        "pm_intervals": options[[column.name for column in PM_INTERVALS.columns]],
        "pm_cost_curves": cost_curve_rows(leading, *_on_columns(cost_curves, leading)),
    }


def _on_columns(model: Callable[..., _Result], table: pd.DataFrame) -> _Result:
    """Call a model with the columns that its parameters name."""
    return model(**{name: table[name].to_numpy() for name in inspect.signature(model).parameters})
