"""Writes a query's rows as a Parquet file of text, with each typed value spelled as an export has it.

Text, because a driver gives values and not types: SQLite may hold a number and a word in one column.
"""

from collections.abc import Callable, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from operator import attrgetter, itemgetter
from types import NoneType
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from wearline.transforms.files.cells import TEXT
from wearline.transforms.files.parquet import SNAPSHOT_MARK, as_text, unlike_thousands
from wearline.transforms.files.workbook import spelled

_ISO_DATE = r"^\d{4}-\d\d-\d\d"


def spelled_rows(names: Sequence[str], rows: Sequence[Sequence[Any]]) -> pa.Table:
    """A value's spelling depends on no other, so the rows may come in batches of any size."""
    columns = [_column(list(map(itemgetter(number), rows))) for number in range(len(names))]
    return pa.table(columns, names=list(names))


def snapshot_of(batches: Sequence[pa.Table], *, is_ordered: bool) -> bytes:
    """The same rows give the same bytes."""
    from pyarrow import parquet

    table = pa.concat_tables(batches).combine_chunks()
    table = table if is_ordered else _in_time_order(table)
    saved = pa.BufferOutputStream()
    marked = table.replace_schema_metadata({SNAPSHOT_MARK: b""})
    parquet.write_table(marked, saved, compression="zstd", use_dictionary=False, write_statistics=False)
    return saved.getvalue().to_pybytes()


def _in_time_order(table: pa.Table) -> pa.Table:
    """With no ORDER BY a database may shuffle its rows. Those with no date stay, as order is their time."""
    dated = [number for number, column in enumerate(table.columns) if _holds_dates(column)]
    if not dated:
        return table
    numbers = [str(number) for number in dict.fromkeys([*dated, *range(table.num_columns)])]
    # A query may give two columns one name, so they are sorted by their numbers.
    numbered = table.rename_columns([str(number) for number in range(table.num_columns)])
    return table.take(pc.sort_indices(numbered, [(number, "ascending") for number in numbers]))


def _holds_dates(column: pa.ChunkedArray) -> bool:
    """One date on every row, such as the day of loading, tells nothing of their order."""
    least, most = pc.min_max(column).values()
    return least != most and bool(pc.match_substring_regex(most, _ISO_DATE).as_py())


def _column(values: list[Any]) -> pa.Array:
    kinds = set(map(type, values)) - {NoneType}
    if len(kinds) < 2:
        return _of_one_kind(next(iter(kinds), str), values)
    parts = [_of_one_kind(kind, [each if type(each) is kind else None for each in values]) for kind in kinds]
    return pc.coalesce(*parts)


def _of_one_kind(kind: type, values: list[Any]) -> pa.Array:
    if kind is str:
        return pa.array(values, TEXT)
    if kind is float:
        return as_text(pa.array(values, pa.float64(), from_pandas=True))
    if kind in (bool, date):
        return as_text(pa.array(values))
    if kind is datetime and not any(map(attrgetter("tzinfo"), filter(None, values))):
        return pc.replace_substring(as_text(pa.array(values, pa.timestamp("us"))), ".000000", "")
    if kind is Decimal:
        return unlike_thousands(_decimals(values))
    if kind in (bytes, bytearray, memoryview):
        return pa.nulls(len(values), TEXT)
    return _each(values, spelled if kind in (time, timedelta) else str)


def _decimals(values: list[Any]) -> pa.Array:
    """`str` is the quickest, but it may give 2E+3, NaN or Infinity."""
    texts = _each(values, str)
    if pc.any(pc.match_substring_regex(texts, "[ENI]")).as_py():
        return _each(values, lambda value: f"{value:f}" if value.is_finite() else None)
    return texts


def _each(values: list[Any], spell: Callable[[Any], str | None]) -> pa.Array:
    return pa.array([None if value is None else spell(value) for value in values], TEXT)
