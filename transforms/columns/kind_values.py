"""Sorts the values of a kind column: by their own words, and by what their rows show."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from wearline.transforms.columns.evidence import KindSorting, Seen, weight_of
from wearline.transforms.columns.headers import header_fits
from wearline.transforms.columns.profile import MOST, NEARLY_ALL, Profile
from wearline.transforms.columns.row_clues import RowClues
from wearline.transforms.columns.signs import CLOSE, Sign
from wearline.transforms.values.kinds import KINDS, KindKey, built_in_kind
from wearline.transforms.vocabulary import compact, entry, fold, listed, phrases
from wearline.transforms.vocabulary.concepts import concepts_of, words_of

_WORD_SIGNS = {
    "sure": Sign.WORD_SURE,
    "code": Sign.WORD_CODE,
    "likely": Sign.WORD_LIKELY,
    "mixed": Sign.WORD_MIXED,
    "maintenance": Sign.WORD_MAINTENANCE,
}
# The share of a column that must be known for it to say much of the rest.
ENOUGH_KNOWN = 0.25
# Remarks decide an unknown value where this share of them say anything. It takes more to overrule a usual
# code, as where a site uses PM01 for its services.
_TELLING_SHARE, _OVERRULING_SHARE = 0.3, 0.7
_LEAST_SHARE_OF_OWN_WORD = 0.02
_SIZEABLE_SHARE = 0.1
_LONGEST_CODE = 4

# The kind that the built-in words give a value, and the tier of the word.
Word = tuple[str, str] | None


def words_of_values(column: Profile, *, is_dated_stop: bool) -> list[Word]:
    """The kind and tier of each value, by a set of codes that fits, or by the built-in words."""
    words = [built_in_kind(text, is_dated_stop=is_dated_stop) for text in column.texts]
    keys = [compact(text.partition(" -")[0]) for text in column.texts]
    for code_set in entry("kinds", "code_sets").values():
        kinds = {compact(code): kind for kind, codes in code_set.items() for code in listed(codes)}
        found = [kinds.get(key) for key in keys]
        if column.share([kind is not None for kind in found]) > NEARLY_ALL and "failure" in found:
            return [(kind, "code") if kind else word for kind, word in zip(found, words, strict=True)]
    kinds_found = {word[0] for word in words if word and word[1] != "vague"}
    if "failure" in kinds_found or "other" not in kinds_found:
        return words
    return [
        ("failure", "maintenance")
        if word == ("planned", "likely") and "maintenance" in concepts_of(text)
        else word
        for text, word in zip(column.texts, words, strict=True)
    ]


@dataclass(frozen=True)
class Judged:
    """A column's sorting, and for each value the weight that its rows alone give for its being a failure."""

    sorting: KindSorting
    row_weights: np.ndarray


@dataclass(frozen=True)
class _Verdict:
    """The weight for a value's being a failure, its rows' part of that, and what else it would be."""

    weight: float
    row_weight: float
    other_kind: str


def judge_values(column: Profile, words: Sequence[Word], clues: RowClues) -> Judged:
    """A value is a failure where the evidence for that outweighs the evidence against."""
    setting = _setting_signs(column, words)
    verdicts = [_verdict(column, place, word, setting, clues) for place, word in enumerate(words)]
    if any(
        each.weight > 0
        for each, word in zip(verdicts, words, strict=True)
        if word in (("failure", "code"), ("failure", "sure"))
    ):
        # Services find faults too. That makes them no failures, while the code for failures holds.
        verdicts = [
            replace(each, weight=min(each.weight, -CLOSE))
            if word and word[0] != "failure" and word[1] == "code"
            else each
            for each, word in zip(verdicts, words, strict=True)
        ]
    if header_fits(column.header, "kind", Sign.HEADER_NAMES):
        verdicts = _with_one_own_code(column, words, verdicts)
    by_text = dict(zip(column.texts, verdicts, strict=True))
    kinds = {text: "failure" if each.weight > 0 else each.other_kind for text, each in by_text.items()}
    by_size = sorted(zip(-column.cells.counts(), column.texts, strict=True))
    doubted = tuple(text for count, text in by_size if count and abs(by_text[text].weight) < CLOSE)
    key = key_of(kinds, "failure" if weight_of(setting) > 0 else "other")
    sorting = KindSorting(key, kinds, doubted, is_blind="failure" not in kinds.values() and bool(doubted))
    return Judged(sorting, np.array([each.row_weight for each in verdicts]))


