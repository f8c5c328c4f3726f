"""A log: one table of records, with the role of each column known and the cells still as text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from wearline.transforms.columns.roles import DATE_ROLES, Roles, form_of
from wearline.transforms.files.cells import Cells, joined
from wearline.transforms.files.table import Table
from wearline.transforms.notes import Note
from wearline.transforms.records.options import ReadOptions
from wearline.transforms.values.date_order import OrderEvidence, weigh_order
from wearline.transforms.values.kinds import KindKey
from wearline.transforms.values.moments import Readings, parse_moments
from wearline.transforms.values.table_numbers import decimal_mark


@dataclass(frozen=True, eq=False)
class Log:
    """`kinds` and `duration_unit` are from the settings, or else as the reading found them.

    `implied` gives the asset or kind that the sheet's name stands for, where there is no such column.
    """

    table: Table
    roles: Roles
    options: ReadOptions
    kinds: KindKey
    duration_unit: str | None
    reasons: Mapping[str, Sequence[str]] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    implied: dict[str, str] = field(default_factory=dict)
    _readings: dict[str, Readings] = field(default_factory=dict, init=False, repr=False)

    @property
    def form(self) -> str:
        return form_of(self.roles) or ""

    @property
    def place(self) -> tuple[str, str | None]:
        return self.table.file, self.table.sheet

    def columns(self, role: str) -> list[Cells]:
        return [self.table.columns[header] for header in self.roles.get(role, ())]

    def cells(self, role: str, separator: str = " / ") -> Cells:
        """The role's columns joined; blank if it has none."""
        if role in self.roles:
            return joined(self.columns(role), separator)
        return Cells.repeated(self.implied.get(role, ""), len(self.table))

    def is_filled(self, role: str) -> np.ndarray:
        nothing = np.zeros(len(self.table), bool)
        return np.logical_or.reduce([nothing, *(column.is_filled() for column in self.columns(role))])

    def readings(self, header: str) -> Readings:
        if header not in self._readings:
            self._readings[header] = parse_moments(self.table.columns[header].values)
        return self._readings[header]

    @property
    def date_roles(self) -> list[str]:
        """`last_good` is a date beside a date of fitting, and an age beside a life."""
        dated = (*DATE_ROLES, "last_good") if "installed" in self.roles else DATE_ROLES
        return [role for role in dated if role in self.roles]

    @cached_property
    def order_evidence(self) -> OrderEvidence:
        """What the log's own dates show of the order of day and month."""
        return weigh_order([self.readings(self.roles[role][0]) for role in self.date_roles])

    def decimal(self, column: Cells, *, is_money: bool = False) -> str:
        mend = 'Add `decimal: "."` or `decimal: ","` to the register in site.yaml.'
        return self.options.decimal or decimal_mark(self.table, column, mend, is_money=is_money)

    def named(self, role: str) -> str:
        return " + ".join(f"`{header}`" for header in self.roles.get(role, ()))
