"""The step that ranks what to do next."""

import pandas as pd

from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.steps.decisions.findings import rank_findings
from wearline.pipelines.steps.decisions.losses import recent_losses
from wearline.pipelines.steps.decisions.options import fault_tree_options, system_options
from wearline.pipelines.steps.decisions.outliers import chronic_faults, slow_repairs
from wearline.pipelines.steps.decisions.parts import age_replacements, needless_replacements
from wearline.pipelines.steps.decisions.repeats import repeat_failures
from wearline.pipelines.steps.decisions.withheld import standing_findings, withheld_count
from wearline.pipelines.steps.decisions.worsening import firm_units, worsening
from wearline.pipelines.tables.decisions import ACTIONS
from wearline.reports import usage
from wearline.transforms.questions import Question
from wearline.transforms.values.usage import HOURS


@step("decisions", ACTIONS, passes=("withheld_actions",))
def actions(
    site: Site,
    events: pd.DataFrame,
    assets: pd.DataFrame,
    kpis: pd.DataFrame,
    intervals: pd.DataFrame,
    part_lives: pd.DataFrame,
    chosen_models: pd.DataFrame,
    life_fits: pd.DataFrame,
    pm_intervals: pd.DataFrame,
    system_results: pd.DataFrame,
    system_what_ifs: pd.DataFrame,
    system_block_assets: pd.DataFrame,
    cei: pd.DataFrame,
    fault_trees: pd.DataFrame,
    fault_tree_events: pd.DataFrame,
    open_questions: list[Question],
    usage_unit: str,
) -> Outputs:
    """One row is something to do, with its evidence and what it would save in a year."""
    losses = recent_losses(assets, kpis, intervals, events) if len(assets) else None
    # A line's own model knows nothing of which machines could have a standby, so it offers no options.
    stated_systems = system_results if site.settings.systems else system_results[:0]
    findings = system_options(system_what_ifs, stated_systems, system_block_assets, losses)
    findings += fault_tree_options(cei, fault_trees, fault_tree_events)
    if losses is not None and len(losses.failures):
        with usage.counted_in(usage_unit):
            rises = worsening(chosen_models, intervals, losses)
            findings += rises + chronic_faults(losses, firm_units(rises)) + slow_repairs(losses)
            # What counts as a repeat is a number of operating hours.
            findings += repeat_failures(intervals, losses) if usage_unit == HOURS else []
            findings += age_replacements(pm_intervals, life_fits, losses)
        findings += needless_replacements(part_lives, events, losses)
    price_per_h = site.settings.costs.downtime_per_h
    advised = rank_findings(findings, losses, price_per_h)
    if not (open_questions and losses):
        return {"actions": advised, "withheld_actions": 0}
    standing = rank_findings(standing_findings(findings, losses, open_questions), losses, price_per_h)
    return {"actions": standing, "withheld_actions": withheld_count(advised, standing)}
