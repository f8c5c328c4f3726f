"""Settings for system availability models: a block diagram, or named states and transitions."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationError, model_validator
from rapidfuzz import process

from wearline.pipelines.settings.arithmetic import evaluate
from wearline.pipelines.settings.base import OneOrMore, Section
from wearline.pipelines.settings.yaml_file import KeyPath

HOURS_IN = {"s": 1 / 3600, "min": 1 / 60, "h": 1.0, "day": 24.0, "week": 168.0, "year": 8760.0}
_UNIT_SPELLINGS = {"second": "s", "minute": "min", "hour": "h", "hr": "h", "d": "day"}


def _number_or_text(value: Any) -> float | str:
    if isinstance(value, str) or (type(value) in (int, float) and abs(value) < 1e300):
        return value if isinstance(value, str) else float(value)
    raise ValueError(f"{str(value)[:60]} is not a number. Give a number, or arithmetic on the parameters.")


def _time_unit(value: Any) -> str:
    word = str(value).lower()
    word = word.removesuffix("s") or word
    return _UNIT_SPELLINGS.get(word, word)


Expression = Annotated[float | str, BeforeValidator(_number_or_text)]
_Words = Annotated[OneOrMore[str], BeforeValidator(lambda words: [] if words is None else words)]
_Values = Annotated[OneOrMore[Annotated[float, Field(ge=0)]], Field(min_length=1, max_length=25)]


def _refusal(keys: KeyPath, message: str) -> ValidationError:
    """An error at a key inside the section being checked, so that the loader gives that key's line."""
    error: Any = {"type": "value_error", "loc": tuple(keys), "input": "", "ctx": {"error": message}}
    return ValidationError.from_exception_data("systems", [error])


class Block(Section):
    failure_rate: Expression | None = Field(None, description="Failures of one running unit per time unit.")
    repair_rate: Expression | None = Field(None, description="One over the mean time to repair one unit.")
    assets: OneOrMore[str] = Field(
        [],
        description="Assets whose records give the rates that are not stated. They are in series in a "
        "block of one unit, and are the like units of a block of several.",
    )
    units: int = Field(1, ge=1, le=1000, description="How many like units the block has.")
    needed: int = Field(1, ge=1, description="How many of them must work.")
    standby: Literal["hot", "warm", "cold"] = Field(
        "hot", description="Whether a spare unit fails like a running one, more slowly, or not at all."
    )
    standby_factor: float | None = Field(
        None, gt=0, lt=1, description="A warm spare's failure rate, as a share of a running unit's."
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.assets and (self.failure_rate is None or self.repair_rate is None):
            raise ValueError("the block lacks a rate. Give `failure_rate` and `repair_rate`, or `assets`.")
        if self.needed > self.units:
            cause = f"it needs {self.needed} units and has {self.units}, so it is never up"
            raise _refusal(["needed"], f"{cause}. Raise `units` or lower `needed`.")
        if (self.standby == "warm") != (self.standby_factor is not None):
            raise ValueError(
                "`standby: warm` and `standby_factor` go together. Give both, like `standby_factor: 0.2` "
                "for a spare that fails a fifth as often as a running unit, or neither."
            )
        if len(set(self.assets)) < len(self.assets):
            raise _refusal(["assets"], "an asset is named twice. Name each once.")
        return self

    @property
    def spare_factor(self) -> float:
        """A spare unit's failure rate over a running unit's: 1 if hot, 0 if cold."""
        return self.standby_factor or float(self.standby == "hot")


class Structure(Section):
    """A block's name, or a group that works while `least` of its `members` do."""

    block: str | None = Field(None, description="One block. Its name alone means the same.")
    series: list["Structure"] = Field([], description="Members that must all work.")
    parallel: list["Structure"] = Field([], description="Members of which one, or `needed`, must work.")
    needed: int | None = Field(None, ge=1, description="How many of the `parallel` members must work.")

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: Any) -> Any:
        return {"block": value} if isinstance(value, str | int | float) else value

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if sum(map(bool, (self.block, self.series, self.parallel))) != 1:
            raise ValueError("this is not one block or one group. Give a name, `series` or `parallel`.")
        if self.needed and not self.parallel:
            raise _refusal(["needed"], "`needed` counts parallel members. List them under `parallel`.")
        if self.needed and self.needed > len(self.parallel):
            cause = f"it needs {self.needed} members and has {len(self.parallel)}, so it is never up"
            raise _refusal(["needed"], f"{cause}. Lower `needed`.")
        return self

    @property
    def members(self) -> list["Structure"]:
        return self.series or self.parallel

    @property
    def least(self) -> int:
        return len(self.series) or self.needed or 1

    def leaves(self, keys: KeyPath = ()) -> Iterator[tuple[KeyPath, str]]:
        """The name of each block in the structure, after the keys that lead to it."""
        if self.block:
            yield keys, self.block
        for position, member in enumerate(self.members):
            yield from member.leaves((*keys, "series" if self.series else "parallel", position))


