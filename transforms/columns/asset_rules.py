"""The evidence for the column, or the pair of columns, that names the machine."""

import math
import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from wearline.transforms.columns.evidence import Candidate, Seen, candidate_for, weight_of
from wearline.transforms.columns.headers import header_fits, header_signs
from wearline.transforms.columns.profile import MOST, NEARLY_ALL, Profile
from wearline.transforms.columns.signs import CLOSE, Sign
from wearline.transforms.columns.survey import Survey
from wearline.transforms.values.kinds import built_in_kind
from wearline.transforms.vocabulary.concepts import concepts_of, words_of

_TAG = re.compile(r"\D{1,16}\d[\w ./-]{0,14}|\d{3,}[\w ./-]{0,14}|[A-Z\d]{1,4}-[A-Z\d-]{2,10}")
# A machine's rows are spread over the record. Those of a batch or an order lie within this share of it.
_CLUSTERED_SHARE, _FEWEST_TO_CLUSTER = 0.03, 15
_FEWEST_ROWS_TO_TELL = 30
_VALUES_PROBED = 12
_MANY_TIMES_FINER = 3
_WORDS_IN_SENTENCE = 8
_LARGEST_NUMBER_WITHIN = 20


def asset_candidates(survey: Survey, day_s: np.ndarray | None) -> list[Candidate]:
    """`day_s` has each row's day, by the likeliest start."""
    if settled := survey.settled("asset"):
        return settled
    signs = {column: _signs(column) for column in survey.free() if _may_name_machines(column)}
    signs = {
        column: {**seen, Sign.CLUSTERED_IN_TIME: _is_clustered(column, day_s)}
        for column, seen in signs.items()
        if weight_of(seen) > -2 * CLOSE
    }
    named = [
        column
        for column in signs
        if weight_of(signs[column]) > 0
        and (header_fits(column.header, "asset") or signs[column][Sign.NUMBER_OF_SOMETHING])
    ]
    signs = {column: {**seen, **_beside_others(column, named)} for column, seen in signs.items()}
    ranked = sorted(signs, key=lambda column: -weight_of(signs[column]))
    singles = [
        candidate_for("asset", column.headers, signs[column])
        for rank, column in enumerate(ranked)
        if not any(_is_same_naming(column, better) for better in ranked[:rank] if better in named)
    ]
    return [
        *singles,
        *_pairs(survey, {column: signs[column] for column in named}),
        candidate_for("asset", (), {Sign.SHEET_FOR_EACH if survey.sheets_name_assets else Sign.NO_ASSET: 1}),
    ]


def _may_name_machines(column: Profile) -> bool:
    if column.holds_written_times or (column.holds_ticks and column.distinct > 1):
        return header_fits(column.header, "asset", Sign.HEADER_NAMES) and "1" in column.texts
    if header_fits(column.header, "asset", Sign.HEADER_NAMES):
        return True
    is_measure = (
        column.share(column.numbers % 1 > 0) > 0.2 or column.share_of_words("values", "units") > NEARLY_ALL
    )
    return not (is_measure or column.is_running_number or column.holds_calendar_words)


def _signs(column: Profile) -> Seen:
    is_named = header_fits(column.header, "asset", Sign.HEADER_SUGGESTS)
    per_name = column.filled_rows / column.distinct
    is_all_different = column.filled_rows >= _FEWEST_ROWS_TO_TELL and per_name < 1.1
    is_numbering = {"number"} <= column.concepts <= {"number", "code"} and len(words_of(column.header)) > 1
    is_remark = column.is_free_text and not is_named and per_name < 3
    return {
        **(
            {Sign.HEADER_UNKNOWN: 1}
            if column.concepts == {"description"}
            else header_signs(column.header, "asset")
        ),
        Sign.NAMES_MACHINES: not is_named
        and not column.is_free_text
        and column.share_where(_names_machine) > MOST,
        Sign.BLANKS: _blank_share(column),
        Sign.NAMES_REPEAT: per_name >= 2 and column.distinct > 1,
        Sign.MORE_NAMES: math.log10(column.distinct),
        Sign.LIKE_TAGS: 1 if is_named and column.holds_numbers else column.share_where(_is_like_machine),
        Sign.NUMBER_OF_SOMETHING: is_numbering and per_name >= 3 and column.distinct > 1,
        Sign.ALL_DIFFERENT: is_all_different * (0.3 if is_named else 1),
        Sign.SENTENCES: column.mean_words >= _WORDS_IN_SENTENCE or is_remark,
        Sign.SAYS_KINDS: column.holds_words
        and np.mean([_says_kind(column.texts[place]) for place in column.commonest(_VALUES_PROBED)]) > MOST,
        Sign.MACHINE_MADE: column.holds_database_keys or "key" in column.concepts,
        Sign.CONSTANT: column.distinct == 1 and not is_named,
        Sign.FEW_SMALL_NUMBERS: column.holds_small_whole_numbers,
    }


