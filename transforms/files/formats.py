"""Opens a file by what it holds, whatever its extension says."""

from pathlib import Path

from wearline.transforms.errors import InputError
from wearline.transforms.files.delimited import read_delimited
from wearline.transforms.files.encoding import to_utf8
from wearline.transforms.files.limits import MAX_TEXT_BYTES, MAX_WORKBOOK_BYTES
from wearline.transforms.files.markup import is_markup, read_markup, unpacked_web_archive
from wearline.transforms.files.parquet import read_parquet
from wearline.transforms.files.sheet import Sheet
from wearline.transforms.files.workbook import read_workbook

_EXTENSIONS = {
    "csv",
    "tsv",
    "tab",
    "txt",
    "dat",
    "xlsx",
    "xlsm",
    "xlsb",
    "xls",
    "ods",
    "parquet",
    "mhtml",
    "mht",
}
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_CONTROL_BYTES = bytes([*range(9), *range(14, 26)])


def is_table_file(path: Path) -> bool:
    return path.suffix.lower().lstrip(".") in _EXTENSIONS


def is_lock_file(path: Path) -> bool:
    """Whether it is one of the files that Excel, LibreOffice and macOS leave beside the real one."""
    return path.name.startswith(("~$", "."))


def read_content(path: Path, file: str) -> bytes:
    """The file's bytes, within the limits. `file` is its name in messages."""
    try:
        with path.open("rb") as source:
            limit = MAX_WORKBOOK_BYTES if source.read(4) in _WORKBOOK_MARKS else MAX_TEXT_BYTES
        if (size := path.stat().st_size) > limit:
            raise InputError(file, f"it has {size:,} bytes, over the limit of {limit:,}", "Split it by year.")
        return path.read_bytes()
    except OSError as error:
        raise InputError(
            file, f"it can't be read ({error.strerror})", "Close it in Excel, and check its permissions."
        ) from None


def read_sheets(
    file: str, content: bytes, encoding: str | None = None, separator: str | None = None
) -> list[Sheet]:
    """The sheets that hold anything."""
    if content.startswith(_WORKBOOK_MARKS):
        sheets = read_workbook(file, content)
    elif content.startswith(b"PAR1"):
        sheets = [read_parquet(file, content)]
    else:
        sheets = _text_sheets(file, content, encoding, separator)
    if filled := [sheet for sheet in sheets if any(column.is_filled().any() for column in sheet.columns)]:
        return filled
    raise InputError(file, "the file is empty", "Export it again, with a header row and the records.")


def _text_sheets(file: str, content: bytes, encoding: str | None, separator: str | None) -> list[Sheet]:
    text, encoding = to_utf8(file, unpacked_web_archive(content), encoding)
    top = text[:4000]
    if top.startswith(b"%PDF") or len(top) - len(top.translate(None, _CONTROL_BYTES)) > len(top) / 50:
        raise InputError(file, "it is not a table that can be read", "Save the log as CSV or XLSX.")
    if not text or text.isspace():
        return []
    if is_markup(text):
        return read_markup(file, text)
    return [read_delimited(file, text.replace(b"\x00", b""), encoding, separator)]
