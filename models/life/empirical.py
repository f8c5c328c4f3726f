"""What the lives say with no distribution assumed: Kaplan-Meier curves, and how well a fit follows them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from wearline.models.cached import cached_property
from wearline.models.estimates import NORMAL_BOUND
from wearline.models.groups import Groups
from wearline.models.life.lives import Lives

Reliability = Callable[[np.ndarray, np.ndarray], np.ndarray]
"""Takes ages, and the number of each one's unit."""
_FAILURES_PER_CELL = 5
_MOST_CELLS = 10
_MOST_POINTS = 25


@dataclass(frozen=True)
class CurvePoints:
    """Some steps of each unit's curve: the reliability just before and just after each, with bounds."""

    units: Groups
    age_h: np.ndarray
    before: np.ndarray
    reliability: np.ndarray
    lower: np.ndarray
    upper: np.ndarray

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
    """The product-limit estimate for every unit at once, with a value for each row of `lives`."""

    lives: Lives

    @cached_property
    def at_risk(self) -> np.ndarray:
        lives = self.lives
        return np.maximum(lives.units.spread(lives.parts) - lives.units.cumsum(lives.count), 0) + lives.count

    @cached_property
    def reliability(self) -> np.ndarray:
        lasting = 1 - self.lives.failed / self.at_risk
        is_left = lasting > 1e-9
        return np.exp(self.lives.units.cumsum(np.log(np.where(is_left, lasting, 1.0)))) * is_left

    @cached_property
    @np.errstate(all="ignore")
    def points(self) -> CurvePoints:
        """At most 25 evenly ranked steps a unit, with Greenwood's bounds on the log-log scale."""
        lives, (groups, rows) = self.lives, self.lives.failure_rows
        units, kept = groups.thinned(_MOST_POINTS)
        shown, left = rows[kept], self.at_risk - lives.failed
        variance = lives.units.cumsum(np.where(left > 1e-9, lives.failed / self.at_risk / left, 0.0))[shown]
        reliability = self.reliability[shown]
        power = np.exp(
            NORMAL_BOUND * np.sqrt(variance) / -np.log(np.where(reliability > 0, reliability, np.nan))
        )
        before = lives.units.previous(self.reliability, 1.0)[shown]
        return CurvePoints(
            units, lives.age_h[shown], before, reliability, reliability**power, reliability ** (1 / power)
        )

    @np.errstate(all="ignore")
    def test(self, fitted: Reliability, parameters: int) -> FitTest:
        """Compare the chance of failing in each cell, given survival to it. This allows for censoring."""
        cells, edge_h, failed, observed = self._cells
        reliability = fitted(edge_h, cells.owners())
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
        wanted = np.minimum(lives.failures // _FAILURES_PER_CELL, _MOST_CELLS)
        filled = np.floor(so_far * lives.units.spread(wanted / np.maximum(lives.failures, 1)) + 1e-9)
        is_edge = (filled > lives.units.previous(filled, 0.0)) & (filled < lives.units.spread(wanted))
        cells, edges = lives.units.where(is_edge), np.flatnonzero(is_edge)
        reliability, so_far = self.reliability[edges], so_far[edges]
        edge_h = (lives.age_h[edges] + lives.age_h[edges + 1]) / 2
        observed = 1 - reliability / cells.previous(reliability, 1.0)
        return cells, edge_h, so_far - cells.previous(so_far, 0.0), observed
