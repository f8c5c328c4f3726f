"""Tests several attributes of the assets for an effect on life, with false discoveries controlled.

Each attribute comes with its lives, as `covariates` takes them, and the `failures` of each row.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from wearline.models.estimates import FEWEST_FAILURES, false_discovery_rates
from wearline.models.life.covariates import FEWEST_ASSETS, Comparison, Regression, compare_groups, regress

_FEWEST_TO_COMPARE = 10


@dataclass(frozen=True)
class NumberEffect:
    """There is a `regression` where the `status` is `ok`."""

    n: int
    assets: int
    status: str
    reason: str | None = None
    regression: Regression | None = None
    q_value: float = np.nan


def compare_labels(lives: Mapping[str, pd.DataFrame]) -> dict[str, tuple[Comparison, float]]:
    """The comparison and q-value of each attribute that has enough lives in two of its groups."""
    found = {}
    for name, own in lives.items():
        own = own[own.groupby("value")["count"].transform("sum") >= FEWEST_FAILURES]
        if own["value"].nunique() > 1 and own["failures"].sum() >= _FEWEST_TO_COMPARE:
            found[name] = compare_groups(own)
    q_values = false_discovery_rates(np.array([each.guarded_p_value for each in found.values()]))
    return dict(zip(found, zip(found.values(), q_values, strict=True), strict=True))


def regress_numbers(lives: Mapping[str, pd.DataFrame]) -> dict[str, NumberEffect]:
    effects = [_effect(own) for own in lives.values()]
    q_values = false_discovery_rates(
        np.array([e.regression.p_value if e.regression else np.nan for e in effects])
    )
    return {name: replace(e, q_value=q) for name, e, q in zip(lives, effects, q_values, strict=True)}


def _effect(lives: pd.DataFrame) -> NumberEffect:
    failures, assets = lives["failures"].sum(), lives["asset"].nunique()
    if assets < FEWEST_ASSETS or failures < _FEWEST_TO_COMPARE or lives["value"].nunique() < 2:
        reason = f"It needs {_FEWEST_TO_COMPARE} failures on {FEWEST_ASSETS} assets that differ in this."
        return NumberEffect(failures, assets, "too_few", reason)
    if (regression := regress(lives)) is None:
        return NumberEffect(failures, assets, "no_estimate", "The likelihood has no maximum.")
    return NumberEffect(failures, assets, "ok", regression=regression)
