"""Every unit's tests of trend, power laws, mean cumulative curves and present rates."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from wearline.models import trend
from wearline.models.estimates import SIGNIFICANCE, false_discovery_rates, rate_bounds
from wearline.models.groups import scattered
from wearline.models.trend.power_law import present_rate
from wearline.models.units.intervals import Intervals

_TESTS: dict[str, Callable[[trend.Histories], trend.TrendTest]] = {
    "u": trend.u_test,
    "laplace": trend.laplace_test,
    "lewis_robinson": trend.lewis_robinson_test,
    "serial_correlation": trend.serial_correlation_test,
}
_DECIDING = ("lewis_robinson", "serial_correlation")
# The assets get twice another level's share of the false discoveries allowed, since a machine's trend rests
# on the fewest failures, and is the one that can be acted on.
_ASSETS_SHARE = 2.0


@dataclass(frozen=True)
class Trends:
    """`repair_tests` are of the units that `has_repairs`, and `changes` of those that `rejects_power_law`.

    `rates` has the present rate and its two bounds under each model that could be chosen.
    """

    failures: np.ndarray
    failure_tests: Mapping[str, trend.TrendTest]
    has_repairs: np.ndarray
    repair_tests: Mapping[str, trend.TrendTest]
    power_laws: Mapping[str, trend.PowerLawFit]
    rejects_power_law: np.ndarray
    changes: trend.ChangePoint
    has_clear_change: np.ndarray
    rates: Mapping[str, tuple[np.ndarray, ...]]
    failure_curve: trend.MeanCumulative
    has_costs: np.ndarray
    cost_curve: trend.MeanCumulative | None


def analyse_trends(intervals: Intervals, curve_points: int) -> Trends:
    """The textbook's figures take the whole record. What decides, and "now", take the assets in service."""
    histories, repairs, present = intervals.histories, intervals.repair_histories(), intervals.in_service()
    fits = {method: trend.fit_power_law(histories, method) for method in ("mle", "unbiased", "graphical")}
    is_rejected = fits["mle"].columns()["cvm_p_value"] < SIGNIFICANCE
    changes = trend.find_change_point(present.histories.only(is_rejected))
    costs = intervals.cost[intervals.is_in_history]
    has_repairs, has_costs = repairs.failures > 0, histories.unit_rows.sum(~np.isnan(costs)) > 0
    cost_curve = (
        trend.mean_cumulative(histories, np.nan_to_num(costs), curve_points) if has_costs.any() else None
    )
    return Trends(
        failures=intervals.failures,
        failure_tests={name: _failure_test(name, intervals, present) for name in _TESTS},
        has_repairs=has_repairs,
        repair_tests={name: test(repairs).only(has_repairs) for name, test in _TESTS.items()},
        power_laws=fits,
        rejects_power_law=is_rejected,
        changes=changes,
        has_clear_change=scattered(changes.is_clear, is_rejected, 0) > 0,
        rates=_present_rates(present, changes, is_rejected),
        failure_curve=trend.mean_cumulative(histories, most_points=curve_points),
        has_costs=has_costs,
        cost_curve=cost_curve,
    )


def trend_q_values(p_values: np.ndarray, level: np.ndarray, is_asset: np.ndarray) -> np.ndarray:
    """The q-values of one test over all of a site's units. `level` numbers their levels."""
    return false_discovery_rates(p_values, level, np.where(is_asset, _ASSETS_SHARE, 1.0))


def _failure_test(name: str, intervals: Intervals, present: Intervals) -> trend.TrendTest:
    found = _TESTS[name](intervals.histories)
    if present is intervals or name not in _DECIDING:
        return found
    now = _TESTS[name](present.histories)
    return replace(found, guarded_p_value=now.guarded_p_value, effect=now.effect)


@np.errstate(all="ignore")
def _present_rates(
    present: Intervals, changes: trend.ChangePoint, has_change: np.ndarray
) -> dict[str, tuple[np.ndarray, ...]]:
    watched_h = np.nan_to_num(present.operating_h - present.entry_h)
    failures, hours = present.failures, present.units.sum(present.count * watched_h)
    average = np.where(hours > 0, failures / hours, np.nan)
    recent = (changes.rate_recent, changes.rate_recent_lower, changes.rate_recent_upper)
    return {
        "constant_rate": (average, *rate_bounds(failures, hours, present.histories.dispersion)),
        "power_law": present_rate(present.histories),
        "recent_rate": tuple(scattered(figure, has_change) for figure in recent),
    }
