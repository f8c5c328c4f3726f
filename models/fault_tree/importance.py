"""How much each event matters to the top event, by the classical measures."""

from dataclasses import dataclass

import numpy as np

from wearline.models.fault_tree.cut_sets import CutSets
from wearline.models.fault_tree.solved import SolvedTree

_CANCELLED = 1e-6


@dataclass(frozen=True)
class Importance:
    """`probability` is the top event's in each case. The rest have a row an event and a column a case.

    The ratios are NaN where the top event is impossible.
    """

    probability: np.ndarray
    birnbaum: np.ndarray
    criticality: np.ndarray
    fussell_vesely: np.ndarray
    diagnosis: np.ndarray
    raw: np.ndarray
    rrw: np.ndarray


def measure_importance(tree: SolvedTree, chances: np.ndarray, cut_sets: CutSets | None) -> Importance:
    """`chances` has a row for each of `tree.events`. Without `cut_sets`, Fussell-Vesely is NaN."""
    top, birnbaum = tree.birnbaum(chances)
    if_failed = _top_given(tree, chances, top, birnbaum, 1)
    if_sound = _top_given(tree, chances, top, birnbaum, 0)
    holding = cut_sets.holding(chances) if cut_sets else np.full_like(chances, np.nan)
    possible = np.where(top > 0, top, np.nan)
    with np.errstate(divide="ignore"):
        return Importance(
            probability=top,
            birnbaum=birnbaum,
            criticality=birnbaum * chances / possible,
            fussell_vesely=holding / possible,
            diagnosis=np.minimum(chances * if_failed / possible, 1),
            raw=if_failed / possible,
            rrw=possible / if_sound,
        )


def _top_given(
    tree: SolvedTree, chances: np.ndarray, top: np.ndarray, birnbaum: np.ndarray, chance: float
) -> np.ndarray:
    """The top probability with each event in turn set to `chance`.

    It is linear in each event, so the slope gives it. Where that subtraction leaves few good digits it is
    worked afresh, so that an event in every cut set leaves exactly zero.
    """
    given = top + birnbaum * (chance - chances)
    doubtful = given < _CANCELLED * top
    for case in np.flatnonzero(doubtful.any(axis=0)):
        events = np.flatnonzero(doubtful[:, case])
        for batch in np.array_split(events, len(events) // 256 + 1):
            changed = chances[:, [case]].repeat(len(batch), axis=1)
            changed[batch, np.arange(len(batch))] = chance
            given[batch, case] = tree.probability(changed)
    return given
