"""Settings for work that was carried out."""

from datetime import date
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from wearline.pipelines.settings.base import OneOrMore, Section


def _as_day(value: Any) -> date:
    try:
        return date.fromisoformat(str(value))
    except ValueError:
        raise ValueError(f"`when` is not a day: {value}. Write it year first, like 2024-03-18.") from None


class Done(Section):
    what: str = Field(min_length=1, description="What was done, in your own words.")
    when: Annotated[date, BeforeValidator(_as_day)] = Field(description="The day on which it was finished.")
    where: OneOrMore[str] = Field(
        [], description="Machines by number or name, families or lines. Default: the whole site."
    )
    problem: str | None = Field(None, description="The recurring problem that it was meant to cure.")
    subsystem: str | None = Field(None, description="Or the subsystem.")
    mode: str | None = Field(None, description="Or the failure mode.")
    cost: float | None = Field(None, ge=0, description="What the work cost.")

    @property
    def causes(self) -> dict[str, str]:
        return self.model_dump(include={"problem", "subsystem", "mode"}, exclude_none=True)

    @model_validator(mode="after")
    def _one_cause(self) -> Self:
        if len(self.causes) > 1:
            raise ValueError(
                f"{' and '.join(self.causes)} each say which failures to follow. "
                "Keep one, or make an entry for each."
            )
        return self
