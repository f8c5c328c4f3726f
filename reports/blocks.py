"""What a section of the report is made of. All text here is plain: the templates escape it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Heading:
    """A heading inside a section."""

    text: str
    starts_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Aside:
    """One line set apart: a caution, or which column would unlock what could not be computed."""

    text: str


@dataclass(frozen=True)
class Bullets:
    lines: Sequence[str]


@dataclass(frozen=True)
class Tile:
    label: str
    value: str
    remark: str = ""


@dataclass(frozen=True)
class Tiles:
    """Headline figures, side by side."""

    tiles: Sequence[Tile]


@dataclass(frozen=True)
class Chart:
    """The title states the finding. Make one with `charts.style.chart`."""

    title: str
    svg: str
    caption: str = ""


@dataclass(frozen=True)
class Grid:
    """A short table, as columns of formatted cells under their headers.

    A column with no filled cell is left out. Columns of figures are set to the right.
    """

    title: str
    columns: Mapping[str, Sequence[str]]
    caption: str = ""


@dataclass(frozen=True)
class Action:
    """One thing to do. `savings` are its yearly gains, already in words."""

    rank: int
    text: str
    strength: str
    evidence: str
    assumption: str
    savings: Sequence[str]


Block = Heading | Paragraph | Aside | Bullets | Tiles | Chart | Grid | Action


@dataclass(frozen=True)
class Section:
    """`lead` is the section's finding in a sentence or two. `methods` go to the report's last section."""

    title: str
    lead: str
    blocks: Sequence[Block]
    methods: Sequence[tuple[str, str]] = ()
    starts_page: bool = False
