"""The rows of some units' trends. `keys` names the units, in the order of the arrays."""

import numpy as np
import pandas as pd

from wearline.models.trend import MeanCumulative
from wearline.models.units.trends import Trends
from wearline.transforms.series.units import stacked, unit_frame


def trend_frames(keys: pd.DataFrame, found: Trends) -> dict[str, pd.DataFrame]:
    tests = []
    for name, of_failures in found.failure_tests.items():
        of_repairs = found.repair_tests[name]
        tests += [
            unit_frame(keys, {"series": "tbf", "test": name, **of_failures.columns()}),
            unit_frame(keys, {"series": "ttr", "test": name, **of_repairs.columns()}, found.has_repairs),
        ]
    fits = [unit_frame(keys, {"method": name, **fit.columns()}) for name, fit in found.power_laws.items()]
    rates = {
        model + suffix: values
        for model, figures in found.rates.items()
        for suffix, values in zip(("", "_lower", "_upper"), figures, strict=True)
    }
    return {
        "trend_tests": stacked(tests),
        "power_law_fits": stacked(fits),
        "change_points": unit_frame(keys, found.changes.columns(), found.rejects_power_law),
        "mcf": _mean_cumulative(keys, found),
        "rates": unit_frame(keys, {"n": found.failures, "has_clear_change": found.has_clear_change, **rates}),
    }


def _mean_cumulative(keys: pd.DataFrame, found: Trends) -> pd.DataFrame:
    curve = found.failure_curve
    columns = {"age_h": curve.age_h, "at_risk": curve.at_risk}
    columns |= zip(("mcf", "se", "mcf_lower", "mcf_upper"), _figures(curve), strict=True)
    if found.cost_curve:
        costs = np.where(found.has_costs[curve.unit], _figures(found.cost_curve), np.nan)
        columns |= zip(("cost", "cost_se", "cost_lower", "cost_upper"), costs, strict=True)
    return unit_frame(keys, columns, curve.unit)


def _figures(curve: MeanCumulative) -> tuple[np.ndarray, ...]:
    return curve.mean, curve.se, *curve.bounds()
