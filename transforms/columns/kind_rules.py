"""The evidence for the column that tells failures from other stops. Any column of few values may be it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np

from wearline.transforms.columns.evidence import Candidate, KindSorting, candidate_for, evidence_of, weight_of
from wearline.transforms.columns.headers import header_fits
from wearline.transforms.columns.kind_columns import find_kind_columns, kinds_by_header
from wearline.transforms.columns.kind_signs import (
    LEAST_SHARE,
    blank_signs,
    kind_header_signs,
    tick_signs,
    trusted_words,
    word_signs,
)
from wearline.transforms.columns.kind_values import ENOUGH_KNOWN, judge_values, key_of, words_of_values
from wearline.transforms.columns.profile import NEARLY_ALL, Profile
from wearline.transforms.columns.row_clues import UNREAD, RowClues
from wearline.transforms.columns.signs import CLOSE, Sign
from wearline.transforms.columns.survey import Survey
from wearline.transforms.files.cells import joined
from wearline.transforms.names import name_key
from wearline.transforms.values.kinds import KindKey, built_in_kind, kind_in_header, kinds_of

_MOST_KINDS = 150
_DESCRIBING_ROLES = frozenset({"mode", "subsystem", "text", "status"})
# A column with this many sorts of failure says how they failed, too.
_FEWEST_MODES = 3
_SLIGHT_SHARE = 0.03
_SHARE_OF_PLANNED_REMARKS = 0.4


def kind_candidates(survey: Survey, clues: RowClues, *, is_dated_stop: bool) -> list[Candidate]:
    if "kind" in survey.stated:
        settled = _settled(survey, clues, is_dated_stop)
        return [settled, *_stricter(settled)]
    singles = {
        column: _candidate(column, survey, clues, is_dated_stop)
        for column in survey.free(*_DESCRIBING_ROLES)
        if _may_be_kind(column, survey)
    }
    if any(_is_verdict(column, each) for column, each in singles.items()):
        singles = {column: _overruled(each) for column, each in singles.items()}
    found = [variant for each in singles.values() for variant in (each, *_stricter(each))]
    if is_dated_stop and not survey.stated_kinds:
        found += [*_pairs(singles, survey, clues), *_by_remarks(clues, survey, singles)]
    if is_dated_stop and (by_kind := find_kind_columns(survey.free("duration"))):
        hours = candidate_for("kind", [column.header for column in by_kind], {Sign.HOURS_BY_KIND: 1})
        found.append(replace(hours, shares=frozenset({"time"})))
    return [*found, Candidate("kind")]


def _is_verdict(column: Profile, candidate: Candidate) -> bool:
    """Whether the site itself says of each row that it is a failure: by a tick, or as "Corrective" does."""
    if candidate.weight < CLOSE:
        return False
    is_plain = column.share_where(lambda text: built_in_kind(text, is_dated_stop=True) == ("failure", "sure"))
    return candidate.shows(Sign.TICKS_KIND) or (candidate.shows(Sign.HEADER_NAMES) and is_plain > NEARLY_ALL)


def _overruled(candidate: Candidate) -> Candidate:
    """Beside the site's own verdict, a column that only hints at kinds says less."""
    if not candidate.shows(Sign.SORTS_LOOSELY) or candidate.shows(Sign.HEADER_NAMES):
        return candidate
    against = evidence_of("kind", candidate.roles["kind"], {Sign.SORTED_ELSEWHERE: 1})
    return replace(candidate, evidence=candidate.evidence + against)


def _settled(survey: Survey, clues: RowClues, is_dated_stop: bool) -> Candidate:
    [settled], columns = survey.settled("kind"), survey.named(survey.stated["kind"])
    if not columns or kinds_by_header(survey.stated["kind"]):
        return replace(settled, shares=frozenset({"time"}))
    column = _joined(columns)
    if column.distinct > _MOST_KINDS or column.is_free_text:
        return replace(settled, shares=_DESCRIBING_ROLES)
    found = _candidate(column, survey, clues, is_dated_stop)
    return replace(settled, sorting=found.sorting, shares=found.shares)


