"""Failures that are getting more frequent: on a machine, of a cause, or everywhere at once.

The trend test says whether a rise is real. The plain counts in the two halves of each asset's hours say
whether it is large, and still going on.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from wearline.models.comparisons import excess_p_value
from wearline.models.decisions.findings import (
    MODERATE,
    MOST_OF_A_KIND,
    STRONG,
    WORTH_WATCHING,
    Finding,
    ShareSaved,
    strength_of,
)
from wearline.models.decisions.losses import YEAR_DAYS, Losses, Subject

# A rise smaller than the first is not worth a manager's time, however sure.
_LEAST_RISE, _STEEP_RISE = 1.3, 2.0
# A rise is general if it is seen in this share of at least this many assets, and of their subsystems.
_GENERAL_SHARE, _LEAST_ASSETS, _LEAST_FAILURES = 0.75, 4, 5
# A rise is over if the last twelfth of the record has under this share of the second half's rate.
_STOPPED_SHARE = 0.4
# A record a few days short of two years still has a first and a last year.
_YEAR_SLACK = 0.02
# Failures in real logs come about two at a time.
_USUAL_DISPERSION = 2.0

Trends = Mapping[tuple[str, str], tuple[float, bool]]
"""For each level and unit that may be getting worse: its q-value, and whether the trend test calls it."""


def rises(losses: Losses, trends: Trends) -> list[Finding]:
    """Machines first, then the causes that rise without them, then whatever general rise is left."""
    if not trends:
        return []
    counts, failures = _halves(losses), losses.failures
    is_open = losses.is_fault & losses.of_asset("is_in_service") & (losses.of_asset("operating_h") > 0)
    is_machine = is_open & (losses.of_asset("form") != "life")
    # A failure with two causes is one failure of its machine.
    is_machine &= ~failures["failure"].duplicated().to_numpy()
    by_asset = counts[is_machine].groupby(failures["asset"]).sum()
    of_site = next((trend for (level, _), trend in trends.items() if level == "site"), (1.0, False))
    by_subsystem = counts[is_open].groupby(failures["subsystem"], observed=True).sum()
    general_share = _general_share(by_asset, by_subsystem) if of_site[1] else None

    findings, names = [], losses.assets["asset"].to_numpy()
    for level in ("asset", "problem", "subsystem"):
        by_unit = (
            by_asset if level == "asset" else counts[is_open].groupby(failures[level], observed=True).sum()
        )
        by_unit = by_unit.loc[
            [(level, names[unit] if level == "asset" else unit) in trends for unit in by_unit.index]
        ]
        if level != "asset":
            # A cause that rises no faster than the rest of the site is not what is going wrong.
            rest = counts[is_open].sum() - by_unit
            by_unit = by_unit[by_unit["late"] * rest["early"] >= by_unit["early"] * rest["late"]]
        found = []
        for unit in (by_unit["late"] - by_unit["early"]).nlargest(MOST_OF_A_KIND).index:
            subject = Subject(assets=(int(unit),)) if level == "asset" else Subject(level, unit)
            trend = trends[level, names[unit] if level == "asset" else unit]
            found += _rise(losses, subject, by_unit.loc[unit], trend, general_share)
        findings += found
        for finding in found:
            if finding.is_tested and finding.subject and level != "problem":
                is_open = is_open & ~finding.subject.holds(failures)
    if general_share is not None and _has_risen(rest := counts[is_open & is_machine].sum()):
        rising = int((by_asset["late"] > by_asset["early"]).sum())
        numbers = {**rest[["early", "late"]], "rising": rising, "assets": len(by_asset)}
        # A season, or a change in how stops are recorded, looks the same. So no saving is claimed.
        findings.append(Finding("investigate", "general_rise", Subject(), _strength(rest, of_site), numbers))
    return findings


def _halves(losses: Losses) -> pd.DataFrame:
    """For each failure: which half of its asset's hours it is in, and if in the last quarter or twelfth.

    `first_years` and `last_years` are over whole years, in which seasons cancel; neither under two years.
    """
    start, stop = losses.of_asset("from_days_ago"), losses.of_asset("to_days_ago")
    days_ago = losses.failures["days_ago"].to_numpy()
    with np.errstate(all="ignore"):
        by_age = losses.failures["age_h"].to_numpy() / losses.of_asset("end_age_h")
        lateness = np.where(losses.of_asset("form") == "life", (start - days_ago) / (start - stop), by_age)
    years_days = YEAR_DAYS * np.floor((start - stop) / YEAR_DAYS / 2 + _YEAR_SLACK)
    parts = {
        "early": lateness <= 0.5,
        "late": lateness > 0.5,
        "latest": lateness > 0.75,
        "last_twelfth": lateness > 11 / 12,
        "first_years": start - days_ago < years_days,
        "last_years": days_ago - stop < years_days,
    }
    return pd.DataFrame(parts)


def _general_share(by_asset: pd.DataFrame, by_subsystem: pd.DataFrame) -> float | None:
    """The usual asset's share of failures in its second half, if nearly all assets and subsystems rise."""
    shares = []
    for counts in (by_asset, by_subsystem):
        total = counts["early"] + counts["late"]
        shares.append((counts["late"] / total)[total >= _LEAST_FAILURES])
    least_share = _LEAST_RISE / (1 + _LEAST_RISE)
    is_general = all((each >= least_share).mean() >= _GENERAL_SHARE for each in shares if len(each))
    return shares[0].median() if is_general and len(shares[0]) >= _LEAST_ASSETS else None


