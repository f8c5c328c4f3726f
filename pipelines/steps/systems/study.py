"""One system of a site: builds its model from the settings, and refuses one that makes no sense."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from scipy.sparse.csgraph import breadth_first_order

from wearline.models import markov
from wearline.models.markov.sensitivity import affordable_solves
from wearline.models.markov.solve import Model
from wearline.models.markov.states import first_fault
from wearline.pipelines.settings.arithmetic import evaluate
from wearline.pipelines.settings.systems import Structure, System, Time
from wearline.pipelines.site import Site
from wearline.pipelines.steps.systems.block_rates import BlockRates, Register, block_rates
from wearline.pipelines.steps.systems.observed import hours_per_year
from wearline.transforms.errors import InputError
from wearline.transforms.notes import Note

# A table's name, and one row of it less the system's name.
Rows = Iterator[tuple[str, dict[str, Any]]]
_SANE_HOURS = (1e-9, 1e15)
_PATIENCE = 25


@dataclass(frozen=True)
class Study:
    site: Site
    position: int
    register: Register

    @property
    def system(self) -> System:
        return self.site.settings.systems[self.position]

    def refusal(self, keys: tuple[str | int, ...], cause: str, mend: str) -> InputError:
        return self.site.refusal(("systems", self.position, *keys), cause, mend)

    @contextmanager
    def refusing(self, *keys: str | int) -> Iterator[None]:
        """Turn a model's complaint, "the cause. The mend.", into a refusal at these keys."""
        try:
            yield
        except ValueError as error:
            cause, _, mend = str(error).partition(". ")
            raise self.refusal(keys, cause, mend or "Correct it.") from None

    def note(self, text: str, is_warning: bool = False) -> tuple[str, dict[str, Any]]:
        return "system_notes", vars(Note(f"System {self.system.name}", text, is_warning))

    @cached_property
    def rates(self) -> dict[str, BlockRates]:
        return {
            name: block_rates(self.site, ("systems", self.position, "blocks", name), block, self.register)
            for name, block in self.system.blocks.items()
        }

    @cached_property
    def values(self) -> dict[str, float]:
        return self.system.values()

    @cached_property
    def model(self) -> Model:
        model = self.model_with(self.values)
        if isinstance(model, markov.StateModel):
            self._check_reach(model)
        return model

    @cached_property
    def base(self) -> markov.LongRun:
        return markov.long_run(self.model)

    @cached_property
    def hours_per_year(self) -> float:
        return hours_per_year(self.system, self.register, self.site.settings.operating_time)

    def model_with(self, values: Mapping[str, float]) -> Model:
        """The model for these values of the parameters."""
        system = self.system
        if system.blocks:
            blocks = tuple(self._block(name, values) for name in system.blocks)
            top = _group(system.diagram) if system.diagram.members else None
            return markov.Diagram(blocks, top, system.crews, system.fails_when_stopped)
        moves = {at: move for at in range(len(system.transitions)) if (move := self._transition(at, values))}
        if fault := first_fault(tuple(moves.values())):
            with self.refusing("transitions", list(moves)[fault[0]]):
                raise ValueError(fault[1])
        states = tuple(markov.State(name, tuple(words)) for name, words in system.states.items())
        return markov.StateModel(states, tuple(moves.values()))

    def rewards_per_h(self, values: Mapping[str, float]) -> dict[str, float]:
        rewards = {}
        for activity, reward in self.system.rewards.items():
            with self.refusing("rewards", activity):
                rewards[activity] = evaluate(reward, values) / self.system.hours_per_unit
        return rewards

    def check_affordable(self, key: str, points: int) -> None:
        """Refuse at once a grid that would take many minutes."""
        if points and points > (most := _PATIENCE * affordable_solves(self.model, self.base)):
            cause = f"{points:,} points are too many for so large a model"
            raise self.refusal((key,), cause, f"Try at most {most:,}.")

    def _per_hour(self, rate: float | str | None, values: Mapping[str, float]) -> float:
        per_hour = evaluate(rate or 0, values) / self.system.hours_per_unit
        if per_hour and not _SANE_HOURS[0] <= 1 / per_hour <= _SANE_HOURS[1]:
            raise ValueError(f"a rate of {per_hour:g} an hour is out of range. Check it and the `time_unit`.")
        return per_hour

    def _block(self, name: str, values: Mapping[str, float]) -> markov.Block:
        block, found = self.system.blocks[name], self.rates[name]
        with self.refusing("blocks", name):
            failure_rate = (
                found.failure_rate.value if found.failure_rate else self._per_hour(block.failure_rate, values)
            )
            repair_rate = (
                1 / found.repair_h.value if found.repair_h else self._per_hour(block.repair_rate, values)
            )
            return markov.Block(
                name, failure_rate, repair_rate, block.units, block.needed, block.spare_factor
            )

    def _transition(self, position: int, values: Mapping[str, float]) -> markov.Transition | None:
        """None for a rate of zero."""
        move = self.system.transitions[position]
        with self.refusing("transitions", position, "time" if move.time else "rate"):
            if move.time:
                time = _duration(move.time, values, self.system.hours_per_unit)
            elif rate := self._per_hour(move.rate, values):
                time = markov.Duration("exponential", 1 / rate)
            else:
                return None
        return markov.Transition(move.source, move.target, time, move.clock)

    def _check_reach(self, model: markov.StateModel) -> None:
        """A state behind a rate of zero is allowed, since a parameter may switch a part of the model off."""
        any_time = markov.Duration("exponential", 1)
        written = tuple(
            markov.Transition(t.source, t.target, any_time)
            for t in self.system.transitions
            if t.source != t.target
        )
        reached = set(breadth_first_order(markov.StateModel(model.states, written).links, 0)[0])
        for position, state in enumerate(model.states):
            if position not in reached:
                cause = f"`{state.name}` is unreachable from the first state, `{model.names[0]}`"
                raise self.refusal(("states", state.name), cause, "Add a transition to it, or remove it.")
            if {"up", "down"} <= set(state.activities):
                raise self.refusal(("states", state.name), f"`{state.name}` is both up and down", "Keep one.")
        if not model.activities["up"][breadth_first_order(model.links, 0)[0]].any():
            mend = "Give the word `up` to each state in which it works, and a way to reach one."
            raise self.refusal(("states",), "the system is never up", mend)


def profit(rewards: Mapping[str, float], amounts: Mapping[str, float]) -> float | None:
    """What so much of each activity earns; None for a system with no rewards."""
    return sum(reward * amounts[activity] for activity, reward in rewards.items()) if rewards else None


def finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _group(structure: Structure) -> markov.Group:
    return markov.Group(
        tuple(member.block or _group(member) for member in structure.members), structure.least
    )


def _duration(time: Time, values: Mapping[str, float], hours_per_unit: float) -> markov.Duration:
    stated = time.model_dump(exclude={"distribution"}, exclude_none=True)
    given = {key: evaluate(expression, values) for key, expression in stated.items()}
    hours = given.get("mean", given.get("scale", 0)) * hours_per_unit
    if not _SANE_HOURS[0] <= hours <= _SANE_HOURS[1]:
        raise ValueError(f"a time of {hours:g} h is out of range. Give one above zero, in the `time_unit`.")
    if "sd" in given:
        return markov.Duration.from_sd(time.distribution, hours, given["sd"] * hours_per_unit)
    shape = given.get("shape", given.get("phases", 1.0))
    make = markov.Duration.from_scale if "scale" in given else markov.Duration
    return make(time.distribution, hours, shape)
