"""Generates the Markov chain of a block diagram. A state is the number of failed units in each block."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from wearline.models.markov.chain import Chain
from wearline.models.markov.diagram import Diagram, units_at_risk

MAX_STATES = 250_000
MAX_STATES_TIMES_BLOCKS = 6_000_000


class _Level(NamedTuple):
    """The states with the same number of failed units. Each move is (sources, targets, rates)."""

    failed: np.ndarray
    is_up: np.ndarray
    is_culprit: np.ndarray
    moves: list[tuple[np.ndarray, np.ndarray, np.ndarray]]


class _TooLargeError(Exception):
    pass


def diagram_chain(diagram: Diagram) -> Chain | None:
    """None where lives are not exponential, or the states are too many."""
    limit = min(MAX_STATES, MAX_STATES_TIMES_BLOCKS // len(diagram.blocks))
    if any(block.lives for block in diagram.blocks) or _fewest_states(diagram) > limit:
        return None
    try:
        levels = list(_levels(diagram, limit))
    except _TooLargeError:
        return None
    failed = np.hstack([level.failed for level in levels])
    is_up = np.hstack([level.is_up for level in levels])
    is_culprit = np.hstack([level.is_culprit for level in levels])
    sources, targets, rates = map(np.hstack, zip(*(m for level in levels for m in level.moves), strict=True))
    is_repairing = np.asarray(failed[diagram.column("repair_rate")[:, 0] > 0].any(axis=0))
    count = len(is_up)
    return Chain(
        sparse.csr_array((rates, (sources.astype(np.int32), targets.astype(np.int32))), shape=(count, count)),
        {"up": is_up, "repair": is_repairing, "down": ~is_up},
        np.arange(count),
        count,
        lambda state: _state_name(diagram, failed[:, state]),
        culprits=dict(zip(diagram.names, is_culprit, strict=True)),
    )


def _fewest_states(diagram: Diagram) -> int:
    """A count that the chain must reach, so that most large diagrams are known without being built."""
    failing = [block for block in diagram.blocks if block.failure_rate]
    return math.prod(1 + (block.units if diagram.fails_when_stopped else block.spares) for block in failing)


def _levels(diagram: Diagram, limit: int) -> Iterator[_Level]:
    """Failures alone reach every state, so each level is made from the one before it.

    States are told apart by a key with a digit for each block. Past 64 bits it wraps round, and the odd
    bases then make it a hash.
    """
    units, needed, spare_factor, failure_rate, repair_rate = map(
        diagram.column, ("units", "needed", "spare_factor", "failure_rate", "repair_rate")
    )
    places = np.cumprod(np.r_[1, (units[:-1, 0] + 1) | 1].astype(np.uint64))
    failed = np.zeros(units.shape, dtype=np.int32)
    keys, earlier_keys, first = np.zeros(1, dtype=np.uint64), np.zeros(0, dtype=np.uint64), 0
    while len(keys):
        is_up, is_culprit = diagram.status(failed)

        rates = diagram.crews_at_work(failed, is_culprit) * repair_rate
        blocks, states = rates.nonzero()
        mended = np.searchsorted(earlier_keys, keys[states] - places[blocks])
        repairs = (first + states, first - len(earlier_keys) + mended, rates[blocks, states])

        running = np.flatnonzero(is_up | diagram.fails_when_stopped)
        rates = units_at_risk(units - failed[:, running], needed, spare_factor) * failure_rate
        blocks, columns = rates.nonzero()
        states = running[columns]
        next_keys, targets = np.unique(keys[states] + places[blocks], return_inverse=True)
        if first + len(keys) + len(next_keys) > limit:
            raise _TooLargeError
        failures = (first + states, first + len(keys) + targets, rates[blocks, columns])
        yield _Level(failed, is_up, is_culprit, [repairs, failures])

        way_in = np.empty(len(next_keys), dtype=int)
        way_in[targets] = np.arange(len(targets))
        failed = failed.take(states[way_in], axis=1)
        failed[blocks[way_in], np.arange(len(next_keys))] += 1
        first, earlier_keys, keys = first + len(keys), keys, next_keys


def _state_name(diagram: Diagram, failed: np.ndarray) -> str:
    names = [
        diagram.names[row] + (f" ({failed[row]})" if diagram.blocks[row].units > 1 else "")
        for row in np.flatnonzero(failed)
    ]
    return f"{', '.join(names)} failed" if names else "All working"
