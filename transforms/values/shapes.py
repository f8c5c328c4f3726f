"""Groups values by their shape, which is the text with every digit turned to 0.

A million timestamps have a handful of shapes. Python works out where the fields lie in each shape, and
numpy then reads those digits from all the values of that shape at once.
"""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wearline.transforms.files.cells import TEXT, as_numpy

_LONGEST_VALUE = 70
_DIGITS_TO_ZERO = np.arange(256, dtype=np.uint8)
_DIGITS_TO_ZERO[ord("0") : ord("9") + 1] = ord("0")

Span = tuple[int, int]


@dataclass(frozen=True)
class Shape:
    """`text` is in lower case, and `members` are the positions of the values that have this shape."""

    text: str
    members: np.ndarray
    starts: np.ndarray
    content: np.ndarray

    def digits(self, span: Span) -> np.ndarray:
        """The digits in this part of each value, as one whole number. An unmatched group's span gives 0."""
        number = np.zeros(len(self.members))
        for position in range(*span):
            if position >= 0 and self.text[position] == "0":
                offset = len(self.text[:position].encode())
                number = number * 10 + (self.content[self.starts + offset] - ord("0"))
        return number


def _with_plain_signs(values: pa.Array) -> pa.Array:
    """No-break spaces and full-width digits as ordinary ones. Arrow's own normalising takes Hangul apart."""
    if not pc.any(
        pc.match_substring_regex(values, r"[\x{a0}\x{2000}-\x{202f}\x{3000}\x{ff00}-\x{ffef}]")
    ).as_py():
        return values
    return pa.array([unicodedata.normalize("NFKC", text) for text in values.to_pylist()], TEXT)


def shapes_of(values: pa.Array) -> Iterator[Shape]:
    """The shapes that have a digit, and are short enough to be a number or a date."""
    if not len(values):
        return
    if not pc.all(pc.string_is_ascii(values)).as_py():
        values = pc.utf8_lower(_with_plain_signs(values))
    values = pc.ascii_lower(values)
    _, offsets, content = values.buffers()
    starts = np.frombuffer(offsets, np.int64)[values.offset :]
    letters = np.frombuffer(content or b"", np.uint8)
    zeroed = [None, offsets, pa.py_buffer(_DIGITS_TO_ZERO[letters])]
    encoded = pa.Array.from_buffers(TEXT, len(values), zeroed, offset=values.offset).dictionary_encode()
    codes = as_numpy(encoded.indices)
    order = np.argsort(codes, kind="stable")
    ends = np.concatenate([[0], np.cumsum(np.bincount(codes))])
    for code, text in enumerate(encoded.dictionary.to_pylist()):
        if "0" in text and len(text) <= _LONGEST_VALUE:
            members = order[ends[code] : ends[code + 1]]
            yield Shape(text, members, starts[members], letters)
