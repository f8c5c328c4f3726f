"""The rows of maintenance intervals and their cost curves."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from wearline.models.maintenance.advice import WORTHWHILE
from wearline.models.maintenance.options import Options
from wearline.reports.notes.maintenance import OVERHAUL_REASONS, REPLACEMENT_REASONS
from wearline.transforms.series.units import UNIT_KEY, stacked, unit_frame

_MOST_CURVES = 200


def option_rows(keys: pd.DataFrame, options: Sequence[Options]) -> pd.DataFrame:
    return stacked([unit_frame(keys, vars(each)) for each in options])


def interval_rows(overhauls: pd.DataFrame, replacements: pd.DataFrame) -> pd.DataFrame:
    """The option rows of both policies, each with its `verdict` put in words."""
    overhauls = overhauls.assign(reason=overhauls["verdict"].map(OVERHAUL_REASONS))
    replacements = replacements.assign(reason=replacements["verdict"].map(REPLACEMENT_REASONS))
    options = stacked([overhauls.drop(columns="is_widespread"), replacements])
    return options.assign(is_worthwhile=options["verdict"] == WORTHWHILE)


def leading_options(options: pd.DataFrame) -> pd.DataFrame:
    """Those that get a cost curve: the worthwhile, and then those with most failures."""
    options = options[options["interval_h"] > 0]
    return options.iloc[np.sort(np.lexsort((-options["n"], ~options["is_worthwhile"]))[:_MOST_CURVES])]


def cost_curve_rows(
    options: pd.DataFrame, option: np.ndarray, interval_h: np.ndarray, relative_cost: np.ndarray
) -> pd.DataFrame:
    points = options[[*UNIT_KEY, "policy", "cost_ratio"]].iloc[option]
    return points.assign(interval_h=interval_h, relative_cost=relative_cost)
