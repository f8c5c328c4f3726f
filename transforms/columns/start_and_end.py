"""Chooses a stop's start and end among a table's times, by their headers and their rows together."""

import numpy as np

from wearline.transforms.columns.header_match import has_word
from wearline.transforms.columns.profile import MOST, Profile
from wearline.transforms.columns.time_columns import TimeSource
from wearline.transforms.values.durations import HOURS_IN, agrees
from wearline.transforms.values.moments import DAY_S, HOUR_S

_RANKS = {"failure": 5, "actual": 4, "reported": 2.5, "closed": 2, "created": 1.5, "planned": 1}
_CLOCK_BONUS = 1.2
_AGREEMENT_BONUS = 3


def choose_times(
    starts: list[TimeSource], ends: list[TimeSource], duration: Profile | None
) -> tuple[TimeSource, TimeSource | None]:
    pairs = [
        (start, end) for start in starts if start.date for end in (None, *ends) if _may_follow(start, end)
    ]
    scored = [(_start_score(start) + _end_score(start, end, duration), start, end) for start, end in pairs]
    return max(scored, key=lambda choice: choice[0])[1:]


def fallback_start(start: TimeSource, sources: list[TimeSource]) -> TimeSource | None:
    """The time of the report, for rows whose own start was left blank."""
    is_blank = np.isnan(start.day_s)
    others = [
        source
        for source in sources
        if source.date not in (None, start.date) and source.side != "end" and source.family
        if source.family not in ("planned", "closed") and not np.isnan(source.day_s[is_blank]).all()
    ]
    return max(others, key=_start_score, default=None)


def _rank(source: TimeSource) -> float:
    if source.family:
        return _RANKS[source.family]
    return 4 if source.side else 3 if any(has_word(header, "date") for header in source.headers) else 2


def _start_score(start: TimeSource) -> float:
    if start.side == "end":
        return 0.1 * start.fill
    is_own_clock = start.clock is None or start.family == TimeSource(start.date, None).family
    clock = _CLOCK_BONUS * start.has_clock * (1 if is_own_clock or start.family == "failure" else 0.9)
    return (_rank(start) + clock) * (0.4 + 0.6 * start.fill) + 0.05 * (start.side == "start")


def _may_follow(start: TimeSource, end: TimeSource | None) -> bool:
    if end is None:
        return True
    if (
        set(end.headers) & set(start.headers)
        or "planned" in (start.family, end.family)
        or start.side == "end"
    ):
        return False
    # From the day that an order was typed in to the day that it was signed off is no downtime at all.
    if (start.family, end.family) == ("created", "closed") and not start.has_clock:
        return False
    if end.date is None and not start.has_clock:
        return False
    return end.side == "end" or {start.side, end.side} == {"start", "stop"}


def _end_score(start: TimeSource, end: TimeSource | None, duration: Profile | None) -> float:
    if end is None:
        return 0
    spans = span_h(start, end)
    known = spans[~np.isnan(spans)]
    if not len(known):
        return 0.01
    # Between two times of day, the wrong order gives stops of most of a day.
    sound = np.mean(known >= 0 if end.date else known <= 12)
    if end.date and sound < MOST:
        return -np.inf
    is_same_family = start.family == end.family
    return (
        _rank(end) * (0.3 + 0.3 * end.fill)
        + sound
        + 0.3 * (end.date is not None)
        + _CLOCK_BONUS * (start.has_clock and end.has_clock)
        + is_same_family * (1.2 if start.family else 0.3)
        + (_AGREEMENT_BONUS * np.nan_to_num(agreement(spans, duration)) if duration else 0)
    )


def span_h(start: TimeSource, end: TimeSource) -> np.ndarray:
    if end.date is None:
        return (end.clock_s - start.clock_s) % DAY_S / HOUR_S
    clocks_s = np.nan_to_num(end.clock_s - start.clock_s)
    return (end.day_s - start.day_s + clocks_s) / HOUR_S


def agreement(spans_h: np.ndarray, duration: Profile) -> float:
    """The share of rows whose duration is their span, in the unit that suits best. NaN if none has both."""
    numbers, own_h = duration.cells.per_row(duration.numbers), duration.cells.per_row(duration.own_hours)
    has_both = ~np.isnan(spans_h) & ((numbers > 0) | (own_h > 0))
    if not has_both.any():
        return np.nan
    stated = (np.where(np.isnan(own_h), numbers * unit_h, own_h) for unit_h in HOURS_IN.values())
    return max(float(agrees(hours, spans_h)[has_both].mean()) for hours in stated)