class Time(Section):
    distribution: Literal["exponential", "erlang", "fixed", "gamma", "weibull", "lognormal"] = Field(
        description="The distribution of the time."
    )
    mean: Expression | None = Field(None, description="Its mean; for `fixed`, the time itself.")
    scale: Expression | None = Field(
        None, description="In place of `mean`: the gamma or Weibull scale, or the lognormal median."
    )
    phases: Expression | None = Field(None, description="The whole number of Erlang phases.")
    shape: Expression | None = Field(
        None, description="The gamma or Weibull shape, or the standard deviation of the lognormal's log."
    )
    sd: Expression | None = Field(
        None, description="In place of `shape`: the standard deviation of a gamma or lognormal time."
    )

    @model_validator(mode="after")
    def _fully_given(self) -> Self:
        shaped = [("mean", "shape"), ("scale", "shape")]
        forms = {
            "erlang": [("mean", "phases")],
            "weibull": shaped,
            "gamma": [*shaped, ("mean", "sd")],
            "lognormal": [*shaped, ("mean", "sd")],
        }.get(self.distribution, [("mean",)])
        if tuple(self.model_dump(exclude={"distribution"}, exclude_none=True)) not in forms:
            ways = ", or ".join(" and ".join(f"`{key}`" for key in form) for form in forms)
            raise ValueError(f"these keys do not describe a {self.distribution} time. Give {ways}.")
        return self


class Transition(Section):
    source: str = Field(alias="from", description="The state that is left.")
    target: str = Field(alias="to", description="The state that is entered.")
    rate: Expression | None = Field(None, description="A constant rate per time unit.")
    time: Time | None = Field(None, description="In place of `rate`: the time until the transition.")
    clock: str | None = Field(
        None, description="A name. The time runs on through states whose transitions share it."
    )

    @model_validator(mode="after")
    def _rate_or_time(self) -> Self:
        if (self.rate is None) == (self.time is None):
            raise ValueError("a transition has either a rate or a time. Give one of `rate` and `time`.")
        return self


class RateGrid(Section):
    failure_rate: _Values | None = Field(None, description="The failure rates to try. Default: its own.")
    repair_rate: _Values | None = Field(None, description="The repair rates to try. Default: its own.")


