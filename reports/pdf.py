"""Prints the HTML page as a PDF, fetching nothing, and says what to install where it can't."""

import contextlib
import io
import logging
import re
import threading
import unicodedata
from pathlib import Path

NO_PANGO = (
    "No PDF was written, because the Pango library is missing; the HTML report is complete. On Debian or "
    "Ubuntu run `sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 "
    "fonts-dejavu-core`; on macOS, `brew install pango`; on Windows, install MSYS2 and run "
    "`pacman -S mingw-w64-x86_64-pango`."
)
_EAST_ASIAN = ("CJK", "HANGUL", "HIRAGANA", "KATAKANA", "IDEOGRAPHIC", "FULLWIDTH", "HALFWIDTH")


class _MissingGlyphs(logging.Handler):
    """Collects the characters that WeasyPrint, in this thread, reports no font for."""

    def __init__(self) -> None:
        super().__init__()
        self.thread = threading.get_ident()
        self.characters: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if record.thread == self.thread and ".notdef" in message:
            self.characters |= {chr(int(code, 16)) for code in re.findall(r"U\+([0-9A-Fa-f]+)", message)}


def write_pdf(page: str, path: Path) -> list[str]:
    """Gives warnings for the user. Where Pango is missing that is the warning, and no file is written."""
    try:
        # On failure the import prints advice of its own, before it raises.
        with contextlib.redirect_stdout(io.StringIO()):
            from weasyprint import HTML
            from weasyprint.urls import URLFetcher
    except OSError:
        return [NO_PANGO]
    missing, logger = _MissingGlyphs(), logging.getLogger("weasyprint")
    logger.addHandler(missing)
    try:
        HTML(string=page, url_fetcher=URLFetcher(allowed_protocols={"data"})).write_pdf(path)
    finally:
        logger.removeHandler(missing)
    return font_advice(missing.characters)


def font_advice(characters: set[str]) -> list[str]:
    if not characters:
        return []
    packages = " ".join(sorted({_font_package(character) for character in characters}))
    return [
        f"No installed font has {' '.join(sorted(characters)[:5])}, so the PDF shows boxes. "
        f"Install the Noto fonts: on Debian or Ubuntu, `sudo apt-get install {packages}`."
    ]


def _font_package(character: str) -> str:
    if unicodedata.name(character, "").startswith(_EAST_ASIAN):
        return "fonts-noto-cjk"
    return "fonts-noto-color-emoji" if unicodedata.category(character) == "So" else "fonts-noto-core"
