"""The rows below a sheet's header, with blank rows and repeated headers taken out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wearline.transforms.files.cells import TEXT, Cells, as_numpy, stacked
from wearline.transforms.files.changed_headers import realigned
from wearline.transforms.files.header import SAME_HEADER, Header, unique_names
from wearline.transforms.files.sheet import Sheet, place_of
from wearline.transforms.files.shifted_rows import mend_shifted
from wearline.transforms.vocabulary import compact, entry, listed
from wearline.transforms.vocabulary.concepts import concepts_of

_SAMPLE_ROWS = 1500
_TIME_RANGE = r"^(\d\d?[:.h]\d\d) ?(?:[-~–]|to|a|à|bis) ?(\d\d?[:.h]\d\d)$"
_NOTHING = (
    r"(?i)^(ok|nil|none|nada|ras|sin novedad)\.?$|^[^\pL1-9１-９]*$"
    r"|^(1899|1900)-\d\d-\d\d( 00:00:00)?$|^0?0/0?1/(19)?00|^0?1/0?0/(19)?00"
)
_RULED_LINE = r"^[-=_*.?\x{2010}-\x{2015}]+$"


@dataclass(frozen=True)
class Table:
    """`mended_rows` and `broken_rows` hold the numbers of the rows that had more cells than the header.

    `merged_rows` holds, for a column, those whose cell is the lower part of a merged one.
    """

    file: str
    sheet: str | None
    format: str
    separator: str | None
    header_row: int
    columns: dict[str, Cells]
    row_nos: np.ndarray
    mended_rows: np.ndarray
    broken_rows: np.ndarray
    merged_rows: dict[str, np.ndarray]

    def __len__(self) -> int:
        return len(self.row_nos)

    @property
    def place(self) -> str:
        return place_of(self.file, self.sheet)

    def find(self, name: str) -> str | None:
        """The header that is this name, or failing that differs only in case, spacing or punctuation."""
        alike = (header for header in self.columns if compact(header) == compact(name) != "")
        return name if name in self.columns else next(alike, None)

    def take(self, rows: np.ndarray) -> "Table":
        columns = {header: column.take(rows) for header, column in self.columns.items()}
        return replace(self, columns=columns, row_nos=self.row_nos[rows])

    def sample(self) -> "Table":
        """Enough rows to judge what the columns hold. The first count more, as formula rows may trail."""
        if len(self) <= _SAMPLE_ROWS:
            return self
        spread = np.linspace(0, len(self) - 1, _SAMPLE_ROWS * 2 // 3).astype(np.int64)
        return self.take(np.union1d(np.arange(_SAMPLE_ROWS // 3), spread))


def says_something(column: Cells) -> np.ndarray:
    """A formula over empty cells gives 0, 00:00 or the day before 1900. A day with no stop gets an OK."""
    return ~column.per_row(pc.match_substring_regex(column.values, _NOTHING))


def sample_of(tables: Sequence[Table]) -> Table:
    """One sample of several tables with the same headers."""
    samples = [table.sample() for table in tables]
    columns = {header: stacked([each.columns[header] for each in samples]) for header in tables[0].columns}
    return replace(
        samples[0], columns=columns, row_nos=np.concatenate([each.row_nos for each in samples])
    ).sample()


def table_under(sheet: Sheet, header: Header) -> Table:
    sheet, header = realigned(sheet, header)
    is_kept = np.logical_or.reduce([column.is_filled() for column in sheet.columns])
    is_kept[: header.rows.stop] = False
    for row in header.rows:
        is_kept &= ~_repeats(sheet, row)
    rows = np.flatnonzero(is_kept)
    width = max(number for number, name in enumerate(header.names, 1) if name)
    widths = None if sheet.widths is None else sheet.widths[rows]
    columns, mended, broken = mend_shifted(
        [column.take(rows) for column in sheet.columns], width, sheet.separator, widths
    )
    names = unique_names(header.names)
    named = zip(names, header.names, map(_without_placeholders, columns), strict=True)
    kept = {name: column for name, written, column in named if written or column.is_filled().any()}
    for name in _side_lists(dict(zip(names, columns, strict=True)), kept):
        del kept[name]
    kept = {new: cells for name, column in kept.items() for new, cells in _range_ends(name, column).items()}
    merged = {names[number]: np.array(below) + 1 for number, below in sheet.merged_rows.items()}
    return Table(
        sheet.file,
        sheet.name,
        sheet.format,
        sheet.separator,
        header.rows.stop,
        kept,
        rows + 1,
        rows[mended] + 1,
        rows[broken] + 1,
        merged,
    )


def _side_lists(columns: dict[str, Cells], kept: dict[str, Cells]) -> Iterator[str]:
    """The headers of any short table that stands beside the log, beyond an empty column."""
    blocks = [list(names) for is_kept, names in groupby(columns, kept.__contains__) if is_kept]
    for block in blocks if len(blocks) > 1 else ():
        is_filled = np.logical_or.reduce([columns[name].is_filled() for name in block])
        if is_filled.sum() < len(is_filled) / 2 and is_filled[: is_filled.sum()].all():
            yield from block


def _range_ends(name: str, column: Cells) -> dict[str, Cells]:
    """A column of `08:00-09:30` becomes one of starts and one of ends."""
    is_range = as_numpy(pc.match_substring_regex(column.values[:100], _TIME_RANGE))
    if not is_range.any() or is_range.mean() < 0.5 or "shift" in concepts_of(name):
        return {name: column}
    ends = {"from": r"\1", "to": r"\2"}
    return {
        f"{name} {end}": column.renamed(pc.replace_substring_regex(column.values, _TIME_RANGE, group))
        for end, group in ends.items()
    }


def _repeats(sheet: Sheet, header_row: int) -> np.ndarray:
    """The rows that say the header again, as at the top of each printed page."""
    named = [column for column in sheet.columns if column[header_row]]
    same = np.zeros(sheet.height, np.int16)
    for column in named:
        same += column.per_row(
            pc.equal(pc.ascii_lower(column.values), pc.ascii_lower(column[header_row]).as_py())
        )
    return same >= max(len(named) * SAME_HEADER, min(len(named), 2))


def _without_placeholders(column: Cells) -> Cells:
    """`-`, `n/a` and `#REF!` are blanks, and `="0047"`, which keeps Excel off leading zeros, is `0047`."""
    values = column.values
    if pc.any(pc.starts_with(values, '="')).as_py():
        values = pc.replace_substring_regex(values, '^="(.*)"$', r"\1")
    blanks = pa.array(listed(entry("values", "blank")), TEXT)
    is_blank = pc.or_(pc.is_in(pc.ascii_lower(values), blanks), pc.match_substring_regex(values, _RULED_LINE))
    if values is column.values and not pc.any(is_blank).as_py():
        return column
    return column.renamed(pc.if_else(is_blank, pa.scalar("", TEXT), values))
