"""Charts of a system's course over time, and of its sensitivity to rates and parameters."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from wearline.reports.charts.style import ACCENT, GREY, INK, LINES, new_figure, plain_ticks
from wearline.reports.wording import figure as rounded
from wearline.reports.wording import label

_SHADES = LinearSegmentedColormap.from_list("worse_is_darker", [INK, "#6f93b4", "#f3f6f9"])
_MOST_CELLS = 5


def course_chart(curves: pd.DataFrame, long_run: float) -> Figure:
    """Reliability until it has all but gone, and availability until it has settled."""
    figure, (left, right) = new_figure(1.8, columns=2, gap_in=0.8)
    shown = _until_settled(curves, curves["reliability"] > 0.03)
    left.plot(shown["time_h"], 100 * shown["reliability"], **LINES[0])
    left.set(title="Chance of no failure yet", ylabel="Reliability (%)", ylim=(0, 102))
    gap = (curves["availability"] - long_run).abs()
    shown = _until_settled(curves, gap > 0.01 * gap.max() + 2 * curves["margin"])
    right.plot(shown["time_h"], 100 * shown["availability"], **LINES[0])
    right.axhline(100 * long_run, color=GREY, linestyle=":", linewidth=1, label="Long run")
    right.set(title="Chance of being up", ylabel="Availability (%)")
    right.legend(loc="upper right")
    for axes in (left, right):
        axes.set_xlabel("Hours from the start")
        axes.margins(x=0)
        axes.locator_params(axis="x", nbins=5)
        plain_ticks(axes.xaxis)
    return figure


def _until_settled(curves: pd.DataFrame, is_moving: pd.Series) -> pd.DataFrame:
    return curves.iloc[: np.flatnonzero(is_moving).max() + 3] if is_moving.any() else curves


def heat_maps(sensitivity: pd.DataFrame, blocks: pd.DataFrame, decimals: int) -> Figure:
    """One map for each block, on one scale of shades."""
    figure, panels = new_figure(1.9, columns=len(blocks), gap_in=0.68, right_in=0.05 + 3 * (len(blocks) == 1))
    shown = sensitivity[sensitivity["block"].isin(blocks["block"])]
    lowest, spread = shown["availability"].min(), np.ptp(shown["availability"]) or 1
    for axes, block in zip(panels, blocks.to_dict("records"), strict=True):
        grid = shown[shown["block"] == block["block"]].pivot_table(
            "availability", "failure_rate", "repair_rate"
        )
        grid = grid.iloc[
            _spaced(len(grid), _MOST_CELLS), _spaced(grid.shape[1], _MOST_CELLS - (decimals > 2))
        ]
        shades = (grid.to_numpy() - lowest) / spread
        axes.pcolormesh(shades, cmap=_SHADES, vmin=0, vmax=1, edgecolors="white", linewidth=0.5)
        for (row, column), value in np.ndenumerate(grid.to_numpy()):
            ink, words = "white" if shades[row, column] < 0.5 else INK, f"{100 * value:.{decimals}f}"
            axes.text(
                column + 0.5, row + 0.5, words, ha="center", va="center", size=6 - (decimals > 3), color=ink
            )
            own = (block["failure_rate"], block["repair_rate"])
            if np.allclose((grid.index[row], grid.columns[column]), own, rtol=1e-6, atol=0):
                axes.add_artist(Rectangle((column, row), 1, 1, fill=False, ec=ACCENT, lw=1.6, clip_on=False))
        for set_ticks, rates in ((axes.set_xticks, grid.columns), (axes.set_yticks, grid.index)):
            set_ticks(
                np.arange(len(rates)) + 0.5, [rounded(1 / r if r else math.inf) for r in rates], size=6.5
            )
        axes.set(title=label(block["block"], 22), xlabel="Mean repair time (h)")
        axes.invert_yaxis()
        axes.grid(False)
        axes.tick_params(length=0)
        axes.spines[:].set_visible(False)
    panels[0].set_ylabel("Hours between failures")
    return figure


def sweep_chart(sweep: pd.DataFrame, currency: str | None) -> Figure:
    """Each figure against the first parameter, with a line for each value of the second."""
    measures: dict[str, tuple[str, Callable[[Any], Any]]] = {
        "mttff_h": ("Hours to first failure", lambda hours: hours),
        "availability": ("Availability (%)", lambda share: 100 * share),
        "profit_per_h": (f"Profit an hour{f' ({currency})' if currency else ''}", lambda money: money),
    }
    columns = [column for column in measures if sweep[column].notna().any()]
    parameter, other = (label(name, 16) for name in sweep[["parameter", "other_parameter"]].iloc[0])
    figure, panels = new_figure(2.0, columns=len(columns), top_in=0.45 if other else 0.22, gap_in=0.6)
    lines = [points for _, points in sweep.groupby("other_value", dropna=False)]
    for axes, column in zip(panels, columns, strict=True):
        title, shown = measures[column]
        for style, position in zip(LINES, _spaced(len(lines), 4), strict=False):
            points = lines[position]
            name = f"{other} = {points['other_value'].iloc[0]:g}"
            axes.plot(points["value"], shown(points[column]), marker=".", markersize=4, label=name, **style)
        axes.set(title=title, xlabel=parameter)
        axes.locator_params(nbins=4)
        plain_ticks(axes.xaxis)
        if column != "availability":
            plain_ticks(axes.yaxis)
    if other:
        figure.legend(*panels[0].get_legend_handles_labels(), loc="upper center", ncols=4, borderaxespad=0)
    return figure


def _spaced(count: int, most: int) -> np.ndarray:
    """Up to so many positions, evenly spread from the first to the last."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)
