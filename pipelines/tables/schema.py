"""How a table is declared, and how a frame is held to its declaration."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from wearline.transforms.series.levels import LEVELS

SqlType = Literal["VARCHAR", "DOUBLE", "BIGINT", "BOOLEAN", "TIMESTAMP"]
_EMPTY_DTYPES = {
    "VARCHAR": "category",
    "DOUBLE": "float64",
    "BIGINT": "int64",
    "BOOLEAN": "bool",
    "TIMESTAMP": "datetime64[us]",
}


@dataclass(frozen=True)
class Column:
    name: str
    sql_type: SqlType
    comment: str
    values: tuple[str, ...] = ()
    bounds: tuple[float, float] | None = None


def text(name: str, comment: str, *values: str) -> Column:
    """A text column; with `values`, it holds only those."""
    return Column(name, "VARCHAR", comment, values=values)


def number(name: str, comment: str) -> Column:
    return Column(name, "DOUBLE", comment)


def share(name: str, comment: str) -> Column:
    """A number from 0 to 1."""
    return Column(name, "DOUBLE", comment, bounds=(0, 1))


def integer(name: str, comment: str) -> Column:
    return Column(name, "BIGINT", comment)


def flag(name: str, comment: str) -> Column:
    return Column(name, "BOOLEAN", comment)


def moment(name: str, comment: str) -> Column:
    return Column(name, "TIMESTAMP", comment)


@dataclass(frozen=True)
class Table:
    """A warehouse table. The comment says what one row is.

    `is_detail` marks a table that grows with the register. It can be rebuilt from the kept input files,
    so the warehouse holds it for the latest run alone.
    """

    name: str
    comment: str
    columns: tuple[Column, ...]
    is_detail: bool = False

    def empty(self) -> pd.DataFrame:
        return pd.DataFrame({c.name: pd.Series(dtype=_EMPTY_DTYPES[c.sql_type]) for c in self.columns})

    def conform(self, frame: pd.DataFrame | None) -> pd.DataFrame:
        """The frame with this table's columns, in order. A column that it lacks is null."""
        if frame is None or not len(frame):
            return self.empty()
        if undeclared := set(frame.columns) - {column.name for column in self.columns}:
            raise ValueError(f"{self.name} does not declare {sorted(undeclared)}")
        conformed = pd.DataFrame({c.name: _conformed(frame, c) for c in self.columns}, copy=False)
        conformed.index = pd.RangeIndex(len(frame))
        return conformed

    def faults(self, frame: pd.DataFrame) -> list[str]:
        """Where the frame's values break the declaration."""
        faults = []
        for column in self.columns:
            values = frame[column.name]
            if column.values and (odd := set(pd.Series(values.unique()).dropna()) - set(column.values)):
                faults.append(f"{self.name}.{column.name} holds {sorted(odd)}")
            if column.bounds and ((values < column.bounds[0]) | (values > column.bounds[1])).any():
                faults.append(f"{self.name}.{column.name} leaves {column.bounds}")
        return faults


def _conformed(frame: pd.DataFrame, column: Column) -> pd.Series:
    values = frame[column.name] if column.name in frame else pd.Series(np.nan, index=frame.index)
    match column.sql_type:
        case "DOUBLE":
            return values.astype("float64", copy=False)
        case "BIGINT":
            return values if values.dtype.kind in "iu" else values.astype("Int64")
        case "BOOLEAN":
            return values if values.dtype.kind == "b" else values.astype("boolean")
        case "TIMESTAMP":
            return values if values.dtype.kind == "M" else pd.to_datetime(values)
    return values.astype(object) if values.dtype.kind == "f" else values


LEVEL = text("level", "What kind of thing the unit is.", *LEVELS)
UNIT = text("unit", "The name of the site, class, asset, subsystem, mode, problem or line.")
STATUS = text("status", "Whether there is an estimate.", "ok", "too_few", "no_estimate")
REASON = text("reason", "Why there is no estimate, or why to be careful with it.")


def notes_table(name: str, subject: str) -> Table:
    """A table of `transforms.notes.Note`. The report prints every table whose name ends in `_notes`."""
    columns = (
        text("topic", "What the note is about."),
        text("text", "The assumption or doubt, in words."),
        flag("is_warning", "Whether the figures could change much if the assumption is wrong."),
    )
    return Table(name, f"One assumption made in {subject}.", columns)
