"""What one column's header, words and ticks show of its being the kind."""

from collections.abc import Sequence

from wearline.transforms.columns.evidence import Seen, weight_of
from wearline.transforms.columns.headers import header_fits, header_signs
from wearline.transforms.columns.kind_values import ENOUGH_KNOWN, Word
from wearline.transforms.columns.profile import MOST, NEARLY_ALL, Profile
from wearline.transforms.columns.signs import Sign
from wearline.transforms.values.durations import unit_in_header
from wearline.transforms.values.kinds import KINDS, kind_in_header, says_yes
from wearline.transforms.vocabulary.concepts import words_of

_MOST_PLAIN_KINDS, _MOST_SPELLED_OUT = 30, 6
# Below this share of the rows, a kind is a slip of the pen or a chance word.
LEAST_SHARE = 0.01
_LEAST_FILL = 0.2


def trusted_words(column: Profile, words: list[Word]) -> list[Word]:
    """A short code could be anything, unless the header names the kind or most values are such codes."""
    is_mostly_known = column.share([word is not None for word in words]) > MOST
    has_several = (
        len({word[0] for word, text in zip(words, column.texts, strict=True) if word and len(text) > 1}) > 1
    )
    if header_fits(column.header, "kind", Sign.HEADER_SUGGESTS) or (is_mostly_known and has_several):
        return words
    pairs = zip(words, column.texts, strict=True)
    return [None if word and word[1] == "code" and len(text) <= 3 else word for word, text in pairs]


def kind_header_signs(column: Profile, words: Sequence[Word]) -> Seen:
    """Values that spell out their kinds make up for a header that says nothing of them."""
    seen = header_signs(column.header, "kind")
    if seen.get(Sign.HEADER_AGAINST) or weight_of(seen) >= Sign.HEADER_SUGGESTS.weight:
        return seen
    is_spelled_out = {("failure", "sure"), ("planned", "sure")} <= set(
        words
    ) and column.distinct <= _MOST_SPELLED_OUT
    if (
        is_spelled_out
        and column.share([word is not None and word[1] == "sure" for word in words]) > NEARLY_ALL
    ):
        return {Sign.VALUES_NAME_ROLE: 1}
    return {Sign.HEADER_UNKNOWN: 1} if Sign.HEADER_OTHER in seen else seen


def blank_signs(column: Profile) -> Seen:
    """A blank under `Maintenance type` says something too: that no maintenance was done."""
    is_named = header_fits(column.header, "kind", Sign.HEADER_NAMES)
    blank = Sign.FEW_FILLED if is_named and column.fill >= _LEAST_FILL else Sign.BLANKS
    return {blank: 1 - column.fill, Sign.MOSTLY_BLANK: column.fill < _LEAST_FILL}


def word_signs(column: Profile, words: Sequence[Word]) -> Seen:
    def share(kinds: Sequence[str], tiers: Sequence[str]) -> float:
        return column.share([word is not None and word[0] in kinds and word[1] in tiers for word in words])

    plain, any_tier = ("sure", "code"), ("sure", "code", "likely", "mixed", "maintenance")
    has_failures, has_faults = (share(KINDS[:1], tiers) > 0 for tiers in (plain, any_tier))
    has_others, has_loose_others = (share(KINDS[1:], tiers) > LEAST_SHARE for tiers in (plain, any_tier))
    # "Other" is no failure beside "Breakdown", but beside "Mechanical" it is one more trade.
    has_rest = has_failures and share(("other",), ("vague",)) > LEAST_SHARE
    known = share(KINDS, any_tier)
    # A list of causes is bound to hold a word like "failure" somewhere.
    is_plain = (
        has_failures
        and (has_loose_others or has_rest)
        and known > MOST
        and column.distinct <= _MOST_PLAIN_KINDS
    )
    is_loose = not is_plain and (has_others or (has_faults and has_loose_others))
    return {
        Sign.KNOWN_KINDS: known,
        Sign.SORTS_PLAINLY: is_plain,
        Sign.SORTS_LOOSELY: is_loose
        * (1 if has_others and has_faults else 0.5)
        * min(known / ENOUGH_KNOWN, 1),
    }


def tick_signs(column: Profile, is_dated_stop: bool) -> Seen:
    """ "Breakdown" and "Planned?" tick a kind.

    "Production reporting only" holds a word for one, and doesn't.
    """
    words = [word for word in words_of(column.header) if not word.is_little and "flag" not in word.concepts]
    is_kind = kind_in_header(column.header) in ("failure", "planned", "end") and not unit_in_header(
        column.header
    )
    if not is_dated_stop:
        return {Sign.TICKS_KIND: is_kind or header_fits(column.header, "kind")}
    is_plain = bool(column.concepts & {"failure", "unplanned", "planned", "maintenance"})
    is_kind = (
        is_kind
        and not column.concepts & {"duration", "time", "count"}
        and (column.distinct > 1 or any(map(says_yes, column.texts)))
    )
    return {
        Sign.TICKS_KIND: is_kind * (1 if is_plain else 0 if "stop" in column.concepts else 0.4),
        Sign.HEADER_AGAINST: bool(column.concepts & {"priority", "person", "cost", "action"}),
        Sign.HEADER_STRAYS: 2
        * max(len(words) - 2, sum(not word.concepts for word in words) * (len(words) > 1)),
        Sign.CONSTANT: column.distinct == 1 and column.fill == 1,
    }
