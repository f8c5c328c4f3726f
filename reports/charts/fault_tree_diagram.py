"""A fault tree drawn from left to right, so that its names stay legible: the top levels, if it is large."""

import textwrap
from collections import Counter, deque
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from typing import Any

import pandas as pd
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from wearline.reports.charts.canvas import canvas
from wearline.reports.charts.style import ACCENT, GREY, INK, PALE, WIDTH_IN
from wearline.reports.wording import counted, label

_MOST_LEVELS = 4
_MOST_INNER_INPUTS = 5
_ROW_IN = 0.215
_LETTERS_PER_IN = 16


@dataclass
class _Node:
    """A gate or event, or with no name the inputs that there is no room for."""

    name: str | None
    level: int
    hidden: int = 0
    inputs: list["_Node"] = field(default_factory=list)
    row: float = 0


@dataclass(frozen=True)
class TreeDrawing:
    """`events` is indexed by name, the most important first, and has a `label` and a printed `chance`."""

    top: str
    gates: pd.DataFrame
    events: pd.DataFrame
    most_rows: int

    def draw(self) -> tuple[Figure, bool]:
        """The figure, and whether it shows the whole tree."""
        nodes = self._nodes()
        rows = _place(nodes[0], 0)
        figure, axes = canvas(_ROW_IN * (rows + 1))
        axes.set(xlim=(-0.05, WIDTH_IN - 0.05), ylim=(rows, -1))
        levels = max(nodes[-1].level, 1)
        step_in = min(2.3, (WIDTH_IN - 2.1) / levels)
        lines = [line for node in nodes for line in _lines(node, step_in)]
        axes.add_collection(LineCollection(lines, colors=GREY, linewidths=0.7, zorder=0), autolim=False)
        repeats = Counter(self.gates["input"])
        for node in nodes:
            self._draw_node(axes, node, step_in, is_repeated=repeats[node.name] > 1)
        return figure, not any(node.hidden for node in nodes)

    def _inputs(self) -> dict[str | None, list[str]]:
        """Each gate's inputs, led by those with the most important events under them."""
        inputs_of = (
            self.gates.dropna(subset="input").groupby("gate", observed=True)["input"].agg(list).to_dict()
        )
        places = {name: place for place, name in enumerate(self.events.index)}
        for name in TopologicalSorter(inputs_of).static_order():
            under = [places[given] for given in inputs_of.get(name, [])]
            places.setdefault(name, min(under, default=len(places)))
        return {gate: sorted(inputs, key=places.__getitem__) for gate, inputs in inputs_of.items()}

    def _nodes(self) -> list[_Node]:
        """Open the gates level by level while their inputs fit."""
        inputs_of = self._inputs()
        nodes, rows = [_Node(self.top, 0)], 1
        waiting = deque(nodes)
        while waiting:
            node = waiting.popleft()
            inputs = inputs_of.get(node.name, [])
            room = self.most_rows - rows + 1
            if len(inputs) > room and (node.level or any(name in inputs_of for name in inputs[:room])):
                room = min(room, _MOST_INNER_INPUTS)
            if node.level == _MOST_LEVELS or room < min(len(inputs), 3):
                node.hidden = len(inputs)
                continue
            shown = inputs if len(inputs) <= room else inputs[: room - 1]
            node.inputs = [_Node(name, node.level + 1) for name in shown]
            waiting += node.inputs
            if len(shown) < len(inputs):
                node.inputs.append(_Node(None, node.level + 1, hidden=len(inputs) - len(shown)))
            nodes += node.inputs
            rows += max(len(node.inputs) - 1, 0)
        return nodes

    def _draw_node(self, axes: Any, node: _Node, step_in: float, is_repeated: bool) -> None:
        left_in, mark = node.level * step_in, " *" * is_repeated
        style = {"fontsize": 6.8, "va": "center"}
        if node.name is None:
            axes.text(left_in, node.row, f" and {node.hidden:,} more", color=GREY, **style)
        elif node.name in self.events.index:
            event = self.events.loc[node.name]
            letters = int((WIDTH_IN - left_in) * _LETTERS_PER_IN) - 16
            edge = {"ec": ACCENT, "lw": 1.4} if node.name == self.events.index[0] else {"ec": GREY, "lw": 0.7}
            box = {"boxstyle": "round,pad=0.3,rounding_size=0.7", "fc": "white", **edge}
            text = f"{label(event['label'], letters)}{mark} · {event['chance']}"
            axes.text(left_in, node.row, text, bbox=box, **style)
        else:
            gate = self.gates[self.gates["gate"] == node.name]
            box = {"boxstyle": "square,pad=0.3", "fc": PALE, "ec": INK, "lw": 0.7}
            name, logic = gate["label"].iloc[0], _logic(gate)
            if not node.inputs:
                text = f"{logic}, {counted(node.hidden, 'input')} ▸" if node.hidden else logic
                axes.text(
                    left_in, node.row, f"{label(name, 14)}{mark} · {text}".strip(" ·"), bbox=box, **style
                )
                return
            if label(name):
                letters = int((step_in - 0.62) * _LETTERS_PER_IN)
                lines = textwrap.wrap(label(name, 99) + mark, letters, max_lines=2, placeholder="…")
                text = "\n".join(lines) if len(node.inputs) > 1 else label(name, letters)
                axes.text(left_in, node.row, text, bbox=box, **style)
            badge = {"boxstyle": "round,pad=0.3", "fc": INK, "ec": INK}
            place = (left_in + step_in - 0.3, node.row)
            axes.text(*place, logic, bbox=badge, color="white", weight="bold", ha="center", **style)


def _logic(gate: pd.DataFrame) -> str:
    kind, inputs = gate["kind"].iloc[0], gate["input"].count()
    if not inputs:
        return "always" if kind == "and" else "never"
    return f"{gate['least'].iloc[0]:.0f} of {inputs}" if kind == "at_least" else kind.upper()


def _place(node: _Node, first_row: int) -> int:
    """Give each leaf a row and centre each gate on its inputs; return the next free row."""
    if not node.inputs:
        node.row = first_row
        return first_row + 1
    for given in node.inputs:
        first_row = _place(given, first_row)
    node.row = (node.inputs[0].row + node.inputs[-1].row) / 2
    return first_row


def _lines(node: _Node, step_in: float) -> list[list[tuple[float, float]]]:
    if not node.inputs:
        return []
    right_in = (node.level + 1) * step_in
    spine_in = right_in - 0.3
    stem = [(node.level * step_in, node.row), (spine_in, node.row)]
    branches = [[(spine_in, node.row), (spine_in, given.row), (right_in, given.row)] for given in node.inputs]
    return [stem, *branches]
