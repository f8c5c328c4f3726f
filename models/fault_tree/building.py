"""Builds a module's binary decision diagram, trying several variable orders in ever more room."""

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from oxidd.bdd import BDDFunction, BDDManager

from wearline.models.fault_tree.diagram import Diagram, as_arrays
from wearline.models.fault_tree.gates import TreeError
from wearline.models.fault_tree.modules import ALWAYS, ODD, Vote, Votes
from wearline.models.fault_tree.ordering import candidate_orders

MAX_NODES = 10_000_000
_SMALL, _MEDIUM, _LARGE = 2**13, 2**18, 2**20


@dataclass(frozen=True)
class Built:
    """The diagram's variables are the nodes of `order`.

    A module that occurs when nothing has failed `is_inverted`: its diagram is of its not occurring. That
    lets the cut sets of a tree be put together from those of its modules.
    """

    order: list[int]
    diagram: Diagram
    is_inverted: bool


def new_manager(kind: Any, variables: int, capacity: int) -> Any:
    """An OxiDD manager. With a cache much smaller than its nodes, one operation can take minutes."""
    manager = kind(capacity + 2 * variables, capacity, 1)
    manager.add_vars(variables)
    return manager


def check_room(manager: Any) -> None:
    """A nearly full manager collects garbage in the background. Giving up then keeps runs repeatable."""
    if manager.gc_count():
        raise MemoryError


def build(votes: Votes, may_invert: bool) -> Built:
    for order, function in _successes(votes):
        is_inverted = may_invert and function.eval((variable, False) for variable in range(len(order)))
        return Built(order, as_arrays([~function if is_inverted else function]), is_inverted)
    raise TreeError(
        f"the tree is too large to solve exactly: its decision diagram needs over {MAX_NODES:,} nodes",
        "Split it into smaller trees, or repeat fewer events under different gates.",
    )


def _successes(votes: Votes) -> Iterator[tuple[list[int], BDDFunction]]:
    """Room grows in steps, and the order that got furthest in one step goes first in the next."""
    if function := _attempt(votes, first := next(candidate_orders(votes)), _SMALL)[1]:
        yield first, function
    orders = list(candidate_orders(votes))
    attempts = [(*_attempt(votes, order, _MEDIUM), order) for order in orders]
    if finished := [(order, function) for _, function, order in attempts if function]:
        yield min(finished, key=lambda attempt: attempt[1].node_count())
    for capacity, tries in ((_LARGE, len(orders)), (MAX_NODES, 1)):
        orders = [order for *_, order in sorted(attempts, key=lambda attempt: -attempt[0])]
        attempts = []
        for order in orders[:tries]:
            gates_built, function = _attempt(votes, order, min(capacity, MAX_NODES))
            if function:
                yield order, function
            attempts.append((gates_built, function, order))


def _attempt(votes: Votes, order: list[int], capacity: int) -> tuple[int, BDDFunction | None]:
    """How many gates fit in this room, and the root's function if all did."""
    manager = new_manager(BDDManager, len(order), capacity)
    functions = {ALWAYS: manager.true()} | {node: manager.var(level) for level, node in enumerate(order)}
    for gates_built, (gate, vote) in enumerate(votes.items()):
        try:
            functions[gate] = _combined(
                vote, [functions[n] if n > 0 else ~functions[-n] for n in vote.inputs]
            )
        except MemoryError:
            return gates_built, None
    return len(votes), functions[gate]


def _combined(vote: Vote, inputs: list[BDDFunction]) -> BDDFunction:
    # Working up from the lowest variable adds nodes on top of the result, where the other way copies it.
    inputs.sort(key=lambda function: -(function.node_level() or 0))
    if vote.least == ODD:
        return _in_pairs(operator.xor, inputs)
    if vote.is_or or vote.is_and:
        return _in_pairs(operator.or_ if vote.is_or else operator.and_, inputs)
    manager = inputs[0].manager
    at_least = [manager.true()] + [manager.false()] * vote.least
    for taken, function in enumerate(inputs, 1):
        fewest = max(vote.least - (len(inputs) - taken), 1)
        for count in range(min(taken, vote.least), fewest - 1, -1):
            at_least[count] = function.ite(at_least[count - 1], at_least[count])
            check_room(manager)
    return at_least[-1]


def _in_pairs(join: Callable, inputs: list[BDDFunction]) -> BDDFunction:
    """Joining halves makes few large diagrams on the way, where joining one input at a time makes many."""
    if len(inputs) == 1:
        return inputs[0]
    middle = (len(inputs) + 1) // 2
    joined = join(_in_pairs(join, inputs[:middle]), _in_pairs(join, inputs[middle:]))
    check_room(joined.manager)
    return joined
