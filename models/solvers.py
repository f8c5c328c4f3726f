"""Root finding and maximising for many small problems at once. Both give NaN for one that they fail."""

from collections.abc import Callable

import numpy as np

Surface = Callable[..., np.ndarray]
_MOST_STEPS = 60
_DIFFERENCE = 1e-4
# A smaller curvature can be the rounding of the differences, on a surface that only levels off.
_LEAST_CURVATURE = 1e-6


@np.errstate(all="ignore")
def find_roots(
    function: Callable[[np.ndarray], np.ndarray], low: np.ndarray, high: np.ndarray, tolerance: float = 1e-10
) -> np.ndarray:
    """Where each function crosses zero between `low` and `high`, by Chandrupatla's method."""
    newest, opposite = np.array(low, dtype=float), np.array(high, dtype=float)
    at_newest, at_opposite = function(newest), function(opposite)
    is_bracketed = np.sign(at_newest) * np.sign(at_opposite) <= 0
    share = np.full(newest.shape, 0.5)
    for _ in range(_MOST_STEPS):
        trial = newest + share * (opposite - newest)
        at_trial = function(trial)
        crossed = np.sign(at_trial) != np.sign(at_newest)
        oldest, at_oldest = np.where(crossed, opposite, newest), np.where(crossed, at_opposite, at_newest)
        opposite, at_opposite = np.where(crossed, newest, opposite), np.where(crossed, at_newest, at_opposite)
        newest, at_newest = trial, at_trial
        width = np.abs(opposite - newest)
        if not (is_bracketed & (width > 2 * tolerance) & (at_newest != 0) & (at_opposite != 0)).any():
            break
        margin = np.minimum(tolerance / width, 0.5)
        share = _inverse_parabola((newest, opposite, oldest), (at_newest, at_opposite, at_oldest))
        share = np.clip(share, margin, 1 - margin)
    return np.where(is_bracketed, np.where(np.abs(at_newest) < np.abs(at_opposite), newest, opposite), np.nan)


def _inverse_parabola(points: tuple[np.ndarray, ...], values: tuple[np.ndarray, ...]) -> np.ndarray:
    """How far across the bracket to try next: by interpolation where that is safe, else half way."""
    (newest, opposite, oldest), (at_newest, at_opposite, at_oldest) = points, values
    place = (newest - opposite) / (oldest - opposite)
    height = (at_newest - at_opposite) / (at_oldest - at_opposite)
    near = at_oldest / (at_opposite - at_newest) / (at_opposite - at_oldest)
    far = at_opposite / (at_oldest - at_newest) / (at_oldest - at_opposite)
    share = at_newest * (near + far * (oldest - newest) / (opposite - newest))
    return np.where((height**2 < place) & ((1 - height) ** 2 < 1 - place), share, 0.5)


@np.errstate(all="ignore")
def find_maxima(surface_of: Callable[[np.ndarray], Surface], start: np.ndarray) -> np.ndarray:
    """The peak of each surface of two or more parameters, by Newton's method with halving.

    `start` has a row for each parameter, scaled so that 1 is a long step; a NaN leaves that problem out.
    `surface_of` takes a mask of the problems still unsolved, and gives the function for just those.
    """
    point, peak = start.copy(), np.full(start.shape, np.nan)
    is_active = np.isfinite(start).all(axis=0)
    for _ in range(_MOST_STEPS):
        if not is_active.any():
            break
        active, surface = np.flatnonzero(is_active), surface_of(is_active)
        here = point[:, active]
        height = surface(*here)
        step, is_concave = (_ascent if len(here) == 2 else _ascent_of_many)(surface, here, height)
        is_solved = is_concave & (np.abs(step).max(axis=0) < 1e-4)
        peak[:, active[is_solved]] = (here + step)[:, is_solved]
        for _ in range(12):
            is_downhill = ~is_solved & ~(surface(*(here + step)) >= height)
            if not is_downhill.any():
                break
            step[:, is_downhill] /= 3
        point[:, active] = here + step
        is_active[active[is_solved | is_downhill]] = False
    return peak


def derivatives(surface: Surface, point: np.ndarray, height: np.ndarray) -> tuple[np.ndarray, ...]:
    """By differences: the two slopes, the two downward curvatures, and the downward cross-curvature."""
    first, second = point
    above = np.array([surface(first + _DIFFERENCE, second), surface(first, second + _DIFFERENCE)])
    below = np.array([surface(first - _DIFFERENCE, second), surface(first, second - _DIFFERENCE)])
    cross = above.sum(axis=0) - height - surface(first + _DIFFERENCE, second + _DIFFERENCE)
    curvatures = (2 * height - above - below) / _DIFFERENCE**2
    return (above - below) / (2 * _DIFFERENCE), curvatures, cross / _DIFFERENCE**2


def _ascent(surface: Surface, point: np.ndarray, height: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Newton's step, with the curvature raised where the surface is not concave."""
    slopes, curvatures, cross = derivatives(surface, point, height)
    least = curvatures.mean(axis=0) - np.hypot((curvatures[0] - curvatures[1]) / 2, cross)
    curvatures = curvatures + 2 * np.maximum(-least, 0)
    step = (curvatures[::-1] * slopes - cross * slopes[::-1]) / (curvatures.prod(axis=0) - cross**2)
    return step / np.maximum(np.abs(step).max(axis=0) / 1.5, 1), least > _LEAST_CURVATURE


def _ascent_of_many(surface: Surface, point: np.ndarray, height: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The same for any number of parameters. Each principal curvature is taken as downward."""
    nudges = _DIFFERENCE * np.eye(len(point))[:, :, None]
    above, below = (np.array([surface(*(point + sign * nudge)) for nudge in nudges]) for sign in (1, -1))
    matrix = np.zeros((len(height), len(point), len(point)))
    for row, nudge in enumerate(nudges):
        matrix[:, row, row] = 2 * height - above[row] - below[row]
        for column in range(row):
            matrix[:, row, column] = (
                above[row] + above[column] - height - surface(*(point + nudge + nudges[column]))
            )
    curvatures, axes = np.linalg.eigh(np.where(np.isfinite(matrix), matrix, 0) / _DIFFERENCE**2)
    slopes = np.einsum("upa,pu->ua", axes, (above - below) / (2 * _DIFFERENCE))
    step = np.einsum("upa,ua->pu", axes, slopes / np.maximum(np.abs(curvatures), _LEAST_CURVATURE))
    return step / np.maximum(np.abs(step).max(axis=0) / 1.5, 1), curvatures[:, 0] > _LEAST_CURVATURE
