"""Whether a best interval is worth acting on. A formula gives one for any shape above 1, however doubtful."""

from collections.abc import Callable

import numpy as np

from wearline.models.mixture import MIXTURES

LEAST_SAVING = 0.05
_FURTHEST_EXTRAPOLATION = 1.25
_PLACES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
WORTHWHILE = "worthwhile"


def saving_by(
    reliability: Callable[[np.ndarray], np.ndarray],
    mean_h: np.ndarray,
    interval_h: np.ndarray,
    cost_ratio: float,
) -> np.ndarray:
    """What replacing at an age saves under any life distribution, as a check on the Weibull's answer."""
    cycle_h = interval_h / 2 * (_WEIGHTS @ reliability(np.outer((_PLACES + 1) / 2, interval_h)))
    return 1 - (1 - (1 - cost_ratio) * reliability(interval_h)) / cycle_h * mean_h


def _first(objections: dict[str, np.ndarray]) -> np.ndarray:
    first = np.select(list(objections.values()), range(len(objections)), len(objections))
    return np.array([*objections, WORTHWHILE], dtype=object)[first]


def judge_replacement(
    *,
    shape: np.ndarray,
    cost_ratio: np.ndarray,
    interval_h: np.ndarray,
    saving_share: np.ndarray,
    checked_saving_share: np.ndarray,
    longest_h: np.ndarray,
    model: np.ndarray,
    distribution: np.ndarray,
    trend: np.ndarray,
    is_routine: np.ndarray,
    is_wearing_out: np.ndarray,
) -> np.ndarray:
    """The first objection to each age replacement, or `WORTHWHILE`. The last five are of its unit's model."""
    is_steady = (trend == "none") & np.isin(model, ["life", "constant_rate"])
    return _first(
        {
            "no_fit": np.isnan(shape),
            "not_rising": shape <= 1,
            "as_dear_as_failure": cost_ratio >= 1,
            "no_one_life": ~is_steady | np.isin(distribution, [*MIXTURES, "limited_weibull"]),
            "routine": is_routine,
            "weak_evidence": ~is_wearing_out,
            "small_saving": saving_share < LEAST_SAVING,
            "beyond_lives": interval_h > _FURTHEST_EXTRAPOLATION * longest_h,
            "unconfirmed": checked_saving_share < LEAST_SAVING / 2,
        }
    )


def judge_overhaul(
    *,
    shape: np.ndarray,
    saving_share: np.ndarray,
    is_widespread: np.ndarray,
    model: np.ndarray,
    trend: np.ndarray,
    is_replaced: np.ndarray,
) -> np.ndarray:
    """The first objection to each periodic overhaul, or `WORTHWHILE`."""
    return _first(
        {
            "no_fit": np.isnan(shape),
            "not_rising": shape <= 1,
            "replaced": is_replaced,
            "weak_evidence": trend != "worse",
            "few_assets": ~is_widespread,
            "no_power_law": model != "power_law",
            "small_saving": saving_share < LEAST_SAVING,
        }
    )
