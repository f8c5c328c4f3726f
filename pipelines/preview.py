"""What a site's files and settings come to at this moment, by a run's own first steps."""

from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from wearline.pipelines.examination import Examination, examine
from wearline.pipelines.report_inputs import results_of
from wearline.pipelines.site import Site
from wearline.pipelines.site_files import register_sources, relative_name
from wearline.pipelines.step import all_tables, run_steps
from wearline.pipelines.steps.intake import event_outputs, events
from wearline.reports.results import Results
from wearline.transforms.columns.roles import Roles
from wearline.transforms.errors import InputError
from wearline.transforms.files.formats import read_content
from wearline.transforms.files.table import Table
from wearline.transforms.reading.tables import tables_in
from wearline.transforms.records.clean import records_in
from wearline.transforms.records.log import Log
from wearline.transforms.records.options import ReadOptions
from wearline.transforms.records.row_kinds import KindValue, kind_values

_MOST_KIND_VALUES = 150


@dataclass(frozen=True)
class Layout:
    """Tables with the same headers, which are read alike. It has no `logs` if the site's reading failed."""

    tables: list[Table]
    roles: Roles
    logs: list[Log]

    @property
    def name(self) -> str:
        return self.tables[0].place

    @property
    def places(self) -> list[tuple[str, str | None]]:
        return [(table.file, table.sheet) for table in self.tables]

    @cached_property
    def kind_values(self) -> list[KindValue]:
        return kind_values([log for log, _ in records_in(self.logs)], _MOST_KIND_VALUES) if self.logs else []

    @property
    def unsorted_kinds(self) -> list[KindValue]:
        """Values that have come since the others were sorted, such as a new code."""
        is_sorted = any(each.is_listed for each in self.kind_values) and not self.has_more_kinds
        return [each for each in self.kind_values if is_sorted and not each.is_listed]

    @property
    def has_more_kinds(self) -> bool:
        return len(self.kind_values) == _MOST_KIND_VALUES


@dataclass(frozen=True)
class Preview:
    """`results` has the tables as far as `kpis`. With a `refusal`, there are none."""

    examined: Examination
    layouts: list[Layout]
    results: Results | None
    refusal: InputError | None

    def find_row(self, file: str, sheet: str, row_no: int) -> tuple[Log, int] | None:
        """The log as its rows are read, and the row's place in it."""
        for found in (
            log
            for log in self.examined.logs
            if (log.table.file, (log.table.sheet or "").strip()) == (file, sheet)
        ):
            [(log, _)] = records_in([found])
            for place in np.flatnonzero(log.table.row_nos == row_no):
                return log, int(place)
        return None


def preview(path: Path) -> Preview:
    examined = examine(path)
    layouts = _read_layouts(examined) or (_unread_layouts(examined.site) if examined.site else [])
    try:
        return Preview(examined, layouts, _results(examined), examined.refusal)
    except InputError as refusal:
        return Preview(examined, layouts, None, refusal)


def _results(examined: Examination) -> Results | None:
    site, registers, cleaned = examined.site, examined.registers, examined.cleaned
    if examined.refusal or not (site and registers and cleaned):
        return None
    made = run_steps(site, "kpis", given=events.declared(event_outputs(site, registers, cleaned)))
    return results_of(site, _empty_tables() | {name: made[name] for name in made.keys() & _empty_tables()})


@cache
def _empty_tables() -> dict[str, pd.DataFrame]:
    return {table.name: table.empty() for table in all_tables()}


def _read_layouts(examined: Examination) -> list[Layout]:
    layouts = []
    for contest in examined.registers.contests if examined.registers else ():
        logs = [log for log in examined.logs if any(log.table is table for table in contest.tables)]
        layouts.append(Layout([log.table for log in logs], {**logs[0].roles, **logs[0].details}, logs))
    return sorted(layouts, key=lambda layout: -sum(map(len, layout.tables)))


def _unread_layouts(site: Site) -> list[Layout]:
    """The largest table of each file, with just the roles that the settings state."""
    layouts: dict[tuple[object, ...], Layout] = {}
    try:
        files = register_sources(site)
    except InputError:
        return []
    for path, register in files:
        file = relative_name(site, path)
        options = ReadOptions(register.sheet, encoding=register.encoding, separator=register.separator)
        try:
            sheets = tables_in(file, site.snapshots.get(path) or read_content(path, file), options)
        except InputError:
            continue
        if tables := [sheet.table for sheet in sheets if isinstance(sheet.table, Table)]:
            table, roles = max(tables, key=len), {**register.columns.roles, **register.columns.details}
            layouts.setdefault((id(register), *table.columns), Layout([], roles, [])).tables.append(table)
    return list(layouts.values())
