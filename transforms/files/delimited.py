"""Reads CSV and other separated text. Arrow reads the rows of the usual width, and Python the odd ones."""

import csv
import io
import re
from collections import Counter
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from wearline.transforms.errors import InputError
from wearline.transforms.files.cells import TEXT, Cells, as_numpy, stacked
from wearline.transforms.files.limits import MAX_CELL_CHARACTERS
from wearline.transforms.files.sheet import Sheet, check_width, columns_of

_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", "~": "tildes", "^": "carets"}
_DECLARED = re.compile(rb'"?sep=(.)"?[,;\t]*\r?\n', re.IGNORECASE)
_SAMPLE_BYTES = 300_000
_SAMPLE_ROWS = 400
_BLOCK_BYTES = 1 << 24


def read_delimited(file: str, content: bytes, encoding: str, separator: str | None) -> Sheet:
    """`content` is UTF-8, whatever `encoding` the file had."""
    if declared := _DECLARED.match(content):
        separator, content = separator or declared[1].decode(), content[declared.end() :]
    if b"\r\r\n" in content[:_SAMPLE_BYTES]:
        content = content.replace(b"\r\r\n", b"\n")
    sample = content[:_SAMPLE_BYTES].decode(errors="ignore")
    try:
        separator = separator or _likeliest_separator(sample)
        if separator is None:
            content, separator = _spaces_to_tabs(content), "\t"
            sample = content[:_SAMPLE_BYTES].decode(errors="ignore")
        width = _usual_width(sample, separator)[0]
        check_width(file, width)
        columns, widths = _columns(file, content, separator, width)
    except (csv.Error, pa.ArrowInvalid):
        raise InputError(
            file,
            f"a cell is over the limit of {MAX_CELL_CHARACTERS:,} characters, or a quotation mark is open",
            "Close the quotation mark, or open the file in Excel and save it again.",
        ) from None
    _check_quotes(file, columns, separator, width)
    described = f"{encoding} text with {_SEPARATORS.get(separator, repr(separator))}"
    return Sheet(file, None, columns, described, separator, widths)


def _usual_width(sample: str, separator: str) -> tuple[int, float]:
    """The commonest number of cells in a row, and the share of rows that have about that many."""
    rows = islice(csv.reader(io.StringIO(sample, newline=""), delimiter=separator), _SAMPLE_ROWS)
    widths = Counter(len(row) for row in rows if row)
    width = max(widths, key=lambda width: (width > 1, widths[width], width), default=1)
    split = sum(count for other, count in widths.items() if other > 1)
    return width, (widths[width] + split) / 2 / max(widths.total(), 1)


def _likeliest_separator(sample: str) -> str | None:
    """Commas also turn up in remarks and decimals, so a rarer mark that splits the rows as evenly wins."""
    scores = {}
    for separator in _SEPARATORS:
        width, share = _usual_width(sample, separator) if separator in sample else (1, 0)
        if width > 1 and share > 0.2:
            scores[separator] = share * min(width, 4) ** 0.5 * (0.8 if separator in ",~^" else 1)
    return max(scores, key=lambda separator: scores[separator], default=None)


def _spaces_to_tabs(content: bytes) -> bytes:
    """Columns lined up with spaces, or else parted by single spaces where every row splits alike."""
    if re.search(rb"\S {2,}\S", content[:_SAMPLE_BYTES]):
        return re.sub(rb"(?<=\S) {2,}(?=\S)", b"\t", content)
    tabbed = content.replace(b" ", b"\t")
    return tabbed if _usual_width(tabbed[:_SAMPLE_BYTES].decode(errors="ignore"), "\t")[1] == 1 else content


def _columns(file: str, content: bytes, separator: str, width: int) -> tuple[list[Cells], np.ndarray]:
    odd_rows: dict[int, str] = {}

    def keep_odd(row: arrow_csv.InvalidRow) -> str:
        odd_rows[row.number - 1] = row.text
        return "skip"

    names = [str(number) for number in range(width)]
    table = arrow_csv.read_csv(
        pa.BufferReader(content if content.endswith((b"\n", b"\r")) else content + b"\n"),
        arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=_BLOCK_BYTES),
        arrow_csv.ParseOptions(
            delimiter=separator,
            newlines_in_values=True,
            ignore_empty_lines=False,
            invalid_row_handler=keep_odd,
        ),
        arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, TEXT), check_utf8=False),
    )
    usual = [Cells.of(column) for column in table.columns]
    widths = np.full(len(table) + len(odd_rows), width, np.int32)
    if not odd_rows:
        return usual, widths
    rows = [
        next(csv.reader(io.StringIO(text, newline=""), delimiter=separator)) for text in odd_rows.values()
    ]
    widths[list(odd_rows)] = [len(row) for row in rows]
    return _interleaved(usual, columns_of(file, rows), widths != width), widths


def _interleaved(usual: list[Cells], odd: list[Cells], is_odd: np.ndarray) -> list[Cells]:
    order = np.empty(len(is_odd), np.int64)
    order[np.argsort(is_odd, kind="stable")] = np.arange(len(is_odd))
    width = max(len(usual), len(odd))
    usual = usual + [Cells.repeated("", len(usual[0]))] * (width - len(usual))
    odd = odd + [Cells.repeated("", len(odd[0]))] * (width - len(odd))
    return [stacked(pair).take(order) for pair in zip(usual, odd, strict=True)]


def _check_quotes(file: str, columns: list[Cells], separator: str, width: int) -> None:
    """A quotation mark that is never closed takes the rows below into its cell, and they would be lost."""
    mark = re.escape(separator)
    whole_row = rf"[\r\n](?:[^\r\n{mark}]*{mark}){{{min(max(width - 2, 2), 50)}}}"
    for column in columns:
        broken = column.values.filter(pc.match_substring(column.values, "\n"))
        dated = pc.match_substring_regex(broken, rf"(?:[\r\n]|{mark})\d+[-./]\w+[-./]\d+[^\r\n{mark}]*{mark}")
        suspects = broken.filter(pc.and_(pc.match_substring_regex(broken, whole_row), dated))
        if len(suspects):
            row = as_numpy(pc.is_in(column.values, suspects))[column.codes].argmax()
            raise InputError(
                f"{file}, row {row + 1}",
                "a cell opens a quotation mark that it doesn't close, and so swallows the rows below",
                'Remove the stray " mark.',
            )
