"""How far the best interval could lie from its estimate, given the uncertainty of the shape and the scale.

A bound is infinite where the data leave room for a shape at which no interval pays.
"""

import numpy as np

from wearline.models.maintenance.policies import age_replacement, minimal_repair
from wearline.models.power_hazard import STEEPEST_SHAPE, Uncertainty

_TABULATED_SHAPES = 1 + np.geomspace(1e-3, STEEPEST_SHAPE, 400)


def age_replacement_range(uncertainty: Uncertainty, cost_ratio: float) -> tuple[np.ndarray, np.ndarray]:
    """The best age is the scale times a smooth function of the shape, which is read from a table."""
    inverses = np.nan_to_num(1 / age_replacement(_TABULATED_SHAPES, 1.0, cost_ratio).interval_h)
    with np.errstate(divide="ignore"):
        multiples = 1 / np.interp(uncertainty.shapes, _TABULATED_SHAPES, inverses, left=0)
    return uncertainty.age_bounds(multiples)


def minimal_repair_range(uncertainty: Uncertainty, cost_ratio: float) -> tuple[np.ndarray, np.ndarray]:
    return uncertainty.age_bounds(minimal_repair(uncertainty.shapes, 1.0, cost_ratio, 1.0).interval_h)
