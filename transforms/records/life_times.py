"""The times of rows that are not stops: lives of parts, hour-meter readings, gaps between failures."""

import numpy as np

from wearline.transforms.notes import Note, some
from wearline.transforms.records.amounts import read_durations, read_numbers, read_operating_hours
from wearline.transforms.records.dates import read_stamps
from wearline.transforms.records.fates import Fate, Fates
from wearline.transforms.records.log import Log
from wearline.transforms.records.stop_times import Times, says_still_open
from wearline.transforms.values.zones import instants

_HOURS_COLUMNS = {"life": "life_h", "age": "age_h", "tbf": "gap_h"}
_MOST_PARTS = 1e9


def dated_lives(log: Log, order: str, zone: str | None, fates: Fates, notes: list[Note]) -> Times:
    installed = read_stamps(log, "installed", order, notes)
    started_s = instants(installed.day_s + np.nan_to_num(installed.clock_s), installed.offset_s, zone)
    fates.mark(installed.is_blank, Fate.NO_DATE)
    fates.mark(np.isnan(started_s) & ~installed.is_blank, Fate.BAD_DATE)
    ended_s = np.full(len(started_s), np.nan)
    if "removed" in log.roles:
        removed = read_stamps(log, "removed", order, notes)
        ended_s = instants(removed.day_s + np.nan_to_num(removed.clock_s), removed.offset_s, zone)
        is_unread = np.isnan(ended_s) & ~removed.is_blank
        fates.mark(is_unread & ~says_still_open(log, "removed", is_unread), Fate.BAD_REMOVAL)
        fates.mark(ended_s < started_s, Fate.BACKWARDS)
    has_clock = ~np.isnan(installed.clock_s) & (installed.clock_s > 0).any()
    times = {"started_s": started_s, "ended_s": ended_s, "has_clock_time": has_clock}
    if "last_good" in log.roles:
        seen = read_stamps(log, "last_good", order, notes)
        seen_s = instants(seen.day_s + np.nan_to_num(seen.clock_s), seen.offset_s, zone)
        is_bad = ~seen.is_blank & (np.isnan(seen_s) | (seen_s > ended_s))
        times["last_good_s"] = _last_good(log, seen_s, is_bad, fates, notes)
    return times


def stated_hours(log: Log, fates: Fates, notes: list[Note]) -> Times:
    role = next(role for role in _HOURS_COLUMNS if role in log.roles)
    hours = read_operating_hours(log, role, notes)
    duration_h = read_durations(log, notes)
    fates.mark(np.isnan(hours), Fate.BAD_HOURS)
    fates.mark((hours < 0) | (duration_h < 0), Fate.NEGATIVE)
    fates.mark(log.is_filled("duration") & np.isnan(duration_h), Fate.BAD_DURATION)
    times = {_HOURS_COLUMNS[role]: hours, "duration_h": duration_h}
    if "last_good" in log.roles:
        seen_h = read_operating_hours(log, "last_good", notes)
        is_bad = log.is_filled("last_good") & ~((seen_h >= 0) & (seen_h <= hours))
        times["last_good_h"] = _last_good(log, seen_h, is_bad, fates, notes)
    return times


def _last_good(log: Log, seen: np.ndarray, is_bad: np.ndarray, fates: Fates, notes: list[Note]) -> np.ndarray:
    fates.mark(is_bad, Fate.BAD_LAST_GOOD)
    first = "the date of fitting" if "installed" in log.roles else "0"
    text = (
        f"A failure is taken to have come between {log.named('last_good')} and when it was found. Where that "
        f"is blank, it came just then: for one found at the first inspection, give {first}."
    )
    notes.append(Note("Inspections", text))
    if is_bad.any():
        text = (
            f"{log.named('last_good')} can't be read, or is later than the end, in row "
            f"{some(list(log.table.row_nos[is_bad]), 3)}. Such a failure is dated when it was found."
        )
        notes.append(Note("Inspections", text, is_warning=True))
    return np.where(is_bad, np.nan, seen)


def counts(log: Log, fates: Fates) -> np.ndarray:
    """How many like parts each row stands for; 1 where it doesn't say."""
    stated = np.where(log.is_filled("count"), read_numbers(log, "count"), 1)
    is_whole = (stated >= 1) & (stated <= _MOST_PARTS) & (stated % 1 == 0)
    fates.mark(~is_whole, Fate.BAD_COUNT)
    return np.where(is_whole, stated, 1).astype(np.int64)
