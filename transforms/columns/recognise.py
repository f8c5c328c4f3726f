"""Gives a table's columns their roles: those in the settings first, and the rest by header and content."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from rapidfuzz import fuzz, process, utils

from wearline.transforms.columns import labels
from wearline.transforms.columns.header_match import match
from wearline.transforms.columns.kind_columns import find_kind_columns
from wearline.transforms.columns.profile import Profile
from wearline.transforms.columns.roles import Roles, form_of
from wearline.transforms.columns.time_roles import time_roles
from wearline.transforms.errors import InputError
from wearline.transforms.files.table import Table
from wearline.transforms.notes import Note, some
from wearline.transforms.values.kinds import built_in_kind

_MOST_CATEGORIES = 40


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
            "A register needs a `start` with dates that include the year (or else `installed`, `life`, "
            "`age` or "
            "`tbf`). Name it in site.yaml under `registers`, like `columns: {start: Date}`. "
            "If this file is not "
            "a register, move it out of the way.",
        )
    _offer_labels(cast, kinds)
    if form_of(cast.roles) == "stop" and "kind" not in cast.roles:
        _offer_kind_columns(cast, mapped)
    if not mapped:
        _refuse_other_data(table, cast)
        notes += _doubts(cast)
    return {role: headers for role, headers in cast.roles.items() if headers}, notes


def _refuse_other_data(table: Table, cast: _Casting) -> None:
    """Figures by the day, such as tonnes or each machine's hours, would be read as a failure every day."""
    figures = [
        column.header for column in cast.free() if column.holds_numbers and not column.is_running_number
    ]
    if (
        cast.roles.keys() <= {"start", "asset"}
        and "start" in cast.roles
        and len(figures) > len(cast.roles) - 1
    ):
        raise InputError(
            table.place,
            f"it has dates and figures ({some(figures, 8)}), and nothing that shows its rows to be stops",
            "A register has one row for each stop. If this is one, name its columns in site.yaml under "
            f"`registers`, like `columns: {{start: {cast.roles['start'][0]}, duration: {figures[0]}}}`.",
        )


def _doubts(cast: _Casting) -> list[Note]:
    """Where the table's layout suggests that the roles tell only part of it."""
    texts = []
    again = [
        f"{headers[0]} (2)" for role, headers in cast.roles.items() if role in ("start", "end", "duration")
    ]
    if len(again) > 1 and {column.header for column in cast.free()} >= set(again):
        texts.append(
            f"The headers repeat across the sheet, and only the first table is read, not `{again[0]}`."
        )
    asset = cast.first("asset")
    if asset and (group := labels.find_asset_group(cast.free(), asset)):
        texts.append(
            f"The same `{asset.header}` appears under more than one `{group.header}`, "
            "and is taken as one machine. "
            f"To keep them apart, put `asset: [{group.header}, {asset.header}]` under `columns`."
        )
    for column in cast.free() if "kind" not in cast.roles else ():
        if column.distinct <= _MOST_CATEGORIES and (others := _not_failures(column)):
            texts.append(
                f"`{column.header}` holds {some(others, 3)}, "
                "but too little of it is known to take it as the kind. "
                "To keep such rows out of the failures, name it as `kind` under `columns`, "
                "and list its `kinds`."
            )
    return [Note("Columns", text, is_warning=True) for text in texts]


def _not_failures(column: Profile) -> list[str]:
    """The values that say a row is no failure. Under any other header than a kind's, they must be plain."""
    is_named = match(column.header, "kind") > 0
    telling = [("planned", "sure")] + ([("planned", "likely"), ("other", "sure")] if is_named else [])
    return [text[:40] for text in sorted(column.texts) if built_in_kind(text) in telling]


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
    cast.offer("asset", *labels.find_asset(cast.free()))
    cast.offer("kind", labels.find_kind(cast.free(), cast.first("asset"), kinds, is_dated_stop=is_dated_stop))
    cast.offer("cost", *labels.find_cost(cast.free()))
    cast.offer("status", labels.find_status(cast.free()) if is_dated_stop else None)
    for role in ("subsystem", "mode"):
        # `Reason` reads better than the `Reason code` beside it.
        for suits in (lambda column: _holds_names(column) and labels.is_wordy(column), _holds_names):
            cast.offer(role, labels.best_column(cast.free(), role, suits, fill_weight=2))
    cast.offer("text", labels.find_text(cast.free(), cast.first("asset")))
    # A `Cause` or `Reason` that is different in every row is a remark.
    cast.offer("text", labels.best_column(cast.free(), "mode", labels.is_free_text))


def _offer_kind_columns(cast: _Casting, mapped: Roles) -> None:
    duration = cast.first("duration")
    found = find_kind_columns([*([duration] if duration else []), *cast.free()])
    cast.offer("kind", *found)
    if duration in found and "duration" not in mapped:
        del cast.roles["duration"]
    if not cast.roles.get("end"):
        cast.offer("duration", *found)


def _holds_names(column: Profile) -> bool:
    return not (labels.is_free_text(column) or column.holds_written_times)
