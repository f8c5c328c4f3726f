"""The course of a chain over time: by squaring when it is small, and by uniformisation when it is not."""

import math

import numpy as np
from scipy import sparse, special

from wearline.models.markov.chain import Chain, among
from wearline.models.markov.results import Curves, UnsolvableError

SQUARE_UP_TO = 400
RESCUE_UP_TO = 1500
_TAYLOR_TERMS = 18
_MAX_PRODUCTS = 5e9
_MAX_STEPS = 150_000


def chain_curves(chain: Chain, times_h: np.ndarray) -> Curves:
    marks = np.column_stack(list(chain.activities.values())).astype(float)
    now, so_far = _course(chain.rates, np.zeros(len(marks)), marks, times_h)
    availability = np.clip(now[:, list(chain.activities).index("up")], 0, 1)
    reliability = np.zeros(len(times_h))
    if chain.is_up[0]:
        up = np.flatnonzero(chain.is_up)
        survival = _course(among(chain.rates, up), chain.failure_rates[up], np.ones((len(up), 1)), times_h)
        reliability = np.clip(survival[0][:, 0], 0, 1)
    hours = dict(zip(chain.activities, np.maximum(so_far.T, 0), strict=True))
    return Curves(chain.method, times_h, availability, reliability, hours)


def _course(
    rates: sparse.csr_array, leaks: np.ndarray, marks: np.ndarray, times_h: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The mean of each column of `marks` at each time, and its integral. What `leaks` never returns."""
    if len(leaks) > SQUARE_UP_TO and rates.nnz:
        try:
            return by_uniformisation(rates, leaks, marks, times_h)
        except UnsolvableError:
            if len(leaks) > RESCUE_UP_TO:
                raise
    return by_squaring(rates, leaks, marks, times_h)


def by_squaring(
    rates: sparse.csr_array, leaks: np.ndarray, marks: np.ndarray, times_h: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each time is a sum of doublings of one short step, so stiffness costs only its logarithm."""
    generator = np.pad(np.column_stack([rates.toarray(), leaks]), ((0, 1), (0, 0)))
    marks = np.pad(marks, ((0, 1), (0, 0)))
    leaving = generator.sum(axis=1)
    np.fill_diagonal(generator, -leaving)
    step_h = 2.0 ** -math.ceil(math.log2(2 * leaving.max() or 1))
    steps, rest_h = np.divmod(times_h, step_h)
    identity = np.eye(len(generator))
    chances, stays = _taylor(identity[np.zeros(len(times_h), dtype=int)], generator, rest_h[:, None])
    so_far = stays @ marks
    leap, leap_stays = _taylor(identity, generator, step_h)
    leap_hours = leap_stays @ marks
    while steps.any():
        steps, is_odd = steps // 2, steps % 2 == 1
        so_far[is_odd] += chances[is_odd] @ leap_hours
        chances[is_odd] = chances[is_odd] @ leap
        leap_hours += leap @ leap_hours
        leap = leap @ leap
        leap[leap < 1e-150] = 0  # products that underflow are very slow
        leap /= leap.sum(axis=1, keepdims=True)  # or the rounding error would double with each squaring
    return chances @ marks, so_far


def _taylor(
    start: np.ndarray, generator: np.ndarray, hours: np.ndarray | float
) -> tuple[np.ndarray, np.ndarray]:
    """The distributions a short time after those in `start`, and the time spent in each state."""
    term, chances, stays = start, start.copy(), start * hours
    for order in range(1, _TAYLOR_TERMS):
        term = term @ generator * hours / order
        chances += term
        stays += term * hours / (order + 1)
    return chances, stays


def by_uniformisation(
    rates: sparse.csr_array, leaks: np.ndarray, marks: np.ndarray, times_h: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Steps at the events of a Poisson process. Once the distribution keeps its shape, it only decays."""
    pace = 1.05 * (rates.sum(axis=1) + leaks).max()
    means, settled_h, hazard = _stepped(rates, leaks, marks, pace, times_h.max())
    steps, events = np.arange(len(means)), pace * np.minimum(times_h, settled_h)
    now = np.array([np.exp(special.xlogy(steps, n) - n - special.gammaln(steps + 1)) @ means for n in events])
    so_far = np.array([special.pdtrc(steps, n) @ means for n in events]) / pace
    later_h = np.maximum(times_h - settled_h, 0)[:, None]
    return now * np.exp(-hazard * later_h), so_far + now * later_h * special.exprel(-hazard * later_h)


def _stepped(
    rates: sparse.csr_array, leaks: np.ndarray, marks: np.ndarray, pace: float, last_h: float
) -> tuple[np.ndarray, float, float]:
    """The means after each step, the time up to which they suffice, and the rate of decay after it."""
    jump = sparse.csr_array((rates / pace + sparse.diags_array(1 - (rates.sum(axis=1) + leaks) / pace)).T)
    calm = 1e-8 * rates.data.min() / pace
    chances, mass, means = np.eye(1, len(leaks))[0], 1.0, []
    events = pace * last_h
    for step in range(int(min(_MAX_STEPS, _MAX_PRODUCTS / jump.nnz))):
        means.append(mass * (chances @ marks))
        if step > events + _poisson_reach(events):
            return np.array(means), events / pace, float(chances @ leaks)
        before, chances = chances, jump @ chances
        mass *= 1 - before @ leaks / pace
        chances /= chances.sum()
        if step % 16 == 0 and (mass < 1e-14 or np.abs(chances - before).sum() < calm):
            events = min(events, step + _poisson_reach(step))
    raise UnsolvableError("the rates are too far apart to follow so large a chain over time")


def _poisson_reach(mean: float) -> float:
    """How far from its mean a Poisson count can matter."""
    return 7 * math.sqrt(mean) + 20
