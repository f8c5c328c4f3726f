"""The roles of columns and the kinds of rows, as a planner would call them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from wearline.reports.wording import label

_GROUPS = {
    "The stop": {
        "asset": "Machine",
        "start": "Start",
        "end": "End",
        "duration": "Downtime",
        "kind": "Kind of stop",
        "text": "Remark",
        "cost": "Cost",
        "subsystem": "Part or system",
        "mode": "Failure mode",
    },
    "More about it": {
        "id": "Record number",
        "status": "Order status",
        "stopped": "Machine stopped?",
        "fallback_start": "Start, if blank",
        "waiting": "Time waiting",
        "lost_output": "Output lost",
        "meter": "Meter reading",
        "position": "Position of part",
        "shift": "Shift",
        "area": "Area",
    },
    "More about the machine": {
        "name": "Machine's name",
        "family": "Model or class",
        "location": "Functional location",
        "line": "Line",
    },
    "Lives of parts, and logs with no dates": {
        "installed": "Date fitted",
        "removed": "Date removed",
        "life": "Life",
        "last_good": "Last seen sound",
        "count": "Number of parts",
        "age": "Age at failure",
        "tbf": "Time since last failure",
    },
}
ROLE_NAMES = {role: name for group in _GROUPS.values() for role, name in group.items()}
KIND_NAMES = {
    "failure": "Failure",
    "planned": "Planned",
    "other": "Other stop",
    "running": "Running",
    "end": "Came off sound",
}
FATE_NAMES = KIND_NAMES | {"duplicate": "Duplicate", "set_aside": "Set aside", None: "Passed over"}
# Before a role, this asks for the column to share it, as a time does with its date.
JOINED = "+"
_MAY_BE_JOINED = ("asset", "start", "end", "duration", "kind", "text", "cost", "subsystem", "mode")


@dataclass(frozen=True)
class Option:
    value: str
    text: str


def roles_of(header: str, roles: Mapping[str, tuple[str, ...]]) -> list[str]:
    return [role for role in ROLE_NAMES if header in roles.get(role, ())]


def role_options(header: str, roles: Mapping[str, tuple[str, ...]]) -> Iterator[tuple[str, list[Option]]]:
    """Each group of the list above a column."""
    groups = [(title, [Option(*pair) for pair in group.items()]) for title, group in _GROUPS.items()]
    joined = [
        Option(JOINED + role, f"{ROLE_NAMES[role]}, with {label(' + '.join(roles[role]), 24)}")
        for role in _MAY_BE_JOINED
        if roles.get(role) and header not in roles[role]
    ]
    yield groups[0]
    yield from [("Together with another column", joined)] if joined else []
    yield from groups[1:]
