"""Fills the templates, to give one self-contained HTML page."""

import base64
import mimetypes
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from jinja2 import FileSystemLoader, StrictUndefined
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup, escape

from wearline.reports.blocks import Block, Grid, Heading, Section
from wearline.reports.charts.svg import printable
from wearline.reports.results import Results

_TEMPLATES = Path(__file__).with_name("templates")
_FIGURE = re.compile(
    r"(over |under |\S{1,8}\u00a0)?[-+−<>]?[\d∞][-+–\d,.e% ∞×()<]*(h|m|bn|d|min|km|mi|t|cycles)?"
)


@dataclass(frozen=True)
class Document:
    """With a `front` section, that is page one, and the contents follow it."""

    title: str
    dateline: str
    sections: Sequence[Section]
    front: Section | None = None


@dataclass(frozen=True)
class _Column:
    header: str
    cells: list[str]
    is_figures: bool


def render_page(document: Document, results: Results) -> str:
    """A site's own templates come before the built-in ones, and run in a sandbox."""
    environment = SandboxedEnvironment(
        loader=FileSystemLoader([folder for folder in (results.templates, _TEMPLATES) if folder]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "kind": lambda block: type(block).__name__,
        "svg_uri": lambda svg: _data_uri(svg.encode(), "image/svg+xml"),
        "with_code": with_code,
        "filled_columns": _filled_columns,
        "kept_together": _kept_together,
    }
    logo = results.logo
    page = environment.get_template("report.html").render(
        title=document.title,
        dateline=document.dateline,
        front=document.front,
        sections=document.sections,
        methods=dict(entry for section in document.sections for entry in section.methods).items(),
        logo=logo and _data_uri(logo.read_bytes(), mimetypes.guess_type(logo.name)[0] or "image/png"),
        paper=results.paper,
        version=results.version,
    )
    return printable(page)


def _kept_together(blocks: Sequence[Block]) -> list[list[Block]]:
    """Runs of blocks that belong on one page: any headings, and the block that follows them."""
    runs: list[list[Block]] = []
    for block in blocks:
        if runs and isinstance(runs[-1][-1], Heading):
            runs[-1].append(block)
        else:
            runs.append([block])
    return runs


def with_code(text: object) -> Markup:
    """Escape the text, then set the names of settings, which notes put in backticks, as code."""
    return Markup(re.sub(r"`([^`]{1,90})`", r"<code>\1</code>", str(escape(text))))


def _data_uri(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def _filled_columns(grid: Grid) -> list[_Column]:
    columns: list[_Column] = []
    for header, cells in grid.columns.items():
        texts = [str(cell) for cell in cells]
        if filled := [text for text in texts if text]:
            is_figures = bool(columns) and 2 * sum(bool(_FIGURE.fullmatch(text)) for text in filled) > len(
                filled
            )
            columns.append(_Column(header, texts, is_figures))
    return columns
