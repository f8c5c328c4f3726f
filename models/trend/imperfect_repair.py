"""Kijima's first model: a repair takes back a share of the age gained since the repair before.

A restoration of 1 is as good as new, which is a Weibull renewal process; 0 is as bad as old, the power law.
"""

from dataclasses import dataclass

import numpy as np

from wearline.models.estimates import NORMAL_BOUND, Estimates, too_few, verdicts
from wearline.models.groups import Groups
from wearline.models.power_hazard import PowerHazard
from wearline.models.trend.histories import Histories

_FEWEST_FAILURES = 10
_POWER = 4
"""The likelihood changes fastest where almost no age is kept, so the shares tried are even fourth roots."""
_SCOUTED_ROOTS = np.linspace(0, 1, 7)
_TRIED_PLACES = np.linspace(0, 1, 9)
_FINE_PLACES = np.linspace(0, 1, 201)


@dataclass(frozen=True, kw_only=True)
class RepairEffect(Estimates):
    """`shape` and `scale_h` are those of the time to first failure. The bounds are by profile likelihood."""

    restoration: np.ndarray
    restoration_lower: np.ndarray
    restoration_upper: np.ndarray
    shape: np.ndarray
    scale_h: np.ndarray
    log_likelihood: np.ndarray


@dataclass(frozen=True)
class _Spells:
    """Each run between repairs, grouped by unit: its asset's age when it began, and its length."""

    units: Groups
    began_h: np.ndarray
    length_h: np.ndarray
    is_failure: np.ndarray

    def hazard(self, kept_share: np.ndarray) -> PowerHazard:
        """Each spell adds (virtual age at its end)^shape and takes away (virtual age at its start)^shape."""
        start_h = self.units.spread(kept_share) * self.began_h
        end_h = start_h + self.length_h
        longest_h, failures = self.units.max(end_h), self.units.sum(self.is_failure)
        ages_h = np.column_stack([end_h, np.where(start_h > 0, start_h, end_h)])
        log_age = np.log(ages_h / self.units.spread(longest_h)[:, None])
        weight = np.column_stack([np.ones(len(end_h)), -1.0 * (start_h > 0)])
        mean_log_age = self.units.sum(log_age[:, 0] * self.is_failure) / failures
        terms = Groups(2 * self.units.sizes)
        return PowerHazard(terms, log_age.ravel(), weight.ravel(), longest_h, failures, mean_log_age)


def _spells(histories: Histories) -> _Spells:
    """The first spell is left out where it began at an unknown age, and so is any of no length."""
    rows = Groups(histories.series.sizes + 1)
    is_failure = np.ones(rows.sizes.sum(), dtype=bool)
    is_failure[rows.last_rows] = False
    ended_h = rows.spread(histories.end_h)
    ended_h[is_failure] = histories.age_h
    began_h = rows.previous(ended_h, 0.0)
    is_used = ended_h > began_h
    is_used[rows.first_rows] &= histories.starts_new
    units = histories.units.nested(rows).where(is_used)
    return _Spells(units, began_h[is_used], (ended_h - began_h)[is_used], is_failure[is_used])


def _profile(spells: _Spells, roots: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The best log-likelihood at each row of roots, and the last shapes."""
    shape, heights = np.ones(len(spells.units)), []
    for root in roots:
        hazard = spells.hazard(root**_POWER)
        shape = hazard.best_shape(np.nan_to_num(shape, nan=1.0), tolerance=0.02)
        heights.append(hazard.best_scale(shape)[1])
    return np.array(heights), shape


def _likely_roots(spells: _Spells) -> tuple[np.ndarray, np.ndarray]:
    """The stretch worth a closer look: one step beyond the scouted roots that come near the best."""
    roots = np.outer(_SCOUTED_ROOTS, np.ones(len(spells.units)))
    heights, _ = _profile(spells, roots)
    is_near, step = ~(heights < heights.max(axis=0) - NORMAL_BOUND**2 / 2), _SCOUTED_ROOTS[1]
    low, high = np.where(is_near, roots, 1).min(axis=0), np.where(is_near, roots, 0).max(axis=0)
    return np.where(low > 1.5 * step, low - step, 0), np.where(high < 1 - 1.5 * step, high + step, 1)


@np.errstate(all="ignore")
def fit_imperfect_repair(histories: Histories) -> RepairEffect:
    spells = _spells(histories)
    low, high = _likely_roots(spells)
    heights, shape = _profile(spells, low + np.outer(_TRIED_PLACES, high - low))
    profile = heights.T @ _spline_matrix()
    restorations = 1 - (low[:, None] + np.outer(high - low, _FINE_PLACES)) ** _POWER
    is_plausible = profile >= profile.max(axis=1, keepdims=True) - NORMAL_BOUND**2 / 2
    restoration = restorations[np.arange(len(profile)), profile.argmax(axis=1)]
    lower = np.where(is_plausible, restorations, 1).min(axis=1)
    upper = np.where(is_plausible, restorations, 0).max(axis=1)

    hazard = spells.hazard(1 - restoration)
    shape = hazard.best_shape(np.nan_to_num(shape, nan=1.0), tolerance=1e-3)
    scale_h, log_likelihood = hazard.best_scale(shape)
    verdict = verdicts(
        hazard.failures,
        too_few(hazard.failures, _FEWEST_FAILURES),
        (~np.isfinite(profile[:, 0] + shape), "no_estimate", "The likelihood has no maximum."),
        (
            shape <= 1,
            "no_estimate",
            "Age does not raise the failure rate, so a repair has none to take back.",
        ),
        (upper - lower == 1, "no_estimate", "The failures cannot tell a full repair from a minimal one."),
    )
    return RepairEffect(
        **verdict,
        restoration=restoration,
        restoration_lower=lower,
        restoration_upper=upper,
        shape=shape,
        scale_h=scale_h,
        log_likelihood=log_likelihood,
    ).blanked()


def _spline_matrix() -> np.ndarray:
    """Takes values at the tried places to the natural cubic spline's values at the fine ones."""

    def basis(places: np.ndarray) -> np.ndarray:
        return np.column_stack([np.abs(places[:, None] - _TRIED_PLACES) ** 3, places**0, places])

    at_tried = basis(_TRIED_PLACES)
    straight_ends = np.column_stack([at_tried[:, -2:].T, np.zeros((2, 2))])
    return (basis(_FINE_PLACES) @ np.linalg.inv(np.vstack([at_tried, straight_ends])))[:, :-2].T
