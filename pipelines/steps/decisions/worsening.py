"""Findings from trends: an asset to overhaul, a subsystem that is getting worse, or a rise in everything."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wearline.pipelines.steps.decisions.findings import (
    MODERATE,
    MOST_OF_A_KIND,
    STRONG,
    WORTH_WATCHING,
    Finding,
    strength_of,
)
from wearline.pipelines.steps.decisions.halves import LEAST_RISE, Halves, halved_series
from wearline.pipelines.steps.decisions.losses import Losses
from wearline.reports import usage
from wearline.reports.wording import percent, whole
from wearline.transforms.names import UNASSIGNED

_STEEP_RISE = 2.0
# A rise is general if it is seen in this share of at least this many assets, and of their subsystems.
_GENERAL_SHARE, _LEAST_ASSETS = 0.75, 4
_LEAST_FAILURES = 5
_PLANT = "the plant"
_MEASURES = (("lost_h", "downtime"), ("cost", "cost"), ("count", "failures"))


def worsening(chosen_models: pd.DataFrame, intervals: pd.DataFrame, losses: Losses) -> list[Finding]:
    """Assets first, then the subsystems that rise without them, then whatever general rise is left."""
    models = chosen_models[
        (chosen_models["trend"] != "better") & (chosen_models["trend_q_value"] <= WORTH_WATCHING)
    ]
    if not len(models):
        return []
    assets = losses.assets[losses.assets["is_in_service"].astype(bool)]
    machines = halved_series(intervals, "asset", assets[assets["form"] != "life"])
    parts = halved_series(intervals, "subsystem", assets)
    of_site = models[(models["level"] == "site") & (models["trend"] == "worse")]
    general_share = _general_share(machines, parts) if len(of_site) else None

    findings = _overhauls(_suspects(models, "asset", machines), machines, losses, general_share)
    overhauled = [UNASSIGNED if unit == _PLANT else unit for unit in firm_units(findings)]
    machines, parts = (each[~each["asset"].isin(overhauled)] for each in (machines, parts))
    rises = _rising_subsystems(_suspects(models, "subsystem", parts), parts, losses, general_share)
    if general_share is not None:
        explained = parts[parts["unit"].isin(firm_units(rises)) & parts["asset"].isin(machines["asset"])]
        rises += _general_rise(of_site.iloc[0], machines, explained, losses)
    else:
        rises += _eased(models, parts, {finding.unit for finding in rises})
    return findings + rises


def firm_units(findings: list[Finding]) -> list[str]:
    return [finding.unit for finding in findings if finding.tier == "finding"]


def _general_share(machines: pd.DataFrame, parts: pd.DataFrame) -> float | None:
    """The usual asset's share of failures in its second half, if nearly all assets and subsystems rise."""
    shares = []
    for series in (machines, parts):
        counts = series.groupby("unit", observed=True)[["early", "late"]].sum()
        counts = counts[counts.sum(axis=1) >= _LEAST_FAILURES]
        shares.append(counts["late"] / counts.sum(axis=1))
    least_share = LEAST_RISE / (1 + LEAST_RISE)
    is_general = all((each >= least_share).mean() >= _GENERAL_SHARE for each in shares if len(each))
    return shares[0].median() if is_general and len(shares[0]) >= _LEAST_ASSETS else None


def _suspects(models: pd.DataFrame, level: str, series: pd.DataFrame) -> pd.DataFrame:
    models = models[(models["level"] == level) & models["unit"].isin(series["unit"].unique())]
    is_worse = models["trend"] == "worse"
    return pd.concat(
        [part.nlargest(MOST_OF_A_KIND, "rate_now") for part in (models[is_worse], models[~is_worse])]
    )


def _q_value(trend: str, trend_q_value: float, halves: Halves) -> float:
    """A rise that whole years do not show may be a season, and is weak.

    A rise that the trend test calls is firm if the plain counts of the two halves also show it to be steep.
    """
    if halves.last_years < LEAST_RISE * halves.first_years:
        return WORTH_WATCHING
    is_steep = trend == "worse" and halves.late >= _STEEP_RISE * halves.early and halves.p_value() <= STRONG
    return min(trend_q_value, MODERATE) if is_steep else trend_q_value


def _recent(losses: Losses, rows: np.ndarray, series: pd.DataFrame) -> tuple[np.ndarray, float]:
    """Those of the rows that are on the series' assets, and the hours in those assets' windows."""
    is_own = losses.assets["asset"].isin(series["asset"].unique()).to_numpy()
    return rows[is_own[losses.failures["asset"].to_numpy()[rows]]], losses.assets["window_h"][is_own].sum()


