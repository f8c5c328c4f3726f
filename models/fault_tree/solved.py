"""A tree as one decision diagram a module, which gives exact probabilities and their derivatives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from wearline.models.fault_tree.building import Built, build
from wearline.models.fault_tree.diagram import Diagram
from wearline.models.fault_tree.gates import Gate, TreeError, walk
from wearline.models.fault_tree.modules import ALWAYS, FIRST_EVENT, ODD, Vote, Votes, inputs_first, split

MAX_GATES_AND_EVENTS = 20_000
_VALUES_AT_ONCE = 8_000_000


@dataclass(frozen=True)
class Module:
    """`rows` gives each of the diagram's variables a row: the events' come first, then the modules'."""

    rows: np.ndarray
    diagram: Diagram
    is_coherent: bool


@dataclass(frozen=True)
class SolvedTree:
    """The modules come each after those that it reads. `chances` has a row an event and a column a case."""

    events: tuple[str, ...]
    modules: tuple[Module, ...]
    is_one_gate: bool

    @property
    def is_coherent(self) -> bool:
        """Whether no failure can ever make the top event less likely."""
        return all(module.is_coherent for module in self.modules)

    @property
    def nodes(self) -> int:
        return sum(len(module.diagram) for module in self.modules)

    def probability(self, chances: np.ndarray) -> np.ndarray:
        """The top event's exact probability in each case."""
        return in_batches(lambda part: self._upward(part)[0][-1], chances, self.nodes)

    def birnbaum(self, chances: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The top event's probability, and its derivative by each event's."""
        both = in_batches(self._downward, chances, self.nodes)
        return both[-1], both[:-1]

    def _upward(self, chances: np.ndarray) -> tuple[np.ndarray, list[np.ndarray]]:
        rows = np.vstack([chances, np.empty((len(self.modules), chances.shape[1]))])
        at_nodes = []
        for row, module in enumerate(self.modules, len(self.events)):
            at_nodes.append(module.diagram.probabilities(rows[module.rows]))
            rows[row] = np.minimum(at_nodes[-1][module.diagram.roots[0]], 1)
        return rows, at_nodes

    def _downward(self, chances: np.ndarray) -> np.ndarray:
        rows, at_nodes = self._upward(chances)
        slopes = np.zeros_like(rows)
        slopes[-1] = 1
        for row, module in reversed(list(enumerate(self.modules, len(self.events)))):
            slopes[module.rows] = slopes[row] * module.diagram.slopes(rows[module.rows], at_nodes.pop())
        by_event = slopes[: len(self.events)]
        return np.vstack([np.maximum(by_event, 0) if self.is_coherent else by_event, rows[-1]])


def in_batches(work: Callable[[np.ndarray], np.ndarray], chances: np.ndarray, nodes: int) -> np.ndarray:
    """Work on so few cases at a time that memory stays bounded."""
    width = max(_VALUES_AT_ONCE // nodes, 1)
    starts = range(0, max(chances.shape[1], 1), width)
    return np.concatenate([work(chances[:, start : start + width]) for start in starts], axis=-1)


def solve(top: str, gates: Mapping[str, Gate]) -> SolvedTree:
    """Solve the tree under `top`. Every input that is not a gate is an event."""
    names = walk(top, gates)
    if len(names) > MAX_GATES_AND_EVENTS:
        cause = f"the tree is too large: it has {len(names):,} gates and events"
        raise TreeError(cause, f"Split it into trees of up to {MAX_GATES_AND_EVENTS:,}.")
    events = tuple(name for name in names if name not in gates)
    parts = split(names, gates, events)
    row_of = {node: row for row, node in enumerate(range(FIRST_EVENT, FIRST_EVENT + len(events)))}
    inverted: set[int] = set()
    known: dict[tuple[Vote, ...], Built] = {}
    modules = []
    for votes in parts:
        root, is_top = next(reversed(votes)), votes is parts[-1]
        nodes, local = _renumbered(votes, inverted)
        shape = tuple(local.values())
        if is_top or shape not in known:
            known[shape] = build(local, may_invert=not is_top)
        built = known[shape]
        rows = np.array([row_of[nodes[number]] for number in built.order], dtype=int)
        is_coherent = all(vote.least != ODD and min(vote.inputs) > 0 for vote in shape)
        modules.append(Module(rows, built.diagram, is_coherent))
        row_of[root] = len(row_of)
        inverted |= {root} if built.is_inverted else set()
    logic = {(vote.is_and, vote.is_or) for votes in parts for vote in votes.values() if len(vote.inputs) > 1}
    is_one_gate = logic in ({(True, False)}, {(False, True)}) and all(m.is_coherent for m in modules)
    return SolvedTree(events, tuple(modules), is_one_gate)


def _renumbered(votes: Votes, inverted: set[int]) -> tuple[dict[int, int], Votes]:
    """A module numbered afresh, so that like modules share a diagram, and the node behind each number."""
    walked = [node for node in inputs_first(next(reversed(votes)), votes) if node != ALWAYS]
    nodes = dict(enumerate([ALWAYS, *walked], ALWAYS))
    literal = {node: -number if node in inverted else number for number, node in nodes.items()}
    return nodes, {
        literal[gate]: Vote(vote.least, tuple(literal[n] if n > 0 else -literal[-n] for n in vote.inputs))
        for gate, vote in votes.items()
    }
