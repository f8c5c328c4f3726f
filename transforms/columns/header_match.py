"""How well a header's words name a role."""

import re
from collections.abc import Sequence
from functools import lru_cache

from wearline.transforms.vocabulary import entry, fold, phrases

BEST, GOOD, WEAK = 3.0, 2.0, 1.0
_TIERS = {"best": BEST, "good": GOOD, "weak": WEAK}
_STRIPPED_PENALTY = 0.1
_CONTAINED_PENALTY = 1.3
_LONGEST_HEADER = 80
_WORD_JOINT = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
# "Parts $" holds money, and "$/h" a rate.
_MONEY_SIGN = re.compile(r"[$€£¥₹₽₩](?!\s*/)")
_BRACKETS = re.compile(r"[(\[（].*?[)\]）]")


def header_words(header: str) -> str:
    """The folded header, with `BscStartDate` parted into words."""
    return fold(_WORD_JOINT.sub(" ", header))


def has_word(header: str, group: str) -> bool:
    """Whether the header holds a word from this group of `times` in the vocabulary."""
    return phrases("headers", "times", group).is_in(header_words(header))


def is_tier(score: float, tier: float) -> bool:
    """Whether a score is that of a header which is wholly a phrase of this tier, or a better one."""
    return score >= tier - 2 * _STRIPPED_PENALTY


@lru_cache(maxsize=4096)
def _cores(header: str) -> tuple[str, ...]:
    """The header whole, and without its brackets, fillers and units."""
    unbracketed = header_words(_BRACKETS.sub(" ", header))
    unfilled = phrases("headers", "fillers").removed_from(unbracketed)
    return header_words(header), unbracketed, unfilled, phrases("values", "units").removed_from(unfilled)


def match(header: str, role: str) -> float:
    """0 for no match, up to `BEST`."""
    is_money = bool(_MONEY_SIGN.search(header))
    if len(header) > _LONGEST_HEADER or (is_money and role != "cost"):
        return 0
    whole, *stripped = _cores(header)
    tiers = [(score, phrases("headers", "roles", role, tier)) for tier, score in _TIERS.items()]
    for score, known in tiers:
        if known.is_all_of(whole):
            return score
    never = entry("headers", "roles", role, "never")
    is_barred = phrases("headers", "roles", role, "never").is_in
    for score, known in tiers:
        if any(known.is_all_of(core) for core in stripped if core):
            return score - _STRIPPED_PENALTY
    if never == "*" or is_barred(whole):
        return 0
    by_sign = WEAK if is_money else 0
    return next((score - _CONTAINED_PENALTY for score, known in tiers[:2] if known.is_in(whole)), by_sign)


def recognition(names: Sequence[str]) -> float:
    """How much a row reads like a register's header: the sum, over roles, of the best match in it."""
    names = [name for name in names if name and len(name) <= _LONGEST_HEADER]
    matches = [_matches(name) for name in names]
    return sum(max(scores) for scores in zip(*matches, strict=True))


@lru_cache(maxsize=4096)
def _matches(name: str) -> tuple[float, ...]:
    is_short = len(name.split()) <= 4
    times = (
        GOOD * (is_short and has_word(name, group)) for group in ("start", "end", "stop", "date", "clock")
    )
    scores = [match(name, role) for role in entry("headers", "roles")]
    return (*(score if score == max(scores) else 0 for score in scores), *times)
