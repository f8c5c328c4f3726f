"""Finds known phrases in remarks. Each distinct word is looked up once, and the rest is array work."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from rapidfuzz import process
from rapidfuzz.distance import OSA

from wearline.transforms.files.cells import Cells, as_numpy
from wearline.transforms.vocabulary import UNSPACED, fold, phrases

_LONGEST_PHRASE = 4
_SHORTEST_MISSPELT = 6
_SHORTEST_DISTINCT = 8
_MOST_WORDS_RESPELT = 20_000
_ENDINGS = ("s", "es", "en", "n")


@dataclass(frozen=True)
class Term:
    """A phrase that stands for `label`. A higher `rank` wins, and a blank label only hides its words."""

    phrase: str
    label: str
    rank: int


@dataclass(frozen=True)
class Words:
    """All the words of some remarks, in order: `words[n]` is in remark `remarks[n]`."""

    words: Cells
    remarks: np.ndarray
    remark_count: int


def split_words(remarks: pa.Array, terms: Sequence[Term]) -> Words:
    text = pc.utf8_lower(remarks)
    if not pc.all(pc.string_is_ascii(text)).as_py():
        unspaced = {word for term in terms for word in re.findall(f"[{UNSPACED}]+", term.phrase)}
        longest_first = "|".join(sorted(unspaced, key=lambda word: (-len(word), word)))
        text = pc.replace_substring_regex(text, f"({longest_first})", r" \1 ")
    chunks = pc.utf8_split_whitespace(text)
    # Punctuation and digits are dealt with once for each distinct chunk, like `l/h` or `cyl.`.
    distinct = Cells.of(chunks.flatten())
    parts = pc.split_pattern_regex(distinct.values, r"[^\pL\pM]+")
    pieces = Cells.of(parts.flatten())
    pieces = pieces.renamed([fold(piece) for piece in pieces.values.to_pylist()])
    numbered = pa.LargeListArray.from_arrays(parts.offsets.cast(pa.int64()), pieces.codes).take(
        distinct.codes
    )
    words = Cells(as_numpy(numbered.flatten()), pieces.values)
    places = as_numpy(pc.list_parent_indices(chunks))[as_numpy(pc.list_parent_indices(numbered))]
    is_word = words.is_filled()
    return Words(words.take(is_word), places[is_word], len(remarks))


def is_slip(word: str, known: str) -> bool:
    """In a short word, another consonant often makes another word: a spline is no splice.

    Nor is a thing that does something a slip for the doing: an adjuster is not adjusted.
    """
    if word.endswith(("er", "or")) and "r" not in known[-2:]:
        return False
    if len(word) != len(known) or len(known) >= _SHORTEST_DISTINCT or sorted(word) == sorted(known):
        return True
    return all(own == other or {own, other} <= set("aeiouy") for own, other in zip(word, known, strict=True))


class Matcher:
    """A word that is used more than `most_misspelt` times is taken as meant."""

    def __init__(self, terms: Sequence[Term], most_misspelt: float = np.inf) -> None:
        self.terms, self._most_misspelt = terms, most_misspelt
        split = [
            [word for word in fold(term.phrase, keep_stars=True).split() if not word.isdigit()]
            for term in terms
        ]
        known = sorted({word for words in split for word in words})
        self._stems = {word.strip("*"): word for word in known if word.endswith("*")}
        self._tails = tuple(word[1:] for word in known if word.startswith("*"))
        self._numbers = {word: number for number, word in enumerate(known, 1)}
        self._base = len(known) + 1
        self._long_words = defaultdict(list)
        for word in known:
            if len(word) >= _SHORTEST_MISSPELT and "*" not in word:
                self._long_words[word[0]].append(word)
        keys = {}
        for place, words in sorted(enumerate(split), key=lambda pair: terms[pair[0]].rank):
            if 0 < len(words) <= _LONGEST_PHRASE:
                keys[sum(self._number(word) * self._base**power for power, word in enumerate(words))] = place
        self._keys, self._places = pd.Index(keys), np.array(list(keys.values()))

    def _number(self, word: str) -> int:
        """The known word that this is, is the plural of, or fits the `*` of; 0 for none."""
        stems = (self._stems.get(word[:length]) for length in range(len(word), 2, -1))
        singulars = (word.removesuffix(ending) for ending in _ENDINGS if len(word) > len(ending) + 2)
        tails = (
            (f"*{tail}" for tail in self._tails if word.endswith(tail)) if word.endswith(self._tails) else ()
        )
        for form in (*stems, word, *singulars, *tails):
            if form in self._numbers:
                return self._numbers[form]
        return 0

    def knows(self, word: str) -> bool:
        """Whether the word is a whole phrase."""
        return self._number(word) in self._keys

    def _word_numbers(self, words: Cells) -> np.ndarray:
        """For each distinct word. One slip is forgiven in a long word that is near just one known word."""
        texts = words.values.to_pylist()
        numbers = np.array([self._number(text) for text in texts], np.int64)
        is_ordinary = phrases("remarks", "ordinary").is_all_of
        uses = words.counts()
        commonest = np.argsort(-uses, kind="stable")[:_MOST_WORDS_RESPELT]
        for place in commonest[(numbers[commonest] == 0) & (uses[commonest] <= self._most_misspelt)]:
            word = texts[place]
            if len(word) >= _SHORTEST_MISSPELT - 1 and not is_ordinary(word):
                close = process.extract(word, self._long_words[word[0]], scorer=OSA.distance, score_cutoff=1)
                near = {self._number(known) for known, _, _ in close if is_slip(word, known)}
                numbers[place] = near.pop() if len(near) == 1 else 0
        return numbers

    def hits(self, words: Words) -> tuple[np.ndarray, np.ndarray]:
        """The remark and the term of each phrase found, in order."""
        begins, _, terms = self.spans(words)
        return words.remarks[begins], terms

    def spans(self, words: Words) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Where among the words each phrase begins and ends, and its term. A phrase hides those inside it."""
        numbers = words.words.per_row(self._word_numbers(words.words))
        starts = np.flatnonzero(numbers)
        keys, runs = numbers[starts], []
        for length in range(1, _LONGEST_PHRASE + 1):
            found = self._keys.get_indexer(keys)
            runs.append((length, starts[found >= 0], self._places[found[found >= 0]]))
            following = np.minimum(starts + length, len(numbers) - 1)
            goes_on = (following == starts + length) & (numbers[following] > 0)
            goes_on &= words.remarks[following] == words.remarks[starts]
            starts, keys = starts[goes_on], (keys + numbers[following] * self._base**length)[goes_on]
        term_at, covered_to = np.full(len(numbers), -1), np.zeros(len(numbers), np.int64)
        for length, begins, terms in runs:
            term_at[begins], covered_to[begins] = terms, begins + length
        is_inside = covered_to <= np.concatenate([[0], np.maximum.accumulate(covered_to)])[:-1]
        hits = np.flatnonzero((term_at >= 0) & ~is_inside)
        return hits, covered_to[hits], term_at[hits]

    def decide(self, words: Words, *, first_wins: bool) -> np.ndarray:
        """For each remark, the term of the highest rank; -1 for none, and for a tie unless the first wins."""
        remarks, terms = self.hits(words)
        labels = pd.factorize(np.array([term.label for term in self.terms]))[0][terms]
        ranks = np.array([term.rank if term.label else -1 for term in self.terms])[terms]
        top = np.zeros(words.remark_count, np.int64)
        np.maximum.at(top, remarks, ranks)
        is_top = ranks == top[remarks]
        remarks, terms, labels = remarks[is_top], terms[is_top], labels[is_top]
        is_first = np.diff(remarks, prepend=-1) > 0
        decided = np.full(words.remark_count, -1)
        decided[remarks[is_first]] = terms[is_first]
        if not first_wins:
            decided[remarks[~is_first & (np.diff(labels, prepend=0) != 0)]] = -1
        return decided
