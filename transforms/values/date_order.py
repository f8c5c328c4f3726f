"""Settles whether 03/04/2024 is in April or in March, from all the dates of a file together."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wearline.transforms.values.moments import DAY_S, Readings

ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_MOST_SLIPS = 0.2
_FEWEST_FIXED = 5
_WEEK_S = 7 * DAY_S
_YEAR_S = 365 * DAY_S


@dataclass(frozen=True)
class OrderEvidence:
    """`order` is None where the dates don't settle it. It `matters` if some date depends on it."""

    order: str | None
    matters: bool
    is_mixed: bool = False


def weigh_order(columns: Sequence[Readings]) -> OrderEvidence:
    loose = [column for column in columns if column.is_loose.any()]
    if not loose:
        return OrderEvidence(None, matters=False)
    dmy, mdy, ymd = (
        np.concatenate([column.days_s(order)[column.is_loose] for column in loose]) for order in ORDER_NAMES
    )
    if _is_year_first(dmy, mdy, ymd):
        return OrderEvidence("ymd", matters=True)
    only_dmy, only_mdy = (~np.isnan(dmy) & np.isnan(mdy)).sum(), (np.isnan(dmy) & ~np.isnan(mdy)).sum()
    if not only_dmy and not only_mdy:
        matters = bool((~np.isnan(dmy) & (dmy != mdy)).any())
        return OrderEvidence(_among_fixed(columns, {"dmy": dmy, "mdy": mdy}) if matters else None, matters)
    if min(only_dmy, only_mdy) > _MOST_SLIPS * (only_dmy + only_mdy):
        return OrderEvidence(None, matters=True, is_mixed=True)
    return OrderEvidence("dmy" if only_dmy > only_mdy else "mdy", matters=True)


def _among_fixed(columns: Sequence[Readings], by_order: dict[str, np.ndarray]) -> str | None:
    """A few dates typed as text among many true ones: the one order that keeps them within those."""
    fixed = np.concatenate([column.days_s()[~column.is_loose] for column in columns])
    fixed = fixed[~np.isnan(fixed)]
    if len(fixed) < max(len(by_order["dmy"]), _FEWEST_FIXED):
        return None
    first_s, last_s = fixed.min() - _WEEK_S, fixed.max() + _WEEK_S
    within = [
        order for order, days_s in by_order.items() if not ((days_s < first_s) | (days_s > last_s)).any()
    ]
    return within[0] if len(within) == 1 else None


def _is_year_first(dmy: np.ndarray, mdy: np.ndarray, ymd: np.ndarray) -> bool:
    """24/03/15 read day first scatters one year's records over thirty."""
    if np.isnan(ymd).sum() > min(np.isnan(dmy).sum(), np.isnan(mdy).sum()) or np.isnan(dmy).all():
        return False
    spread_s = np.nanmax(dmy) - np.nanmin(dmy)
    return bool(spread_s > 8 * _YEAR_S and np.nanmax(ymd) - np.nanmin(ymd) < spread_s / 3)


def is_half_converted(column: Readings) -> bool:
    """Whether Excel, set to the other order, turned round every date it could and left the rest as text."""
    is_dated = ~np.isnan(column.year) & ~column.is_placeholder()
    typed, left = is_dated & ~column.is_loose, is_dated & column.is_loose
    return bool(
        min(typed.sum(), left.sum()) >= 5
        and (column.day[typed] <= 12).all()
        and (np.maximum(column.day, column.month)[left] > 12).all()
    )
