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
from wearline.reports.wording import listed, percent, whole
from wearline.transforms.timeline.spans import run_starts

_SOON_H = 72
# Chance is reckoned at each asset's own rate in each half year, so that a bad asset or year explains nothing.
_SPELL_H = 4380
_LEAST_RATIO, _LEAST_RATIO_TO_WATCH, _LEAST_REPEATS = 1.3, 1.15, 8
# The same finding on this many subsystems is about how repairs are done, and is said once.
_MANY_SUBSYSTEMS = 3


def repeat_failures(intervals: pd.DataFrame, losses: Losses) -> list[Finding]:
    level = "subsystem" if losses.failures["subsystem"].notna().mean() >= 0.5 else "site"
    assets = losses.assets[losses.assets["form"] == "stop"]
    columns = ["unit", "asset", "age_h", "operating_h", "is_failure", "ended_at"]
    rows = intervals.loc[intervals["level"] == level, columns]
    counts = _repeat_counts(rows[rows["asset"].isin(assets["asset"])])
    # What a busy season could explain is still worth watching, but no more than that.
    counts["q_value"] = _q_values(counts["repeats"], counts["due"])
    is_suspect = _q_values(counts["repeats"], counts["steady_due"]) <= WORTH_WATCHING
    is_suspect &= counts["repeats"] > _LEAST_RATIO_TO_WATCH * counts["due"]
    found = counts[is_suspect].nlargest(MOST_OF_A_KIND, "repeats")
    firm = list(found.index[found["q_value"] <= MODERATE])
    merged = [firm] if len(firm) >= _MANY_SUBSYSTEMS else []
    groups = merged + [[unit] for unit in found.index if not (merged and unit in firm)]
    findings = [_repeats(level, found.loc[group], losses) for group in groups]
    return [finding for finding in findings if losses.failures["per_year"].iloc[finding.rows].any()]


def _q_values(repeats: pd.Series, due: pd.Series) -> np.ndarray:
    """1 where the excess is too small to matter."""
    q_values = false_discovery_rates(special.gammainc(repeats, due).fillna(1).to_numpy())
    return np.where(repeats >= np.maximum(_LEAST_RATIO * due, _LEAST_REPEATS), q_values, 1.0)


def _repeats(level: str, units: pd.DataFrame, losses: Losses) -> Finding:
    failures, repeats, due = units[["failures", "repeats", "due"]].sum()
    names = listed([str(unit) for unit in units.index])
    what = "repairs" if level == "site" else f"{names} repairs" if len(units) == 1 else f"repairs of {names}"
    return Finding(
        kind="stop_repeats",
        unit=names,
        action=f"Make {what} hold: check each one before the asset goes back to work.",
        evidence=(
            f"Of {whole(failures)} failures, {percent(repeats / failures)} came within {_SOON_H} operating "
            f"hours of the last on the same asset; chance gives {percent(due / failures)}."
        ),
        # One job written up twice looks the same, so the evidence is never strong.
        strength=strength_of(max(units["q_value"].max(), MODERATE)),
        assumption=(
            "Assumes that these are new failures, not one job written twice, and that half the excess goes."
        ),
        doubt="its repairs may not be holding",
        rows=np.concatenate([losses.rows_of(level, unit) for unit in units.index]),
        cuts=(CURED_SHARE * (repeats - due) / failures,) * 3,
    )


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
    # Among n failures scattered at random over a spell, this is the chance that one gap is not short.
    busyness = _busyness(unit[is_failure], rows["ended_at"].to_numpy()[is_failure])
    not_soon = (1 - _SOON_H / spell_h[is_failure]) ** np.bincount(cell)[cell]
    is_soon = rows["operating_h"].to_numpy()[is_failure] <= _SOON_H
    chances = {"repeats": is_soon, "due": 1 - not_soon**busyness, "steady_due": 1 - not_soon}
    counts = pd.DataFrame({"failures": 1} | {name: chance * ~is_first for name, chance in chances.items()})
    return counts.groupby(rows["unit"].array[is_failure], observed=True).sum()


def _busyness(unit: np.ndarray, ended_at: np.ndarray) -> np.ndarray:
    """For each failure, how far above its spell's average its unit's rate runs when it fails; at least 1.

    A wet season packs failures together with no bad repair. It shows in pairs of failures two weeks apart,
    to which repeats within days add nothing.
    """
    if not len(unit):
        return np.ones(0)
    week = np.nan_to_num((ended_at - np.nanmin(ended_at)) / np.timedelta64(7, "D")).astype(int)
    place, weeks = np.unique(unit, return_inverse=True)[1], week.max() + 1
    counts = np.bincount(place * weeks + week, minlength=(place.max() + 1) * weeks).reshape(-1, weeks) * 1.0
    spells = np.array_split(counts, max(weeks * 168 // _SPELL_H, 1), axis=1)
    due = sum((each.sum(axis=1) ** 2 - (each**2).sum(axis=1)) / max(each.shape[1] - 1, 1) for each in spells)
    pairs = (counts[:, 2:] * counts[:, :-2]).sum(axis=1)
    return np.maximum(pairs / np.maximum(due, 1), 1)[place]
