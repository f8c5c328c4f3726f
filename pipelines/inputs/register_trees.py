"""The trees of a site that states none: an OR over each line's machines, and each class's subsystems."""

from collections.abc import Iterator

import pandas as pd

from wearline.models.fault_tree.costs import Costing
from wearline.models.fault_tree.recorded import any_failure
from wearline.pipelines.inputs.trees import NamedTree, failure_arrays, tree_note
from wearline.pipelines.site import Site
from wearline.reports.notes import fault_trees as words
from wearline.transforms.notes import Note, some
from wearline.transforms.series import tree_events

MOST_TREES = 60
MOST_EVENTS = 30


def register_trees(
    site: Site, intervals: pd.DataFrame, kpis: pd.DataFrame, assets: pd.DataFrame, chosen_models: pd.DataFrame
) -> Iterator[NamedTree]:
    """The costliest class comes first. Machines that have left service need no money, and are left out."""
    intervals, assets = tree_events.in_service(intervals, assets)
    of_assets = tree_events.failures_at(intervals, "asset")
    costing = Costing.of(failure_arrays(of_assets), site.settings.costs.downtime_per_h)
    if costing.unit is None:
        return
    if len(failures := tree_events.on_lines(of_assets, assets)):
        events = _costed(tree_events.line_events(failures, assets, kpis), failures, costing)
        for line, own in list(events.groupby("tree", sort=False))[:MOST_TREES]:
            yield _tree(words.line_tree(line), "asset", own, costing.unit, [])

    level, failures = tree_events.finest_level(intervals, of_assets)
    if level == "asset" and assets["line"].notna().all():
        return
    events = _costed(tree_events.level_events(level, failures, assets, kpis, site.name), failures, costing)
    if level == "asset":
        events = tree_events.at_present_rates(events, kpis, chosen_models)
    totals = events.groupby("tree")["total"].sum().sort_values(ascending=False, kind="stable")
    caveats = words.register_gaps(
        level,
        unnamed_share=1 - failures["count"].sum() / of_assets["count"].sum(),
        costed_share=of_assets["cost"].notna().mean() if costing.per_money else None,
        classes=len(totals),
        ranked=MOST_TREES,
    )
    notes = [tree_note(words.REGISTER_TREES, caveat) for caveat in caveats]
    for name in totals.index[:MOST_TREES]:
        yield _tree(name, level, events[events["tree"] == name], costing.unit, notes)
        notes = []


def _costed(found: tree_events.TreeEvents, failures: pd.DataFrame, costing: Costing) -> pd.DataFrame:
    costs = costing.by_group(failure_arrays(failures), found.places, len(found.events))
    return tree_events.costliest_first(found.events.assign(**vars(costs)))


def _tree(name: str, level: str, events: pd.DataFrame, cost_unit: str, notes: list[Note]) -> NamedTree:
    kept = events.head(MOST_EVENTS)
    top, names = words.top_event(level, len(kept), len(events)), kept["event"].tolist()
    if borrowing := kept["event"][kept["borrows"]].tolist():
        notes = [*notes, tree_note(name, words.site_mean_borrowed(some(borrowing), is_warning=False))]
    figures = (kept[column].to_numpy() for column in ("failures", "hours", "cost", "cost_error"))
    gates, question = any_failure(top, names, *figures)
    labels = {label: label for label in (top, *names)}
    return NamedTree(name, "register", top, gates, labels, cost_unit, tuple(notes), question)
