"""The EM algorithm for a mixture of an early part and a late part, on many samples at once."""

from dataclasses import dataclass, fields, replace
from typing import Protocol

import numpy as np
from scipy import special

from wearline.models.groups import Groups
from wearline.models.life.distributions import LOG_ROOT_TWO_PI, normal_hazard
from wearline.models.power_hazard import PowerHazard
from wearline.models.solvers import Surface, find_maxima

_NARROWEST_SHARE = 0.03
"""A part whose scatter is a smaller share of its age than this has closed on a few tied lives."""


@dataclass(frozen=True)
class Sample:
    """Lives grouped into runs of the algorithm.

    A life of known cause can belong to only one part. `wear_factor` shortens the late part for that life.
    `entry_h` and `last_good_h` are as in `Spells`.
    """

    runs: Groups
    age_h: np.ndarray
    count: np.ndarray
    is_failure: np.ndarray
    can_be_early: np.ndarray
    can_be_late: np.ndarray
    wear_factor: np.ndarray
    entry_h: np.ndarray
    last_good_h: np.ndarray

    @property
    def is_partial(self) -> np.ndarray:
        """The runs with a life that came into view late, or ended between inspections."""
        return self.runs.sum((self.entry_h > 0) | (self.last_good_h < self.age_h)) > 0

    def as_whole(self) -> "Sample":
        """As if each life had been watched from new, and had ended half way between its two ages."""
        age_h = (self.last_good_h + self.age_h) / 2
        return replace(self, age_h=age_h, entry_h=0 * age_h, last_good_h=age_h)

    def take(self, runs: np.ndarray) -> "Sample":
        """The runs with the given numbers, which may repeat."""
        taken = Groups(self.runs.sizes[runs])
        rows = taken.spread(self.runs.starts[runs]) + taken.positions()
        return Sample(taken, *(getattr(self, field.name)[rows] for field in fields(self)[1:]))


class Part(Protocol):
    """One part of a mixture. Its parameters are two rows, with a column for each run."""

    def log_chance(self, sample: Sample, parameters: np.ndarray) -> np.ndarray:
        """The log density of each failure, and the log survival of each censored life."""

    def start(self, mean_h: np.ndarray, deviation_h: np.ndarray) -> np.ndarray: ...

    def improve(self, sample: Sample, weight: np.ndarray, parameters: np.ndarray) -> np.ndarray:
        """Better parameters for lives so weighted; NaN where the part has collapsed."""

    def coordinates(self, parameters: np.ndarray) -> np.ndarray:
        """The free parameters, on scales with no limits on which 1 is a long step."""

    def parameters(self, coordinates: np.ndarray) -> np.ndarray:
        """The inverse; NaN where the part has collapsed."""


class WeibullPart:
    """The parameters are the shape and the scale."""

    def log_chance(self, sample: Sample, parameters: np.ndarray) -> np.ndarray:
        shape, scale_h = (sample.runs.spread(row) for row in parameters)
        log_hazard = shape * np.log(sample.age_h / scale_h)
        return sample.is_failure * (log_hazard + np.log(shape / sample.age_h)) - np.exp(log_hazard)

    def start(self, mean_h: np.ndarray, deviation_h: np.ndarray) -> np.ndarray:
        return np.array([np.clip(mean_h / deviation_h, 0.5, 10), mean_h])

    def improve(self, sample: Sample, weight: np.ndarray, parameters: np.ndarray) -> np.ndarray:
        runs, longest_h = sample.runs, sample.runs.max(sample.age_h)
        log_age, failed = np.log(sample.age_h / runs.spread(longest_h)), weight * sample.is_failure
        failures = runs.sum(failed)
        hazard = PowerHazard(
            runs, log_age, weight, longest_h, failures, runs.sum(failed * log_age) / failures
        )
        shape = hazard.best_shape(parameters[0], tolerance=0.2)
        return np.where(shape * _NARROWEST_SHARE < 1, [shape, hazard.best_scale(shape)[0]], np.nan)

    def coordinates(self, parameters: np.ndarray) -> np.ndarray:
        return np.log(parameters)

    def parameters(self, coordinates: np.ndarray) -> np.ndarray:
        return np.where(coordinates[0] < -np.log(_NARROWEST_SHARE), np.exp(coordinates), np.nan)


