"""When each stop began and how long it lasted, by the rules for records."""

import numpy as np

from wearline.transforms.notes import Note
from wearline.transforms.records.amounts import read_durations
from wearline.transforms.records.dates import Stamps, read_stamps
from wearline.transforms.records.fates import Fate, Fates
from wearline.transforms.records.log import Log
from wearline.transforms.records.spans import measure
from wearline.transforms.values.durations import agrees
from wearline.transforms.values.moments import HOUR_S
from wearline.transforms.vocabulary import fold, phrases
from wearline.transforms.vocabulary.concepts import concepts_of

Times = dict[str, np.ndarray]
_MANY_QUIET_DAYS = 0.15


def stop_times(log: Log, order: str, zone: str | None, fates: Fates, notes: list[Note]) -> Times:
    """`started_s` and `ended_s` are in UTC, or by the site's clock if it has no zone."""
    start, end = _start(log, order, fates, notes), _end(log, order, fates, notes)
    span = measure(start, end, zone, _usual_offset(start, zone, notes))
    stated_h = _stated(log, np.where(span.is_exact, span.hours, np.nan), fates, notes)
    span = span.dated_by(stated_h)
    duration_h = _duration(span.hours, stated_h, span.is_exact, fates)
    fates.mark(span.is_moved, Fate.NEXT_DAY)
    fates.mark(np.isnan(duration_h) & bool({"end", "duration"} & log.roles.keys()), Fate.OPEN)
    if (~span.is_exact & (span.hours > 0) & np.isnan(stated_h)).any():
        text = "Where a stop has dates but no times of day, its length is the whole days between them."
        notes.append(Note("Downtime", text, is_warning=True))
    _mark_days_without_stops(log, stated_h, fates, notes)
    notes += _shift_day_doubt(log, start)
    ended_s = np.where(span.hours < 0, np.nan, span.ended_s)
    return {
        "started_s": span.started_s,
        "ended_s": np.where(span.has_clock, span.started_s + duration_h * HOUR_S, ended_s),
        "has_clock_time": span.has_clock,
        "duration_h": duration_h,
    }


def _mark_days_without_stops(log: Log, stated_h: np.ndarray, fates: Fates, notes: list[Note]) -> None:
    """A sheet with a row for every day and machine says 0 for most of them."""
    if log.roles.keys() & {"end", "id"}:
        return
    is_described = np.logical_or.reduce(
        [log.is_filled(role) for role in ("text", "mode", "subsystem", "kind")]
    )
    is_quiet = (stated_h == 0) & ~is_described
    if is_quiet.mean() > _MANY_QUIET_DAYS:
        fates.mark(is_quiet, Fate.NO_STOP)
        text = (
            f"Many rows give 0 under {log.named('duration')}. They are no failures, "
            "and each other row is one."
        )
        notes.append(Note("Downtime", text, is_warning=True))


def _shift_day_doubt(log: Log, start: Stamps) -> list[Note]:
    is_day_apart = len(log.roles["start"]) > 1 and not log.options.day_starts_at_h
    is_by_shift = any("shift" in concepts_of(header) for header in log.table.columns)
    if not (is_day_apart and is_by_shift and (start.clock_s < 6 * HOUR_S).any()):
        return []
    text = (
        "A time after midnight is taken to be on its row's own date. If that is the shift's, "
        "set `day_starts_at`."
    )
    return [Note("Dates", text)]


def _usual_offset(start: Stamps, zone: str | None, notes: list[Note]) -> float:
    """With no time zone, the site's clock is taken to be at the offset that most rows give."""
    offsets_s, counts = np.unique(start.offset_s[~np.isnan(start.offset_s)], return_counts=True)
    if zone or not len(offsets_s):
        return 0
    usual_s = offsets_s[counts.argmax()]
    text = (
        f"Times carry offsets and the site has no `timezone`, so they are shown at UTC{usual_s / HOUR_S:+g}."
    )
    notes.append(Note("Dates", text))
    return usual_s


