"""Tables that have rows for each unit, which is named by its `level` and `unit` together."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

UNIT_KEY = ["level", "unit"]


def codes(column: pd.Series) -> np.ndarray:
    return column.astype("category", copy=False).cat.codes.to_numpy()


def starts_unit(table: pd.DataFrame) -> np.ndarray:
    """Whether each row is the first of its unit, in a table that keeps each unit's rows together."""
    level, unit = codes(table["level"]), codes(table["unit"])
    return np.append(True, (level[1:] != level[:-1]) | (unit[1:] != unit[:-1]))


def unit_frame(
    keys: pd.DataFrame, columns: Mapping[str, object], at: np.ndarray | None = None
) -> pd.DataFrame:
    """A table with a row for each unit of `keys`, or for those that `at` picks by mask or by place."""
    keys = keys if at is None else keys.iloc[at]
    return pd.DataFrame({name: keys[name].array for name in UNIT_KEY} | dict(columns), keys.index, copy=False)


def stacked(frames: list[pd.DataFrame]) -> pd.DataFrame:
    """Frames indexed by unit number, as one in that order. A column that some lack is null in them."""
    filled = [frame for frame in frames if len(frame)] or frames[:1]
    whole = filled[0] if len(filled) == 1 else pd.concat(filled)
    return whole if whole.index.is_monotonic_increasing else whole.sort_index(kind="stable")


def joined(first: pd.DataFrame, *others: pd.DataFrame) -> pd.DataFrame:
    """The rows of the first table, in order, each with its unit's row of every other."""
    for other in others:
        first = first.merge(other, on=UNIT_KEY, how="left")
    return first


def by_asset(table: pd.DataFrame) -> pd.DataFrame:
    """The asset rows of a table of units, indexed by name."""
    rows = table[table["level"] == "asset"]
    return rows.drop(columns=UNIT_KEY).set_axis(rows["unit"].astype(str))


def has_left(assets: pd.DataFrame) -> pd.Series:
    """The machines that have left service."""
    return (assets["form"] == "stop") & ~assets["is_in_service"].astype(bool)