class SuddenPart(WeibullPart):
    """An exponential life: the shape stays at 1."""

    def start(self, mean_h: np.ndarray, deviation_h: np.ndarray) -> np.ndarray:
        return np.array([np.ones(len(mean_h)), mean_h])

    def improve(self, sample: Sample, weight: np.ndarray, parameters: np.ndarray) -> np.ndarray:
        mean_h = sample.runs.sum(weight * sample.age_h) / sample.runs.sum(weight * sample.is_failure)
        return np.array([parameters[0], mean_h])

    def coordinates(self, parameters: np.ndarray) -> np.ndarray:
        return np.log(parameters[1:])

    def parameters(self, coordinates: np.ndarray) -> np.ndarray:
        return np.exp([0 * coordinates[0], coordinates[0]])


class WearPart:
    """A normal life truncated at zero. The parameters are its mean and deviation before truncation."""

    def log_chance(self, sample: Sample, parameters: np.ndarray) -> np.ndarray:
        mean_h, deviation_h = (sample.runs.spread(row) * sample.wear_factor for row in parameters)
        score = (sample.age_h - mean_h) / deviation_h
        chance = -(score**2) / 2 - np.log(deviation_h) - LOG_ROOT_TWO_PI
        chance[~sample.is_failure] = special.log_ndtr(-score[~sample.is_failure])
        return chance - sample.runs.spread(special.log_ndtr(parameters[0] / parameters[1]))

    def start(self, mean_h: np.ndarray, deviation_h: np.ndarray) -> np.ndarray:
        return np.array([mean_h, deviation_h])

    def improve(self, sample: Sample, weight: np.ndarray, parameters: np.ndarray) -> np.ndarray:
        """Censored lives, and the negative ones that truncation hides, are filled in by their moments."""
        runs, (mean_h, deviation_h) = sample.runs, parameters
        score = (sample.age_h / sample.wear_factor - runs.spread(mean_h)) / runs.spread(deviation_h)
        expected = score.copy()
        expected[~sample.is_failure] = normal_hazard(score[~sample.is_failure])
        ratio, seen = mean_h / deviation_h, runs.sum(weight)
        hidden, depth = seen * special.ndtr(-ratio) / special.ndtr(ratio), normal_hazard(ratio)
        shift = (runs.sum(weight * expected) - hidden * depth) / (seen + hidden)
        squares = runs.sum(weight * (score * expected + ~sample.is_failure)) + hidden * (1 + ratio * depth)
        mean_h, deviation_h = (
            mean_h + shift * deviation_h,
            deviation_h * np.sqrt(squares / (seen + hidden) - shift**2),
        )
        return np.where(deviation_h > _NARROWEST_SHARE * mean_h, [mean_h, deviation_h], np.nan)

    def coordinates(self, parameters: np.ndarray) -> np.ndarray:
        return np.array([parameters[0] / parameters[1], np.log(parameters[1])])

    def parameters(self, coordinates: np.ndarray) -> np.ndarray:
        ratio, deviation_h = coordinates[0], np.exp(coordinates[1])
        return np.where(ratio * _NARROWEST_SHARE < 1, [ratio * deviation_h, deviation_h], np.nan)


def _log_survival(part: Part, sample: Sample, parameters: np.ndarray, age_h: np.ndarray) -> np.ndarray:
    outlasted = replace(sample, age_h=age_h, is_failure=np.zeros(len(age_h), bool))
    return np.where(age_h > 0, part.log_chance(outlasted, parameters), 0.0)


def _log_chance(part: Part, sample: Sample, parameters: np.ndarray) -> np.ndarray:
    """A failure found at an inspection has the chance of its stretch of ages, in place of a density."""
    chance, is_found = part.log_chance(sample, parameters), sample.last_good_h < sample.age_h
    if not is_found.any():
        return chance
    sound, found = (_log_survival(part, sample, parameters, at) for at in (sample.last_good_h, sample.age_h))
    return np.where(is_found, sound + np.log(-np.expm1(found - sound)), chance)


@dataclass(frozen=True)
class Mixture:
    """The state of each run."""

    parts: tuple[Part, Part]
    early_share: np.ndarray
    early: np.ndarray
    late: np.ndarray

    def take(self, runs: np.ndarray) -> "Mixture":
        return Mixture(self.parts, self.early_share[runs], self.early[:, runs], self.late[:, runs])

    def weigh(self, sample: Sample) -> tuple[np.ndarray, np.ndarray]:
        """Each life's chance of belonging to the early part, and each run's log-likelihood."""
        of_early, of_late = (
            sample.runs.spread(np.log(each)) for each in (self.early_share, 1 - self.early_share)
        )
        early = np.where(
            sample.can_be_early, of_early + _log_chance(self.parts[0], sample, self.early), -np.inf
        )
        late = np.where(sample.can_be_late, of_late + _log_chance(self.parts[1], sample, self.late), -np.inf)
        log_chance = np.logaddexp(early, late)
        if sample.entry_h.any():
            log_chance -= np.logaddexp(
                of_early + _log_survival(self.parts[0], sample, self.early, sample.entry_h),
                of_late + _log_survival(self.parts[1], sample, self.late, sample.entry_h),
            )
        return special.expit(early - late), sample.runs.sum(sample.count * log_chance)

    def improve(self, sample: Sample, membership: np.ndarray) -> "Mixture":
        weight = sample.count * membership
        return replace(
            self,
            early_share=sample.runs.sum(weight) / sample.runs.sum(sample.count),
            early=self.parts[0].improve(sample, weight, self.early),
            late=self.parts[1].improve(sample, sample.count - weight, self.late),
        )


