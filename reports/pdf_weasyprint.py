"""Prints a page with WeasyPrint. Where Pango is missing, importing this raises OSError."""

import logging
import re
import threading
from pathlib import Path

from weasyprint import HTML
from weasyprint.urls import URLFetcher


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


def print_page(page: str, path: Path) -> set[str]:
    """Gives the characters that no font has."""
    missing, logger = _MissingGlyphs(), logging.getLogger("weasyprint")
    logger.addHandler(missing)
    try:
        HTML(string=page, url_fetcher=URLFetcher(allowed_protocols={"data"})).write_pdf(path)
    finally:
        logger.removeHandler(missing)
    return missing.characters