def _joined(columns: Sequence[Profile]) -> Profile:
    if len(columns) == 1:
        return columns[0]
    headers = tuple(column.header for column in columns)
    return Profile(
        headers[0], columns[0].position, joined([column.cells for column in columns], " "), headers
    )


def _may_be_kind(column: Profile, survey: Survey) -> bool:
    if column.distinct > _MOST_KINDS or column.holds_written_times or column.holds_database_keys:
        return False
    if _holds_own_words(column, survey) or column.holds_ticks:
        return True
    if column.holds_numbers:
        is_code = (
            "code" in column.concepts
            and header_fits(column.header, "mode")
            and column.distinct < column.filled_rows / 10
        )
        return is_code or header_fits(column.header, "kind", Sign.HEADER_NAMES)
    return not column.is_free_text or column.distinct < column.filled_rows / 4


def _holds_own_words(column: Profile, survey: Survey) -> bool:
    own = survey.stated_kinds.listed_keys
    return bool(own) and any(name_key(text) in own for text in column.texts)


def _candidate(column: Profile, survey: Survey, clues: RowClues, is_dated_stop: bool) -> Candidate:
    own = {Sign.ANY_COLUMN: 1, Sign.OWN_WORDS: _holds_own_words(column, survey)}
    if column.holds_ticks and (kind_in_header(column.header) or not is_dated_stop):
        return candidate_for("kind", column.headers, {**own, **tick_signs(column, is_dated_stop)})
    words = trusted_words(column, words_of_values(column, is_dated_stop=is_dated_stop))
    seen = {**own, **kind_header_signs(column, words), **word_signs(column, words), **blank_signs(column)}
    kinds = kinds_of(column.header, column.texts, survey.stated_kinds, is_dated_stop=is_dated_stop)
    modes = sum(kind == "failure" or (kind is None and not survey.stated_kinds) for kind in kinds)
    shares = _DESCRIBING_ROLES if modes >= _FEWEST_MODES else frozenset({"status"})
    is_hopeless = weight_of({**seen, Sign.SORTS_BY_ROWS: 1}) < -CLOSE and "kind" not in survey.stated
    if survey.stated_kinds or is_hopeless:
        return replace(candidate_for("kind", column.headers, seen), shares=shares)
    judged = judge_values(column, words, clues)
    is_sizeable = column.weights > LEAST_SHARE * column.filled_rows
    by_rows = judged.row_weights[is_sizeable]
    is_sorted = seen[Sign.SORTS_PLAINLY] or seen[Sign.SORTS_LOOSELY]
    seen[Sign.SORTS_BY_ROWS] = not is_sorted and (by_rows > CLOSE).any() and (by_rows < -CLOSE).any()
    seen[Sign.NO_FAILURE_VALUE] = "failure" not in judged.sorting.kinds.values()
    if is_sorted and not column.concepts:
        is_failure = column.cells.per_row([judged.sorting.kinds[text] == "failure" for text in column.texts])
        seen[Sign.REMARKS_DISAGREE] = clues.disagree_with(column, is_failure)
    if judged.sorting.is_blind:
        seen |= {Sign.KNOWN_KINDS: 0, Sign.SORTS_LOOSELY: 0}
    is_named = header_fits(column.header, "kind", Sign.HEADER_SUGGESTS)
    seen[Sign.LOG_OF_FAILURES] = (
        column.concepts <= {"cause", "code"} and "cause" in column.concepts and _is_log_of_failures(survey)
    )
    seen[Sign.SORTS_NOTHING] = not is_named and _sorts_nothing(column, judged.sorting, seen[Sign.KNOWN_KINDS])
    return replace(candidate_for("kind", column.headers, seen), sorting=judged.sorting, shares=shares)


