"""What the lives of parts suggest: replace one at an age, or prevent what cuts its life short."""

from typing import Any

import numpy as np
import pandas as pd

from wearline.models.decisions.findings import MOST_OF_A_KIND, Finding, ShareSaved
from wearline.models.decisions.losses import Losses, Subject
from wearline.models.maintenance import age_replacement

_CLEAR_WEAR_SHAPE = 1.5
# From the most telling level to the least. A failure serves one policy only.
_LEVELS = ("subsystem", "problem", "asset", "class", "mode", "site")
# Preventing a cause must add this much to the mean life, going by this many failures.
_LEAST_LIFE_GAIN, _LEAST_FAILURES = 0.2, 5


def subject_of(losses: Losses, level: str, unit: str) -> Subject:
    if level in ("asset", "class"):
        return Subject(assets=tuple(map(int, np.flatnonzero(losses.assets[level] == unit))))
    return Subject() if level == "site" else Subject(level, unit)


def age_replacements(losses: Losses, policies: pd.DataFrame) -> list[Finding]:
    """`policies` has each unit for which age replacement pays, with its Weibull fit and whether it `is_part`.

    A machine is no part. If its failures keep time, one of its parts does, which is worth finding.
    """
    is_taken, findings = np.zeros(len(losses.failures), bool), []
    is_life, is_machine = losses.of_asset("form") == "life", losses.of_asset("is_machine")
    for level in _LEVELS:
        for policy in policies[policies["level"] == level].nlargest(MOST_OF_A_KIND, "n").itertuples():
            subject = subject_of(losses, level, policy.unit)
            rows = losses.rows_of(subject)
            if not len(rows) or is_taken[rows].mean() >= 0.5:
                continue
            # A part whose lives are recorded is replaced whatever it fails by.
            is_part = level not in ("mode", "problem")
            if not is_life[rows].all():
                is_part = policy.is_part and is_machine[rows].mean() >= 0.5
            if is_part:
                findings.append(_replacement(subject, policy))
            elif level in ("asset", "class") and is_machine[rows].all():
                numbers = {"interval_h": policy.mean_h, "n": policy.n}
                findings.append(
                    Finding(
                        "investigate",
                        "punctual",
                        subject,
                        "moderate",
                        numbers,
                        ShareSaved.of_excess(0.5),
                        {"unit": policy.unit},
                    )
                )
            else:
                continue
            is_taken[rows] = True
    return findings


def _replacement(subject: Subject, policy: Any) -> Finding:
    failure_rate = float(age_replacement(policy.shape, policy.scale_h, policy.cost_ratio).failure_rate)
    # The least and the most are what the shape's bounds would save.
    shapes = np.array([policy.shape_lower, policy.shape_upper])
    least, most = np.nan_to_num(age_replacement(shapes, policy.scale_h, policy.cost_ratio).saving_share)
    saving = ShareSaved(
        max(1 - failure_rate * policy.mean_h, 0),
        policy.saving_share,
        policy.saving_share,
        (min(least / policy.saving_share, 1), max(most / policy.saving_share, 1)),
    )
    figures = ("n", "shape", "shape_lower", "shape_upper", "mean_h", "cost_ratio", "is_stated")
    ages = ("interval_h", "interval_lower_h", "interval_upper_h")
    is_clear = policy.shape_lower >= _CLEAR_WEAR_SHAPE and not policy.is_stated
    return Finding(
        "replace_at_age",
        "wear",
        subject,
        "strong" if is_clear else "moderate",
        {name: getattr(policy, name) for name in (*figures, *ages)},
        saving,
        {"unit": policy.unit, "level": policy.level},
    )


def lives_cut_short(losses: Losses, causes: pd.DataFrame) -> list[Finding]:
    """`causes` has, for a class or the site, each `mode` that is not wear, and the mean life without it."""
    gain = causes["mean_life_without_h"] / causes["mean_life_h"] - 1
    causes = causes.assign(gain=gain)[(gain >= _LEAST_LIFE_GAIN) & (causes["n"] >= _LEAST_FAILURES)]
    return [
        Finding(
            "reduce_loss",
            "cut_short",
            subject_of(losses, cause.level, cause.unit),
            "recorded",
            {
                name: getattr(cause, name)
                for name in ("n", "mean_life_h", "mean_life_without_h", "is_of_largest")
            },
            ShareSaved.of_excess(cause.gain / (1 + cause.gain)),
            {"unit": cause.unit, "level": cause.level, "mode": cause.mode},
        )
        for cause in causes.nlargest(MOST_OF_A_KIND, "gain").itertuples()
    ]
