"""How far the best interval could lie from its estimate, given the uncertainty of the shape and the scale.

A bound is infinite where the data leave room for a shape at which no interval pays.
"""

import numpy as np

from wearline.models.maintenance.policies import age_replacement, minimal_repair
from wearline.models.power_hazard import STEEPEST_SHAPE, Uncertainty

_TABULATED_SHAPES = 1 + np.geomspace(1e-3, STEEPEST_SHAPE, 400)
_NUDGE = 0.01


@np.errstate(all="ignore")
def age_replacement_range(uncertainty: Uncertainty, cost_ratio: float) -> tuple[np.ndarray, np.ndarray]:
    """The best age is the scale times a smooth function of the shape, which is read from a table.

    That function is a valley, so an error in the shape either way tends to lengthen the age. Weighing the
    shapes counts this again, and would leave the range too high. So only half of the bend is taken.
    """
    inverses = np.nan_to_num(1 / age_replacement(_TABULATED_SHAPES, 1.0, cost_ratio).interval_h)

    def multiple(shapes: np.ndarray) -> np.ndarray:
        return 1 / np.interp(shapes, _TABULATED_SHAPES, inverses, left=0)

    shapes, multiples = uncertainty.shapes, multiple(uncertainty.shapes)
    weights = uncertainty.weights * np.isfinite(multiples)
    centre = (weights * shapes).sum(axis=1, keepdims=True) / weights.sum(axis=1, keepdims=True)
    # The tangent to the log of the multiple, against one over the shape.
    slope = np.log(multiple(centre / (1 - _NUDGE)) / multiple(centre)) / _NUDGE
    tangent = multiple(centre) * np.exp(slope * (1 - centre / shapes))
    straighter = np.where(np.isfinite(multiples), np.sqrt(multiples * np.fmin(tangent, multiples)), np.inf)
    return uncertainty.age_bounds(straighter)


def minimal_repair_range(uncertainty: Uncertainty, cost_ratio: float) -> tuple[np.ndarray, np.ndarray]:
    return uncertainty.age_bounds(minimal_repair(uncertainty.shapes, 1.0, cost_ratio, 1.0).interval_h)
