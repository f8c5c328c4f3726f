"""The steps from clean events to operating time, intervals and KPIs."""

import pandas as pd

from wearline.pipelines.inputs.machines import asset_list_of
from wearline.pipelines.settings.operating_time import WEEKDAYS
from wearline.pipelines.site import Site
from wearline.pipelines.stated_lines import stated_lines
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables.kpis import KPIS, MONTHLY_KPIS
from wearline.pipelines.tables.operating_time import (
    ASSET_ATTRIBUTES,
    ASSETS,
    INTERVALS,
    PART_LIVES,
    PERIOD,
    STOPS,
    TIME_NOTES,
)
from wearline.transforms.notes import notes_frame
from wearline.transforms.plant.machines import Plant
from wearline.transforms.series.ages import without_opening_failures
from wearline.transforms.series.history import History, history_of, with_line_rows
from wearline.transforms.series.intervals import interval_table
from wearline.transforms.series.kpis import kpi_tables
from wearline.transforms.series.levels import Level
from wearline.transforms.series.part_lives import part_life_table
from wearline.transforms.series.usage import in_usage_unit
from wearline.transforms.timeline.build import Plan, build_timeline
from wearline.transforms.timeline.coding import names_in
from wearline.transforms.timeline.lines import with_lines
from wearline.transforms.timeline.schedules import Shift
from wearline.transforms.timeline.tables import asset_table, period_table, stop_table


@step("time", ASSETS, ASSET_ATTRIBUTES, STOPS, PERIOD, TIME_NOTES, passes=("history",))
def operating_time(site: Site, events: pd.DataFrame, plant: Plant, usage_unit: str) -> Outputs:
    """One row is an asset with its time in service, or one of its stops after merging."""
    if not len(events):
        return {}
    listed = asset_list_of(site, names_in(events["asset"]))
    timeline = build_timeline(
        events, listed.assets if listed else None, plant.machines, _plan(site, usage_unit)
    )
    lines = plant.lines
    if site.settings.lines:
        lines = stated_lines(
            site, site.settings.lines, list(timeline.assets.query("form == 'stop'")["asset"])
        )
    history, notes = history_of(*with_lines(timeline, lines))
    return {
        "assets": asset_table(history.timeline),
        "asset_attributes": listed.attributes if listed else None,
        "stops": stop_table(timeline),
        "period": period_table(timeline),
        "time_notes": notes_frame([*timeline.notes, *notes]),
        "history": history,
    }


@step("time", INTERVALS)
def intervals(site: Site, history: History | None, problem_level: Level | None) -> Outputs:
    """One row is a time between failures, with its time to repair, or a censored stretch of running."""
    if history is None:
        return {}
    table = interval_table(history.timeline, _levels(history, problem_level), history.ages, site.name)
    if lines := history.of_lines:
        table = with_line_rows(table, interval_table(lines.timeline, lines.levels, lines.ages, site.name))
    return {"intervals": table}


@step("time", PART_LIVES)
def part_lives(
    site: Site, history: History | None, problem_level: Level | None, events: pd.DataFrame
) -> Outputs:
    """One row is the life of one part, which a failure or a planned replacement ends."""
    return {"part_lives": history and part_life_table(history, _levels(history, problem_level), events)}


@step("time", KPIS, MONTHLY_KPIS)
def kpis(site: Site, history: History | None, problem_level: Level | None) -> Outputs:
    """One row is a unit, from the site down to one problem, over the period or in one month."""
    if history is None:
        return {}
    timeline = without_opening_failures(history.timeline, history.ages)
    tables = kpi_tables(timeline, _levels(history, problem_level), history.ages, site.name)
    if lines := history.of_lines:
        tables = tuple(
            map(with_line_rows, tables, kpi_tables(lines.timeline, lines.levels, lines.ages, site.name))
        )
    overall, monthly = (in_usage_unit(table, timeline) for table in tables)
    return {"kpis": overall, "monthly_kpis": monthly}


def _levels(history: History, problem_level: Level | None) -> list[Level]:
    return [*history.levels, problem_level] if problem_level else history.levels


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