def _overhauls(
    suspects: pd.DataFrame, machines: pd.DataFrame, losses: Losses, general_share: float | None
) -> list[Finding]:
    findings = []
    for model in suspects.itertuples():
        series = machines[machines["unit"] == model.unit]
        halves, (rows, window_h) = (
            Halves.of(series),
            _recent(losses, losses.rows_of("asset", model.unit), series),
        )
        if not halves.stands_out(general_share) or (cut := halves.cut(len(rows), window_h)) <= 0:
            continue
        name = _PLANT if model.unit == UNASSIGNED else model.unit
        now = (
            f"; it now fails about every {usage.amount(1 / model.rate_now, 2)}"
            if model.trend == "worse"
            else ""
        )
        findings.append(
            Finding(
                kind="overhaul",
                unit=name,
                action=f"Overhaul {losses.label_of(name)}, or find what is wearing it "
                f"out{_where_to_start(losses, rows)}.",
                evidence=(
                    f"It had {whole(halves.late)} failures in the second half of its recorded "
                    f"{usage.name()} and {whole(halves.early)} in the first{now}."
                ),
                strength=strength_of(_q_value(model.trend, model.trend_q_value, halves)),
                assumption="Assumes a return to the failure rate of the first half of its record.",
                doubt="it may be failing more often",
                rows=rows,
                cuts=(cut,) * 3,
            )
        )
    return findings


def _rising_subsystems(
    suspects: pd.DataFrame, parts: pd.DataFrame, losses: Losses, general_share: float | None
) -> list[Finding]:
    findings = []
    for model in suspects.itertuples():
        series = parts[parts["unit"] == model.unit]
        halves = Halves.of(series)
        if not halves.stands_out(general_share) or halves.p_value() > WORTH_WATCHING:
            continue
        rows, window_h = _recent(losses, losses.rows_of("subsystem", model.unit), series)
        q_value = max(_q_value(model.trend, model.trend_q_value, halves), halves.p_value())
        if (cut := halves.cut(len(rows), window_h)) > 0:
            findings.append(
                Finding(
                    kind="investigate",
                    unit=model.unit,
                    action=f"Find out why {model.unit} failures are rising.",
                    evidence=f"There were {_late_and_early(halves)}.",
                    strength=strength_of(q_value),
                    assumption="Assumes a return to the rate of the first half.",
                    doubt="its failures may be rising",
                    rows=rows,
                    cuts=(cut,) * 3,
                )
            )
    return findings


def _eased(models: pd.DataFrame, parts: pd.DataFrame, found: set[str]) -> list[Finding]:
    """Subsystems that the trend test calls worse, though the rise is small or has eased."""
    is_left = (models["trend"] == "worse") & ~models["unit"].isin(found)
    halves = {
        unit: Halves.of(parts[parts["unit"] == unit])
        for unit in _suspects(models[is_left], "subsystem", parts)["unit"]
    }
    doubt = "its failures have risen over the record, but too little lately to act on"
    return [
        Finding("investigate", unit, "", f"There were {_late_and_early(each)}.", "weak", doubt=doubt)
        for unit, each in halves.items()
        if each.p_value() <= WORTH_WATCHING
    ]


def _general_rise(
    site: pd.Series, machines: pd.DataFrame, explained: pd.DataFrame, losses: Losses
) -> list[Finding]:
    """A season, or a change in how stops are recorded, looks the same. So no saving is claimed."""
    total, known = Halves.of(machines), Halves.of(explained)
    halves = replace(total, early=total.early - known.early, late=total.late - known.late)
    rows, window_h = _recent(losses, np.arange(len(losses.failures)), machines)
    if not halves.has_risen or total.cut(len(rows), window_h) <= 0:
        return []
    rising = machines["late"] > machines["early"]
    return [
        Finding(
            kind="investigate",
            unit=site["unit"],
            action=(
                "Find out why failures are rising across the site. Rule out the season, the duty and a "
                "change in how stops are recorded before overhauling anything for it."
            ),
            evidence=(
                f"There were {_late_and_early(halves)}, with a rise on {whole(rising.sum())} of "
                f"{whole(len(rising))} assets."
            ),
            strength=strength_of(_q_value(site["trend"], site["trend_q_value"], halves)),
            doubt="failures may be rising on most of its assets",
            is_first=True,
        )
    ]


def _late_and_early(halves: Halves) -> str:
    return (
        f"{whole(halves.late)} in the second half of the assets' {usage.name()} and "
        f"{whole(halves.early)} in the first"
    )


def _where_to_start(losses: Losses, rows: np.ndarray) -> str:
    failures = losses.failures.iloc[rows]
    column, noun = next(pair for pair in _MEASURES if failures[pair[0]].sum() > 0)
    shares = failures.groupby("subsystem", observed=True)[column].sum() / failures[column].sum()
    if not 0.2 <= shares.max() < 1:
        return ""
    return f", starting with {shares.idxmax()} ({percent(shares.max())} of its recent {noun})"
