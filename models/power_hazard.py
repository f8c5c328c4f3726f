"""The likelihood of a failure rate that is a power of age, (shape/scale)·(age/scale)^(shape-1).

The Weibull life, the power-law process and Kijima's model all have it. They differ only in the exposure
E = Σ weight·age^shape. For any shape the best scale has scale^shape = E/failures, which leaves one unknown.
Each unit's ages are divided by its longest, so that no power overflows.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from wearline.models.estimates import NORMAL_BOUND, TAILS
from wearline.models.groups import Groups, updated

FLATTEST_SHAPE = 0.02
STEEPEST_SHAPE = 500.0
NODES = 32
_EXACT_NODES = 9
_NEWTON_STEPS = 6
"""Where the shape may be near zero, the tail is too long for Newton's method. Halving takes over."""


@dataclass(frozen=True)
class PowerHazard:
    """`log_age` and `weight` have a row for each term of the exposure; the rest, one for each unit."""

    terms: Groups
    log_age: np.ndarray
    weight: np.ndarray
    longest_h: np.ndarray
    failures: np.ndarray
    mean_log_failure_age: np.ndarray

    def only(self, is_kept: np.ndarray) -> "PowerHazard":
        terms, rows = self.terms.only(is_kept)
        of_units = (self.longest_h, self.failures, self.mean_log_failure_age)
        return PowerHazard(terms, self.log_age[rows], self.weight[rows], *(of[is_kept] for of in of_units))

    def powers(self, shape: np.ndarray) -> np.ndarray:
        """The terms of the exposure."""
        powers = self.terms.spread(shape)
        powers *= self.log_age
        np.exp(powers, out=powers)
        powers *= self.weight
        return powers

    def log_exposure(self, shape: np.ndarray) -> np.ndarray:
        return np.log(self.terms.sum(self.powers(shape)))

    def log_age_moments(self, shape: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The mean and variance of the log age, weighted by exposure: the derivatives of `log_exposure`."""
        powers = self.powers(shape)
        total = self.terms.sum(powers)
        powers *= self.log_age
        mean = self.terms.sum(powers) / total
        powers *= self.log_age
        return mean, self.terms.sum(powers) / total - mean**2

    @np.errstate(all="ignore")
    def best_shape(self, start: np.ndarray | float = 1.0, tolerance: float = 1e-6) -> np.ndarray:
        """The maximum likelihood shape, by Newton's method; NaN where there is no maximum."""
        best = np.full(len(self.failures), np.nan)
        hazard, units = self, np.arange(len(best))
        shape = np.where(self.mean_log_failure_age < 0, start, np.nan)
        for _ in range(60):
            is_open = np.isnan(best[units]) & (shape < 3 * STEEPEST_SHAPE)
            if not is_open.any():
                break
            if 2 * hazard.terms.sizes[is_open].sum() < len(hazard.log_age):
                hazard, units, shape = hazard.only(is_open), units[is_open], shape[is_open]
            mean, variance = hazard.log_age_moments(shape)
            slope = 1 + shape * (hazard.mean_log_failure_age - mean)
            curvature = 1 + shape**2 * variance
            change = slope / np.maximum(curvature - slope, curvature / 3)
            shape = shape * (1 + np.clip(change, -0.7, 2))
            best[units] = np.where(np.abs(change) < tolerance, shape, np.nan)
        return np.where((best >= FLATTEST_SHAPE) & (best <= STEEPEST_SHAPE), best, np.nan)

    def best_scale(self, shape: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The best scale in hours for each shape, and the log-likelihood there."""
        log_mean_exposure = self.log_exposure(shape) - np.log(self.failures)
        per_failure = np.log(shape / self.longest_h) + (shape - 1) * self.mean_log_failure_age
        scale_h = self.longest_h * np.exp(log_mean_exposure / shape)
        return scale_h, self.failures * (per_failure - log_mean_exposure - 1)

    def uncertainty(self, shape: np.ndarray, is_open: np.ndarray) -> "Uncertainty":
        """Weigh shapes around the best one. The exposure is smooth, so it is mostly interpolated.

        A failure that ends observation says nothing of the shape. `is_open` marks the terms that ran on past
        the last failure, and their share of the exposure gives that degree of freedom back.
        """
        powers = self.powers(shape)
        spent = 1 - self.terms.sum(powers * is_open) / self.terms.sum(powers)
        error = (self.failures * (1 + shape**2 * self.log_age_moments(shape)[1])) ** -0.5
        lowest = np.log(shape) - error * (4.5 + 9 / (self.failures - 1))
        width = np.log(shape) + 4.5 * error - lowest
        exact_places, places, interpolation = _nodes()
        exact = [self.log_exposure(np.exp(lowest + place * width)) for place in exact_places]
        log_exposures = np.column_stack(exact) @ interpolation
        log_shapes = lowest[:, None] + places * width[:, None]
        shapes, failures = np.exp(log_shapes), self.failures[:, None]
        log_weights = failures * (log_shapes + shapes * self.mean_log_failure_age[:, None] - log_exposures)
        weights = special.softmax(log_weights - spent[:, None] * log_shapes, axis=1)
        log_scales = np.log(self.longest_h)[:, None] + (log_exposures - np.log(failures)) / shapes
        return Uncertainty(shapes, weights, log_scales, self.failures)


@cache
def _nodes() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Chebyshev places and even places on 0-1, and the matrix that interpolates from those to these."""
    chebyshev = np.polynomial.chebyshev
    exact, even = chebyshev.chebpts2(_EXACT_NODES), np.linspace(-1, 1, NODES)
    matrix = chebyshev.chebval(even, chebyshev.chebfit(exact, np.eye(_EXACT_NODES), _EXACT_NODES - 1))
    return (exact + 1) / 2, (even + 1) / 2, matrix


@dataclass(frozen=True)
class Uncertainty:
    """Lawless's conditional distribution of the parameters: a row of weighted shapes for each unit.

    Given a shape, failures·(best scale/scale)^shape has a gamma distribution. The bounds that follow are
    exact for complete lives and for a test stopped at a failure, and close to it under other censoring.
    """

    shapes: np.ndarray
    weights: np.ndarray
    log_scales: np.ndarray
    failures: np.ndarray

    def only(self, is_kept: np.ndarray) -> "Uncertainty":
        return Uncertainty(*(values[is_kept] for values in vars(self).values()))

    def updated(self, is_replaced: np.ndarray, other: "Uncertainty") -> "Uncertainty":
        """The same, with the units of `other` in the marked places."""
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Uncertainty(*(updated(own, is_replaced, new) for own, new in pairs))

    @np.errstate(all="ignore")
    def shape_bounds(self) -> tuple[np.ndarray, np.ndarray]:
        # The chance of a shape below the middle of each step, with Euler and Maclaurin's correction.
        below = np.cumsum(self.weights, axis=1)[:, :-1] + np.diff(self.weights, axis=1) / 24
        units, ratio = np.arange(len(below)), self.shapes[:, 1] / self.shapes[:, 0]

        def bound(tail: float) -> np.ndarray:
            step = np.clip((below < tail).sum(axis=1) - 1, 0, NODES - 3)
            before, after = special.ndtri(below[units, step]), special.ndtri(below[units, step + 1])
            share = (special.ndtri(tail) - before) / (after - before)
            return self.shapes[units, step] * ratio ** (0.5 + share)

        return bound(TAILS[0]), bound(TAILS[1])

    @np.errstate(all="ignore")
    def age_bounds(self, multiples: np.ndarray | float = 1.0) -> tuple[np.ndarray, np.ndarray]:
        """Bounds on an age that is the scale times a multiple, which may differ with each of `shapes`.

        A multiple may be infinite, and then so may the upper bound. The lower is among the finite ones.
        """
        centres = self.log_scales + np.log(multiples)
        weights = np.where(np.isfinite(centres), self.weights, 0.0)
        centres, finite_share = np.where(weights > 0, centres, 0.0), weights.sum(axis=1)
        weights /= finite_share[:, None]
        lower = self._quantile(centres, weights, np.full(len(weights), TAILS[0]))
        upper = self._quantile(centres, weights, TAILS[1] / finite_share)
        return np.exp(lower), np.where((finite_share <= TAILS[1]) & ~np.isnan(lower), np.inf, np.exp(upper))

    def _quantile(self, centres: np.ndarray, weights: np.ndarray, chance: np.ndarray) -> np.ndarray:
        """Newton's method on the normal score, with Wilson and Hilferty's form of the gamma distribution."""
        target = special.ndtri(chance)
        log_age = (weights * centres).sum(axis=1)
        spread = (weights * np.abs(centres - log_age[:, None])).sum(axis=1)
        spread = np.hypot(spread, (weights / self.shapes).sum(axis=1) / np.sqrt(self.failures))
        log_age += np.clip(target, -NORMAL_BOUND, NORMAL_BOUND) * spread
        low, high = np.full(len(target), -np.inf), np.full(len(target), np.inf)
        active = np.flatnonzero(np.isfinite(target + log_age))
        tolerance = 0.005 * np.minimum(spread, 1)
        for turn in range(60):
            here, shapes, root_n = log_age[active], self.shapes[active], self.failures[active, None] ** 0.5
            cube_root = np.exp(np.minimum(shapes * (centres[active] - here[:, None]) / 3, 50))
            scores = 3 * root_n * (1 - cube_root) - 1 / (3 * root_n)
            score = special.ndtri((weights[active] * special.ndtr(scores)).sum(axis=1).clip(1e-12, 1 - 1e-12))
            density = weights[active] * np.exp((score[:, None] ** 2 - scores**2) / 2) * cube_root * shapes
            step = (target[active] - score) / (density * root_n).sum(axis=1)
            low[active] = np.where(step > 0, here, low[active])
            high[active] = np.where(step < 0, here, high[active])
            trial = here + np.clip(step, -3 * spread[active], 3 * spread[active])
            is_inside = (low[active] <= trial) & (trial <= high[active])
            width = high[active] - low[active]
            is_inside &= (turn < _NEWTON_STEPS) | np.isinf(width)
            log_age[active] = np.where(is_inside, trial, low[active] + width / 2)
            active = active[np.minimum(np.abs(step), width) > tolerance[active]]
            if not len(active):
                break
        log_age[active] = np.nan
        return np.where(np.isfinite(target), log_age, np.nan)