def _start(log: Log, order: str, fates: Fates, notes: list[Note]) -> Stamps:
    start = read_stamps(log, "start", order, notes)
    if "fallback_start" in log.roles:
        fallback = read_stamps(log, "fallback_start", order, notes)
        is_replaced = start.is_blank & ~np.isnan(fallback.day_s)
        fates.mark(is_replaced, Fate.FALLBACK_START)
        start = fallback.where(is_replaced, start)
    has_text = log.columns("start")[0].is_filled() & ~start.is_blank
    fates.mark(np.isnan(start.day_s), Fate.NO_DATE)
    fates.mark(np.isnan(start.day_s) & has_text, Fate.BAD_DATE)
    fates.mark(start.is_clock_unread, Fate.BAD_CLOCK)
    return start


def _end(log: Log, order: str, fates: Fates, notes: list[Note]) -> Stamps:
    if "end" not in log.roles:
        nothing = np.full(len(log.table), np.nan)
        return Stamps(nothing, nothing, nothing, np.isnan(nothing), ~np.isnan(nothing))
    end = read_stamps(log, "end", order, notes)
    if len(log.roles["end"]) > 1 and log.roles["end"][0] == log.roles["start"][0]:
        # The start's own date says nothing of the day on which the stop ended.
        end = Stamps(
            end.day_s * np.nan,
            end.clock_s,
            end.offset_s,
            ~log.columns("end")[-1].is_filled(),
            end.is_clock_unread,
        )
    elif len(log.roles["end"]) > 1:
        is_bad_date = np.isnan(end.day_s) & log.columns("end")[0].is_filled()
        end.clock_s[is_bad_date] = np.nan
    is_unread = ~end.is_blank & np.isnan(end.day_s) & np.isnan(end.clock_s)
    fates.mark(is_unread & ~says_still_open(log, "end", is_unread), Fate.BAD_END)
    return end


def says_still_open(log: Log, role: str, is_asked: np.ndarray) -> np.ndarray:
    cells, says = log.columns(role)[0].take(np.flatnonzero(is_asked)), np.zeros(len(is_asked), bool)
    words = phrases("values", "still_open")
    says[is_asked] = cells.per_row([words.is_in(fold(text)) for text in cells.values.to_pylist()])
    return says


def _stated(log: Log, span_h: np.ndarray, fates: Fates, notes: list[Note]) -> np.ndarray:
    stated_h = read_durations(log, notes)
    if "duration" in log.roles:
        fates.mark(
            log.columns("duration")[0].is_filled() & np.isnan(stated_h) & np.isnan(span_h), Fate.BAD_DURATION
        )
    # A formula or SAP gives 0 until the end is filled in, and a column of nothing but 0 was never used.
    is_unfilled = (stated_h == 0) & (bool({"end", "id"} & log.roles.keys()) | ~(stated_h > 0).any())
    return np.where(is_unfilled | ((stated_h < 0) & ("end" in log.roles)), np.nan, stated_h)


def _duration(span_h: np.ndarray, stated_h: np.ndarray, is_exact: np.ndarray, fates: Fates) -> np.ndarray:
    """Times of day beat a stated duration. Bare dates beat it only where it can't fit between them."""
    # Beside a stated duration, an end before the start is the slip, and the stop is real.
    is_slip = (span_h < 0) & (stated_h > 0)
    fates.mark(is_slip, Fate.BAD_END)
    span_h, is_exact = np.where(is_slip, np.nan, span_h), is_exact & ~is_slip
    is_stale = np.where(is_exact, ~agrees(stated_h, span_h) & ~np.isnan(stated_h), stated_h > span_h + 24)
    is_stale &= is_exact | (span_h > 0)
    fates.mark(is_stale, Fate.STALE_DURATION)
    fates.mark(stated_h < 0, Fate.NEGATIVE)
    fates.mark(span_h < 0, Fate.BACKWARDS)
    by_dates_h = np.where(span_h > 0, span_h, np.nan)
    return np.where(is_exact | is_stale, span_h, np.where(np.isnan(stated_h), by_dates_h, stated_h))
