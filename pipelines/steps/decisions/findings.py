"""What a finding is, and how findings are ranked so that no saving is counted twice."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from wearline.pipelines.steps.decisions.losses import Losses

# False discovery rates. Several families of tests run on every site, so an action needs more than 5%.
STRONG, MODERATE, WORTH_WATCHING = 0.001, 0.01, 0.1
MOST_OF_A_KIND = 12
# The worst of many is partly unlucky, and no cure is perfect.
CURED_SHARE = 0.5
_MOST = {"finding": 10, "modelled": 4, "weak": 4}
_LEDGER = ("count", "lost_h", "cost")


@dataclass(frozen=True)
class Finding:
    """`cuts` are the shares of failures, hours and cost that the action takes off its `rows` of the losses.

    `stated` are yearly savings of the same three that come from elsewhere. They shrink with whatever higher
    actions already save on `rows`. `doubt` is what to say where the evidence is weak. A finding that
    `is_first` bears on all the others, and leads its tier whatever it saves.
    """

    kind: str
    unit: str
    action: str
    evidence: str
    strength: str
    assumption: str = ""
    doubt: str = ""
    rows: np.ndarray = field(default_factory=lambda: np.array([], dtype=int))
    cuts: tuple[float, float, float] = (np.nan, np.nan, np.nan)
    stated: tuple[float, float, float] | None = None
    is_first: bool = False
    is_from_register: bool = True

    @property
    def tier(self) -> str:
        return self.strength if self.strength in _MOST else "finding"


def strength_of(q_value: float) -> str:
    return "strong" if q_value <= STRONG else "moderate" if q_value <= MODERATE else "weak"


def rank_findings(
    findings: list[Finding], losses: Losses | None, downtime_per_h: float | None
) -> pd.DataFrame:
    """Take the finding that saves most, take its saving off the losses, and repeat."""
    whole = np.empty((0, len(_LEDGER)))
    if losses is not None:
        whole = losses.failures[list(_LEDGER)].to_numpy(float) * losses.failures[["per_year"]].to_numpy()
    left, ranked = whole.copy(), []
    for tier, most in _MOST.items():
        waiting = [finding for finding in findings if finding.tier == tier]
        for _ in range(min(most, len(waiting))):
            savings = [_savings(finding, left, whole, downtime_per_h) for finding in waiting]
            merits = [
                (each.is_first, *np.nan_to_num(saved)[::-1])
                for each, saved in zip(waiting, savings, strict=True)
            ]
            best = merits.index(max(merits))
            finding = waiting.pop(best)
            if tier == "weak":
                ranked.append(_row(_as_watch(finding), np.full(len(_LEDGER), np.nan)))
                continue
            ranked.append(_row(finding, savings[best]))
            left[finding.rows] *= 1 - np.nan_to_num(finding.cuts)
    return pd.DataFrame(ranked).assign(rank=np.arange(len(ranked)) + 1)


def _savings(
    finding: Finding, left: np.ndarray, whole: np.ndarray, downtime_per_h: float | None
) -> np.ndarray:
    """Failures, hours and money a year, each NaN where nothing is known of it."""
    remaining = left[finding.rows]
    totals = np.where(np.isnan(remaining).all(axis=0), np.nan, np.nansum(remaining, axis=0).clip(0))
    if finding.stated is None:
        failures, hours, cost = totals * finding.cuts
    else:
        before_h = np.nansum(whole[finding.rows, 1])
        failures, hours, cost = np.array(finding.stated) * (totals[1] / before_h if before_h > 0 else 1)
    priced = hours * (downtime_per_h or np.nan)
    return np.array(
        [failures, hours, np.nan if np.isnan([cost, priced]).all() else np.nansum([cost, priced])]
    )


def _as_watch(finding: Finding) -> Finding:
    return replace(
        finding, kind="watch", action=f"Keep watching {finding.unit}: {finding.doubt}.", assumption=""
    )


def _row(finding: Finding, savings: np.ndarray) -> dict[str, object]:
    words = {name: getattr(finding, name) for name in ("kind", "unit", "action", "evidence", "strength")}
    names = ("failures_saved_per_year", "hours_saved_per_year", "money_saved_per_year")
    assumption = finding.assumption if np.isfinite(savings).any() else ""
    return words | dict(zip(names, savings, strict=True)) | {"assumption": assumption or None}
