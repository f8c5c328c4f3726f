"""The life distributions, each in terms of a shape, a scale and a location.

| distribution | shape | scale | location |
|---|---|---|---|
| exponential | 1 | the mean | |
| weibull, weibull3 | beta | the characteristic life | the failure-free time, in weibull3 |
| weibayes | beta, as stated | the characteristic life | |
| limited_weibull | beta, of the parts that can fail | their characteristic life | |
| lognormal | the deviation of the logarithm | the median | |
| gamma | k | the mean over k | |
| truncated_normal | | the deviation before truncation at zero | the mean before truncation |
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)


@dataclass(frozen=True)
class Family:
    """Each function takes the shape, then the location over the scale. Ages are in scales too."""

    parameters: int
    survival: Callable[[Any, Any, Any], np.ndarray]
    quantile: Callable[[Any, Any, Any], np.ndarray]
    mean: Callable[[Any, Any], np.ndarray]


def normal_hazard(score: np.ndarray) -> np.ndarray:
    """Also the mean of a standard normal variable, given that it is above `score`."""
    return np.sqrt(2 / np.pi) / special.erfcx(score / np.sqrt(2))


def _weibull(parameters: int) -> Family:
    return Family(
        parameters,
        survival=lambda shape, location, age: np.exp(-(np.maximum(age - location, 0) ** shape)),
        quantile=lambda shape, location, share: location + (-np.log1p(-share)) ** (1 / shape),
        mean=lambda shape, location: location + special.gamma(1 + 1 / shape),
    )


FAMILIES = {
    "exponential": _weibull(1),
    "weibull": _weibull(2),
    "weibull3": _weibull(3),
    "weibayes": _weibull(1),
    "limited_weibull": _weibull(3),
    "lognormal": Family(
        2,
        survival=lambda shape, _, age: special.ndtr(-np.log(age) / shape),
        quantile=lambda shape, _, share: np.exp(shape * special.ndtri(share)),
        mean=lambda shape, _: np.exp(shape**2 / 2),
    ),
    "gamma": Family(
        2,
        survival=lambda shape, _, age: 1 - special.gammainc(shape, age),
        quantile=lambda shape, _, share: special.gammaincinv(shape, share),
        mean=lambda shape, _: shape,
    ),
    "truncated_normal": Family(
        2,
        survival=lambda _, location, age: special.ndtr(location - age) / special.ndtr(location),
        quantile=lambda _, location, share: location - special.ndtri((1 - share) * special.ndtr(location)),
        mean=lambda _, location: location + normal_hazard(-location),
    ),
}
