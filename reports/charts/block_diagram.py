"""Draws a system's block diagram. A long series wraps, and a very long one shows its leading blocks."""

from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from wearline.reports.charts.canvas import canvas
from wearline.reports.charts.style import ACCENT, GREY, INK, PALE, WIDTH_IN
from wearline.reports.wording import label, whole

_CELLS_ACROSS = 7
_MOST_CELLS_DOWN = 6
_CELL_HEIGHT_IN = 0.5
_BOX_WIDTH, _BOX_HEIGHT, _MARGIN = 0.86, 0.72, 0.15


@dataclass(frozen=True)
class _Part:
    """A box, or a group of parts. Sizes are in cells, each of which holds one box."""

    name: str = ""
    remark: str = ""
    rank: float = float("inf")
    has_twins: bool = False
    members: list["_Part"] = field(default_factory=list)
    needed: int = 0

    @property
    def is_series(self) -> bool:
        return self.needed == len(self.members)

    @property
    def width(self) -> float:
        widths = [member.width for member in self.members] or [1]
        return sum(widths) if self.is_series else max(widths) + 2 * _MARGIN

    @property
    def height(self) -> float:
        heights = [member.height for member in self.members] or [1]
        return max(heights) if self.is_series else sum(heights) + 0.3 * (self.needed > 1)


def block_diagram(structure: pd.DataFrame, blocks: pd.DataFrame, leaders: list[str]) -> Figure | None:
    """The `leaders` stand out. None where the diagram can't be read at the size of a page."""
    top = _tree(structure, blocks.set_index(blocks["block"].astype(str)))
    rows = _wrapped(_in_series(top))
    if rows is None:
        return None
    width, height = max(row.width for row in rows), sum(row.height for row in rows) + 0.2 * (len(rows) - 1)
    figure, axes = canvas(height * _CELL_HEIGHT_IN + 0.1)
    across = max(width + 2.5 * _MARGIN, 5)
    axes.set(xlim=((width - across) / 2, (width + across) / 2), ylim=(height + 0.1, -0.1))
    pen = _Pen(axes, leaders, letters=int(_BOX_WIDTH * WIDTH_IN / across / 0.062))
    top_edge = 0.0
    way_in: list[tuple[float, float]] = []
    for row in rows:
        middle = top_edge + row.height / 2
        pen.wires.append([*way_in, (-_MARGIN, middle), (0, middle)])
        pen.draw(row, 0, middle)
        top_edge += row.height + 0.2
        end = row.width + _MARGIN
        pen.wires.append([(row.width, middle), (end, middle)])
        way_in = [(end, middle), (end, top_edge - 0.1), (-_MARGIN, top_edge - 0.1)]
    axes.add_collection(LineCollection(pen.wires, colors=GREY, linewidths=0.9, zorder=0))
    return figure


def _tree(structure: pd.DataFrame, blocks: pd.DataFrame) -> _Part:
    parts: dict[int, _Part] = {}
    for row in structure.to_dict("records"):
        if pd.isna(row["block"]):
            part = _Part(needed=int(row["needed"]))
        else:
            block = blocks.loc[row["block"]]
            part = _Part(row["block"], units_in_words(block), block["rank"], block["units"] > 1)
        parts[row["node"]] = part
        if pd.notna(row["parent"]):
            parts[row["parent"]].members.append(part)
    return parts[0]


def units_in_words(block: pd.Series) -> str:
    standby = f", {block['standby']}" if pd.notna(block["standby"]) else ""
    return f"{block['needed']} of {block['units']}{standby}" if block["units"] > 1 else ""


def _in_series(part: _Part) -> list[_Part]:
    if part.members and part.is_series:
        return [inner for member in part.members for inner in _in_series(member)]
    return [part]


def _wrapped(parts: list[_Part]) -> list[_Part] | None:
    """Rows that fit the page. If they are too many, the parts that matter least give way to one box."""
    ranked = sorted(range(len(parts)), key=lambda position: _best_rank(parts[position]))
    for count in (len(parts), 20, 13, 6, 3, 1):
        shown = [parts[position] for position in sorted(ranked[:count])]
        if count < len(parts):
            shown.append(_Part(f"{whole(len(parts) - count)} more", "in series"))
        rows = [_Part()]
        for part in shown:
            if rows[-1].members and rows[-1].width + part.width > _CELLS_ACROSS:
                rows.append(_Part())
            rows[-1] = replace(rows[-1], members=[*rows[-1].members, part], needed=rows[-1].needed + 1)
        if sum(row.height for row in rows) <= _MOST_CELLS_DOWN and all(
            r.width <= _CELLS_ACROSS + 1 for r in rows
        ):
            return rows
    return None


def _best_rank(part: _Part) -> float:
    return min([part.rank, *map(_best_rank, part.members)])


@dataclass
class _Pen:
    axes: Any
    leaders: list[str]
    letters: int
    wires: list[list[tuple[float, float]]] = field(default_factory=list)

    def draw(self, part: _Part, left: float, middle: float) -> None:
        if not part.members:
            self._box(part, left, middle)
        elif part.is_series:
            for member in part.members:
                self.draw(member, left, middle)
                left += member.width
        else:
            self._branches(part, left, middle)

    def _branches(self, part: _Part, left: float, middle: float) -> None:
        top, right = middle - part.height / 2, left + part.width
        if part.needed > 1:
            words = f"any {part.needed} of {len(part.members)}"
            self.axes.text((left + right) / 2, top + 0.2, words, ha="center", va="center", size=6.5)
            top += 0.3
        for member in part.members:
            level, inset = top + member.height / 2, (part.width - member.width) / 2
            for edge, way in ((left, 1), (right, -1)):
                rail = edge + way * _MARGIN / 2
                self.wires.append(
                    [(edge, middle), (rail, middle), (rail, level), (edge + way * inset, level)]
                )
            self.draw(member, left + inset, level)
            top += member.height

    def _box(self, part: _Part, left: float, middle: float) -> None:
        self.wires.append([(left, middle), (left + 1, middle)])
        fill, ink = (ACCENT, "white") if part.name in self.leaders else (PALE, INK)
        for shift in (1, 0) if part.has_twins else (0,):
            corner = (left + (1 - _BOX_WIDTH) / 2 + 0.025 * shift, middle - _BOX_HEIGHT / 2 - 0.07 * shift)
            self.axes.add_artist(Rectangle(corner, _BOX_WIDTH, _BOX_HEIGHT, fc=fill, ec=INK, lw=0.7))
        words = f"{label(part.name, self.letters)}\n{part.remark}".strip()
        self.axes.text(left + 0.5, middle, words, ha="center", va="center", size=7, color=ink)
