"""What every rule starts from: a table's columns, and what the settings have said of them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from rapidfuzz import fuzz, process, utils

from wearline.transforms.columns.evidence import Candidate, candidate_for
from wearline.transforms.columns.profile import Profile
from wearline.transforms.columns.roles import Roles
from wearline.transforms.columns.signs import Sign
from wearline.transforms.errors import InputError
from wearline.transforms.files.table import Table, says_something
from wearline.transforms.notes import some
from wearline.transforms.values.kinds import KindKey
from wearline.transforms.vocabulary.concepts import concepts_of

_FEWEST_CELLS = 4
# A date and a time may well come twice, as a start and an end.
_FEWEST_REPEATED = 3


@dataclass(frozen=True)
class Survey:
    """A role in `stated` with no column is one that the settings have switched off."""

    columns: Mapping[str, Profile]
    stated: Roles
    stated_kinds: KindKey
    stated_unit: str | None
    sheets_name_assets: bool = False

    @classmethod
    def of(
        cls, sample: Table, stated: Roles, kinds: KindKey, unit: str | None, *, sheets_name_assets: bool
    ) -> "Survey":
        """Refuses a table that lacks a column which the settings name."""
        sample = sample.take(np.flatnonzero(_is_record(sample)))
        columns = {
            header: Profile(header, place, cells)
            for place, (header, cells) in enumerate(sample.columns.items())
        }
        found = {
            role: tuple(find_header(sample, role, name) for name in names) for role, names in stated.items()
        }
        return cls(columns, found, kinds, unit, sheets_name_assets)

    @cached_property
    def filled(self) -> list[Profile]:
        """Of tables side by side under the same headers, the first."""
        return [
            column for column in self.columns.values() if column.fill and column.position < self.first_width
        ]

    @cached_property
    def first_width(self) -> int:
        """The number of columns, up to any place where the whole run of headers begins again."""
        headers = list(self.columns)
        for width in range(_FEWEST_REPEATED, len(headers) - _FEWEST_REPEATED + 1):
            run = headers[width : width + _FEWEST_REPEATED]
            is_again = all(header.endswith(" (2)") for header in run)
            if is_again and not all(
                concepts_of(header) & {"date", "time", "year", "month", "day", "shift"} for header in run
            ):
                return width
        return len(headers)

    def free(self, *but_for_roles: str) -> list[Profile]:
        """The columns that hold something, and that the settings give to no role other than these."""
        taken = {
            header for role, headers in self.stated.items() if role not in but_for_roles for header in headers
        }
        return [column for column in self.filled if column.header not in taken]

    def named(self, headers: Iterable[str]) -> list[Profile]:
        return [self.columns[header] for header in headers]

    def settled(self, role: str) -> list[Candidate]:
        """The only candidate for a role that the settings give; empty if they don't."""
        return [candidate_for(role, self.stated[role], {Sign.SETTINGS: 1})] if role in self.stated else []


def _is_record(table: Table) -> np.ndarray:
    """Rows that were laid out in advance would make every column look half blank."""
    cells = np.sum([says_something(column) for column in table.columns.values()], axis=0)
    return cells >= min(np.percentile(cells, 98) / 2, _FEWEST_CELLS)


def find_header(table: Table, role: str, name: str) -> str:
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
