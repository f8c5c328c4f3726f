"""All that is asked of one tree: its probability, cut sets, importance, ranking and best purchase."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from wearline.models.fault_tree.cut_sets import find_cut_sets
from wearline.models.fault_tree.events import Event, Improvement, Measure
from wearline.models.fault_tree.importance import Importance, measure_importance
from wearline.models.fault_tree.purchase import Purchase, best_purchase
from wearline.models.fault_tree.ranking import Ranking, event_chances, rank_events
from wearline.models.fault_tree.solved import SolvedTree
from wearline.models.fault_tree.stability import Stability, rank_stability

LIKELIEST = 20
_SATURATED = 0.99


@dataclass(frozen=True)
class Question:
    """`curves` has the chance at each time of those events that follow a formula of their own.

    In `events`, such a one has its chance at the last time.
    """

    tree: SolvedTree
    events: dict[str, Event]
    times_h: list[float]
    measure: Measure
    improvement: Improvement | None
    prices: Mapping[str, float] = field(default_factory=dict)
    budget: float | None = None
    curves: Mapping[str, Sequence[float]] = field(default_factory=dict)

    @property
    def main_step(self) -> int:
        """The time that decisions are for: the coming shift of a rolling list, and otherwise the last."""
        if self.improvement == "maintain":
            return int(self.times_h[0] == 0 and len(self.times_h) > 1)
        return len(self.times_h) - 1

    @property
    def event_prices(self) -> np.ndarray:
        return np.array([self.prices.get(name, np.nan) for name in self.tree.events])


@dataclass(frozen=True)
class Answer:
    """`chances` has a row an event and a column a time. `cut_sets` is None if too intricate to count.

    `likeliest` has the events' rows and the chance of each leading cut set, at the main time. A tree
    `is_saturated` if its top event is by then so likely that a ranking says little.
    """

    chances: np.ndarray
    importance: Importance
    cut_sets: float | None
    likeliest: Sequence[tuple[Sequence[int], float]]
    ranking: Ranking | None
    stability: Stability | None
    purchase: Purchase | None
    is_saturated: bool


def answer(question: Question) -> Answer:
    tree, events, step = question.tree, question.events, question.main_step
    ranking = stability = purchase = None
    if question.improvement:
        ranking = rank_events(tree, events, question.improvement, question.times_h, question.measure)
        stability = rank_stability(tree, events, ranking, step)
        if question.budget is not None:
            now, improved = ranking.chances[:, step], ranking.improved[:, step]
            purchase = best_purchase(tree, now, improved, question.event_prices, question.budget)
    chances = ranking.chances if ranking else event_chances(tree, events, question.times_h, question.measure)
    for row, name in enumerate(tree.events):
        chances[row] = question.curves.get(name, chances[row])
    cut_sets = find_cut_sets(tree)
    importance = measure_importance(tree, chances, cut_sets)
    leading = islice(cut_sets.likeliest(chances[:, step]), LIKELIEST) if cut_sets else ()
    return Answer(
        chances=chances,
        importance=importance,
        cut_sets=cut_sets.count() if cut_sets else None,
        likeliest=[(rows, chances[list(rows), step].prod()) for rows in leading],
        ranking=ranking,
        stability=stability,
        purchase=purchase,
        is_saturated=ranking is not None and importance.probability[step] > _SATURATED,
    )
