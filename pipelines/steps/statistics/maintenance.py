"""Preventive maintenance: the options that follow from each fit, and the step that judges them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from wearline.models import life, maintenance
from wearline.models.maintenance.advice import advise_overhaul, advise_replacement, saving_by
from wearline.models.mixture import MIXTURES
from wearline.models.trend import PowerLawFit
from wearline.models.trend.significance import is_widespread
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.steps.statistics.units import Units, stacked
from wearline.pipelines.tables.maintenance import PM_COST_CURVES, PM_INTERVALS

_MOST_CURVES = 200
_CURVE_MULTIPLES = 2 ** np.linspace(-2.5, 2.5, 31)


def _options(
    units: Units,
    fit: PowerLawFit | life.LifeFit,
    optimum: maintenance.Optimum,
    ranges_h: tuple[np.ndarray, np.ndarray],
    **columns: object,
) -> pd.DataFrame:
    has_optimum = ~np.isnan(optimum.interval_h)
    bounds_h = np.full((2, len(has_optimum)), np.nan)
    bounds_h[:, has_optimum] = np.where(np.isfinite(ranges_h), ranges_h, np.nan)
    figures = {
        "n": fit.n,
        "scale_h": fit.scale_h,
        "interval_h": optimum.interval_h,
        "interval_lower_h": bounds_h[0],
        "interval_upper_h": bounds_h[1],
        "saving_share": optimum.saving_share,
        "status": np.where(fit.is_ok & ~has_optimum, "no_estimate", fit.status),
    }
    return units.frame(figures | columns)


def overhaul_options(units: Units, fit: PowerLawFit, cost_ratios: Sequence[float]) -> pd.DataFrame:
    """Each unit's best interval between overhauls at each ratio, before the evidence is weighed."""
    assert fit.uncertainty is not None
    columns = {"shape": fit.beta, "age_h": fit.end_h, "is_widespread": is_widespread(units.histories)}
    frames = []
    for ratio in sorted(set(cost_ratios)):
        optimum = maintenance.minimal_repair(fit.beta, fit.scale_h, ratio, fit.end_h)
        ranges_h = maintenance.minimal_repair_range(fit.uncertainty.only(optimum.interval_h >= 0), ratio)
        frames.append(_options(units, fit, optimum, ranges_h, cost_ratio=ratio, **columns))
    return stacked(frames)


def replacement_options(
    units: Units,
    lives: life.Lives,
    weibull: life.LifeFit,
    fits: Sequence[life.LifeFit],
    best: np.ndarray,
    cost_ratios: Sequence[float],
) -> pd.DataFrame:
    """Each unit's best replacement age at each ratio, and its saving by the `best` of the `fits` too."""
    assert weibull.shape is not None and weibull.uncertainty is not None
    winners = [fit.only(best == place) for place, fit in enumerate(fits)]
    frames = []
    for ratio in sorted(set(cost_ratios)):
        optimum = maintenance.age_replacement(weibull.shape, weibull.scale_h, ratio)
        ranges_h = maintenance.age_replacement_range(weibull.uncertainty.only(optimum.interval_h >= 0), ratio)
        checked = np.full(len(best), np.nan)
        for place, fit in enumerate(winners):
            checked[best == place] = saving_by(
                fit.reliability, fit.mean_h, optimum.interval_h[best == place], ratio
            )
        columns = {"shape": weibull.shape, "checked_saving_share": checked, "longest_h": lives.longest_h}
        frames.append(_options(units, weibull, optimum, ranges_h, cost_ratio=ratio, **columns))
    return stacked(frames)


@step("statistics", PM_INTERVALS, PM_COST_CURVES)
def pm_intervals(
    site: Site,
    overhauls: pd.DataFrame,
    replacements: pd.DataFrame,
    life_evidence: pd.DataFrame,
    chosen_models: pd.DataFrame,
) -> Outputs:
    """One unit's best maintenance interval under one policy at one cost ratio, and whether it pays."""
    if not len(chosen_models):
        return {}
    models = chosen_models.join(life_evidence[["is_replaced", "is_routine"]])
    overhauls = _judged_overhauls(overhauls, models).drop(columns="is_widespread")
    judged = stacked([overhauls, _judged_replacements(replacements, models)])
    columns = [column.name for column in PM_INTERVALS.columns]
    return {"pm_intervals": judged[columns], "pm_cost_curves": _cost_curves(judged)}


def _judged_overhauls(options: pd.DataFrame, models: pd.DataFrame) -> pd.DataFrame:
    own = models.iloc[options.index]
    is_worthwhile, reason = advise_overhaul(
        shape=options["shape"].to_numpy(),
        saving_share=options["saving_share"].to_numpy(),
        is_replaced=own["is_replaced"].to_numpy(),
        is_worsening=(own["trend"] == "worse").to_numpy(),
        is_widespread=options["is_widespread"].to_numpy(dtype=bool),
        is_power_law=(own["model"] == "power_law").to_numpy(),
    )
    return options.assign(policy="minimal_repair", is_worthwhile=is_worthwhile, reason=reason)


def _judged_replacements(options: pd.DataFrame, models: pd.DataFrame) -> pd.DataFrame:
    own = models.iloc[options.index]
    is_steady = (own["trend"] == "none") & own["model"].isin(["life", "constant_rate"])
    figures = ("shape", "cost_ratio", "interval_h", "saving_share", "checked_saving_share", "longest_h")
    is_worthwhile, reason = advise_replacement(
        **{name: options[name].to_numpy() for name in figures},
        is_steady=(is_steady & ~own["distribution"].isin([*MIXTURES, "limited_weibull"])).to_numpy(),
        is_routine=own["is_routine"].to_numpy(),
        is_wearing_out=own["is_wearing_out"].to_numpy(),
    )
    return options.assign(policy="age_replacement", is_worthwhile=is_worthwhile, reason=reason)


def _cost_curves(options: pd.DataFrame) -> pd.DataFrame:
    options = options[options["interval_h"] > 0]
    order = np.lexsort((-options["n"], ~options["is_worthwhile"]))[:_MOST_CURVES]
    points = options.iloc[np.repeat(np.sort(order), len(_CURVE_MULTIPLES))]
    interval_h = points["interval_h"].to_numpy() * np.tile(_CURVE_MULTIPLES, len(order))
    model = [points[name].to_numpy() for name in ("shape", "scale_h", "cost_ratio")]
    with np.errstate(all="ignore"):
        of_replacing = maintenance.age_replacement_cost(model[0], model[1], model[2], interval_h)
        of_overhauls = maintenance.minimal_repair_cost(
            model[0], model[1], model[2], points["age_h"], interval_h
        )
    cost = np.where(points["policy"] == "age_replacement", of_replacing, of_overhauls)
    return points[["level", "unit", "policy", "cost_ratio"]].assign(interval_h=interval_h, relative_cost=cost)
