"""The minimal cut sets of a whole tree: counted without being listed, and the likeliest picked out."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from wearline.models.fault_tree.cut_diagrams import minimal_sets, partners, upward_closure
from wearline.models.fault_tree.diagram import TRUE, Diagram
from wearline.models.fault_tree.solved import SolvedTree, in_batches

_Pending = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class CutSets:
    """For each module of `tree`: "some cut set has failed", the cut sets, and each variable's partners."""

    tree: SolvedTree
    closures: tuple[Diagram, ...]
    sets: tuple[Diagram, ...]
    partners: tuple[Diagram | None, ...]

    def count(self) -> float:
        counts = np.ones(len(self.tree.events) + len(self.sets))
        for row, (module, sets) in enumerate(
            zip(self.tree.modules, self.sets, strict=True), len(self.tree.events)
        ):
            counts[row] = _counts(sets, counts[module.rows])[sets.roots[0]]
        return float(counts[-1])

    def holding(self, chances: np.ndarray) -> np.ndarray:
        """For each event, the probability that some cut set that holds it has failed; NaN if unsolved."""
        nodes = max(len(diagram) for diagram in (*self.closures, *self.partners) if diagram)
        return in_batches(self._holding, chances, nodes + len(chances))

    def likeliest(self, chances: np.ndarray) -> Iterator[tuple[int, ...]]:
        """The cut sets as their events' rows, from the likeliest down, for one chance an event.

        Each is found by following the best branch all the way, and queueing the branches passed by.
        """
        best, variables = self._best_logs(chances), [_variable_of_nodes(sets) for sets in self.sets]
        events, tiebreak = len(chances), count()
        start: _Pending = ((len(self.sets) - 1, int(self.sets[-1].roots[0])),)
        queue: list[tuple[float, int, _Pending, tuple[int, ...]]] = [
            (-best[-1][start[0][1], 0], 0, start, ())
        ]
        while queue and queue[0][0] < np.inf:
            cost, _, pending, held = heapq.heappop(queue)
            while pending:
                (module, node), pending = pending[0], pending[1:]
                if node == TRUE:
                    continue
                sets, row = self.sets[module], int(self.tree.modules[module].rows[variables[module][node]])
                inner = ((row - events, int(self.sets[row - events].roots[0])),) if row >= events else ()
                taking = (*inner, (module, int(sets.high[node])), *pending), held if inner else (*held, row)
                leaving = ((module, int(sets.low[node])), *pending), held
                _, by_high, by_low = best[module][node]
                (pending, held), passed = (taking, leaving) if by_high >= by_low else (leaving, taking)
                heapq.heappush(queue, (cost + abs(by_high - by_low), next(tiebreak) + 1, *passed))
            yield tuple(sorted(held))

    def _best_logs(self, chances: np.ndarray) -> list[np.ndarray]:
        """For each node, the log-probability of its likeliest set: in all, by `high`, and by `low`."""
        logs = np.concatenate([np.log(np.maximum(chances, 1e-300)), np.zeros(len(self.sets))])
        best = []
        for row, (module, sets) in enumerate(zip(self.tree.modules, self.sets, strict=True), len(chances)):
            best.append(_best_branches(sets, logs[module.rows]))
            logs[row] = best[-1][sets.roots[0], 0]
        return best

    def _holding(self, chances: np.ndarray) -> np.ndarray:
        modules, events = self.tree.modules, len(chances)
        failed = np.vstack([chances, np.empty((len(modules), chances.shape[1]))])
        for row, (module, closure) in enumerate(zip(modules, self.closures, strict=True), events):
            failed[row] = closure.probabilities(failed[module.rows])[closure.roots[0]]
        rest = np.zeros_like(failed)
        rest[-1] = 1
        for position in reversed(range(len(modules))):
            rows, others = modules[position].rows, self.partners[position]
            held = rows[[variable for variable, _ in self.sets[position].levels]]
            within = others.probabilities(failed[rows])[others.roots] if others else np.nan
            rest[held] = rest[events + position] * within
        return chances * rest[:events]


def find_cut_sets(tree: SolvedTree) -> CutSets | None:
    """The tree's minimal cut sets, or None where they are too intricate to find."""
    closures, sets, others = {}, {}, {}
    for module in sorted(tree.modules, key=lambda module: -len(module.diagram)):
        if (diagram := module.diagram) in sets:
            continue
        closure = diagram if module.is_coherent else upward_closure(diagram)
        if closure is None or (minimal := minimal_sets(closure)) is None:
            return None
        closures[diagram], sets[diagram], others[diagram] = closure, minimal, partners(minimal)
    diagrams = [module.diagram for module in tree.modules]
    return CutSets(
        tree,
        tuple(closures[diagram] for diagram in diagrams),
        tuple(sets[diagram] for diagram in diagrams),
        tuple(others[diagram] for diagram in diagrams),
    )


def _counts(sets: Diagram, weights: np.ndarray) -> np.ndarray:
    return sets.fold(lambda variable, high, low: weights[variable] * high + low, np.array([0.0, 1.0]))


def _best_branches(sets: Diagram, logs: np.ndarray) -> np.ndarray:
    best = sets.fold(
        lambda variable, high, low: np.maximum(logs[variable] + high, low), np.array([-np.inf, 0])
    )
    by_high = np.append(logs, 0)[_variable_of_nodes(sets)] + best[sets.high]
    return np.column_stack([best, by_high, best[sets.low]])


def _variable_of_nodes(diagram: Diagram) -> np.ndarray:
    variables = np.full(len(diagram), -1)
    for variable, span in diagram.levels:
        variables[span] = variable
    return variables
