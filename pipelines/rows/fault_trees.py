"""The rows of one fault tree and its answer."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from wearline.models.fault_tree import Event
from wearline.models.fault_tree.answer import Answer, Question
from wearline.models.fault_tree.events import LONG_RUN
from wearline.models.fault_tree.purchase import Purchase
from wearline.models.fault_tree.ranking import Ranking
from wearline.models.fault_tree.stability import Stability
from wearline.pipelines.inputs.trees import NamedTree, tree_note
from wearline.reports.notes import Caveat
from wearline.reports.notes import fault_trees as words
from wearline.transforms.notes import notes_frame


def tree_frames(tree: NamedTree, found: Answer) -> Iterator[tuple[str, pd.DataFrame]]:
    """Each table's name, and its rows for this tree."""
    measures = asdict(found.importance)
    results = {
        "probability": measures.pop("probability"),
        "cut_sets": np.nan if found.cut_sets is None else found.cut_sets,
    }
    yield (
        "fault_tree_results",
        pd.DataFrame({"tree": tree.name, "time_h": _times_h(tree.question), **results}),
    )
    yield "fault_trees", _summary(tree, found.stability, found.purchase)
    yield "fault_tree_gates", _gates(tree)
    yield "fault_tree_events", _events(tree, found.purchase)
    yield "importance", _by_time_and_event(tree, {"probability": found.chances, **measures})
    yield "likeliest_cut_sets", _likeliest(tree, found)
    if found.ranking:
        yield "cei", _ranks(tree, found.ranking, found.stability)
    yield (
        "fault_tree_notes",
        notes_frame([*tree.notes, *(tree_note(tree.name, each) for each in _caveats(found))]),
    )


def _times_h(question: Question) -> np.ndarray:
    return np.array([np.nan if time_h == LONG_RUN else time_h for time_h in question.times_h])


def _by_time_and_event(tree: NamedTree, columns: dict[str, np.ndarray], **same: Any) -> pd.DataFrame:
    events, times_h = np.array(tree.question.tree.events, dtype=object), _times_h(tree.question)
    keys = {"time_h": times_h.repeat(len(events)), "event": np.tile(events, len(times_h))}
    flat = {name: values.T.ravel() for name, values in columns.items()}
    return pd.DataFrame({"tree": tree.name, **keys, **flat, **same})


def _summary(tree: NamedTree, stability: Stability | None, purchase: Purchase | None) -> pd.DataFrame:
    question = tree.question
    row = {
        "tree": tree.name,
        "source": tree.source,
        "top": tree.top,
        "top_label": tree.labels[tree.top],
        "events": len(question.events),
        "is_coherent": question.tree.is_coherent,
        "measure": question.measure,
        "improvement": question.improvement,
        "cost_unit": tree.cost_unit,
        "main_time_h": _times_h(question)[question.main_step],
        "draws": stability.draws if stability else 0,
    }
    if purchase:
        row |= {"budget": question.budget, "probability_after": purchase.probability}
        row["is_proven_best"] = purchase.is_proven_best
    return pd.DataFrame([row])


def _gates(tree: NamedTree) -> pd.DataFrame:
    rows = [
        (tree.name, name, tree.labels.get(name), gate.kind, gate.least or np.nan, given)
        for name, gate in tree.gates.items()
        for given in gate.inputs or [None]
    ]
    return pd.DataFrame(rows, columns=["tree", "gate", "label", "kind", "least", "input"])


def _events(tree: NamedTree, purchase: Purchase | None) -> pd.DataFrame:
    question, prices = tree.question, tree.question.event_prices
    is_bought = purchase.is_bought if purchase else np.zeros(len(prices), dtype=bool)
    return pd.DataFrame(
        {"tree": tree.name, "event": name, "label": tree.labels[name], "price": price, "is_bought": bought}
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


def _likeliest(tree: NamedTree, found: Answer) -> pd.DataFrame:
    labels = [tree.labels[name] for name in tree.question.tree.events]
    time_h = _times_h(tree.question)[tree.question.main_step]
    return pd.DataFrame(
        {
            "tree": tree.name,
            "time_h": time_h,
            "rank": rank,
            "events": " + ".join(labels[row] for row in rows),
            "size": len(rows),
            "probability": probability,
        }
        for rank, (rows, probability) in enumerate(found.likeliest, 1)
    )


def _ranks(tree: NamedTree, ranking: Ranking, stability: Stability | None) -> pd.DataFrame:
    question, prices = tree.question, tree.question.event_prices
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
    return _by_time_and_event(tree, columns, improvement=question.improvement)


def _caveats(found: Answer) -> Iterator[Caveat]:
    is_possible = found.importance.probability > 0
    if found.cut_sets is None:
        yield words.NO_CUT_SETS
    elif np.isnan(found.importance.fussell_vesely[:, is_possible]).any():
        yield words.SOME_FUSSELL_VESELY_BLANK
    if found.is_saturated:
        yield words.SATURATED
    if not is_possible.any():
        yield words.IMPOSSIBLE
