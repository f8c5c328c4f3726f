"""Simplifies a tree and splits it into modules, which share no event and so are solved apart.

Nodes are numbers here: 1 always occurs, the events follow from 2, and the gates after them. An input
is a node's number, negative where it is negated.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, cycle

from wearline.models.fault_tree.gates import Gate

ALWAYS = 1
FIRST_EVENT = 2
ODD = 0
_WIDEST_GROUP = 32


@dataclass(frozen=True)
class Vote:
    """Occurs when at least `least` of its inputs do or, where `least` is ODD, when an odd number do."""

    least: int
    inputs: tuple[int, ...]

    @property
    def is_and(self) -> bool:
        return self.least == len(self.inputs)

    @property
    def is_or(self) -> bool:
        return self.least == 1


Votes = dict[int, Vote]


def split(names: Sequence[str], gates: Mapping[str, Gate], events: Sequence[str]) -> list[Votes]:
    """The modules of a tree whose `names` come each after its inputs, with the top last.

    A module's gates come each after its inputs, with its root last; the modules are in the same order.
    """
    top, votes = _numbered(names, gates, events)
    votes = _grouped(top, _coalesced(top, votes))
    roots = _module_roots(top, votes)
    inner = votes.keys() - roots
    return [
        {gate: votes[gate] for gate in inputs_first(root, votes, roots) if gate == root or gate in inner}
        for root in inputs_first(top, votes)
        if root in roots
    ]


def inputs_first(root: int, votes: Votes, stops: Container[int] = ()) -> list[int]:
    """The nodes from `root` down, depth first, each after its inputs. Nothing under `stops` is entered."""
    done: dict[int, None] = {}
    path = [(root, iter(votes[root].inputs))]
    while path:
        node = abs(next(path[-1][1], 0))
        if not node:
            done[path.pop()[0]] = None
        elif node not in votes or node in stops:
            done[node] = None
        elif node not in done:
            path.append((node, iter(votes[node].inputs)))
    return list(done)


def _numbered(names: Sequence[str], gates: Mapping[str, Gate], events: Sequence[str]) -> tuple[int, Votes]:
    """The tree without NOT gates, constants, gates of one input, or two gates that are the same."""
    nodes = {event: node for node, event in enumerate(events, FIRST_EVENT)}
    fresh = count(FIRST_EVENT + len(events))
    votes: Votes = {}
    known: dict[tuple[int, ...], int] = {}
    for name in filter(gates.__contains__, names):
        vote = _simplest(gates[name], [nodes[given] for given in gates[name].inputs])
        if isinstance(vote, Vote):
            nodes[name] = known.setdefault((vote.least, *sorted(vote.inputs)), next(fresh))
            votes.setdefault(nodes[name], vote)
        else:
            nodes[name] = vote
    top = next(fresh)
    return top, votes | {top: Vote(1, (nodes[names[-1]],))}


def _simplest(gate: Gate, inputs: list[int]) -> Vote | int:
    if gate.kind == "not":
        return -inputs[0]
    if gate.kind == "xor":
        return Vote(ODD, tuple(inputs)) if inputs else -ALWAYS
    if gate.kind != "at_least":
        inputs = list(dict.fromkeys(inputs))
    least = {"and": len(inputs), "or": 1}.get(gate.kind, gate.least or 0) - inputs.count(ALWAYS)
    inputs = [node for node in inputs if abs(node) != ALWAYS]
    if not 0 < least <= len(inputs):
        return ALWAYS if least <= 0 else -ALWAYS
    return inputs[0] if len(inputs) == 1 else Vote(least, tuple(inputs))


def _coalesced(top: int, votes: Votes) -> Votes:
    """An OR takes in the ORs that feed it alone, and an AND the ANDs."""
    gates = [node for node in inputs_first(top, votes) if node in votes]
    uses = Counter(abs(node) for gate in gates for node in votes[gate].inputs)
    merged: Votes = {}
    for gate in gates:
        vote = votes[gate]
        inputs: list[int] = []
        for node in vote.inputs:
            is_absorbed = node in merged and uses[node] == 1 and _are_alike(vote, merged[node])
            inputs += merged.pop(node).inputs if is_absorbed else [node]
        merged[gate] = _with_inputs(vote, inputs)
    return merged


def _are_alike(vote: Vote, other: Vote) -> bool:
    return len(vote.inputs) > 1 and ((vote.is_or and other.is_or) or (vote.is_and and other.is_and))


def _with_inputs(vote: Vote, inputs: Iterable[int]) -> Vote:
    if not (vote.is_or or vote.is_and):
        return vote
    distinct = tuple(dict.fromkeys(inputs))
    return Vote(1 if vote.is_or else len(distinct), distinct)


def _grouped(top: int, votes: Votes) -> Votes:
    """Independent inputs that feed the same ORs, or the same ANDs, and nothing else, become one module."""
    roots = _module_roots(top, votes)
    parents: dict[int, list[int]] = defaultdict(list)
    for gate, vote in votes.items():
        for node in vote.inputs:
            parents[abs(node)].append(gate if node > 0 else -gate)
    groups: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for node, gates in parents.items():
        is_independent = node in roots or node not in votes
        if is_independent and min(gates) > 0 and all(_are_alike(votes[gates[0]], votes[g]) for g in gates):
            groups[tuple(gates)].append(node)
    grouped, fresh = dict(votes), count(top + 1)
    stand_ins: dict[int, int] = {}
    for (first, *others), members in groups.items():
        is_whole_gate = not others and len(members) == len(votes[first].inputs)
        queue = deque(members)
        while len(queue) > (_WIDEST_GROUP if is_whole_gate else 1):
            inputs = [queue.popleft() for _ in range(min(len(queue), _WIDEST_GROUP))]
            queue.append(next(fresh))
            grouped[queue[-1]] = _with_inputs(votes[first], inputs)
        stand_ins.update(zip(members, cycle(queue)))
    for gate, vote in votes.items():
        grouped[gate] = _with_inputs(vote, (stand_ins.get(node, node) for node in vote.inputs))
    return grouped


def _module_roots(top: int, votes: Votes) -> set[int]:
    """Dutuit and Rauzy's test: a walk meets all that is under a module between entering and leaving it."""
    first, last, left = {top: 0}, {top: 0}, {}
    path, clock = [(top, iter(votes[top].inputs))], count(1)
    while path:
        node, now = abs(next(path[-1][1], 0)), next(clock)
        if not node:
            left[path.pop()[0]] = now
            continue
        last[node] = now
        if first.setdefault(node, now) == now and node in votes:
            path.append((node, iter(votes[node].inputs)))
    earliest, latest, roots = dict(first), dict(last), set()
    for gate in left:
        below = [abs(node) for node in votes[gate].inputs]
        start, end = min(earliest[node] for node in below), max(latest[node] for node in below)
        if first[gate] < start and end < left[gate]:
            roots.add(gate)
        earliest[gate], latest[gate] = min(start, first[gate]), max(end, last[gate])
    return roots
