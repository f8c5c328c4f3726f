"""Findings about parts: replace one at an age, or stop replacing one that does not wear out."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from wearline.models.life import Lives, fit_life
from wearline.models.maintenance import age_replacement
from wearline.pipelines.steps.decisions.findings import MOST_OF_A_KIND, Finding
from wearline.pipelines.steps.decisions.losses import YEAR_DAYS, Losses
from wearline.reports import usage
from wearline.reports.wording import figure, percent, span, whole
from wearline.transforms.names import UNASSIGNED
from wearline.transforms.series.part_lives import UNKNOWN_POSITIONS

# Of the site's cost ratios, actions take the nearest to this.
_USUAL_COST_RATIO = 0.3
_CLEAR_WEAR_SHAPE = 1.5
# From the most telling level to the least. Parts come before machines. A failure serves one policy only.
_LEVELS = (
    *((level, False) for level in ("subsystem", "problem", "asset", "class", "mode", "site")),
    *((level, True) for level in ("class", "asset")),
)

_PARTS = {"mode": "the part behind {} failures", "problem": "the part behind “{}”", "asset": "{}"}
_LEAST_RECORDS, _NO_WEAR_SHAPE = 20, 1.15
# A failure within this share of a mean life is the last job coming back, and would hide wear.
_SAME_JOB_SHARE = 0.1


def age_replacements(pm_intervals: pd.DataFrame, life_fits: pd.DataFrame, losses: Losses) -> list[Finding]:
    policies = pm_intervals[
        (pm_intervals["policy"] == "age_replacement") & pm_intervals["is_worthwhile"].fillna(False)
    ]
    if not len(policies):
        return []
    ratio = min(pm_intervals["cost_ratio"].unique(), key=lambda each: abs(np.log(each / _USUAL_COST_RATIO)))
    is_stated = (life_fits["distribution"] == "weibayes") & life_fits["is_best"]
    weibulls = life_fits[
        ((life_fits["distribution"] == "weibull") | is_stated) & (life_fits["series"] == "tbf")
    ]
    weibulls = (
        weibulls.assign(is_stated=is_stated)
        .sort_values("is_stated")
        .drop_duplicates(["level", "unit"], keep="last")
    )
    fits = weibulls[
        ["level", "unit", "is_stated", "shape", "shape_lower", "shape_upper", "scale_h", "mean_h"]
    ]
    policies = policies[policies["cost_ratio"] == ratio].merge(fits, on=["level", "unit"])
    is_life = (losses.assets["form"] == "life").to_numpy()[losses.failures["asset"]]
    is_taken, findings = np.zeros(len(is_life), dtype=bool), []
    for level, is_machine in _LEVELS:
        for policy in policies[policies["level"] == level].nlargest(MOST_OF_A_KIND, "n").itertuples():
            rows = losses.rows_of(level, policy.unit)
            # A whole machine is repaired, not replaced; and a part is replaced whatever mode it fails by.
            is_part = level in ("subsystem", "problem") or (level == "mode") != is_life[rows].all()
            if len(rows) and is_part != is_machine and is_taken[rows].mean() < 0.5:
                finding = _replacement(policy, rows)
                findings.append(_as_service(finding, policy) if is_machine else finding)
                is_taken[rows] = True
    return findings


def _replacement(policy: Any, rows: np.ndarray) -> Finding:
    if policy.level == "site" or policy.unit == UNASSIGNED:
        part = "each part"
    else:
        part = _PARTS.get(policy.level, "each {}").format(policy.unit)
    failure_rate = float(age_replacement(policy.shape, policy.scale_h, policy.cost_ratio).failure_rate)
    shapes = span(policy.shape_lower, policy.shape_upper)
    wear = f"Its {whole(policy.n)} failures show wear-out, with a Weibull shape of {shapes} and"
    if policy.is_stated:
        wear = f"The stated Weibull shape of {policy.shape:g} and its failures ({whole(policy.n)}) give"
    return Finding(
        kind="replace_at_age",
        unit=policy.unit,
        action=f"Replace {part} at {figure(policy.interval_h, 2)} {usage.operating()}, before it fails.",
        evidence=(
            f"{wear} a mean life of {usage.amount(policy.mean_h, 2)}. "
            f"The best age is {span(policy.interval_lower_h, policy.interval_upper_h)} {usage.symbol()}."
        ),
        strength="strong" if policy.shape_lower >= _CLEAR_WEAR_SHAPE and not policy.is_stated else "moderate",
        assumption=(
            f"Assumes that a planned change takes {percent(policy.cost_ratio)} of a failure's time and cost."
        ),
        rows=rows,
        cuts=(max(1 - failure_rate * policy.mean_h, 0), policy.saving_share, policy.saving_share),
    )


def _as_service(replacement: Finding, policy: Any) -> Finding:
    """A machine's failures keep time because one part does, and the register does not say which."""
    name = "the plant" if policy.unit == UNASSIGNED else policy.unit
    action = (
        f"Find the part that keeps wearing out on {'each ' * (policy.level == 'class')}{name}, and renew it "
        f"every {figure(policy.interval_h, 2)} {usage.operating()}."
    )
    return replace(replacement, action=action, strength="moderate")