def _sorts_nothing(column: Profile, sorting: KindSorting, known_share: float) -> bool:
    """Unknown values beside known kinds may be other kinds. In a list of causes they are more causes."""
    is_doubted = np.array([text in sorting.doubted for text in column.texts])
    is_left_out = np.array([sorting.kinds[text] != "failure" for text in column.texts]) & ~is_doubted
    has_doubts = column.share(is_doubted) > LEAST_SHARE and known_share >= ENOUGH_KNOWN
    return column.share(is_left_out) <= _SLIGHT_SHARE and not has_doubts and not sorting.is_blind


def _stricter(candidate: Candidate) -> Iterator[Candidate]:
    """The same column with every doubtful value left out, for the outcome to choose between them."""
    sorting = candidate.sorting
    if sorting and any(sorting.kinds[value] == "failure" for value in sorting.doubted):
        kinds = {
            value: "other" if value in sorting.doubted and kind == "failure" else kind
            for value, kind in sorting.kinds.items()
        }
        if "failure" in kinds.values():
            evidence = candidate.evidence + evidence_of(
                "kind", candidate.roles["kind"], {Sign.DOUBTS_LEFT_OUT: 1}
            )
            yield replace(
                candidate,
                evidence=evidence,
                sorting=replace(sorting, key=key_of(kinds, "other"), kinds=kinds),
            )


def _pairs(singles: dict[Profile, Candidate], survey: Survey, clues: RowClues) -> Iterator[Candidate]:
    """One column says planned or unplanned, and another whether it was the machine or the weather."""
    sorted_columns = {
        column: each
        for column, each in singles.items()
        if each.weight > -2 * CLOSE and not each.shows(Sign.HEADER_AGAINST)
    }
    for (first, own), (second, _) in permutations(sorted_columns.items(), 2):
        if not own.shows(Sign.SORTS_PLAINLY) or not own.sorting:
            continue
        is_failure = first.cells.per_row([own.sorting.kinds[text] == "failure" for text in first.texts])
        words = words_of_values(second, is_dated_stop=True)
        is_other = second.cells.per_row([word == ("other", "sure") for word in words])
        # "Internal" and "External" alone say who did the work.
        if second.distinct <= 2 and not any(word and word[0] == "failure" for word in words):
            continue
        both = _joined([first, second])
        if (
            is_failure.any()
            and 0.1 < is_other[is_failure].mean() < NEARLY_ALL
            and both.distinct <= _MOST_KINDS
        ):
            judged = judge_values(both, words_of_values(both, is_dated_stop=True), clues)
            seen = {each.sign: each.strength for each in own.evidence} | {Sign.SORTS_FURTHER: 1}
            yield replace(
                candidate_for("kind", both.headers, seen), sorting=judged.sorting, shares=_DESCRIBING_ROLES
            )


def _is_log_of_failures(survey: Survey) -> bool:
    return any(
        each.concepts & {"failure", "problem"} and each.fill > NEARLY_ALL and each.holds_words
        for each in survey.filled
    )


def _by_remarks(clues: RowClues, survey: Survey, singles: dict[Profile, Candidate]) -> Iterator[Candidate]:
    """With no column for it, the remarks may still show which rows are services."""
    for column in clues.remarks[:1]:
        kinds = clues.remark_kinds[column]
        is_read = kinds != UNREAD
        share = np.mean(kinds[is_read] > 0) if is_read.any() else 0
        seen = {
            Sign.ANY_COLUMN: 1,
            Sign.HEADER_UNKNOWN: 1,
            Sign.LOG_OF_FAILURES: _is_log_of_failures(survey),
            Sign.SORTED_ELSEWHERE: any(
                each.weight > -CLOSE / 2 and each.shows(Sign.SORTS_BY_ROWS, Sign.SORTS_LOOSELY)
                for other, each in singles.items()
                if other is not column
            ),
            Sign.PLANNED_REMARKS: min(share / _SHARE_OF_PLANNED_REMARKS, 1),
        }
        sorting = KindSorting(KindKey({}, "failure"), {})
        yield replace(candidate_for("kind", column.headers, seen), sorting=sorting, shares=_DESCRIBING_ROLES)
