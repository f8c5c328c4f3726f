"""Figures and their 90% intervals from simulated runs. The work is counted in events, never in seconds."""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np
from scipy import sparse, special

from wearline.models.markov.chain import among, classes, reachable
from wearline.models.markov.diagram import Diagram
from wearline.models.markov.results import (
    Curves,
    FirstFailure,
    LongRun,
    StateFigures,
    UnsolvableError,
    stays_and_moves,
)
from wearline.models.markov.simulation.diagram_runs import DiagramRuns
from wearline.models.markov.simulation.runs import Runs
from wearline.models.markov.simulation.state_runs import StateRuns
from wearline.models.markov.states import StateModel

MAX_EVENTS = 6000
_WARM_UP_EVENTS = 60
_WARM_UPS_MEASURED = 5
_FEW_FAILURES = 20
_Z_90 = 1.645


def long_run(model: Diagram | StateModel, seed: int) -> LongRun:
    runs = _lasting_runs(model, seed)
    hours, failures = np.zeros((len(runs.activities) + len(runs.parts), runs.count)), 0
    was_up = np.zeros(runs.count, dtype=bool)
    for share, begins_inside, marks in _measured_stays(runs, window_h := _window_h(model, seed)):
        hours += marks * share
        failures += int(np.sum(was_up & ~marks[0] & begins_inside))
        was_up = marks[0]
    means = np.minimum(hours.mean(axis=1), 1).tolist()
    return LongRun(
        "simulated",
        len(model.states) if isinstance(model, StateModel) else None,
        dict(zip(runs.activities, means, strict=False)),
        failures / runs.count / (window_h[1] - window_h[0]),
        dict(zip(runs.parts, means[len(runs.activities) :], strict=True)),
        _margin(hours[runs.activities.index("down")]),
    )


