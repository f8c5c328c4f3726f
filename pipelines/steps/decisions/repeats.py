"""Findings from repairs that do not hold: a subsystem fails again within days, more than chance allows."""

import numpy as np
import pandas as pd
from scipy import special

from wearline.models.estimates import false_discovery_rates
from wearline.pipelines.steps.decisions.findings import (
    CURED_SHARE,
    MODERATE,
    MOST_OF_A_KIND,
    WORTH_WATCHING,
    Finding,
    strength_of,
)
from wearline.pipelines.steps.decisions.losses import Losses
from wearline.reports.wording import percent, whole
from wearline.transforms.timeline.spans import run_starts

_SOON_H = 72
# Chance is reckoned at each asset's own rate in each half year, so that a bad asset or year explains nothing.
_SPELL_H = 4380
_LEAST_RATIO, _LEAST_REPEATS = 1.3, 8


def repeat_failures(intervals: pd.DataFrame, losses: Losses) -> list[Finding]:
    level = "subsystem" if losses.failures["subsystem"].notna().mean() >= 0.5 else "site"
    assets = losses.assets[losses.assets["form"] == "stop"]
    rows = intervals.loc[intervals["level"] == level, ["unit", "asset", "age_h", "operating_h", "is_failure"]]
    counts = _repeat_counts(rows[rows["asset"].isin(assets["asset"])])
    counts["q_value"] = false_discovery_rates(
        special.gammainc(counts["repeats"], counts["due"]).fillna(1).to_numpy()
    )
    is_many = counts["repeats"] >= np.maximum(_LEAST_RATIO * counts["due"], _LEAST_REPEATS)
    found = counts[is_many & (counts["q_value"] <= WORTH_WATCHING)].nlargest(MOST_OF_A_KIND, "repeats")
    findings = []
    for unit in found.itertuples():
        own = losses.rows_of(level, unit.Index)
        what = "repairs" if level == "site" else f"{unit.Index} repairs"
        if losses.failures["per_year"].iloc[own].any():
            findings.append(
                Finding(
                    kind="stop_repeats",
                    unit=unit.Index,
                    action=f"Make {what} hold: check each one before the asset goes back to work.",
                    evidence=(
                        f"Of {whole(unit.failures)} failures, {percent(unit.repeats / unit.failures)} came "
                        f"within {_SOON_H} operating hours of the last on the same asset; chance gives "
                        f"{percent(unit.due / unit.failures)}."
                    ),
                    # One job written up twice looks the same, so the evidence is never strong.
                    strength=strength_of(max(unit.q_value, MODERATE)),
                    assumption=(
                        "Assumes that these are new failures, not one job written twice, and that half the "
                        "excess goes."
                    ),
                    doubt="its repairs may not be holding",
                    rows=own,
                    cuts=(CURED_SHARE * (unit.repeats - unit.due) / unit.failures,) * 3,
                )
            )
    return findings


def _repeat_counts(rows: pd.DataFrame) -> pd.DataFrame:
    """For each unit: its failures, those soon after the last, and how many of those chance gives."""
    unit, asset = (rows[name].astype("category").cat.codes.to_numpy() for name in ("unit", "asset"))
    age_h, is_failure = rows["age_h"].to_numpy(), rows["is_failure"].to_numpy(bool)
    series = np.cumsum(run_starts(unit, asset)) - 1
    end_h = pd.Series(age_h).groupby(series).transform("max").to_numpy()
    spell_h = np.maximum(end_h / np.maximum(end_h // _SPELL_H, 1), _SOON_H)
    spell = np.minimum(age_h, end_h - 1e-3) // spell_h
    is_first = run_starts(series[is_failure], spell[is_failure])
    cell = np.cumsum(is_first) - 1
    # Among n failures scattered at random over a spell, this is the chance that one gap is short.
    chance = 1 - (1 - _SOON_H / spell_h[is_failure]) ** np.bincount(cell)[cell]
    is_soon = rows["operating_h"].to_numpy()[is_failure] <= _SOON_H
    counts = pd.DataFrame({"failures": 1, "repeats": is_soon & ~is_first, "due": chance * ~is_first})
    return counts.groupby(rows["unit"].array[is_failure], observed=True).sum()
