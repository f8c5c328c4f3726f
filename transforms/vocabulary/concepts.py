"""Reads a header as the concepts that its words stand for, in any of the vocabulary's languages."""

import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, lru_cache

import snowballstemmer
from rapidfuzz import process
from rapidfuzz.distance import OSA

from wearline.transforms.vocabulary import UNSPACED, compact, entry, listed

UNIT_OF_TIME = "unit of time"
_STEMMERS = {
    "en": "english",
    "es": "spanish",
    "pt": "portuguese",
    "de": "german",
    "fr": "french",
    "ru": "russian",
    "id": "indonesian",
    "tr": "turkish",
    "it": "italian",
    "nl": "dutch",
    "pl": "polish",
}
_CAPITAL_JOINT = re.compile(r"(?<=[a-zà-ÿ])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_TOKEN = re.compile(rf"[{UNSPACED}]+|\d+|[^\W\d_{UNSPACED}]+")
_IS_UNSPACED = re.compile(f"[{UNSPACED}]")
# "Parts $" holds money, and "$/h" a rate.
_SIGNS = {r"[$€£¥₹₽₩](?!\s*/)": "amount", r"[$€£¥₹₽₩]\s*/|%": "measure", "[#№°º]": "number"}
_LONGEST_PHRASE_WORDS = 4
_LONGEST_HEADER = 120
# In letters. Below these, the words of different languages collide.
_SHORTEST_STEM, _SHORTEST_ABBREVIATION, _SHORTEST_MISSPELT, _SHORTEST_PART = 4, 5, 7, 3
_SHORTEST_PART_BESIDE_UNKNOWN = 6
_COMPOUND_LINKS = ("", "s", "n", "en")


@dataclass(frozen=True)
class Word:
    """A word or fixed phrase of a header. It has no concepts if it is unknown."""

    text: str
    concepts: frozenset[str] = frozenset()

    @property
    def is_little(self) -> bool:
        return "little" in self.concepts


@dataclass(frozen=True)
class _Lexicon:
    """Keys are compact. `inflected` lists (key, word as written, language) by the key's first letters.

    `phrases` are the keys that may be written as several words.
    """

    concepts: dict[str, frozenset[str]]
    inflected: dict[str, list[tuple[str, str, str]]]
    long_words: list[str]
    phrases: frozenset[str]


@cache
def _lexicon() -> _Lexicon:
    concepts, inflected, phrases = defaultdict(set), defaultdict(list), set()
    for concept, languages in (
        entry("concepts") | {UNIT_OF_TIME: {"exact": entry("values", "units")}}
    ).items():
        for language, words in languages.items():
            for word in listed(words):
                key = compact(word)
                concepts[key].add(concept)
                if " " in word or len(key) >= _SHORTEST_ABBREVIATION:
                    phrases.add(key)
                if language in _STEMMERS:
                    inflected[key[:_SHORTEST_STEM]].append((key, word, language))
    long_words = [
        key for group in inflected.values() for key, _, _ in group if len(key) >= _SHORTEST_MISSPELT
    ]
    return _Lexicon(
        {key: frozenset(each) for key, each in concepts.items()},
        dict(inflected),
        long_words,
        frozenset(phrases),
    )


@lru_cache(maxsize=8192)
def words_of(header: str) -> tuple[Word, ...]:
    """`BscStartDate`, `Störungsbeginn` and `设备名称` are each parted into their words."""
    if len(header) > _LONGEST_HEADER:
        return (Word(header),)
    spaced = _CAPITAL_JOINT.sub(" ", unicodedata.normalize("NFC", header))
    tokens = _TOKEN.findall(spaced.replace("İ", "i").lower())
    keys, known = [compact(token) for token in tokens], _lexicon().concepts
    words = [Word("", frozenset([concept])) for sign, concept in _SIGNS.items() if re.search(sign, header)]
    at = 0
    while at < len(tokens):
        lengths = range(min(_LONGEST_PHRASE_WORDS, len(tokens) - at), 1, -1)
        phrases = (length for length in lengths if "".join(keys[at : at + length]) in _lexicon().phrases)
        length = next(phrases, int(keys[at] in known))
        if length:
            words.append(Word(" ".join(keys[at : at + length]), known["".join(keys[at : at + length])]))
        elif not tokens[at].isdigit():
            words += _unlisted(tokens[at], keys[at])
        at += length or 1
    return tuple(words)


@lru_cache(maxsize=8192)
def concepts_of(header: str) -> frozenset[str]:
    """A little word counts only at either end: "Date to" is an end, and "Time to repair" is not."""
    words = words_of(header)
    counted = [word for at, word in enumerate(words) if not word.is_little or at in (0, len(words) - 1)]
    return frozenset(concept for word in counted for concept in word.concepts) - {"little"}


def spaced_words(header: str) -> str:
    """The folded header, with a space between the parts of each compound."""
    return " ".join(word.text for word in words_of(header) if word.text)


def _unlisted(token: str, key: str) -> list[Word]:
    if _IS_UNSPACED.match(key):
        return _unspaced_words(key)
    known = _lexicon().concepts
    if listed_key := _by_plural(key) or _by_stem(token, key):
        return [Word(key, known[listed_key])]
    if parts := _compound(key):
        return [Word(part, known[part]) for part in parts]
    if listed_key := _by_abbreviation(key) or _by_spelling(key):
        return [Word(key, known[listed_key])]
    return _half_known(key)


@cache
def _stemmer(language: str) -> snowballstemmer.EnglishStemmer:
    return snowballstemmer.stemmer(_STEMMERS[language])


def _by_plural(key: str) -> str | None:
    singular = key.removesuffix("s")
    return singular if len(singular) >= _SHORTEST_STEM and singular in _lexicon().concepts else None


def _by_stem(token: str, key: str) -> str | None:
    for listed_key, word, language in _lexicon().inflected.get(key[:_SHORTEST_STEM], ()):
        own, listed_stem = (compact(_stemmer(language).stemWord(each)) for each in (token, word))
        if own == listed_stem and len(own) >= _SHORTEST_STEM:
            return listed_key
    return None


def _by_abbreviation(key: str) -> str | None:
    if len(key) < _SHORTEST_ABBREVIATION:
        return None
    alike = _lexicon().inflected.get(key[:_SHORTEST_STEM], ())
    return next((listed_key for listed_key, _, _ in alike if listed_key.startswith(key)), None)


def _by_spelling(key: str) -> str | None:
    nearest = process.extractOne(key, _lexicon().long_words, scorer=OSA.distance, score_cutoff=1)
    return nearest[0] if nearest and len(key) >= _SHORTEST_MISSPELT and nearest[0][0] == key[0] else None


@lru_cache(maxsize=8192)
def _compound(key: str) -> tuple[str, ...]:
    """The known words that make up the whole of it, the longest first; empty if there are none."""
    known = _lexicon().concepts
    if key in known:
        return (key,) if len(key) >= _SHORTEST_PART or "number" in known[key] else ()
    for cut in range(len(key) - 2, _SHORTEST_PART - 1, -1):
        if key[:cut] in known and "little" not in known[key[:cut]]:
            for link in _COMPOUND_LINKS:
                if key.startswith(link, cut) and (rest := _compound(key[cut + len(link) :])):
                    return key[:cut], *rest
    return ()


def _half_known(key: str) -> list[Word]:
    """A compound that begins or ends with a long known word."""
    known = _lexicon().concepts
    for length in range(len(key) - _SHORTEST_PART, _SHORTEST_PART_BESIDE_UNKNOWN - 1, -1):
        for part, rest in ((key[-length:], key[:-length]), (key[:length], key[length:])):
            if part in known:
                return [Word(part, known[part]), Word(rest)]
    return [Word(key)]


def _unspaced_words(run: str) -> list[Word]:
    known, words, at = _lexicon().concepts, [], 0
    while at < len(run):
        end = next((end for end in range(len(run), at, -1) if run[at:end] in known), None)
        if end:
            words.append(Word(run[at:end], known[run[at:end]]))
        elif not words or words[-1].concepts:
            words.append(Word(run[at]))
        at = end or at + 1
    return words
