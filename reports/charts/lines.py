"""The waterfall from a line's calendar hours to its running hours."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from wearline.reports.charts.style import ACCENT, INK, STEEL, new_figure, plain_ticks
from wearline.reports.wording import whole


def waterfall(calendar_h: float, losses_h: Mapping[str, float]) -> Figure:
    """The last of the losses is picked out."""
    left_h = calendar_h - np.cumsum(list(losses_h.values()))
    names = ["Calendar", *losses_h, "Running"]
    lengths_h = [calendar_h, *losses_h.values(), left_h[-1]]
    figure, (axis,) = new_figure(0.6 + 0.22 * len(names), left_in=1.0, top_in=0.05)
    colours = [INK, *[STEEL] * (len(losses_h) - 1), ACCENT, INK]
    bars = axis.barh(names, lengths_h, left=[0, *left_h, 0], height=0.68, color=colours)
    axis.bar_label(bars, [whole(each) for each in lengths_h], padding=3, fontsize=7)
    axis.set(xlim=(0, 1.1 * calendar_h), ylim=(len(names) - 0.5, -0.6), xlabel="Hours")
    axis.grid(False)
    plain_ticks(axis.xaxis)
    return figure
