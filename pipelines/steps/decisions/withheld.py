"""Holds back the findings that depend on the answer to an open question."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from wearline.pipelines.steps.decisions.findings import Finding
from wearline.pipelines.steps.decisions.losses import Losses
from wearline.transforms.questions import MATERIAL, Question

# These are found by counting failures. Any other finding rests on the length of the stops as well.
_FOUND_BY_COUNTS = ("overhaul", "investigate", "remove_chronic", "stop_repeats")


def standing_findings(
    findings: list[Finding], losses: Losses, questions: Sequence[Question]
) -> list[Finding]:
    """Those that hold whatever the answers.

    Where only its hours are in doubt, a finding loses its saving of hours.
    """
    doubts = {figure: _doubted_rows(losses, questions, figure) for figure in ("failures", "downtime_h")}

    def is_doubted(finding: Finding, figure: str) -> bool:
        rows = doubts[figure][finding.rows] if len(finding.rows) else doubts[figure]
        return finding.is_from_register and rows.sum() > MATERIAL * len(rows)

    standing = []
    for finding in (each for each in findings if not is_doubted(each, "failures")):
        if not is_doubted(finding, "downtime_h"):
            standing.append(finding)
        elif finding.kind in _FOUND_BY_COUNTS:
            failures_cut, _, cost_cut = finding.cuts
            standing.append(replace(finding, cuts=(failures_cut, np.nan, cost_cut)))
    return standing


def _doubted_rows(losses: Losses, questions: Sequence[Question], figure: str) -> np.ndarray:
    """The recent failures of the assets whose figure some answer would move."""
    is_moved = [
        any(each.moves_asset(asset, figure) for each in questions) for asset in losses.assets["asset"]
    ]
    return np.array(is_moved, bool)[losses.failures["asset"]]


def withheld_count(advised: pd.DataFrame, standing: pd.DataFrame) -> int:
    """How many actions would be advised but for the questions. A thing to watch is no action."""

    def keys(actions: pd.DataFrame) -> set[tuple[object, object]]:
        return {(row.kind, row.unit) for row in actions.itertuples() if row.kind != "watch"}

    return len(keys(advised) - keys(standing))
