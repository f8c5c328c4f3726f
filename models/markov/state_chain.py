"""Turns named states into a Markov chain.

Erlang times are split into phases, which is exact at every time. Other times are replaced by constant rates
that keep each state's mean stay and the chance of each way out, which is exact for the long run and for the
mean time to first failure.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
from scipy import sparse

from wearline.models.markov.chain import Chain
from wearline.models.markov.races import race, race_through
from wearline.models.markov.states import StateModel, Transition

MAX_EXTRA_PHASES = 20_000
MAX_STATES_ON_ONE_CLOCK = 40

# A state of the model, and what the chain must remember there.
_Node = tuple[str, Any]
_Moves = Iterator[tuple[_Node, float]]


def state_chain(model: StateModel) -> Chain | None:
    """None where no chain of a workable size stands for the model."""
    start = model.names[0]
    if _phase_count(model) <= len(model.states) + MAX_EXTRA_PHASES:
        return _explored(model, (start, (0,) * len(model.exits[start])), partial(_phase_moves, model))
    if _regenerates(model):
        return replace(_explored(model, (start, start), _MeanRates(model).moves), is_averaged=True)
    return None


def _explored(model: StateModel, start: _Node, moves: Callable[[_Node], _Moves]) -> Chain:
    nodes, number = [start], {start: 0}
    sources, targets, rates = [], [], []
    for source, node in enumerate(nodes):
        for target, rate in moves(node):
            if rate > 0:
                if number.setdefault(target, len(nodes)) == len(nodes):
                    nodes.append(target)
                sources.append(source)
                targets.append(number[target])
                rates.append(rate)
    origin = np.array([model.position[name] for name, _ in nodes])
    return Chain(
        sparse.csr_array((rates, (sources, targets)), shape=(len(nodes),) * 2, dtype=float),
        {activity: marks[origin] for activity, marks in model.activities.items()},
        origin,
        len(model.states),
        model.names.__getitem__,
    )


def _phase_count(model: StateModel) -> float:
    return sum(math.prod(float(t.time.phases or math.inf) for t in exits) for exits in model.exits.values())


def _phase_moves(model: StateModel, node: _Node) -> _Moves:
    """The chain remembers how many phases of each of the state's times have passed."""
    name, passed = node
    exits = model.exits[name]
    for position, move in enumerate(exits):
        phases = move.time.phases or 1
        if passed[position] + 1 < phases:
            target = (name, (*passed[:position], passed[position] + 1, *passed[position + 1 :]))
        else:
            kept = {
                t.memory: done for t, done in zip(exits, passed, strict=True) if t.memory and t is not move
            }
            target = (move.target, tuple(kept.get(t.memory or "", 0) for t in model.exits[move.target]))
        yield target, phases / move.time.mean_h


def _shared_clocks(model: StateModel) -> dict[str, Transition]:
    """For each state that has one, its transition on a clock that other states share."""
    users: dict[str, list[Transition]] = {}
    for move in model.transitions:
        if move.memory:
            users.setdefault(move.memory, []).append(move)
    return {move.source: move for moves in users.values() if len(moves) > 1 for move in moves}


def _regenerates(model: StateModel) -> bool:
    """Whether every shared clock races constant rates alone, so that the past is forgotten when it stops."""
    shared = _shared_clocks(model)
    clocks = [move.clock for move in shared.values()]
    return all(
        sum(rival.time.phases != 1 for rival in model.exits[name]) == 1
        and clocks.count(move.clock) <= MAX_STATES_ON_ONE_CLOCK
        for name, move in shared.items()
    )


class _MeanRates:
    """The chain remembers the state in which the running clock was started."""

    def __init__(self, model: StateModel) -> None:
        self.exits = model.exits
        self.shared = _shared_clocks(model)
        self.ringing_rates = cache(self._ringing_rates)

    def moves(self, node: _Node) -> _Moves:
        name, started_in = node
        exits = self.exits[name]
        if name not in self.shared:
            for move, rate in zip(exits, race(tuple(move.time for move in exits)), strict=True):
                yield (move.target, move.target), rate
            return
        timed = self.shared[name]
        for move in exits:
            if move is timed:
                yield (move.target, move.target), self.ringing_rates(timed.clock)[started_in, name]
            else:
                runs_on = move.target in self.shared and self.shared[move.target].clock == timed.clock
                yield (move.target, started_in if runs_on else move.target), 1 / move.time.mean_h

    def _ringing_rates(self, clock: str | None) -> dict[tuple[str, str], float]:
        names = [name for name, move in self.shared.items() if move.clock == clock]
        generator = np.zeros((len(names),) * 2)
        for row, name in enumerate(names):
            for move in self.exits[name]:
                if move is not self.shared[name]:
                    generator[row, row] -= 1 / move.time.mean_h
                    if move.target in names:
                        generator[row, names.index(move.target)] += 1 / move.time.mean_h
        rates = race_through(self.shared[names[0]].time, generator)
        return {(names[started], names[now]): rate for (started, now), rate in np.ndenumerate(rates)}
