"""Each unit's best interval at each cost ratio, before the evidence for it is weighed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wearline.models.life import LifeFit, Lives
from wearline.models.maintenance import policies, ranges
from wearline.models.maintenance.advice import saving_by
from wearline.models.trend import Histories, PowerLawFit
from wearline.models.trend.significance import is_widespread

_CURVE_MULTIPLES = 2 ** np.linspace(-2.5, 2.5, 31)


@dataclass(frozen=True, kw_only=True)
class Options:
    """One policy at one cost ratio, with an entry for each unit."""

    policy: str
    cost_ratio: float
    n: np.ndarray
    status: np.ndarray
    shape: np.ndarray
    scale_h: np.ndarray
    interval_h: np.ndarray
    interval_lower_h: np.ndarray
    interval_upper_h: np.ndarray
    saving_share: np.ndarray


@dataclass(frozen=True, kw_only=True)
class Overhauls(Options):
    age_h: np.ndarray
    is_widespread: np.ndarray


@dataclass(frozen=True, kw_only=True)
class Replacements(Options):
    """`checked_saving_share` is the saving by the distribution that fits best."""

    checked_saving_share: np.ndarray
    longest_h: np.ndarray


def overhaul_options(histories: Histories, fit: PowerLawFit, cost_ratios: Sequence[float]) -> list[Options]:
    assert fit.uncertainty is not None
    shared = {"shape": fit.beta, "age_h": fit.end_h, "is_widespread": is_widespread(histories)}
    options: list[Options] = []
    for ratio in sorted(set(cost_ratios)):
        optimum = policies.minimal_repair(fit.beta, fit.scale_h, ratio, fit.end_h)
        ranges_h = ranges.minimal_repair_range(fit.uncertainty.only(optimum.interval_h >= 0), ratio)
        figures = _figures(fit, optimum, ranges_h) | shared
        options.append(Overhauls(policy="minimal_repair", cost_ratio=ratio, **figures))
    return options


def replacement_options(
    lives: Lives, weibull: LifeFit, fits: Sequence[LifeFit], best: np.ndarray, cost_ratios: Sequence[float]
) -> list[Options]:
    """The ages follow from the `weibull`. `best` is each unit's place among the `fits`."""
    assert weibull.shape is not None and weibull.uncertainty is not None
    winners = [fit.only(best == place) for place, fit in enumerate(fits)]
    shared = {"shape": weibull.shape, "longest_h": lives.longest_h}
    options: list[Options] = []
    for ratio in sorted(set(cost_ratios)):
        optimum = policies.age_replacement(weibull.shape, weibull.scale_h, ratio)
        ranges_h = ranges.age_replacement_range(weibull.uncertainty.only(optimum.interval_h >= 0), ratio)
        checked = np.full(len(best), np.nan)
        for place, fit in enumerate(winners):
            is_own = best == place
            checked[is_own] = saving_by(fit.reliability, fit.mean_h, optimum.interval_h[is_own], ratio)
        figures = _figures(weibull, optimum, ranges_h) | shared | {"checked_saving_share": checked}
        options.append(Replacements(policy="age_replacement", cost_ratio=ratio, **figures))
    return options


def _figures(
    fit: PowerLawFit | LifeFit, optimum: policies.Optimum, ranges_h: tuple[np.ndarray, np.ndarray]
) -> dict[str, np.ndarray]:
    has_optimum = ~np.isnan(optimum.interval_h)
    bounds_h = np.full((2, len(has_optimum)), np.nan)
    bounds_h[:, has_optimum] = np.where(np.isfinite(ranges_h), ranges_h, np.nan)
    return {
        "n": fit.n,
        "status": np.where(fit.is_ok & ~has_optimum, "no_estimate", fit.status),
        "scale_h": fit.scale_h,
        "interval_h": optimum.interval_h,
        "interval_lower_h": bounds_h[0],
        "interval_upper_h": bounds_h[1],
        "saving_share": optimum.saving_share,
    }


@np.errstate(all="ignore")
def cost_curves(
    *,
    policy: np.ndarray,
    shape: np.ndarray,
    scale_h: np.ndarray,
    cost_ratio: np.ndarray,
    age_h: np.ndarray,
    interval_h: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Points on either side of each option's interval: their option's place, interval and relative cost."""
    option = np.repeat(np.arange(len(policy)), len(_CURVE_MULTIPLES))
    tried_h = np.outer(interval_h, _CURVE_MULTIPLES).ravel()
    model = (shape[option], scale_h[option], cost_ratio[option])
    of_replacing = policies.age_replacement_cost(*model, tried_h)
    of_overhauls = policies.minimal_repair_cost(*model, age_h[option], tried_h)
    return option, tried_h, np.where(policy[option] == "age_replacement", of_replacing, of_overhauls)
