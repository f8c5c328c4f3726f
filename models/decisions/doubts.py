"""Holds back the findings that depend on the answer to an open question."""

from dataclasses import replace

import numpy as np

from wearline.models.decisions.findings import Finding, ShareSaved
from wearline.models.decisions.losses import HOURS, Losses
from wearline.models.decisions.ranking import Action

# These are found by counting failures. Any other finding rests on the length of the stops as well.
_FOUND_BY_COUNTS = ("overhaul", "investigate", "remove_chronic", "stop_repeats")


def standing_findings(
    findings: list[Finding], losses: Losses, doubts: tuple[np.ndarray, np.ndarray], material: float
) -> list[Finding]:
    """Those that hold whatever the answers. Where only its hours are in doubt, a finding loses their saving.

    `doubts` marks the assets whose failures, and those whose downtime, some answer would move. A finding is
    in doubt if more than the `material` share of its failures are theirs.
    """
    of_failures, of_hours = (is_doubted[losses.failures["asset"]] for is_doubted in doubts)
    standing = []
    for finding in findings:
        rows = losses.rows_of(finding.subject) if finding.subject else np.array([], int)
        if of_failures[rows].sum() > material * len(rows):
            continue
        if of_hours[rows].sum() <= material * len(rows) or not losses.is_known[HOURS]:
            standing.append(finding)
        elif finding.kind in _FOUND_BY_COUNTS:
            saving = replace(finding.saving, hours=np.nan) if isinstance(finding.saving, ShareSaved) else None
            standing.append(replace(finding, saving=saving))
    return standing


def withheld_count(advised: list[Action], standing: list[Action]) -> int:
    """How many actions would be advised but for the questions. A thing to watch is no action."""
    kept = [each.subject for action in standing for each in (action.finding, *action.joined)]
    return sum(each.finding.strength != "weak" and each.finding.subject not in kept for each in advised)
