"""Reads a Parquet file as a sheet whose first row is its column names."""

import pyarrow as pa
import pyarrow.compute as pc

from wearline.transforms.errors import InputError
from wearline.transforms.files.cells import TEXT, Cells
from wearline.transforms.files.limits import MAX_PARQUET_CELLS
from wearline.transforms.files.sheet import Sheet, check_width

# The key in a file's metadata, and the format, of the rows of a query.
SNAPSHOT_MARK = b"wearline.snapshot"
SNAPSHOT_FORMAT = "the rows of a query"


def read_parquet(file: str, content: bytes) -> Sheet:
    from pyarrow import parquet

    try:
        source = parquet.ParquetFile(pa.BufferReader(content))
        check_width(file, source.metadata.num_columns)
        if source.metadata.num_rows * source.metadata.num_columns > MAX_PARQUET_CELLS:
            raise InputError(
                file, f"it is over the limit of {MAX_PARQUET_CELLS:,} cells", "Split it by year."
            )
        table = source.read()
        columns = [
            Cells.of(pa.chunked_array([pa.array([name], TEXT), *as_text(column).chunks]))
            for name, column in zip(table.column_names, table.columns, strict=True)
            if not pa.types.is_nested(column.type) and not name.startswith("__index_level_")
        ]
    except (pa.ArrowException, OSError):
        raise InputError(file, "the Parquet file is damaged", "Export it again.") from None
    is_snapshot = SNAPSHOT_MARK in (table.schema.metadata or {})
    return Sheet(file, None, columns, SNAPSHOT_FORMAT if is_snapshot else "Parquet")


def as_text(column: pa.ChunkedArray) -> pa.ChunkedArray:
    if pa.types.is_duration(column.type):
        seconds = column.cast(pa.duration("s"), safe=False).cast(pa.int64()).cast(TEXT)
        return pc.binary_join_element_wise(seconds, pa.scalar("s", TEXT), pa.scalar(" ", TEXT))
    if pa.types.is_floating(column.type) or pa.types.is_decimal(column.type):
        return unlike_thousands(column.cast(TEXT))
    return column.cast(TEXT)


def unlike_thousands(numbers: pa.ChunkedArray) -> pa.ChunkedArray:
    """A last zero keeps 1.234 from being taken for thousands."""
    return pc.replace_substring_regex(numbers, r"^(-?\d+\.\d{3})$", r"\10")