class System(Section):
    name: str = Field(min_length=1, description="The system's name, unique in the site.")
    time_unit: Annotated[Literal["s", "min", "h", "day", "week", "year"], BeforeValidator(_time_unit)] = (
        Field("h", description="The unit of every rate, time and reward of this system.")
    )
    parameters: dict[str, Expression] = Field(
        {}, description="Named numbers for rates, times and rewards. Each may use those before it."
    )
    blocks: dict[str, Block] = Field({}, description="The blocks of a block diagram, by name.")
    structure: Structure | None = Field(None, description="How the blocks join. Default: all in series.")
    crews: int | None = Field(None, ge=1, description="Repair crews. Default: one for each failed unit.")
    fails_when_stopped: bool = Field(False, description="Whether units fail while the system is down.")
    sensitivity: dict[str, RateGrid] = Field(
        {}, description="For each block, failure rates to try against repair rates."
    )
    states: dict[str, _Words] = Field(
        {}, description="Each state and its activities; `up` means the system works. The first is the start."
    )
    transitions: list[Transition] = Field([], description="The ways from one state to another.")
    rewards: dict[str, Expression] = Field(
        {}, description="Money earned per time unit of each activity; a cost is negative."
    )
    sweeps: list[Annotated[dict[str, _Values], Field(min_length=1, max_length=2)]] = Field(
        [], description="Each gives the values of one parameter, or of two to try against each other."
    )
    times: OneOrMore[Annotated[float, Field(ge=0)]] = Field(
        [], max_length=1000, description="Times to include in the curves."
    )

    @property
    def hours_per_unit(self) -> float:
        return HOURS_IN[self.time_unit]

    @property
    def diagram(self) -> Structure:
        """The structure of a system of blocks, stated or not."""
        return self.structure or Structure.model_validate({"series": list(self.blocks)})

    def values(self, **changed: float) -> dict[str, float]:
        """The value of every parameter, with some changed."""
        values: dict[str, float] = {}
        for name, expression in self.parameters.items():
            try:
                values[name] = evaluate(changed.get(name, expression), values)
            except ValueError as error:
                raise _refusal(["parameters", name], str(error)) from None
        return values

    def per_hour(self, rate: float | str) -> float:
        """A stated rate, per hour."""
        return evaluate(rate, self.values()) / self.hours_per_unit

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if bool(self.blocks) == bool(self.states):
            raise ValueError("a system has either blocks or states. Give one of `blocks` and `states`.")
        of_blocks = ("structure", "crews", "fails_when_stopped", "sensitivity")
        for key in ("transitions",) if self.blocks else of_blocks:
            if getattr(self, key):
                form = "blocks" if self.blocks else "states"
                raise _refusal([key], f"`{key}` has no meaning in a system of {form}. Remove it.")
        for keys, name, known, noun in self._references():
            if name not in known:
                found = process.extractOne(name, known, processor=str.lower)
                mend = f"The nearest is `{found[0]}`." if found else "Add it under `parameters`."
                raise _refusal(keys, f"no {noun} is called `{name}`. {mend}")
        placed = {name for _, name in self.diagram.leaves()} if self.blocks else set()
        for name in sorted(self.blocks.keys() - placed):
            raise _refusal(["blocks", name], f"`{name}` is not in the structure. Add it there, or remove it.")
        self._check_rates()
        return self

    def _references(self) -> Iterator[tuple[KeyPath, str, list[str], str]]:
        """Each use of a name: its keys, the name, the names allowed there, and what they are names of."""
        blocks, states = list(self.blocks), list(self.states)
        for keys, name in self.structure.leaves(["structure"]) if self.structure else ():
            yield keys, name, blocks, "block"
        for name in self.sensitivity:
            yield ["sensitivity", name], name, blocks, "block"
        for position, transition in enumerate(self.transitions):
            yield ["transitions", position, "from"], transition.source, states, "state"
            yield ["transitions", position, "to"], transition.target, states, "state"
        activities = [word for words in self.states.values() for word in words]
        for name in self.rewards:
            yield ["rewards", name], name, ["up", "down", *(activities if states else ["repair"])], "activity"
        for position, sweep in enumerate(self.sweeps):
            for name in sweep:
                yield ["sweeps", position, name], name, list(self.parameters), "parameter"

    def _check_rates(self) -> None:
        rates: dict[tuple[str | int, ...], float | str | None] = {
            ("transitions", position, "rate"): transition.rate
            for position, transition in enumerate(self.transitions)
        }
        for name, block in self.blocks.items():
            rates["blocks", name, "failure_rate"] = block.failure_rate
            rates["blocks", name, "repair_rate"] = block.repair_rate
        values = self.values()
        for keys, rate in rates.items():
            try:
                value = evaluate(rate or 0, values)
            except ValueError as error:
                raise _refusal(keys, str(error)) from None
            if value < 0:
                raise _refusal(keys, f"the rate is negative ({value:g}). Give a rate of zero or more.")
