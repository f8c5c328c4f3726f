"""Settles the one unit in which a site counts its ages and lives."""

from collections.abc import Sequence

from wearline.transforms.errors import InputError
from wearline.transforms.records.amounts import usage_unit
from wearline.transforms.records.log import Log
from wearline.transforms.values.usage import HOURS, USAGE_NAMES


def site_usage_unit(logs: Sequence[Log], meter_file_unit: str | None) -> str:
    """A log with no dates states its own. Dated ones follow the meter file, their meters or the clock."""
    places = {
        usage_unit(log, role): log.table.place
        for log in logs
        for role in log.roles.keys() & {"life", "age", "tbf"}
    }
    if dated := [log for log in logs if log.roles.keys() & {"start", "installed"}]:
        metered = {usage_unit(log, "meter"): log.table.place for log in dated if "meter" in log.roles}
        places |= (
            metered if metered and not meter_file_unit else {meter_file_unit or HOURS: dated[0].table.place}
        )
    if len(places) > 1:
        counts = " and ".join(f"{place} in {USAGE_NAMES[unit]}" for unit, place in places.items())
        mend = "Put them in separate sites. If they are in one unit after all, give it as `age_unit`."
        raise InputError("registers", f"wear is counted in units that can't be added: {counts}", mend)
    return next(iter(places), HOURS)
