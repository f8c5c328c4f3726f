"""Charts along the calendar: monthly figures, one asset's history, and the forecast's track record."""

from typing import Any

import matplotlib.dates as mdates
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wearline.reports import usage
from wearline.reports.charts.losses import ranked_bars
from wearline.reports.charts.style import ACCENT, INK, PALE, STEEL, new_figure, plain_ticks
from wearline.reports.measures import Measure
from wearline.reports.wording import percent

_MOST_POINTS = 400


def monthly(series: dict[str, pd.Series], height_in: float) -> Figure:
    """A panel for each axis label and its series by month, with a running mean where there are many."""
    figure, axes = new_figure(height_in, len(series), bottom_in=0.25, left_in=0.55)
    for axis, (title, values) in zip(axes, series.items(), strict=True):
        months = mdates.date2num(values.index)
        if title.endswith("(%)"):
            axis.plot(months, values, color=INK, marker="o", markersize=2 if len(values) < 40 else 0)
        else:
            # One stepped shape draws far faster than a bar for each month.
            edges = np.column_stack([months - 12, months + 12]).ravel()
            axis.stairs(
                np.column_stack([values.fillna(0), np.zeros(len(values))]).ravel()[:-1],
                edges,
                fill=True,
                color=STEEL,
            )
            if len(values) >= 18:
                axis.plot(months, values.rolling(6, center=True, min_periods=4).mean(), color=INK)
        axis.set_title(title)
        axis.locator_params(axis="y", nbins=4)
        plain_ticks(axis.yaxis)
        _date_ticks(axis, 10 // len(series))
    return figure


def asset_history(failures: pd.DataFrame, causes: pd.Series, measure: Measure) -> Figure:
    """The running count of failures, and beside it what they were."""
    figure, axes = new_figure(2.3, 1 + (len(causes) > 1), gap_in=1.45)
    is_dated = failures["ended_at"].notna().all()
    shown = np.unique(np.linspace(0, len(failures) - 1, _MOST_POINTS).astype(int))
    along = mdates.date2num(failures["ended_at"]) if is_dated else failures["age_h"].to_numpy()
    axes[0].step(along[shown], shown + 1, where="post", color=INK)
    axes[0].set(
        title="Failures so far", ylim=(0, None), xlabel="" if is_dated else usage.operating().capitalize()
    )
    axes[0].locator_params(axis="y", integer=True, nbins=5)
    if is_dated:
        _date_ticks(axes[0], 4)
    else:
        plain_ticks(axes[0].xaxis)
    if len(causes) > 1:
        worst = causes.head(8)
        ranked_bars(
            axes[1], worst.index.to_series(), worst, [percent(part) for part in worst / causes.sum()], 8
        )
        axes[1].set(title=f"By {causes.index.name}", xlabel=measure.axis)
    return figure


def track_record(replays: pd.DataFrame, replay_days: float) -> Figure:
    figure, (axis,) = new_figure(2.2, top_in=0.3, bottom_in=0.3)
    middle = mdates.date2num(replays["origin"]) + replay_days / 2
    height = replays["upper"] - replays["lower"]
    axis.bar(middle, height, 0.7 * replay_days, replays["lower"], color=PALE, label="90% interval")
    axis.hlines(
        replays["expected"], middle - 0.35 * replay_days, middle + 0.35 * replay_days, INK, label="Forecast"
    )
    axis.plot(middle, replays["actual"], "o", color=ACCENT, markersize=4.5, label="What happened")
    axis.set(
        ylabel=f"Failures in {replay_days:g} days",
        ylim=(0, 1.06 * replays[["upper", "actual"]].max().max() + 1),
    )
    axis.legend(ncols=3, loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0.2)
    axis.locator_params(axis="y", integer=True, nbins=5)
    plain_ticks(axis.yaxis)
    _date_ticks(axis, 8)
    return figure


def _date_ticks(axis: Any, most: int) -> None:
    first, last = (pd.Timestamp(mdates.num2date(limit)).tz_localize(None) for limit in axis.get_xlim())
    steps = [
        ("D", "%d %b"),
        ("7D", "%d %b"),
        ("14D", "%d %b"),
        ("MS", "%b %Y"),
        ("QS", "%b %Y"),
        ("2QS", "%b %Y"),
    ]
    for step, style in [*steps, *((f"{years}YS", "%Y") for years in (1, 2, 5, 10, 50))]:
        ticks = pd.date_range(first.ceil("D"), last, freq=step)
        if len(ticks) <= most + (style == "%Y"):
            axis.set_xticks(mdates.date2num(ticks), ticks.strftime(style))
            return
