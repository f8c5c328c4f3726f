"""Prints the HTML page as a PDF, fetching nothing: with WeasyPrint where Pango is, or else PlutoPrint."""

import contextlib
import io
import sys
import unicodedata
from collections.abc import Callable
from pathlib import Path

_EAST_ASIAN = ("CJK", "HANGUL", "HIRAGANA", "KATAKANA", "IDEOGRAPHIC", "FULLWIDTH", "HALFWIDTH")


def write_pdf(page: str, path: Path) -> list[str]:
    """Gives warnings for the user."""
    return font_advice(_renderer()(page, path))


def _renderer() -> Callable[[str, Path], set[str]]:
    """Each writes the file, and gives the characters that no font has."""
    try:
        # Without Pango, WeasyPrint's import prints advice of its own, before it raises.
        with contextlib.redirect_stdout(io.StringIO()):
            from wearline.reports.pdf_weasyprint import print_page
    except OSError:
        from wearline.reports.pdf_plutoprint import print_page
    return print_page


def font_advice(characters: set[str], platform: str = sys.platform) -> list[str]:
    if not characters:
        return []
    if platform == "win32":
        mend = "Add that language in Settings, under Time & language, and Windows installs its fonts."
    else:
        packages = " ".join(sorted({_font_package(character) for character in characters}))
        mend = f"Install the Noto fonts: on Debian or Ubuntu, `sudo apt-get install {packages}`."
    return [f"No installed font has {' '.join(sorted(characters)[:5])}, so the PDF shows boxes. {mend}"]


def _font_package(character: str) -> str:
    if unicodedata.name(character, "").startswith(_EAST_ASIAN):
        return "fonts-noto-cjk"
    return "fonts-noto-color-emoji" if unicodedata.category(character) == "So" else "fonts-noto-core"
