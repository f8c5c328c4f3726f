"""Options that the system models and fault trees offer. They are no alarm, and their price is unknown."""

from typing import Any

import numpy as np
import pandas as pd

from wearline.models.decisions.findings import AmountSaved, Finding, ShareSaved
from wearline.models.decisions.losses import HOURS, Losses, Subject

_LEAST_SHARE_OF_DOWNTIME = 0.05
_KINDS = {"standby": "add_standby", "half_repair": "shorten_repair", "extra_crew": "add_crew"}


def system_options(
    losses: Losses | None, what_ifs: pd.DataFrame, systems: pd.DataFrame, block_assets: pd.DataFrame
) -> list[Finding]:
    """The best change of each kind for each system, no two on one block, where savings overlap."""
    findings = []
    for system in systems.itertuples():
        own = what_ifs[what_ifs["system"] == system.system]
        least_h = np.fmax(
            _LEAST_SHARE_OF_DOWNTIME * system.downtime_h_per_year, own["margin"] * system.hours_per_year
        )
        own = own[own["hours_saved_per_year"] > least_h].sort_values("hours_saved_per_year", ascending=False)
        assets = block_assets[block_assets["system"] == system.system]
        taken: list[Any] = []
        for change in own.itertuples():
            if not any(_overlap(change, other) for other in taken):
                taken.append(change)
                is_touched = (assets["block"] == change.block) | (change.change == "extra_crew")
                findings.append(_option(losses, system, change, assets["asset"][is_touched]))
    # Two systems may hold the same machines, whose standby is bought once.
    keys = [(each.pattern, each.subject or place) for place, each in enumerate(findings)]
    return [each for place, each in enumerate(findings) if keys.index(keys[place]) == place]


def _overlap(change: Any, other: Any) -> bool:
    """Another crew shortens the waits of every block."""
    return (
        "extra_crew" in (change.change, other.change)
        or change.change == other.change
        or change.block == other.block
    )


def _option(losses: Losses | None, system: Any, change: Any, assets: pd.Series) -> Finding:
    subject: Subject | None = None
    saving: ShareSaved | AmountSaved = AmountSaved(change.hours_saved_per_year, np.nan)
    if losses is not None and len(assets):
        subject = Subject(assets=tuple(map(int, np.flatnonzero(losses.assets["asset"].isin(assets)))))
        lost_h = losses.expected[losses.rows_of(subject), HOURS].sum()
        share = min(change.hours_saved_per_year / lost_h, 1) if lost_h > 0 else np.nan
        saving = ShareSaved(np.nan, share, np.nan, spread=(1.0, 1.0))
    numbers = {
        "now": system.availability,
        "then": change.availability,
        "unavailability": system.unavailability,
    }
    names = {
        "system": system.system,
        "unit": system.system if change.change == "extra_crew" else change.block,
    }
    return Finding(_KINDS[change.change], change.change, subject, "modelled", numbers, saving, names)


def fault_tree_options(firsts: pd.DataFrame) -> list[Finding]:
    """`firsts` has each tree's first event, and whether the tree `is_fitted` to the register."""
    return [
        Finding(
            "maintain_first",
            "first_in_tree",
            Subject() if first.is_fitted else None,
            "modelled",
            {"gi": first.gi},
            names={"unit": first.label, "tree": first.tree, "improvement": first.improvement},
        )
        for first in firsts.itertuples()
    ]
