"""What a register can't tell, as the fields of a form: each read from the settings and written back."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any

from wearline.pipelines.editing.settings_file import Content, Draft
from wearline.pipelines.settings.operating_time import WEEKDAYS
from wearline.pipelines.settings.root import Settings
from wearline.transforms.errors import InputError

Texts = Mapping[str, str]
# A setting that the form has no field for, such as a file of utilisation, is shown as this and left alone.
AS_WRITTEN = "as_written"
_CRON_DAYS = {"daily": "* * *", "monthly": "1 * *"} | {day: f"* * {day.upper()}" for day in WEEKDAYS}


@dataclass(frozen=True)
class Detail:
    """One setting, which may take several fields."""

    label: str
    shown: Callable[[Settings], Texts]
    save: Callable[[Content, Texts], None]


def shown_details(settings: Settings) -> dict[str, str]:
    return {name: text for detail in _DETAILS for name, text in detail.shown(settings).items()}


def save_details(draft: Draft, before: Texts, after: Texts) -> list[str]:
    """Saves the fields that differ from what the form showed.

    One that was also changed elsewhere meanwhile is left alone, and its label is given back.
    """
    clashes = []
    for detail in _DETAILS:
        now = detail.shown(draft.site.settings)
        was, wanted = ({name: texts.get(name, "").strip() for name in now} for texts in (before, after))
        if wanted in (was, now):
            continue
        if was == now:
            detail.save(draft.content, wanted)
        else:
            clashes.append(detail.label)
    return clashes


def number_in(text: str, label: str) -> float | None:
    try:
        number = float(text) if text else None
        if number is None or math.isfinite(number):
            return int(number) if number is not None and number.is_integer() else number
    except ValueError:
        pass
    raise InputError(label, f"{text!r} is not a number", "Write it in digits, like 2500 or 7.5.")


def _put(content: Content, path: str, value: Any) -> None:
    """None takes the setting out."""
    *sections, key = path.split(".")
    for section in sections:
        content[section] = content.get(section) or {}
        content = content[section]
    if value is None:
        content.pop(key, None)
    else:
        content[key] = value


def _one_field(
    path: str,
    label: str,
    show: Callable[[Any], str] = str,
    read: Callable[[str], Any] = str,
    attribute: str | None = None,
) -> Detail:
    def shown(settings: Settings) -> Texts:
        value = reduce(getattr, (attribute or path).split("."), settings)
        return {path: "" if value is None else " ".join(show(value).split())}

    return Detail(
        label, shown, lambda content, texts: _put(content, path, read(texts[path]) if texts[path] else None)
    )


def _number(path: str, label: str) -> Detail:
    return _one_field(path, label, "{:.12g}".format, lambda text: number_in(text, label))


def _percent(path: str, label: str) -> Detail:
    def read(text: str) -> float:
        return round((number_in(text, label) or 0) / 100, 8)

    return _one_field(path, label, lambda share: f"{100 * share:.6g}", read)


def _addresses(path: str, label: str) -> Detail:
    """Outlook copies them as `Name <address>;`."""

    def read(text: str) -> list[str]:
        parts = re.split(r"[\s,;]+", re.sub(r"[^;<>@]*<([^<>]*)>", r" \1", text))
        return [part for part in parts if part]

    return _one_field(path, label, ", ".join, read)


def _clock(hours: float) -> str:
    return "{:02}:{:02}".format(*divmod(round(hours * 60) % (24 * 60), 60))


def _hours_shown(settings: Settings) -> Texts:
    hours = settings.operating_time
    texts = {"hours": "all", "hours.per_day": "", "hours.from": "06:00", "hours.to": "22:00"}
    texts["hours.days"] = ",".join(WEEKDAYS[:5])
    if hours.hours_per_day:
        return texts | {"hours": "per_day", "hours.per_day": f"{hours.hours_per_day:g}"}
    if len(hours.shifts) == 1:
        [shift] = hours.shifts
        days = ",".join(day for day in WEEKDAYS if day in shift.days)
        times = {"hours.from": _clock(shift.start_h), "hours.to": _clock(shift.end_h)}
        return texts | times | {"hours": "shift", "hours.days": days}
    return texts | {"hours": AS_WRITTEN} if hours.shifts or hours.utilisation else texts


def _save_hours(content: Content, texts: Texts) -> None:
    if texts["hours"] == AS_WRITTEN:
        return
    stated: Content = dict.fromkeys(("utilisation", "hours_per_day", "shifts"))
    if texts["hours"] == "per_day":
        if not texts["hours.per_day"]:
            raise InputError("Hours worked", "the hours a day are blank", "Give them, like 16.")
        stated["hours_per_day"] = number_in(texts["hours.per_day"], "Hours worked")
    elif texts["hours"] == "shift":
        if not texts["hours.days"]:
            raise InputError("Hours worked", "no day is ticked", "Tick the days on which the plant works.")
        days = texts["hours.days"].split(",")
        stated["shifts"] = [{"from": texts["hours.from"], "to": texts["hours.to"], "days": days}]
    for key, value in stated.items():
        _put(content, f"operating_time.{key}", value)


def _lines_shown(settings: Settings) -> Texts:
    if not settings.lines:
        return {"lines": "" if settings.lines is None else "none"}
    return {"lines": "one" if list(settings.lines.values()) == [["*"]] else AS_WRITTEN}


def _save_lines(content: Content, texts: Texts) -> None:
    if texts["lines"] != AS_WRITTEN:
        one_line = {str(content.get("name") or "The line"): "*"}
        _put(content, "lines", {"none": {}, "one": one_line}.get(texts["lines"]))


def _schedule_shown(settings: Settings) -> Texts:
    if not settings.schedule:
        return {"schedule": "", "schedule.at": "06:00"}
    if found := re.fullmatch(r"(\d+) (\d+) (.*)", settings.schedule.upper()):
        for name, days in _CRON_DAYS.items():
            if days == found[3]:
                return {"schedule": name, "schedule.at": f"{int(found[2]):02}:{int(found[1]):02}"}
    return {"schedule": AS_WRITTEN, "schedule.at": "06:00"}


def _save_schedule(content: Content, texts: Texts) -> None:
    if texts["schedule"] in _CRON_DAYS:
        if not (at := re.fullmatch(r"(\d\d?):(\d\d)", texts["schedule.at"])):
            raise InputError("Schedule", "the time of day is missing", "Give it like 06:00.")
        content["schedule"] = f"{int(at[2])} {int(at[1])} {_CRON_DAYS[texts['schedule']]}"
    elif texts["schedule"] != AS_WRITTEN:
        content.pop("schedule", None)


_DETAILS = (
    _one_field("name", "Name"),
    _one_field("timezone", "Time zone"),
    _one_field("currency", "Currency"),
    Detail("Hours worked", _hours_shown, _save_hours),
    Detail("Line", _lines_shown, _save_lines),
    _number("costs.downtime_per_h", "Cost of an hour down"),
    _percent("targets.availability", "Availability"),
    _number("targets.mtbs_h", "Hours between stoppages"),
    _percent("targets.planned_share", "Planned share"),
    _number("targets.service_to_failure_h", "Hours from a service to a failure"),
    _addresses("email.to", "Recipients"),
    Detail("Schedule", _schedule_shown, _save_schedule),
    _one_field("period.from", "First day", attribute="period.first_day"),
    _one_field("period.to", "Last day", attribute="period.last_day"),
    _percent("quality.max_set_aside", "Faulty rows allowed"),
)
