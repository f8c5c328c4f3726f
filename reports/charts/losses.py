"""Charts of where the losses are: Pareto bars and Knights' jack-knife."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wearline.reports.charts.labels import label_points
from wearline.reports.charts.style import ACCENT, GREY, INK, STEEL, log_ticks, new_figure, plain_ticks
from wearline.reports.measures import Measure
from wearline.reports.wording import label, percent

MOST_BARS = 10


def pareto(panels: dict[str, pd.DataFrame], measure: Measure, total: float) -> Figure:
    """A panel for each level: its worst units, each with the running share of the site's total."""
    bars = min(max(len(units) for units in panels.values()), MOST_BARS)
    figure, axes = new_figure(0.75 + 0.19 * bars, len(panels), left_in=1.35, gap_in=1.5)
    for axis, (title, units) in zip(axes, panels.items(), strict=True):
        amounts = units[measure.column].head(MOST_BARS)
        running = [percent(share) for share in np.minimum(amounts.cumsum() / total, 1)]
        ranked_bars(axis, units["unit"].head(MOST_BARS), amounts, running, bars)
        axis.set(title=title, xlabel=measure.axis)
    return figure


def ranked_bars(axis: Any, names: pd.Series, amounts: pd.Series, remarks: list[str], slots: int) -> None:
    places = np.arange(len(names))
    drawn = axis.barh(places, amounts, height=0.68, color=[INK] + [STEEL] * (len(names) - 1))
    axis.bar_label(drawn, remarks, padding=2, fontsize=6.5, color=GREY)
    axis.set_yticks(places, [label(name, 21) for name in names])
    axis.set(ylim=(slots - 0.5, -0.6), xlim=(0, 1.2 * amounts.max()))
    axis.locator_params(axis="x", nbins=3, integer=bool(amounts.max() >= 3))
    axis.tick_params(axis="y", length=0)
    axis.grid(False)
    plain_ticks(axis.xaxis)


def jack_knife(units: pd.DataFrame, limits: tuple[float, float], size_axis: str) -> Figure:
    """`units` has unit, failures and size, worst first. The limits part chronic and acute from the rest."""
    figure, (axis,) = new_figure(3.1)
    failures, size = units["failures"].to_numpy(float), units["size"].to_numpy()
    is_both = (failures > limits[0]) & (size > limits[1])
    axis.scatter(failures[~is_both], size[~is_both], s=18, color=STEEL, zorder=3)
    axis.scatter(failures[is_both], size[is_both], s=26, color=ACCENT, marker="D", zorder=3)
    axis.axvline(limits[0], color=GREY, linestyle="--", linewidth=0.8)
    axis.axhline(limits[1], color=GREY, linestyle="--", linewidth=0.8)
    spans = [
        (min(values.min(), limit), max(values.max(), limit))
        for values, limit in zip((failures, size), limits, strict=True)
    ]
    x_limits, y_limits = ((low / (pad := 1.25 * (high / low) ** 0.1), high * pad) for low, high in spans)
    axis.set(xscale="log", yscale="log", xlim=x_limits, ylim=y_limits, xlabel="Failures", ylabel=size_axis)
    axis.grid(False)
    log_ticks(axis.xaxis)
    log_ticks(axis.yaxis)
    corners = {
        "ACUTE": (0.01, 0.96, "left"),
        "ACUTE AND CHRONIC": (0.99, 0.96, "right"),
        "CHRONIC": (0.99, 0.02, "right"),
    }
    for words, (x, y, side) in corners.items():
        axis.text(x, y, words, transform=axis.transAxes, ha=side, color=GREY, fontsize=6.5, fontweight="bold")
    label_points(axis, failures, size, [label(name, 22) for name in units["unit"].head(14)])
    return figure
