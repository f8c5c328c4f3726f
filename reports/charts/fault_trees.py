"""The charts of a fault tree's ranking."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wearline.reports.charts.style import ACCENT, INK, PALE, STEEL, new_figure
from wearline.reports.wording import figure as rounded
from wearline.reports.wording import label, percent

_LETTER_IN = 0.062


def ranking_bars(labels: pd.Series, shares: pd.Series, measure: str) -> Figure:
    """One bar an event, the first at the top."""
    names = [label(name, 40) for name in labels]
    left_in = 0.25 + _LETTER_IN * max(map(len, names))
    figure, (axes,) = new_figure(0.5 + 0.17 * len(names), left_in=left_in, top_in=0.05, bottom_in=0.42)
    bars = axes.barh(range(len(names)), shares, 0.7, color=[INK] + [STEEL] * (len(names) - 1))
    axes.bar_label(
        bars, [percent(share, int(abs(share) < 0.0995)) for share in shares], padding=3, fontsize=7
    )
    axes.set_yticks(range(len(names)), names)
    axes.set(ylim=(len(names) - 0.4, -0.6), xlabel=measure)
    axes.margins(x=0.1)
    axes.xaxis.set_major_formatter(lambda share, _: f"{100 * share:.3g}%")
    axes.tick_params(axis="y", length=0)
    axes.grid(False)
    return figure


def ranks_over_time(ranks: pd.DataFrame, labels: pd.Series) -> Figure:
    """A row an event and a column a time, with the rank in each cell and the first three shaded."""
    names = [label(labels[event]) for event in ranks.index]
    left_in = 0.25 + _LETTER_IN * max(map(len, names))
    figure, (axes,) = new_figure(0.5 + 0.18 * len(names), left_in=left_in, top_in=0.05, bottom_in=0.42)
    values = ranks.to_numpy(dtype=float)
    rows, columns = np.nonzero(values <= 3)
    shades = np.where(values[rows, columns] == 1, ACCENT, PALE).tolist()
    axes.barh(rows, 0.94, 0.86, left=columns - 0.47, color=shades)
    for row, column in zip(*np.nonzero(values > 0), strict=True):
        style = {"color": "white", "weight": "bold"} if values[row, column] == 1 else {}
        axes.text(column, row, f"{values[row, column]:.0f}", ha="center", va="center", fontsize=7, **style)
    axes.set_xticks(range(ranks.shape[1]), [stated_hours(time_h) for time_h in ranks.columns])
    axes.set_yticks(range(len(names)), names)
    axes.set(
        xlim=(-0.5, ranks.shape[1] - 0.5), ylim=(len(names) - 0.5, -0.5), xlabel="Operating hours from now"
    )
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    axes.grid(False)
    return figure


def stated_hours(time_h: float) -> str:
    """A time that was chosen, not estimated, and so is printed without padding or rounding."""
    shown = rounded(time_h, 6)
    return shown.rstrip("0").rstrip(".") if "." in shown and "e" not in shown else shown
