"""Every unit's life and repair distributions: which are tried, which is best, and the evidence of wear."""

from dataclasses import dataclass, replace

import numpy as np

from wearline.models import life
from wearline.models.cached import cached_property
from wearline.models.life.distributions import FAMILIES
from wearline.models.life.empirical import FitTest
from wearline.models.life.limited import FEWEST_FOR_LIMITED
from wearline.models.life.result import bic
from wearline.models.life.weibayes import is_contradicted
from wearline.models.mixture import MIXTURES, fit_mixture
from wearline.models.mixture.unlabelled import FEWEST_FOR_MIXTURE, STRONG_BIC_GAIN, MixtureFit
from wearline.models.units.choice import is_routine, is_wear_hidden, wear_p_values
from wearline.models.units.intervals import Intervals

_MOST_MIXTURES = 12
_CLEAR_MISFIT = 0.01


@dataclass(frozen=True)
class Candidates:
    """The distributions fitted to some units' lives, and tested against their Kaplan-Meier curves.

    `is_tried` has a mask of units for each fit. `best` is each unit's place among the fits, or -1.
    """

    lives: life.Lives
    fits: tuple[life.LifeFit, ...]
    is_tried: tuple[np.ndarray, ...]
    best: np.ndarray

    @classmethod
    def of(cls, lives: life.Lives, is_withheld: np.ndarray | None = None) -> "Candidates":
        fits = [life.fit_life(lives, distribution) for distribution in life.DISTRIBUTIONS]
        if is_withheld is not None and is_withheld.any():
            fits = [replace(f, status=np.where(is_withheld, "no_estimate", f.status)).blanked() for f in fits]
        return cls(lives, tuple(fits), (np.ones(len(lives.units), bool),) * len(fits), life.best_fits(fits))

    def with_fit(self, fit: life.LifeFit, is_tried: np.ndarray, is_best: np.ndarray) -> "Candidates":
        best = np.where(is_best, len(self.fits), self.best)
        return Candidates(self.lives, (*self.fits, fit), (*self.is_tried, is_tried), best)

    @cached_property
    def curve(self) -> life.KaplanMeier:
        return life.KaplanMeier(self.lives)

    @cached_property
    def tests(self) -> list[FitTest]:
        return [self.curve.test(fit.reliability, FAMILIES[fit.distribution].parameters) for fit in self.fits]

    @cached_property
    def at_points(self) -> list[np.ndarray]:
        """Each fit's reliability at the points of the curves."""
        return [self.curve.points.fitted(fit.reliability) for fit in self.fits]

    @property
    def best_p_value(self) -> np.ndarray:
        return np.choose(self.best + 1, [np.nan, *(test.p_value for test in self.tests)])


@dataclass(frozen=True)
class Mixtures:
    """A fit of each family to the units that are tried, and those of them in which it beats all else."""

    is_tried: np.ndarray
    fits: dict[str, MixtureFit]
    is_preferred: dict[str, np.ndarray]


@dataclass(frozen=True)
class LifeAnalysis:
    """`weibull` is the fit to act on, and `distribution` names the best of the fits and the mixtures."""

    between_failures: Candidates
    repairs: Candidates
    mixtures: Mixtures
    weibull: life.LifeFit
    distribution: np.ndarray
    step_share: np.ndarray
    wear_p_value: np.ndarray
    is_replaced: np.ndarray
    is_wear_hidden: np.ndarray
    is_routine: np.ndarray


