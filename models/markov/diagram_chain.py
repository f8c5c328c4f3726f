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
MAX_TRIMMED_STATES = 60_000
# The time in the states that a trimmed chain leaves out, as a share of the time down.
_NEGLECT_WANTED, _NEGLECT_ALLOWED = 1e-3, 2e-2
# More is allowed where the system is so rarely down that a simulation would do worse.
_RARELY_DOWN, _NEGLECT_ALLOWED_IF_RARE = 1e-3, 0.2
_RARITY_STEPS_IN_A_DECADE = 16


class _Level(NamedTuple):
    """The states with the same number of failed units. Each move is (sources, targets, rates)."""

    failed: np.ndarray
    is_up: np.ndarray
    is_culprit: np.ndarray
    neglect: np.ndarray
    moves: list[tuple[np.ndarray, np.ndarray, np.ndarray]]


class _TooLargeError(Exception):
    pass


def diagram_chain(diagram: Diagram) -> Chain | None:
    """Every state. None where lives are not exponential, or the states are too many."""
    if any(block.lives for block in diagram.blocks) or _fewest_states(diagram) > MAX_STATES:
        return None
    return _chain(diagram, MAX_STATES, math.inf)


def trimmed_chain(diagram: Diagram) -> Chain | None:
    """The likelier states alone, if so few hold all but a trifle of the time, even beside the time down."""
    if any(block.lives or not block.repair_rate for block in diagram.blocks):
        return None
    best = None
    for decades in range(4, 30):
        if not (chain := _chain(diagram, MAX_TRIMMED_STATES, decades * _RARITY_STEPS_IN_A_DECADE)):
            break
        result = chain.long_run()
        allowed = _NEGLECT_ALLOWED_IF_RARE if result.unavailability < _RARELY_DOWN else _NEGLECT_ALLOWED
        if result.margin <= allowed * result.unavailability:
            best = chain
        if result.margin <= _NEGLECT_WANTED * result.unavailability:
            break
    return best


def _fewest_states(diagram: Diagram) -> int:
    """A count that the chain must reach, so that most large diagrams are known without being built."""
    failing = [block for block in diagram.blocks if block.failure_rate]
    return math.prod(1 + (block.units if diagram.fails_when_stopped else block.spares) for block in failing)


def _chain(diagram: Diagram, most_states: int, rarest: float) -> Chain | None:
    try:
        levels = list(
            _levels(diagram, min(most_states, MAX_STATES_TIMES_BLOCKS // len(diagram.blocks)), rarest)
        )
    except _TooLargeError:
        return None
    *columns, moves = zip(*levels, strict=True)
    failed, is_up, is_culprit, neglect = map(np.hstack, columns)
    sources, targets, rates = map(np.hstack, zip(*(move for pair in moves for move in pair), strict=True))
    is_repairing = np.asarray(failed[diagram.column("repair_rate")[:, 0] > 0].any(axis=0))
    count = len(is_up)
    return Chain(
        sparse.csr_array((rates, (sources.astype(np.int32), targets.astype(np.int32))), shape=(count, count)),
        {"up": is_up, "repair": is_repairing, "down": ~is_up},
        np.arange(count),
        count,
        lambda state: _state_name(diagram, failed[:, state]),
        culprits=dict(zip(diagram.names, is_culprit, strict=True)),
        neglect=neglect if neglect.any() else None,
    )


def _levels(diagram: Diagram, most_states: int, rarest: float) -> Iterator[_Level]:
    """Failures alone reach every state, so each level is made from the one before it.

    States are told apart by a key with a digit for each block. Past 64 bits it wraps round, and the odd
    bases then make it a hash.
    """
    units, needed, spare_factor, failure_rate, repair_rate = map(
        diagram.column, ("units", "needed", "spare_factor", "failure_rate", "repair_rate")
    )
    places = np.cumprod(np.r_[1, (units[:-1, 0] + 1) | 1].astype(np.uint64))
    failed, rarity = np.zeros(units.shape, dtype=np.int32), np.zeros(1)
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
        states, rates = running[columns], rates[blocks, columns]
        next_rarity, neglect = rarity[states], np.zeros(len(keys))
        if rarest < math.inf:
            odds = rates / repair_rate[blocks, 0]
            next_rarity += _rarity(odds / (failed[blocks, states] + 1))
            is_kept = next_rarity <= rarest
            neglect += np.bincount(states, odds * ~is_kept, len(keys))
            blocks, states, rates, next_rarity = (
                ways[is_kept] for ways in (blocks, states, rates, next_rarity)
            )
        next_keys, targets = np.unique(keys[states] + places[blocks], return_inverse=True)
        if first + len(keys) + len(next_keys) > most_states:
            raise _TooLargeError
        yield _Level(
            failed,
            is_up,
            is_culprit,
            neglect,
            [repairs, (first + states, first + len(keys) + targets, rates)],
        )

        way_in = np.empty(len(next_keys), dtype=int)
        way_in[targets] = np.arange(len(targets))
        failed, rarity = failed.take(states[way_in], axis=1), next_rarity[way_in]
        failed[blocks[way_in], np.arange(len(next_keys))] += 1
        first, earlier_keys, keys = first + len(keys), keys, next_keys


def _rarity(odds: np.ndarray) -> np.ndarray:
    """How much rarer one more failure makes a state.

    It is whole, so every order of failures gives the same sum; and never negative, so a repair never
    leads to a state that was left out.
    """
    return np.maximum(np.round(-_RARITY_STEPS_IN_A_DECADE * np.log10(odds)), 0)


def _state_name(diagram: Diagram, failed: np.ndarray) -> str:
    names = [
        diagram.names[row] + (f" ({failed[row]})" if diagram.blocks[row].units > 1 else "")
        for row in np.flatnonzero(failed)
    ]
    return f"{', '.join(names)} failed" if names else "All working"
