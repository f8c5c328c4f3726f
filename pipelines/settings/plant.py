"""Settings for the plant as its owner sees it: its lines, machines, problems and targets."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from wearline.pipelines.settings.base import OneOrMore, Section
from wearline.transforms.names import name_key


def _none_if_denied(lines: Any) -> Any:
    return {} if lines is False or lines in ([], "none") else lines


Lines = Annotated[dict[str, OneOrMore[str]] | None, BeforeValidator(_none_if_denied)]


class Machine(Section):
    asset: str = Field(min_length=1, description="The number or tag under which it is counted.")
    name: str | None = Field(None, description="What people call it. The report shows it after `asset`.")
    merges: OneOrMore[str] = Field([], description="Other assets in the register that are this machine.")


def _each_once(machines: list[Machine]) -> list[Machine]:
    seen: set[str] = set()
    for machine in machines:
        names = {name_key(name): name for name in (machine.asset, *machine.merges)}
        if twice := [name for key, name in names.items() if key in seen]:
            raise ValueError(f"`{twice[0]}` is in two entries. Join them.")
        seen |= names.keys()
    return machines


Machines = Annotated[list[Machine], AfterValidator(_each_once)]


class SetAside(Section):
    cells: dict[str, str] = Field(
        min_length=1,
        description="Headers, and their cells as written. A row that has them all is left out.",
    )
    reason: str = Field(min_length=1, description="Why. The report gives it under Data quality.")
    row: int | None = Field(None, ge=1, description="The row's number, to pick one of several alike.")


class Problem(Section):
    name: str = Field(min_length=1, description="What the report calls it.")
    merges: OneOrMore[str] = Field([], description="Problems that were found, which it takes the place of.")
    words: OneOrMore[str] = Field(
        [], description="Phrases of up to four words. It takes every failure whose remark holds one."
    )

    @model_validator(mode="after")
    def _takes_something(self) -> Self:
        if not (self.merges or self.words):
            raise ValueError("the problem takes no failures. Give `merges`, `words` or both.")
        return self


def _as_share(value: Any) -> Any:
    """People write 92%, 92 and 0.92 for the same thing."""
    if isinstance(value, str) and value.strip().endswith("%"):
        try:
            return float(value.strip().removesuffix("%")) / 100
        except ValueError:
            return value
    return value / 100 if type(value) in (int, float) and 1 < value <= 100 else value


_Share = Annotated[Annotated[float, Field(gt=0, le=1)] | None, BeforeValidator(_as_share)]


class Targets(Section):
    availability: _Share = Field(None, description="The least availability, like `92%`.")
    mtbs_h: float | None = Field(None, gt=0, description="The least running between stoppages of any kind.")
    planned_share: _Share = Field(
        None, description="The least share of maintenance downtime that is planned."
    )
    service_to_failure_h: float | None = Field(
        None, gt=0, description="The least running from planned work to the next failure."
    )
