"""The top level of `site.yaml`."""

from zoneinfo import ZoneInfo

from pydantic import Field, field_validator

from wearline.pipelines.settings.base import OneOrMore, Section
from wearline.pipelines.settings.decisions import Costs, Forecast, Report, Spares
from wearline.pipelines.settings.fault_trees import FaultTree
from wearline.pipelines.settings.fixes import Done
from wearline.pipelines.settings.intake import Quality, Register
from wearline.pipelines.settings.operating_time import OperatingTime, Period
from wearline.pipelines.settings.operations import Cron, Email, Retention
from wearline.pipelines.settings.plant import Lines, Machines, Problem, SetAside, Targets
from wearline.pipelines.settings.statistics import Maintenance, Mixture, WeibullShape
from wearline.pipelines.settings.systems import System


class Settings(Section):
    name: str | None = Field(None, description="The site's name in the report. Default: its folder's.")
    timezone: str | None = Field(None, description="The zone of the site's clocks, like `Australia/Perth`.")
    currency: str | None = Field(None, max_length=8, description="The currency of all costs, like `AUD`.")
    period: Period = Field(Period.model_validate({}), description="The days to analyse, both ends included.")
    registers: OneOrMore[Register] = Field([], description="The registers. Default: all in `registers/`.")
    quality: Quality = Field(Quality.model_validate({}), description="Limits on the quality of the data.")
    assets: str | None = Field(
        None,
        description="A file with `asset` and any of `name`, `class`, `in_service`, "
        "`out_of_service`, attributes.",
    )
    operating_time: OperatingTime = Field(
        OperatingTime.model_validate({}), description="When the assets run. Default: all the time."
    )
    subsystems: dict[str, OneOrMore[str]] = Field({}, description="More words that name each subsystem.")
    modes: dict[str, OneOrMore[str]] = Field({}, description="More words that name each failure mode.")
    lines: Lines = Field(
        None,
        description="Each line's assets, where `*` is any text; `{}` if there is none. "
        "Default: as the stops show.",
    )
    machines: Machines = Field([], description="Machines to name or merge.")
    set_aside: list[SetAside] = Field([], description="Rows to leave out, each with its reason.")
    problems: list[Problem] = Field([], description="Recurring problems to rename, merge or split.")
    targets: Targets = Field(Targets.model_validate({}), description="The site's goals.")
    done: OneOrMore[Done] = Field([], description="Work that was carried out, to be judged by later reports.")
    costs: Costs = Field(Costs.model_validate({}), description="Costs that the register does not hold.")
    maintenance: Maintenance = Field(Maintenance.model_validate({}), description="Preventive maintenance.")
    weibull_shapes: dict[str, WeibullShape] = Field(
        {}, description="The known Weibull shape of a subsystem, mode, class or asset with few failures."
    )
    mixtures: list[Mixture] = Field([], description="Classes whose parts fail both suddenly and by wear.")
    systems: list[System] = Field([], description="Availability models.")
    fault_trees: list[FaultTree] = Field([], description="Fault trees.")
    forecast: Forecast = Field(Forecast.model_validate({}), description="The forecast.")
    spares: Spares = Field(Spares.model_validate({}), description="The stock of spares.")
    report: Report = Field(Report.model_validate({}), description="The look of the report.")
    schedule: Cron | None = Field(None, description="When `wearline serve` runs the site, as a cron line.")
    email: Email = Field(Email.model_validate({}), description="Who gets the report.")
    retention: Retention = Field(Retention.model_validate({}), description="How much history to keep.")

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str | None) -> str | None:
        try:
            return name and ZoneInfo(name).key
        except (KeyError, ValueError, OSError):
            raise ValueError(f"{name} is not a time zone. Use a name like Australia/Perth.") from None
