"""Fitting a life distribution by name, and choosing among several."""

from collections.abc import Sequence

import numpy as np

from wearline.models.life.lives import Lives
from wearline.models.life.result import LifeFit
from wearline.models.life.two_parameter import fit_gamma, fit_lognormal, fit_truncated_normal
from wearline.models.life.weibull import fit_exponential, fit_weibull, fit_weibull3

_FITTERS = {
    "exponential": fit_exponential,
    "weibull": fit_weibull,
    "weibull3": fit_weibull3,
    "lognormal": fit_lognormal,
    "gamma": fit_gamma,
    "truncated_normal": fit_truncated_normal,
}
DISTRIBUTIONS = tuple(_FITTERS)


def fit_life(lives: Lives, distribution: str = "weibull") -> LifeFit:
    """Fit one of `DISTRIBUTIONS` to every unit by maximum likelihood."""
    if distribution not in _FITTERS:
        raise ValueError(f"There is no distribution {distribution!r}. Choose from {', '.join(_FITTERS)}.")
    return _FITTERS[distribution](lives)


def best_fits(fits: Sequence[LifeFit]) -> np.ndarray:
    """For each unit, the place in `fits` of the one with the least AICc, or -1 if none has one."""
    scores = np.array([np.nan_to_num(fit.aicc, nan=np.inf) for fit in fits])
    return np.where(np.isfinite(scores).any(axis=0), scores.argmin(axis=0), -1)
