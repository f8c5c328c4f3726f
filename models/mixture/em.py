"""The EM algorithm for a mixture of an early part and a late part, on many samples at once."""

from dataclasses import dataclass, fields, replace
from typing import Protocol

import numpy as np
from scipy import special

from wearline.models.groups import Groups
from wearline.models.life.distributions import LOG_ROOT_TWO_PI, normal_hazard
from wearline.models.power_hazard import PowerHazard

_NARROWEST_SHARE = 0.03
"""A part whose scatter is a smaller share of its age than this has closed on a few tied lives."""


@dataclass(frozen=True)
class Sample:
    """Lives grouped into runs of the algorithm.

    A life of known cause can belong to only one part. `wear_factor` shortens the late part for that life.
    """

    runs: Groups
    age_h: np.ndarray
    count: np.ndarray
    is_failure: np.ndarray
    can_be_early: np.ndarray
    can_be_late: np.ndarray
    wear_factor: np.ndarray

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


class SuddenPart(WeibullPart):
    """An exponential life: the shape stays at 1."""

    def start(self, mean_h: np.ndarray, deviation_h: np.ndarray) -> np.ndarray:
        return np.array([np.ones(len(mean_h)), mean_h])

    def improve(self, sample: Sample, weight: np.ndarray, parameters: np.ndarray) -> np.ndarray:
        mean_h = sample.runs.sum(weight * sample.age_h) / sample.runs.sum(weight * sample.is_failure)
        return np.array([parameters[0], mean_h])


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
        early = self.parts[0].log_chance(sample, self.early) + sample.runs.spread(np.log(self.early_share))
        late = self.parts[1].log_chance(sample, self.late) + sample.runs.spread(np.log1p(-self.early_share))
        early, late = (
            np.where(sample.can_be_early, early, -np.inf),
            np.where(sample.can_be_late, late, -np.inf),
        )
        return special.expit(early - late), sample.runs.sum(sample.count * np.logaddexp(early, late))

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
