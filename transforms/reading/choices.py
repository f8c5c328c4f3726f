"""Puts a reading's part in words, with the settings that would make it."""

from collections.abc import Iterable
from typing import Any

from wearline.transforms.columns.evidence import Candidate, Evidence
from wearline.transforms.columns.roles import FORM_ROLES, form_of
from wearline.transforms.columns.signs import Sign
from wearline.transforms.columns.survey import Survey
from wearline.transforms.notes import some
from wearline.transforms.questions import Choice, Figures
from wearline.transforms.values.durations import UNIT_NAMES
from wearline.transforms.values.kinds import KindKey

_MOST_SAMPLES, _LONGEST_SAMPLE, _MOST_REASONS = 4, 40, 4
_EMPTY = {
    "asset": "no column: the rows are of one machine",
    "kind": "no column: every row is a failure",
    "stopped": "no column: every failure stopped its machine",
}


def named(headers: Iterable[str]) -> str:
    return " + ".join(f"`{header}`" for header in headers)


def reasons_for(evidence: Iterable[Evidence]) -> tuple[str, ...]:
    """The weightiest reasons, for and then against."""
    telling = [each for each in evidence if abs(each.weight) >= 1 and each.sign is not Sign.ANY_COLUMN]
    weighty = sorted(telling, key=lambda each: -abs(each.weight))
    ranked = sorted(weighty[:_MOST_REASONS], key=lambda each: each.weight < 0)
    return tuple(dict.fromkeys(("" if each.weight > 0 else "but ") + each.sign.reason for each in ranked))


def column_choice(candidate: Candidate, survey: Survey, figures: Figures | None) -> Choice:
    roles = candidate.roles
    if candidate.topic == "time":
        label, settled = (
            _time_label(candidate, figures),
            [role for role in FORM_ROLES[form_of(roles) or ""] if role not in ("count", "last_good")],
        )
        source = "end" if candidate.is_timed_by_span else "duration"
        shown = roles.get(source) or next(iter(roles.values()))
    else:
        shown, settled = roles.get(candidate.topic, ()), [candidate.topic]
        label = named(shown) or (
            "the sheet's name" if candidate.shows(Sign.SHEET_FOR_EACH) else _EMPTY[candidate.topic]
        )
        if candidate.shows(Sign.ZERO_WITHOUT_TIMES, Sign.ZERO_MAY_BE_BLANK):
            label += ", where 0 means that it kept running"
    columns = {
        role: setting_of(roles.get(role, ())) for role in settled if role in roles or role != "fallback_start"
    }
    return Choice(
        label, {"columns": columns}, figures, samples_of(shown, survey), reasons_for(candidate.evidence)
    )


def setting_of(headers: tuple[str, ...]) -> str | list[str]:
    return headers[0] if len(headers) == 1 else list(headers)


def _time_label(time: Candidate, figures: Figures | None) -> str:
    roles = time.roles
    if "start" not in roles:
        return ", ".join(f"{named(headers)} as the {role}" for role, headers in roles.items())
    if "end" in roles and time.is_timed_by_span:
        return f"from {named(roles['start'])} to {named(roles['end'])}"
    if "duration" in roles:
        return f"{named(roles['duration'])}, beginning at {named(roles['start'])}"
    if figures and figures.downtime_h:
        return f"from {named(roles['start'])} to the asset's next change of state"
    return f"no downtime, with failures dated by {named(roles['start'])}"


def unit_choice(time: Candidate, survey: Survey, figures: Figures | None) -> Choice:
    reasons = reasons_for(each for each in time.evidence if each.role == "duration_unit")
    unit = time.unit or "h"
    return Choice(
        UNIT_NAMES[unit],
        {"duration_unit": unit},
        figures,
        samples_of(time.roles["duration"], survey),
        reasons,
    )


def kinds_choice(key: KindKey, commonest_first: Iterable[str], figures: Figures | None) -> Choice:
    failures = set(key.lists.get("failure", ()))
    listed = [value or "blank" for value in commonest_first if value in failures]
    label = (
        f"failures are {some([value[:_LONGEST_SAMPLE] for value in listed], 5)}"
        if listed
        else "none is a failure"
    )
    return Choice(label, {"kinds": kinds_setting(key)}, figures)


def kinds_setting(key: KindKey) -> dict[str, Any]:
    return {kind: list(values) for kind, values in key.lists.items()} | (
        {"otherwise": key.otherwise} if key.otherwise else {}
    )


def samples_of(headers: Iterable[str], survey: Survey) -> tuple[str, ...]:
    columns = survey.named(headers)[-1:]
    return tuple(
        column.texts[place][:_LONGEST_SAMPLE]
        for column in columns
        for place in column.commonest(_MOST_SAMPLES)
    )
