"""The rows of what shortens lives: modes, groups of assets, and numeric attributes."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from wearline.models.life import CompetingRisks
from wearline.models.life.attributes import NumberEffect
from wearline.models.life.covariates import Comparison

Pieces = Iterator[tuple[str, pd.DataFrame]]


def risk_frames(risks: Mapping[tuple[str, str], CompetingRisks]) -> Pieces:
    for (level, unit), found in risks.items():
        frame = pd.DataFrame(vars(found)).rename(columns={"failures": "n"})
        yield "competing_risks", frame.assign(level=level, unit=unit)


def comparison_frames(comparisons: Mapping[str, tuple[Comparison, float]]) -> Pieces:
    for name, (found, q_value) in comparisons.items():
        frame = pd.DataFrame(vars(found)).rename(columns={"group": "value", "failures": "n"})
        frame = frame.drop(columns="guarded_p_value").replace(np.inf, np.nan)
        yield "life_comparisons", frame.assign(attribute=name, q_value=q_value)


def regression_frames(effects: Mapping[str, NumberEffect]) -> Pieces:
    rows = [
        {"attribute": name, "n": found.n, "assets": found.assets, "status": found.status}
        | (
            {**vars(found.regression), "q_value": found.q_value}
            if found.regression
            else {"reason": found.reason}
        )
        for name, found in effects.items()
    ]
    yield "life_regressions", pd.DataFrame(rows)
