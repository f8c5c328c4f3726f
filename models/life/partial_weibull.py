"""The Weibull likelihood of lives that were seen in part: from some age on, or only at inspections.

With ages over the unit's longest, the cumulative hazard is rate·age^shape. The log-likelihood is

    Σ ln(rate·shape·age^(shape-1)) - rate·E + Σ ln(1 - exp(-rate·D))

The first sum is over failures of known age. E = Σ (last good^shape - entry^shape) is over all lives. The last
sum is over failures found at inspections, each with D = age^shape - last good^shape.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from wearline.models.estimates import NORMAL_BOUND
from wearline.models.groups import Groups
from wearline.models.life.lives import Lives
from wearline.models.power_hazard import FLATTEST_SHAPE, NODES, STEEPEST_SHAPE, PowerHazard, Uncertainty
from wearline.models.solvers import derivatives, find_maxima

_MOST_STEPS = 30
_GRID_ERRORS = (6.0, 4.5)
"""Shapes are weighed from so many standard errors below the best to so many above."""


@dataclass(frozen=True)
class BestScale:
    """For a given shape. `information` is the number of exact failures that would fix the scale as well."""

    log_scale: np.ndarray
    log_likelihood: np.ndarray
    information: np.ndarray


@dataclass(frozen=True)
class PartialWeibull:
    """`exact` holds E and the failures of known age. The rows of `found` are the other failures."""

    exact: PowerHazard
    failures: np.ndarray
    found: Groups
    log_age: np.ndarray
    log_last_good_share: np.ndarray
    count: np.ndarray

    @classmethod
    def of(cls, lives: Lives) -> "PartialWeibull":
        spells = lives.spells
        ages_h = np.column_stack([spells.last_good_h, spells.entry_h]).ravel()
        terms = Groups(2 * spells.units.sizes).where(ages_h > 0)
        exact_failures = lives.units.sum(lives.exact)
        exact = PowerHazard(
            terms,
            np.log(ages_h[ages_h > 0] / terms.spread(lives.longest_h)),
            np.outer(spells.count, [1.0, -1.0]).ravel()[ages_h > 0],
            lives.longest_h,
            exact_failures,
            np.nan_to_num(lives.units.sum(lives.exact * lives.log_age) / exact_failures),
        )
        found = spells.where(spells.is_found)
        log_age = np.log(found.age_h / found.units.spread(lives.longest_h))
        return cls(
            exact, lives.failures, found.units, log_age, np.log(found.last_good_h / found.age_h), found.count
        )

    def only(self, is_kept: np.ndarray) -> "PartialWeibull":
        found, rows = self.found.only(is_kept)
        of_rows = (self.log_age[rows], self.log_last_good_share[rows], self.count[rows])
        return PartialWeibull(self.exact.only(is_kept), self.failures[is_kept], found, *of_rows)

    def _exposures(self, shape: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """E, each D, and the rate that would be best if each found failure came half way through its D."""
        exposure, shapes = self.exact.terms.sum(self.exact.powers(shape)), self.found.spread(shape)
        unseen = -np.exp(shapes * self.log_age) * np.expm1(shapes * self.log_last_good_share)
        return exposure, unseen, self.failures / (exposure + self.found.sum(self.count * unseen) / 2)

    def _log_likelihood(
        self, shape: np.ndarray, rate: np.ndarray, exposure: np.ndarray, unseen: np.ndarray
    ) -> np.ndarray:
        exact = self.exact
        per_exact = np.log(rate * shape / exact.longest_h) + (shape - 1) * exact.mean_log_failure_age
        of_found = self.found.sum(self.count * np.log(-np.expm1(-self.found.spread(rate) * unseen)))
        return exact.failures * per_exact - rate * exposure + of_found

    def _surface(self, log_shape: np.ndarray, log_rate_ratio: np.ndarray) -> np.ndarray:
        """Per failure. The rate is over its rough best, which leaves the two parameters nearly unrelated."""
        shape = np.exp(log_shape)
        exposure, unseen, rough_rate = self._exposures(shape)
        height = self._log_likelihood(shape, rough_rate * np.exp(log_rate_ratio), exposure, unseen)
        height = (height + self.exact.failures * np.log(self.exact.longest_h)) / self.failures
        return np.where((shape > FLATTEST_SHAPE) & (shape < STEEPEST_SHAPE), height, np.nan)

    def best_shape(self, is_wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The maximum likelihood shape, and the standard error of its logarithm; NaN with no maximum."""
        start = np.where(is_wanted, np.zeros((2, len(is_wanted))), np.nan)
        peak = find_maxima(lambda active: self.only(active)._surface, start)
        _, (of_shape, of_rate), cross = derivatives(self._surface, peak, self._surface(*peak))
        return np.exp(peak[0]), (self.failures * (of_shape - cross**2 / of_rate)) ** -0.5

    def best_scale(self, shape: np.ndarray) -> BestScale:
        """By Newton's method on the log of the rate, in which the likelihood is concave."""
        exposure, unseen, rate = self._exposures(shape)
        for _ in range(_MOST_STEPS):
            hazard = self.found.spread(rate) * unseen
            pull = 1 / special.exprel(hazard)
            slope = self.exact.failures - rate * exposure + self.found.sum(self.count * pull)
            information = rate * exposure + self.found.sum(self.count * pull * (hazard + pull - 1))
            step = np.clip(slope / information, -2, 2)
            rate = rate * np.exp(step)
            if not (is_moving := np.abs(step) > 1e-4).any():
                break
        # With no exposure at all, every part failed before its first inspection, and no rate is too high.
        rate[is_moving | (exposure <= 0)] = np.nan
        log_scale = np.log(self.exact.longest_h) - np.log(rate) / shape
        return BestScale(log_scale, self._log_likelihood(shape, rate, exposure, unseen), information)

    def uncertainty(
        self, shape: np.ndarray, error: np.ndarray, best: BestScale, spent: np.ndarray
    ) -> tuple[Uncertainty, np.ndarray]:
        """The weights of shapes around the best, and the shape's two bounds, by the profile likelihood.

        Lawless's weights need lives that were watched from new. Here the signed root of the likelihood ratio
        is taken as normal, with one failure's worth of information given up to the scale. Its bias is that of
        a power of age, (⅓ + `spent`)/√failures, where `spent` is the failed parts' share of the exposure.
        """
        lowest = np.maximum(np.log(shape) - _GRID_ERRORS[0] * error, np.log(FLATTEST_SHAPE))
        highest = np.minimum(np.log(shape) + _GRID_ERRORS[1] * error, np.log(STEEPEST_SHAPE))
        shapes = np.exp(lowest + np.outer(np.linspace(0, 1, NODES), highest - lowest))
        profile = [self.best_scale(each) for each in shapes]
        drops = best.log_likelihood - np.array([each.log_likelihood for each in profile])
        roots = np.sign(shapes - shape) * np.sqrt(2 * np.clip(np.nan_to_num(drops, nan=np.inf), 0, 1e3))
        bias = (1 / 3 + spent) * np.minimum(error, self.failures**-0.5)
        scores = (np.maximum.accumulate(roots) + bias) * np.sqrt(1 - 1 / self.failures)
        weights = np.diff(special.ndtr((scores[1:] + scores[:-1]) / 2), axis=0, prepend=0, append=1)
        log_scales = np.array([each.log_scale for each in profile])
        # How far along the grid the score passes each bound's: the sum of the shares of its steps.
        targets = np.array([-NORMAL_BOUND, NORMAL_BOUND])[:, None, None]
        passed = np.clip((targets - scores[:-1]) / np.diff(scores, axis=0), 0, 1).mean(axis=1)
        return (
            Uncertainty(
                shapes.T,
                weights.T,
                np.where(np.isnan(log_scales), best.log_scale, log_scales).T,
                best.information,
            ),
            np.exp(lowest + passed * (highest - lowest)),
        )
