"""A bare figure for diagrams."""

from typing import Any

from matplotlib.figure import Figure

from wearline.reports.charts.style import new_figure


def canvas(height_in: float) -> tuple[Figure, Any]:
    """A figure as wide as the page, filled by one axes with no frame or ticks."""
    figure, (axes,) = new_figure(height_in, left_in=0, right_in=0, top_in=0, bottom_in=0, gap_in=0)
    axes.set_axis_off()
    return figure, axes
