"""Charts of lives and repairs: probability plots, the cost of maintenance intervals, maintainability."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wearline.reports.charts.style import ACCENT, GREY, INK, LINES, PALE, new_figure
from wearline.reports.charts.trends import tidy

_PERCENT_TICKS = np.array([0.01, 0.1, 1, 10, 50, 90, 99])


def _weibull_height(share: Any) -> np.ndarray:
    return np.log(-np.log1p(-np.clip(share, 1e-9, 0.9999)))


def probability_plots(panels: Sequence[tuple[str, pd.DataFrame]]) -> Figure:
    """Rows of `life_curves` on Weibull paper. Each point is the middle of its Kaplan-Meier step."""
    figure, all_axes = new_figure(2.15, len(panels), gap_in=0.55)
    for place, (axes, (title, whole)) in enumerate(zip(all_axes, panels, strict=True)):
        # Weibull paper has no place for a share of 1, which the last inspection may give.
        curve = whole[whole["ended_share_before"] < 1]
        heights = _weibull_height((curve["ended_share_before"] + curve["ended_share"]) / 2)
        bounds = (_weibull_height(curve[f"ended_share_{end}"]) for end in ("lower", "upper"))
        axes.fill_between(curve["age_h"], *bounds, color=PALE, linewidth=0)
        axes.plot(curve["age_h"], heights, "o", color=INK, markersize=2.6, label="Recorded")
        axes.plot(curve["age_h"], _weibull_height(curve["fitted_share"]), "--", color=ACCENT, label="Fitted")
        axes.set_xscale("log")
        tidy(axes, title, "Age (operating hours)", "" if place else "Failed by that age (%)")
        if len(panels) > 1 and curve["age_h"].max() > 1e3:
            _thin_ticks(axes)
        axes.set_yticks(_weibull_height(_PERCENT_TICKS / 100), [f"{tick:g}" for tick in _PERCENT_TICKS])
        axes.set_ylim(heights.min() - 1, heights.max() + 0.8)
    all_axes[0].legend(loc="best")
    return figure


def _thin_ticks(axes: Any) -> None:
    """Long figures collide in a narrow panel."""
    low, high = axes.get_xlim()
    ticks = [tick for tick in axes.get_xticks() if low <= tick <= high]
    axes.set_xticks(ticks[:: 1 + (len(ticks) > 3)])


def cost_curves(panels: Sequence[tuple[str, pd.DataFrame]]) -> Figure:
    """Rows of `pm_cost_curves`, with a line for each cost ratio."""
    figure, all_axes = new_figure(2.05, len(panels), right_in=0.8, gap_in=1.35)
    for axes, (title, curves) in zip(all_axes, panels, strict=True):
        bests = curves.loc[curves.groupby("cost_ratio")["relative_cost"].idxmin()].head(len(LINES))
        bests = bests[bests["relative_cost"] <= max(0.98, bests["relative_cost"].min())]
        for line, best in zip(LINES, bests.itertuples(), strict=False):
            curve = curves[curves["cost_ratio"] == best.cost_ratio]
            axes.plot(
                curve["interval_h"], 100 * curve["relative_cost"], label=f"{best.cost_ratio:.3g}", **line
            )
            axes.plot(best.interval_h, 100 * best.relative_cost, "o", color=line["color"], markersize=4)
        axes.axhline(100, color=GREY, linewidth=0.8)
        axes.set(
            xlim=(0, 2 * bests["interval_h"].max()), ylim=(0, min(130, 250 * bests["relative_cost"].max()))
        )
        axes.legend(title="Cost ratio", loc="upper left", bbox_to_anchor=(1, 1))
        tidy(axes, title, "Interval (operating hours)", "Cost (% of doing nothing)")
    return figure


def maintainability(curves: Mapping[str, pd.DataFrame], longest_h: float) -> Figure:
    """The share of repairs finished against time, for each name's rows of `life_curves`."""
    figure, [axes] = new_figure(1.9, top_in=0.08)
    lines = [
        axes.plot(np.append(0, curve["age_h"]), np.append(0, 100 * curve["ended_share"]), **style)[0]
        for style, curve in zip(LINES, curves.values(), strict=False)
    ]
    axes.set(xlim=(0, longest_h), ylim=(0, 102))
    axes.legend(lines, list(curves), loc="lower right")
    tidy(axes, "", "Hours since the failure", "Repairs finished (%)")
    return figure
