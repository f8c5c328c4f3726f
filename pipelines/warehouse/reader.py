"""What later runs, the email and the fleet report read back from a published warehouse."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path

import duckdb
import pandas as pd

from wearline.pipelines.faults import DamagedWarehouse
from wearline.pipelines.tables.runs import MISSING_RECORDS, RUN_SUMMARY
from wearline.pipelines.tables.schema import Table
from wearline.pipelines.warehouse.connection import reading
from wearline.reports.blocks import Tile
from wearline.reports.summary import Summary

# The parts of `run_summary` that are lists of sentences, and the field of `Summary` that holds each.
_LISTS = {
    "missing": "missing",
    "question": "questions",
    "action": "actions",
    "change": "changes",
    "fix": "fixes",
    "caution": "cautions",
}
_DAILY_RECORDS = """
    SELECT file, started_at::DATE::TIMESTAMP AS day, count(*) AS records
    FROM events JOIN register_rows USING (row_id) GROUP BY ALL ORDER BY ALL
"""


@dataclass(frozen=True)
class PublishedRun:
    site_name: str
    version: str
    fingerprint: str
    summary: Summary
    published_at: datetime
    newest_record: date | None


def published_run(warehouse: Path) -> PublishedRun:
    with reading(warehouse) as database:
        [(site_name, version, fingerprint, published_utc)] = database.sql(
            "SELECT site, version, fingerprint, published_utc FROM runs"
        ).fetchall()
        lines = database.sql("SELECT part, label, text, remark FROM run_summary ORDER BY line_no").fetchall()
        [(newest,)] = database.sql("SELECT max(greatest(started_at, ended_at))::DATE FROM events").fetchall()
    summary = Summary(
        headline=next(text for part, _, text, _ in lines if part == "headline"),
        period=next((text for part, _, text, _ in lines if part == "period"), ""),
        tiles=[Tile(label, text, remark) for part, label, text, remark in lines if part == "figure"],
        **{name: [text for part, _, text, _ in lines if part == wanted] for wanted, name in _LISTS.items()},
    )
    return PublishedRun(site_name, version, fingerprint, summary, published_utc.replace(tzinfo=UTC), newest)


def summary_frame(summary: Summary) -> pd.DataFrame:
    """The rows of `run_summary`, which `published_run` reads back."""
    lines = [
        ("headline", None, summary.headline, None),
        *([("period", None, summary.period, None)] if summary.period else []),
        *(("figure", tile.label, tile.value, tile.remark) for tile in summary.tiles),
        *((part, None, text, None) for part, name in _LISTS.items() for text in getattr(summary, name)),
    ]
    names = [column.name for column in RUN_SUMMARY.columns]
    return pd.DataFrame([(number, *line) for number, line in enumerate(lines, start=1)], columns=names)


def last_run(warehouse: Path) -> dict[str, pd.DataFrame]:
    """The published run's files, its count of records by file and day, and those that it already missed."""
    if not warehouse.exists():
        return {}
    try:
        with reading(warehouse) as database:
            written = {name for (name,) in database.sql("SELECT name FROM run_tables").fetchall()}
            return {
                "input_files": database.sql("SELECT file, sha256 FROM input_files").df(),
                "daily_records": database.sql(_DAILY_RECORDS).df(),
                MISSING_RECORDS.name: database.table(MISSING_RECORDS.name).df()
                if MISSING_RECORDS.name in written
                else MISSING_RECORDS.empty(),
            }
    except (DamagedWarehouse, duckdb.CatalogException, duckdb.BinderException):
        return {}


def previous_results(
    warehouse: Path, fingerprint: str, tables: Iterable[Table], mailed: Sequence[str] = ()
) -> dict[str, pd.DataFrame]:
    """The tables of the last run that had other inputs, so that a rerun compares with the same run again.

    Readers know only the reports that they were sent, so the last of the `mailed` fingerprints comes first.
    """
    if not warehouse.exists():
        return {}
    query = """
        SELECT run_id FROM history.runs WHERE fingerprint <> ?
        ORDER BY list_position(?::VARCHAR[], fingerprint) DESC NULLS LAST, published_utc DESC LIMIT 1
    """
    try:
        with reading(warehouse) as database:
            if not (found := database.execute(query, [fingerprint, list(mailed)]).fetchall()):
                return {}
            of_run = duckdb.ColumnExpression("run_id") == duckdb.ConstantExpression(found[0][0])
            frames = {table: database.table(f"history.{table.name}").filter(of_run).df() for table in tables}
    except (DamagedWarehouse, duckdb.CatalogException):
        return {}
    return {
        table.name: table.conform(frame.filter([column.name for column in table.columns]))
        for table, frame in frames.items()
    }