_START_SHARES = np.array([0.08, 0.25, 0.45, 0.65, 0.88])
_TRIAL_STEPS = 25


@np.errstate(all="ignore")
def fit_by_em(
    sample: Sample, parts: tuple[Part, Part], tolerance: float, most_steps: int
) -> tuple[Mixture, np.ndarray]:
    """Try several starts for each sample briefly, and pursue the best. Also says whether each has settled.

    Lives must be in order of age within a sample. A start gives the shortest lives to the early part.
    """
    samples, starts = len(sample.runs), len(_START_SHARES)
    trials = sample.take(np.repeat(np.arange(samples), starts))
    mixture, log_likelihood, _ = _iterate(trials, _split(trials, parts), tolerance, _TRIAL_STEPS)
    best = np.nan_to_num(log_likelihood, nan=-np.inf).reshape(samples, starts).argmax(axis=1)
    mixture, _, is_settled = _iterate(
        sample, mixture.take(np.arange(samples) * starts + best), tolerance, most_steps
    )
    return mixture, is_settled


@np.errstate(all="ignore")
def refit_partial(sample: Sample, mixture: Mixture, is_settled: np.ndarray) -> tuple[Mixture, np.ndarray]:
    """EM takes lives as seen whole. Where they were not, climb from its answer to the true peak."""
    is_partial, parts = sample.is_partial, mixture.parts
    if not is_partial.any():
        return mixture, is_settled
    early, late = parts[0].coordinates(mixture.early), parts[1].coordinates(mixture.late)
    start = np.vstack([special.logit(mixture.early_share), early, late])

    def mixture_at(point: np.ndarray) -> Mixture:
        log_odds, of_early, of_late = np.split(point, [1, 1 + len(early)])
        return Mixture(
            parts, special.expit(log_odds[0]), parts[0].parameters(of_early), parts[1].parameters(of_late)
        )

    def surface_of(is_active: np.ndarray) -> Surface:
        own = sample.take(np.flatnonzero(is_active))
        failures = own.runs.sum(own.count * own.is_failure)
        return lambda *point: mixture_at(np.array(point)).weigh(own)[1] / failures

    peak = find_maxima(surface_of, np.where(is_partial, start, np.nan))
    return mixture_at(np.where(is_partial, peak, start)), np.where(
        is_partial, np.isfinite(peak[0]), is_settled
    )


def _split(trials: Sample, parts: tuple[Part, Part]) -> Mixture:
    runs, failed = trials.runs, trials.count * trials.is_failure
    shares = np.resize(_START_SHARES, len(runs))
    is_short = runs.cumsum(failed) - failed / 2 <= runs.spread(shares * runs.sum(failed))
    is_early = (is_short & trials.can_be_early) | ~trials.can_be_late

    def start(part: Part, weight: np.ndarray, age_h: np.ndarray) -> np.ndarray:
        mean_h, square = (runs.sum(weight * age_h**power) / runs.sum(weight) for power in (1, 2))
        return part.start(mean_h, np.sqrt(np.maximum(square - mean_h**2, (0.2 * mean_h) ** 2)))

    early = start(parts[0], failed * is_early, trials.age_h)
    late = start(parts[1], trials.count * ~is_early, trials.age_h / trials.wear_factor)
    return Mixture(parts, runs.sum(failed * is_early) / runs.sum(trials.count), early, late)


def _iterate(
    sample: Sample, mixture: Mixture, tolerance: float, most_steps: int
) -> tuple[Mixture, np.ndarray, np.ndarray]:
    membership, log_likelihood = mixture.weigh(sample)
    least_gain = tolerance * sample.runs.sum(sample.count * sample.is_failure)
    for _ in range(most_steps):
        mixture, before = mixture.improve(sample, membership), log_likelihood
        membership, log_likelihood = mixture.weigh(sample)
        if not (np.abs(log_likelihood - before) > least_gain).any():
            break
    return mixture, log_likelihood, np.abs(log_likelihood - before) <= least_gain
