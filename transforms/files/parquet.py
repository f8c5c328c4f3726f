"""Reads a Parquet file as a sheet whose first row is its column names."""

import pyarrow as pa
import pyarrow.compute as pc

from wearline.transforms.errors import InputError
from wearline.transforms.files.cells import TEXT, Cells
from wearline.transforms.files.limits import MAX_PARQUET_CELLS
from wearline.transforms.files.sheet import Sheet, check_width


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
            Cells.of(pa.chunked_array([pa.array([name], TEXT), *_as_text(column).chunks]))
            for name, column in zip(table.column_names, table.columns, strict=True)
            if not pa.types.is_nested(column.type) and not name.startswith("__index_level_")
        ]
    except (pa.ArrowException, OSError):
        raise InputError(file, "the Parquet file is damaged", "Export it again.") from None
    return Sheet(file, None, columns, "Parquet")


def _as_text(column: pa.ChunkedArray) -> pa.ChunkedArray:
    if pa.types.is_duration(column.type):
        seconds = column.cast(pa.duration("s"), safe=False).cast(pa.int64()).cast(TEXT)
        return pc.binary_join_element_wise(seconds, pa.scalar("s", TEXT), pa.scalar(" ", TEXT))
    if pa.types.is_floating(column.type) or pa.types.is_decimal(column.type):
        # A last zero keeps 1.234 from being taken for thousands.
        return pc.replace_substring_regex(column.cast(TEXT), r"^(-?\d+\.\d{3})$", r"\10")
    return column.cast(TEXT)
