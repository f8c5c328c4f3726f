"""Settles the period: the stated days, or else the span of the records."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from wearline.transforms.notes import Note, some
from wearline.transforms.timeline.log_start import from_first_removal
from wearline.transforms.timeline.period import DAY_MS, Period

# Stands in where no record has a date, so that there is always a calendar to tally on.
_NO_DAY = date(1970, 1, 1)
# A hole is a stretch with no record that is this long, and this many times the usual gap.
_LEAST_HOLE_DAYS, _LEAST_HOLE_GAPS, _LEAST_RECORD_DAYS = 28, 20, 10
# Strays are this small a share of the records, beyond a hole.
_MOST_STRAY_SHARE = 0.05


@dataclass(frozen=True)
class Bounds:
    """`calendar` holds every record. `period` is the same, less stray dates and silences at its ends."""

    calendar: Period
    period: Period
    notes: list[Note]


def settle_period(
    rows: pd.DataFrame, first_day: date | None, last_day: date | None, timezone: str | None
) -> Bounds:
    blank, dated = (
        Period(_NO_DAY, _NO_DAY, timezone),
        rows.loc[rows["start_ms"].notna(), ["form", "start_ms", "end_ms"]],
    )
    if not len(dated):
        return Bounds(blank, blank, [])
    notes = []
    if last_day and last_day > date.today():
        notes.append(Note("Period", f"{last_day} is still to come, so the period ends with the records."))
        last_day = None
    calendar = period = _span(dated, blank, first_day, last_day)
    if (dated["form"] == "stop").all():
        is_stray = _strays(dated["start_ms"].to_numpy(), first_day is None, last_day is None)
        if is_stray.any():
            period = _span(dated[~is_stray], blank, first_day, last_day)
            notes.append(_stray_note(blank.ms_to_local(dated["start_ms"].to_numpy()[is_stray])))
        period, hole_notes = _allow_for_holes(dated[~is_stray], period)
        notes += hole_notes
    elif (dated["form"] == "life").all() and not first_day:
        period, start_notes = from_first_removal(rows.loc[dated.index], period)
        calendar, notes = period, notes + start_notes
    if not (first_day and last_day):
        notes.append(
            Note(
                "Period", f"The period is {period.first_day} to {period.last_day}. `period` sets other days."
            )
        )
    return Bounds(calendar, period, notes)


def _span(dated: pd.DataFrame, blank: Period, first_day: date | None, last_day: date | None) -> Period:
    # A stop that ends at midnight does not reach into the next day.
    edges_ms = np.array(
        [dated["start_ms"].min(), np.fmax(dated["start_ms"].max(), dated["end_ms"].max() - 1)]
    )
    first_record, last_record = blank.ms_to_local(edges_ms).astype("datetime64[D]").tolist()
    first_day = first_day or min(first_record, last_day or first_record)
    return replace(blank, first_day=first_day, last_day=last_day or max(first_day, last_record))


def _strays(start_ms: np.ndarray, at_start: bool, at_end: bool) -> np.ndarray:
    """The few records that lie far before or after all the others, as mistyped or planned dates do."""
    day = start_ms // DAY_MS
    days, counts = np.unique(day, return_counts=True)
    if len(days) < _LEAST_RECORD_DAYS:
        return np.zeros(len(day), dtype=bool)
    gaps, share_before = np.diff(days), np.cumsum(counts)[:-1] / len(day)
    is_inner = (share_before > _MOST_STRAY_SHARE) & (share_before < 1 - _MOST_STRAY_SHARE)
    is_hole = (
        gaps >= max(_LEAST_HOLE_DAYS, _LEAST_HOLE_GAPS * gaps[is_inner].sum() / max(is_inner.sum(), 1))
    ) & ~is_inner
    first = days[1:][is_hole & (share_before < 0.5) & at_start].max(initial=-np.inf)
    last = days[:-1][is_hole & (share_before > 0.5) & at_end].min(initial=np.inf)
    return (day < first) | (day > last)


def _stray_note(moments: np.ndarray) -> Note:
    text = (
        f"A few records ({len(moments):,}) are dated far from all the others: "
        f"{some(list(np.unique(np.datetime_as_string(moments, 'D'))))}. They are counted, but do not stretch "
        "the period, which would add hours that nobody recorded. Check their dates, or set `period`."
    )
    return Note("Period", text)


def _allow_for_holes(dated: pd.DataFrame, period: Period) -> tuple[Period, list[Note]]:
    """Where no asset at all has a record, it is the export that stops, and not the failures."""
    days = np.unique(np.clip(dated["start_ms"].to_numpy(), period.start_ms, period.end_ms) // DAY_MS)
    if len(days) < _LEAST_RECORD_DAYS:
        return period, []
    gaps = np.diff(days)
    longest = int(np.argmax(gaps))
    least_days = max(_LEAST_HOLE_DAYS, _LEAST_HOLE_GAPS * np.delete(gaps, longest).mean())
    heard, notes = _span(dated, period, None, None), []
    if (heard.first_day - period.first_day).days >= least_days:
        period = replace(period, first_day=heard.first_day)
        notes.append(f"No asset has a record before {heard.first_day}, so the period begins then.")
    if (period.last_day - heard.last_day).days >= least_days:
        period = replace(period, last_day=heard.last_day)
        notes.append(
            f"No asset has a record after {heard.last_day}, so the period ends then. Is an export missing?"
        )
    if gaps[longest] >= least_days:
        since, until = days[longest : longest + 2].astype(int).astype("datetime64[D]")
        notes.append(
            f"No asset has a record between {since} and {until}, so MTBF and availability may be too high. "
            "Add the missing export; or, if the plant stood idle, set `period` or `operating_time`."
        )
    return period, [Note("Period", text, True) for text in notes]
