"""Races between clocks of any distribution, by quadrature.

The outcome is given as constant rates: the chance that a clock ends the race, over the race's mean length.
"""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy import linalg, special

from wearline.models.markov.durations import Duration

_TAILS = special.expit(np.r_[-36:-8:2.0, -8:0.1:1.0])
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)


@lru_cache(maxsize=1024)
def race(times: tuple[Duration, ...]) -> tuple[float, ...]:
    """The rate that stands for each of some clocks that start together."""
    if len(times) < 2 or all(time.phases == 1 for time in times):
        return tuple(1 / time.mean_h for time in times)
    hours, weights, end_h = _quadrature(times)
    random = {position: time.law for position, time in enumerate(times) if time.distribution != "fixed"}
    chances = np.zeros(len(times))
    with np.errstate(over="ignore"):
        survival = {position: law.sf(hours) for position, law in random.items()}
        for position, law in random.items():
            rivals = math.prod(values for rival, values in survival.items() if rival != position)
            chances[position] = weights @ (np.exp(law.logpdf(hours)) * rivals)
        if end_h < math.inf:
            first = next(p for p, time in enumerate(times) if p not in random and time.mean_h == end_h)
            chances[first] = math.prod(law.sf(end_h) for law in random.values())
    return tuple(chances / np.sum(weights * math.prod(survival.values())))


def race_through(time: Duration, generator: np.ndarray) -> np.ndarray:
    """The rate that stands for one clock, by the state it started in and the state reached since.

    Meanwhile the states change by `generator`, whose rows sum below zero where the clock can be abandoned.
    """
    rivals = [Duration("exponential", -1 / rate) for rate in set(np.diag(generator)) if rate]
    hours, weights, end_h = _quadrature([time, *rivals])
    chances = linalg.expm(generator * hours[:, None, None])
    if time.distribution == "fixed":
        rings, stays = linalg.expm(generator * end_h), np.tensordot(weights, chances, 1)
    else:
        with np.errstate(over="ignore"):
            rings = np.tensordot(weights * np.exp(time.law.logpdf(hours)), chances, 1)
            stays = np.tensordot(weights * time.law.sf(hours), chances, 1)
    return np.divide(rings, stays, out=np.zeros_like(stays), where=stays > 0)


def _quadrature(times: Sequence[Duration]) -> tuple[np.ndarray, np.ndarray, float]:
    """Gauss-Legendre points and weights up to the first fixed time, which is also given.

    The panels lie between quantiles of every clock, in the logarithm of time, so that each is smooth
    however steep a distribution is and however far apart the clocks are.
    """
    end_h = min((time.mean_h for time in times if time.distribution == "fixed"), default=math.inf)
    laws = [time.law for time in times if time.distribution != "fixed"]
    edges = np.hstack([*(np.r_[law.ppf(_TAILS), law.isf(_TAILS)] for law in laws), end_h])
    edges = np.log(edges[(edges > 0) & (edges <= end_h) & (edges < math.inf)])
    shortest = math.log(1e-16 * min(time.mean_h for time in times))
    edges = np.union1d(edges, np.arange(shortest, edges.max(), 2))
    half_widths = np.diff(edges)[:, None] / 2
    hours = np.exp(edges[:-1, None] + half_widths * (1 + _NODES))
    return hours.ravel(), (half_widths * _WEIGHTS * hours).ravel(), end_h