def analyse_lives(
    intervals: Intervals,
    lives: life.Lives,
    *,
    is_pooled: np.ndarray,
    is_cause: np.ndarray,
    shapes: np.ndarray,
) -> LifeAnalysis:
    """A unit `is_pooled` if its lives are gaps between the events of several like parts.

    It `is_cause` if it is one kind of a machine's failures. `shapes` has each stated Weibull shape, or NaN.
    """
    is_hidden, is_replaced = is_wear_hidden(lives, is_pooled), intervals.is_replaced
    is_part, step_share = is_replaced | is_cause, intervals.step_shares(lives)
    fitted = _with_limited(Candidates.of(lives, is_hidden), is_replaced)
    fitted, weibull, is_stated = _with_stated(fitted, np.where(is_hidden, np.nan, shapes))
    is_doubtful = is_part & (step_share == 0) & (fitted.best_p_value < _CLEAR_MISFIT)
    mixtures = _mixtures(fitted, (is_replaced | is_doubtful) & ~is_stated)
    distribution = np.array([*(fit.distribution for fit in fitted.fits), None])[fitted.best]
    for family, is_preferred in mixtures.is_preferred.items():
        distribution[np.flatnonzero(mixtures.is_tried)[is_preferred]] = family
    # A stated shape is no evidence, and takes no part in the control of false discoveries.
    lower, upper = np.where(is_stated, np.nan, np.array([weibull.shape_lower, weibull.shape_upper]))
    return LifeAnalysis(
        between_failures=fitted,
        repairs=Candidates.of(intervals.repair_times()),
        mixtures=mixtures,
        weibull=weibull,
        distribution=distribution,
        step_share=step_share,
        wear_p_value=wear_p_values(lower, upper, step_share, ~is_part),
        is_replaced=is_replaced,
        is_wear_hidden=is_hidden,
        is_routine=is_routine(lives) & ~is_replaced,
    )


def _with_limited(fitted: Candidates, is_replaced: np.ndarray) -> Candidates:
    """Only parts that outlasted every failure can show that some are spared. The evidence must be strong."""
    lives = fitted.lives
    outlasted = lives.units.sum(lives.count * lives.is_open)
    is_tried = is_replaced & (np.minimum(lives.failures, outlasted) >= FEWEST_FOR_LIMITED)
    if not is_tried.any():
        return fitted
    limited = life.fit_limited_weibull(lives.emptied(~is_tried))
    gain = np.fmin.reduce([bic(fit) for fit in fitted.fits]) - bic(limited)
    return fitted.with_fit(limited, is_tried, (gain > STRONG_BIC_GAIN) & ~limited.is_extrapolated)


def _with_stated(fitted: Candidates, shapes: np.ndarray) -> tuple[Candidates, life.LifeFit, np.ndarray]:
    """Also gives the Weibull fit to act on, and the units in which it has the stated shape."""
    free, is_tried = fitted.fits[life.DISTRIBUTIONS.index("weibull")], ~np.isnan(shapes)
    if not is_tried.any():
        return fitted, free, is_tried
    stated = life.fit_weibayes(fitted.lives.emptied(~is_tried), np.nan_to_num(shapes, nan=1.0))
    is_ruled_out = is_contradicted(stated, free)
    is_used = stated.is_ok & ~is_ruled_out
    reason = np.where(is_ruled_out, "The failures rule this shape out, so it is not used.", stated.reason)
    fitted = fitted.with_fit(replace(stated, reason=reason), is_tried, is_used)
    return fitted, free.updated(is_used, stated.only(is_used)), is_used


def _mixtures(fitted: Candidates, is_candidate: np.ndarray) -> Mixtures:
    """The search is slow, so it goes to the candidates with most failures, where it has most to find."""
    failures = fitted.lives.failures * (is_candidate & (fitted.best >= 0))
    is_tried = failures >= FEWEST_FOR_MIXTURE
    is_tried[np.argsort(-failures, kind="stable")[_MOST_MIXTURES:]] = False
    lives, rivals = fitted.lives.only(is_tried), [fit.only(is_tried) for fit in fitted.fits]
    fits = {family: fit_mixture(lives, family, rivals) for family in MIXTURES}
    gains = np.nan_to_num([fit.bic_gain for fit in fits.values()])
    is_preferred = {
        family: (gains.argmax(axis=0) == place) & (gains[place] > STRONG_BIC_GAIN)
        for place, family in enumerate(fits)
    }
    return Mixtures(is_tried, fits, is_preferred)
