"""Recognises which form of time a table has, and the columns that hold it."""

import numpy as np

from wearline.transforms.columns.duration_column import find_duration
from wearline.transforms.columns.header_match import BEST, WEAK, has_word, is_tier, match
from wearline.transforms.columns.labels import best_column
from wearline.transforms.columns.profile import Profile
from wearline.transforms.columns.roles import Roles, form_of
from wearline.transforms.columns.start_and_end import span_h
from wearline.transforms.columns.stop_roles import Found, stop_roles
from wearline.transforms.columns.time_columns import TimeSource, holds_dates
from wearline.transforms.notes import Note

_SHORTEST_USUAL_LIFE_H = 500


def time_roles(mapped: Roles, columns: dict[str, Profile]) -> tuple[Found, list[Note]]:
    """The time roles that the settings leave open."""
    taken = {header for headers in mapped.values() for header in headers}
    free = [column for header, column in columns.items() if header not in taken]
    form = form_of(mapped)
    count = _one("count", _amounts(free, "count"))
    if form == "life":
        removed = best_column(free, "removed", holds_dates) if mapped.get("installed") else None
        return _one("removed", removed) | count, []
    if form is None and not mapped.keys() & {"end", "duration"} and (lives := _lives(free)):
        return lives | count, []
    if form in (None, "stop"):
        found, notes = stop_roles(mapped, columns, free)
        if found or form:
            return found, notes
    found = {} if form else _one("tbf", _amounts(free, "tbf")) or _one("age", _amounts(free, "age"))
    # Beside an age or a gap, a bare `Hours` could be anything.
    named = [column for column in free if match(column.header, "duration") > WEAK]
    return found | _one("duration", find_duration(named)), []


def _one(role: str, column: Profile | None) -> Found:
    return {role: (column.header,)} if column else {}


def _amounts(columns: list[Profile], role: str) -> Profile | None:
    return best_column(columns, role, lambda column: column.holds_amounts)


def _lives(columns: list[Profile]) -> Found:
    """A stop log may also give a part's age or its date of fitting, so a start and end of its own win."""
    installed = best_column(columns, "installed", holds_dates)
    others = [column for column in columns if column is not installed]
    removed = best_column(others, "removed", holds_dates)
    life = _amounts(columns, "life")
    dates = [column for column in others if column is not removed and holds_dates(column)]
    if any(has_word(column.header, "start") for column in dates):
        return {}
    if installed and not removed and len(dates) == 1 and has_word(dates[0].header, "failure"):
        # Each part fails once. A machine's date of installation comes back with each of its failures.
        removed = dates[0] if installed.distinct > 0.8 * installed.weights.sum() else None
    if installed and removed and _lasts(installed, removed):
        return _one("installed", installed) | _one("removed", removed)
    return _one("life", life if life and (not dates or is_tier(match(life.header, "life"), BEST)) else None)


def _lasts(installed: Profile, removed: Profile) -> bool:
    """`Date in` and `Date out` are a part's life if weeks lie between them, and else a workshop visit."""
    if match(installed.header, "installed") > WEAK:
        return True
    spans_h = span_h(TimeSource(installed, None), TimeSource(removed, None))
    return bool(np.sum(spans_h > _SHORTEST_USUAL_LIFE_H) > np.sum(spans_h <= _SHORTEST_USUAL_LIFE_H))
