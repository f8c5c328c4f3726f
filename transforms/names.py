"""When two spellings are one name, and when they only look alike."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence

from rapidfuzz import process
from rapidfuzz.distance import OSA

from wearline.transforms.vocabulary import fold

UNASSIGNED = "unassigned"
_SPACING = re.compile(r"[\s_/\-\u2010-\u2015\u200b]+")
_IDLE_SPACE = re.compile(r"(?<!\d) | (?!\d)")
_EXPORT_MARKS = re.compile(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f\ufeff]|(?<=\d{3})\.0$|^'(?=\d+$)")
_MOST_COMPARED = 300
_SHORTEST_MISSPELT_WORD = 5


def tidy_name(name: str) -> str:
    """The name with single spaces and no control codes, and `4711.0` as the `4711` that it was."""
    return _EXPORT_MARKS.sub("", unicodedata.normalize("NFC", " ".join(name.split()))).strip()


def name_key(name: str) -> str:
    """The key under which two spellings are one asset.

    Case, spaces and dashes don't count, except between digits: `cv 01` is `CV-01`, but `1-11` is not `11-1`.
    """
    spaced = _SPACING.sub(" ", unicodedata.normalize("NFKC", tidy_name(name)).casefold())
    return _IDLE_SPACE.sub("", spaced) or name


def near_duplicates(names: Sequence[str]) -> list[tuple[str, str]]:
    """Pairs that hold the same numbers, and differ by leading zeros, punctuation or one slip in a word."""
    by_numbers = defaultdict(list)
    for name in sorted(names):
        parts = fold(name).split()
        numbers = tuple(part.lstrip("0") for part in parts if part.isdigit())
        by_numbers[numbers].append((name, [part for part in parts if not part.isdigit()]))
    return sorted(pair for group in by_numbers.values() for pair in _alike(group[:_MOST_COMPARED]))


def _alike(group: list[tuple[str, list[str]]]) -> list[tuple[str, str]]:
    if len(group) < 2:
        return []
    letters = ["".join(words) for _, words in group]
    distances = process.cdist(letters, letters, scorer=OSA.distance, score_cutoff=1)
    return [
        (group[first][0], group[second][0])
        for first, second in zip(*(distances <= 1).nonzero(), strict=True)
        if first < second and (not distances[first, second] or _is_slip(group[first][1], group[second][1]))
    ]


def _is_slip(words: list[str], others: list[str]) -> bool:
    """`Pump A` and `Pump B` are two machines; `Crusher` and `Crsuher` are probably one."""
    differing = set(words) ^ set(others)
    return len(differing) == 2 and min(map(len, differing)) >= _SHORTEST_MISSPELT_WORD
