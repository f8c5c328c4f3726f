"""Gives rows a subsystem and a failure mode from their remarks, and leaves them blank rather than guess."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from wearline.transforms.files.cells import TEXT, Cells, as_numpy
from wearline.transforms.notes import Note
from wearline.transforms.text.matcher import Matcher, Term, Words, split_words
from wearline.transforms.vocabulary import entry, listed, phrases

OwnWords = Mapping[str, Sequence[str]]
_RANKS = {"areas": 1, "places": 2, "signs": 2, "parts": 3, "words": 3, "names": 4}
_OWN_RANK = 5
# A kind of plant is there if this share of the remarks show it, or this share of the machines' names.
_LEAST_SHARE_SHOWN, _LEAST_SHARE_OF_NAMES = 0.06, 0.2
# Beside another kind, it must also have this share of the evidence.
_LEAST_SHARE_OF_PLANT = 0.15
_PLANTS = {"mobile": "mobile plant", "bulk": "conveyors", "fixed": "fixed plant"}
_SHOWN = ("mobile", "bulk")
_UNMATCHED_WORDS = 40


@dataclass(frozen=True)
class Classified:
    """`columns` has `subsystem` and `mode`, the word that decided each, and the mode's `onset`."""

    columns: dict[str, Cells]
    unmatched_words: pd.DataFrame
    notes: list[Note]
    is_mobile_plant: bool


def classify(
    texts: Mapping[str, Cells],
    has_column: Mapping[str, np.ndarray],
    subsystems: OwnWords,
    modes: OwnWords,
    machine_names: Sequence[str] = (),
) -> Classified:
    """Rows from a log with its own column for the subsystem or the mode keep what that says."""
    remarks = texts["text"]
    built_in = [term for plant in ("any", *_PLANTS) for term in _terms("subsystems", plant)]
    own_terms = _own_terms(subsystems, built_in)
    mode_terms = _terms("modes") + _own_terms(modes, _terms("modes"))
    words = split_words(remarks.values, [*built_in, *own_terms, *mode_terms])
    plants = _plants(words, remarks.counts(), machine_names)
    matchers = {"subsystem": Matcher(_subsystem_terms(plants) + own_terms), "mode": Matcher(mode_terms)}
    columns = {}
    for role, matcher in matchers.items():
        decided = remarks.per_row(matcher.decide(words, first_wins=role == "mode"))
        rows = np.flatnonzero((decided >= 0) & ~has_column[role])
        labels, found = (_of_terms(matcher.terms, decided[rows], field) for field in ("label", "phrase"))
        columns[role] = texts[role].replaced(rows, labels)
        columns[f"{role}_word"] = Cells.repeated("", len(remarks)).replaced(rows, found)
    columns["onset"] = _onsets(columns["mode"], matchers["mode"])
    is_failure = texts["kind"].per_row(pc.equal(texts["kind"].values, "failure"))
    is_asked = is_failure & remarks.is_filled() & ~has_column["subsystem"]
    is_unmatched = is_asked & ~columns["subsystem"].is_filled()
    unmatched_rows = np.bincount(remarks.codes[is_unmatched], minlength=len(remarks.values))
    unmatched = _unmatched_words(words, unmatched_rows, list(matchers.values()))
    return Classified(columns, unmatched, _notes(is_asked, is_unmatched, plants), plants == ["mobile"])


def _subsystem_terms(plants: Sequence[str]) -> list[Term]:
    """With several kinds of plant, a word has the sense that it has in the plainest."""
    terms: dict[str, Term] = {}
    for plant in (plants[0], "any", *plants[1:]):
        terms = {term.phrase: term for term in _terms("subsystems", plant)} | terms
    return list(terms.values())


