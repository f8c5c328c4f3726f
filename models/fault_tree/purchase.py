"""The set of improvements that lowers the top probability most within a budget."""

from dataclasses import dataclass

import numpy as np

from wearline.models.fault_tree.solved import SolvedTree

_NODE_VISITS = 200_000_000
_MOST_BASKETS, _FEWEST_BASKETS = 2**14, 4
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Purchase:
    """`is_bought` has a place for each event. Unless `is_proven_best`, it is the best set that was found."""

    is_bought: np.ndarray
    probability: float
    is_proven_best: bool


def best_purchase(
    tree: SolvedTree, chances: np.ndarray, improved: np.ndarray, prices: np.ndarray, budget: float
) -> Purchase:
    """Each array has a value for each event; a NaN price is not for sale. Of equal sets, the cheapest wins.

    Every affordable basket is grown one candidate at a time, so improvements that help or spoil each other
    are judged together. When the baskets grow too many, those that do least for their price are dropped.
    """
    limit = budget * (1 + _ROUNDING)
    candidates = _candidates(tree, chances, improved, prices, limit)
    room = int(
        np.clip(_NODE_VISITS // (tree.nodes * max(len(candidates), 1)), _FEWEST_BASKETS, _MOST_BASKETS)
    )
    baskets, spent = np.zeros((len(chances), 1), dtype=bool), np.zeros(1)
    left, is_proven = tree.probability(chances[:, None]), True
    for event in candidates:
        can_pay = spent + prices[event] <= limit
        grown = baskets[:, can_pay]
        grown[event] = True
        baskets, spent = np.hstack([baskets, grown]), np.append(spent, spent[can_pay] + prices[event])
        left = np.append(left, tree.probability(np.where(grown, improved[:, None], chances[:, None])))
        if len(spent) > room or tree.is_one_gate:
            kept, has_all_unbeaten = _most_promising(spent, left, room, keep_beaten=not tree.is_one_gate)
            baskets, spent, left = baskets[:, kept], spent[kept], left[kept]
            # Under a single AND or OR gate the gains multiply, so a beaten basket can never catch up.
            is_proven = is_proven and tree.is_one_gate and has_all_unbeaten
    best = np.argmin(np.where(left <= left.min() * (1 + _ROUNDING), spent, np.inf))
    return Purchase(baskets[:, best], float(left[best]), is_proven)


def _candidates(
    tree: SolvedTree, chances: np.ndarray, improved: np.ndarray, prices: np.ndarray, limit: float
) -> np.ndarray:
    """The affordable events that an improvement changes, from the most gain for the price down."""
    rows = np.flatnonzero((prices <= limit) & (improved < chances))
    gains = tree.birnbaum(chances[:, None])[1][rows, 0] * (chances - improved)[rows]
    return rows[np.argsort(-gains / np.maximum(prices[rows], 1e-100), kind="stable")]


def _most_promising(
    spent: np.ndarray, left: np.ndarray, room: int, keep_beaten: bool
) -> tuple[np.ndarray, bool]:
    """Up to `room` baskets, and whether they hold every one that no cheaper basket beats."""
    order = np.lexsort((left, spent))
    shortfall = left[order] - np.minimum.accumulate(np.append(np.inf, left[order]))[:-1]
    unbeaten = order[shortfall < 0]
    if len(unbeaten) > room:
        return unbeaten[np.linspace(0, len(unbeaten) - 1, room).round().astype(int)], False
    return order[np.argsort(shortfall, kind="stable")[:room]] if keep_beaten else unbeaten, True
