"""What each of the format's operations makes of its arguments. Arguments out of range raise `ValueError`."""

import math
import operator
from collections.abc import Callable
from itertools import pairwise
from statistics import fmean

from wearline.transforms.open_psa.periodic_tests import periodic_test

Operation = Callable[..., float]


def _mean_if(is_proper: bool, mean: float) -> float:
    if not is_proper:
        raise ValueError
    return mean


def _lognormal_mean(first: float, spread: float, level: float | None = None) -> float:
    """Of a mean with its error factor at a level of confidence, or of the μ and σ of the logarithm."""
    if level is None:
        return _mean_if(spread > 0, math.exp(first + spread**2 / 2))
    return _mean_if(first > 0 and spread >= 1 and 0 < level < 1, first)


def _histogram_mean(lowest: float, *bins: float) -> float:
    """`bins` holds each bin's upper bound and then its weight."""
    spans, weights = list(pairwise((lowest, *bins[::2]))), bins[1::2]
    is_proper = all(lower < upper for lower, upper in spans) and min(weights) >= 0
    return _mean_if(is_proper, fmean(map(fmean, spans), weights))


def _glm(on_demand: float, failure_rate: float, repair_rate: float, time_h: float) -> float:
    if min(on_demand, 1 - on_demand, failure_rate, repair_rate, time_h) < 0:
        raise ValueError
    both = failure_rate + repair_rate
    return on_demand + (failure_rate / (both or 1) - on_demand) * -math.expm1(-both * time_h)


def _weibull(scale_h: float, shape: float, shift_h: float, time_h: float) -> float:
    if min(scale_h, shape) <= 0:
        raise ValueError
    return -math.expm1(-math.pow(max(time_h - shift_h, 0) / scale_h, shape))


DEVIATE_MEANS: dict[str, Operation] = {
    "uniform-deviate": lambda lower, upper: _mean_if(lower <= upper, (lower + upper) / 2),
    "normal-deviate": lambda mean, sigma: _mean_if(sigma >= 0, mean),
    "lognormal-deviate": _lognormal_mean,
    "gamma-deviate": lambda shape, scale: _mean_if(min(shape, scale) > 0, shape * scale),
    "beta-deviate": lambda alpha, beta: _mean_if(min(alpha, beta) > 0, alpha / (alpha + beta)),
    "histogram": _histogram_mean,
}
_AS_IN_MATH = "exp log10 pow sqrt ceil floor cos sin tan acos asin atan cosh sinh tanh"
OPERATIONS: dict[str, Operation] = {
    **{name: getattr(math, name) for name in _AS_IN_MATH.split()},
    "pi": lambda: math.pi,
    "log": lambda value: math.log(value),
    "abs": abs,
    "neg": operator.neg,
    "mod": math.fmod,
    "add": lambda *terms: sum(terms),
    "sub": lambda first, *rest: first - sum(rest),
    "mul": lambda *factors: math.prod(factors),
    "div": lambda first, *rest: first / math.prod(rest),
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
    "mean": lambda *values: fmean(values),
    "not": operator.not_,
    "and": lambda *values: all(values),
    "or": lambda *values: any(values),
    "eq": operator.eq,
    "df": operator.ne,
    "lt": operator.lt,
    "gt": operator.gt,
    "leq": operator.le,
    "geq": operator.ge,
    "exponential": lambda failure_rate, time_h: -math.expm1(-failure_rate * time_h),
    "GLM": _glm,
    "Weibull": _weibull,
    "periodic-test": periodic_test,
    **DEVIATE_MEANS,
}
