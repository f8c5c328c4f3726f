"""The belt model of Bugarić and others: sudden failures at a constant rate, and wear that depends on size.

Wear lives are scaled to the largest size and follow a normal distribution truncated at zero. In the two
mixture forms each part is destined for one cause; in the competing-risks form both act and the first wins.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from wearline.models.estimates import FEWEST_FAILURES, rate_bounds
from wearline.models.groups import Groups
from wearline.models.life.distributions import FAMILIES
from wearline.models.life.empirical import FitTest, KaplanMeier
from wearline.models.life.lives import Lives
from wearline.models.life.spells import check_ages, last_seen_sound
from wearline.models.life.two_parameter import fit_truncated_normal
from wearline.models.life.weibull import fit_exponential
from wearline.models.mixture.em import Sample, SuddenPart, WearPart, fit_by_em, refit_partial
from wearline.models.mixture.size_line import SizeLine, fit_size_line
from wearline.models.mixture.unlabelled import FEWEST_FOR_MIXTURE, FEWEST_IN_PART

CAUSES = ("sudden", "gradual", "unknown", "censored")
_WEAR = FAMILIES["truncated_normal"]


@dataclass(frozen=True)
class BeltFit:
    """One form of the model, at the largest size. `tests` holds the χ² tests: `sudden`, `wear`, `whole`."""

    status: str = "ok"
    reason: str | None = None
    sudden_share: float = np.nan
    sudden_rate: float = np.nan
    sudden_rate_lower: float = np.nan
    sudden_rate_upper: float = np.nan
    wear_mean_h: float = np.nan
    wear_sd_h: float = np.nan
    is_competing: bool = False
    tests: Mapping[str, FitTest] = field(default_factory=dict)

    def sudden_reliability(self, age_h: ArrayLike) -> np.ndarray:
        return np.exp(-self.sudden_rate * np.asarray(age_h))

    def wear_reliability(self, age_h: ArrayLike, wear_factor: ArrayLike = 1.0) -> np.ndarray:
        age = np.divide(age_h, wear_factor) / self.wear_sd_h
        return _WEAR.survival(None, self.wear_mean_h / self.wear_sd_h, age)

    def reliability(self, age_h: ArrayLike, wear_factor: ArrayLike = 1.0) -> np.ndarray:
        """R(t, L), with the `SizeLine.wear_factor` of the size L."""
        sudden, wear = self.sudden_reliability(age_h), self.wear_reliability(age_h, wear_factor)
        return sudden * wear if self.is_competing else self.sudden_share * (sudden - wear) + wear

    def wear_life_h(self, wear_factor: ArrayLike = 1.0) -> np.ndarray:
        """The mean life that wear alone would give."""
        return np.multiply(wear_factor, self.wear_sd_h * _WEAR.mean(None, self.wear_mean_h / self.wear_sd_h))

    def mean_life_h(self, wear_factor: ArrayLike = 1.0) -> np.ndarray:
        if not self.is_competing:
            return self.sudden_share / self.sudden_rate + (1 - self.sudden_share) * self.wear_life_h(
                wear_factor
            )
        # The mean of 1 - exp(-rate·wear life), over the rate, by the midpoints of equally likely wear lives.
        shares = (np.arange(2000) + 0.5) / 2000
        wear_h = self.wear_sd_h * _WEAR.quantile(None, self.wear_mean_h / self.wear_sd_h, shares)
        return (
            -np.expm1(-self.sudden_rate * np.multiply.outer(wear_factor, wear_h)).mean(-1) / self.sudden_rate
        )


@dataclass(frozen=True)
class BeltModel:
    """`fits` holds the forms `moments` (the paper's), `mle` and `competing_risks`."""

    line: SizeLine
    fits: Mapping[str, BeltFit]


@np.errstate(all="ignore")
def fit_belts(
    hours: ArrayLike,
    cause: ArrayLike,
    size: ArrayLike = 1.0,
    count: ArrayLike = 1,
    *,
    entry_h: ArrayLike = 0.0,
    last_good_h: ArrayLike = np.nan,
) -> BeltModel:
    """Each life's `cause` is one of `CAUSES`. Failures of unknown cause are shared out by EM.

    `entry_h` and `last_good_h` are as in `Lives.of`. The size line and `moments` rest on plain means, so they
    take no account of entry, and put a found failure half way between its two ages.
    """
    numbers = (np.asarray(each, float) for each in (hours, size, count, entry_h, last_good_h))
    age_h, sizes, parts, entered_h, sound_h, causes = columns = np.broadcast_arrays(*numbers, cause)
    if not np.isin(causes, CAUSES).all() or not np.isfinite(age_h + sizes).all():
        raise ValueError(f"Each life needs its hours, its size, and a cause from {', '.join(CAUSES)}.")
    check_ages(np.maximum(age_h, 0), causes != "censored", entered_h, sound_h)
    order = np.argsort(age_h, kind="stable")
    order = order[(age_h > entered_h)[order]]
    age_h, sizes, parts, entered_h, sound_h, causes = (column[order] for column in columns)
    is_sudden, is_worn = causes == "sudden", causes == "gradual"
    is_failure, is_labelled = causes != "censored", (is_sudden | is_worn).any()
    sound_h = last_seen_sound(age_h, is_failure, entered_h, sound_h)
    line = fit_size_line(sizes, (sound_h + age_h) / 2, parts * (is_worn if is_labelled else is_failure))
    runs = Groups(np.array([len(age_h)]))
    sample = Sample(
        runs, age_h, parts, is_failure, ~is_worn, ~is_sudden, line.wear_factor(sizes), entered_h, sound_h
    )

    if min(parts @ is_sudden, parts @ is_worn) >= FEWEST_FAILURES:
        forms = {"moments": _by_moments, "mle": _by_likelihood, "competing_risks": _competing}
        return BeltModel(line, {name: form(sample) for name, form in forms.items()})
    lacking = BeltFit("too_few", f"It needs {FEWEST_FAILURES} failures marked sudden and as many gradual.")
    by_em = _by_likelihood(sample) if parts @ (causes == "unknown") >= FEWEST_FOR_MIXTURE else lacking
    return BeltModel(line, {"moments": lacking, "mle": by_em, "competing_risks": lacking})


def _sudden_part(failures: float, hours: float) -> dict:
    lower, upper = rate_bounds(np.array(failures), np.array(hours))
    return {
        "sudden_rate": failures / hours,
        "sudden_rate_lower": float(lower),
        "sudden_rate_upper": float(upper),
    }


def _by_moments(sample: Sample) -> BeltFit:
    sample = sample.as_whole()
    sudden, worn = sample.count * ~sample.can_be_late, sample.count * ~sample.can_be_early
    scaled_h = sample.age_h / sample.wear_factor
    mean_h = np.average(scaled_h, weights=worn)
    deviation_h = np.sqrt(np.average((scaled_h - mean_h) ** 2, weights=worn))
    if deviation_h < 1e-9 * mean_h:
        return BeltFit("no_estimate", "The gradual failures are all at one age.")
    is_partial = (sample.can_be_early & sample.can_be_late).any()
    fit = BeltFit(
        reason="Lives that are censored or of unknown cause are left out." if is_partial else None,
        sudden_share=sudden.sum() / (sudden + worn).sum(),
        **_sudden_part(sudden.sum(), sudden @ sample.age_h),
        wear_mean_h=mean_h,
        wear_sd_h=deviation_h,
    )
    return _tested(fit, sample, sudden, worn)


def _by_likelihood(sample: Sample) -> BeltFit:
    is_open = sample.can_be_early & sample.can_be_late
    membership = 1.0 * ~sample.can_be_late
    if is_open.any() or sample.is_partial[0]:
        whole, parts = sample.as_whole(), (SuddenPart(), WearPart())
        mixture, is_settled = refit_partial(
            sample, *fit_by_em(whole, parts, tolerance=1e-10, most_steps=2000)
        )
        if not is_settled[0]:
            return BeltFit("no_estimate", "The lives cannot be split into sudden and gradual failures.")
        membership = mixture.weigh(sample)[0]
    sudden, worn = sample.count * membership, sample.count * (1 - membership)
    failures = sudden @ sample.is_failure
    is_guessed = (is_open & sample.is_failure).any()
    if is_guessed and min(failures, worn @ sample.is_failure) < FEWEST_IN_PART:
        return BeltFit("no_estimate", "One cause shrinks to a few failures.")
    if sample.is_partial[0]:
        # The parts that lasted into view are no fair sample of the two causes, so the shares are not counted.
        fit = BeltFit(
            sudden_share=mixture.early_share[0],
            **_sudden_part(failures, failures * mixture.early[1, 0]),
            wear_mean_h=mixture.late[0, 0],
            wear_sd_h=mixture.late[1, 0],
        )
    else:
        share = sudden.sum() / sample.count.sum()
        fit = BeltFit(sudden_share=share, **_sudden_part(failures, sudden @ sample.age_h))
        fit = _with_wear(fit, _lives(sample, worn, is_scaled=True))
    if is_guessed and fit.status == "ok":
        reason = "Failures of unknown cause are shared out by likelihood, which assumes that both causes act."
        fit = replace(fit, reason=fit.reason or reason, sudden_rate_lower=np.nan, sudden_rate_upper=np.nan)
    return _tested(fit, sample, sudden, worn)


def _competing(sample: Sample) -> BeltFit:
    """Each cause censors the other."""
    if (sample.is_failure & sample.can_be_early & sample.can_be_late).any():
        return BeltFit("no_estimate", "It needs every failure marked sudden or gradual.")
    sudden = _lives(_ended_by(sample, ~sample.can_be_late), sample.count, is_scaled=False)
    worn = _lives(_ended_by(sample, ~sample.can_be_early), sample.count, is_scaled=True)
    share = sudden.failures[0] / (sample.count @ sample.is_failure)
    hours = sudden.failures[0] * fit_exponential(sudden).scale_h[0]
    fit = BeltFit(sudden_share=share, **_sudden_part(sudden.failures[0], hours), is_competing=True)
    fit = _with_wear(fit, worn)
    return replace(fit, tests=_part_tests(fit, sudden, worn)) if fit.status == "ok" else fit


def _ended_by(sample: Sample, is_own: np.ndarray) -> Sample:
    """A failure by the other cause censors the life, half way between its two ages if it has two."""
    return replace(sample, is_failure=is_own, age_h=np.where(is_own, sample.age_h, sample.as_whole().age_h))


def _ages_h(sample: Sample, is_scaled: bool) -> np.ndarray:
    return np.array([sample.age_h, sample.entry_h, sample.last_good_h]) / (
        sample.wear_factor if is_scaled else 1
    )


def _lives(sample: Sample, weight: np.ndarray, is_scaled: bool) -> Lives:
    age_h, entry_h, last_good_h = _ages_h(sample, is_scaled)
    return Lives.of(age_h, sample.is_failure, weight, entry_h=entry_h, last_good_h=last_good_h)


def _with_wear(fit: BeltFit, worn: Lives) -> BeltFit:
    wear = fit_truncated_normal(worn)
    if wear.location_h is None or not wear.is_ok[0]:
        return BeltFit(wear.status[0], f"For the gradual failures: {wear.reason[0].lower()}")
    return replace(
        fit, wear_mean_h=wear.location_h[0], wear_sd_h=wear.scale_h[0], reason=wear.reason[0] or fit.reason
    )


def _part_tests(fit: BeltFit, sudden: Lives, worn: Lives) -> dict[str, FitTest]:
    return {
        "sudden": KaplanMeier(sudden).test(lambda age_h, _: fit.sudden_reliability(age_h), 1),
        "wear": KaplanMeier(worn).test(lambda age_h, _: fit.wear_reliability(age_h), 2),
    }


def _tested(fit: BeltFit, sample: Sample, sudden: np.ndarray, worn: np.ndarray) -> BeltFit:
    """The whole is the sudden lives as they were, with the wear lives scaled to the largest size."""
    if fit.status != "ok":
        return fit
    tests = _part_tests(fit, _lives(sample, sudden, is_scaled=False), _lives(sample, worn, is_scaled=True))
    age_h, entry_h, last_good_h = np.hstack(
        [_ages_h(sample, is_scaled=False), _ages_h(sample, is_scaled=True)]
    )
    is_failure, weight = np.tile(sample.is_failure, 2), np.append(sudden, worn)
    whole = KaplanMeier(Lives.of(age_h, is_failure, weight, entry_h=entry_h, last_good_h=last_good_h))
    return replace(fit, tests=tests | {"whole": whole.test(lambda age_h, _: fit.reliability(age_h), 4)})