def _has_risen(counts: pd.Series) -> bool:
    least = _LEAST_RISE * max(counts["early"], 1)
    usual_twelfth = counts["late"] / 6
    has_stopped = usual_twelfth >= _LEAST_FAILURES and counts["last_twelfth"] < _STOPPED_SHARE * usual_twelfth
    return counts["late"] >= least and 2 * counts["latest"] >= least and not has_stopped


def _p_value(counts: pd.Series, late_share: float = 0.5) -> float:
    return float(excess_p_value(np.array(counts["late"]), np.array(counts["early"]), np.array(late_share)))


def _strength(counts: pd.Series, trend: tuple[float, bool]) -> str:
    """A rise that whole years do not show may be a season. One that is called, and plainly steep, is firm."""
    q_value, is_called = trend
    if counts["last_years"] < _LEAST_RISE * counts["first_years"]:
        return "weak"
    is_steep = is_called and counts["late"] >= _STEEP_RISE * counts["early"] and _p_value(counts) <= STRONG
    return strength_of(min(q_value, MODERATE) if is_steep else q_value)


def _rise(
    losses: Losses,
    subject: Subject,
    counts: pd.Series,
    trend: tuple[float, bool],
    general_share: float | None,
) -> list[Finding]:
    """Where everything is rising, a unit is singled out only for rising faster than the rest."""
    p_value, numbers = _p_value(counts), dict(counts[["early", "late"]])
    if p_value > WORTH_WATCHING or (general_share is not None and _p_value(counts, general_share) > STRONG):
        return []
    if not _has_risen(counts):
        return [Finding("investigate", "eased", subject, "weak", numbers)] if trend[1] else []
    is_machine = bool(subject.assets) and losses.assets["is_machine"].iloc[subject.assets[0]]
    strength = _strength(counts, trend if subject.assets else (max(trend[0], p_value), trend[1]))
    if is_machine and not counts["early"]:
        # It may only have come into service, or into the register.
        strength = "weak"
    saving = ShareSaved.of_excess(1 - max(counts["early"], 1) / counts["late"])
    return [
        Finding("overhaul" if is_machine else "investigate", "rising", subject, strength, numbers, saving)
    ]


def trends_by_halves(losses: Losses) -> Trends:
    """A stand-in for the trend test where there is no time to run it, as in a replay."""
    counts, failures = _halves(losses), losses.failures
    trends: dict[tuple[str, str], tuple[float, bool]] = {}
    for level in ("asset", "problem", "subsystem"):
        by_unit = counts.groupby(failures[level], observed=True).sum()
        late, early = by_unit["late"].to_numpy(), by_unit["early"].to_numpy()
        q_values = len(by_unit) * excess_p_value(late, early, np.array(0.5), _USUAL_DISPERSION)
        units = losses.assets["asset"].to_numpy()[by_unit.index] if level == "asset" else by_unit.index
        trends |= {(level, unit): (q, True) for unit, q in zip(units, q_values, strict=True) if q <= MODERATE}
    return trends
