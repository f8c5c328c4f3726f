"""What the values of a kind column mean."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from wearline.transforms.names import name_key
from wearline.transforms.vocabulary import Phrases, entry, fold, phrases
from wearline.transforms.vocabulary.concepts import concepts_of, words_of

_NUMBERED_CODE = re.compile(r"\b[A-Za-z]{1,3}\d\d?\b")
_TAG = re.compile(r"[A-Za-z]+-\d{3}")
KINDS = ("failure", "planned", "other", "end", "running")
_WORDS_IN_SENTENCE, _WORDS_IN_HEAD = 6, 3
_RANKED_KINDS = ("other", "end", "failure", "planned", "running")


@dataclass(frozen=True)
class KindKey:
    """How to sort a column's values: by these lists, then by the built-in words, and else as `otherwise`."""

    lists: Mapping[str, Sequence[str]] = field(default_factory=dict)
    otherwise: str | None = None

    def __bool__(self) -> bool:
        return bool(self.lists or self.otherwise)

    @property
    def listed_keys(self) -> set[str]:
        """The `name_key` of each listed value that isn't blank."""
        return {name_key(value) for values in self.lists.values() for value in values if value}


def _words(kind: str, *tier: str) -> Phrases:
    return phrases("kinds", "words", kind, *tier)


@lru_cache(maxsize=8192)
def built_in_kind(value: str, *, is_dated_stop: bool = False) -> tuple[str, str] | None:
    """The kind that the built-in words give a value, and the tier of the word that gave it.

    Among dated stops "drive end" and "suspension" are parts, so `end` must be the whole value.
    """
    words = fold(value)
    for kind in entry("kinds", "words"):
        if _words(kind, "code").is_all_of(words):
            return kind, "code"
    kinds = [kind for kind in _RANKED_KINDS if kind != "end" or not is_dated_stop or _says_only_end(words)]
    by_first_word = (
        None if _TAG.match(value) else _by_first_word(fold(value.replace("-", " ").partition(" ")[0]))
    )
    # PM03 is a site's own code, and says nothing of PM.
    words = fold(_NUMBERED_CODE.sub(" ", value))
    found = [
        (span, kind, tier)
        for tier in ("sure", "likely", "vague")
        for kind in kinds
        for span in _words(kind, tier).spans_in(words)
        if kind == "failure" or (kind, tier) == ("planned", "sure") or _is_at_head(span[0], words)
    ]
    said = [
        (kind, tier)
        for (start, end), kind, tier in found
        if not any(span != (start, end) and span[0] <= start and end <= span[1] for span, _, _ in found)
    ]
    if said[:1] == [("failure", "sure")] and ("planned", "sure") in said and _is_planned_corrective(words):
        return "planned", "mixed"
    return said[0] if said and (said[0][1] == "sure" or not by_first_word) else by_first_word


def _is_planned_corrective(words: str) -> bool:
    is_short = words.count(" ") < _WORDS_IN_HEAD
    return is_short and "planned" in concepts_of(words) and phrases("kinds", "corrective").is_in(words)


def _is_at_head(start: int, words: str) -> bool:
    """A sentence about a fault may mention a service or the weather in passing, but doesn't open with it."""
    return words.count(" ") < _WORDS_IN_SENTENCE or words.count(" ", 0, start) < _WORDS_IN_HEAD


def _says_only_end(words: str) -> bool:
    return words.startswith("end of") or (not words.startswith("suspen") and _words("end").is_all_of(words))


def _by_first_word(word: str) -> tuple[str, str] | None:
    kinds = (kind for kind in KINDS[:3] if _words(kind, "code").is_all_of(word))
    return next(((kind, "code") for kind in kinds if len(word) > 1), None)


def says_yes(value: str) -> bool | None:
    """True for a tick or a yes, False for a no, and None for anything else. `Evet/Yes` is a yes."""
    words = fold(value.removesuffix(".0")).split()
    for answer, key in ((True, "yes"), (False, "no")):
        if 0 < len(words) <= 2 and all(map(phrases("values", key).is_all_of, words)):
            return answer if len(words) == 1 or not any(map(str.isdigit, words)) else None
    return None


def is_flag_column(values: Sequence[str]) -> bool:
    """Whether the values are all ticks, or all yes and no."""
    return any(values) and all(says_yes(value) is not None for value in values if value)


def kind_in_header(header: str) -> str | None:
    """What a tick or a figure under this header says of its row."""
    found = built_in_kind(header) or built_in_kind(" ".join(word.text for word in words_of(header)))
    return found and found[0]


def kinds_of(header: str, values: Sequence[str], key: KindKey, *, is_dated_stop: bool) -> list[str | None]:
    """The kind of each value, or None.

    Beside lists with no `otherwise`, a `likely` word must be the whole value.
    """
    own = {name_key(word): kind for kind, words in key.lists.items() for word in words}
    ticked = kind_in_header(header) or (None if is_dated_stop else "failure")
    if ticked and is_flag_column(values):
        unticked = "failure" if ticked != "failure" else "other" if is_dated_stop else "end"
        return [own.get(name_key(value), ticked if says_yes(value) else unticked) for value in values]
    return [own.get(name_key(value)) or _by_words(value, key, is_dated_stop) for value in values]


def _by_words(value: str, key: KindKey, is_dated_stop: bool) -> str | None:
    found = built_in_kind(value, is_dated_stop=is_dated_stop)
    if found is None:
        return key.otherwise
    kind, tier = found
    if tier == "likely" and key.lists and not key.otherwise and not _words(kind).is_all_of(fold(value)):
        return None
    return key.otherwise or kind if tier == "vague" else kind
