"""The words by which headers, kinds, dates and remarks are understood, kept in the YAML files here.

In those files a list is one text with commas, perhaps under a key for each language. Case, accents and
punctuation don't count, and `*` stands for any letters at that end of a word.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, cached_property
from importlib.resources import files
from typing import Any

import yaml

# Chinese and Korean put no space between a word and its neighbours.
UNSPACED = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af"
_UNSPACED_RUN = re.compile(f"[{UNSPACED}]+")
_WORD = re.compile(rf"[{UNSPACED}]+|\d+|(?:[^\W\d_{UNSPACED}]|\*)+")
_ACCENTS = re.compile("[\u0300-\u036f]")
# Unicode takes these for letters of their own, but people type them without the stroke or with the dot.
_STROKED = str.maketrans("ıłŁ", "ill")


def fold(text: str, *, keep_stars: bool = False) -> str:
    """The text's words and numbers, in lower case, without accents, and one space apart."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFKD", text)))
        text = text.translate(_STROKED)
    return " ".join(_WORD.findall(text.casefold() if keep_stars else text.casefold().replace("*", " ")))


def compact(text: str) -> str:
    """The folded text with no spaces: the key by which headers are compared."""
    return fold(text).replace(" ", "")


@cache
def _file(name: str) -> dict[str, Any]:
    source = files(__name__).joinpath(f"{name}.yaml").read_text(encoding="utf-8")
    return yaml.load(source, getattr(yaml, "CBaseLoader", yaml.BaseLoader))


def entry(file: str, *keys: str) -> Any:
    """What a vocabulary file holds under these keys; empty if it has no such entry."""
    found = _file(file)
    for key in keys:
        found = found.get(key, {})
    return found


def listed(found: Any) -> list[str]:
    """Every phrase in an entry, as written."""
    if isinstance(found, dict):
        return [phrase for inner in found.values() for phrase in listed(inner)]
    return [phrase.strip() for phrase in found.split(",") if phrase.strip()]


class Phrases:
    """Finds a list of phrases in folded text."""

    def __init__(self, written: Iterable[str]) -> None:
        folded = {fold(phrase, keep_stars=True) for phrase in written} - {""}
        self._phrases = sorted(folded, key=lambda phrase: (-len(phrase), phrase))
        self._whole = {phrase.replace(" ", "") for phrase in folded if "*" not in phrase}
        self._has_stars = any("*" in phrase for phrase in folded)

    @cached_property
    def _anywhere(self) -> re.Pattern[str]:
        unspaced = [phrase.replace(" ", " ?") for phrase in self._phrases if _UNSPACED_RUN.search(phrase)]
        spaced = [phrase.replace("*", r"\w*") for phrase in self._phrases if not _UNSPACED_RUN.search(phrase)]
        return re.compile("|".join([rf"\b(?:{'|'.join(spaced) or '(?!)'})\b", *unspaced]))

    def is_all_of(self, folded: str) -> bool:
        is_whole = folded.replace(" ", "") in self._whole
        return is_whole or (self._has_stars and bool(self._anywhere.fullmatch(folded)))

    def is_in(self, folded: str) -> bool:
        return folded.replace(" ", "") in self._whole or bool(self._anywhere.search(folded))

    def spans_in(self, folded: str) -> list[tuple[int, int]]:
        return [found.span() for found in self._anywhere.finditer(folded)]

    def removed_from(self, folded: str) -> str:
        return " ".join(self._anywhere.sub(" ", folded).split())


@cache
def phrases(file: str, *keys: str) -> Phrases:
    return Phrases(listed(entry(file, *keys)))


@cache
def meanings(file: str, *keys: str) -> dict[str, str]:
    """For an entry whose keys each list words: the key that each folded word is under."""
    return {fold(word): key for key, words in entry(file, *keys).items() for word in listed(words)}
