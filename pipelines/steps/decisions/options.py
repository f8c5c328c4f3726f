"""Options that the system models and fault trees offer. They are no alarm, and their price is unknown."""

from typing import Any

import numpy as np
import pandas as pd

from wearline.pipelines.steps.decisions.findings import Finding
from wearline.pipelines.steps.decisions.losses import Losses
from wearline.reports.wording import percent

_LEAST_SHARE_OF_DOWNTIME = 0.05
_CHANGES = {
    "standby": (
        "add_standby",
        "Price a standby unit for {block} in {system}.",
        "A like unit that always starts when called",
    ),
    "half_repair": (
        "shorten_repair",
        "Look for ways to halve the repair time of {block} in {system}.",
        "Repairs of half the length",
    ),
    "extra_crew": (
        "add_crew",
        "Price one more repair crew for {system}.",
        "A crew as fast as the present ones",
    ),
}
_IMPROVEMENTS = {
    "parallel": "Price a second {event} to run beside the first in {tree}.",
    "standby": "Price a standby for {event} in {tree}.",
}


def system_options(
    what_ifs: pd.DataFrame, results: pd.DataFrame, block_assets: pd.DataFrame, losses: Losses | None
) -> list[Finding]:
    """The best change of each kind for each system, no two on one block, where savings overlap."""
    findings = []
    for system in results.itertuples():
        own = what_ifs[what_ifs["system"] == system.system].sort_values(
            "hours_saved_per_year", ascending=False
        )
        least_h = np.fmax(
            _LEAST_SHARE_OF_DOWNTIME * system.downtime_h_per_year, own["margin"] * system.hours_per_year
        )
        taken: list[Any] = []
        for change in own[own["hours_saved_per_year"] > least_h].itertuples():
            is_crew = change.change == "extra_crew"
            if not any(
                is_crew or other.change in (change.change, "extra_crew") or other.block == change.block
                for other in taken
            ):
                taken.append(change)
                assets = block_assets[block_assets["system"] == system.system]
                names = assets["asset"] if is_crew else assets["asset"][assets["block"] == change.block]
                findings.append(_option(system, change, _rows_of(losses, names)))
    return findings


def _rows_of(losses: Losses | None, names: pd.Series) -> np.ndarray:
    if losses is None:
        return np.array([], dtype=int)
    return np.flatnonzero(losses.assets["asset"].isin(names).to_numpy()[losses.failures["asset"]])


def _option(system: Any, change: Any, rows: np.ndarray) -> Finding:
    kind, action, premise = _CHANGES[change.change]
    decimals = int(np.clip(np.ceil(-np.log10(system.unavailability)), 1, 6))
    return Finding(
        kind=kind,
        unit=system.system if kind == "add_crew" else change.block,
        action=action.format(block=change.block, system=system.system),
        evidence=(
            f"On its own it lifts the modelled availability from {percent(system.availability, decimals)} "
            f"to {percent(change.availability, decimals)}."
        ),
        strength="modelled",
        assumption=f"Assumes {premise.lower()}; its price is not taken off.",
        rows=rows,
        is_from_register=len(rows) > 0,
        stated=(np.nan, change.hours_saved_per_year, np.nan),
    )


def fault_tree_options(cei: pd.DataFrame, trees: pd.DataFrame, events: pd.DataFrame) -> list[Finding]:
    """The event that ranks first in each tree that the site states, at the tree's main time."""
    stated = trees.loc[trees["source"] != "register", ["tree", "main_time_h"]]
    firsts = cei[(cei["rank"] == 1) & (cei["gi"] > 0)].merge(stated.rename(columns={"main_time_h": "time_h"}))
    findings = []
    for first in firsts.merge(events[["tree", "event", "label"]]).itertuples():
        action = _IMPROVEMENTS.get(first.improvement, "Give {event} first call on maintenance in {tree}.")
        evidence = (
            f"It ranks first in that fault tree. Improving it takes {percent(first.gi, 1)} off the chance of "
            "the top event."
        )
        sentence = action.format(event=first.label, tree=first.tree)
        is_fitted = bool(events["failures"][events["tree"] == first.tree].notna().any())
        findings.append(
            Finding("maintain_first", first.label, sentence, evidence, "modelled", is_from_register=is_fitted)
        )
    return findings
