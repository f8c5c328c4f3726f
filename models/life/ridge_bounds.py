"""The bounds of the gamma, the truncated normal and the three-parameter Weibull."""

from collections.abc import Callable

import numpy as np
from scipy import special

from wearline.models.estimates import TAILS
from wearline.models.life.distributions import FAMILIES
from wearline.models.life.ridge import PLACES, Bounds, Ridge, interpolated, mixed_bounds, named
from wearline.models.power_hazard import PowerHazard, Uncertainty
from wearline.models.solvers import Surface

_FLATTEST_GAMMA = 0.02
_DEEPEST_TRUNCATION = -4.9
_CLOSENESS_REACH = (3.0, 4.0)
"""Locations are weighed from so far below the best closeness to so far above."""
_LOCATIONS_COST = 6
"""The location leans on the first few failures. With so many fewer, its bounds cover better in simulation."""
_DEPTH_NODES, _LOCATION_NODES = 96, 64


def gamma_bounds(
    surface_of: Callable[[np.ndarray], Surface],
    peak: np.ndarray,
    failures: np.ndarray,
    reference_h: np.ndarray,
) -> Bounds:
    """The surface is in the logs of the shape and of the mean over `reference_h`, with a flat prior."""
    ridge = Ridge.of(surface_of, peak, failures, np.log(_FLATTEST_GAMMA))
    shapes, weights = np.exp(ridge.form), special.softmax(ridge.log_likelihood + np.log(ridge.error), axis=1)
    log_scale_h = ridge.log_mean - ridge.form + np.log(reference_h)[:, None]
    log_b10_h = log_scale_h + np.log(FAMILIES["gamma"].quantile(shapes, 0, 0.1))
    count = np.maximum((weights / ridge.error**2).sum(axis=1), 1)
    return (
        named("shape", Uncertainty(shapes, weights, log_scale_h, failures).shape_bounds())
        | named("scale_h", np.exp(mixed_bounds(weights, log_scale_h, ridge.error, count)))
        | named("b10_h", np.exp(mixed_bounds(weights, log_b10_h, ridge.error, count)))
    )


def truncated_bounds(
    surface_of: Callable[[np.ndarray], Surface],
    peak: np.ndarray,
    failures: np.ndarray,
    reference_h: np.ndarray,
) -> Bounds:
    """The surface is in (location - `reference_h`)/deviation, and ln(deviation/`reference_h`).

    The ridge follows the depth, location/deviation. It levels off toward exponential lives, where any prior
    would decide the answer, so the bounds are the profile likelihood's. They lie at the drop that gives
    Student's bounds on a normal mean. If the lives could be exponential, two of them are infinite.
    """
    family = FAMILIES["truncated_normal"]

    def by_depth(is_kept: np.ndarray) -> Surface:
        surface = surface_of(is_kept)

        def height(form: np.ndarray, log_mean: np.ndarray) -> np.ndarray:
            log_deviation = log_mean - np.log(family.mean(None, np.sinh(form)))
            return surface(np.sinh(form) - np.exp(-log_deviation), log_deviation)

        return height

    best_depth = peak[0] + np.exp(-peak[1])
    start = np.array([np.arcsinh(best_depth), peak[1] + np.log(family.mean(None, best_depth))])
    ridge = Ridge.of(by_depth, start, failures, np.arcsinh(_DEEPEST_TRUNCATION), _DEPTH_NODES)
    drop = failures * np.log1p(special.stdtrit(failures - 1, TAILS[1]) ** 2 / (failures - 1))
    room = drop[:, None] + 2 * ridge.log_likelihood
    depth, margin = np.sinh(ridge.form), ridge.error * np.sqrt(room)
    scales_h = (
        reference_h[:, None]
        * np.exp([ridge.log_mean - margin, ridge.log_mean + margin])
        / family.mean(None, depth)
    )

    def extremes(multiple: np.ndarray | float) -> np.ndarray:
        return np.array([end.reduce(scales_h * multiple, axis=(0, 2)) for end in (np.fmin, np.fmax)])

    scale_h, location_h, may_be_exponential = extremes(1.0), extremes(depth), room[:, 0] > 0
    scale_h[1, may_be_exponential], location_h[0, may_be_exponential] = np.inf, -np.inf
    b10_h = extremes(family.quantile(None, depth, 0.1))
    return named("scale_h", scale_h) | named("location_h", location_h) | named("b10_h", b10_h)


def weibull3_bounds(
    shifted: Callable[[np.ndarray], tuple[np.ndarray, PowerHazard]],
    closeness: np.ndarray,
    shape: np.ndarray,
    first_failure_h: np.ndarray,
) -> Bounds:
    """`shifted` gives the location and the Weibull likelihood for a closeness to the first failure.

    The prior is flat in the location, from zero to the first failure, and in the logs of the shape and scale.
    """
    lowest = np.maximum(closeness - _CLOSENESS_REACH[0], 0)
    steps, found = lowest + np.outer(PLACES, closeness + _CLOSENESS_REACH[1] - lowest), []
    for step in steps:
        hazard = shifted(step)[1]
        shape = hazard.best_shape(shape, tolerance=0.02)
        mean, variance = hazard.log_age_moments(shape)
        scale_h, log_likelihood = hazard.best_scale(shape)
        # The log hazard at the exposure's mean age is independent of the shape.
        pivot = shape * (np.log(hazard.longest_h / scale_h) + mean)
        found.append((np.log(shape), np.log(scale_h), log_likelihood, pivot, 1 + shape**2 * variance))
    closeness, log_shape, log_scale_h, log_likelihood, pivot, gain = (
        interpolated(each, _LOCATION_NODES) for each in (steps, *np.array(found).swapaxes(0, 1))
    )
    failures = hazard.failures[:, None]
    shape_error, location_h = (
        (gain * (failures - 1)) ** -0.5,
        first_failure_h[:, None] * -np.expm1(-closeness),
    )
    # The scale takes one failure's worth from the shape, and the likelihood is skewed toward low ones.
    drift = -1.5 * shape_error**2
    shapes = np.exp(log_shape + drift)
    log_likelihood *= 1 - _LOCATIONS_COST / failures
    weights = special.softmax(log_likelihood - closeness + np.log(shape_error / shapes), axis=1)

    def log_age(log_hazard: float) -> tuple[np.ndarray, np.ndarray]:
        """The log of the hours past the location at a cumulative hazard, and its error."""
        centre = log_scale_h + pivot / np.exp(log_shape) + (log_hazard - pivot) / shapes
        return centre, np.sqrt(1 / failures + ((log_hazard - pivot) * shape_error) ** 2) / shapes

    log_past_h, error = log_age(np.log(-np.log(0.9)))
    b10_h = location_h + np.exp(log_past_h)
    below = np.cumsum(weights, axis=1)
    passed = np.array([np.clip((tail - below + weights) / weights, 0, 1).mean(axis=1) for tail in TAILS])
    return (
        named("shape", np.exp(mixed_bounds(weights, log_shape + drift, shape_error)))
        | named("scale_h", np.exp(mixed_bounds(weights, *log_age(0.0))))
        | named("b10_h", np.exp(mixed_bounds(weights, np.log(b10_h), error * np.exp(log_past_h) / b10_h)))
        | named("location_h", first_failure_h * -np.expm1(-lowest - passed * (closeness[:, -1] - lowest)))
    )
