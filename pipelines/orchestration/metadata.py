"""What the UI shows of an asset: column schemas, row counts, previews and headline figures."""

from collections.abc import Mapping, Sequence
from math import isfinite
from typing import Any

import dagster as dg
import pandas as pd

from wearline.pipelines.site import Site
from wearline.pipelines.site_files import other_files, relative_name
from wearline.pipelines.tables.schema import Table
from wearline.reports.results import Results
from wearline.reports.wording import figure, label

_PREVIEW_ROWS = 5
_LISTED_REGISTERS = 100
_HEADLINE_KPIS = ("mttr_h", "downtime_h", "availability", "cost")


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


def register_metadata(site: Site, input_files: pd.DataFrame) -> dict[str, Any]:
    registers = input_files[
        ~input_files["file"].isin([relative_name(site, path) for path in other_files(site)])
    ]
    return {
        "count": len(registers),
        "size_bytes": int(registers["size_bytes"].sum()),
        "read": _preview(registers, _LISTED_REGISTERS),
    }


def headline_figures(results: Results) -> dict[str, Any]:
    """As numbers, which the UI plots. Like page one's, they are the least available line's, or the site's."""
    if (site := results.site_kpis()) is None:
        return _plottable(_model_figures(results))
    kpis = lines.iloc[0] if len(lines := results.line_kpis()) else site
    figures = {f"mtbf_{results.usage_unit}": kpis["mtbf_h"]} | {name: kpis[name] for name in _HEADLINE_KPIS}
    return {"figures of": f"{kpis['level']} {kpis['unit']}", "failures": int(kpis["failures"])} | _plottable(
        figures
    )


def _model_figures(results: Results) -> dict[str, float]:
    systems, tops = results.tables["system_results"], results.main_tree_results()
    availabilities = {f"availability of {row.system}": row.availability for row in systems.itertuples()}
    return availabilities | {f"probability of {row.tree}": row.probability for row in tops.itertuples()}


def _plottable(figures: Mapping[str, float]) -> dict[str, Any]:
    return {name: float(value) for name, value in figures.items() if pd.notna(value) and isfinite(value)}


def _preview(frame: pd.DataFrame, rows: int = _PREVIEW_ROWS) -> dg.MetadataValue:
    """A table and not Markdown, in which a register's text could make links and load images."""
    records = [
        dg.TableRecord({name: _cell(value) for name, value in zip(frame.columns, row, strict=True)})
        for row in frame.head(rows).itertuples(index=False)
    ]
    return dg.MetadataValue.table(records, dg.TableSchema([dg.TableColumn(name) for name in frame.columns]))


def _cell(value: object) -> str:
    return figure(value, 5) if isinstance(value, float) else label(value, 60)
