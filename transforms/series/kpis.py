"""Key performance indicators, overall and by month. What the data can't support is null, never zero."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse, special

from wearline.transforms.series.ages import Ages
from wearline.transforms.series.bursts import dispersion_of_units, usual_dispersion
from wearline.transforms.series.levels import LEVELS, Level, class_codes
from wearline.transforms.series.tallies import running_hours, tally_level
from wearline.transforms.timeline.build import Timeline
from wearline.transforms.timeline.stops import FAILURE

CONFIDENCE = 0.90
Sums = Mapping[str, np.ndarray]


@dataclass(frozen=True)
class _Recorded:
    """What the site records at all. Only then does a unit's lack of it mean zero."""

    downtime: bool
    planned_time: bool
    standby: bool
    cost: bool


def kpi_tables(
    timeline: Timeline, levels: list[Level], ages: Ages, site_name: str
) -> tuple[pd.DataFrame, ...]:
    """The KPIs over the whole period, and by month."""
    running = running_hours(timeline, levels[0], ages)
    parts = {level.name: (level.units, dict(tally_level(timeline, level, running).sums)) for level in levels}
    by_asset = parts["asset"][1]
    parts["site"] = pd.Index([site_name]), _summed(by_asset, np.zeros(len(timeline.assets), dtype=int), 1)
    class_of_asset, classes = class_codes(timeline.assets)
    if len(classes):
        parts["class"] = classes, _summed(by_asset, class_of_asset, len(classes))

    total = {name: values.sum() for name, values in by_asset.items()}
    recorded = _Recorded(
        downtime=total["repairs"] > 0 or (total["failures"] == 0 and total["timed_planned_stops"] > 0),
        planned_time=total["timed_planned_stops"] > 0,
        standby=total["standby_h"] > 0,
        cost=total["costed_events"] > 0,
    )
    all_units = pd.Index(sorted({unit for units, _ in parts.values() for unit in units}))
    overall, monthly = [], []
    usual = usual_dispersion(by_asset, timeline, ages)
    for name in (name for name in LEVELS if name in parts):
        units, sums = parts[name]
        codes = all_units.get_indexer(units)
        whole = {key: values.sum(axis=1) for key, values in sums.items()}
        whole["dispersion"] = dispersion_of_units(sums, usual)
        ends_at_failure = _ends_at_failure(timeline, ages) if name == "asset" else False
        overall.append(_labelled(_figures(whole, recorded, ends_at_failure), name, codes, all_units))
        is_seen = (sums["scheduled_h"] + sums["operating_h"] + sums["events"] + sums["downtime_h"])[
            :, :-1
        ] > 0
        unit, month = np.nonzero(is_seen)
        of_months = {key: values[unit, month] for key, values in sums.items()}
        figures = _figures(of_months | {"dispersion": whole["dispersion"][unit]}, recorded, False)
        figures["month"] = timeline.calendar.months.to_numpy()[month]
        monthly.append(_labelled(figures, name, codes[unit], all_units))
    return pd.concat(overall, ignore_index=True), pd.concat(monthly, ignore_index=True)


def _summed(sums: Sums, group: np.ndarray, groups: int) -> dict[str, np.ndarray]:
    members = np.flatnonzero(group >= 0)
    adder = sparse.csr_array((np.ones(len(members)), (group[members], members)), shape=(groups, len(group)))
    return {name: adder @ values for name, values in sums.items()}


def _ends_at_failure(timeline: Timeline, ages: Ages) -> np.ndarray:
    """Whether each asset was watched until a failure, and not until a set time."""
    rows, assets = timeline.rows, np.arange(len(timeline.assets))
    is_last_failure = (rows["kind"] == FAILURE) & (ages.row_age_h == ages.end_age_h[rows["asset"]])
    has_survivors = np.isin(assets, rows["asset"][rows["kind"] != FAILURE])
    by_recurrence = np.isin(assets, rows["asset"][is_last_failure]) & ~ages.ends_at_set_time
    return np.where(timeline.assets["form"] == "life", ~has_survivors, by_recurrence)


