"""A system described by named states, and the clocks that race to end each one."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from wearline.models.markov.durations import Duration


@dataclass(frozen=True)
class State:
    """`activities` are what goes on in the state; `up` means that the system works."""

    name: str
    activities: tuple[str, ...] = ()


@dataclass(frozen=True)
class Transition:
    """Its time starts when `source` is entered, unless a `clock` of the same name was running before.

    A clock restarts once it has rung, and is forgotten in a state that has no transition with its name.
    Of fixed times that end together, the first listed wins.
    """

    source: str
    target: str
    time: Duration
    clock: str | None = None

    @property
    def memory(self) -> str | None:
        """The name under which the time already passed is carried on; an exponential time needs none."""
        return None if self.time.phases == 1 else self.clock


@dataclass(frozen=True)
class StateModel:
    """The first state is the start."""

    states: tuple[State, ...]
    transitions: tuple[Transition, ...]

    def __post_init__(self) -> None:
        used = {name for move in self.transitions for name in (move.source, move.target)}
        if not self.states or len(self.position) < len(self.states) or not used <= set(self.position):
            raise ValueError("the states and the transitions differ. Name each state once, and use no other.")
        if fault := first_fault(self.transitions):
            raise ValueError(fault[1])

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(state.name for state in self.states)

    @cached_property
    def position(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.names)}

    @cached_property
    def exits(self) -> dict[str, list[Transition]]:
        """The transitions out of each state."""
        exits: dict[str, list[Transition]] = {name: [] for name in self.names}
        for move in self.transitions:
            exits[move.source].append(move)
        return exits

    @cached_property
    def activities(self) -> dict[str, np.ndarray]:
        """For each activity, the states in which it goes on."""
        marks: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(len(self.states), dtype=bool))
        for position, state in enumerate(self.states):
            for activity in state.activities:
                marks[activity][position] = True
        return {"up": marks["up"], **marks, "down": ~marks["up"]}

    @cached_property
    def links(self) -> csr_array:
        """Which states lead straight to which."""
        sources = [self.position[move.source] for move in self.transitions]
        targets = [self.position[move.target] for move in self.transitions]
        return csr_array((np.ones(len(sources)), (sources, targets)), shape=(len(self.states),) * 2)

    @property
    def reached(self) -> np.ndarray:
        """The positions of the states that the first leads to, itself among them."""
        return breadth_first_order(self.links, 0)[0]

    def until_failure(self) -> Self:
        """The model in which the first failure of the system is final."""
        is_up = self.activities["up"]
        return replace(self, transitions=tuple(t for t in self.transitions if is_up[self.position[t.source]]))


def first_fault(transitions: tuple[Transition, ...]) -> tuple[int, str] | None:
    """The position of the first transition that has no clear meaning, and why."""
    time_of: dict[str, Duration] = {}
    taken = set()
    for position, move in enumerate(transitions):
        if move.source == move.target:
            return position, f"it leads from `{move.source}` to itself. Remove it, or add a state between."
        if move.clock is None:
            continue
        if time_of.setdefault(move.clock, move.time) != move.time:
            return position, f"the clock `{move.clock}` has another time above. Give it the same throughout."
        if (move.source, move.clock) in taken:
            return position, f"the clock `{move.clock}` ends `{move.source}` twice. Name one of them anew."
        taken.add((move.source, move.clock))
    return None
