"""Orders of a module's variables. The size of a diagram hangs on the order, and no one rule suits all trees.

Each order is that of a depth-first walk, which keeps a gate's events together. They differ in which
input of a gate is taken first.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from wearline.models.fault_tree.modules import ALWAYS, Vote, Votes, inputs_first

_SETTLING_ROUNDS = 60


def candidate_orders(votes: Votes) -> Iterator[list[int]]:
    """Orders worth trying, the cheapest to find first."""
    uses = Counter(abs(node) for vote in votes.values() for node in vote.inputs)
    yield _variables(votes, lambda node: (node not in votes, -uses[node]))

    leaves: dict[int, int] = defaultdict(lambda: 1)
    for gate, vote in votes.items():
        leaves[gate] = sum(leaves[abs(node)] for node in vote.inputs)
    yield _variables(votes, _settled(votes, _walk(votes, leaves.__getitem__)).__getitem__)
    yield _variables(votes, _settled(votes, _walk(votes, lambda node: -leaves[node])).__getitem__)
    yield _variables(votes, leaves.__getitem__)


def _walk(votes: Votes, priority: Callable) -> list[int]:
    resorted = {
        gate: Vote(vote.least, tuple(sorted(map(abs, vote.inputs), key=priority)))
        for gate, vote in votes.items()
    }
    return inputs_first(next(reversed(votes)), resorted)


def _variables(votes: Votes, priority: Callable) -> list[int]:
    return [node for node in _walk(votes, priority) if node not in votes and node != ALWAYS]


def _settled(votes: Votes, nodes: list[int]) -> dict[int, int]:
    """Each node's place once it has been drawn toward the gates it touches (Aloul's FORCE heuristic)."""
    start = {node: place for place, node in enumerate(nodes)}
    links = [
        (position, start[abs(node)])
        for position, (gate, vote) in enumerate(votes.items())
        for node in (gate, *vote.inputs)
    ]
    gates, members = np.array(links).T
    places = np.arange(len(nodes))
    for _ in range(_SETTLING_ROUNDS):
        centres = np.bincount(gates, places[members]) / np.bincount(gates)
        pulled = np.bincount(members, centres[gates]) / np.bincount(members)
        places = pulled.argsort(kind="stable").argsort()
    return dict(zip(nodes, places.tolist(), strict=True))
