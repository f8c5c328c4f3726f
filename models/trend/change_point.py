"""When a unit's failure rate last changed, and what it has been since."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from wearline.models.estimates import FEWEST_FAILURES, Estimates, rate_bounds, verdicts
from wearline.models.groups import Groups
from wearline.models.trend.histories import Histories

_SHORTEST_RECENT_SHARE = 0.05
_FURTHER_CUTS = 3
_CLEAR_DEVIANCE = 12.0
"""The best of all cuts of a steady process gains less than this about 99 times in 100."""


@dataclass(frozen=True, kw_only=True)
class ChangePoint(Estimates):
    """In a fleet the change falls at one share of every asset's window, and `change_h` is on the longest."""

    change_h: np.ndarray
    recent_share: np.ndarray
    recent_failures: np.ndarray
    rate_before: np.ndarray
    rate_recent: np.ndarray
    rate_recent_lower: np.ndarray
    rate_recent_upper: np.ndarray
    is_clear: np.ndarray


@np.errstate(all="ignore")
def find_change_point(histories: Histories) -> ChangePoint:
    """Cut at the likeliest step in the rate, then cut the recent part again while a further step is clear."""
    groups, shares = histories.sorted_shares
    cut, earlier, gain = _best_cut(groups, shares, np.zeros(len(groups)), np.zeros(len(groups)))
    dispersion = _dispersion(histories, cut, earlier)
    for _ in range(_FURTHER_CUTS):
        later_cut, later_earlier, later_gain = _best_cut(groups, shares, cut, earlier)
        is_clear = later_gain > _CLEAR_DEVIANCE * dispersion
        if not is_clear.any():
            break
        cut, earlier = np.where(is_clear, later_cut, cut), np.where(is_clear, later_earlier, earlier)
        dispersion = np.minimum(dispersion, _dispersion(histories, cut, earlier))
    # A failure that ends a window belongs to the recent part. One is left out, which unbiases the rate.
    recent = groups.sizes - earlier + np.maximum(histories.units.sum(histories.ends_at_failure) - 1, 0)
    recent_h = histories.operating_h * (1 - cut)
    lower, upper = rate_bounds(recent, recent_h, dispersion)
    no_cut = (~np.isfinite(gain), "too_few", "Too few failures lie on either side of any change.")
    return ChangePoint(
        **verdicts(histories.failures, no_cut),
        change_h=cut * histories.units.max(histories.end_h),
        recent_share=1 - cut,
        recent_failures=recent,
        rate_before=earlier / (histories.operating_h * cut),
        rate_recent=recent / recent_h,
        rate_recent_lower=lower,
        rate_recent_upper=upper,
        is_clear=gain > _CLEAR_DEVIANCE * dispersion,
    ).blanked()


def _dispersion(histories: Histories, cut: np.ndarray, earlier: np.ndarray) -> np.ndarray:
    """About a rate that steps at `cut`, so that the step itself is not taken for clustering."""
    rows, share = histories.unit_rows, histories.window_share
    cut, weight = rows.spread(cut), rows.spread(earlier / rows.sizes)
    expected = np.where(share < cut, weight * share / cut, 1 - (1 - weight) * (1 - share) / (1 - cut))
    return histories.dispersion_about(expected)


def _best_cut(
    groups: Groups, shares: np.ndarray, start: np.ndarray, skipped: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Among failures after `start`: the share at the best cut, the failures up to it, and its deviance."""
    so_far = groups.positions() + 1.0
    before, after = so_far - groups.spread(skipped), groups.spread(groups.sizes) - so_far
    width = shares - groups.spread(start)
    fit = special.xlogy(before, before / width) + special.xlogy(after, after / (1 - shares))
    is_allowed = (
        (before >= 1) & (after >= FEWEST_FAILURES) & (width > 0) & (shares <= 1 - _SHORTEST_RECENT_SHARE)
    )
    fit = np.where(is_allowed, fit, -np.inf)
    best, count = groups.max(fit), groups.sizes - skipped
    is_best = fit == groups.spread(best)
    deviance = 2 * (best - special.xlogy(count, count / (1 - start)))
    return groups.max(shares * is_best), groups.max(so_far * is_best), deviance