def _labelled(figures: dict[str, np.ndarray], level: str, codes: np.ndarray, units: pd.Index) -> pd.DataFrame:
    labels = {
        "level": pd.Categorical.from_codes(np.full(len(codes), LEVELS.index(level)), LEVELS),
        "unit": pd.Categorical.from_codes(codes, units),
    }
    return pd.DataFrame(labels | figures, copy=False)


def _figures(sums: Sums, recorded: _Recorded, ends_at_failure: np.ndarray | bool) -> dict[str, np.ndarray]:
    failures, repairs = sums["failures"], sums["repairs"]
    has_hours = (sums["scheduled_h"] > 0) | (sums["operating_h"] > 0)
    scheduled_h, operating_h = _only(has_hours, sums["scheduled_h"]), _only(has_hours, sums["operating_h"])
    has_downtime = recorded.downtime & ((repairs > 0) | (failures == 0) | (sums["downtime_h"] > 0))
    has_planned = recorded.planned_time & ((sums["timed_planned_stops"] > 0) | (sums["planned_stops"] == 0))
    has_cost = recorded.cost & ((sums["costed_events"] > 0) | (sums["events"] == 0))
    # With the length of most failures unknown, an availability would be far too high.
    maintenance_h = _only(has_downtime & (2 * repairs >= failures), sums["lost_h"] + sums["planned_lost_h"])
    available_h = np.maximum(scheduled_h - maintenance_h, 0)
    availability = _share(available_h, scheduled_h)
    fewest, most = _count_bounds(failures, sums["dispersion"], ends_at_failure)
    return {
        "failures": failures.astype(np.int64),
        "repairs": repairs.astype(np.int64),
        "planned_stops": sums["planned_stops"].astype(np.int64),
        "scheduled_h": scheduled_h,
        "operating_h": operating_h,
        "downtime_h": _only(has_downtime, sums["downtime_h"]),
        "lost_h": _only(has_downtime, sums["lost_h"]),
        "planned_h": _only(has_planned, sums["planned_h"]),
        "standby_h": _only(recorded.standby, sums["standby_h"]),
        "mtbf_h": _ratio(operating_h, failures),
        "mtbf_lower_h": _ratio(operating_h, most),
        "mtbf_upper_h": _ratio(operating_h, fewest),
        "dispersion": sums["dispersion"],
        "mttr_h": _ratio(sums["repair_h"], repairs),
        "availability": availability,
        "mechanical_availability": _only(recorded.standby, _share(operating_h, operating_h + maintenance_h)),
        "physical_availability": _only(recorded.standby, availability),
        "use_of_availability": _only(recorded.standby, _share(operating_h, available_h)),
        "utilisation": _only(recorded.standby, _share(operating_h, scheduled_h)),
        **{name: _only(has_cost, sums[name]) for name in ("cost", "failure_cost", "planned_cost")},
    }


def _count_bounds(
    failures: np.ndarray, dispersion: np.ndarray, ends_at_failure: np.ndarray | bool
) -> tuple[np.ndarray, np.ndarray]:
    """Bounds on the failures to expect: the exact Poisson ones, with a burst counted as one event."""
    bursts, tail = failures / dispersion, (1 - CONFIDENCE) / 2
    return (
        dispersion * _gamma_quantile(bursts, tail),
        dispersion * _gamma_quantile(bursts + 1 - ends_at_failure, 1 - tail),
    )


def _only(is_known: np.ndarray | bool, values: np.ndarray) -> np.ndarray:
    return np.where(is_known, values, np.nan)


def _ratio(amount: np.ndarray, base: np.ndarray) -> np.ndarray:
    return amount / _only(base > 0, base)


def _share(part: np.ndarray, whole: np.ndarray) -> np.ndarray:
    return np.clip(_ratio(part, whole), 0, 1)


def _gamma_quantile(shape: np.ndarray, probability: float) -> np.ndarray:
    """Half the χ² quantile with twice `shape` degrees of freedom."""
    place, distinct = pd.factorize(shape)
    return special.gammaincinv(distinct, probability)[place]
