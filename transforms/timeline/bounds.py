"""Settles the period: the stated days, or else the span of the records."""

from datetime import date

import numpy as np
import pandas as pd

from wearline.transforms.notes import Note
from wearline.transforms.timeline.period import DAY_MS, Period

# Stands in where no record has a date, so that there is always a calendar to tally on.
_NO_DAY = date(1970, 1, 1)


def settle_period(
    rows: pd.DataFrame, first_day: date | None, last_day: date | None, timezone: str | None
) -> tuple[Period, list[Note]]:
    calendar = Period(_NO_DAY, _NO_DAY, timezone)
    start_ms = rows["start_ms"].dropna().to_numpy()
    if not len(start_ms):
        return calendar, []
    # A stop that ends at midnight does not reach into the next day.
    latest_ms = np.fmax(start_ms.max(), rows["end_ms"].max() - 1)
    span = calendar.ms_to_local(np.array([start_ms.min(), latest_ms]))
    first_record, last_record = span.astype("datetime64[D]").tolist()
    notes = []
    if last_day and last_day > date.today():
        text = f"The period runs to {last_day}, which is still to come, so it ends with the records instead."
        notes.append(Note("Period", text))
        last_day = None
    period = Period(
        first_day or min(first_record, last_day or first_record), last_day or last_record, timezone
    )
    if not (first_day and last_day):
        text = f"The period runs from {period.first_day} to {period.last_day}. `period` sets other days."
        notes.append(Note("Period", text))
    return period, notes + _hole_notes(start_ms[(rows["form"] == "stop")[rows["start_ms"].notna()]], period)


def _hole_notes(start_ms: np.ndarray, period: Period) -> list[Note]:
    """Warn of a stretch with no record from any asset, which a missing export or a mistyped year leaves."""
    days = np.unique(np.clip(start_ms, period.start_ms, period.end_ms) // DAY_MS)
    edges = np.concatenate([[period.start_ms // DAY_MS], days, [period.end_ms // DAY_MS]])
    gaps = np.diff(edges)
    longest = int(np.argmax(gaps))
    usual_days = (gaps.sum() - gaps[longest]) / len(gaps)
    if len(days) < 10 or gaps[longest] < max(28, 20 * usual_days):
        return []
    since, until = edges[longest : longest + 2].astype("datetime64[D]")
    text = (
        f"No asset has a record between {since} and {until}. If an export is missing, the plant stood idle "
        "or a date is mistyped, MTBF and availability are too high: mend the register, or set `period`."
    )
    return [Note("Period", text, True)]
