"""The roles that a column can play, and the four forms of time that they make up."""

from collections.abc import Mapping

Roles = Mapping[str, tuple[str, ...]]

LABEL_ROLES = ("id", "asset", "subsystem", "mode", "kind", "stopped", "status", "text", "cost", "meter")
DETAIL_ROLES = ("name", "family", "location", "line", "area", "shift", "waiting", "lost_output", "position")
FORM_ROLES = {
    "stop": ("start", "fallback_start", "end", "duration"),
    "life": ("installed", "removed", "life", "last_good", "count"),
    "age": ("age", "duration"),
    "gap": ("tbf", "duration"),
}
FORM_SHOWN_BY = {"start": "stop", "installed": "life", "life": "life", "age": "age", "tbf": "gap"}
DATE_ROLES = ("start", "end", "fallback_start", "installed", "removed")


def form_of(roles: Roles) -> str | None:
    return next((form for role, form in FORM_SHOWN_BY.items() if roles.get(role)), None)
