"""The step that tests every unit for a trend and fits the power law."""

from functools import partial

import numpy as np
import pandas as pd

from wearline.models import trend
from wearline.models.choice import is_found
from wearline.models.estimates import SIGNIFICANCE, false_discovery_rates, rate_bounds
from wearline.models.groups import scattered
from wearline.models.trend.power_law import present_rate
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.steps.statistics.maintenance import overhaul_options
from wearline.pipelines.steps.statistics.seasons import beyond_seasons
from wearline.pipelines.steps.statistics.units import Frames, Units, codes, stacked
from wearline.pipelines.tables.trends import CHANGE_POINTS, MCF, POWER_LAW_FITS, TREND_TESTS

_TESTS = {
    "u": trend.u_test,
    "laplace": trend.laplace_test,
    "lewis_robinson": trend.lewis_robinson_test,
    "serial_correlation": trend.serial_correlation_test,
}
_DECIDING = ("lewis_robinson", "serial_correlation")
_MCF_ROWS = 100_000
# The assets get twice another level's share of the false discoveries allowed, since a machine's trend rests
# on the fewest failures, and is the one that can be acted on.
_ASSETS_SHARE = 2.0


@step("statistics", TREND_TESTS, POWER_LAW_FITS, CHANGE_POINTS, MCF, passes=("rates", "overhauls"))
def trend_tests(site: Site, intervals: pd.DataFrame, assets: pd.DataFrame) -> Outputs:
    """One test of trend or independence on one unit's times between failures, or times to repair."""
    if not len(intervals):
        return {}
    units = Units.of(intervals)
    mcf_points = int(np.clip(_MCF_ROWS // len(units.keys), 10, 2000))
    made = units.analyse(partial(_analyse, site=site, assets=assets, mcf_points=mcf_points))
    tests = made["trend_tests"].reset_index(drop=True)
    decides = (tests["series"] == "tbf") & (tests["test"] == "lewis_robinson")
    tests.loc[decides, "guarded_p_value"] = beyond_seasons(
        tests["guarded_p_value"][decides].to_numpy(), units, assets
    )
    q_value = tests.groupby(["series", "test"])["guarded_p_value"].transform(
        lambda tested: q_values(tested.to_numpy(), tests["level"][tested.index])
    )
    return made | {"trend_tests": tests.assign(q_value=q_value, is_found=is_found(q_value, tests["effect"]))}


def q_values(p_values: np.ndarray, level: pd.Series) -> np.ndarray:
    return false_discovery_rates(p_values, codes(level), np.where(level == "asset", _ASSETS_SHARE, 1.0))


def _analyse(units: Units, site: Site, assets: pd.DataFrame, mcf_points: int) -> Frames:
    """The textbook's figures take the whole record. What decides, and "now", take the assets in service."""
    histories, present = units.histories, units.in_service(assets)
    fits = {method: trend.fit_power_law(histories, method) for method in ("mle", "unbiased", "graphical")}
    is_rejected = fits["mle"].columns()["cvm_p_value"] < SIGNIFICANCE
    changes = trend.find_change_point(present.histories.only(is_rejected))
    return {
        "trend_tests": _tests(units, present),
        "power_law_fits": stacked(
            [units.frame({"method": name, **fit.columns()}) for name, fit in fits.items()]
        ),
        "change_points": units.frame(changes.columns(), is_rejected),
        "mcf": _mean_cumulative(units, mcf_points),
        "rates": _rates(present, changes, is_rejected).assign(n=_failures(units)),
        "overhauls": overhaul_options(units, fits["mle"], site.settings.maintenance.cost_ratios),
    }


def _tests(units: Units, present: Units) -> pd.DataFrame:
    repairs = units.repair_histories()
    is_timed = repairs.failures > 0
    frames = []
    for name, test in _TESTS.items():
        columns = test(units.histories).columns()
        if present is not units and name in _DECIDING:
            now = test(present.histories).columns()
            columns |= {figure: now[figure] for figure in ("guarded_p_value", "effect")}
        frames.append(units.frame({"series": "tbf", "test": name, **columns}))
        frames.append(
            units.frame({"series": "ttr", "test": name, **test(repairs).only(is_timed).columns()}, is_timed)
        )
    return stacked(frames)


def _mean_cumulative(units: Units, points: int) -> pd.DataFrame:
    curve = trend.mean_cumulative(units.histories, most_points=points)
    columns = {"age_h": curve.age_h, "at_risk": curve.at_risk, "mcf": curve.mean, "se": curve.se}
    columns["mcf_lower"], columns["mcf_upper"] = curve.bounds()
    costs = units["cost"][units.is_in_history]
    has_costs = (units.histories.unit_rows.sum(~np.isnan(costs)) > 0)[curve.unit]
    if has_costs.any():
        spent = trend.mean_cumulative(units.histories, np.nan_to_num(costs), points)
        figures = zip(
            ("cost", "cost_se", "cost_lower", "cost_upper"),
            (spent.mean, spent.se, *spent.bounds()),
            strict=True,
        )
        columns |= {name: np.where(has_costs, values, np.nan) for name, values in figures}
    return units.frame(columns, curve.unit)


def _failures(units: Units) -> np.ndarray:
    is_timed = ~np.isnan(units["operating_h"])
    return units.rows.sum(units["count"] * (units["is_failure"] & is_timed)).astype(np.int64)


@np.errstate(all="ignore")
def _rates(units: Units, changes: trend.ChangePoint, has_change: np.ndarray) -> pd.DataFrame:
    """Each unit's present rate with bounds under each model that could be chosen."""
    watched_h = np.nan_to_num(units["operating_h"] - units["entry_h"])
    failures, hours = _failures(units), units.rows.sum(units["count"] * watched_h)
    recent = np.full((3, len(failures)), np.nan)
    recent[:, has_change] = changes.rate_recent, changes.rate_recent_lower, changes.rate_recent_upper
    average = np.where(hours > 0, failures / hours, np.nan)
    rates = {
        "constant_rate": (average, *rate_bounds(failures, hours, units.histories.dispersion)),
        "power_law": present_rate(units.histories),
        "recent_rate": tuple(recent),
    }
    columns = {
        f"{model}{suffix}": values
        for model, figures in rates.items()
        for suffix, values in zip(("", "_lower", "_upper"), figures, strict=True)
    }
    has_clear_change = scattered(changes.is_clear, has_change, 0) > 0
    return units.frame({"has_clear_change": has_clear_change, **columns})
