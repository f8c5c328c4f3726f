"""Cost-effective importance (Gupta and Kumar): an event's gain from an improvement, weighted by its cost."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from wearline.models.fault_tree.events import LONG_RUN, Event, Improvement, Measure, chance, improved_chance
from wearline.models.fault_tree.solved import SolvedTree

MEASURE_OF: dict[Improvement, Measure] = {
    "standby": "unavailability",
    "repair": "unreliability",
    "maintain": "unreliability",
}
_TIE_DECIMALS = 10


@dataclass(frozen=True)
class Ranking:
    """`probability` is the top event's at each time. The other arrays have a row an event, a column a time.

    `renewed_h` is when `maintain` last renewed the event, and NaN until it has. Where no event has a cost,
    `cei` is NaN and the rank is by `gi`. An event that lacks the cost that others have has a NaN rank.
    """

    improvement: Improvement
    measure: Measure
    times_h: np.ndarray
    renewed_h: np.ndarray
    chances: np.ndarray
    improved: np.ndarray
    probability: np.ndarray
    gi: np.ndarray
    cei: np.ndarray
    rank: np.ndarray


def event_chances(
    tree: SolvedTree, events: Mapping[str, Event], times_h: Sequence[float], measure: Measure
) -> np.ndarray:
    """A row for each of `tree.events` and a column for each time."""
    chances = [chance(events[name], measure, np.array(times_h, dtype=float)) for name in tree.events]
    return np.reshape(chances, (len(tree.events), len(times_h)))


def rank_events(
    tree: SolvedTree,
    events: Mapping[str, Event],
    improvement: Improvement,
    times_h: Sequence[float] = (LONG_RUN,),
    measure: Measure = "unreliability",
) -> Ranking:
    """Rank the events at each of the rising times. Only `parallel` leaves the `measure` to choose.

    Under `maintain`, the event that comes first at one time is renewed then.
    """
    measure, times = MEASURE_OF.get(improvement, measure), np.array(times_h, dtype=float)
    renewed_h = np.full((len(tree.events), len(times)), np.nan)
    if improvement == "maintain":
        for step in range(len(times) - 1):
            now = ranked(tree, events, improvement, measure, times[[step]], renewed_h[:, [step]])
            renewed_h[(now.rank[:, 0] == 1) & (now.gi[:, 0] > 0), step + 1 :] = times[step]
    return ranked(tree, events, improvement, measure, times, renewed_h)


def ranked(
    tree: SolvedTree,
    events: Mapping[str, Event],
    improvement: Improvement,
    measure: Measure,
    times_h: np.ndarray,
    renewed_h: np.ndarray,
) -> Ranking:
    """The ranking in each case, given when each event was last renewed."""
    when_h = np.full_like(times_h, LONG_RUN) if improvement == "standby" else times_h
    chances, improved, costs = np.empty((3, *renewed_h.shape))
    for row, name in enumerate(tree.events):
        event, is_renewed = events[name], ~np.isnan(renewed_h[row])
        chances[row] = chance(event, measure, when_h)
        if is_renewed.any():
            since_h = np.where(is_renewed, when_h - renewed_h[row], 0)
            chances[row, is_renewed] = chance(event.renewed(), measure, since_h)[is_renewed]
        improved[row] = improved_chance(event, improvement, when_h, chances[row])
        costs[row] = np.nan if event.cost is None else event.cost
    probability, birnbaum = tree.birnbaum(chances)
    total_cost = np.nansum(costs, axis=0)
    with np.errstate(invalid="ignore", divide="ignore"):
        gi = birnbaum * (chances - improved) / np.where(probability > 0, probability, np.nan)
        cei = gi * costs / total_cost
    rank = _ranks(cei if total_cost.any() else gi)
    return Ranking(improvement, measure, times_h, renewed_h, chances, improved, probability, gi, cei, rank)


def _ranks(scores: np.ndarray) -> np.ndarray:
    """1 for the highest in each column. Scores that differ only by rounding keep the order of the tree."""
    fraction, exponent = np.frexp(scores)
    order = np.argsort(-np.ldexp(fraction.round(_TIE_DECIMALS), exponent), axis=0, kind="stable")
    return np.where(np.isnan(scores), np.nan, order.argsort(axis=0) + 1)
