"""When two spellings are one name, and when they only look alike."""

import re
import unicodedata
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from rapidfuzz import process
from rapidfuzz.distance import OSA

from wearline.transforms.vocabulary import fold, phrases

UNASSIGNED = "unassigned"
_SPACING = re.compile(r"[\s_/\-\u2010-\u2015\u200b]+")
_IDLE_SPACE = re.compile(r"(?<!\d) | (?!\d)")
_EXPORT_MARKS = re.compile(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f\ufeff]|(?<=\d{3})\.0$|^'(?=\d+$)")
_MOST_COMPARED = 300
_SHORTEST_MISSPELT_WORD = 5
_TIMES_RARER = 5
_LETTER_FOR_ZERO = re.compile(r"(?<=[\d\s-])[Oo](?=\d)|(?<=\d)[Oo]$")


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
    return sorted(pair for group in _with_same_numbers(names) for pair in _alike(group[:_MOST_COMPARED]))


def _with_same_numbers(names: Iterable[str]) -> list[list[tuple[str, list[str]]]]:
    """Groups of two names or more, each name with its words. A letter O may stand for a zero."""
    by_numbers = defaultdict(list)
    for name in sorted(names):
        parts = fold(_LETTER_FOR_ZERO.sub("0", name)).split()
        numbers = tuple(part.lstrip("0") for part in parts if part.isdigit())
        by_numbers[numbers].append((name, [part for part in parts if not part.isdigit()]))
    return [group for group in by_numbers.values() if len(group) > 1]


def _alike(group: list[tuple[str, list[str]]]) -> list[tuple[str, str]]:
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


def misspelt_names(rows: Mapping[str, int], listed: Sequence[str]) -> dict[str, str]:
    """For each rare name that is one slip from a single far commoner one, that name.

    Their numbers must be the same. A `listed` name is never misspelt.
    """
    meant: dict[str, str] = {}
    listed_keys = set(map(name_key, listed))
    for group in _with_same_numbers(filter(None, rows)):
        common = sorted(group, key=lambda pair: -rows[pair[0]])[:_MOST_COMPARED]
        for name, words in (pair for pair in group if name_key(pair[0]) not in listed_keys):
            commoner = common[: bisect(common, -_TIMES_RARER * rows[name], key=lambda pair: -rows[pair[0]])]
            near = [other for other, others in commoner if _is_mistyped(words, others)]
            meant |= {name: near[0]} if len(near) == 1 else {}
    return {name: other for name, other in meant.items() if other not in meant}


def _is_mistyped(words: list[str], meant: list[str]) -> bool:
    """A slip seldom falls on a word's first letter. In a short word, or as a last letter, it may be meant."""
    if "".join(words) == "".join(meant):
        return True
    slips = [pair for pair in zip(words, meant, strict=False) if pair[0] != pair[1]]
    if len(words) != len(meant) or len(slips) != 1:
        return False
    word, other = slips[0]
    is_long = len(other) >= _SHORTEST_MISSPELT_WORD or (len(other) > 3 and len(word) != len(other))
    is_shuffled = len(other) > 3 and sorted(word) == sorted(other)
    is_word = phrases("remarks", "ordinary").is_all_of(word)
    is_suffix = len(word) == len(other) and word[:-1] == other[:-1]
    return (
        word[0] == other[0]
        and not is_suffix
        and (is_long or is_shuffled)
        and not is_word
        and OSA.distance(word, other) == 1
    )
