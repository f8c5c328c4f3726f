"""Charts of how failures gather over time: cumulative and log-log plots, lag plots, and fleet means."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from wearline.reports import usage
from wearline.reports.charts.style import ACCENT, GREY, INK, PALE, log_ticks, new_figure, plain_ticks

_MOST_POINTS = 250


@dataclass(frozen=True)
class Record:
    """One asset's failures. `model` holds ages, and the failures that the chosen model expects by them."""

    title: str
    age_h: np.ndarray
    repair_h: np.ndarray
    end_h: float
    model: tuple[np.ndarray, np.ndarray]


def _spaced(count: int) -> np.ndarray:
    """The places of a drawable number of points, with the first and the last."""
    return np.unique(np.linspace(0, count - 1, _MOST_POINTS).round().astype(int))


def tidy(axes: Any, title: str, x_label: str, y_label: str) -> None:
    """Name the axes, and give them few, plain ticks."""
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.set_title(title)
    for axis in (axes.xaxis, axes.yaxis):
        if axis.get_scale() == "log":
            log_ticks(axis)
        elif axis.get_scale() == "linear":
            is_narrow = axis is axes.xaxis and axes.get_position().width < 0.3
            axis.set_major_locator(MaxNLocator(3 if is_narrow else 4, steps=[1, 2, 5, 10]))
            plain_ticks(axis)


def cumulative_failures(records: Sequence[Record]) -> Figure:
    figure, panels = new_figure(2.05, len(records), gap_in=0.55)
    for place, (axes, record) in enumerate(zip(panels, records, strict=True)):
        shown = _spaced(len(record.age_h))
        steps = ([0, *record.age_h[shown], record.end_h], [0, *(shown + 1), len(record.age_h)])
        axes.step(*steps, where="post", color=INK, linewidth=1.1, label="Recorded")
        axes.plot(*record.model, color=ACCENT, linestyle="--", label="Model")
        axes.set(xlim=(0, None), ylim=(0, None))
        tidy(axes, record.title, usage.operating().capitalize(), "" if place else "Failures so far")
        axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10], integer=True))
    panels[0].legend(loc="best")
    return figure


def diagnostics(record: Record, fits: pd.DataFrame) -> Figure:
    """The log-log and lag plots of failures, and, where repairs are timed, their trend and lag plots."""
    has_repairs = len(record.repair_h) >= 5
    figure, panels = new_figure(3.7 if has_repairs else 2.1, 2, 1 + has_repairs)
    _log_log(panels[0], record.age_h, fits)
    _lag(panels[1], np.diff(record.age_h), "Each time between failures against the last", usage.symbol())
    if has_repairs:
        shown, total_h = _spaced(len(record.repair_h)), record.repair_h.cumsum()
        panels[2].plot([0, *total_h[shown]], [0, *(shown + 1)], color=INK, label="Recorded")
        panels[2].plot([0, total_h[-1]], [0, len(total_h)], color=GREY, linestyle=":", label="No trend")
        panels[2].legend(loc="upper left")
        tidy(panels[2], "Trend in repair times", "Repair hours so far", "Repairs so far")
        _lag(panels[3], record.repair_h, "Each repair time against the last", "h")
    return figure


def _log_log(axes: Any, age_h: np.ndarray, fits: pd.DataFrame) -> None:
    shown = np.unique(np.geomspace(1, len(age_h), _MOST_POINTS).round().astype(int))
    axes.loglog(age_h[shown - 1], shown, "o", color=INK, markersize=2.2)
    axes.set_ylim(0.7, 1.6 * len(age_h))
    ends_h = age_h[[0, -1]]
    for method, name, color, dash in (
        ("mle", "Likelihood", ACCENT, "--"),
        ("graphical", "Graphical", GREY, ":"),
    ):
        for fit in fits[(fits["method"] == method) & (fits["status"] == "ok")].itertuples():
            expected = np.maximum((ends_h / fit.scale_h) ** fit.beta, 1e-300)
            axes.plot(ends_h, expected, dash, color=color, label=f"{name}, shape {fit.beta:.2f}")
    axes.legend(loc="upper left")
    tidy(axes, "A power law is straight on log-log scales", usage.operating().capitalize(), "Failures so far")


def _lag(axes: Any, hours: np.ndarray, title: str, unit: str) -> None:
    shown = _spaced(len(hours) - 1)
    axes.plot(hours[shown], hours[shown + 1], "o", color=INK, markersize=2.4, alpha=0.6)
    if hours.min() > 0 and hours.max() > 10 * np.median(hours):
        axes.set(xscale="log", yscale="log")
    tidy(axes, title, f"The one before ({unit})", f"This one ({unit})")


def fleet_means(curve: pd.DataFrame, cost_label: str | None) -> Figure:
    """The mean cumulative function of failures and, given a label for it, of cost."""
    panels = {"mcf": ("Failures", "Per asset, so far")} | (
        {"cost": ("Cost of failures", cost_label)} if cost_label else {}
    )
    figure, all_axes = new_figure(1.95, len(panels), gap_in=0.95)
    for axes, (column, (title, y_label)) in zip(all_axes, panels.items(), strict=True):
        age_h = np.append(0, curve["age_h"])
        mean, lower, upper = (np.append(0, curve[column + end].fillna(0)) for end in ("", "_lower", "_upper"))
        axes.fill_between(age_h, lower, upper, color=PALE, linewidth=0, label="90% bounds")
        axes.plot(age_h, mean, color=INK, label="Mean")
        axes.set(xlim=(0, None), ylim=(0, None))
        tidy(axes, title, usage.operating().capitalize(), y_label)
    all_axes[0].legend(loc="upper left")
    return figure
