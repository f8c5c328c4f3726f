"""The one visual style of all charts. Series differ by darkness and dash too, so grey print works."""

import io
import warnings
from typing import Any

import matplotlib as mpl
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from wearline.reports.blocks import Chart
from wearline.reports.charts.svg import plain_svg

INK = "#14304f"
ACCENT = "#d1601f"
STEEL = "#5b87ad"
GREY = "#7b8794"
PALE = "#d5e0ea"
LINES: tuple[dict[str, Any], ...] = (
    {"color": INK, "linestyle": "-"},
    {"color": ACCENT, "linestyle": "--"},
    {"color": STEEL, "linestyle": "-."},
    {"color": GREY, "linestyle": ":"},
    {"color": "#3c7d5a", "linestyle": (0, (6, 1.5, 1, 1.5, 1, 1.5))},
    {"color": "#a9b7c6", "linestyle": "-"},
)
WIDTH_IN = 6.9

mpl.rcParams.update(
    {
        "axes.axisbelow": True,
        "axes.edgecolor": GREY,
        "axes.formatter.limits": (-5, 9),
        "axes.formatter.useoffset": False,
        "axes.grid": True,
        "axes.grid.axis": "y",
        "axes.labelcolor": "#3e4c59",
        "axes.linewidth": 0.6,
        "axes.spines.right": False,
        "axes.spines.top": False,
        "axes.titlelocation": "left",
        "axes.titlesize": 8,
        "axes.titleweight": "bold",
        "axes.titley": 1.0,
        "font.family": "DejaVu Sans",
        "font.size": 7.5,
        "grid.color": "#e4e9ee",
        "grid.linewidth": 0.6,
        "legend.frameon": False,
        "lines.linewidth": 1.4,
        "svg.fonttype": "none",
        "svg.hashsalt": "wearline",
        "text.color": "#1f2933",
        "text.parse_math": False,
        "xtick.color": "#52606d",
        "ytick.color": "#52606d",
        "ytick.left": False,
    }
)


def new_figure(
    height_in: float = 2.5,
    columns: int = 1,
    rows: int = 1,
    *,
    left_in: float = 0.65,
    right_in: float = 0.15,
    top_in: float = 0.22,
    bottom_in: float = 0.45,
    gap_in: float = 0.7,
) -> tuple[Figure, list[Any]]:
    """A figure as wide as the page, and its axes. Margins are stated: automatic layout doubles the time."""
    figure = Figure(figsize=(WIDTH_IN, height_in))
    width_in = (WIDTH_IN - left_in - right_in - gap_in * (columns - 1)) / columns
    row_height_in = (height_in - top_in - bottom_in - gap_in * (rows - 1)) / rows
    margins = {
        "left": left_in / WIDTH_IN,
        "right": 1 - right_in / WIDTH_IN,
        "top": 1 - top_in / height_in,
        "bottom": bottom_in / height_in,
        "wspace": gap_in / width_in,
        "hspace": gap_in / row_height_in,
    }
    return figure, list(figure.subplots(rows, columns, squeeze=False, gridspec_kw=margins).flat)


def plain_ticks(axis: Axis) -> None:
    """Ticks with thousands marks, and no powers of ten."""
    axis.set_major_formatter(FuncFormatter(lambda value, _: _tick(value)))


def log_ticks(axis: Axis) -> None:
    """Plain ticks for an axis that is already logarithmic and has its limits."""
    low, high = axis.get_view_interval()
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 150 * low else (1,), numticks=7))
    axis.set_minor_locator(NullLocator())
    plain_ticks(axis)


def _tick(value: float) -> str:
    return f"{value / 1e6:,.6g}m" if abs(value) >= 1e6 else f"{value:,.6g}"


def chart(title: str, figure: Figure, caption: str = "") -> Chart:
    svg = io.StringIO()
    with warnings.catch_warnings():
        # Text stays text in the SVG, and the page finds a font for it.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure.savefig(
            svg, format="svg", metadata={"Date": None, "Creator": None, "Format": None, "Type": None}
        )
    return Chart(title, plain_svg(svg.getvalue()), caption)
