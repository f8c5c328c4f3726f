"""Which model describes a unit's failures, and the grounds for it."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from wearline.models.estimates import FEWEST_FAILURES, NORMAL_BOUND, SIGNIFICANCE
from wearline.models.life import Lives, fit_life
from wearline.models.mixture import MIXTURES

LEAST_EFFECT = 0.1
"""In a long record any drift is significant. A trend or a correlation smaller than this is let pass."""
_LEAST_PART_SHAPE = 1.1
_LEAST_MACHINE_SHAPE = 1.5
# The gaps between the failures of two parts that wear apart have at most this shape, and of more parts less.
_MOST_POOLED_SHAPE = 1.7
_COARSEST_STEP = 0.25


@dataclass(frozen=True, slots=True)
class Evidence:
    """What the tests and fits found for one unit. A q-value is NaN where there was no test.

    `step_share` is the step in which times are recorded, over the mean life; 0 if they are not rounded.
    `recent_rate` is NaN where no change was dated.
    """

    n: int
    trend_q_value: float
    has_trend: bool
    trend_effect: float
    has_correlation: bool
    cvm_p_value: float
    recent_rate: float
    has_clear_change: bool
    distribution: str | None
    fit_p_value: float
    shape_lower: float
    shape_upper: float
    wear_q_value: float
    step_share: float
    is_routine: bool
    is_wear_hidden: bool
    has_part_lives: bool


@dataclass(frozen=True, slots=True)
class Choice:
    """`grounds` names each finding on the way to the choice, in order.

    `has_weibull` says that the Weibull life beats a constant rate, one way or the other.
    """

    model: str
    grounds: tuple[str, ...]
    trend: str = "none"
    distribution: str | None = None
    has_weibull: bool = False
    is_wearing_out: bool = False


def is_found(q_value: np.ndarray, effect: np.ndarray) -> np.ndarray:
    return (q_value < SIGNIFICANCE) & (np.abs(effect) >= LEAST_EFFECT)


def _rounding_shape(step_share: np.ndarray | float) -> np.ndarray:
    """The most that rounding times up to whole steps makes of a Weibull shape of 1."""
    return np.where(step_share > _COARSEST_STEP, np.inf, 1 + 2 * step_share)


def is_routine(lives: Lives) -> np.ndarray:
    """Whether most lives end within 5% of one age. Wear is never so punctual, but a weekly service is."""
    units = lives.units
    is_early = units.cumsum(lives.failed) - lives.failed < units.spread(lives.failures / 2)
    median_h = units.spread(units.max(lives.age_h * is_early))
    punctual = units.sum(lives.failed * (np.abs(lives.age_h - median_h) <= 0.05 * median_h))
    return (punctual >= 5) & (punctual >= 0.6 * lives.failures)


def is_wear_hidden(lives: Lives, is_pooled: np.ndarray) -> np.ndarray:
    """Gaps between the events of several like parts are no lives, unless the parts plainly go as one set."""
    if not is_pooled.any():
        return is_pooled
    fit = fit_life(lives.emptied(~is_pooled))
    assert fit.shape_lower is not None
    return is_pooled & ~(fit.shape_lower > _MOST_POOLED_SHAPE)


def wear_p_values(
    shape_lower: np.ndarray, shape_upper: np.ndarray, step_share: np.ndarray, is_whole_machine: np.ndarray
) -> np.ndarray:
    """The chance of a Weibull shape too low to act on. The cube root of a shape's error is near normal.

    A whole machine must clear a higher bar, since its many kinds of failure rarely wear out together.
    """
    bar = np.where(is_whole_machine, _LEAST_MACHINE_SHAPE, _LEAST_PART_SHAPE) * _rounding_shape(step_share)
    low, high = np.cbrt(shape_lower), np.cbrt(shape_upper)
    return special.ndtr(NORMAL_BOUND * (2 * np.cbrt(bar) - low - high) / (high - low))


def is_ageing(trend: np.ndarray, is_wearing_out: np.ndarray, is_renewed: np.ndarray) -> np.ndarray:
    """Where age matters and failures are repaired, so that it is worth asking how much a repair restores."""
    return ((trend == "worse") | is_wearing_out) & ~is_renewed


def choose(evidence: Evidence) -> Choice:
    if evidence.n < FEWEST_FAILURES and evidence.distribution != "weibayes":
        return Choice("constant_rate", (("no_failure", "one_failure", "two_failures")[evidence.n],))
    if evidence.has_trend:
        trend = "worse" if evidence.trend_effect > 0 else "better"
        return _changing(evidence, trend, trend)
    # Gaps that are not lives may depend on each other, though the lives don't.
    if evidence.has_correlation and not evidence.has_part_lives and not evidence.is_routine:
        return _changing(evidence, "none", "correlated")
    return _steady(evidence, "untested" if np.isnan(evidence.trend_q_value) else "no_trend")


def _changing(evidence: Evidence, trend: str, finding: str) -> Choice:
    if evidence.cvm_p_value >= SIGNIFICANCE:
        return Choice("power_law", (finding, "power_law_fits"), trend)
    if evidence.has_clear_change or (evidence.has_trend and not np.isnan(evidence.recent_rate)):
        return Choice("recent_rate", (finding, "dated_change"), trend)
    return Choice("constant_rate", (finding, "undated_change"), trend)


def _steady(evidence: Evidence, finding: str) -> Choice:
    if evidence.is_wear_hidden:
        return Choice("constant_rate", (finding, "hidden_wear"))
    if evidence.distribution is None:
        return Choice("constant_rate", (finding, "no_distribution"))
    if evidence.distribution == "weibayes":
        is_wearing_out = evidence.shape_lower > _LEAST_PART_SHAPE
        return Choice("life", (finding, "stated_shape"), "none", "weibayes", True, is_wearing_out)
    if evidence.distribution == "limited_weibull":
        return Choice("life", (finding, "levels_off"), "none", "limited_weibull")
    is_rising = evidence.shape_lower > 1
    if is_rising and evidence.shape_lower <= _rounding_shape(evidence.step_share):
        return Choice("constant_rate", (finding, "coarse_times"))
    if evidence.is_routine:
        return Choice("constant_rate", (finding, "routine"))

    grounds = [finding, "best_fit"]
    is_mixture = evidence.distribution in MIXTURES
    if evidence.fit_p_value < SIGNIFICANCE and not is_mixture:
        grounds.append("rough_fit")
    is_single_shape = not is_mixture and evidence.distribution != "exponential"
    has_weibull = is_single_shape and (is_rising or evidence.shape_upper < 1)
    is_wearing_out = has_weibull and evidence.wear_q_value < SIGNIFICANCE
    if has_weibull:
        grounds.append("wears_out" if is_wearing_out else "may_wear" if is_rising else "falling_risk")
    return Choice("life", tuple(grounds), "none", evidence.distribution, has_weibull, is_wearing_out)
