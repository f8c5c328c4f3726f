"""Joins the spellings of a word by the register's own usage: slips, inflections and abbreviations."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np
import snowballstemmer
from rapidfuzz import process
from rapidfuzz.distance import OSA
from scipy import sparse

from wearline.transforms.text.matcher import is_slip
from wearline.transforms.vocabulary import entry

# Only this many of the commonest words are worth the time.
_MOST_WORDS = 5_000
_SHORTEST_SINGULAR, _SHORTEST_MISSPELT, _SHORTEST_WITH_ANY_VOWEL = 3, 5, 6
# A slip is at least this many times rarer than the word that was meant.
_TIMES_RARER = 3
# An abbreviation and its word keep the same company: the cosine of their neighbours is this much where
# they share several, and more where they share one.
_LIKE_COMPANY, _SAME_COMPANY, _SEVERAL = 0.35, 0.6, 2
_LETTERS_IN_ABBREVIATION = range(3, 6)


def commonest(uses: np.ndarray) -> list[int]:
    return np.argsort(-uses, kind="stable")[: min(_MOST_WORDS, np.count_nonzero(uses))].tolist()


def respelt(words: Sequence[str], uses: np.ndarray, is_known: Callable[[str], bool]) -> list[str]:
    """Each word, or the far commoner one that it is one slip from."""
    mended = list(words)
    by_letter: dict[str, list[int]] = defaultdict(list)
    for place in sorted(commonest(uses), key=lambda place: (-uses[place], words[place])):
        word = words[place]
        if len(word) < _SHORTEST_MISSPELT - 1 or not word.isalpha():
            continue
        commoner = by_letter[word[0]]
        near = process.extract(word, [words[each] for each in commoner], scorer=OSA.distance, score_cutoff=1)
        for meant, _, at in near:
            if uses[commoner[at]] >= _TIMES_RARER * uses[place] and _may_mean(word, meant):
                mended[place] = word if is_known(word) else meant
                break
        if mended[place] == word and len(word) >= _SHORTEST_MISSPELT and uses[place] >= _TIMES_RARER:
            commoner.append(place)
    return mended


def _may_mean(word: str, meant: str) -> bool:
    """A truck is no track, and a side no slide; but a `vlave` is a valve."""
    if sorted(word) == sorted(meant):
        return True
    return len(meant) >= _SHORTEST_WITH_ANY_VOWEL and is_slip(word, meant)


def stems(words: Sequence[str], uses: np.ndarray, language: str | None) -> list[str]:
    found = list(words)
    if name := language and entry("grammar", language).get("stemmer"):
        stem = snowballstemmer.stemmer(name).stemWord
        known = {word for word in words if len(word) >= _SHORTEST_SINGULAR}
        for place in commonest(uses):
            # A word borrowed from English keeps its English plural.
            word = singular if (singular := words[place].removesuffix("s")) in known else words[place]
            found[place] = stem(word) or word
    return found


def contractions(written: Sequence[str], uses: np.ndarray) -> list[str]:
    """The words, with "g/box" as the commonest that begins and ends so, if there is one."""
    meant, common = list(written), [written[place] for place in commonest(uses) if written[place].isalpha()]
    for place, word in enumerate(written):
        if short := re.fullmatch(r"([a-z])/([a-z]{3,})", word):
            fits = re.compile(f"{short[1]}.{{2,}}{short[2]}").fullmatch
            meant[place] = next(filter(fits, common), word)
    return meant


def abbreviations(words: Sequence[str], left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """For each word, the place of the word that it stands for, which is mostly itself.

    `left` and `right` are the pairs of words that stand side by side in a part's name. "Hyd" is short for
    "hydraulic" because both come before "hose" and "pump"; "pin" and "pinion" keep different company.
    """
    meant, size = np.arange(len(words)), len(words)
    company = sparse.csr_array(
        (np.ones(2 * len(left)), (np.append(left, right), np.append(right, left + size))), (size, 2 * size)
    ).sqrt()
    uses = np.bincount(np.append(left, right), minlength=size)
    used = [place for place in commonest(uses) if uses[place] >= _SEVERAL]
    by_letter = defaultdict(list)
    for place in used:
        by_letter[words[place][:1]].append(place)
    pairs = [
        (short, long)
        for short in used
        if len(words[short]) in _LETTERS_IN_ABBREVIATION
        for long in by_letter[words[short][0]]
        if _shortens(words[short], words[long])
    ]
    if not pairs:
        return meant
    shorts, longs = np.array(pairs).T
    shared = company[shorts] * company[longs]
    likeness = shared.sum(axis=1) / np.sqrt(uses[shorts] * uses[longs])
    is_alike = likeness >= np.where(np.diff(shared.indptr) >= _SEVERAL, _LIKE_COMPANY, _SAME_COMPANY)
    best_last = np.flatnonzero(is_alike)[np.argsort(likeness[is_alike], kind="stable")]
    meant[shorts[best_last]] = longs[best_last]
    return meant[meant]


def _shortens(short: str, long: str) -> bool:
    """By its beginning, as "cyl" does, or by its consonants, as "brg" does."""
    if len(long) < len(short) + 2:
        return False
    if long.startswith(short):
        return True
    return short.isascii() and not set(short) & set("aeiouy") and bool(re.match(".*".join(short), long))
