"""A continuous-time Markov chain, and its figures for the long run and the first failure."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order, connected_components

from wearline.models.markov.results import FirstFailure, LongRun, Method, StateFigures, stays_and_moves
from wearline.models.markov.stationary import stationary


@dataclass(frozen=True)
class Chain:
    """State 0 is the start. Each state stands for the model's state `origin`, as a phase of it or in whole.

    A chain that `is_averaged` shares its model's mean times but not its course over time. One that leaves
    rare states out has `neglect`: about how long is spent in those for each hour in each of its own.
    """

    rates: sparse.csr_array
    activities: Mapping[str, np.ndarray]
    origin: np.ndarray
    model_states: int
    name_of: Callable[[int], str]
    is_averaged: bool = False
    culprits: Mapping[str, np.ndarray] = field(default_factory=dict)
    neglect: np.ndarray | None = None

    @property
    def method(self) -> Method:
        return "numerical" if self.is_averaged or self.neglect is not None else "exact"

    @property
    def is_up(self) -> np.ndarray:
        return self.activities["up"]

    @cached_property
    def failure_rates(self) -> np.ndarray:
        """The rate at which the system goes down from each state."""
        return (self.rates @ ~self.is_up) * self.is_up

    @cached_property
    def _occupancy(self) -> tuple[np.ndarray, np.ndarray]:
        """Long-run probabilities; and weights that compare states within a class, even one that is left."""
        reached = reachable(self.rates)
        rates = among(self.rates, reached)
        labels, is_closed = classes(rates)
        weights, chance = np.zeros(len(reached)), is_closed.astype(float)
        if not is_closed[labels[0]]:
            is_passing = ~is_closed[labels]
            weights[is_passing] = _before_leaving(rates, is_passing)
            chance *= np.bincount(labels, weights @ rates)
        for label in np.flatnonzero(is_closed):
            members = np.flatnonzero(labels == label)
            weights[members] = stationary(among(rates, members))
        everywhere = np.zeros((2, len(self.origin)))
        everywhere[:, reached] = weights * chance[labels] / chance.sum(), weights
        return everywhere[0], everywhere[1]

    def long_run(self) -> LongRun:
        probabilities = self._occupancy[0]

        def shares(marks: Mapping[str, np.ndarray]) -> dict[str, float]:
            return {name: min(float(probabilities @ is_marked), 1.0) for name, is_marked in marks.items()}

        return LongRun(
            self.method,
            self.model_states if self.neglect is None else None,
            shares(self.activities),
            float(probabilities @ self.failure_rates),
            shares(self.culprits),
            0.0 if self.neglect is None else float(probabilities @ self.neglect),
        )

    def first_failure(self) -> FirstFailure:
        if not self.is_up[0]:
            return FirstFailure(self.method, 0.0)
        up = np.flatnonzero(self.is_up)
        up = up[reachable(among(self.rates, up))]
        labels, is_closed = classes(among(self.rates, up))
        if (is_closed & (np.bincount(labels, self.failure_rates[up]) == 0)).any():
            return FirstFailure(self.method, math.inf)
        is_reached = np.isin(np.arange(len(self.origin)), up)
        frequency = float(_before_leaving(self.rates, is_reached) @ self.failure_rates[up])
        return FirstFailure(self.method, 1 / frequency if frequency else math.inf)

    def state_figures(self) -> StateFigures:
        probabilities, weights = self._occupancy
        flows = self.rates.tocoo()
        sources, targets = self.origin[flows.row], self.origin[flows.col]
        moves = sparse.csr_array(
            (weights[flows.row] * flows.data * (sources != targets), (sources, targets)),
            shape=(self.model_states,) * 2,
        )
        moves.eliminate_zeros()

        def total(values: np.ndarray) -> np.ndarray:
            return np.bincount(self.origin, values, self.model_states)

        return StateFigures(
            self.method,
            tuple(map(self.name_of, range(self.model_states))),
            total(self.is_up) > 0,
            np.minimum(total(probabilities), 1),
            *stays_and_moves(total(weights), moves),
        )


def reachable(links: sparse.csr_array) -> np.ndarray:
    """The states that can be reached from the first, in their own order."""
    return np.sort(breadth_first_order(links, 0, return_predecessors=False))


def among(rates: sparse.csr_array, states: np.ndarray) -> sparse.csr_array:
    """The rates between some states, which are given in order."""
    return rates if len(states) == rates.shape[0] else rates[states][:, states]


def classes(links: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
    """The class of each state, among those that lead to each other; and whether each class is never left."""
    count, labels = connected_components(links, connection="strong")
    is_closed = np.ones(count, dtype=bool)
    if count > 1:
        sources, targets = (labels[states] for states in links.nonzero())
        is_closed[sources[sources != targets]] = False
    return labels, is_closed


def _before_leaving(rates: sparse.csr_array, is_inside: np.ndarray) -> np.ndarray:
    """How the time from the start until some states are left is shared among them.

    Sending every exit back to the start makes this a stationary distribution, which stays well
    conditioned however rare the exits are.
    """
    inside = np.flatnonzero(is_inside)
    exits = (rates @ ~is_inside)[inside]
    exits[0] = 0
    sources = np.flatnonzero(exits)
    back = sparse.csr_array((exits[sources], (sources, np.zeros_like(sources))), shape=(len(inside),) * 2)
    return stationary(among(rates, inside) + back)
