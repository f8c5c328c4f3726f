"""Two populations hidden in lives whose causes are not recorded, and whether the evidence shows them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wearline.models.estimates import Estimates, too_few, verdicts
from wearline.models.life.lives import Lives
from wearline.models.life.result import LifeFit, bic
from wearline.models.mixture.em import (
    Part,
    Sample,
    SuddenPart,
    WearPart,
    WeibullPart,
    fit_by_em,
    refit_partial,
)

FEWEST_FOR_MIXTURE = 20
FEWEST_IN_PART = 4
STRONG_BIC_GAIN = 6.0
_MOST_EXACT_ROWS = 250
_AGE_STEP = 0.04
_PARTS: dict[str, tuple[tuple[Part, Part], int]] = {
    "sudden_and_wear": ((SuddenPart(), WearPart()), 4),
    "two_weibull": ((WeibullPart(), WeibullPart()), 5),
}
MIXTURES = tuple(_PARTS)


@dataclass(frozen=True, kw_only=True)
class MixtureFit(Estimates):
    """The early part is Weibull or exponential, and the late part Weibull or truncated normal.

    `bic_gain` is how far the BIC lies below that of the best single distribution.
    """

    early_share: np.ndarray
    early_shape: np.ndarray
    early_scale_h: np.ndarray
    late_scale_h: np.ndarray
    log_likelihood: np.ndarray
    bic_gain: np.ndarray
    late_shape: np.ndarray | None = None
    late_location_h: np.ndarray | None = None


@np.errstate(all="ignore")
def fit_mixture(lives: Lives, family: str, rivals: Sequence[LifeFit]) -> MixtureFit:
    """Fit one of `MIXTURES`. Prefer it to the single `rivals` only where `bic_gain` is above 6."""
    if family not in _PARTS:
        raise ValueError(f"There is no mixture {family!r}. Choose from {', '.join(_PARTS)}.")
    (parts, parameters), whole = _PARTS[family], _sample(lives)
    mixture, is_settled = fit_by_em(_rounded(whole.as_whole()), parts, tolerance=2e-6, most_steps=300)
    mixture, is_settled = refit_partial(whole, mixture, is_settled)
    membership, log_likelihood = mixture.weigh(whole)
    early_failures = whole.runs.sum(membership * whole.count * whole.is_failure)
    is_lopsided = np.minimum(early_failures, lives.failures - early_failures) < FEWEST_IN_PART
    penalty = np.log(lives.failures)
    rival_bics = [bic(fit) for fit in rivals]

    share, early, late = mixture.early_share, mixture.early, mixture.late
    if family == "two_weibull":
        is_swapped = early[1] > late[1]
        share = np.where(is_swapped, 1 - share, share)
        early, late = np.where(is_swapped, [late, early], [early, late])
    return MixtureFit(
        **verdicts(
            lives.failures,
            too_few(lives.failures, FEWEST_FOR_MIXTURE),
            (is_lopsided | np.isnan(log_likelihood), "no_estimate", "One part shrinks to a few failures."),
            (~is_settled, "no_estimate", "The search did not settle: the two parts overlap too much."),
        ),
        early_share=share,
        early_shape=early[0],
        early_scale_h=early[1],
        late_scale_h=late[1],
        late_shape=late[0] if family == "two_weibull" else None,
        late_location_h=None if family == "two_weibull" else late[0],
        log_likelihood=log_likelihood,
        bic_gain=np.fmin.reduce(rival_bics) - (parameters * penalty - 2 * log_likelihood),
    ).blanked()


def _sample(lives: Lives) -> Sample:
    spells = lives.spells
    anything, unscaled = np.ones(len(spells.age_h), dtype=bool), np.ones(len(spells.age_h))
    seen = (spells.units, spells.age_h, spells.count, spells.is_failure)
    return Sample(*seen, anything, anything, unscaled, spells.entry_h, spells.last_good_h)


def _rounded(sample: Sample) -> Sample:
    """A long sample is searched with its ages rounded to 4%, which bounds the work. It is judged in full."""
    is_long = sample.runs.spread(sample.runs.sizes > _MOST_EXACT_ROWS)
    age_h = np.where(is_long, np.exp(np.round(np.log(sample.age_h) / _AGE_STEP) * _AGE_STEP), sample.age_h)
    return _sample(Lives.of_groups(sample.runs, age_h, sample.is_failure, sample.count))
