"""Finds the header of a sheet, below any titles and legends, on one row or two."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from wearline.transforms.files.sheet import Sheet
from wearline.transforms.vocabulary.concepts import UNIT_OF_TIME, words_of

_SEARCHED_ROWS = 100
_SUBHEADS = {"date", "time", "start", "end", "stop", "restored", "up", UNIT_OF_TIME}
# A row that has this share of the header's names is the header again.
SAME_HEADER = 0.6
_VALUE = re.compile(
    r"[\d\W]*\d[\d\W]*|(\w+\W+)?\d+[-./ 年년]+\w+?[-./, 月월]+\d+.*|\w+ \d\d?\w*,? \d{4}.*|\d+:\d\d.*"
)

Recognition = Callable[[Sequence[str]], float]


@dataclass(frozen=True)
class Header:
    """`names` has one entry for each column of the sheet, blank where the column has no header."""

    rows: range
    names: list[str]


def find_header(sheet: Sheet, recognition: Recognition) -> Header | None:
    """The row that looks most like a header. `recognition` scores how much of one is known."""
    rows = [[" ".join(cell.split()) for cell in row] for row in sheet.top_rows(_SEARCHED_ROWS)]
    widest = max((sum(map(bool, row)) for row in rows), default=0)

    def score(header: Header) -> float:
        named = {name for name in header.names if name}
        below = islice((row for row in rows[header.rows.stop :] if sum(map(bool, row)) > 1), 2)
        # A legend holds header words too, but it isn't followed by dates and figures.
        has_values = [any(map(_VALUE.fullmatch, row)) for row in below]
        weight = 1 if has_values[:1] == [True] else 0.8 if any(has_values) else 0.4
        return weight * (recognition(header.names) + 0.7 * len(named) / widest) - 0.1 * len(header.rows)

    best, best_score = None, float("-inf")
    for header in _candidates(rows):
        if (found := score(header)) > best_score + 0.02:
            best, best_score = header, found
    return best and _first_like(best, rows)


def _first_like(header: Header, rows: list[list[str]]) -> Header:
    """A header that gains a column part-way down reads better there, but the records begin higher up."""
    names = {name.casefold() for name in header.names if name}
    for number, row in enumerate(rows[: header.rows.start - 1] if len(header.rows) == 1 else ()):
        is_like = len(names & {cell.casefold() for cell in row}) >= max(SAME_HEADER * len(names), 3)
        if is_like and number < header.rows.start and any(map(_VALUE.fullmatch, rows[number + 1])):
            return Header(range(number, number + 1), row)
    return header


def _candidates(rows: list[list[str]]) -> Iterator[Header]:
    values = [sum(bool(_VALUE.fullmatch(cell)) for cell in row) for row in rows]
    filled = [sum(map(bool, row)) for row in rows]
    for number, row in enumerate(rows):
        has_few_values = values[number] <= (filled[number] - 1) // 8
        if filled[number] and has_few_values:
            yield Header(range(number, number + 1), row)
            if number and not values[number - 1] and not values[number]:
                yield from _two_rows(number, rows)


def _two_rows(lower: int, rows: list[list[str]]) -> Iterator[Header]:
    """A group's name, like "Start" above "Date" and "Time", goes to each column under it."""
    has_values_below = any(_VALUE.fullmatch(cell) for row in rows[lower + 1 : lower + 3] for cell in row)
    under = [below for above, below in zip(rows[lower - 1], rows[lower], strict=True) if below != above]
    is_subhead = [_is_subhead(cell) for cell in under if cell]
    if (
        not has_values_below
        or sum(map(bool, rows[lower - 1])) < 2
        or 2 * sum(is_subhead) < min(len(is_subhead), 4)
    ):
        return
    names, group = [], ""
    repeats = Counter(rows[lower])
    for above, below in zip(rows[lower - 1], rows[lower], strict=True):
        is_grouped = len(below.split()) == 1 or repeats[below] > 1
        group = above if above and below and above != below else group if is_grouped and not above else ""
        names.append(f"{group} {below}".strip() if group else below or above)
    yield Header(range(lower - 1, lower + 1), names)


def _is_subhead(cell: str) -> bool:
    """A unit, or a word like "Date" or "From": what tells the second row of a header from a record."""
    words = words_of(cell)
    return cell[0] in "([" or (len(words) == 1 and bool(words[0].concepts & _SUBHEADS))


def unique_names(names: Sequence[str]) -> list[str]:
    """A second `Date` is `Date (2)`, and a column with no header is `Column C`, as Excel letters it."""
    seen: Counter[str] = Counter()
    unique = []
    for number, written in enumerate(names):
        name = written or f"Column {_letters(number)}"
        seen[name] += 1
        unique.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return unique


def _letters(number: int) -> str:
    return (_letters(number // 26 - 1) if number >= 26 else "") + chr(ord("A") + number % 26)
