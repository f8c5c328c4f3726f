"""The steps that find what to do next, rank it, and replay the advice on the past."""

import pandas as pd

from wearline.models.decisions.advice import findings_in, replay_advice
from wearline.models.decisions.doubts import standing_findings, withheld_count
from wearline.models.decisions.findings import WORTH_WATCHING, Finding
from wearline.models.decisions.losses import Losses
from wearline.models.decisions.options import fault_tree_options, system_options
from wearline.models.decisions.planned_work import needless_replacements
from wearline.models.decisions.ranking import rank_findings, stated_actions
from wearline.models.decisions.wear import age_replacements, lives_cut_short
from wearline.pipelines.rows.actions import action_rows, rows_behind
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables.decisions import ACTION_ROWS, ACTIONS, ADVICE_REPLAYS
from wearline.reports.advice.writer import Writer
from wearline.transforms.advice import fits
from wearline.transforms.advice.ledger import ledgers
from wearline.transforms.questions import MATERIAL, Question, doubted_assets
from wearline.transforms.series.done_work import DoneWork
from wearline.transforms.values.usage import HOURS


@step("decisions", ADVICE_REPLAYS, passes=("losses", "loss_places"))
def advice_replays(
    site: Site,
    events: pd.DataFrame,
    stops: pd.DataFrame,
    assets: pd.DataFrame,
    period: pd.DataFrame,
    kpis: pd.DataFrame,
    intervals: pd.DataFrame,
    mended: list[DoneWork],
    usage_unit: str,
) -> Outputs:
    """One row is the advice as it would have stood at an earlier date, and where the loss then fell."""
    if (made := ledgers(events, stops, assets, period, kpis, intervals, mended)) is None:
        return {}
    losses = Losses(made.failures, made.assets, made.days, site.settings.costs.downtime_per_h)
    replays = pd.DataFrame(replay_advice(losses, is_in_hours=usage_unit == HOURS))
    if len(replays):
        replays["origin"] = (made.end - pd.to_timedelta(replays.pop("days_ago"), "D")).dt.round("s")
    return {"advice_replays": replays, "losses": losses, "loss_places": made.places}


@step("decisions", passes=("findings",))
def findings(
    site: Site,
    losses: Losses | None,
    events: pd.DataFrame,
    part_lives: pd.DataFrame,
    chosen_models: pd.DataFrame,
    life_fits: pd.DataFrame,
    pm_intervals: pd.DataFrame,
    competing_risks: pd.DataFrame,
    mixture_sizes: pd.DataFrame,
    usage_unit: str,
) -> Outputs:
    """What the records show: large losses, rises, odd machines, wear, and planned work that does no good."""
    if losses is None:
        return {"findings": []}
    trends = fits.rising_units(chosen_models, WORTH_WATCHING)
    found = findings_in(losses, trends, fits.young_failing(chosen_models), is_in_hours=usage_unit == HOURS)
    found += age_replacements(losses, fits.paying_policies(pm_intervals, life_fits, events))
    found += lives_cut_short(
        losses, fits.avoidable_ends(competing_risks, mixture_sizes, events, losses.assets)
    )
    found += needless_replacements(losses, fits.planned_lives(part_lives, events, losses.assets))
    return {"findings": found}


@step("decisions", ACTIONS, ACTION_ROWS, passes=("withheld_actions",))
def actions(
    site: Site,
    losses: Losses | None,
    loss_places: pd.Series | None,
    findings: list[Finding],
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
    # A line's own model knows nothing of which machines could have a standby, so it offers no options.
    systems = system_results if site.settings.systems else system_results[:0]
    options = system_options(losses, system_what_ifs, systems, system_block_assets)
    options += fault_tree_options(fits.first_events(cei, fault_trees, fault_tree_events))
    if losses is None:
        advised = standing = stated_actions(options, site.settings.costs.downtime_per_h)
    else:
        advised = standing = rank_findings(findings + options, losses)
        if open_questions:
            doubts = doubted_assets(open_questions, losses.assets["asset"])
            standing = rank_findings(standing_findings(findings + options, losses, doubts, MATERIAL), losses)
    writer = Writer.of(losses and losses.assets, site.name, site.settings.currency, usage_unit)
    return {
        "actions": action_rows(standing, losses, writer),
        "action_rows": None if loss_places is None else rows_behind(standing, loss_places),
        "withheld_actions": withheld_count(advised, standing),
    }
