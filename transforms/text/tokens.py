"""Cuts remarks into words, numbers and breaks, in order and as they are spelt."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wearline.transforms.files.cells import TEXT, Cells, as_numpy
from wearline.transforms.vocabulary import UNSPACED

NUMBER, TAG, PAUSE, BREAK = "0", "#", "/", ";"
HAN = "\u3400-\u9fff"
_LETTER = rf"[^\W\d_{HAN}]"
# Every run of digits has become one 0 by now.
_TOKEN = re.compile(
    rf"""(?P<tag>(?<!{_LETTER})(?!no?-?0){_LETTER}{{1,3}}-?0[a-z0-]*|0[a-z]{{3}}[a-z0-]*|0[a-z]*[-/]?0[a-z0-]*)
    |(?P<number>0(?:[.,:]0)*[a-z]{{0,2}}(?![a-z])|0)
    |(?P<word>
        (?:{_LETTER}[./&])+{_LETTER}(?!{_LETTER})      # l/h, A.C
        |(?:{_LETTER}{{1,2}}-(?={_LETTER})|[a-vx-z]/(?={_LETTER}{{3}}))?  # o-ring, g/box
        {_LETTER}+(?:['’][st](?!{_LETTER}))?           # won't
        (?:[-'’](?={_LETTER}))?                        # auto-lube, d'huile
        |[{HAN}]
    )(?:(?<!{_LETTER}{{5}})\.)?                        # hyd.
    |(?P<pause>[/&\\])
    |(?P<break>[-,;.:()\[\]|+!?*"，。；：、（）])""",
    re.VERBOSE,
)
_MARKS = {"tag": TAG, "number": NUMBER, "pause": PAUSE, "break": BREAK}
_GLUED = rf"([-'’{HAN}]) "
# Beyond this a remark is a story, whose subject has been named.
_LONGEST_REMARK = 240
_LEAST_TAGS = 5


@dataclass(frozen=True)
class Tokens:
    """All the tokens of some remarks, in order: `written[n]` is in remark `remarks[n]`."""

    written: Cells
    remarks: np.ndarray
    remark_count: int

    def take(self, is_kept: np.ndarray) -> "Tokens":
        return Tokens(
            Cells(self.written.codes[is_kept], self.written.values), self.remarks[is_kept], self.remark_count
        )

    def spelt_out(self, first: np.ndarray, last: np.ndarray) -> Cells:
        """The text from each first token to its last; blank where the first is -1."""
        lengths = np.where(first < 0, 0, last - first + 1)
        offsets = np.append(0, np.cumsum(lengths))
        places = np.repeat(first - offsets[:-1], lengths) + np.arange(offsets[-1])
        words = pa.LargeListArray.from_arrays(offsets, self.written.values.take(self.written.codes[places]))
        spaced = Cells.of(pc.binary_join(words, pa.scalar(" ", TEXT)))
        return spaced.renamed(pc.replace_substring_regex(spaced.values, _GLUED, r"\1"))


def without_figures(remarks: Cells) -> Cells:
    """In lower case, and with each number as 0, so that remarks which differ only in those are one."""
    short = pc.utf8_slice_codeunits(remarks.values, 0, _LONGEST_REMARK)
    return remarks.renamed(pc.replace_substring_regex(pc.utf8_lower(short), r"\d+", NUMBER))


def split_tokens(remarks: pa.Array, known_words: Iterable[str]) -> Tokens:
    """A Chinese letter is a token. In Korean, a known word is parted from the one that it ends."""
    if not pc.all(pc.string_is_ascii(remarks)).as_py():
        joined = [word for word in known_words if re.fullmatch(f"(?![{HAN}])[{UNSPACED}]{{2,}}", word)]
        pattern = "|".join(sorted(joined, key=lambda word: (-len(word), word)))
        remarks = pc.replace_substring_regex(pc.utf8_normalize(remarks, "NFC"), f"({pattern})", r" \1 ")
        # Lower-casing the Turkish İ leaves its dot behind.
        remarks = pc.replace_substring(remarks, "\u0307", "")
    chunks = pc.utf8_split_whitespace(_with_tags_joined(remarks))
    distinct = Cells.of(chunks.flatten())
    pieces = [_tokens_of(chunk) for chunk in distinct.values.to_pylist()]
    written = Cells.of(list(chain.from_iterable(pieces)))
    offsets = np.append(0, np.cumsum([len(each) for each in pieces], dtype=np.int64))
    numbered = pa.LargeListArray.from_arrays(offsets, written.codes).take(distinct.codes)
    places = as_numpy(pc.list_parent_indices(chunks))[as_numpy(pc.list_parent_indices(numbered))]
    return Tokens(Cells(as_numpy(numbered.flatten()), written.values), places, len(remarks))


def _with_tags_joined(remarks: pa.Array) -> pa.Array:
    """ "EXC 105" is a tag in a register that often writes "EXC-105"."""
    found = pc.extract_regex(remarks, r"\b(?P<prefix>[a-z]{2,3})-0").drop_null()
    uses = Counter(found.field("prefix").to_pylist())
    prefixes = "|".join(sorted(prefix for prefix, count in uses.items() if count >= _LEAST_TAGS))
    return pc.replace_substring_regex(remarks, rf"\b({prefixes}) 0", r"\1-0") if prefixes else remarks


def _tokens_of(chunk: str) -> list[str]:
    if chunk.isascii() and chunk.isalpha():
        return [chunk]
    if chunk == "//":
        return [BREAK]
    return [found["word"] or _MARKS[found.lastgroup or ""] for found in _TOKEN.finditer(chunk)]
