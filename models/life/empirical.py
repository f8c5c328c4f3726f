"""What the lives say with no distribution assumed: Kaplan-Meier curves, and how well a fit follows them."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from wearline.models.cached import cached_property
from wearline.models.estimates import NORMAL_BOUND
from wearline.models.groups import Groups, updated
from wearline.models.life.lives import Lives
from wearline.models.life.spells import age_keys
from wearline.models.life.turnbull import turnbull

Reliability = Callable[[np.ndarray, np.ndarray], np.ndarray]
"""Takes ages, and the number of each one's unit."""
_FAILURES_PER_CELL = 5
_MOST_CELLS = 10
_MOST_POINTS = 25
_LEAST_STEP = 1e-4
"""Turnbull's search leaves smaller steps than this where there should be none."""


@dataclass(frozen=True)
class CurvePoints:
    """Some steps of each unit's curve: the reliability just before and just after each, with bounds.

    A unit's curve is that of the parts which lasted to its `from_h`, the age from which parts were in view.
    Where failures were found at inspections, nothing is known of just before, and `before` is `reliability`.
    """

    units: Groups
    age_h: np.ndarray
    before: np.ndarray
    reliability: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    from_h: np.ndarray

    @np.errstate(all="ignore")
    def fitted(self, reliability: Reliability) -> np.ndarray:
        """A fitted reliability at these ages, likewise for the parts which lasted to `from_h`."""
        at_start = reliability(self.from_h, np.arange(len(self.units)))
        return reliability(self.age_h, self.units.owners()) / self.units.spread(at_start)

    def distance(self, fitted: np.ndarray) -> np.ndarray:
        """Kolmogorov's distance: each unit's widest gap from a fitted reliability at these ages."""
        return self.units.max(np.maximum(self.before - fitted, fitted - self.reliability))


@dataclass(frozen=True)
class FitTest:
    """A likelihood-ratio χ² test. It needs five failures a cell, and is NaN where too few cells are left."""

    chi_square: np.ndarray
    degrees_of_freedom: np.ndarray
    p_value: np.ndarray


