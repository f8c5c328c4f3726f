"""Gives rows a subsystem and a failure mode from their remarks, and leaves them blank rather than guess."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from wearline.transforms.files.cells import Cells, as_numpy
from wearline.transforms.notes import Note
from wearline.transforms.text.matcher import Matcher, Term, Words, split_words
from wearline.transforms.vocabulary import entry, listed, phrases

OwnWords = Mapping[str, Sequence[str]]
_RANKS = {"places": 1, "signs": 1, "parts": 2, "words": 2, "names": 3}
_OWN_RANK = 4
_PLANTS = {"mobile": "mobile plant", "fixed": "conveyors and fixed plant"}
_UNMATCHED_WORDS = 40


@dataclass(frozen=True)
class Classified:
    """`columns` has `subsystem` and `mode`, the word that decided each, and the mode's `onset`."""

    columns: dict[str, Cells]
    unmatched_words: pd.DataFrame
    notes: list[Note]


def classify(
    texts: Mapping[str, Cells], has_column: Mapping[str, np.ndarray], subsystems: OwnWords, modes: OwnWords
) -> Classified:
    """Rows from a log with its own column for the subsystem or the mode keep what that says."""
    remarks = texts["text"]
    by_plant = {plant: _terms("subsystems", plant) for plant in _PLANTS}
    mode_terms = _terms("modes") + _own_terms(modes, _terms("modes"))
    own_terms = _own_terms(subsystems, [term for terms in by_plant.values() for term in terms])
    all_terms = [
        *mode_terms,
        *own_terms,
        *_terms("subsystems", "any"),
        *by_plant["mobile"],
        *by_plant["fixed"],
    ]
    words = split_words(remarks.values, all_terms)
    plant = _likelier_plant(words, remarks.counts(), by_plant)
    # The other kind of plant's words still count, where they aren't this kind's too.
    other = next(name for name in _PLANTS if name != plant)
    borrowed = [term for term in by_plant[other] if term.rank > _RANKS["places"]]
    taken = {term.phrase for term in by_plant[plant]}
    terms = (
        [term for term in borrowed if term.phrase not in taken]
        + _terms("subsystems", "any")
        + by_plant[plant]
    )
    matchers = {"subsystem": Matcher(terms + own_terms), "mode": Matcher(mode_terms)}
    columns = {}
    for role, matcher in matchers.items():
        decided = remarks.per_row(matcher.decide(words, first_wins=role == "mode"))
        rows = np.flatnonzero((decided >= 0) & ~has_column[role])
        labels, found = (_of_terms(matcher.terms, decided[rows], field) for field in ("label", "phrase"))
        columns[role] = texts[role].replaced(rows, labels)
        columns[f"{role}_word"] = Cells.repeated("", len(remarks)).replaced(rows, found)
    columns["onset"] = _onsets(columns["mode"], matchers["mode"])
    is_asked = remarks.is_filled() & ~has_column["subsystem"]
    is_unmatched = is_asked & ~columns["subsystem"].is_filled()
    unmatched = _unmatched_words(
        words, np.bincount(remarks.codes[is_unmatched], minlength=len(remarks.values))
    )
    return Classified(columns, unmatched, _notes(is_asked, is_unmatched, plant))


def _terms(*keys: str) -> list[Term]:
    return [
        Term(phrase, "" if label == "none" else label, _RANKS[tier])
        for label, tiers in entry("remarks", *keys).items()
        for tier in tiers.keys() & _RANKS.keys()
        for phrase in listed(tiers[tier])
    ]


def _own_terms(own: OwnWords, built_in: Sequence[Term]) -> list[Term]:
    """A site's `hydraulic` adds to the built-in `Hydraulic`."""
    spellings = {term.label.casefold(): term.label for term in (*built_in, *_terms("subsystems", "any"))}
    return [
        Term(word, spellings.get(label.casefold(), label), _OWN_RANK)
        for label, words in own.items()
        for word in words
    ]


def _of_terms(terms: Sequence[Term], chosen: np.ndarray, field: str) -> Cells:
    texts = Cells.of([getattr(term, field).replace("*", "") for term in terms])
    return Cells(texts.codes[chosen], texts.values)


def _likelier_plant(words: Words, rows_per_remark: np.ndarray, by_plant: Mapping[str, list[Term]]) -> str:
    """A belt drives a fan on a loader and carries coal in a plant. The words that only one has tell which."""
    shared = set.intersection(*({term.phrase for term in terms} for terms in by_plant.values()))
    terms = [
        Term(term.phrase, plant, 1)
        for plant in _PLANTS
        for term in by_plant[plant]
        if term.phrase not in shared
    ]
    remarks, found = Matcher(terms).hits(words)
    is_mobile = np.array([term.label == "mobile" for term in terms])[found]
    return (
        "mobile"
        if rows_per_remark[remarks[is_mobile]].sum() > rows_per_remark[remarks[~is_mobile]].sum()
        else "fixed"
    )


def _onsets(modes: Cells, matcher: Matcher) -> Cells:
    """Sudden or gradual, for a mode that is one or the other, whether it came from a column or a remark."""
    onsets = {label: about.get("onset", "") for label, about in entry("remarks", "modes").items()}
    decided = matcher.decide(split_words(modes.values, matcher.terms), first_wins=False)
    found = [onsets.get(matcher.terms[term].label, "") if term >= 0 else "" for term in decided]
    names = [name.casefold() for name in modes.values.to_pylist()]
    return modes.renamed(
        [name if name in ("sudden", "gradual") else onset for name, onset in zip(names, found, strict=True)]
    )


def _unmatched_words(words: Words, rows_per_remark: np.ndarray) -> pd.DataFrame:
    """The commonest words of the remarks that got no subsystem, but for those that could never name one."""
    counts = np.bincount(words.words.codes, rows_per_remark[words.remarks], len(words.words.values))
    table = pd.DataFrame({"word": words.words.values.to_pylist(), "uses": counts.astype(np.int64)})
    is_word = as_numpy(pc.binary_length(words.words.values)) > 2
    table = table[is_word & (table["uses"] > 0)].sort_values(["uses", "word"], ascending=[False, True])
    ordinary, modes = phrases("remarks", "ordinary"), phrases("remarks", "modes")
    telling = [
        word
        for word in table["word"][: 10 * _UNMATCHED_WORDS]
        if not (ordinary.is_all_of(word) or modes.is_all_of(word))
    ]
    return table[table["word"].isin(telling[:_UNMATCHED_WORDS])].reset_index(drop=True)


def _notes(is_asked: np.ndarray, is_unmatched: np.ndarray, plant: str) -> list[Note]:
    if not is_asked.any():
        return []
    text = (
        f"Subsystems come from the words of the remarks, read as those of {_PLANTS[plant]}: "
        f"{1 - is_unmatched.sum() / is_asked.sum():.0%} of the remarks got one. Add the site's own words under `subsystems`."
    )
    return [Note("Subsystems", text)]
