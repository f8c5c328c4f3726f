"""Settings for unattended runs."""

import re
from typing import Annotated

from pydantic import AfterValidator, Field

from wearline.pipelines.settings.base import OneOrMore, Section

_ADDRESS = re.compile(r"[\w!#$%&'*+/=?^`{|}~-]+(\.[\w!#$%&'*+/=?^`{|}~-]+)*@[\w-]+(\.[\w-]+)*", re.ASCII)


def _mail_address(address: str) -> str:
    if not _ADDRESS.fullmatch(address) or "=?" in address:
        raise ValueError("this is not a mail address. Give one plain address, like planner@example.com.")
    return address


def _cron_line(line: str) -> str:
    # Dagster runs the schedule, so Dagster judges the line. Only a site with a schedule pays for the import.
    from dagster import DagsterInvalidDefinitionError, ScheduleDefinition

    try:
        ScheduleDefinition(name="trial", job_name="trial", cron_schedule=line)
    except DagsterInvalidDefinitionError:
        raise ValueError(
            'this is not a cron line. Give minute, hour, day, month and weekday, like "0 6 * * MON".'
        ) from None
    return line


Cron = Annotated[str, AfterValidator(_cron_line)]
Addresses = OneOrMore[Annotated[str, AfterValidator(_mail_address)]]


class Email(Section):
    to: Addresses = Field([], description="The addresses that get the report.")
    alerts: Addresses = Field(
        [],
        description="Who hears of failed runs, undelivered mail and other faults. "
        "Default: `to` gets a short notice.",
    )
    on_change: bool = Field(
        True, description="Whether `wearline serve` also sends when an input changes, or only on schedule."
    )


class Retention(Section):
    runs: int | None = Field(None, ge=1, description="Keep only this many runs. Default: all.")
    days: int | None = Field(
        None, ge=1, le=36_500, description="Keep only the runs of this many days. Default: all."
    )
