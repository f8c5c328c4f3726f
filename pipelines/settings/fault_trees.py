"""Settings for fault trees."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from wearline.pipelines.settings.base import OneOrMore, Section

_Key = Literal["and", "or", "xor", "not", "of"]


class Logic(Section):
    """A name, or one gate with its inputs."""

    name: str | None = Field(None, description="An event or a named gate. Its name alone means the same.")
    all_of: list["Logic"] = Field([], alias="and", description="Inputs that must all occur.")
    any_of: list["Logic"] = Field([], alias="or", description="Inputs of which one is enough.")
    odd_of: list["Logic"] = Field([], alias="xor", description="Inputs of which an odd number must occur.")
    none_of: OneOrMore["Logic"] = Field([], alias="not", description="The one input that must not occur.")
    at_least: int | None = Field(None, ge=1, description="How many of the inputs under `of` must occur.")
    of: list["Logic"] = Field([], description="The inputs of an `at_least` gate.")

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: Any) -> Any:
        return {"name": value} if isinstance(value, str | int | float) else value

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if bool(self.at_least) != bool(self.of):
            raise ValueError("`at_least` and `of` go together. Write {at_least: 2, of: [A, B, C]}.")
        if len(self.forms) + bool(self.name) != 1:
            raise ValueError(
                "this is not one name, or one gate with inputs. Give one of `and`, `or`, `xor`, `not` and "
                "`at_least`."
            )
        return self

    @property
    def forms(self) -> dict[_Key, list["Logic"]]:
        """The inputs, under the key that holds them."""
        forms: dict[_Key, list[Logic]] = {"and": self.all_of, "or": self.any_of, "xor": self.odd_of}
        forms |= {"not": self.none_of, "of": self.of}
        return {key: inputs for key, inputs in forms.items() if inputs}


class Weibull(Section):
    scale: float = Field(ge=1e-9, le=1e15, description="The hours by which 63% have failed.")
    shape: float = Field(ge=0.05, le=100, description="Above 1 for wear, below 1 for early failures.")
    age: float = Field(0, ge=0, le=1e15, description="The hours that the part has already run.")


class BasicEvent(Section):
    label: str | None = Field(None, description="What the report calls it. Default: its name.")
    probability: float | None = Field(None, ge=0, le=1, description="A fixed probability.")
    failure_rate: float | None = Field(None, ge=0, le=1e9, description="Failures per operating hour.")
    weibull: Weibull | None = Field(None, description="A Weibull life.")
    repair_rate: float | None = Field(None, gt=0, le=1e9, description="One over the mean hours to repair.")
    assets: OneOrMore[str] = Field(
        [], description="Assets, in series, whose records give whatever is not stated."
    )
    failures: int | None = Field(
        None, ge=1, description="How many failures the stated rate or Weibull rests on, for resampling."
    )
    cost: float | None = Field(
        None, ge=0, description="The cost of one failure; for `parallel` and `standby`, of one more unit."
    )
    price: float | None = Field(
        None, ge=0, description="The price of the improvement. Default for `parallel` and `standby`: `cost`."
    )

    @model_validator(mode="after")
    def _one_law(self) -> Self:
        given = [key for key in ("probability", "failure_rate", "weibull") if getattr(self, key) is not None]
        if len(given) > 1:
            raise ValueError(f"`{given[0]}` and `{given[1]}` each say how likely the event is. Keep one.")
        if self.repair_rate and self.probability is not None:
            raise ValueError(
                "a fixed probability has no use for `repair_rate`. Give a `failure_rate` instead."
            )
        if self.failures and self.failure_rate is None and not self.weibull:
            raise ValueError("`failures` belongs to a stated `failure_rate` or `weibull`. Remove it.")
        if len(set(self.assets)) < len(self.assets):
            raise ValueError("an asset is named twice. Name each once.")
        return self


class FaultTree(Section):
    name: str = Field(min_length=1, description="The tree's name, unique in the site.")
    top: Logic | None = Field(None, description="The top event's logic; with `file`, the name of a gate.")
    gates: dict[str, Logic] = Field({}, description="Named gates, for `top` and each other to use.")
    file: OneOrMore[str] = Field(
        [], description="In place of written gates: an Open-PSA MEF file, or the several files of one model."
    )
    system: str | None = Field(None, description="In place of written gates: a system of blocks.")
    events: dict[str, BasicEvent] = Field(
        {}, description="The basic events. With `file` or `system`, what to add to an event or block."
    )
    improve: Literal["parallel", "standby", "repair", "maintain"] | None = Field(
        None, description="The improvement by which to rank the events."
    )
    times: OneOrMore[Annotated[float, Field(ge=0, le=1e9)]] = Field(
        [], max_length=1000, description="Operating hours from now at which to solve. Default: the long run."
    )
    measure: Literal["unreliability", "unavailability"] | None = Field(
        None, description="Whether an event is a failure by each time, or one that is not yet repaired then."
    )
    budget: float | None = Field(None, ge=0, description="The money to spend on improvements.")

    @field_validator("file", mode="before")
    @classmethod
    def _blank_is_none(cls, file: Any) -> Any:
        return file or []

    @field_validator("times")
    @classmethod
    def _rising(cls, times: list[float]) -> list[float]:
        return sorted(set(times))

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if sum(map(bool, (self.file, self.system, self.top and not self.file))) != 1:
            raise ValueError("a tree has one source. Give one of `top`, `file` and `system`.")
        if (self.gates and (self.file or self.system)) or (self.file and self.top and not self.top.name):
            raise ValueError("the gates come from the file or system. Remove those written here.")
        if self.budget is not None and not self.improve:
            raise ValueError("a budget is for buying improvements. Add `improve`.")
        if self.measure and self.improve not in (None, "parallel"):
            raise ValueError(f"`improve: {self.improve}` sets the measure itself. Remove `measure`.")
        return self
