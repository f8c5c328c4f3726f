"""Answers one question, as columns of the result tables."""

from collections.abc import Iterator
from dataclasses import asdict
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from wearline.models.fault_tree import (
    Event,
    best_purchase,
    event_chances,
    find_cut_sets,
    measure_importance,
    rank_events,
    rank_stability,
)
from wearline.models.fault_tree.cut_sets import CutSets
from wearline.models.fault_tree.events import LONG_RUN
from wearline.models.fault_tree.importance import Importance
from wearline.models.fault_tree.purchase import Purchase
from wearline.models.fault_tree.ranking import Ranking
from wearline.models.fault_tree.stability import Stability
from wearline.pipelines.steps.fault_trees.question import Question, tree_note
from wearline.transforms.notes import Note, notes_frame

LIKELIEST = 20
_SATURATED = 0.99


def answer(question: Question) -> Iterator[tuple[str, pd.DataFrame]]:
    """Each table's name, and its rows for this tree."""
    tree, events, step = question.tree, question.events, question.main_step
    ranking = stability = purchase = None
    prices = np.array([question.prices.get(name, np.nan) for name in tree.events])
    if question.improvement:
        ranking = rank_events(tree, events, question.improvement, question.times_h, question.measure)
        stability = rank_stability(tree, events, ranking, step)
        if question.budget is not None:
            now, improved = ranking.chances[:, step], ranking.improved[:, step]
            purchase = best_purchase(tree, now, improved, prices, question.budget)
    chances = ranking.chances if ranking else event_chances(tree, events, question.times_h, question.measure)
    for row, name in enumerate(tree.events):
        chances[row] = question.curves.get(name, chances[row])
    cut_sets = find_cut_sets(tree)
    importance = measure_importance(tree, chances, cut_sets)

    measures = asdict(importance)
    results = {
        "probability": measures.pop("probability"),
        "cut_sets": cut_sets.count() if cut_sets else np.nan,
    }
    yield "fault_tree_results", pd.DataFrame({"tree": question.name, "time_h": _times_h(question), **results})
    yield "fault_trees", _summary(question, stability, purchase)
    yield "fault_tree_gates", _gates(question)
    yield "fault_tree_events", _events(question, prices, purchase)
    yield "importance", _by_time_and_event(question, {"probability": chances, **measures})
    yield "fault_tree_notes", notes_frame([*question.notes, *_doubts(question, cut_sets, importance)])
    if cut_sets:
        yield "likeliest_cut_sets", _likeliest(question, cut_sets, chances[:, step])
    if ranking:
        yield "cei", _ranks(question, ranking, stability, prices)


def _times_h(question: Question) -> np.ndarray:
    return np.array([np.nan if time_h == LONG_RUN else time_h for time_h in question.times_h])


def _by_time_and_event(question: Question, columns: dict[str, np.ndarray], **same: Any) -> pd.DataFrame:
    events = np.array(question.tree.events, dtype=object)
    keys = {"time_h": _times_h(question).repeat(len(events)), "event": np.tile(events, len(question.times_h))}
    flat = {name: values.T.ravel() for name, values in columns.items()}
    return pd.DataFrame({"tree": question.name, **keys, **flat, **same})


def _summary(question: Question, stability: Stability | None, purchase: Purchase | None) -> pd.DataFrame:
    row = {
        "tree": question.name,
        "source": question.source,
        "top": question.top,
        "top_label": question.labels[question.top],
        "events": len(question.events),
        "is_coherent": question.tree.is_coherent,
        "measure": question.measure,
        "improvement": question.improvement,
        "cost_unit": question.cost_unit,
        "main_time_h": _times_h(question)[question.main_step],
        "draws": stability.draws if stability else 0,
    }
    if purchase:
        row |= {"budget": question.budget, "probability_after": purchase.probability}
        row["is_proven_best"] = purchase.is_proven_best
    return pd.DataFrame([row])


def _gates(question: Question) -> pd.DataFrame:
    rows = [
        (question.name, name, question.labels.get(name), gate.kind, gate.least or np.nan, given)
        for name, gate in question.gates.items()
        for given in gate.inputs or [None]
    ]
    return pd.DataFrame(rows, columns=["tree", "gate", "label", "kind", "least", "input"])


def _events(question: Question, prices: np.ndarray, purchase: Purchase | None) -> pd.DataFrame:
    is_bought = purchase.is_bought if purchase else np.zeros(len(prices), dtype=bool)
    return pd.DataFrame(
        {
            "tree": question.name,
            "event": name,
            "label": question.labels[name],
            "price": price,
            "is_bought": bought,
        }
        | _parameters(question.events[name], name in question.curves)
        for name, price, bought in zip(question.tree.events, prices, is_bought, strict=True)
    )


def _parameters(event: Event, is_curve: bool) -> dict[str, Any]:
    fixed = None if is_curve else event.probability
    row = {"probability": fixed, "repair_rate": event.repair_rate, "cost": event.cost}
    if event.lives:
        row["failure_rate"] = sum(life.mean_rate for life in event.lives)
        row["failures"] = sum(int(life.failures or 0) for life in event.lives) or None
    if len(event.lives) == 1 and (life := event.lives[0]).shape != 1:
        row |= {"weibull_scale_h": life.scale_h, "weibull_shape": life.shape, "age_h": life.age_h}
    return {name: value for name, value in row.items() if value is not None}


def _likeliest(question: Question, cut_sets: CutSets, chances: np.ndarray) -> pd.DataFrame:
    labels, time_h = (
        [question.labels[name] for name in question.tree.events],
        _times_h(question)[question.main_step],
    )
    return pd.DataFrame(
        {
            "tree": question.name,
            "time_h": time_h,
            "rank": rank,
            "events": " + ".join(labels[row] for row in rows),
            "size": len(rows),
            "probability": chances[list(rows)].prod(),
        }
        for rank, rows in enumerate(islice(cut_sets.likeliest(chances), LIKELIEST), 1)
    )


def _ranks(
    question: Question, ranking: Ranking, stability: Stability | None, prices: np.ndarray
) -> pd.DataFrame:
    columns = {
        "improved_probability": ranking.improved,
        "gi": ranking.gi,
        "cei": ranking.cei,
        "rank": ranking.rank,
        "gi_per_price": ranking.gi / np.where(prices > 0, prices, np.nan)[:, None],
    }
    if stability:
        at_main_time = np.where(np.arange(len(question.times_h)) == question.main_step, 1, np.nan)
        resampled = {"kept": stability.kept, "first": stability.first}
        resampled |= {"lower": stability.best_rank, "upper": stability.worst_rank}
        columns |= {f"rank_{name}": np.outer(values, at_main_time) for name, values in resampled.items()}
    return _by_time_and_event(question, columns, improvement=question.improvement)


def _doubts(question: Question, cut_sets: CutSets | None, importance: Importance) -> Iterator[Note]:
    is_possible = importance.probability > 0
    if not cut_sets:
        text = "the cut sets are too intricate to find, so their count and Fussell-Vesely are blank."
        yield tree_note(question.name, f"{text} Every other figure is exact.")
    elif np.isnan(importance.fussell_vesely[:, is_possible]).any():
        yield tree_note(
            question.name, "Fussell-Vesely is left blank where it is too intricate to find exactly."
        )
    if question.improvement and importance.probability[question.main_step] > _SATURATED:
        text = "the top event is all but certain, so no one improvement helps and the ranking says little."
        yield tree_note(question.name, f"{text} Choose shorter `times`.", True)
    if not is_possible.any():
        yield tree_note(question.name, "the top event can't occur. Check its gates and probabilities.", True)
