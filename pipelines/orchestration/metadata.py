"""What the UI shows of an asset: column schemas, row counts, previews and headline figures."""

from collections.abc import Mapping, Sequence
from typing import Any

import dagster as dg
import pandas as pd

from wearline.pipelines.tables.schema import Table
from wearline.reports.summary import Summary
from wearline.reports.wording import figure, label

_PREVIEW_ROWS = 5


def main_table(name: str, tables: Sequence[Table]) -> Table | None:
    return next((table for table in tables if table.name == name), tables[0] if tables else None)


def schema_metadata(name: str, tables: Sequence[Table]) -> dict[str, Any]:
    main = main_table(name, tables)
    return {
        "dagster/column_schema" if table is main else f"columns of {table.name}": dg.TableSchema(
            [dg.TableColumn(column.name, column.sql_type, column.comment) for column in table.columns]
        )
        for table in tables
    }


def content_metadata(main: Table | None, frames: Mapping[str, pd.DataFrame]) -> dict[str, Any]:
    if main is None:
        return {}
    counts = {f"rows of {name}": len(frame) for name, frame in frames.items() if name != main.name}
    return {"dagster/row_count": len(frames[main.name]), **counts, "preview": _preview(frames[main.name])}


def summary_metadata(summary: Summary) -> dict[str, Any]:
    return {"headline": summary.headline} | {tile.label: tile.value for tile in summary.tiles}


def _preview(frame: pd.DataFrame) -> dg.MetadataValue:
    """A table and not Markdown, in which a register's text could make links and load images."""
    records = [
        dg.TableRecord({name: _cell(value) for name, value in zip(frame.columns, row, strict=True)})
        for row in frame.head(_PREVIEW_ROWS).itertuples(index=False)
    ]
    return dg.MetadataValue.table(records, dg.TableSchema([dg.TableColumn(name) for name in frame.columns]))


def _cell(value: object) -> str:
    return figure(value, 5) if isinstance(value, float) else label(value, 60)
