"""Prints a page with PlutoPrint, whose wheel needs no system library.

PlutoPrint makes no bookmarks, and can't refer to a heading's page. So the page is printed twice: the first
printing shows where the headings fall, and the second has the contents' page numbers and the running heads.
"""

import io
import os
import re
import sys
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import plutoprint
from markupsafe import Markup
from pypdf import PdfReader, PdfWriter
from pypdf.generic import Fit, IndirectObject

_STYLE = (Path(__file__).with_name("templates") / "plutoprint.css").read_text(encoding="utf-8")
# Links within a page work only if it has an address. Nothing is ever read from this one.
_ADDRESS = "wearline://report/"
# A user's text is escaped, so only a template's own tags can match.
_HEADING = re.compile(r"(?P<start><h(?P<level>[123])\b[^>]*>)(?P<text>.*?)(?=</h(?P=level)>)", re.DOTALL)
_ID = re.compile(r"""\sid=["']?([^"'\s]+)""")
_TITLE, _CHAPTER, _SUBHEADING = 1, 2, 3


@dataclass(frozen=True)
class _Heading:
    anchor: str
    level: int
    text: str


@dataclass(frozen=True)
class _Place:
    """Pages count from 0, and `top` is in points from the foot of the page."""

    page: int
    top: float


class _FetchNothing(plutoprint.ResourceFetcher):
    """PlutoPrint reads `data:` addresses itself, and asks this for any other."""

    def fetch_url(self, url: str) -> plutoprint.ResourceData:
        return plutoprint.ResourceData(b"")


def print_page(page: str, path: Path) -> set[str]:
    """Gives the characters that no font has."""
    if sys.platform == "win32":
        _give_fontconfig_plain_paths()
    page, headings = _with_anchors(page)
    draft = _print(page)
    places = _places(headings, draft)
    final = _print(page, _page_numbers(places) + _running_heads(places, len(draft.pages)))
    document = PdfWriter(clone_from=final)
    _add_bookmarks(document, places)
    document.write(path)
    return _without_glyphs(page)


def _give_fontconfig_plain_paths() -> None:
    """Fontconfig can't open a path with a name like Zoë in it, but Windows keeps a second name in ASCII.

    Where there is none, Fontconfig complains and is slower, and still finds Windows' fonts.
    """
    import win32api

    settings, cache = str(Path(plutoprint.__file__).with_name("fontconfig")), os.getenv("LOCALAPPDATA", "")
    with suppress(win32api.error):
        if not cache.isascii():
            os.environ.setdefault("XDG_CACHE_HOME", win32api.GetShortPathName(cache))
        if not settings.isascii():
            plutoprint.plutobook_set_fontconfig_path(win32api.GetShortPathName(settings))


def _print(page: str, style: str = "") -> PdfReader:
    book, printed = plutoprint.Book(), io.BytesIO()
    book.custom_resource_fetcher = _FetchNothing()
    book.load_html(page, user_style=_STYLE + style, base_url=_ADDRESS)
    book.write_to_pdf_stream(printed)
    return PdfReader(printed)


def _with_anchors(page: str) -> tuple[str, list[_Heading]]:
    """PlutoPrint records the place of whatever a link leads to, so each heading gets a mark and a link to it.

    The heading itself won't do. At the top of a page it can touch the page before, and be recorded there.
    """
    headings: list[_Heading] = []
    anchor_of_id: dict[str, str] = {}

    def marked(match: re.Match[str]) -> str:
        anchor = f"heading-{len(headings)}"
        headings.append(_Heading(anchor, int(match["level"]), Markup(match["text"]).striptags()))
        anchor_of_id.update(dict.fromkeys(_ID.findall(match["start"]), anchor))
        mark = f'<span class="page-mark" id="{anchor}"><a href="#{anchor}"></a></span>'
        return match["start"] + mark + match["text"]

    page = _HEADING.sub(marked, page)
    for given, anchor in anchor_of_id.items():
        page = page.replace(f'href="#{given}"', f'href="#{anchor}"')
    return page, headings


def _places(headings: Sequence[_Heading], pdf: PdfReader) -> dict[_Heading, _Place]:
    """A heading that a site's style hides has no place."""
    targets = pdf.named_destinations
    return {
        heading: _Place(page, float(target.top or 0))
        for heading in headings
        if (target := targets.get(heading.anchor))
        and (page := pdf.get_destination_page_number(target)) is not None
    }


def _page_numbers(places: dict[_Heading, _Place]) -> str:
    return "".join(
        f'nav a[href={_quoted("#" + heading.anchor)}]::after {{ content: "{place.page + 1}" }}'
        for heading, place in places.items()
    )


def _running_heads(places: dict[_Heading, _Place], page_count: int) -> str:
    return "".join(
        f"@page :nth({page + 1}) {{ --site: {_quoted(_current(_TITLE, page, places))};"
        f" --chapter: {_quoted(_current(_CHAPTER, page, places))} }}"
        for page in range(page_count)
    )


def _current(level: int, page: int, places: dict[_Heading, _Place]) -> str:
    """As CSS's `string()`: the first such heading on the page, or else the last one before it."""
    so_far = [(heading.text, place.page) for heading, place in places.items() if heading.level == level]
    here = [text for text, found_on in so_far if found_on == page]
    earlier = [text for text, found_on in so_far if found_on < page]
    return next(iter(here or reversed(earlier)), "")


def _quoted(text: str) -> str:
    return '"' + "".join(f"\\{ord(character):06x}" for character in text) + '"'


def _add_bookmarks(document: PdfWriter, places: dict[_Heading, _Place]) -> None:
    chapter: IndirectObject | None = None
    for heading, place in places.items():
        parent = chapter if heading.level == _SUBHEADING else None
        bookmark = document.add_outline_item(
            title=heading.text, page_number=place.page, parent=parent, fit=Fit.xyz(top=place.top)
        )
        if heading.level != _SUBHEADING:
            chapter = bookmark


def _without_glyphs(page: str) -> set[str]:
    """PlutoPrint doesn't say which characters it lacks. Printed alone, those can't be read back."""
    doubtful = sorted(
        character for character in set(page) if not character.isascii() and _is_inked(character)
    )
    specimen = _print("".join(f"<div>{character}</div>" for character in doubtful))
    read_back = unicodedata.normalize("NFKD", "".join(sheet.extract_text() for sheet in specimen.pages))
    return {character for character in doubtful if unicodedata.normalize("NFKD", character) not in read_back}


def _is_inked(character: str) -> bool:
    """Spaces and formatting codes leave no mark, and an accent is printed only on a letter."""
    return not unicodedata.category(character).startswith(("Z", "M", "Cc", "Cf"))
