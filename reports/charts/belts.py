"""Charts of the belt model: wear life against size, and reliability against age and size."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wearline.reports import usage
from wearline.reports.charts.style import ACCENT, INK, LINES, new_figure
from wearline.reports.charts.trends import tidy


def belt_model(fit: pd.Series, sizes: pd.DataFrame, curves: pd.DataFrame, size_label: str) -> Figure:
    """From one model's rows of `mixture_fits`, `mixture_sizes` and `mixture_reliability`."""
    has_line = pd.notna(fit["size_slope"])
    figure, panels = new_figure(2.3, 1 + has_line)
    if has_line:
        _size_line(panels[0], fit, sizes, size_label)
    for line, (size, curve) in zip(LINES, curves.groupby("size", dropna=False), strict=False):
        panels[-1].plot(curve["age_h"], 100 * curve["reliability"], label=f"{size:,g}", **line)
    if curves["size"].nunique() > 1:
        panels[-1].legend(title=size_label, loc="upper right")
    panels[-1].set(xlim=(0, None), ylim=(0, 100))
    tidy(panels[-1], "The chance of lasting", f"Age ({usage.operating()})", "Still in service (%)")
    return figure


def _size_line(axes: Any, fit: pd.Series, sizes: pd.DataFrame, size_label: str) -> None:
    ends = np.array([sizes["size"].min(), sizes["size"].max()])
    axes.plot(
        sizes["size"], sizes["observed_wear_life_h"], "o", color=INK, markersize=4, label="Recorded mean"
    )
    axes.plot(
        ends, fit["size_intercept_h"] + fit["size_slope"] * ends, "--", color=ACCENT, label="Fitted line"
    )
    axes.set_ylim(0, None)
    axes.legend(loc="upper left" if fit["size_slope"] > 0 else "upper right")
    tidy(axes, "Wear life against size", size_label, usage.operating().capitalize())
