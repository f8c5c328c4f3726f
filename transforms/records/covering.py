"""Tells whether a new export says all that an older one does, but for a few corrections."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

import numpy as np

from wearline.transforms.errors import InputError
from wearline.transforms.records.clean import SLIPS_ALLOWED, apply_rules, records_in
from wearline.transforms.records.fates import Fate
from wearline.transforms.records.log import Log
from wearline.transforms.records.options import SiteOptions
from wearline.transforms.values.moments import DAY_S

# An export that lacks more than this share of the older one's rows may be of only part of the plant.
_MOST_CORRECTED_SHARE = 0.1


def rows_not_carried_over(old: Sequence[Log], new: Sequence[Log], today: date) -> int | None:
    """How many of the old rows the new export has dropped or made into others. None if it is no successor."""
    try:
        is_dated = all(log.form == "stop" for log in (*old, *new))
        rows, again = _stops_again(old, new, today) if is_dated else _rows_again(old, new)
    except InputError:
        return None
    lacking = max(rows - again, 0)
    return (
        lacking if 2 * again > rows and lacking <= max(SLIPS_ALLOWED, _MOST_CORRECTED_SHARE * rows) else None
    )


def _stops_again(old: Sequence[Log], new: Sequence[Log], today: date) -> tuple[int, int]:
    """None counts as said again if the new export begins later or ends sooner, as a rolling one does."""
    rows = apply_rules([*old, *new], SiteOptions(today))
    is_old = rows.per_row([log.table.file == old[0].table.file for log in rows.logs])
    codes, days = rows.fates.codes, rows.column("started_s") // DAY_S
    is_sound = ~rows.fates.is_faulty() & ~np.isnan(days) & (codes != Fate.REPEATED.code)
    old_days, new_days = days[is_sound & is_old], days[is_sound & ~is_old]
    is_spanned = len(old_days) and len(new_days) and new_days.min() <= old_days.min()
    is_spanned = is_spanned and new_days.max() >= old_days.max()
    return len(old_days), int((codes > Fate.REPEATED.code).sum()) if is_spanned else 0


def _rows_again(old: Sequence[Log], new: Sequence[Log]) -> tuple[int, int]:
    """Lives and meter readings are never taken for duplicates, so they are compared as they are written."""

    def written(logs: Sequence[Log]) -> Counter[tuple[str, ...]]:
        tables = [log.table for log, _ in records_in(logs)]
        return Counter(
            row
            for table in tables
            for row in zip(*(each.texts() for each in table.columns.values()), strict=True)
        )

    before = written(old)
    return before.total(), (before & written(new)).total()
