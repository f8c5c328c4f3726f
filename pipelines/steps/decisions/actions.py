"""The steps that rank what to do next, and say what has changed."""

import json
from collections.abc import Mapping

import pandas as pd

from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.steps.decisions.changes import changes_table
from wearline.pipelines.steps.decisions.dated import DatedHistory
from wearline.pipelines.steps.decisions.findings import rank_findings
from wearline.pipelines.steps.decisions.losses import recent_losses
from wearline.pipelines.steps.decisions.options import fault_tree_options, system_options
from wearline.pipelines.steps.decisions.outliers import chronic_faults, slow_repairs
from wearline.pipelines.steps.decisions.parts import age_replacements, needless_replacements
from wearline.pipelines.steps.decisions.repeats import repeat_failures
from wearline.pipelines.steps.decisions.withheld import standing_findings, withheld_count
from wearline.pipelines.steps.decisions.worsening import firm_units, worsening
from wearline.pipelines.tables.decisions import ACTIONS, CHANGES, HEADLINES
from wearline.reports import usage
from wearline.reports.wording import listed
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


@step("decisions", CHANGES, HEADLINES)
def changes(
    site: Site,
    dated: DatedHistory | None,
    period: pd.DataFrame,
    kpis: pd.DataFrame,
    actions: pd.DataFrame,
    withheld_actions: int,
    previous_results: Mapping[str, pd.DataFrame],
) -> Outputs:
    """One row is a measure of a unit lately, against the period before or the time of the last report."""
    firm = actions[actions["kind"] != "watch"]
    keys = [[kind, unit] for kind, unit in zip(firm["kind"], firm["unit"], strict=True)]
    headline = {
        "last_day": period["last_day"].max(),
        "failures": kpis["failures"][kpis["level"] == "site"].max(),
        "actions": json.dumps(keys, ensure_ascii=False),
        "withheld_actions": withheld_actions,
    }
    last_report = None
    if len(earlier := previous_results.get("headlines", HEADLINES.empty())):
        previous = earlier.iloc[0]
        previous_keys = json.loads(previous["actions"])
        last_report = previous["last_day"] if pd.notna(previous["last_day"]) else None
        headline |= {
            "previous_last_day": last_report,
            "previous_failures": previous["failures"],
            "new_actions": listed([key[1] for key in keys if key not in previous_keys]),
            "dropped_actions": listed(
                [key[1] for key in previous_keys if key not in keys and not withheld_actions]
            ),
        }
    return {
        "changes": changes_table(dated, site.name, site.settings.forecast.horizon_days, last_report),
        "headlines": pd.DataFrame([headline]),
    }