def needless_replacements(part_lives: pd.DataFrame, events: pd.DataFrame, losses: Losses) -> list[Finding]:
    """Parts that are replaced on a plan, though their failures get no likelier with age."""
    is_followed = (part_lives["level"] == "subsystem") & (part_lives["life_basis"] != UNKNOWN_POSITIONS)
    part_lives = part_lives[is_followed]
    counts = part_lives["unit"][part_lives["is_renewal"].astype(bool)].value_counts()
    findings = []
    for subsystem in counts.index[counts >= _LEAST_RECORDS][:MOST_OF_A_KIND]:
        own = part_lives[part_lives["unit"] == subsystem]
        planned = events[
            events["row_id"].isin(own["row_id"][own["is_renewal"]]) & (events["kind"] == "planned")
        ]
        settled_h = _SAME_JOB_SHARE * own["operating_h"].mean()
        lives = own[own["is_from_new"] & (own["operating_h"] > settled_h)]
        if min(failures := int(lives["is_failure"].sum()), len(planned)) < _LEAST_RECORDS:
            continue
        fit = fit_life(Lives.of(lives["operating_h"] - settled_h, lives["is_failure"]))
        if fit.shape_upper is not None and fit.shape_upper[0] <= _NO_WEAR_SHAPE:
            findings += _needless(subsystem, planned, failures, fit.shape_upper[0], losses)
    return findings


def _needless(
    subsystem: str, planned: pd.DataFrame, failures: int, shape_upper: float, losses: Losses
) -> list[Finding]:
    own = losses.assets.set_index("asset").loc[planned["asset"].astype(str)].set_axis(planned.index)
    is_recent = (planned["started_at"] >= own["observed_to"] - pd.Timedelta(days=YEAR_DAYS)) & (
        own["per_year"] > 0
    )
    if not is_recent.any():
        return []
    hours_h, cost = (planned[["duration_h", "cost"]].mul(own["per_year"], axis=0)[is_recent]).sum(min_count=1)
    return [
        Finding(
            kind="stop_pm",
            unit=subsystem,
            action=(
                f"Try doubling the interval between planned {subsystem} replacements, unless safety or a "
                "warranty sets it."
            ),
            evidence=(
                f"It was replaced on plan {whole(len(planned))} times, yet its {whole(failures)} failures "
                "were no likelier on old parts than on new (Weibull shape at most "
                f"{figure(shape_upper, 2)})."
            ),
            strength="moderate",
            assumption=(
                "Assumes that half of the planned work goes, and that no wear-out lies beyond the ages seen."
            ),
            stated=(np.nan, hours_h / 2, cost / 2),
        )
    ]
