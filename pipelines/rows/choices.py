"""The row of each unit's chosen model."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from wearline.models.units.choice import Choice
from wearline.reports.notes.choices import reasoning
from wearline.transforms.series.units import UNIT_KEY


def choice_rows(evidence: pd.DataFrame, choices: Sequence[Choice]) -> pd.DataFrame:
    """`choices` has the one made from each row of `evidence`."""
    columns = {
        name: [getattr(choice, name) for choice in choices]
        for name in ("model", "trend", "distribution", "is_wearing_out")
    }
    model, has_weibull = np.array(columns["model"]), np.array([choice.has_weibull for choice in choices])
    return evidence[[*UNIT_KEY, "n", "trend_q_value", "life_basis"]].assign(
        **columns,
        **{f"rate_now{suffix}": _rate_of(model, evidence, suffix) for suffix in ("", "_lower", "_upper")},
        weibull_shape=evidence["shape"].where(has_weibull),
        weibull_scale_h=evidence["scale_h"].where(has_weibull),
        reasoning=[
            reasoning(choice.grounds, choice.distribution, shape)
            for choice, shape in zip(choices, evidence["shape_lower"], strict=True)
        ],
    )


def _rate_of(model: np.ndarray, rates: pd.DataFrame, suffix: str) -> np.ndarray:
    """A life distribution renews at a steady rate, which is the constant one."""
    changing = ("power_law", "recent_rate")
    choices = [rates[name + suffix] for name in changing]
    return np.select([model == name for name in changing], choices, rates[f"constant_rate{suffix}"])
