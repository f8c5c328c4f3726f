"""Gives a table's columns their roles: those in the settings first, and the rest by header and content."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from rapidfuzz import fuzz, process, utils

from wearline.transforms.columns import labels
from wearline.transforms.columns.profile import Profile
from wearline.transforms.columns.roles import Roles, form_of
from wearline.transforms.columns.time_roles import time_roles
from wearline.transforms.errors import InputError
from wearline.transforms.files.table import Table
from wearline.transforms.notes import Note, some


@dataclass
class _Casting:
    """The roles given so far. A role with no column is one that the settings have switched off."""

    columns: dict[str, Profile]
    roles: dict[str, tuple[str, ...]] = field(default_factory=dict)

    def free(self) -> list[Profile]:
        taken = {header for headers in self.roles.values() for header in headers}
        return [column for header, column in self.columns.items() if header not in taken]

    def offer(self, role: str, *columns: Profile | None) -> None:
        if role not in self.roles and any(columns):
            self.roles[role] = tuple(column.header for column in columns if column)

    def first(self, role: str) -> Profile | None:
        return self.columns[self.roles[role][0]] if self.roles.get(role) else None


def recognise(table: Table, mapped: Roles, kinds: Mapping[str, Sequence[str]]) -> tuple[Roles, list[Note]]:
    """The roles, and the doubts about them. Refuses a table that lacks a mapped column or any time."""
    sample = table.sample().columns.items()
    cast = _Casting({header: Profile(header, place, cells) for place, (header, cells) in enumerate(sample)})
    cast.roles |= {role: tuple(_find(table, role, name) for name in names) for role, names in mapped.items()}
    times, notes = time_roles(cast.roles, cast.columns)
    cast.roles = times | cast.roles
    if form_of(cast.roles) is None:
        raise InputError(
            table.place,
            f"no column says when a stop began. The headers, in row {table.header_row}, are "
            f"{some([header[:40] for header in table.columns], 20)}",
            "A register needs a `start` with dates that include the year (or else `installed`, `life`, `age` or "
            "`tbf`). Name it in site.yaml under `registers`, like `columns: {start: Date}`. If this file is not "
            "a register, move it out of the way.",
        )
    _offer_labels(cast, kinds)
    return {role: headers for role, headers in cast.roles.items() if headers}, notes


def _find(table: Table, role: str, name: str) -> str:
    if header := table.find(name):
        return header
    nearest = process.extractOne(
        name, list(table.columns), scorer=fuzz.ratio, processor=utils.default_process
    )
    raise InputError(
        f"{table.place}, row {table.header_row}",
        f"there is no column `{name}`, which site.yaml gives as `{role}`",
        f"The nearest is `{nearest[0] if nearest else ''}`. The headers are {some(list(table.columns), 20)}.",
    )


def _offer_labels(cast: _Casting, kinds: Mapping[str, Sequence[str]]) -> None:
    is_dated_stop = form_of(cast.roles) == "stop"
    cast.offer("id", labels.find_id(cast.free()))
    cast.offer("asset", labels.find_asset(cast.free()))
    cast.offer("kind", labels.find_kind(cast.free(), cast.first("asset"), kinds, is_dated_stop=is_dated_stop))
    cast.offer("cost", *labels.find_cost(cast.free()))
    cast.offer("status", labels.find_status(cast.free()) if is_dated_stop else None)
    for role in ("subsystem", "mode"):
        cast.offer(role, labels.best_column(cast.free(), role, _holds_names, fill_weight=2))
    cast.offer("text", labels.find_text(cast.free(), cast.first("asset")))
    # A `Cause` or `Reason` that is different in every row is a remark.
    cast.offer("text", labels.best_column(cast.free(), "mode", labels.is_wordy))


def _holds_names(column: Profile) -> bool:
    return not (labels.is_free_text(column) or column.holds_written_times)
