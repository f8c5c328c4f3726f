"""Builds a run's warehouse and report in a staging folder, then publishes them in one step."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

import pandas as pd

from wearline.pipelines.faults import DamagedWarehouse
from wearline.pipelines.publishing import archive, layout
from wearline.pipelines.publishing.exchange import mirror, recover, replace_folder
from wearline.pipelines.report_inputs import results_of
from wearline.pipelines.site_run import SiteRun
from wearline.pipelines.step import all_tables
from wearline.pipelines.tables.runs import RUN_STAGES, RUN_SUMMARY, RUNS
from wearline.pipelines.warehouse import connection
from wearline.pipelines.warehouse.connection import Connection
from wearline.pipelines.warehouse.reader import summary_frame
from wearline.pipelines.warehouse.writer import RunWriter
from wearline.reports import usage
from wearline.reports.publish import write_report
from wearline.reports.summary import Summary, summarise

_REPLACED = (
    layout.WAREHOUSE,
    f"{layout.WAREHOUSE}.wal",
    layout.REPORT_HTML,
    layout.REPORT_PDF,
    layout.WORKBOOK,
    layout.MESSAGE,
)
_TRIES_BESIDE_A_BUSY_WRITER = 3


@dataclass(frozen=True)
class Publication:
    run_id: str
    summary: Summary
    warnings: list[str]


def publish(run: SiteRun, dagster_run_id: str) -> Publication:
    """Until this returns, the site's folder holds the last run, whole. If it raises, it still does."""
    publisher = _Publisher(run, dagster_run_id)
    recover(run.output.folder, publisher.staged)
    try:
        publisher.stage()
        replace_folder(run.output.folder, publisher.staged)
    finally:
        recover(run.output.folder, publisher.staged)
    return Publication(publisher.run_id, publisher.summary, list(dict.fromkeys(publisher.warnings)))


class _Publisher:
    def __init__(self, run: SiteRun, dagster_run_id: str) -> None:
        self.run = run
        self.staged = run.output.state / "staged"
        self.results = results_of(run.site, run.tables())
        with usage.counted_in(self.results.usage_unit):
            self.summary = summarise(self.results)
        self.now = datetime.now(UTC).replace(tzinfo=None)
        self.dagster_run_id = dagster_run_id
        self.run_id = f"{self.now:%Y-%m-%dT%H%M%S}Z-{dagster_run_id[:6]}"
        self.warnings: list[str] = []

    def stage(self) -> None:
        self.run.deployment.show_progress("writing the warehouse and the report")
        self.staged.mkdir()
        expired = self._write_warehouse_and_report()
        if self.run.output.folder.exists():
            mirror(self.run.output.folder, self.staged, leave_out=_REPLACED)
        archive.keep_report(self.staged, self.run_id)
        archive.keep_inputs(self.staged, self.run.site.path, self.run.input_hashes, self.run.site.snapshots)
        archive.remove_folders(self.staged, expired)

    def _write_warehouse_and_report(self) -> set[str]:
        """DuckDB works beside the report's renderer. If a user writes to the warehouse meanwhile, redo it."""
        published = self.run.output.warehouse
        for attempt in range(_TRIES_BESIDE_A_BUSY_WRITER):
            state = connection.file_state(published)
            with self._working_copy(published) as database, ThreadPoolExecutor(1) as background:
                writing = background.submit(self._write_results, database)
                if attempt == 0:
                    with self.run.timed("publish", "report"):
                        self.warnings += write_report(self.results, self.staged, self.run.deployment.with_pdf)
                expired = self._finish(database, writing.result())
            if connection.file_state(published) == state:
                return expired
        raise OSError(f"another program keeps writing to {published}. Run again when it has finished.")

    def _working_copy(self, published: Path) -> Connection:
        copy = self.staged / layout.WAREHOUSE
        if published.exists():
            try:
                return connection.open_copy(published, copy)
            except DamagedWarehouse as damage:
                kept = f"damaged-{self.run_id}.duckdb"
                shutil.copyfile(published, self.staged / kept)
                self.warnings.append(f"{damage}\nIt is kept as {kept}, and a new warehouse was begun.")
        return connection.create(copy)

    def _write_results(self, database: Connection) -> RunWriter:
        with self.run.timed("publish", "warehouse"):
            writer = RunWriter(database, self.run_id)
            for table in all_tables():
                writer.write(table, self.results.tables[table.name])
            writer.write(RUNS, RUNS.conform(self._run_row()))
            writer.write(RUN_SUMMARY, summary_frame(self.summary))
        return writer

    def _finish(self, database: Connection, writer: RunWriter) -> set[str]:
        """Complete the warehouse, and name the folders that only expired runs needed."""
        stages = [(stage, step, seconds) for (stage, step), seconds in self.run.seconds.items()]
        writer.write(RUN_STAGES, pd.DataFrame(stages, columns=[column.name for column in RUN_STAGES.columns]))
        folders_before = _folders_of_runs(database)
        writer.forget_old_runs(self.run.site.settings.retention, self.now)
        writer.finish()
        self.warnings += writer.warnings
        return folders_before - _folders_of_runs(database)

    def _run_row(self) -> pd.DataFrame:
        site = self.run.site
        row = {
            "run_id": self.run_id,
            "published_utc": self.now,
            "site": site.name,
            "currency": site.settings.currency,
            "usage_unit": self.results.usage_unit,
            "as_of": site.as_of,
            "version": self.results.version,
            "fingerprint": self.run.fingerprint,
            "inputs_folder": archive.inputs_folder(site.path, self.run.input_hashes),
            "dagster_run_id": self.dagster_run_id,
        }
        return pd.DataFrame([row])


def _folders_of_runs(database: Connection) -> set[str]:
    runs = database.sql("SELECT run_id, inputs_folder FROM history.runs").fetchall()
    return {folder for run_id, inputs in runs for folder in (f"{layout.HISTORY}/{run_id}", inputs)}
