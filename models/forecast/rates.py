"""Failure rates for the next stretch of time: the site's present level, times each unit's standing in it.

History is a table of counts and exposures, a row a unit and a column a bin of time. A standing is a unit's
failures over those due to it, with recent ones weighted more. It is shrunk toward its fleet's, and that
toward the site's. The ways to weigh and to shrink are averaged, by how well they shared out earlier failures.
The constants here and in `level` were chosen on the development logs of `benchmarks/forecast_logs.py`.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from wearline.models.forecast.level import poisson_deviance, present_level

# A bin's weight is its age to minus one of these powers: the last days count most, and no year is forgotten.
_FORGETTING = np.array([0.3, 0.8, 1.4])
# The weight of the site in a fleet's standing, in failures; and of the fleet in a unit's, in standard
# deviations of the usual unit's count. Each is tried at these multiples.
_SITE_FAILURES, _FLEET_DEVIATIONS = 2.0, 0.45
_SHRINKING = np.array([0.1, 0.3, 1, 3, 10])[:, None, None]
# Old misses count for less, and neighbouring units' misses are not independent, so scores are tempered.
_SCORE_MEMORY, _TEMPERATURE, _INDEPENDENT_UNITS = 0.8, 8.0, 100
_MOST_SCORED_UNITS = 1000
# The share of each rate that is simply the unit's mean, which on a steady plant is hard to beat.
_WHOLE_HISTORY_SHARE = 0.1
# A handful of failures on as many units is no sign of more units, so this many are assumed on known ones.
_ASSUMED_REPEATS = 10


@dataclass(frozen=True)
class History:
    """`exposure` is the share of each bin for which the unit was in service.

    A unit is known from bin `known_from` on. `fleet` numbers the groups of like units. If they are
    `is_listed`, every unit is known by the last bin's end.
    """

    counts: np.ndarray
    exposure: np.ndarray
    known_from: np.ndarray
    fleet: np.ndarray
    bins_per_horizon: int
    is_listed: bool = False

    def outcome(self, origin: int) -> tuple[np.ndarray, np.ndarray]:
        """The counts and exposures, in the horizon after an origin, of the units known at it."""
        ahead, is_known = slice(origin, origin + self.bins_per_horizon), self.known_from <= origin
        return self.counts[:, ahead].sum(axis=1) * is_known, self.exposure[:, ahead].sum(axis=1) * is_known

    def site_outcome(self, origin: int) -> float:
        """The failures in the horizon after an origin, with those of units in service but not yet known."""
        is_there = (self.known_from <= origin) | (self.exposure[:, origin - 1] > 0)
        return float(self.counts[is_there, origin : origin + self.bins_per_horizon].sum())

    def plain_rate(self, first: int, last: int) -> np.ndarray:
        """Failures over exposure, which is taken as no less than a third of a horizon."""
        exposure = np.maximum(self.exposure[:, first:last].sum(axis=1), self.bins_per_horizon / 3)
        return self.counts[:, first:last].sum(axis=1) / exposure


@dataclass(frozen=True)
class Rates:
    """Failures per bin, each rate's variance over its square, and the weighted failures behind it.

    `newcomers` is the share of the site's failures that will fall on units that are not yet known.
    """

    per_bin: np.ndarray
    uncertainty: np.ndarray
    failures: np.ndarray
    newcomers: float


def rates_at(history: History, origins: list[int]) -> list[Rates]:
    """The rates at each origin, from the bins before it alone. Origins rise, a horizon or more apart."""
    scores = np.zeros((len(_SHRINKING), len(_FORGETTING)))
    chosen = []
    for origin in origins:
        is_known = (history.known_from <= origin).astype(float)
        counts, exposure = history.counts[:, :origin], history.exposure[:, :origin]
        standings, failures, prior = _standings(counts, exposure, is_known, history.fleet)
        belief = special.softmax(-scores)
        standing = np.tensordot(belief, standings, 2) * is_known
        level = present_level(is_known @ counts, standing @ exposure, history.bins_per_horizon)
        per_bin = (1 - _WHOLE_HISTORY_SHARE) * level * standing
        per_bin += _WHOLE_HISTORY_SHARE * history.plain_rate(0, origin) * is_known
        are_all_known = history.is_listed and origin == history.counts.shape[1]
        newcomers = 0 if are_all_known else _newcomers(counts.sum(axis=1), per_bin * exposure[:, -1])
        own = belief.sum(axis=0) @ failures
        chosen.append(Rates(per_bin * (1 - newcomers), 1 / (own + (belief * prior).sum()), own, newcomers))
        scores = _SCORE_MEMORY * scores + _misses(standings, *history.outcome(origin))
    return chosen


def _standings(
    counts: np.ndarray, exposure: np.ndarray, is_known: np.ndarray, fleet: np.ndarray
) -> tuple[np.ndarray, ...]:
    """Standings by shrinking, forgetting and unit; the weighted failures behind them; the fleet's weight."""
    weights = np.arange(counts.shape[1], 0, -1) ** -_FORGETTING[:, None]
    site_rate = is_known @ counts / np.maximum(is_known @ exposure, 1e-9)
    failures, due = weights @ counts.T * is_known, weights * site_rate @ exposure.T * is_known
    fleet_failures, fleet_due = (
        np.array([np.bincount(fleet, row)[fleet] for row in rows]) for rows in (failures, due)
    )
    site_weight = _SHRINKING * _SITE_FAILURES
    of_fleet = (fleet_failures + site_weight) / (fleet_due + site_weight)
    usual_due = due.sum(axis=1, keepdims=True) / max(is_known.sum(), 1)
    prior = _SHRINKING * _FLEET_DEVIATIONS * np.sqrt(usual_due + 0.1)
    # Uneven weights hold as much evidence as this many times their sum.
    evidence = weights.sum(axis=1, keepdims=True) / (weights**2).sum(axis=1, keepdims=True)
    standings = of_fleet * (failures + prior) / (of_fleet * due + prior)
    return standings, evidence * failures, (evidence * prior)[..., 0]


def _misses(standings: np.ndarray, actual: np.ndarray, exposure: np.ndarray) -> np.ndarray:
    """The tempered deviance of each set of standings, in sharing out a total that is given."""
    seen = np.flatnonzero(exposure > 0)
    seen = seen[:: 1 + len(seen) // _MOST_SCORED_UNITS]
    shares = standings[..., seen] * exposure[seen]
    expected = actual[seen].sum() * shares / shares.sum(axis=-1, keepdims=True)
    deviance = poisson_deviance(actual[seen], expected).sum(axis=-1)
    dispersion = max(deviance.min() / max(len(seen), 1), 1)
    return deviance / (_TEMPERATURE * dispersion * np.sqrt(max(len(seen) / _INDEPENDENT_UNITS, 1)))


def _newcomers(failures: np.ndarray, expected: np.ndarray) -> float:
    """Most logs name a unit only once it fails, so some of the coming failures are on units never seen.

    The share of failures that were their unit's only one estimates the share that will fall on units with
    none so far (Good and Turing). Known units that have not failed already account for part of that.
    """
    unfailed = np.count_nonzero(failures == 1) / (failures.sum() + _ASSUMED_REPEATS)
    return float(max(unfailed - expected[failures == 0].sum() / max(expected.sum(), 1e-9), 0))
