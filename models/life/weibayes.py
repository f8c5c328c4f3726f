"""Weibayes: a Weibull life whose shape is known from elsewhere, so that a failure or two give its scale.

With the shape fixed, age^shape is exponential. So scale^shape = Σ (age^shape - entry^shape) / failures.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from wearline.models.estimates import rate_bounds
from wearline.models.life.lives import Lives
from wearline.models.life.partial_weibull import PartialWeibull
from wearline.models.life.result import LifeFit, life_fit
from wearline.models.life.weibull import B10_HAZARD
from wearline.models.power_hazard import FLATTEST_SHAPE, NODES, STEEPEST_SHAPE, Uncertainty

_CLEAR_MISFIT = 0.01


@np.errstate(all="ignore")
def fit_weibayes(lives: Lives, shape: ArrayLike) -> LifeFit:
    """`shape` is one for all units, or one for each. The bounds are χ² ones, which take it as true.

    A unit with no failure is `too_few`, yet keeps its shape and the lower bounds on its scale and B10.
    """
    stated = np.asarray(shape, float)
    is_possible = (stated >= FLATTEST_SHAPE) & (stated <= STEEPEST_SHAPE)
    if stated.shape not in ((), (1,), (len(lives.units),)) or not is_possible.all():
        limits = f"from {FLATTEST_SHAPE:g} to {STEEPEST_SHAPE:g}"
        raise ValueError(f"The shape must be {limits}. Give one for all units, or one for each.")
    shapes, likelihood = np.broadcast_to(stated, len(lives.units)).copy(), PartialWeibull.of(lives)
    best, has_failed = likelihood.best_scale(shapes), lives.failures > 0
    scale_h = np.exp(best.log_scale)
    failures = np.where(has_failed, best.information, 0)
    exposure = np.where(
        has_failed,
        failures * (scale_h / lives.longest_h) ** shapes,
        np.exp(likelihood.exact.log_exposure(shapes)),
    )
    upper_h, lower_h = lives.longest_h * np.array(rate_bounds(failures, exposure)) ** (-1 / shapes)
    b10_share, nodes = B10_HAZARD ** (1 / shapes), np.ones(NODES)
    weights = np.full((len(shapes), NODES), 1 / NODES)
    fit = life_fit(
        "weibayes",
        lives,
        shape=shapes,
        scale_h=scale_h,
        log_likelihood=best.log_likelihood,
        shape_lower=shapes,
        shape_upper=shapes,
        scale_upper_h=upper_h,
        b10_upper_h=b10_share * upper_h,
        uncertainty=Uncertainty(np.outer(shapes, nodes), weights, np.outer(best.log_scale, nodes), failures),
    )
    reason = np.where(
        has_failed | np.isnan(lower_h), fit.reason, "Nothing has failed, so there are only lower bounds."
    )
    return replace(fit, shape=shapes, scale_lower_h=lower_h, b10_lower_h=b10_share * lower_h, reason=reason)


def is_contradicted(stated: LifeFit, free: LifeFit) -> np.ndarray:
    """Whether the failures rule the stated shape out, by the likelihood ratio to a free Weibull."""
    return 2 * (free.log_likelihood - stated.log_likelihood) > special.chdtri(1, _CLEAR_MISFIT)
