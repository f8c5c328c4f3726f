"""What the values of a kind column mean."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from wearline.transforms.names import name_key
from wearline.transforms.vocabulary import entry, fold, phrases

_NUMBERED_CODE = re.compile(r"\b[A-Za-z]{1,3}\d\d?\b")
KINDS = ("failure", "planned", "other", "end", "running")


@lru_cache(maxsize=4096)
def built_in_kind(value: str) -> tuple[str, str] | None:
    """The kind that the built-in words give a value, and the tier of the word that gave it."""
    words, kinds = fold(value), list(entry("kinds"))
    first = fold(value.replace("-", " ").partition(" ")[0])
    for kind in kinds:
        if phrases("kinds", kind, "code").is_all_of(words):
            return kind, "code"
    # PM03 is a site's own code, and says nothing of PM.
    words = fold(_NUMBERED_CODE.sub(" ", value))
    found = [
        (span, kind, tier)
        for tier in ("sure", "likely", "vague")
        for kind in kinds
        for span in phrases("kinds", kind, tier).spans_in(words)
    ]
    for (start, end), kind, tier in found:
        if not any(span != (start, end) and span[0] <= start and end <= span[1] for span, _, _ in found):
            return _by_first_word(first) if tier != "sure" and _by_first_word(first) else (kind, tier)
    return _by_first_word(first)


def _by_first_word(word: str) -> tuple[str, str] | None:
    kinds = (kind for kind in KINDS[:3] if phrases("kinds", kind, "code").is_all_of(word))
    return next(((kind, "code") for kind in kinds if len(word) > 1), None)


def is_flag_column(values: Sequence[str]) -> bool:
    """Whether the values are all ticks, or all yes and no."""
    filled = [fold(value) for value in values if value]
    return bool(filled) and all(
        phrases("values", "yes").is_all_of(word) or phrases("values", "no").is_all_of(word) for word in filled
    )


def kinds_of(
    header: str, values: Sequence[str], stated: Mapping[str, Sequence[str]], *, is_dated_stop: bool
) -> list[str | None]:
    """The kind of each value, or None. Beside a site's own lists, a `likely` word must be the whole value."""
    own = {name_key(word): kind for kind, words in stated.items() for word in words}
    ticked = (built_in_kind(header) or (None if is_dated_stop else "failure",))[0]
    if ticked and is_flag_column(values):
        unticked = "failure" if ticked != "failure" else "other" if is_dated_stop else "end"
        is_ticked = phrases("values", "yes").is_all_of
        return [own.get(name_key(value), ticked if is_ticked(fold(value)) else unticked) for value in values]
    return [own.get(name_key(value)) or _built_in(value, must_be_whole=bool(own)) for value in values]


def _built_in(value: str, *, must_be_whole: bool) -> str | None:
    found = built_in_kind(value)
    if found and must_be_whole and found[1] == "likely":
        return found[0] if phrases("kinds", found[0]).is_all_of(fold(value)) else None
    return found and found[0]
