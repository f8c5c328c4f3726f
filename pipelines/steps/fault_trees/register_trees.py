"""The trees of a site that states none: an OR over each line's machines, and each class's subsystems.

Each event has a constant rate and is ranked under `maintain`, over a time so short that its chance is
nearly in proportion to that rate. The order is then nearly that of expected cost per operating hour.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from wearline.models.fault_tree import Event, Gate, Life, solve
from wearline.pipelines.site import Site
from wearline.pipelines.steps.fault_trees.failure_costs import Costing, failures_at
from wearline.pipelines.steps.fault_trees.question import Question, tree_note
from wearline.transforms.names import UNASSIGNED
from wearline.transforms.notes import Note, some
from wearline.transforms.series.units import by_asset
from wearline.transforms.values.usage import HOURS

MOST_TREES = 60
MOST_EVENTS = 30
_LEAST_SHARE_NAMED = 0.25
_MOST_EXPECTED_FAILURES = 0.2


def register_questions(
    site: Site, intervals: pd.DataFrame, kpis: pd.DataFrame, assets: pd.DataFrame, chosen_models: pd.DataFrame
) -> Iterator[Question]:
    """The costliest class comes first. Machines that have left service need no money, and are left out."""
    has_left = (assets["form"] == "stop") & ~assets["is_in_service"].astype(bool)
    if has_left.any() and not has_left.all():
        assets = assets[~has_left]
        intervals = intervals[intervals["asset"].isin(assets["asset"])]
    of_assets = failures_at(intervals, "asset")
    costing = Costing.of(of_assets, site.settings.costs.downtime_per_h)
    if costing.unit is None:
        return
    yield from _line_questions(of_assets, assets, kpis, costing)
    level, failures = _finest_level(intervals, of_assets)
    if level == "asset" and assets["line"].notna().all():
        return
    figures = _rated(level, failures, kpis, assets, costing, site.name)
    if level == "asset":
        figures = _at_present_rates(figures, kpis, chosen_models)
    totals = figures.groupby("tree")["total"].sum().sort_values(ascending=False, kind="stable")
    notes = list(_site_notes(level, failures, of_assets, len(totals), costing))
    for name in totals.index[:MOST_TREES]:
        yield _question(name, level, figures[figures["tree"] == name], costing.unit, notes)
        notes = []


def _line_questions(
    failures: pd.DataFrame, assets: pd.DataFrame, kpis: pd.DataFrame, costing: Costing
) -> Iterator[Question]:
    """Any machine's failure stops its line. All are at risk for the hours that the line runs."""
    lines = assets["line"].astype(object).set_axis(assets["asset"].astype(str)).dropna()
    if lines.empty or (failures := failures[failures["asset"].isin(lines.index)]).empty:
        return
    figures = _figures(failures, lines, costing).sort_values("total", ascending=False, kind="stable")
    figures["hours"] = figures["event"].map(by_asset(kpis)["operating_h"])
    for line, own in list(figures[figures["hours"] > 0].groupby("tree", sort=False))[:MOST_TREES]:
        yield _question(f"{line}, by machine", "asset", own, str(costing.unit), [])


def _finest_level(intervals: pd.DataFrame, of_assets: pd.DataFrame) -> tuple[str, pd.DataFrame]:
    """Subsystems, or else modes, if several are named and they cover enough of the failures."""
    for level in ("subsystem", "mode"):
        failures = failures_at(intervals, level)
        if len(failures) >= _LEAST_SHARE_NAMED * len(of_assets) and failures["unit"].nunique() > 1:
            return level, failures
    is_named = of_assets["unit"] != UNASSIGNED
    return "asset", of_assets[is_named] if is_named.any() else of_assets


def _rated(
    level: str, failures: pd.DataFrame, kpis: pd.DataFrame, assets: pd.DataFrame, costing: Costing, site: str
) -> pd.DataFrame:
    """Each tree's events with the `hours` in which they could occur, the costliest first."""
    own = kpis[kpis["level"] == "asset"]
    own = own.set_axis(own["unit"].astype(str))
    trees = assets["class"].astype(object).set_axis(assets["asset"].astype(str)).fillna(site)
    if level == "asset":
        # Per hour run, an asset that was down most of the time would seem to cost many times what it did.
        figures = _figures(failures, pd.Series(site, index=trees.index), costing)
        lost_h = own["lost_h"].fillna(0) * (own["usage_unit"] == HOURS)
        figures["hours"] = figures["event"].map(own["operating_h"] + lost_h)
    else:
        figures = _figures(failures, trees, costing)
        figures["hours"] = figures["tree"].map(own["operating_h"].groupby(trees).sum())
    return figures[figures["hours"] > 0].sort_values("total", ascending=False, kind="stable")


