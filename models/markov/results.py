"""What the solvers return, each labelled with how it was found."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.sparse import csr_array

Method = Literal["exact", "numerical", "simulated"]


class UnsolvableError(ValueError):
    """No answer that can be trusted is within the limits of time and memory."""


@dataclass(frozen=True)
class LongRun:
    """`fractions` is the share of time in each activity, `up` and `down` among them.

    `blame` is the share of time for which each block holds the system down. `margin` is half the width
    of a simulation's 90% interval on the availability, or the share of time in rare states that were left
    out. `states` is None where they were too many to list.
    """

    method: Method
    states: int | None
    fractions: Mapping[str, float]
    failures_per_h: float
    blame: Mapping[str, float]
    margin: float = 0.0

    @property
    def availability(self) -> float:
        return self.fractions["up"]

    @property
    def unavailability(self) -> float:
        """Summed over the down states, so it keeps its digits when the availability rounds to 1."""
        return self.fractions["down"]

    @property
    def mtbf_h(self) -> float:
        """Hours up for each failure; NaN where failures do not recur."""
        return self.availability / self.failures_per_h if self.failures_per_h else math.nan

    @property
    def mean_down_h(self) -> float:
        return self.unavailability / self.failures_per_h if self.failures_per_h else math.nan


@dataclass(frozen=True)
class FirstFailure:
    """The mean time to first failure: infinite if there may be none, NaN if a simulation saw too few."""

    method: Method
    mean_h: float
    margin_h: float = 0.0


@dataclass(frozen=True)
class Curves:
    """`reliability` is the chance of no failure yet, and `hours` the time in each activity so far.

    A simulation leaves out the times that it could not reach; `margin` is the half-width of the widest
    90% interval on its probabilities.
    """

    method: Method
    times_h: np.ndarray
    availability: np.ndarray
    reliability: np.ndarray
    hours: Mapping[str, np.ndarray]
    margin: float = 0.0


@dataclass(frozen=True)
class StateFigures:
    """Each state's long-run probability and mean stay, and the chance of each `next_state` after it."""

    method: Method
    names: tuple[str, ...]
    is_up: np.ndarray
    probabilities: np.ndarray
    sojourn_h: np.ndarray
    next_state: csr_array


def stays_and_moves(hours: np.ndarray, moves: csr_array) -> tuple[np.ndarray, csr_array]:
    """Mean sojourn times and transition probabilities, from the time in each state and the moves made."""
    departures = moves.sum(axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        sojourn_h = hours / departures
    return sojourn_h, csr_array(moves / np.where(departures > 0, departures, 1)[:, None])
