"""Unions of time spans, for many groups at once."""

from dataclasses import dataclass

import numpy as np

# Dispatch systems end one segment at 05:59:59 and begin the next at 06:00:00.
TOUCH_MS = 1000


@dataclass(frozen=True)
class Spans:
    """Spans that neither overlap nor touch, in order of group and time.

    The rows that make up span `i` are `rows[first[i] : first[i + 1]]`, earliest first.
    """

    group: np.ndarray
    start_ms: np.ndarray
    end_ms: np.ndarray
    rows: np.ndarray
    first: np.ndarray

    def reduce(self, how: np.ufunc, by_row: np.ndarray) -> np.ndarray:
        """Combine the values of each span's rows."""
        return how.reduceat(by_row[self.rows], self.first)

    @property
    def row_count(self) -> np.ndarray:
        return np.diff(self.first, append=len(self.rows))


def sort_keys(group: np.ndarray, moments_ms: np.ndarray, low_ms: float, high_ms: float) -> np.ndarray:
    """Integers that order by group, then by time, and keep groups more than a touch apart."""
    stride = int(high_ms - low_ms) + TOUCH_MS + 1
    return group.astype(np.int64) * stride + (moments_ms - low_ms).astype(np.int64)


def run_starts(*sorted_keys: np.ndarray) -> np.ndarray:
    """Whether each place begins a run of equal keys."""
    is_start = np.ones(len(sorted_keys[0]), dtype=bool)
    is_start[1:] = np.logical_or.reduce([keys[1:] != keys[:-1] for keys in sorted_keys])
    return is_start


def unite(group: np.ndarray, start_ms: np.ndarray, end_ms: np.ndarray, is_taken: np.ndarray) -> Spans:
    """Merge the taken rows of each group that overlap or touch."""
    rows = np.flatnonzero(is_taken)
    if not len(rows):
        return Spans(group[rows], start_ms[rows], end_ms[rows], rows, rows)
    limits = start_ms.min(), end_ms.max()
    starts = sort_keys(group[rows], start_ms[rows], *limits)
    order = np.argsort(starts, kind="stable")
    rows, starts = rows[order], starts[order]
    reach = np.maximum.accumulate(sort_keys(group[rows], end_ms[rows], *limits))
    first = np.flatnonzero(np.append(True, starts[1:] > reach[:-1] + TOUCH_MS))
    ends = np.maximum.reduceat(end_ms[rows], first)
    return Spans(group[rows[first]], start_ms[rows[first]], ends, rows, first)
