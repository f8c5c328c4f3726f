"""Which model describes a unit's failures, and the reasoning in plain words."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from wearline.models.estimates import FEWEST_FAILURES, NORMAL_BOUND, SIGNIFICANCE
from wearline.models.life import Lives, fit_life
from wearline.models.mixture import MIXTURES

LEAST_EFFECT = 0.1
"""In a long record any drift is significant. A trend or a correlation smaller than this is let pass."""
HIDDEN_WEAR = "A machine has several such parts and the rows don't say which, so wear can't be seen."
_ROUTINE = "Most stops come at one fixed spacing, like planned work logged as failures. Check their kind."
_LEAST_PART_SHAPE = 1.1
_LEAST_MACHINE_SHAPE = 1.5
# The gaps between the failures of two parts that wear apart have at most this shape, and of more parts less.
_MOST_POOLED_SHAPE = 1.7
_COARSEST_STEP = 0.25
_DISTRIBUTION_WORDS = {
    "exponential": "a constant failure rate (the exponential distribution)",
    "weibull": "the Weibull distribution",
    "weibull3": "the Weibull distribution with a failure-free time",
    "lognormal": "the lognormal distribution",
    "gamma": "the gamma distribution",
    "truncated_normal": "the truncated normal distribution",
    "sudden_and_wear": "a mixture of sudden and wear failures",
    "two_weibull": "a mixture of two Weibull populations",
}


@dataclass(frozen=True, slots=True)
class Evidence:
    """What the tests and fits found for one unit. A q-value is NaN where there was no test.

    `step_share` is the step in which times are recorded, over the mean life; 0 if they are not rounded.
    """

    failures: int
    trend_q_value: float
    has_trend: bool
    trend_effect: float
    has_correlation: bool
    cvm_p_value: float
    has_change_point: bool
    has_clear_change: bool
    distribution: str | None
    fit_p_value: float
    shape_lower: float
    shape_upper: float
    wear_q_value: float
    step_share: float
    is_routine: bool
    is_wear_hidden: bool = False


@dataclass(frozen=True, slots=True)
class Choice:
    """`has_weibull` says that the Weibull life beats a constant rate, one way or the other."""

    model: str
    reasoning: str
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


def choose(evidence: Evidence) -> Choice:
    if evidence.failures < FEWEST_FAILURES and evidence.distribution != "weibayes":
        seen = ("No failure was seen", "One failure is too few", "Two failures are too few")[
            evidence.failures
        ]
        tail = " to test for a trend or fit a life" if evidence.failures else ""
        return Choice("constant_rate", f"{seen}{tail}, so only a constant rate is given, with exact bounds.")
    if evidence.has_trend:
        trend, pace = ("worse", "faster") if evidence.trend_effect > 0 else ("better", "more slowly")
        return _changing(
            evidence, trend, f"Failures are coming {pace}, by more than chance or clusters explain."
        )
    if evidence.has_correlation and not evidence.is_routine:
        finding = "There is no clear trend, but each time between failures depends on the one before."
        return _changing(evidence, "none", finding)
    if np.isnan(evidence.trend_q_value):
        return _steady(evidence, "The record allows no test of trend.")
    return _steady(evidence, "There is no clear trend.")


def _changing(evidence: Evidence, trend: str, finding: str) -> Choice:
    if evidence.cvm_p_value >= SIGNIFICANCE:
        return Choice("power_law", f"{finding} The power law fits, and gives the present rate.", trend)
    if evidence.has_clear_change or (evidence.has_change_point and evidence.has_trend):
        path = "The power law does not fit, so the rate since the last change is used."
        return Choice("recent_rate", f"{finding} {path}", trend)
    path = "The power law does not fit and no change can be dated, so the average rate is used."
    return Choice("constant_rate", f"{finding} {path}", trend)


def _steady(evidence: Evidence, finding: str) -> Choice:
    if evidence.is_wear_hidden:
        return Choice("constant_rate", f"{finding} {HIDDEN_WEAR}")
    if evidence.distribution is None:
        return Choice(
            "constant_rate", f"{finding} The lives support no distribution, so a constant rate is used."
        )
    if evidence.distribution == "weibayes":
        path = (
            f"The Weibull shape is stated as {evidence.shape_lower:g}, and the failures give only its scale."
        )
        is_wearing_out = evidence.shape_lower > _LEAST_PART_SHAPE
        return Choice("life", f"{finding} {path}", "none", "weibayes", True, is_wearing_out)
    if evidence.distribution == "limited_weibull":
        path = "The failures level off with age: only a share of the parts can fail in this way."
        return Choice("life", f"{finding} {path}", "none", "limited_weibull")
    is_rising = evidence.shape_lower > 1
    if is_rising and evidence.shape_lower <= _rounding_shape(evidence.step_share):
        path = "Times are recorded too coarsely to tell wear from chance, so a constant rate is used."
        return Choice("constant_rate", f"{finding} {path}")

    if evidence.is_routine:
        return Choice("constant_rate", f"{finding} {_ROUTINE}")

    words = [finding, f"The times between failures best follow {_DISTRIBUTION_WORDS[evidence.distribution]}."]
    is_mixture = evidence.distribution in MIXTURES
    if evidence.fit_p_value < SIGNIFICANCE and not is_mixture:
        words.append("Even that fit is only rough.")
    is_single_shape = not is_mixture and evidence.distribution != "exponential"
    has_weibull = is_single_shape and (is_rising or evidence.shape_upper < 1)
    is_wearing_out = has_weibull and evidence.wear_q_value < SIGNIFICANCE
    if is_wearing_out:
        words.append("The risk of failure clearly rises with age: it wears out.")
    elif has_weibull and is_rising:
        words.append("The risk may rise with age, but the evidence is too weak to act on.")
    elif has_weibull:
        words.append("Failures tend to follow soon after another, or some assets fail far more than others.")
    return Choice("life", " ".join(words), "none", evidence.distribution, has_weibull, is_wearing_out)
