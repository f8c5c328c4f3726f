"""Finds the table on each sheet of a file that the settings let in."""

from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatch

from wearline.transforms.columns.headers import recognition
from wearline.transforms.errors import InputError
from wearline.transforms.files.formats import read_sheets
from wearline.transforms.files.header import Header, find_header
from wearline.transforms.files.parquet import SNAPSHOT_FORMAT
from wearline.transforms.files.sheet import Sheet
from wearline.transforms.files.table import Table, table_under
from wearline.transforms.notes import Note, some
from wearline.transforms.records.options import ReadOptions
from wearline.transforms.vocabulary import compact

# In finding the header row, a column that the settings name counts for two that are only recognised.
_STATED_HEADER = 2


class NoRecordsError(InputError):
    """A header with nothing below it, as in a week with no stops."""


@dataclass(frozen=True, eq=False)
class SheetTable:
    """`table` is the refusal, for a sheet that has none."""

    name: str | None
    table: Table | InputError
    is_hidden: bool
    cells: int
    notes: tuple[Note, ...]


def tables_in(file: str, content: bytes, options: ReadOptions) -> list[SheetTable]:
    sheets = _wanted(read_sheets(file, content, options.encoding, options.separator), options.sheets)
    return [
        SheetTable(
            sheet.name,
            _table_on(sheet, options),
            sheet.is_hidden and not options.sheets,
            sheet.height * len(sheet.columns),
            _encoding_notes(sheet, options),
        )
        for sheet in sheets
    ]


def _wanted(sheets: list[Sheet], patterns: Sequence[str]) -> list[Sheet]:
    def matches(sheet: Sheet, pattern: str) -> bool:
        name, wanted = (sheet.name or "").casefold(), pattern.strip().casefold()
        return sheet.name is None or name == wanted or fnmatch(name, wanted)

    for pattern in patterns:
        if not any(matches(sheet, pattern) for sheet in sheets):
            names = some([sheet.name for sheet in sheets], 20)
            raise InputError(
                sheets[0].file, f"it has no sheet `{pattern}`", f"Set `sheet` to one of {names}."
            )
    return [sheet for sheet in sheets if not patterns or any(matches(sheet, pattern) for pattern in patterns)]


def _table_on(sheet: Sheet, options: ReadOptions) -> Table | InputError:
    if sheet.format == SNAPSHOT_FORMAT:
        return _table_of_query(sheet)
    stated = {compact(name) for names in options.columns.values() for name in names}
    header = find_header(
        sheet,
        lambda names: recognition(names) + _STATED_HEADER * len(stated and stated & {*map(compact, names)}),
    )
    if header is None:
        return InputError(sheet.place, "it has no header row", "Add a first row that names each column.")
    table = table_under(sheet, header)
    if not len(table):
        return NoRecordsError(sheet.place, "there are no records below the header", "Export it again.")
    return table


def _table_of_query(sheet: Sheet) -> Table | InputError:
    """Its header is known, however little the names say."""
    table = table_under(sheet, Header(range(1), [" ".join(name.split()) for name in sheet.top_rows(1)[0]]))
    if not len(table):
        return NoRecordsError(
            sheet.place, "the query gave no rows", "Check its conditions, and the database."
        )
    return table


def _encoding_notes(sheet: Sheet, options: ReadOptions) -> tuple[Note, ...]:
    if not sheet.separator or options.encoding or sheet.format.startswith("utf"):
        return ()
    text = f"A file is not in Unicode, and is read as {sheet.format.split()[0]}."
    return (Note("Encoding", f"{text} If names look garbled, set `encoding`."),)
