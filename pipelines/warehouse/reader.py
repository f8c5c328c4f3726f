"""What later runs, the email and the fleet report read back from a published warehouse."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import duckdb
import pandas as pd

from wearline.pipelines.faults import DamagedWarehouse
from wearline.pipelines.tables.runs import RUN_SUMMARY
from wearline.pipelines.tables.schema import Table
from wearline.pipelines.warehouse.connection import reading
from wearline.reports.blocks import Tile
from wearline.reports.summary import Summary


@dataclass(frozen=True)
class PublishedRun:
    site_name: str
    version: str
    fingerprint: str
    summary: Summary


def published_run(warehouse: Path) -> PublishedRun:
    with reading(warehouse) as database:
        [(site_name, version, fingerprint)] = database.sql(
            "SELECT site, version, fingerprint FROM runs"
        ).fetchall()
        lines = database.sql("SELECT part, label, text, remark FROM run_summary ORDER BY line_no").fetchall()
    summary = Summary(
        headline=next(text for part, _, text, _ in lines if part == "headline"),
        tiles=[Tile(label, text, remark) for part, label, text, remark in lines if part == "figure"],
        actions=[text for part, _, text, _ in lines if part == "action"],
        questions=[text for part, _, text, _ in lines if part == "question"],
    )
    return PublishedRun(site_name, version, fingerprint, summary)


def summary_frame(summary: Summary) -> pd.DataFrame:
    """The rows of `run_summary`, which `published_run` reads back."""
    lines = [
        ("headline", None, summary.headline, None),
        *(("question", None, question, None) for question in summary.questions),
        *(("figure", tile.label, tile.value, tile.remark) for tile in summary.tiles),
        *(("action", None, action, None) for action in summary.actions),
    ]
    names = [column.name for column in RUN_SUMMARY.columns]
    return pd.DataFrame([(number, *line) for number, line in enumerate(lines, start=1)], columns=names)


def previous_results(warehouse: Path, fingerprint: str, tables: Iterable[Table]) -> dict[str, pd.DataFrame]:
    """The tables of the last run that had other inputs, so that a rerun compares with the same run again."""
    if not warehouse.exists():
        return {}
    query = "SELECT run_id FROM history.runs WHERE fingerprint <> ? ORDER BY published_utc DESC LIMIT 1"
    try:
        with reading(warehouse) as database:
            if not (found := database.execute(query, [fingerprint]).fetchall()):
                return {}
            of_run = duckdb.ColumnExpression("run_id") == duckdb.ConstantExpression(found[0][0])
            frames = {table: database.table(f"history.{table.name}").filter(of_run).df() for table in tables}
    except (DamagedWarehouse, duckdb.CatalogException):
        return {}
    return {
        table.name: table.conform(frame.filter([column.name for column in table.columns]))
        for table, frame in frames.items()
    }
