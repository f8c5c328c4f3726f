"""Settings for the plant as its owner sees it: its lines, its problems and its targets."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from wearline.pipelines.settings.base import OneOrMore, Section


def _none_if_denied(lines: Any) -> Any:
    return {} if lines is False or lines in ([], "none") else lines


Lines = Annotated[dict[str, OneOrMore[str]] | None, BeforeValidator(_none_if_denied)]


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
