"""The diagrams of one module's minimal cut sets. Each function gives None where the work is too much.

A cut set is a set of events whose failure, with nothing else failed, makes the module occur.
"""

from collections.abc import Callable
from typing import Any

from oxidd.bdd import BDDManager
from oxidd.zbdd import ZBDDManager

from wearline.models.fault_tree.building import check_room, new_manager
from wearline.models.fault_tree.diagram import Diagram, as_arrays

MAX_NODES_WITH_NOT = 100_000
MAX_NODES_TO_COUNT = 2_500_000
MAX_UNION_STEPS = 2_000_000
_ROOM_PER_STEP = 64


def upward_closure(function: Diagram) -> Diagram | None:
    """The BDD of "some cut set has failed", for a function with NOT or XOR in it."""
    if len(function) > MAX_NODES_WITH_NOT:
        return None
    return _within(BDDManager, function, len(function), 2**22, lambda bdd: _closures(function, bdd, True))


def minimal_sets(closure: Diagram) -> Diagram | None:
    """The ZBDD of the minimal cut sets of a function that no further failure can undo (Rauzy, 1993)."""

    def make(zbdd: ZBDDManager) -> list[Any]:
        singles = [zbdd.singleton(variable) for variable in range(zbdd.num_vars())]
        sets = [zbdd.empty(), zbdd.base()]
        for variable, high, low in closure.nodes():
            sets.append(singles[variable].make_node(sets[low].imp_strict(sets[high]), sets[low]))
            check_room(zbdd)
        return [sets[closure.roots[0]]]

    is_small = len(closure) <= MAX_NODES_TO_COUNT
    return _within(ZBDDManager, closure, len(closure), 2**23, make) if is_small else None


def partners(sets: Diagram) -> Diagram | None:
    """A BDD for each level of `sets`: that all the rest of some cut set holding its variable has failed."""

    def make(bdd: BDDManager) -> list[Any]:
        nodes, closures, never = list(sets.nodes()), _closures(sets, bdd), bdd.false()
        literals = [bdd.var(variable) for variable in range(bdd.num_vars())]
        roots = []
        for _, span in sets.levels:
            rest = [never] * span.start + [closures[high] for high in sets.high[span].tolist()]
            for variable, high, low in nodes[span.stop - 2 :]:
                by_high, by_low = rest[high], rest[low]
                rest.append(by_low if by_high is never else literals[variable] & by_high | by_low)
            roots.append(rest[sets.roots[0]])
            check_room(bdd)
        return roots or [never]

    steps = len(sets) + sum(len(sets) - span.stop for _, span in sets.levels)
    return _within(BDDManager, sets, steps, 2**21, make) if steps <= MAX_UNION_STEPS else None


def _closures(diagram: Diagram, bdd: BDDManager, is_root_only: bool = False) -> list[Any]:
    """For each node, the BDD of "all the variables that some path from it to 1 takes high have failed"."""
    literals = [bdd.var(variable) for variable in range(bdd.num_vars())]
    closures = [bdd.false(), bdd.true()]
    for variable, high, low in diagram.nodes():
        closures.append(literals[variable].ite(closures[high] | closures[low], closures[low]))
        check_room(bdd)
    return [closures[diagram.roots[0]]] if is_root_only else closures


def _within(
    kind: Any, source: Diagram, steps: int, most: int, make: Callable[[Any], list[Any]]
) -> Diagram | None:
    """Make functions of the variables of `source`, first in room to suit the steps, then in the `most`."""
    variables = source.levels[0][0] + 1 if source.levels else 0
    for capacity in sorted({min(_ROOM_PER_STEP * steps, most), most}):
        manager = new_manager(kind, variables, capacity)
        try:
            functions = make(manager)
            check_room(manager)
        except MemoryError:
            continue
        return as_arrays(functions)
    return None
