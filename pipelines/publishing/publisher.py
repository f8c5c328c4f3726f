"""Builds a run's warehouse and report in a staging folder, then publishes them together."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

import pandas as pd

from wearline.pipelines.publishing import archive, layout
from wearline.pipelines.publishing.exchange import exchange_folder, flush, recover, write_whole
from wearline.pipelines.publishing.waiting import clear_earlier_runs, publish_file_by_file
from wearline.pipelines.publishing.working_copy import WorkingCopy
from wearline.pipelines.report_inputs import results_of
from wearline.pipelines.site_run import SiteRun
from wearline.pipelines.step import all_tables
from wearline.pipelines.tables.runs import RUN_STAGES, RUN_SUMMARY, RUNS
from wearline.pipelines.warehouse.connection import Connection
from wearline.pipelines.warehouse.files import companions_of, keep_spare, writers_kept_out
from wearline.pipelines.warehouse.reader import summary_frame
from wearline.pipelines.warehouse.writer import RunWriter
from wearline.reports import usage
from wearline.reports.publish import write_report
from wearline.reports.summary import Summary, summarise

_REPLACED = (
    *layout.RUN_FILES,
    *(file.name for file in companions_of(Path(layout.WAREHOUSE))),
    layout.WAITING_LIST,
)
_TRIES_BESIDE_A_BUSY_WRITER = 3


@dataclass(frozen=True)
class Publication:
    run_id: str
    summary: Summary
    warnings: list[str]


def publish(run: SiteRun, dagster_run_id: str) -> Publication:
    """Whether this returns, raises or is killed, `run.output` gives one whole run: this or the last."""
    publisher = _Publisher(run, dagster_run_id)
    recover(run.output.folder, publisher.staged)
    try:
        publisher.put_in_place(publisher.stage())
        publisher.tidy()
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
        self.expired: set[str] = set()
        self.expired_list = run.output.state / "expired.txt"

    def stage(self) -> WorkingCopy:
        self.run.deployment.show_progress("writing the warehouse and the report")
        self.staged.mkdir()
        copy = self._write_warehouse_and_report()
        keep_spare(copy.path)
        archive.keep_report(self.staged, self.run_id)
        flush(self.staged)
        return copy

    def put_in_place(self, copy: WorkingCopy) -> None:
        """A warehouse that a program may yet write to stays, since its log would reach any successor."""
        folder = self.run.output.folder
        with writers_kept_out(copy.original) as is_free, writers_kept_out(copy.path):
            may_swap = is_free and copy.has_all_of_original()
            if may_swap and exchange_folder(folder, self.staged, _REPLACED, self._keep_inputs):
                return
        folder.resolve().mkdir(exist_ok=True)
        self._keep_inputs(folder)
        self.warnings += publish_file_by_file(folder, self.staged, self.run_id, copy.has_all_of_original)

    def tidy(self) -> None:
        """The run is published, so what can't be removed now is no failure. It is left for the next."""
        output = self.run.output
        self.warnings += clear_earlier_runs(output)
        archive.remove_folders(output.folder, self.expired)
        if not any((output.folder / name).exists() for name in self.expired):
            self.expired_list.unlink(missing_ok=True)

    def _note_expired(self, folders: set[str], kept: set[str]) -> None:
        """The warehouse forgets a run at once, but its folders may be open, or outlast a killed run."""
        if self.expired_list.exists():
            folders = folders | set(self.expired_list.read_text("utf-8", "replace").splitlines())
        self.expired = set(filter(None, folders)) - kept
        if self.expired:
            write_whole(self.expired_list, "\n".join(sorted(self.expired)).encode())

    def _keep_inputs(self, folder: Path) -> None:
        kept = folder / archive.inputs_folder(self.run.site.path, self.run.input_hashes)
        is_new = not kept.exists()
        try:
            archive.keep_inputs(folder, self.run.site.path, self.run.input_hashes)
        except BaseException:
            if is_new:
                shutil.rmtree(kept, ignore_errors=True)
            raise

    def _write_warehouse_and_report(self) -> WorkingCopy:
        """DuckDB works beside the report's renderer. If a user writes to the warehouse meanwhile, redo it."""
        for attempt in range(_TRIES_BESIDE_A_BUSY_WRITER):
            copy = WorkingCopy(self.run.output, self.staged, self.run_id)
            with copy.opened() as (database, later), ThreadPoolExecutor(1) as background:
                writing = background.submit(self._write_results, database, later)
                if attempt == 0:
                    with self.run.timed("publish", "report"):
                        self.warnings += write_report(self.results, self.staged, self.run.deployment.with_pdf)
                self._finish(database, writing.result())
            if not copy.is_outdated():
                break
        self.warnings += copy.warnings
        return copy

    def _write_results(self, database: Connection, later: Connection | None) -> RunWriter:
        with self.run.timed("publish", "warehouse"):
            writer = RunWriter(database, self.run_id, later)
            for table in all_tables():
                writer.write(table, self.results.tables[table.name])
            writer.write(RUNS, RUNS.conform(self._run_row()))
            writer.write(RUN_SUMMARY, summary_frame(self.summary))
        return writer

    def _finish(self, database: Connection, writer: RunWriter) -> None:
        """Complete the warehouse, and note the folders that only expired runs needed."""
        stages = [(stage, step, seconds) for (stage, step), seconds in self.run.seconds.items()]
        writer.write(RUN_STAGES, pd.DataFrame(stages, columns=[column.name for column in RUN_STAGES.columns]))
        folders_before = _folders_of_runs(database)
        writer.forget_old_runs(self.run.site.settings.retention, self.now)
        writer.finish()
        self.warnings += writer.warnings
        self._note_expired(folders_before, kept=_folders_of_runs(database))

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
