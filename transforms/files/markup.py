"""Reads the web pages and XML that Maximo and SAP save under the name of a workbook."""

import codecs
import email
import re
from html.parser import HTMLParser

from wearline.transforms.files.limits import MAX_COLUMNS
from wearline.transforms.files.sheet import Sheet, columns_of

_MARKUP = re.compile(rb"\s*<(\?xml|!--|!doctype|html|table|head|meta|body|div|style)", re.IGNORECASE)
_WEB_ARCHIVE = re.compile(rb"^\W*mime-version: ?1", re.IGNORECASE | re.MULTILINE)


def is_markup(content: bytes) -> bool:
    return bool(_MARKUP.match(content[:1000]))


def unpacked_web_archive(content: bytes) -> bytes:
    """The tables of an MHTML file; any other content comes back as it is."""
    if not _WEB_ARCHIVE.search(content[:1000]):
        return content
    message = email.message_from_bytes(content.removeprefix(codecs.BOM_UTF8).lstrip())
    parts = [part.get_payload(decode=True) for part in message.walk()]
    return b"<html>" + b"".join(
        part for part in parts if isinstance(part, bytes) and b"<table" in part.lower()
    )


def read_markup(file: str, content: bytes) -> list[Sheet]:
    """Each table of an HTML page, or of an Excel 2003 XML workbook. Nothing is fetched or expanded."""
    parser = _Tables()
    parser.feed(content.decode(errors="replace"))
    tables = [(name, rows) for name, rows in parser.tables if rows]
    return [
        Sheet(
            file, name or (f"table {number}" if len(tables) > 1 else None), columns_of(file, rows), "markup"
        )
        for number, (name, rows) in enumerate(tables, 1)
    ]


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[tuple[str | None, list[list[str]]]] = []
        self._name: str | None = None
        self._is_in_cell = False
        self._spanned = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, given = tag.rpartition(":")[2], dict(attrs)
        rows = self.tables[-1][1] if self.tables else []
        if tag == "worksheet":
            self._name = given.get("ss:name")
        elif tag == "table":
            self.tables.append((self._name, []))
            self._is_in_cell = False
        elif tag in ("tr", "row"):
            rows.append([])
            self._is_in_cell, self._spanned = False, 0
        elif tag in ("td", "th", "cell") and rows:
            skipped = max(self._spanned, _count(given.get("ss:index")) - 1 - len(rows[-1]))
            rows[-1] += [""] * (skipped + 1)
            self._spanned = max(_count(given.get("colspan")) - 1, _count(given.get("ss:mergeacross")))
            self._is_in_cell = True
        elif tag == "comment":
            self._is_in_cell = False
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag.rpartition(":")[2] in ("td", "th", "cell", "table"):
            self._is_in_cell = False

    def handle_data(self, data: str) -> None:
        if self._is_in_cell:
            self.tables[-1][1][-1][-1] += re.sub(r"\s+", " ", data)


def _count(attribute: str | None) -> int:
    return min(int(attribute[:9]), MAX_COLUMNS + 1) if attribute and attribute.isdecimal() else 0