def first_failure(model: Diagram | StateModel, seed: int) -> FirstFailure:
    """Runs that outlast the simulation count as time without a failure, as if the tail were exponential."""
    runs = _runs(model, seed, effort=4)
    hours, is_sound = np.zeros(runs.count), np.ones(runs.count, dtype=bool)
    for stay in islice(runs.stays(), MAX_EVENTS // 4):
        is_sound &= stay.marks[0]
        hours[is_sound] += stay.hours[is_sound]
        if not is_sound.any() or np.isinf(hours).any():
            break
    if np.isinf(hours).any():
        return FirstFailure("simulated", math.inf)
    failures = np.count_nonzero(~is_sound)
    if failures < _FEW_FAILURES:
        return FirstFailure("simulated", math.nan)
    mean_h = float(hours.sum() / failures)
    error_h = np.linalg.norm(hours - mean_h * ~is_sound) / failures
    return FirstFailure("simulated", mean_h, float(_Z_90 * error_h))


def curves(model: Diagram | StateModel, times_h: np.ndarray, seed: int) -> Curves:
    """Each change of a measure is booked to the first time at or after it; running sums give the curves."""
    runs = _runs(model, seed, effort=2)
    rows = len(runs.activities) + 1
    changes, dated_changes = np.zeros((2, rows, len(times_h) + 1))
    now_h, before = np.zeros(runs.count), np.zeros((rows, runs.count))
    is_sound = np.ones(runs.count, dtype=bool)
    for stay in islice(runs.stays(), MAX_EVENTS // 3):
        is_sound &= stay.marks[0]
        marks = np.vstack([stay.marks[: rows - 1], is_sound]).astype(float)
        bins, dates_h = np.searchsorted(times_h, now_h), np.minimum(now_h, times_h[-1])
        for row, change in enumerate(marks - before):
            changes[row] += np.bincount(bins, change, len(times_h) + 1)
            dated_changes[row] += np.bincount(bins, change * dates_h, len(times_h) + 1)
        before, now_h = marks, now_h + stay.hours
        if now_h.min() > times_h[-1]:
            break
    times_h = times_h[times_h < now_h.min()]
    chances, dated = (
        sums.cumsum(axis=1)[:, : len(times_h)] / runs.count for sums in (changes, dated_changes)
    )
    hours = dict(zip(runs.activities, np.maximum(chances * times_h - dated, 0), strict=False))
    return Curves("simulated", times_h, chances[0], chances[-1], hours, _Z_90 * 0.5 / math.sqrt(runs.count))


def state_figures(model: StateModel, seed: int) -> StateFigures:
    size = len(model.states)
    runs = StateRuns(model, seed, starts=_lasting_starts(model, seed))
    shares = np.zeros(size)
    for share, _, _ in _measured_stays(runs, _window_h(model, seed)):
        shares += np.bincount(runs.state, share, size)

    runs = StateRuns(model, seed)
    visits = [(runs.state, stay.hours) for stay in islice(runs.stays(), _WARM_UP_EVENTS * _WARM_UPS_MEASURED)]
    states, hours = (np.array(column) for column in zip(*visits, strict=True))
    sources, targets = states[:-1].ravel(), states[1:].ravel()
    moves = sparse.csr_array((1.0 * (sources != targets), (sources, targets)), shape=(size, size))
    moves.eliminate_zeros()
    stays = stays_and_moves(np.bincount(sources, hours[:-1].ravel(), size), moves)
    return StateFigures("simulated", model.names, model.activities["up"], shares / shares.sum(), *stays)


def _runs(model: Diagram | StateModel, seed: int, effort: float) -> Runs:
    return DiagramRuns(model, seed, effort) if isinstance(model, Diagram) else StateRuns(model, seed, effort)


def _lasting_runs(model: Diagram | StateModel, seed: int, effort: float = 1) -> Runs:
    if isinstance(model, Diagram):
        return DiagramRuns(model, seed, effort)
    return StateRuns(model, seed, effort, _lasting_starts(model, seed))


def _lasting_starts(model: StateModel, seed: int) -> np.ndarray:
    """States to start from that the long run returns to, so that a slow drift to them is not missed."""
    reached = reachable(model.links)
    labels, is_closed = classes(among(model.links, reached))
    lasting = reached[is_closed[labels]]
    if is_closed.sum() == 1:
        return lasting[:1]
    runs = StateRuns(model, seed + 2)
    for _ in islice(runs.stays(), MAX_EVENTS):
        if np.isin(runs.state, lasting).all():
            return runs.state
    raise UnsolvableError("it can end in several ways, and takes too long to simulate until it does")


def _window_h(model: Diagram | StateModel, seed: int) -> tuple[float, float]:
    """When measuring begins and ends. A short trial finds how long a run takes to forget its start."""
    trial = _lasting_runs(model, seed + 1, effort=0.2)
    trial_h = float(np.median(sum(stay.hours for stay in islice(trial.stays(), _WARM_UP_EVENTS))))
    warm_up_h = max(trial_h if math.isfinite(trial_h) else 0, trial.settling_h)
    if not (1 + _WARM_UPS_MEASURED) * _WARM_UP_EVENTS * warm_up_h / trial_h < MAX_EVENTS:
        raise UnsolvableError("its slowest and fastest events are too far apart to simulate")
    return warm_up_h, (1 + _WARM_UPS_MEASURED) * warm_up_h


def _measured_stays(runs: Runs, window_h: tuple[float, float]) -> Iterator[tuple[np.ndarray, ...]]:
    """Each stay's share of the window, whether it begins inside it, and its marks."""
    first_h, last_h = window_h
    now_h = np.zeros(runs.count)
    for stay in islice(runs.stays(), 3 * MAX_EVENTS):
        next_h = now_h + stay.hours
        inside_h = np.clip(next_h, first_h, last_h) - np.clip(now_h, first_h, last_h)
        yield inside_h / (last_h - first_h), (first_h <= now_h) & (now_h < last_h), stay.marks
        now_h = next_h
        if now_h.min() >= last_h:
            return
    raise UnsolvableError("some of its runs have too many events to simulate")


def _margin(down_shares: np.ndarray) -> float:
    """Where few runs were ever down their spread says little, so allow for how many might have been."""
    runs_down = np.count_nonzero(down_shares)
    if runs_down < _FEW_FAILURES:
        return float(special.gammaincinv(runs_down + 1, 0.95) / len(down_shares))
    return float(_Z_90 * down_shares.std(ddof=1) / math.sqrt(len(down_shares)))
