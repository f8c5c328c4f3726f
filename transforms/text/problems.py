"""Groups failures into recurring problems, and names each in the words that the site uses most for it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.transforms.files.cells import Cells, combinations, joined
from wearline.transforms.text.items import MOST_WORDS, Items

# A problem recurs if it has this many failures, or in a short register one fewer.
_LEAST_FAILURES, _SHORT_REGISTER = 3, 200
# A fault is a problem of its own once it makes this share of its part's failures, or has this many.
_OWN_FAULT_SHARE, _MANY_FAILURES = 0.2, 8
# A name takes a further word that is nearly always there, as "air" is before "conditioner compressor".
_HABIT_SHARE = 0.7
# Planned work counts for this much of a failure in choosing a name, so it names only what never failed.
_PLANNED_WEIGHT = 1e-6


@dataclass(frozen=True)
class Grouped:
    """For each remark: its part under the usual name, and its problem. Either is blank where it has none."""

    parts: Cells
    problems: Cells


def group_problems(items: Items, failures: np.ndarray) -> Grouped:
    """`failures` is how many failures have each remark."""
    least = least_failures(failures.sum())
    weights = failures + _PLANNED_WEIGHT
    parts = _part_names(items, *_parts(items, failures, least), weights)
    pair = _numbered(parts.codes, items.fault_keys.codes)
    of_pair, of_part = _total(failures, pair), _total(failures, parts.codes)
    is_large = of_pair >= np.minimum(_OWN_FAULT_SHARE * of_part, _MANY_FAILURES)
    is_own = (of_pair >= least) & np.where(parts.is_filled(), is_large, items.is_fault_sure)
    faults = _usual(items.faults, pair, weights).blanked(~is_own)
    problems = joined([parts, faults], ", ")
    return Grouped(parts, problems)


def least_failures(of_site: float) -> int:
    return _LEAST_FAILURES - 1 if of_site < _SHORT_REGISTER else _LEAST_FAILURES


def _parts(items: Items, failures: np.ndarray, least: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each remark's part as a number, and which of the item's words name it: the first, and how many.

    It is the pair of words nearest the chief one that often names an item, in either order. So a rare "final
    drive seal" is a "final drive". Where no pair does, it is the chief word alone.
    """
    words = items.words.astype(np.int64)
    size = words.max(initial=0) + 2
    low, high = np.minimum(words[:, :-1], words[:, 1:]), np.maximum(words[:, :-1], words[:, 1:])
    pairs = np.where((low >= 0) & ~items.is_vague[:, :-1], (low + 1) * size + high, -1)
    head, each = (~items.is_vague).argmax(axis=1), np.arange(len(words))
    pairs = np.pad(pairs, ((0, 0), (0, 1)), constant_values=-1)
    uses = pd.Series(failures).groupby(pairs[each, head]).sum()
    is_known = np.isin(pairs, uses.index[(uses >= least) & (uses.index >= 0)])
    has_pair = is_known.any(axis=1)
    first_word = np.where(has_pair, is_known.argmax(axis=1), head)
    part = np.where(has_pair, pairs[each, first_word], words[each, head])
    return pd.factorize(part)[0], first_word, np.where(has_pair, 2, 1)


def _part_names(
    items: Items, part: np.ndarray, first_word: np.ndarray, length: np.ndarray, weights: np.ndarray
) -> Cells:
    words = np.pad(items.words, ((0, 0), (0, 1)), constant_values=-1)
    for _ in range(MOST_WORDS - 2):
        further = words[np.arange(len(part)), np.minimum(first_word + length, MOST_WORDS)]
        is_habit = _total(weights, _numbered(part, further + 1)) >= _HABIT_SHARE * _total(weights, part)
        length = length + (is_habit & (further >= 0))
    texts = items.text(first_word, length)
    is_fullest = length == pd.Series(length).groupby(part).transform("max").to_numpy()
    return _usual(texts, part, weights * is_fullest)


def _numbered(*columns: np.ndarray) -> np.ndarray:
    return pd.factorize(combinations(columns))[0]


def _total(amounts: np.ndarray, group: np.ndarray) -> np.ndarray:
    """For each remark, the sum over its group."""
    return np.bincount(group, amounts)[group]


def _usual(texts: Cells, group: np.ndarray, weights: np.ndarray) -> Cells:
    """For each remark, its group's commonest text.

    A tie goes to the last in the alphabet, as the unabridged is.
    """
    uses = _total(weights, _numbered(group, texts.codes)).round(6)
    best_last = np.lexsort((texts.categorical().codes, uses))
    best = np.zeros(group.max(initial=0) + 1, np.int64)
    best[group[best_last]] = best_last
    return texts.take(best[group])
