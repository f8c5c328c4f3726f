"""A decision diagram as plain arrays, worked through a level at a time for many cases at once."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

FALSE, TRUE = 0, 1


@dataclass(frozen=True, eq=False)
class Diagram:
    """Nodes 0 and 1 are the terminals. Each level is a variable and its nodes, from the bottom up.

    In a binary diagram (BDD) a path to 1 is a way for the function to be true. In a zero-suppressed one
    (ZBDD) it is a set: the variables that it leaves by `high`. Arrays of chances or weights have a row
    for each variable and a column for each case.
    """

    levels: tuple[tuple[int, slice], ...]
    high: np.ndarray
    low: np.ndarray
    roots: np.ndarray

    def __len__(self) -> int:
        return len(self.high)

    def nodes(self) -> Iterator[tuple[int, int, int]]:
        """The variable, high node and low node of every inner node, in order."""
        for variable, span in self.levels:
            for high, low in zip(self.high[span].tolist(), self.low[span].tolist(), strict=True):
                yield variable, high, low

    def fold(
        self, combine: Callable[[int, np.ndarray, np.ndarray], np.ndarray], ends: np.ndarray
    ) -> np.ndarray:
        """Every node's value, from the terminals' `ends` and `combine(variable, at high, at low)`."""
        values = np.empty((len(self), *ends.shape[1:]))
        values[:2] = ends
        for variable, span in self.levels:
            values[span] = combine(variable, values[self.high[span]], values[self.low[span]])
        return values

    def probabilities(self, chances: np.ndarray) -> np.ndarray:
        """The probability of every node of a BDD."""
        ends = np.array([[0.0], [1.0]]).repeat(chances.shape[1], axis=1)
        rest = 1 - chances
        return self.fold(lambda variable, high, low: chances[variable] * high + rest[variable] * low, ends)

    def slopes(self, chances: np.ndarray, probabilities: np.ndarray) -> np.ndarray:
        """The derivative of the first root's probability by each variable's chance."""
        cases = chances.shape[1]
        columns, slopes, reached = np.arange(cases), np.zeros_like(chances), np.zeros_like(probabilities)
        reached[self.roots[0]] = 1
        for variable, span in reversed(self.levels):
            high, low, here = self.high[span], self.low[span], reached[span]
            slopes[variable] = (here * (probabilities[high] - probabilities[low])).sum(axis=0)
            for below, share in ((high, chances[variable]), (low, 1 - chances[variable])):
                # `add.at` is many times faster in one dimension than in two.
                np.add.at(reached.ravel(), (below[:, None] * cases + columns).ravel(), (here * share).ravel())
        return slopes


def as_arrays(functions: Sequence[Any]) -> Diagram:
    """Copy functions out of OxiDD, through a scratch file: its one way to give all nodes at once."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "diagram.dddmp"
        functions[0].manager.export_dddmp(path, functions, ascii=True)
        with path.open() as file:
            header = {key: words for key, *words in map(str.split, iter(file.readline, ".nodes\n"))}
            count, variables = int(header[".nnodes"][0]), [int(word) for word in header.get(".ids", [])]
            # A constant has one terminal and no other node; anything else has both terminals first.
            terminals = [file.readline().split()[1] for _ in range(min(count, 2))]
            inner = count - len(terminals)
            rows = (
                np.loadtxt(file, np.int32, max_rows=inner, ndmin=2) if inner else np.zeros((0, 4), np.int32)
            )
    node_of = np.arange(-1, count)
    node_of[1 : 1 + len(terminals)] = [TRUE if name in ("T", "B") else FALSE for name in terminals]
    edges = np.flatnonzero(np.diff(rows[:, 1], prepend=-1, append=-1)).tolist()
    levels = tuple((variables[rows[start, 1]], slice(start + 2, end + 2)) for start, end in pairwise(edges))
    high, low = (np.concatenate([[FALSE, TRUE], node_of[rows[:, column]]]) for column in (2, 3))
    return Diagram(levels, high, low, node_of[[int(word) for word in header[".rootids"]]])
