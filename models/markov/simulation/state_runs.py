"""Runs of a model of named states, with times of any distribution."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from wearline.models.markov.simulation.runs import Stay, run_count
from wearline.models.markov.states import StateModel


class StateRuns:
    """A run holds the time left on each way out of its state. `state` is where each run is now."""

    def __init__(self, model: StateModel, seed: int, effort: float = 1, starts: ArrayLike = 0) -> None:
        exits = list(model.exits.values())
        shape = (len(exits), max(1, *map(len, exits)))
        self.times = list(dict.fromkeys(move.time for move in model.transitions))
        time_number = {time: number for number, time in enumerate(self.times)}
        self.time_of, self.target_of = np.full(shape, -1), np.zeros(shape, dtype=int)
        # For each state, the way out taken and each way out of the next state: the clock that runs on.
        self.carried = np.full((*shape, shape[1]), -1, dtype=np.int16)
        for state, moves in enumerate(exits):
            for slot, move in enumerate(moves):
                self.time_of[state, slot] = time_number[move.time]
                self.target_of[state, slot] = model.position[move.target]
                running = {other.memory: at for at, other in enumerate(moves) if other.memory and at != slot}
                for next_slot, next_move in enumerate(model.exits[move.target]):
                    self.carried[state, slot, next_slot] = running.get(next_move.memory or "", -1)
        self.marks = np.array(list(model.activities.values()))
        self.random = np.random.default_rng(seed)

        self.count = run_count(shape[1], effort)
        self.activities = tuple(model.activities)
        self.parts: tuple[str, ...] = ()
        self.settling_h = 8 * max((min(t.time.mean_h for t in moves) for moves in exits if moves), default=1)
        self.state = np.resize(starts, self.count)

    def stays(self) -> Iterator[Stay]:
        runs = np.arange(self.count)
        clocks = self._fresh_clocks()
        while True:
            slots = clocks.argmin(axis=1)
            hours = clocks[runs, slots]
            yield Stay(hours, self.marks[:, self.state])

            is_moving = np.isfinite(hours)
            left = clocks - np.where(is_moving, hours, 0)[:, None]
            carried = self.carried[self.state, slots]
            self.state = np.where(is_moving, self.target_of[self.state, slots], self.state)
            clocks = np.where(carried < 0, self._fresh_clocks(), left[runs[:, None], carried])

    def _fresh_clocks(self) -> np.ndarray:
        wanted = self.time_of[self.state]
        clocks = np.full(wanted.size, np.inf)
        for number in np.flatnonzero(np.bincount(wanted.ravel() + 1)[1:]):
            cells = np.flatnonzero(wanted == number)
            clocks[cells] = self.times[number].sample(self.random, len(cells))
        return clocks.reshape(wanted.shape)
