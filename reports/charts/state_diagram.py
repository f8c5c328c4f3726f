"""Draws the states of a small system, and the ways between them."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Rectangle

from wearline.reports.charts.canvas import canvas
from wearline.reports.charts.style import GREY, INK, PALE, WIDTH_IN
from wearline.reports.wording import figure as rounded
from wearline.reports.wording import label

_MOST_IN_A_RING = 12
_MOST_ACROSS = 7
_MOST_DOWN = 7
_BOX_HEIGHT_IN = 0.3


def state_diagram(states: pd.DataFrame, transitions: pd.DataFrame) -> Figure | None:
    """None where the states are too many to draw. Sizes are in inches."""
    if not 1 < len(states) <= _MOST_ACROSS * 3:
        return None
    number = {name: position for position, name in enumerate(states["state"])}
    ways = {
        (number[a], number[b])
        for a, b in zip(transitions["from_state"], transitions["to_state"], strict=True)
    }
    layout = _in_columns(len(states), ways) or _in_a_ring(len(states))
    if layout is None:
        return None
    centres, box_width = layout
    half = np.array([box_width, _BOX_HEIGHT_IN]) / 2
    height = float(np.ptp(centres[:, 1])) + _BOX_HEIGHT_IN + 0.1
    figure, axes = canvas(height)
    axes.set(xlim=(0, WIDTH_IN), ylim=np.array([height, 0]) + centres[:, 1].min() - half[1] - 0.05)
    for source, target in sorted(ways):
        if source < target or (target, source) not in ways:
            style = "<|-|>" if (target, source) in ways else "-|>"
            ends = _between_boxes(centres[source], centres[target], half)
            axes.add_artist(
                FancyArrowPatch(
                    *ends, arrowstyle=style, mutation_scale=7, color=GREY, lw=0.7, shrinkA=0, shrinkB=0
                )
            )
    for centre, state in zip(centres, states.to_dict("records"), strict=True):
        fill, ink = (PALE, INK) if state["is_up"] else (INK, "white")
        axes.add_artist(Rectangle(centre - half, *2 * half, fc=fill, ec=INK, lw=0.7))
        words = f"{label(state['state'], int(box_width / 0.052))}\n{rounded(100 * state['probability'])}%"
        axes.text(*centre, words, ha="center", va="center", size=6.5, color=ink)
    return figure


def _in_columns(count: int, ways: set[tuple[int, int]]) -> tuple[np.ndarray, float] | None:
    """Columns by distance from the start, if every way joins neighbouring columns."""
    columns = [[0]]
    while reached := {b for a, b in ways if a in columns[-1]}.difference(*columns):
        columns.append(sorted(reached))
    depth = {state: at for at, column in enumerate(columns) for state in column}
    is_layered = len(depth) == count and all(abs(depth[a] - depth[b]) == 1 for a, b in ways)
    if not is_layered or len(columns) > _MOST_ACROSS or max(map(len, columns)) > _MOST_DOWN:
        return None
    pitch, centres = WIDTH_IN / len(columns), np.zeros((count, 2))
    for at, column in enumerate(columns):
        centres[column, 0] = (at + 0.5) * pitch
        centres[column, 1] = (np.arange(len(column)) - (len(column) - 1) / 2) * (_BOX_HEIGHT_IN + 0.06)
    return centres, min(0.78 * pitch, 1.8)


def _in_a_ring(count: int) -> tuple[np.ndarray, float] | None:
    """On a ring, a straight way between two states passes through no other."""
    if count > _MOST_IN_A_RING:
        return None
    angles = np.pi + 2 * np.pi * np.arange(count) / count
    centres = np.column_stack([WIDTH_IN / 2 + 2.8 * np.cos(angles), (0.4 + 0.08 * count) * np.sin(angles)])
    return centres, 1.0 if count <= 10 else 0.9


def _between_boxes(start: np.ndarray, end: np.ndarray, half: np.ndarray) -> list[tuple[float, float]]:
    """Where an arrow leaves one box and meets the other: side to side, if they are far enough apart."""
    way = end - start
    to_edge = way / np.max(np.abs(way) / half)
    if abs(way[0]) > 2.4 * half[0]:
        to_edge = np.sign(way) * half * [1, min(2 * abs(way[1] / way[0]), 0.9)]
    return [tuple(start + to_edge), tuple(end - to_edge)]
