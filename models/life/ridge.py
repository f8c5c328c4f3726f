"""Bounds for lives that have no exact ones, from the likelihood along its ridge.

One parameter is stepped through a grid. At each step the others are at their best, with a near normal error.
The likelihood there, times that error, is the step's weight in Laplace's form of the posterior.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from wearline.models.power_hazard import NODES, Uncertainty
from wearline.models.solvers import Surface, derivatives

Bounds = dict[str, np.ndarray]
PLACES = np.linspace(0, 1, 9)
"""The likelihood is smooth, so it is worked out at these shares of a grid's width, and interpolated."""
_GRID_ERRORS = 4.5
_LONGEST_RISE = 4.0
_NUDGE = 1e-4
_MOST_STEPS = 20
_NEAR_ENOUGH = 0.05
# The log of a gamma variable of this shape is as good as normal.
_NORMAL_COUNT = 1e4


def interpolated(at_places: np.ndarray, nodes: int) -> np.ndarray:
    """From a row for each of `PLACES`, to a row of even nodes for each unit."""
    return np.transpose(at_places) @ CubicSpline(PLACES, np.eye(len(PLACES)))(np.linspace(0, 1, nodes)).T


def mixed_bounds(
    weights: np.ndarray, centres: np.ndarray, errors: np.ndarray, count: np.ndarray | float = _NORMAL_COUNT
) -> np.ndarray:
    """Bounds on a figure that at each node has a centre and an error, and the skew of a rate's log.

    The rate is one known from `count` failures.
    """
    count = np.broadcast_to(count, len(weights))
    return np.log(Uncertainty(1 / (errors * np.sqrt(count)[:, None]), weights, centres, count).age_bounds())


def named(figure: str, bounds: np.ndarray | tuple[np.ndarray, np.ndarray]) -> Bounds:
    """As the fields of `LifeFit`."""
    stem, unit = (figure[:-2], "_h") if figure.endswith("_h") else (figure, "")
    return {f"{stem}_lower{unit}": bounds[0], f"{stem}_upper{unit}": bounds[1]}


@dataclass(frozen=True)
class Ridge:
    """A row for each unit: a grid of a figure of shape, with the best log mean life at each, and its error.

    `log_likelihood` is zero at the peak.
    """

    form: np.ndarray
    log_mean: np.ndarray
    error: np.ndarray
    log_likelihood: np.ndarray

    @classmethod
    def of(
        cls,
        surface_of: Callable[[np.ndarray], Surface],
        peak: np.ndarray,
        failures: np.ndarray,
        least_form: float,
        nodes: int = NODES,
    ) -> "Ridge":
        """`surface_of` is as for `find_maxima`: per failure, in the form and the log of the mean life."""
        surface = surface_of(np.ones(len(failures), dtype=bool))
        top = surface(*peak)
        _, (of_form, of_mean), cross = derivatives(surface, peak, top)
        reach = _GRID_ERRORS / np.sqrt(failures * np.maximum(of_form - cross**2 / of_mean, 1e-6))
        # With few failures the likelihood falls slowly toward wide scatter, which is a low form.
        lowest = np.maximum(peak[0] - reach * (1 + 2 / (failures - 1)), least_form)
        forms = lowest + np.outer(PLACES, peak[0] + np.minimum(reach, _LONGEST_RISE) - lowest)
        found = np.empty((3, *forms.shape))
        middle = len(PLACES) // 2 + 1
        for steps in (range(middle, len(PLACES)), range(middle - 1, -1, -1)):
            log_mean, log_error = peak[1], -np.log(failures * of_mean) / 2
            for step in steps:
                stride = 2 * np.exp(log_error) * np.sqrt(failures)
                found[:, step] = _best_mean(surface_of, forms[step], log_mean, stride, failures)
                log_mean, log_error = found[:2, step]
        # The signed root of the likelihood's drop is nearly straight, where the drop itself may be a cliff.
        roots = np.arcsinh(np.sign(forms - peak[0]) * np.sqrt(np.maximum(top - found[2], 0)))
        form, log_mean, log_error, root = (interpolated(each, nodes) for each in (forms, *found[:2], roots))
        return cls(form, log_mean, np.exp(log_error), -(np.sinh(root) ** 2) * failures[:, None])


def _best_mean(
    surface_of: Callable[[np.ndarray], Surface],
    form: np.ndarray,
    log_mean: np.ndarray,
    stride: np.ndarray,
    failures: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """By Newton's method: the best log mean for each form, the log of its error, and the height there.

    No step is longer than `stride`, since the likelihood of a narrow life falls off a cliff.
    """
    log_mean, (top, information) = log_mean.copy(), np.full((2, len(form)), np.nan)
    is_open = np.isfinite(form + log_mean)
    for _ in range(_MOST_STEPS):
        surface, here = surface_of(is_open), log_mean[is_open]
        below, height, above = (surface(form[is_open], here + nudge) for nudge in (-_NUDGE, 0, _NUDGE))
        slope = (above - below) / (2 * _NUDGE)
        curvature = np.maximum((2 * height - above - below) / _NUDGE**2, 1e-9)
        step = np.clip(slope / curvature, -stride[is_open], stride[is_open])
        log_mean[is_open], top[is_open] = here + step, height + slope * step / 2
        information[is_open] = curvature * failures[is_open]
        is_open[is_open] = np.abs(step) > _NEAR_ENOUGH * stride[is_open]
        if not is_open.any():
            break
    return log_mean, -np.log(information) / 2, top
