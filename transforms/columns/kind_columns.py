"""Recognises the layout with a column of hours for each kind: `Breakdown`, `Planned`, `Weather`."""

from collections.abc import Sequence

import numpy as np

from wearline.transforms.columns.headers import header_fits
from wearline.transforms.columns.profile import MOST, NEARLY_ALL, Profile
from wearline.transforms.columns.signs import Sign
from wearline.transforms.values.kinds import KINDS, kind_in_header


def kinds_by_header(headers: Sequence[str]) -> list[str]:
    """The kind that each header names. Empty unless there are several, and failure is among them."""
    kinds = [_named_kind(header) for header in headers]
    return kinds if len(kinds) > 1 and all(kinds) and "failure" in kinds else []


def _named_kind(header: str) -> str:
    kind = kind_in_header(header) or ""
    is_other_role = header_fits(header, "kind", Sign.HEADER_SUGGESTS) or any(
        header_fits(header, role) for role in ("cost", "cost_part", "labour", "count")
    )
    return kind if kind in KINDS[:3] and not is_other_role else ""


def find_kind_columns(columns: list[Profile]) -> list[Profile]:
    """Most rows must fill just one of them: `Planned hours` beside `Repair hours` is only an estimate."""
    has_hours = {
        column: column.amounts_by_row > 0
        for column in columns
        if _named_kind(column.header)
        and column.holds_amounts
        and not (column.holds_ticks and "0" in column.texts)
    }
    found = [column for column, rows in has_hours.items() if 0 < rows.mean() < NEARLY_ALL]
    if not kinds_by_header([column.header for column in found]):
        return []
    return found if np.mean(np.sum([has_hours[column] for column in found], axis=0) == 1) > MOST else []
