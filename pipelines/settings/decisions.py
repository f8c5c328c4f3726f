"""Settings for money, forecasts, spares and the look of the report."""

from typing import Literal

from pydantic import Field

from wearline.pipelines.settings.base import Section


class Costs(Section):
    downtime_per_h: float | None = Field(
        None, ge=0, description="What an hour of one asset's downtime costs."
    )


class Forecast(Section):
    horizon_days: int = Field(90, ge=1, le=3660, description="How far ahead to forecast.")


class Spares(Section):
    lead_time_days: float = Field(90, gt=0, le=3660, description="The time from order to delivery.")
    service_level: float = Field(
        0.95, ge=0.5, le=0.9999, description="The wanted chance of not running out in one lead time."
    )


class Report(Section):
    paper: Literal["A4", "Letter"] = Field("A4", description="The page size.")
    logo: str | None = Field(None, description="A PNG, JPEG or SVG file for page one.")
    templates: str | None = Field(None, description="A folder of templates that replace the built-in ones.")
