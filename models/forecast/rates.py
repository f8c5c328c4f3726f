"""Failure rates for the next stretch of time: weighted toward recent history, and shrunk toward the fleet.

History is a table of counts and exposures, a row a unit and a column a bin of time. A unit's rate is its
fleet's present rate times its own standing in the fleet. There are many ways to weigh the past for each;
all are averaged, in proportion to how well they forecast the stretches before the origin.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse, special

# In horizons. A standing also comes in a form that gives part of its weight to the last few bins.
_FLEET_HALF_LIVES = np.array([0.25, 0.5, 1, 3, 10, np.inf])
_STANDING_HALF_LIVES = np.array([1, 3, 8, np.inf])
_SHORT_HALF_LIFE, _SHORT_SHARE = 0.5, 0.6
# The weight of the fleet in a unit's standing, in failures.
_PRIOR_FAILURES = np.array([0.5, 1.2, 3, 8, 30])[:, None, None]
# Old misses count for less, and neighbouring units' misses are not independent, so scores are tempered.
_SCORE_MEMORY, _TEMPERATURE, _INDEPENDENT_UNITS = 0.8, 4.0, 100
_MOST_SCORED_UNITS = 1000


@dataclass(frozen=True)
class History:
    """`exposure` is the share of each bin for which the unit was in service.

    A unit is known from bin `known_from` on. `fleet` numbers the groups of like units.
    """

    counts: np.ndarray
    exposure: np.ndarray
    known_from: np.ndarray
    fleet: np.ndarray
    bins_per_horizon: int

    def outcome(self, origin: int) -> tuple[np.ndarray, np.ndarray]:
        """The counts and exposures, in the horizon after an origin, of the units known at it."""
        ahead, is_known = slice(origin, origin + self.bins_per_horizon), self.known_from <= origin
        return self.counts[:, ahead].sum(axis=1) * is_known, self.exposure[:, ahead].sum(axis=1) * is_known


@dataclass(frozen=True)
class Rates:
    """Failures per bin, each rate's variance over its square, and the weighted failures behind it."""

    per_bin: np.ndarray
    uncertainty: np.ndarray
    failures: np.ndarray


def poisson_deviance(actual: np.ndarray, expected: np.ndarray) -> np.ndarray:
    return 2 * special.kl_div(actual, expected)


def rates_at(history: History, origins: list[int]) -> list[Rates]:
    """The rates at each origin, from the bins before it alone. Origins rise, a horizon or more apart."""
    scores = np.zeros((len(_FLEET_HALF_LIVES), len(_PRIOR_FAILURES), 2 * len(_STANDING_HALF_LIVES)))
    chosen = []
    for origin in origins:
        fleet_rate, fleet_failures, failures, due = _weighted(history, origin)
        standing = (failures + _PRIOR_FAILURES) / (due + _PRIOR_FAILURES)
        belief = special.softmax(-scores / 2)
        per_bin = (np.tensordot(belief, standing, 2) * fleet_rate).sum(axis=0)
        own, in_fleet = belief.sum(axis=(0, 1)) @ failures, belief.sum(axis=(1, 2)) @ fleet_failures
        prior = belief.sum(axis=(0, 2)) @ _PRIOR_FAILURES.ravel()
        chosen.append(Rates(per_bin, 1 / (own + prior) + prior / (own + prior) / (in_fleet + 1), own))

        actual, exposure = history.outcome(origin)
        seen = np.flatnonzero(exposure > 0)
        seen = seen[:: 1 + len(seen) // _MOST_SCORED_UNITS]
        expected = (fleet_rate[:, seen] * exposure[seen])[:, None, None] * standing[..., seen]
        tempering = _TEMPERATURE * np.sqrt(max(len(seen) / _INDEPENDENT_UNITS, 1))
        scores = _SCORE_MEMORY * scores + poisson_deviance(actual[seen], expected).sum(axis=-1) / tempering
    return chosen


def _weighted(history: History, origin: int) -> tuple[np.ndarray, ...]:
    """By half-life and unit: its fleet's rate and weighted failures, its own, and those due to it."""
    units, fleet = len(history.fleet), history.fleet
    is_known = (history.known_from <= origin).astype(float)
    counts, exposure = history.counts[:, :origin], history.exposure[:, :origin]
    adder = sparse.csr_array((is_known, (fleet, np.arange(units))))
    fleet_counts, fleet_exposure = adder @ counts, adder @ exposure
    age = (origin - 1 - np.arange(origin)) / history.bins_per_horizon

    weights = 0.5 ** (age / _FLEET_HALF_LIVES[:, None])
    fleet_failures, fleet_bins = weights @ fleet_counts.T, weights @ fleet_exposure.T
    # A small fleet leans in turn on the whole site, and a site with no failure on half of one.
    site_gap = np.maximum(fleet_bins.sum(axis=1), 1e-9) / (fleet_failures.sum(axis=1) + 0.5)
    fleet_rate = (fleet_failures + 0.5) / (fleet_bins + 0.5 * site_gap[:, None])

    weights = 0.5 ** (age / _STANDING_HALF_LIVES[:, None])
    weights = np.vstack(
        [weights, (1 - _SHORT_SHARE) * weights + _SHORT_SHARE * 0.5 ** (age / _SHORT_HALF_LIFE)]
    )
    due = exposure * (fleet_counts / np.maximum(fleet_exposure, 1e-9))[fleet]
    return (
        fleet_rate[:, fleet],
        fleet_failures[:, fleet],
        weights @ counts.T * is_known,
        weights @ due.T * is_known,
    )
