"""Finds the meter that stands beside a log's dates, among the columns that its reading leaves unused.

It has no say in the reading. Whether its figures can be used is judged later, against the dates.
"""

from dataclasses import replace

from wearline.transforms.columns.headers import header_fits, header_weight
from wearline.transforms.columns.survey import Survey
from wearline.transforms.notes import Note
from wearline.transforms.records.log import Log
from wearline.transforms.values.durations import unit_in_header
from wearline.transforms.values.usage import is_odometer, usage_in_header
from wearline.transforms.vocabulary import fold, phrases


def with_meter(log: Log, survey: Survey) -> Log:
    """An hour meter is taken unasked. An odometer would change every figure's unit, so it is offered."""
    if log.form != "stop":
        return log
    if "meter" in survey.stated:
        stated = survey.stated["meter"]
        return replace(log, roles={**log.roles, "meter": stated}) if stated else log
    used = {header for headers in log.roles.values() for header in headers}
    meters = [
        column
        for column in survey.free()
        if column.header not in used and column.holds_amounts and _names_meter(column.header)
    ]
    meters.sort(key=lambda column: (-header_weight(column.header, "age"), -column.fill))
    headers = [column.header for column in meters]
    for header in headers:
        if not (usage_in_header(header) or is_odometer(header)):
            reasons = {**log.reasons, "meter": ["its header names a meter"]}
            return replace(log, roles={**log.roles, "meter": (header,)}, reasons=reasons)
    for header in headers[:1]:
        text = f"Wear is counted in hours. To count it by `{header}`, give that as `meter` under `columns`."
        log.notes.append(Note("Units", text))
    return log


def _names_meter(header: str) -> bool:
    """An `Age` beside dates is in days or years, and `Cumulative hours` may be of downtime. Both rise too."""
    is_reckoned = phrases("values", "no_meters").is_in(fold(header))
    return header_fits(header, "age") and unit_in_header(header) in (None, "h") and not is_reckoned
