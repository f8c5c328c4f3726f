"""Whether a best interval is worth acting on. A formula gives one for any shape above 1, however doubtful."""

from collections.abc import Callable

import numpy as np

LEAST_SAVING = 0.05
_FURTHEST_EXTRAPOLATION = 1.25
_PLACES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_SMALL_SAVING = "It would save less than 5%, which is not worth the disturbance."


def saving_by(
    reliability: Callable[[np.ndarray], np.ndarray],
    mean_h: np.ndarray,
    interval_h: np.ndarray,
    cost_ratio: float,
) -> np.ndarray:
    """What replacing at an age saves under any life distribution, as a check on the Weibull's answer."""
    cycle_h = interval_h / 2 * (_WEIGHTS @ reliability(np.outer((_PLACES + 1) / 2, interval_h)))
    return 1 - (1 - (1 - cost_ratio) * reliability(interval_h)) / cycle_h * mean_h


def _advice(objections: list[tuple[np.ndarray, str]], approval: str) -> tuple[np.ndarray, np.ndarray]:
    first = np.select([holds for holds, _ in objections], range(len(objections)), len(objections))
    reasons = np.array([*(reason for _, reason in objections), approval], dtype=object)
    return first == len(objections), reasons[first]


def advise_replacement(
    *,
    shape: np.ndarray,
    cost_ratio: np.ndarray,
    interval_h: np.ndarray,
    saving_share: np.ndarray,
    checked_saving_share: np.ndarray,
    longest_h: np.ndarray,
    is_steady: np.ndarray,
    is_routine: np.ndarray,
    is_wearing_out: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Whether age replacement is worthwhile, and why or why not."""
    objections = [
        (np.isnan(shape), "No Weibull life could be fitted."),
        (shape <= 1, "The risk does not rise with age, so early replacement cannot pay."),
        (cost_ratio >= 1, "A planned replacement costs as much as a failure, so it cannot pay."),
        (~is_steady, "The failures do not follow one life distribution, so no age can be trusted."),
        (is_routine, "Its stops are too evenly spaced for wear."),
        (~is_wearing_out, "The evidence of wear-out is too weak to act on."),
        (saving_share < LEAST_SAVING, _SMALL_SAVING),
        (
            interval_h > _FURTHEST_EXTRAPOLATION * longest_h,
            "The best age lies beyond every life seen so far.",
        ),
        (
            checked_saving_share < LEAST_SAVING / 2,
            "The distribution that fits best does not confirm the saving.",
        ),
    ]
    return _advice(
        objections, "It clearly wears out, and replacing it at this age costs less than failures do."
    )


def advise_overhaul(
    *,
    shape: np.ndarray,
    saving_share: np.ndarray,
    is_replaced: np.ndarray,
    is_worsening: np.ndarray,
    is_widespread: np.ndarray,
    is_power_law: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Whether periodic overhaul is worthwhile, and why or why not."""
    objections = [
        (np.isnan(shape), "No power law could be fitted."),
        (shape <= 1, "The failure rate is not rising, so an overhaul cannot pay."),
        (is_replaced, "These parts are replaced when they fail, so there is nothing to overhaul."),
        (~is_worsening, "The evidence of deterioration is too weak to act on."),
        (~is_widespread, "The rise may come from just a few of its assets. Look at those first."),
        (~is_power_law, "It is getting worse, but not by the power law. Look for what changed."),
        (saving_share < LEAST_SAVING, _SMALL_SAVING),
    ]
    return _advice(objections, "It is getting worse. This pays if an overhaul returns it to how it began.")
