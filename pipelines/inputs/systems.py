"""Each system of a site: builds its models from the settings, and refuses one that makes no sense."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import pandas as pd
from pydantic import ValidationError

from wearline.models import markov
from wearline.models.markov.diagram_study import Grids
from wearline.models.markov.observed import RecordedStops
from wearline.models.markov.recorded import BlockRates
from wearline.models.markov.sensitivity import affordable_solves
from wearline.models.markov.solve import Model
from wearline.models.markov.states import first_fault
from wearline.pipelines.inputs.system_register import SystemRegister
from wearline.pipelines.settings.arithmetic import evaluate
from wearline.pipelines.settings.systems import Structure, System, Time
from wearline.pipelines.site import Site
from wearline.transforms.errors import InputError
from wearline.transforms.series.line_blocks import line_blocks

_SANE_HOURS = (1e-9, 1e15)
_PATIENCE = 25


def site_systems(
    site: Site, kpis: pd.DataFrame, chosen_models: pd.DataFrame, assets: pd.DataFrame, stops: pd.DataFrame
) -> Iterator["StatedSystem"]:
    """The systems of the settings, or else one for each line."""
    lines = [] if site.settings.systems else line_blocks(assets, kpis)
    systems = site.settings.systems or [
        System.model_validate({"name": line.name, "blocks": line.blocks}) for line in lines
    ]
    if not systems:
        return
    named = {asset for system in systems for block in system.blocks.values() for asset in block.assets}
    failures = stops[stops["asset"].isin(named) & (stops["kind"] == "failure")]
    register = SystemRegister(site, kpis, chosen_models, assets, failures)
    for position, system in enumerate(systems):
        stated = StatedSystem(
            site, position, system, register, lines[position].availability if lines else None
        )
        if system.name in [earlier.name for earlier in systems[:position]]:
            raise stated.refusal(("name",), f"two systems are called `{system.name}`", "Rename one.")
        yield stated


@dataclass(frozen=True)
class SweepPoint:
    """The system with the `values` of one or two parameters, from the sweep at `position`."""

    position: int
    values: dict[str, float]
    model: Model
    rewards_per_h: dict[str, float]


@dataclass(frozen=True)
class StatedSystem:
    """`line_availability` is what the register shows, where the system is one of its lines."""

    site: Site
    position: int
    system: System
    register: SystemRegister
    line_availability: float | None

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

    def unsolvable(self, error: markov.UnsolvableError) -> InputError:
        cause = f"`{self.system.name}` can't be solved exactly or simulated: {error}"
        return self.refusal((), cause, "Merge small blocks or states, or split the system.")

    @cached_property
    def rates(self) -> dict[str, BlockRates]:
        return {
            name: self.register.block_rates(("systems", self.position, "blocks", name), block)
            for name, block in self.system.blocks.items()
        }

    @cached_property
    def values(self) -> dict[str, float]:
        return self.system.values()

    @cached_property
    def model(self) -> Model:
        model = self._model_with(self.values)
        if isinstance(model, markov.StateModel):
            self._check_reach(model)
        return model

    @cached_property
    def times_h(self) -> list[float]:
        return [time * self.system.hours_per_unit for time in self.system.times]

    @cached_property
    def hours_per_year(self) -> float:
        return self.register.hours_per_year(self.system)

    def recorded_stops(self) -> RecordedStops | None:
        """A line needs none, since its own record gives its availability."""
        return self.register.recorded_stops(self.system) if self.line_availability is None else None

    def _model_with(self, values: Mapping[str, float]) -> Model:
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

    def grids(self, diagram: markov.Diagram, base: markov.LongRun) -> Grids:
        """The rates that `sensitivity` asks for. The long run, `base`, shows how many are too many."""

        def per_hour(rates: list[float] | None, own: float) -> list[float]:
            return [rate / self.system.hours_per_unit for rate in sorted(set(rates))] if rates else [own]

        grids = {
            block.name: list(
                product(
                    per_hour(grid.failure_rate, block.failure_rate),
                    per_hour(grid.repair_rate, block.repair_rate),
                )
            )
            for block in diagram.blocks
            if (grid := self.system.sensitivity.get(block.name))
        }
        self._check_affordable("sensitivity", sum(map(len, grids.values())), base)
        return grids

    def sweep_points(self, base: markov.LongRun) -> Iterator[SweepPoint]:
        sweeps = self.system.sweeps
        self._check_affordable("sweeps", sum(math.prod(map(len, sweep.values())) for sweep in sweeps), base)
        for position, sweep in enumerate(sweeps):
            for point in product(*(sorted(set(values)) for values in sweep.values())):
                yield self._sweep_point(position, dict(zip(sweep, point, strict=True)))

    def _sweep_point(self, position: int, changed: dict[str, float]) -> SweepPoint:
        try:
            values = self.system.values(**changed)
            return SweepPoint(position, changed, self._model_with(values), self.rewards_per_h(values))
        except ValidationError:
            cause = "a parameter has no finite value"
        except InputError as error:
            cause = error.cause
        point = " and ".join(f"{name} = {value:g}" for name, value in changed.items())
        raise self.refusal(
            ("sweeps", position), f"with {point}, {cause}", "Take that value out of the sweep."
        )

    def _check_affordable(self, key: str, points: int, base: markov.LongRun) -> None:
        """Refuse at once a grid that would take many minutes."""
        if points and points > (most := _PATIENCE * affordable_solves(self.model, base)):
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
        reached = set(markov.StateModel(model.states, written).reached)
        for position, state in enumerate(model.states):
            if position not in reached:
                cause = f"`{state.name}` is unreachable from the first state, `{model.names[0]}`"
                raise self.refusal(("states", state.name), cause, "Add a transition to it, or remove it.")
            if {"up", "down"} <= set(state.activities):
                raise self.refusal(("states", state.name), f"`{state.name}` is both up and down", "Keep one.")
        if not model.activities["up"][model.reached].any():
            mend = "Give the word `up` to each state in which it works, and a way to reach one."
            raise self.refusal(("states",), "the system is never up", mend)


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
