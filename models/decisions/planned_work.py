"""Planned replacements that may not be earning their keep.

Wrong advice here does harm, so the bar is high.
"""

import numpy as np
import pandas as pd
from scipy import special

from wearline.models.decisions.findings import MOST_OF_A_KIND, AmountSaved, Finding
from wearline.models.decisions.losses import COST, HOURS, Losses, Subject
from wearline.models.life import Lives, fit_life

_LEAST_RECORDS, _NO_WEAR_SHAPE = 20, 1.15
# A failure within this share of a mean life is the last job coming back, and would hide wear.
_SAME_JOB_SHARE = 0.1
# One part on a plan is changed at one age. Several that share a name seem to be changed at any age.
_NEAR_PLAN, _LEAST_ON_PLAN = 0.15, 0.5
_STRETCH = 1.5


def needless_replacements(losses: Losses, lives: pd.DataFrame) -> list[Finding]:
    """`lives` are those of subsystems that are one followed part.

    Each that `is_planned` ended in a planned replacement, whose `hours` and `cost` are made yearly.
    """
    counts = lives["unit"][lives["is_planned"]].value_counts()
    return [
        finding
        for unit in counts.index[counts >= _LEAST_RECORDS][:MOST_OF_A_KIND]
        if (finding := _needless(losses, unit, lives[lives["unit"] == unit]))
    ]


def _needless(losses: Losses, unit: str, lives: pd.DataFrame) -> Finding | None:
    aged = lives[lives["is_from_new"]]
    planned_h = aged["operating_h"][aged["is_planned"]]
    interval_h, settled_h = planned_h.quantile(0.75), _SAME_JOB_SHARE * lives["operating_h"].mean()
    aged = aged[aged["operating_h"] > settled_h]
    is_on_plan = ((planned_h / interval_h - 1).abs() <= _NEAR_PLAN).mean() >= _LEAST_ON_PLAN
    if not is_on_plan or (failures := int(aged["is_failure"].sum())) < _LEAST_RECORDS:
        return None
    fit = fit_life(Lives.of(aged["operating_h"] - settled_h, aged["is_failure"]))
    if fit.shape_upper is None or not (shape := fit.shape_upper[0]) <= _NO_WEAR_SHAPE:
        return None
    subject = Subject("subsystem", unit)
    harm = _rise_in_failures(max(shape, 1), interval_h, lives[lives["is_from_new"]])
    saved = (1 - 1 / _STRETCH) * lives[["hours", "cost"]].sum().to_numpy()
    at_risk = harm * losses.expected[losses.rows_of(subject)].sum(axis=0)[[HOURS, COST]]
    if (at_risk > saved / 2).any() or not saved.any():
        return None
    numbers = {"planned": lives["is_planned"].sum(), "n": failures, "shape_upper": shape, "harm": harm}
    numbers |= {"interval_h": interval_h, "longer_h": _STRETCH * interval_h}
    least = 1 - (at_risk / np.where(saved > 0, saved, 1)).max()
    hours, cost = np.where(saved > 0, saved, np.nan)
    saving = AmountSaved(hours, cost, spread=(least, 1.0))
    return Finding("stop_pm", "no_wear", subject, "moderate", numbers, saving)


def _rise_in_failures(shape: float, interval_h: float, lives: pd.DataFrame) -> float:
    """The share by which the longer interval raises the failure rate, at this Weibull shape.

    Under replacement at age `T` the rate is `F(T) / ∫R`, with `F = 1 - R` and the integral from 0 to `T`.
    """
    hazard = interval_h**shape * lives["is_failure"].sum() / (lives["operating_h"] ** shape).sum()
    hazards = hazard * np.array([1, _STRETCH]) ** shape
    now, longer = -np.expm1(-hazards) / special.gammainc(1 / shape, hazards)
    return max(longer / now - 1, 0.0)
