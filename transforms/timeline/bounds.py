"""Settles the period: the stated days, or else the span of the records."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from wearline.transforms.notes import Note, some
from wearline.transforms.timeline.period import DAY_MS, Period

# Stands in where no record has a date, so that there is always a calendar to tally on.
_NO_DAY = date(1970, 1, 1)
# A hole is a stretch with no record that is this long, and this many times the usual gap.
_LEAST_HOLE_DAYS, _LEAST_HOLE_GAPS, _LEAST_RECORD_DAYS = 28, 20, 10
# Strays are this small a share of the records, beyond a hole.
_MOST_STRAY_SHARE = 0.02


@dataclass(frozen=True)
class Bounds:
    """`calendar` holds every record. `period` is the same, less any stray dates at its ends."""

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
        notes += _hole_notes(dated["start_ms"].to_numpy(), period)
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


def _hole_notes(start_ms: np.ndarray, period: Period) -> list[Note]:
    """Warn of a stretch with no record from any asset, which a missing export leaves."""
    days = np.unique(np.clip(start_ms, period.start_ms, period.end_ms) // DAY_MS)
    edges = np.concatenate([[period.start_ms // DAY_MS], days, [period.end_ms // DAY_MS]])
    gaps = np.diff(edges)
    longest = int(np.argmax(gaps))
    usual_days = (gaps.sum() - gaps[longest]) / len(gaps)
    if len(days) < _LEAST_RECORD_DAYS or gaps[longest] < max(_LEAST_HOLE_DAYS, _LEAST_HOLE_GAPS * usual_days):
        return []
    since, until = edges[longest : longest + 2].astype(int).astype("datetime64[D]")
    text = (
        f"No asset has a record between {since} and {until}. If an export is missing, the plant stood idle "
        "or a date is mistyped, MTBF and availability are too high: mend the register, or set `period`."
    )
    return [Note("Period", text, True)]
