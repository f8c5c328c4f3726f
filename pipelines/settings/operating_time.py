"""Settings for the period, and for when the assets were meant to run."""

import re
from datetime import date
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Field, StrictStr, model_validator

from wearline.pipelines.settings.base import OneOrMore, Section

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)


def _hours_after_midnight(value: Any) -> float:
    found = re.fullmatch(r"(\d{1,2}):([0-5]\d)", str(value))
    if not found or (hours := int(found[1]) + int(found[2]) / 60) > 24:
        raise ValueError(f'{value} is not a time of day. Write it like "06:00".')
    return hours


TimeOfDay = Annotated[float, BeforeValidator(_hours_after_midnight)]
_Day = Annotated[Weekday, BeforeValidator(lambda name: str(name).lower()[:3])]


class Period(Section):
    first_day: date | None = Field(
        None, alias="from", description="The first day. Default: the first record's."
    )
    last_day: date | None = Field(None, alias="to", description="The last day. Default: the last record's.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.first_day and self.last_day and self.last_day < self.first_day:
            raise ValueError("`to` is before `from`. Swap them.")
        return self


class Shift(Section):
    start_h: TimeOfDay = Field(alias="from", description='When the shift begins, like "06:00".')
    end_h: TimeOfDay = Field(alias="to", description="When it ends; an earlier time is on the next day.")
    days: OneOrMore[_Day] = Field(list(WEEKDAYS), description="The days it begins on. Default: all seven.")


class OperatingTime(Section):
    utilisation: Annotated[float, Field(gt=0, le=1)] | StrictStr | None = Field(
        None,
        description="One coefficient, or a file with `year`, `coefficient` and perhaps `month` and `asset`.",
    )
    hours_per_day: float | None = Field(None, gt=0, le=24, description="Scheduled hours in each day.")
    shifts: OneOrMore[Shift] = Field([], description="The shifts of the week.")
    holidays: OneOrMore[date] = Field([], description="Days on which no shift begins.")
    meter: str | None = Field(
        None,
        description="A file of `asset`, `date`, and `hours`, `km`, `miles`, `tonnes` or `cycles`.",
    )

    @model_validator(mode="after")
    def _one_schedule(self) -> Self:
        given = [name for name in ("utilisation", "hours_per_day", "shifts") if getattr(self, name)]
        if len(given) > 1:
            raise ValueError(f"{' and '.join(given)} each say when the assets run. Keep one.")
        if self.meter and self.utilisation:
            raise ValueError("meter and utilisation each say how long the assets ran. Keep one.")
        if self.holidays and not self.shifts:
            raise ValueError("holidays belong to a shift calendar. Add `shifts`.")
        return self