def _is_clustered(column: Profile, day_s: np.ndarray | None) -> bool:
    """A header that names the asset is trusted: a repair may well be done twice in a week."""
    if day_s is None or header_fits(column.header, "asset", Sign.HEADER_SUGGESTS):
        return False
    days = pd.Series(day_s)[column.cells.is_filled()].dropna()
    by_name = days.groupby(column.cells.codes[days.index]).agg(["min", "max", "size"])
    by_name = by_name[by_name["size"] > 1]
    spans_s = by_name["max"] - by_name["min"]
    return len(by_name) >= _FEWEST_TO_CLUSTER and spans_s.median() < _CLUSTERED_SHARE * (
        days.max() - days.min()
    )


def _blank_share(column: Profile) -> float:
    """A name that is written once, above the rows that share it, is not missing from them."""
    is_written_once = column.distinct == column.filled_rows and bool(column.cells.is_filled()[0])
    return (1 - column.fill) * (0.5 if is_written_once else 1)


def _is_like_machine(name: str) -> bool:
    return bool(_TAG.fullmatch(name)) or _names_machine(name)


def _names_machine(name: str) -> bool:
    """ "Pump 2" does, and "Pump failure" doesn't."""
    return (
        bool(concepts_of(name) & {"asset", "machine_type"})
        and built_in_kind(name, is_dated_stop=True) is None
    )


def _says_kind(name: str) -> bool:
    found = built_in_kind(name, is_dated_stop=True)
    return found is not None and found[1] != "code" and not _is_like_machine(name)


def _is_same_naming(one: Profile, other: Profile) -> bool:
    """A machine's number and its name are no rivals."""
    return abs(one.fill - other.fill) < 0.05 and one.is_fixed_by(other) and other.is_fixed_by(one)


def _is_numbered(column: Profile) -> bool:
    return column.share_where(lambda text: any(map(str.isdigit, text))) > MOST


def _beside_others(column: Profile, named: list[Profile]) -> Seen:
    finer = [
        other
        for other in named
        if other.distinct > 1.1 * column.distinct > 1.1 and other.fill > NEARLY_ALL * column.fill
        if Sign.HEADER_HINTS not in header_signs(other.header, "asset") and column.is_fixed_by(other)
        if not _is_respelt(other, column)
    ]
    # Where `Equipment` says only "Pump", the `Tag` beside it says which.
    has_tag = not _is_numbered(column) and any(map(_is_numbered, finer))
    is_lesser = not header_fits(column.header, "asset", Sign.HEADER_NAMES) or any(
        other.distinct > _MANY_TIMES_FINER * column.distinct
        and header_fits(other.header, "asset", Sign.HEADER_NAMES)
        for other in finer
    )
    return {
        Sign.TAG_TELLS_APART: has_tag,
        Sign.GROUPS_MACHINES: bool(finer) and is_lesser,
        Sign.SPELT_MORE_WAYS: any(_is_respelt(column, other) for other in named),
    }


def _is_respelt(names: Profile, tags: Profile) -> bool:
    """Whether it has more values than the tags only because a few rows spell a name in another way."""
    return names.distinct > tags.distinct and _is_numbered(tags) and _is_same_naming(names, tags)


def _pairs(survey: Survey, named: dict[Profile, Seen]) -> Iterator[Candidate]:
    best = [column for column in named if header_fits(column.header, "asset", Sign.HEADER_NAMES)]
    for name in best:
        for number in best:
            if _is_numbered_within(name, number):
                yield candidate_for(
                    "asset", (name.header, number.header), {**named[name], Sign.NUMBERED_WITHIN: 1}
                )
        # A numbered name under several lines is one machine that moves.
        for group in () if _is_numbered(name) else survey.free():
            if _has_same_names(group, name):
                yield candidate_for(
                    "asset", (group.header, name.header), {**named[name], Sign.NAME_IN_EACH_LINE: 1}
                )


def _is_numbered_within(name: Profile, number: Profile) -> bool:
    """A `Machine` of 1, 2, 3 that is counted anew for each `Equipment`."""
    is_small = number.share(number.numbers < _LARGEST_NUMBER_WITHIN) > NEARLY_ALL and not name.holds_numbers
    has_repeats = number.filled_rows > 3 * number.distinct
    return is_small and has_repeats and not (name.is_fixed_by(number) or number.is_fixed_by(name))


def _has_same_names(group: Profile, name: Profile) -> bool:
    """A line or plant, where each has its own `Filler`."""
    is_group = header_fits(group.header, "asset_group") and group.fill > NEARLY_ALL * name.fill
    is_few = 1 < group.distinct < group.filled_rows / 5 and name.distinct > 1
    return is_group and is_few and group is not name and not group.is_fixed_by(name)
