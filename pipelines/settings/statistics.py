"""Settings for maintenance intervals and mixtures."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from wearline.pipelines.settings.base import OneOrMore, Section

WeibullShape = Annotated[float, Field(ge=0.1, le=20)]


class Maintenance(Section):
    cost_ratios: OneOrMore[Annotated[float, Field(gt=0, le=1000)]] = Field(
        [0.1, 0.2, 0.3, 0.5, 1.0],
        min_length=1,
        max_length=20,
        description="The cost of planned work over the whole cost of a failure. Each gets its own intervals.",
    )


class Mixture(Section):
    asset_class: str | None = Field(
        None, alias="class", description="The class in the asset list. Default: every asset."
    )
    sudden: OneOrMore[str] = Field([], description="The modes that strike at any age, like tears.")
    gradual: OneOrMore[str] = Field(
        [], description="The modes that come of wear. Failures of neither kind are shared out by likelihood."
    )
    size: str | None = Field(None, description="The asset list's column on which wear life depends.")

    @model_validator(mode="after")
    def _one_cause_each(self) -> Self:
        gradual = {mode.casefold() for mode in self.gradual}
        if both := [mode for mode in self.sudden if mode.casefold() in gradual]:
            raise ValueError(f"`{both[0]}` is both sudden and gradual. Keep it in one list.")
        return self