def _terms(*keys: str) -> list[Term]:
    return [
        Term(phrase, "" if label == "none" else label, _RANKS[tier])
        for label, tiers in entry("remarks", *keys).items()
        for tier in _RANKS
        if tier in tiers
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


def _plants(words: Words, rows_per_remark: np.ndarray, machine_names: Sequence[str]) -> list[str]:
    """The kinds of plant that the remarks or the machines' names show, the plainest first.

    It matters because a belt drives a fan on a loader, and carries coal in a wash plant, and because a
    lathe's door is no cab. Plant that shows neither kind gets only the words that fit any factory.
    """
    terms = [
        Term(phrase, plant, 1) for plant in _SHOWN for phrase in listed(entry("remarks", "shown_by", plant))
    ]
    matcher, labels = Matcher(terms), np.array([term.label for term in terms])
    remarks, in_remarks = matcher.hits(words)
    named, in_names = matcher.hits(split_words(pa.array(machine_names, TEXT), terms))
    uses = np.bincount(in_remarks, rows_per_remark[remarks], len(terms)) / max(rows_per_remark.sum(), 1)
    shares = {}
    for plant in _SHOWN:
        # The commonest word is left out: any one may have another sense, as "axle" has in a signalling log.
        by_remarks = uses[labels == plant].sum() - uses[labels == plant].max()
        by_names = len(set(named[labels[in_names] == plant])) / max(len(machine_names), 1)
        shares[plant] = max(by_remarks, by_names if by_names >= _LEAST_SHARE_OF_NAMES else 0)
    least = max(_LEAST_SHARE_SHOWN, _LEAST_SHARE_OF_PLANT * sum(shares.values()))
    plants = sorted((plant for plant in _SHOWN if shares[plant] >= least), key=lambda plant: -shares[plant])
    # The words of fixed plant go wherever those of conveyors do.
    return [each for plant in plants for each in ((plant, "fixed") if plant == "bulk" else (plant,))] or [
        "fixed"
    ]


def _onsets(modes: Cells, matcher: Matcher) -> Cells:
    """Sudden or gradual, for a mode that is one or the other, whether it came from a column or a remark."""
    onsets = {label: about.get("onset", "") for label, about in entry("remarks", "modes").items()}
    decided = matcher.decide(split_words(modes.values, matcher.terms), first_wins=False)
    found = [onsets.get(matcher.terms[term].label, "") if term >= 0 else "" for term in decided]
    names = [name.casefold() for name in modes.values.to_pylist()]
    return modes.renamed(
        [name if name in ("sudden", "gradual") else onset for name, onset in zip(names, found, strict=True)]
    )


def _unmatched_words(words: Words, rows_per_remark: np.ndarray, matchers: Sequence[Matcher]) -> pd.DataFrame:
    """The commonest unknown words of the remarks that got no subsystem."""
    uses = np.bincount(words.words.codes, rows_per_remark[words.remarks], len(words.words.values))
    table = pd.DataFrame({"word": words.words.values.to_pylist(), "uses": uses.astype(np.int64)})
    table = table[(uses > 0) & (as_numpy(pc.binary_length(words.words.values)) > 2)]
    commonest = table.sort_values(["uses", "word"], ascending=[False, True]).head(20 * _UNMATCHED_WORDS)
    is_ordinary = phrases("remarks", "ordinary").is_all_of
    is_known = [is_ordinary(word) or any(each.knows(word) for each in matchers) for word in commonest["word"]]
    return commonest[~np.array(is_known, bool)].head(_UNMATCHED_WORDS)


def _notes(is_asked: np.ndarray, is_unmatched: np.ndarray, plants: Sequence[str]) -> list[Note]:
    if not is_asked.any():
        return []
    text = (
        "Subsystems come from the words of the remarks, "
        f"read as those of {' and '.join(_PLANTS[plant] for plant in plants)}: "
        f"{1 - is_unmatched.sum() / is_asked.sum():.0%} of the failures' remarks got one. "
        "Add the site's own words under `subsystems`."
    )
    return [Note("Subsystems", text)]
