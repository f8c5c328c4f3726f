"""Says which of several like parts a row is about, from its column or from its remark."""

import re
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wearline.transforms.files.cells import Cells, as_numpy, combinations
from wearline.transforms.vocabulary import UNSPACED, entry, fold, listed

SEVERAL = "; "
"""Stands between the positions of a row that is about more than one."""
_OPPOSITES = (("left", "right"), ("front", "rear"), ("inner", "outer"), ("upper", "lower"))
_SIDES = [side for pair in _OPPOSITES for side in pair]
_NUMBERS = r"\d{1,3}(?: ?(?:[,&+/]|and|y|e|et|und) ?\d{1,3})*"
# After a number, these make it a date, a measure or a count.
_NO_POSITION = r"[\pL\d]|[.:,/-]\d| ?(?:x|mm|in|hr|h|psi|bar|off)\b"


def read_positions(column: Cells, remarks: Cells) -> Cells:
    """Like `left front`, or `3; 4`. The column wins wherever it is filled."""
    stated = column.renamed(_of_column(column.values))
    unstated = np.flatnonzero(~stated.is_filled())
    if not len(unstated):
        return stated
    said = remarks.renamed(_of_remarks(remarks.values))
    return stated.replaced(unstated, said.take(unstated)) if len(unstated) < len(column) else said


def _of_column(values: pa.Array) -> list[str]:
    """A value like "Head pulley, left" says more than its side, and is kept as it is."""
    texts = [text.strip().lower() for text in values.to_pylist()]
    texts = [f"pos {text}" if re.fullmatch(_NUMBERS, text) else text for text in texts]
    written = pa.array(texts, pa.large_string())
    words = "|".join(_words("positions", key) for key in entry("remarks", "positions"))
    is_plain = as_numpy(pc.match_substring_regex(written, rf"^(?:{words}|[^\pL])*$"))
    found = _of_remarks(written).to_pylist()
    return [
        known if plain and known else fold(text)
        for text, known, plain in zip(texts, found, is_plain, strict=True)
    ]


def _of_remarks(remarks: pa.Array) -> pa.Array:
    """Each pattern is tried only on the remarks that may hold it."""
    any_side = "|".join(_words("positions", side) for side in _SIDES)
    before_number = f"{_words('positions', 'number')}|{_words('like_parts')}"
    numbered = rf"(?i)(?:#|(?:^|[^\pL])(?:{before_number}))[ .:#-]*"
    lowered = pc.utf8_lower(remarks)
    sides, numbers = np.zeros(len(remarks), np.int64), Cells.repeated("", len(remarks))
    places = _that_may_hold(lowered, f"(?:^|[^a-z])(?:{any_side})(?:$|[^a-z])")
    for bit, side in enumerate(_SIDES):
        sides[places] += _holds(remarks.take(places), _words("positions", side)) * 2**bit
    places = _that_may_hold(lowered, rf"(?:#|(?:^|[^a-z])(?:{before_number}))[ .:#-]*\d")
    places = places[as_numpy(pc.match_substring_regex(remarks.take(places), rf"{numbered}\d"))]
    found = pc.extract_regex(remarks.take(places), rf"{numbered}(?P<at>{_NUMBERS})(?P<no>{_NO_POSITION})?")
    is_position = as_numpy(pc.equal(found.field("no"), ""))
    numbers = numbers.replaced(places[is_position], Cells.of(found.field("at").filter(is_position)))
    _, firsts, kinds = np.unique(combinations([sides, numbers.codes]), return_index=True, return_inverse=True)
    return pa.array([_label(sides[row], numbers[row]) for row in firsts], pa.large_string()).take(kinds)


def _label(sides: int, numbers: str) -> str:
    """Blank where the remark can't be pinned down, as with "left front and right rear"."""
    named = [[side for side in pair if sides >> _SIDES.index(side) & 1] for pair in _OPPOSITES]
    named.append(sorted({number.lstrip("0") or "0" for number in re.findall(r"\d+", numbers)}))
    if sum(len(each) > 1 for each in named) > 1:
        return ""
    positions = [""]
    for each in filter(None, named):
        positions = [f"{position} {word}".strip() for position in positions for word in each]
    return SEVERAL.join(positions)


def _that_may_hold(lowered: pa.Array, pattern: str) -> np.ndarray:
    """A rough first pass. The class of all letters makes a long pattern many times slower."""
    rough = pattern.replace(r"\pL*", r"(?:[a-z]|[^\x00-\x7f])*")
    return np.flatnonzero(as_numpy(pc.match_substring_regex(lowered, rough)))


def _holds(remarks: pa.Array, words: str) -> np.ndarray:
    edge = rf"[^\pL]|[{UNSPACED}]"
    return as_numpy(pc.match_substring_regex(remarks, rf"(?i)(?:^|{edge})(?:{words})(?:$|{edge})"))


@cache
def _words(*keys: str) -> str:
    """A list of the vocabulary as a pattern, the longest first."""
    words = sorted(listed(entry("remarks", *keys)), key=lambda word: (-len(word), word))
    return "|".join(word.replace(".", r"\.").replace("*", r"\pL*") for word in words)
