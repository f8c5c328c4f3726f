"""Reads XLSX, XLSM, XLSB, XLS and ODS workbooks, spelling each typed cell in one unambiguous way."""

import io
import re
import zipfile
from collections import defaultdict
from datetime import date, datetime, time, timedelta
from typing import Any

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError
from python_calamine import SheetTypeEnum as SheetType
from python_calamine import SheetVisibleEnum as Visibility

from wearline.transforms.errors import InputError
from wearline.transforms.files.cells import Cells
from wearline.transforms.files.limits import MAX_COLUMNS, MAX_SHEET_CELLS, MAX_UNPACKED_BYTES
from wearline.transforms.files.sheet import Sheet, check_width, place_of

_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_FAR_COLUMN = re.compile(rb'<(?:\w+:)?c [^>]*?r="([A-Z]{2,3})\d+"[^>/]*>')
_FAR_ROW = re.compile(rb'<(?:\w+:)?c [^>]*?r="[A-Z]+(\d{5,})"[^>/]*>')
_REPEATED_ROW = re.compile(rb'rows-repeated="(\d{5,12})"[^>/]*>(.*?)(?:</table:table-row>|\Z)', re.DOTALL)
_SAVE_AGAIN = "Open it in Excel and save it again as XLSX or CSV."


def read_workbook(file: str, content: bytes) -> list[Sheet]:
    try:
        if content.startswith(b"PK"):
            _check_unpacked_size(file, content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return [
            _sheet(file, book.get_sheet_by_name(about.name), about.visible != Visibility.Visible)
            for about in book.sheets_metadata
            if about.typ == SheetType.WorkSheet
        ]
    except PasswordError:
        raise InputError(file, "the workbook has a password", "Save a copy without one.") from None
    except BaseException as error:
        # A fault inside calamine arrives as a PanicException, which can't be imported and is no Exception.
        is_damage = isinstance(error, CalamineError | zipfile.BadZipFile | OSError | EOFError | RuntimeError)
        if is_damage or type(error).__name__ in ("PanicException", "error"):
            raise InputError(file, "it is damaged, or is not a workbook", _SAVE_AGAIN) from None
        raise


def _check_unpacked_size(file: str, content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if (size := sum(member.file_size for member in archive.infolist())) > MAX_UNPACKED_BYTES:
            raise InputError(
                file,
                f"it unpacks to {size:,} bytes, over the limit of {MAX_UNPACKED_BYTES:,}",
                "Save the log alone as CSV.",
            )
        for member in archive.infolist():
            if re.search(r"worksheets/[^/]+\.xml$", member.filename):
                _check_extent(file, archive, member)
            elif member.filename == "content.xml":
                _check_repeats(file, archive.read(member))


def _check_extent(file: str, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> None:
    """Calamine lays out the whole rectangle, so one value far from the rest could take all memory."""
    width, height = 26, 10_000
    with archive.open(member) as xml:
        while block := xml.read(1 << 24):
            width = max([width, *map(_column_number, set(_FAR_COLUMN.findall(block)))])
            height = max([height, *map(int, _FAR_ROW.findall(block[-200_000:]))])
    _check_cells(file, height, width)


def _check_repeats(file: str, content: bytes) -> None:
    """ODS can ask in a few bytes for one filled row to be repeated a million times."""
    for repeats, cells in _REPEATED_ROW.findall(content):
        if b"value-type" in cells:
            _check_cells(file, int(repeats), MAX_COLUMNS)


def _check_cells(place: str, height: int, width: int) -> None:
    check_width(place, width)
    if width * height > MAX_SHEET_CELLS:
        raise InputError(
            place,
            f"a sheet spans {height:,} rows by {width:,} columns, "
            f"over the limit of {MAX_SHEET_CELLS:,} cells",
            "Delete the stray cells far from the log, or save the log alone as CSV.",
        )


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _sheet(file: str, source: CalamineSheet, is_hidden: bool) -> Sheet:
    last_row, last_column = source.end or (0, 0)
    _check_cells(place_of(file, source.name), last_row + 1, last_column + 1)
    rows = source.to_python(skip_empty_area=False) if source.height else []
    merged_rows = defaultdict(list)
    # A cell merged downward belongs to each of its rows.
    for (top, left), (bottom, _) in source.merged_cell_ranges or []:
        for row in range(top + 1, min(bottom + 1, len(rows)) if rows and left < len(rows[0]) else 0):
            rows[row][left] = rows[top][left]
            merged_rows[left].append(row)
    columns = [_column(values) for values in zip(*rows, strict=True)]
    return Sheet(file, source.name.strip(), columns, "workbook", is_hidden=is_hidden, merged_rows=merged_rows)


def _column(values: tuple[Any, ...]) -> Cells:
    spellings = {value: spelled(value) for value in set(values)}
    days = [value for value in spellings if type(value) is date]
    if sum(type(value) is datetime for value in spellings) >= len(days):
        # Excel can't tell a day from its midnight. Among times, it is midnight.
        spellings |= {day: f"{day} 00:00:00" for day in days}
    return Cells.of([spellings[value] for value in values])


def spelled(value: Any) -> str:
    match value:
        case bool():
            return str(int(value))
        case float():
            return spelled_number(value)
        case datetime():
            return _to_the_second(value).isoformat(" ")
        case time():
            return spelled(datetime.combine(date.min, value) - datetime.min)
        case timedelta():
            minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
            return f"{'-' * (value < timedelta())}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(value)


def spelled_number(value: float) -> str:
    """A whole number has no `.0`, and 1.234 gets a last zero so that it can't be taken for thousands."""
    text = f"{value:.15g}"
    return f"{text}0" if _LIKE_THOUSANDS.fullmatch(text) else text


def _to_the_second(moment: datetime) -> datetime:
    is_rounded_up = moment.microsecond >= 500_000 and moment.year < datetime.max.year
    return moment.replace(microsecond=0) + timedelta(seconds=is_rounded_up)
