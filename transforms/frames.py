"""Gathers the pieces of several tables, each of which comes with its table's name."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import pandas as pd


def tables_of_frames(frames: Iterable[tuple[str, pd.DataFrame]]) -> dict[str, pd.DataFrame]:
    """A table that has no row is left out."""
    pieces = defaultdict(list)
    for table, frame in frames:
        if len(frame):
            pieces[table].append(frame)
    return {table: pd.concat(own, ignore_index=True) for table, own in pieces.items()}


def tables_of_rows(rows: Iterable[tuple[str, Mapping[str, object]]]) -> dict[str, pd.DataFrame]:
    pieces = defaultdict(list)
    for table, row in rows:
        pieces[table].append(row)
    return {table: pd.DataFrame(own) for table, own in pieces.items()}