def _at_present_rates(figures: pd.DataFrame, kpis: pd.DataFrame, chosen_models: pd.DataFrame) -> pd.DataFrame:
    """An asset with a trend counts at its present rate, as if its failures had taken other hours."""
    trending = chosen_models[(chosen_models["level"] == "asset") & (chosen_models["trend"] != "none")]
    trending = trending[trending["rate_now"] > 0].merge(kpis[["level", "unit", "mtbf_h"]])
    factors = (trending["rate_now"] * trending["mtbf_h"]).set_axis(trending["unit"].astype(str))
    factor = figures["event"].map(factors).fillna(1)
    figures = figures.assign(hours=figures["hours"] / factor, total=figures["total"] * factor)
    return figures.sort_values("total", ascending=False, kind="stable")


def _figures(failures: pd.DataFrame, trees: pd.Series, costing: Costing) -> pd.DataFrame:
    """One row for each unit that has failed in each tree."""
    asset, unit = failures["asset"].astype("category").cat, failures["unit"].astype("category").cat
    tree_of_asset, names = pd.factorize(trees.reindex(asset.categories).fillna(UNASSIGNED))
    groups, keys = pd.factorize(tree_of_asset[asset.codes] * len(unit.categories) + unit.codes.to_numpy())
    tree, event = np.divmod(keys, len(unit.categories))
    figures = costing.by_group(failures, groups, len(keys))
    return figures.assign(
        tree=names[tree], event=unit.categories[event], total=figures.failures * figures.cost
    )


def _question(name: str, level: str, figures: pd.DataFrame, cost_unit: str, notes: list[Note]) -> Question:
    kept = figures.head(MOST_EVENTS)
    rates = kept["failures"] / kept["hours"]
    events = {
        row.event: Event(lives=(Life.of_rate(rate, row.failures),), cost=row.cost, cost_error=row.cost_error)
        for row, rate in zip(kept.itertuples(), rates, strict=True)
    }
    scope = f"any {level}" if len(kept) == len(figures) else f"the {len(kept)} costliest {level}s"
    top = f"A failure in {scope}" if level == "asset" else f"One asset failing in {scope}"
    if borrowing := kept["event"][kept["borrows"]].tolist():
        text = f"the site's mean stands in for the unrecorded cost or repair time of {some(borrowing)}."
        notes = [*notes, tree_note(name, text)]
    gates = {top: Gate("or", tuple(events))}
    return Question(
        name=name,
        source="register",
        top=top,
        gates=gates,
        labels={name: name for name in (top, *events)},
        tree=solve(top, gates),
        events=events,
        times_h=[_round_down(_MOST_EXPECTED_FAILURES / rates.sum())],
        measure="unreliability",
        improvement="maintain",
        cost_unit=cost_unit,
        notes=tuple(notes),
    )


def _round_down(hours: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    digit, _, exponent = f"{hours:e}".partition("e")
    return float(f"{max(step for step in (1, 2, 5) if step <= float(digit))}e{exponent}")


def _site_notes(
    level: str, failures: pd.DataFrame, of_assets: pd.DataFrame, trees: int, costing: Costing
) -> Iterator[Note]:
    where = "the trees made from the register"
    if (unnamed := 1 - failures["count"].sum() / of_assets["count"].sum()) >= 0.05:
        yield tree_note(where, f"about {unnamed:.0%} of failures are left out, since they name no {level}.")
    if costing.per_money and (recorded := of_assets["cost"].notna().mean()) < 0.75:
        text = (
            f"only {recorded:.0%} of failures have a recorded cost, and the rest are taken to be like them."
        )
        yield tree_note(where, text)
    if trees > MOST_TREES:
        yield tree_note(where, f"only the {MOST_TREES} costliest of {trees:,} classes are ranked.")
