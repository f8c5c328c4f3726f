"""The steps from clean events to operating time, intervals and KPIs."""

from dataclasses import dataclass

import pandas as pd

from wearline.pipelines.settings.operating_time import WEEKDAYS
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables.kpis import KPIS, MONTHLY_KPIS
from wearline.pipelines.tables.operating_time import (
    ASSET_ATTRIBUTES,
    ASSETS,
    INTERVALS,
    PERIOD,
    STOPS,
    TIME_NOTES,
)
from wearline.transforms.notes import notes_frame
from wearline.transforms.series.ages import Ages, measure_ages, without_opening_failures
from wearline.transforms.series.intervals import interval_table
from wearline.transforms.series.kpis import kpi_tables
from wearline.transforms.series.levels import Level, split_levels
from wearline.transforms.series.usage import in_usage_unit
from wearline.transforms.timeline.asset_list import read_asset_list
from wearline.transforms.timeline.build import Plan, Timeline, build_timeline
from wearline.transforms.timeline.coding import names_in
from wearline.transforms.timeline.schedules import Shift
from wearline.transforms.timeline.tables import asset_table, period_table, stop_table


@dataclass(frozen=True)
class History:
    """What the intervals and the KPIs are both made from."""

    timeline: Timeline
    levels: list[Level]
    ages: Ages


@step("time", ASSETS, ASSET_ATTRIBUTES, STOPS, PERIOD, TIME_NOTES, passes=("history",))
def operating_time(site: Site, events: pd.DataFrame, usage_unit: str) -> Outputs:
    """One row is an asset with its time in service, or one of its stops after merging."""
    if not len(events):
        return {}
    list_name = site.settings.assets
    listed = (
        read_asset_list(site.file(["assets"], list_name), names_in(events["asset"])) if list_name else None
    )
    timeline = build_timeline(events, listed.assets if listed else None, _plan(site, usage_unit))
    levels, level_notes = split_levels(timeline)
    ages = measure_ages(timeline)
    return {
        "assets": asset_table(timeline),
        "asset_attributes": listed.attributes if listed else None,
        "stops": stop_table(timeline),
        "period": period_table(timeline),
        "time_notes": notes_frame([*timeline.notes, *ages.notes, *level_notes]),
        "history": History(timeline, levels, ages),
    }


@step("time", INTERVALS)
def intervals(site: Site, history: History | None) -> Outputs:
    """One row is a time between failures, with its time to repair, or a censored stretch of running."""
    if history is None:
        return {}
    return {"intervals": interval_table(history.timeline, history.levels, history.ages, site.name)}


@step("time", KPIS, MONTHLY_KPIS)
def kpis(site: Site, history: History | None) -> Outputs:
    """One row is the site, a class, an asset, a subsystem or a mode, over the period or in one month."""
    if history is None:
        return {}
    timeline = without_opening_failures(history.timeline, history.ages)
    overall, monthly = kpi_tables(timeline, history.levels, history.ages, site.name)
    return {"kpis": in_usage_unit(overall, timeline), "monthly_kpis": in_usage_unit(monthly, timeline)}


def _plan(site: Site, usage_unit: str) -> Plan:
    period, hours = site.settings.period, site.settings.operating_time
    utilisation = hours.utilisation
    return Plan(
        first_day=period.first_day,
        last_day=min(filter(None, [period.last_day, site.as_of]), default=None),
        timezone=site.settings.timezone,
        utilisation=(
            site.file(["operating_time", "utilisation"], utilisation)
            if isinstance(utilisation, str)
            else utilisation
        ),
        hours_per_day=hours.hours_per_day,
        shifts=[
            Shift(each.start_h, each.end_h, [WEEKDAYS.index(day) for day in each.days])
            for each in hours.shifts
        ],
        holidays=hours.holidays,
        meter=site.file(["operating_time", "meter"], hours.meter) if hours.meter else None,
        usage_unit=usage_unit,
    )
