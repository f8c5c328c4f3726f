"""Holds rows to the days in question: not the future, not past the as-of day, and within the period."""

from datetime import date

import numpy as np

from wearline.transforms.files.cells import Cells
from wearline.transforms.notes import Note, some
from wearline.transforms.records.fates import Fate
from wearline.transforms.records.options import SiteOptions
from wearline.transforms.records.rows import Rows
from wearline.transforms.values.moments import DAY_S, HOUR_S
from wearline.transforms.values.zones import to_utc

_LONG_STOP_H = 30 * 24


def apply_window(rows: Rows, site: SiteOptions) -> None:
    def midnight_s(day: date, days_later: int = 0) -> float:
        local_s = ((day - date(1970, 1, 1)).days + days_later) * DAY_S
        return float(to_utc(np.array([local_s]), site.timezone)[0])

    started_s = rows.column("started_s")
    # A day's grace, since the site's clock may be ahead of this computer's.
    future_s = midnight_s(site.today, 2)
    as_of_s = midnight_s(site.as_of, 1) if site.as_of else np.inf
    # Orders are planned ahead; those are no fault of the register.
    is_failure = rows.is_kind("failure") | ~rows.is_form("stop")
    rows.fates.mark((started_s >= future_s) & ~is_failure, Fate.NOT_YET)
    rows.fates.mark(
        (started_s >= future_s) & is_failure & (started_s < as_of_s if site.as_of else True), Fate.FUTURE
    )
    rows.fates.mark(started_s >= as_of_s, Fate.AFTER_AS_OF)
    _reopen(rows, as_of_s, Fate.OPEN_THEN)
    _reopen(rows, future_s, Fate.FUTURE_END)
    if site.last_day:
        rows.fates.mark(started_s >= midnight_s(site.last_day, 1), Fate.OUTSIDE_PERIOD)
    if site.first_day:
        first_s, ended_s = midnight_s(site.first_day), _last_moment(rows)
        is_running = rows.is_form("life") & np.isnan(ended_s)
        rows.fates.mark((started_s < first_s) & ~(ended_s > first_s) & ~is_running, Fate.OUTSIDE_PERIOD)
    rows.notes.extend(_long_stops(rows))


def _last_moment(rows: Rows) -> np.ndarray:
    return np.fmax(rows.column("ended_s"), rows.column("started_s") + rows.column("duration_h") * HOUR_S)


def _reopen(rows: Rows, cutoff_s: float, fate: Fate) -> None:
    """What ends after the cut-off was not known then: the stop is open, and the part still running."""
    # A bare date stands for its whole day, so midnight at the cut-off is already past it.
    is_later = (_last_moment(rows) > cutoff_s) | (
        (rows.column("ended_s") == cutoff_s) & ~rows.column("has_clock_time")
    )
    rows.fates.mark(is_later, fate)
    rows.values.loc[is_later, ["ended_s", "duration_h", "cost"]] = np.nan
    is_running = rows.is_form("life") & ~np.isnan(rows.column("started_s")) & np.isnan(rows.column("ended_s"))
    rows.texts["kind"] = rows.texts["kind"].replaced(
        np.flatnonzero(is_running), Cells.repeated("end", int(is_running.sum()))
    )
    for role in ("mode", "text"):
        rows.texts[role] = rows.texts[role].blanked(is_running & is_later)


def _long_stops(rows: Rows) -> list[Note]:
    """A mistyped end is used as written, but the report shows how much rests on it."""
    hours = np.nan_to_num(rows.column("duration_h")) * (rows.fates.is_used() & rows.is_kind("failure"))
    if not hours.any():
        return []
    is_long = hours > max(_LONG_STOP_H, 20 * np.median(hours[hours > 0]))
    share = hours[is_long].sum() / hours.sum()
    if share < 0.1:
        return []
    places = np.flatnonzero(is_long)[np.argsort(-hours[is_long], kind="stable")]
    named = [f"{rows.place(row)} ({hours[row] / 24:,.0f} days)" for row in places]
    text = (
        f"{share:.0%} of the recorded failure hours come from stops of over a month. Check their ends: "
        f"{some(named, 3)}."
    )
    return [Note("Downtime", text, is_warning=True)]