@dataclass(frozen=True)
class KaplanMeier:
    """The product-limit estimate for every unit at once, with a value for each row of `lives`.

    A part is at risk only after its entry. Where failures were found at inspections, it is Turnbull's.
    """

    lives: Lives

    @cached_property
    def at_risk(self) -> np.ndarray:
        lives = self.lives
        later = lives.units.spread(lives.parts) - lives.units.cumsum(lives.count)
        if lives.is_truncated.any():
            later -= lives.spells.yet_to_enter(lives.units, lives.age_h)
        return np.maximum(later, 0) + lives.count

    @cached_property
    def reliability(self) -> np.ndarray:
        lives, lasting = self.lives, 1 - self.lives.failed / self.at_risk
        is_left = lasting > 1e-9
        product = np.exp(lives.units.cumsum(np.log(np.where(is_left, lasting, 1.0))))
        product *= lives.units.cumsum(~is_left) == 0 if lives.is_truncated.any() else is_left
        if not lives.is_inspected.any():
            return product
        return updated(
            product, lives.units.spread(lives.is_inspected), turnbull(lives.only(lives.is_inspected))
        )

    @cached_property
    def _unbroken(self) -> "KaplanMeier":
        """The curve of the stretch of ages with most failures in which some part was always in view.

        Nothing is known of the failures at an age at which none was, so no curve can be carried across it.
        """
        lives, units = self.lives, self.lives.units
        if not lives.is_truncated.any():
            return self
        spells = lives.spells
        entering = spells.yet_to_enter(units, lives.age_h)
        entering -= spells.yet_to_enter(units, np.nextafter(lives.age_h, np.inf))
        is_last = np.minimum(self.at_risk - lives.failed, self.at_risk - lives.count + entering) < 1e-9
        is_first = units.previous(is_last, True)
        stretches, of_unit = Groups.of_starts(is_first), units.where(is_first)
        failures = stretches.sum(lives.failed)
        is_fullest = failures == of_unit.spread(of_unit.max(failures))
        is_kept = stretches.spread(is_fullest & (of_unit.cumsum(is_fullest) == 1))
        rows = np.searchsorted(age_keys(units, lives.age_h), age_keys(spells.units, spells.age_h))
        return self if is_kept.all() else KaplanMeier(Lives.of_spells(spells.where(is_kept[rows])))

    @cached_property
    def _from_h(self) -> np.ndarray:
        seen = self.lives.seen
        return np.zeros(len(self.lives.units)) if seen is None else np.abs(seen.units.max(-seen.entry_h))

    @property
    def points(self) -> CurvePoints:
        """At most 25 evenly ranked steps a unit, with Greenwood's bounds on the log-log scale.

        For failures found at inspections the lower bound takes each as early as it can have been, and the
        upper as late. So the band holds wherever they fell.
        """
        return self._unbroken._points

    @cached_property
    def _points(self) -> CurvePoints:
        lives, (groups, rows) = self.lives, self.lives.failure_rows
        before, is_inspected = (
            lives.units.previous(self.reliability, 1.0),
            lives.units.spread(lives.is_inspected),
        )
        if is_inspected.any():
            is_step = (
                ~is_inspected | (before - self.reliability > _LEAST_STEP / lives.units.spread(lives.parts))
            )[rows]
            groups, rows, before = (
                groups.where(is_step),
                rows[is_step],
                np.where(is_inspected, self.reliability, before),
            )
        units, kept = groups.thinned(_MOST_POINTS)
        shown = rows[kept]
        age_h = lives.age_h[shown]
        if is_inspected.any():
            spells = lives.spells
            earliest_h = np.where(spells.is_found, np.nextafter(spells.last_good_h, np.inf), spells.age_h)
            lower, upper = (
                self._dated(at_h)._bounds_at(units, age_h)[end]
                for end, at_h in enumerate((earliest_h, spells.age_h))
            )
        else:
            lower, upper = self._bounds(shown)
        return CurvePoints(units, age_h, before[shown], self.reliability[shown], lower, upper, self._from_h)

    def _dated(self, age_h: np.ndarray) -> "KaplanMeier":
        """The curve if the lives had ended at exactly these ages."""
        return KaplanMeier(Lives.of_spells(replace(self.lives.spells, last_good_h=age_h, age_h=age_h)))

    def _bounds_at(self, units: Groups, age_h: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """At ages of each unit that are no lower than its first row's."""
        own = age_keys(self.lives.units, self.lives.age_h)
        return self._bounds(np.searchsorted(own, age_keys(units, age_h), side="right") - 1)

    @np.errstate(all="ignore")
    def _bounds(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        lives, left = self.lives, self.at_risk - self.lives.failed
        variance = lives.units.cumsum(np.where(left > 1e-9, lives.failed / self.at_risk / left, 0.0))[rows]
        reliability = self.reliability[rows]
        power = np.exp(
            NORMAL_BOUND * np.sqrt(variance) / -np.log(np.where(reliability > 0, reliability, np.nan))
        )
        return reliability**power, reliability ** (1 / power)

    @np.errstate(all="ignore")
    def test(self, fitted: Reliability, parameters: int) -> FitTest:
        """Compare the chance of failing in each cell, given survival to it. This allows for censoring.

        A failure found at an inspection belongs to no one cell, so a unit that has one is not tested.
        """
        cells, edge_h, failed, observed = self._unbroken._cells
        at_start = fitted(self._unbroken._from_h, np.arange(len(cells)))
        reliability = fitted(edge_h, cells.owners()) / cells.spread(at_start)
        expected = np.clip(1 - reliability / cells.previous(reliability, 1.0), 1e-300, 1 - 1e-16)
        terms = special.rel_entr(observed, expected) + special.rel_entr(1 - observed, 1 - expected)
        freedom = np.where(cells.sizes > parameters, cells.sizes - parameters, np.nan)
        chi_square = np.where(freedom > 0, 2 * cells.sum(terms * failed / observed), np.nan)
        return FitTest(chi_square, freedom, special.chdtrc(freedom, chi_square))

    @cached_property
    def _cells(self) -> tuple[Groups, np.ndarray, np.ndarray, np.ndarray]:
        """All cells but each unit's last: their far edges, their failures, and their chances of failing.

        Cells hold about equal numbers of failures. An edge lies half way to the next age, so that rounded
        ages fall on the right side of it.
        """
        lives = self.lives
        so_far = lives.units.cumsum(lives.failed)
        wanted = np.minimum(lives.failures // _FAILURES_PER_CELL, _MOST_CELLS) * ~lives.is_inspected
        filled = np.floor(so_far * lives.units.spread(wanted / np.maximum(lives.failures, 1)) + 1e-9)
        is_edge = (filled > lives.units.previous(filled, 0.0)) & (filled < lives.units.spread(wanted))
        cells, edges = lives.units.where(is_edge), np.flatnonzero(is_edge)
        reliability, so_far = self.reliability[edges], so_far[edges]
        edge_h = (lives.age_h[edges] + lives.age_h[edges + 1]) / 2
        observed = 1 - reliability / cells.previous(reliability, 1.0)
        return cells, edge_h, so_far - cells.previous(so_far, 0.0), observed
