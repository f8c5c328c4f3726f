"""A column of text, held as its distinct values and a code for each row."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

TEXT = pa.large_string()


def as_numpy(values: pa.Array) -> np.ndarray:
    return values.to_numpy(zero_copy_only=False)


@dataclass(frozen=True, eq=False)
class Cells:
    """Values are trimmed, and a blank cell is the empty text. Work on `values`, then index by `codes`."""

    codes: np.ndarray
    values: pa.Array

    @classmethod
    def of(cls, texts: Sequence[str | None] | pa.Array | pa.ChunkedArray) -> Self:
        column = texts if isinstance(texts, pa.Array | pa.ChunkedArray) else pa.array(texts, TEXT)
        column = pc.utf8_trim_whitespace(column.cast(TEXT).fill_null(""))
        if isinstance(column, pa.ChunkedArray):
            column = column.combine_chunks()
        encoded = column.dictionary_encode()
        return cls(as_numpy(encoded.indices), encoded.dictionary)

    @classmethod
    def repeated(cls, text: str, rows: int) -> Self:
        return cls(np.zeros(rows, np.int32), pa.array([text], TEXT))

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: int) -> str:
        return self.values[int(self.codes[row])].as_py()

    def texts(self) -> list[str]:
        """Every row's text. For short columns only."""
        return self.values.take(self.codes).to_pylist()

    def counts(self) -> np.ndarray:
        """How many rows hold each value."""
        return np.bincount(self.codes, minlength=len(self.values))

    def is_filled(self) -> np.ndarray:
        return self.per_row(pc.not_equal(self.values, ""))

    def per_row(self, per_value: Any) -> np.ndarray:
        return (as_numpy(per_value) if isinstance(per_value, pa.Array) else np.asarray(per_value))[self.codes]

    def take(self, rows: np.ndarray | slice) -> "Cells":
        """These rows, without the values that only other rows held."""
        codes = self.codes[rows]
        is_used = np.zeros(len(self.values), bool)
        is_used[codes] = True
        if is_used.all():
            return Cells(codes, self.values)
        return Cells((np.cumsum(is_used, dtype=np.int32) - 1)[codes], self.values.filter(is_used))

    def renamed(self, values: Sequence[str | None] | pa.Array) -> "Cells":
        """The column with each distinct value replaced by the one given."""
        new = Cells.of(values)
        return Cells(new.codes[self.codes], new.values)

    def blanked(self, is_blank: np.ndarray) -> "Cells":
        """The column with these rows emptied."""
        return self.replaced(np.flatnonzero(is_blank), Cells.repeated("", int(is_blank.sum())))

    def replaced(self, rows: np.ndarray, new: "Cells") -> "Cells":
        if not len(rows):
            return self
        order = np.arange(len(self))
        order[rows] = len(self) + np.arange(len(rows))
        return stacked([self, new]).take(order)

    def categorical(self) -> pd.Categorical:
        """The column with sorted categories, and null for blank."""
        order = as_numpy(pc.sort_indices(self.values))
        has_blank = bool(len(order)) and self.values[int(order[0])].as_py() == ""
        ranks = np.empty(len(order), np.int32)
        ranks[order] = np.arange(len(order)) - has_blank
        categories = pd.Index(as_numpy(self.values.take(order[has_blank:])), dtype=object)
        return pd.Categorical.from_codes(ranks[self.codes], categories, validate=False)


def stacked(columns: Sequence[Cells]) -> Cells:
    """One column below another."""
    if len(columns) == 1:
        return columns[0]
    starts = np.cumsum([0, *(len(column.values) for column in columns)])
    codes = np.concatenate([column.codes + start for column, start in zip(columns, starts, strict=False)])
    merged = Cells.of(pa.concat_arrays([column.values for column in columns]))
    return Cells(merged.codes[codes], merged.values)


def joined(columns: Sequence[Cells], separator: str) -> Cells:
    """Columns side by side as one, leaving out blank parts."""
    whole = columns[0]
    for column in columns[1:]:
        codes, pairs = pd.factorize(whole.codes.astype(np.int64) * len(column.values) + column.codes)
        left = whole.values.take(pairs // len(column.values))
        right = column.values.take(pairs % len(column.values))
        has_both = pc.and_(pc.not_equal(left, ""), pc.not_equal(right, ""))
        between = pc.if_else(has_both, separator, "").cast(TEXT)
        merged = Cells.of(pc.binary_join_element_wise(left, right, between))
        whole = Cells(merged.codes[codes], merged.values)
    return whole


def combinations(columns: Iterable[np.ndarray]) -> np.ndarray:
    """One number for each distinct combination of these codes."""
    groups, size = np.zeros(1, np.int64), 1
    for codes in columns:
        choices = int(codes.max(initial=0)) + 1
        if size * choices >= 2**62:
            groups, distinct = pd.factorize(groups)
            size = len(distinct)
        groups, size = groups * choices + codes, size * choices
    return groups
