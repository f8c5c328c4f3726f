"""What the estimates need of a set of simulated runs."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

import numpy as np


class Stay(NamedTuple):
    """How long each run stays as it is, and what goes on meanwhile: a row of `marks` for each measure."""

    hours: np.ndarray
    marks: np.ndarray


class Runs(Protocol):
    """The measures are the `activities`, of which `up` is the first, then one for each of the `parts`."""

    count: int
    activities: tuple[str, ...]
    parts: tuple[str, ...]
    settling_h: float

    def stays(self) -> Iterator[Stay]:
        """One stay after another, without end. A run that can't change stays for ever."""


def run_count(clocks: int, effort: float) -> int:
    """As many runs as keep one step of them all to about the same cost, whatever the model."""
    return int(effort * np.clip(12_000 // max(clocks, 1), 60, 2000))