def _with_one_own_code(column: Profile, words: Sequence[Word], verdicts: list[_Verdict]) -> list[_Verdict]:
    """A site has several codes for a reason.

    Where the rows of several read as failures, only the likeliest is sure.
    """
    codes = [
        place
        for place, text in enumerate(column.texts)
        if words[place] is None and 0 < len(text) <= _LONGEST_CODE and verdicts[place].weight > 0
    ]
    surest = max(
        codes, key=lambda place: (round(verdicts[place].weight), column.weights[place]), default=None
    )
    return [
        replace(each, weight=min(each.weight, CLOSE / 2)) if place in codes and place != surest else each
        for place, each in enumerate(verdicts)
    ]


def _verdict(column: Profile, place: int, word: Word, setting: Seen, clues: RowClues) -> _Verdict:
    text = column.texts[place]
    if word and word[1] != "vague":
        kind, tier = word
        row_weight, row_kind = (
            clues.judge(column, place, _OVERRULING_SHARE) if tier == "code" else (0, "other")
        )
        weight = _WORD_SIGNS[tier].weight * (1 if kind == "failure" else -1) + row_weight
        return _Verdict(weight, row_weight, row_kind if kind == "failure" else kind)
    row_weight, row_kind = clues.judge(column, place, _TELLING_SHARE)
    # In a column that is seldom filled in, a blank is not one more kind.
    if not text and column.fill <= MOST:
        return _Verdict(row_weight, row_weight, row_kind)
    weight = row_weight + weight_of({**setting, Sign.NAMES_PART: _names_part(text)})
    # Faults come up in all sorts of work. Beside "Breakdown", that raises a doubt and no more.
    if Sign.BESIDE_FAILURE_WORD in setting and not _names_part(text):
        weight = min(weight, -CLOSE / 2)
    return _Verdict(weight, row_weight, row_kind)


def key_of(kinds: dict[str, str], otherwise: str | None) -> KindKey:
    lists = defaultdict(list)
    for text in sorted(kinds):
        lists[kinds[text]].append(text)
    return KindKey({kind: lists[kind] for kind in KINDS if kind in lists}, otherwise)


def _setting_signs(column: Profile, words: Sequence[Word]) -> Seen:
    """What the column as a whole says of a value that it doesn't explain."""
    faults = column.share([word is not None and word[0] == "failure" for word in words])
    plain = column.share(
        [_is_plain_failure(text, word) for text, word in zip(column.texts, words, strict=True)]
    )
    if plain > MOST * faults and plain > _LEAST_SHARE_OF_OWN_WORD:
        return {Sign.BESIDE_FAILURE_WORD: 1}
    is_any_known = any(word and word[1] != "vague" for word in words) or any(map(_names_part, column.texts))
    unknown = column.share([word is None for word in words])
    others = column.share([word is not None and word[0] != "failure" and word[1] == "sure" for word in words])
    is_headed_faults = bool(column.concepts & {"failure", "problem", "part", "system"})
    return {
        Sign.UNDER_FAILURE_HEADER: is_headed_faults and others <= _SIZEABLE_SHARE,
        Sign.AMONG_FAULTS: _leaning(column, words) * min((1 - unknown) / ENOUGH_KNOWN, 1),
        Sign.IN_A_REGISTER: is_any_known or column.distinct == 1,
    }


def _leaning(column: Profile, words: Sequence[Word]) -> float:
    """From -1, where no known value is a fault, to 1, where all are."""
    kinds = np.array(
        [word[0] if word and word[1] != "vague" and word[0] != "running" else "" for word in words]
    )
    is_known = (kinds != "") & (column.weights > 0)
    if not is_known.any():
        return 0
    if (
        set(kinds[is_known]) == {"planned"}
        and column.share([word is None for word in words]) > _SIZEABLE_SHARE
    ):
        return 0.5  # The failures must be among the rest.
    is_fault = kinds[is_known] == "failure"
    return 2 * is_fault.mean() - 1


def _is_plain_failure(text: str, word: Word) -> bool:
    """A word like "Breakdown" stands for any failure, where "Motor fault" is one of many."""
    if word is None or word[0] != "failure" or word[1] not in ("sure", "code"):
        return False
    rest = phrases("kinds", "words").removed_from(fold(text))
    return word[1] == "code" or (
        not _names_part(rest)
        and all(each.concepts or len(each.text) <= _LONGEST_CODE for each in words_of(rest))
    )


def _names_part(text: str) -> bool:
    return bool(text) and phrases("remarks", "subsystems").is_in(fold(text))
