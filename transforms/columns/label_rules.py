"""The evidence for the columns that describe a row: its id, status, remark, subsystem, mode and cost."""

import re
from collections.abc import Callable

import numpy as np

from wearline.transforms.columns.evidence import Candidate, Seen, candidate_for
from wearline.transforms.columns.headers import header_fits, header_signs
from wearline.transforms.columns.profile import MOST, NEARLY_ALL, Profile
from wearline.transforms.columns.signs import Sign
from wearline.transforms.columns.survey import Survey
from wearline.transforms.vocabulary import fold, phrases

_GRADE = re.compile(r"\W*(?:[A-E]|[IV]{1,3})(?:\W*$|\s?[-:().].*)", re.DOTALL)
_MOST_GRADES = 6
_MOST_STATUSES = 200
# The tasks of one job share its number, but not twenty of them.
_MOST_ROWS_PER_ID = 20


def label_candidates(survey: Survey, role: str) -> list[Candidate]:
    if settled := survey.settled(role):
        return settled
    # A remark or a cause may be the kind as well.
    free = survey.free("kind") if role in ("text", "mode", "subsystem") else survey.free()
    found = [
        candidate_for(role, column.headers, {**header_signs(column.header, role), **seen})
        for column in free
        if header_fits(column.header, role) or (role == "text" and column.is_free_text)
        if (seen := _CONTENT_RULES[role](column)) is not None
    ]
    return [*found, *(_cost_parts(survey) if role == "cost" else ()), Candidate(role)]


def _id(column: Profile) -> Seen | None:
    """A bare running number is no id: each month's sheet starts it again."""
    is_bare = not header_fits(column.header, "id", Sign.HEADER_NAMES)
    is_count = is_bare and (column.is_running_number or "1" in column.texts)
    if (
        is_count
        or (is_bare and column.concepts - {"number", "code"})
        or column.holds_written_times
        or column.is_free_text
    ):
        return None
    if column.filled_rows > column.distinct * (1 / NEARLY_ALL if is_bare else _MOST_ROWS_PER_ID):
        return None
    return {
        Sign.BLANKS: 1 - column.fill,
        Sign.UNIQUE: column.distinct / column.filled_rows / 2,
        Sign.MACHINE_MADE: column.holds_database_keys,
    }


def _status(column: Profile) -> Seen | None:
    """A status matters where it marks orders that were cancelled, or time when the machine ran."""
    if column.distinct > _MOST_STATUSES or not column.holds_words:
        return None
    is_cancelled = phrases("values", "cancelled").is_in
    return {
        Sign.FEW_FILLED: 1 - column.fill,
        Sign.HAS_CANCELLED: any(is_cancelled(fold(text)) for text in column.texts),
    }


def _text(column: Profile) -> Seen | None:
    """SAP heads three columns `Description`. The remark is the one that changes from row to row."""
    if not column.holds_words:
        return None
    is_named = header_fits(column.header, "text", Sign.HEADER_SUGGESTS)
    return {
        Sign.FEW_FILLED: 1 - column.fill,
        Sign.FREE_TEXT: column.is_free_text * min(column.fill / MOST, 1) * (0.3 if is_named else 1),
        Sign.VARIED: column.distinct / len(column.cells),
        Sign.CODES_ONLY: not is_named and not column.is_free_text,
        Sign.CONSTANT: not is_named and column.distinct <= _MOST_GRADES and column.mean_words < 2,
    }


def _names(column: Profile) -> Seen | None:
    """`Reason` reads better than the `Reason code` beside it."""
    if column.holds_written_times or column.holds_ticks or column.holds_database_keys:
        return None
    is_list = column.distinct <= 25 or column.distinct < 0.4 * column.filled_rows
    return {
        Sign.FEW_FILLED: 2 * (1 - column.fill),
        Sign.NOT_A_LIST: column.is_free_text and (not is_list or column.distinct > 250),
        Sign.CODES_ONLY: 2 * column.holds_numbers,
        Sign.GRADES: 1 < column.distinct <= _MOST_GRADES
        and column.share_where(_GRADE.fullmatch) > NEARLY_ALL,
    }


def _cost(column: Profile) -> Seen | None:
    if not column.holds_numbers or header_fits(column.header, "cost_part"):
        return None
    is_measure = np.nanmax(column.numbers) > 0
    return {Sign.FEW_FILLED: 1 - column.fill, Sign.CONSTANT: 0.1 * (not is_measure)}


def _cost_parts(survey: Survey) -> list[Candidate]:
    """Labour and materials add up to the cost, where there is no total."""
    parts = [each for each in survey.free() if header_fits(each.header, "cost_part") and each.holds_numbers]
    seen = {Sign.HEADER_HINTS: 1, Sign.VARIED: 0.1}
    return [candidate_for("cost", [part.header for part in parts], seen)] if parts else []


_CONTENT_RULES: dict[str, Callable[[Profile], Seen | None]] = {
    "id": _id,
    "status": _status,
    "text": _text,
    "subsystem": _names,
    "mode": _names,
    "cost": _cost,
}
