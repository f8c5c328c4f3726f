"""The evidence for a time of day, for an end, and for a stated duration that agrees with the span."""

from dataclasses import replace

import numpy as np

from wearline.transforms.columns.duration_rules import Duration
from wearline.transforms.columns.evidence import Candidate, Evidence, Seen, evidence_of, weight_of
from wearline.transforms.columns.profile import MOST, NEARLY_ALL
from wearline.transforms.columns.signs import CLOSE, Sign
from wearline.transforms.columns.time_sources import TimeSource, span_h
from wearline.transforms.questions import MATERIAL
from wearline.transforms.values.durations import HOURS_IN, agrees

_SAID_OF_SPAN = (Sign.HEADER_NAMES, Sign.HOURS_BY_KIND)
_LEAST_SHARE_COMPARED = 0.3
_LONGEST_USUAL_REPAIR_H = 72
_WEEK_H = 7 * 24


def clock_signs(source: TimeSource) -> Seen:
    if source.clock is None:
        return {}
    concepts = source.clock.concepts
    alone = TimeSource(None, source.clock)
    is_length = bool(concepts & {"duration", "total", "mean", "labour"})
    is_beside_date = source.date is not None and source.clock.position == source.date.position + 1
    is_small = not source.is_spread_over_day and not source.clock.is_date.any()
    return {
        Sign.CLOCK_UNNAMED: (not (alone.side or concepts & {"time", "unit of time"}))
        * (0.6 if is_beside_date else 1),
        Sign.CLOCK_IS_LENGTH: (is_length or is_small) and alone.side not in ("start", "end"),
    }


def end_signs(start: TimeSource, end: TimeSource) -> Seen:
    spans = span_h(start, end)
    spans = spans[~np.isnan(spans)]
    # Between two times of day, the wrong order gives stops of most of a day.
    is_backwards = spans < 0 if end.date else spans > 12
    is_slip = is_backwards.sum() == 1 and len(spans) > 2
    in_order = 1 - is_backwards.mean() if len(spans) and not is_slip else 1
    is_restart = (start.side, end.side) == ("stop", "start") and not end.concepts & {
        "repair",
        "work",
        "maintenance",
    }
    is_pair = is_restart or (start.side, end.side) == ("start", "stop")
    is_restored, is_unnamed = bool(end.concepts & {"restored", "up"}), not (end.side or end.subject)
    is_closed = end.subject == "closed" and not is_restored
    has_clocks = start.has_clock and end.has_clock
    return {
        Sign.SAYS_RESTORED if is_restored else Sign.SAYS_END: end.side == "end",
        Sign.STOP_AND_START: is_pair,
        Sign.END_UNNAMED: is_unnamed,
        Sign.END_IS_OTHER: not (end.side == "end" or is_pair or is_unnamed)
        or end.subject in ("aside", "waiting"),
        Sign.END_PLANNED: "planned" in (start.subject, end.subject) or start.side == "end",
        Sign.END_OF_ORDER: is_closed,
        Sign.END_OF_WORK: end.subject == "work" and not is_restored,
        Sign.ORDER_OPEN_TO_CLOSED: is_closed and start.subject in ("created", "reported"),
        Sign.DAYS_ENTERED_TO_CLOSED: is_closed and start.subject == "created" and not has_clocks,
        Sign.OPEN_FOR_DAYS: is_closed
        and start.subject == "created"
        and len(spans)
        and spans.mean() > _LONGEST_USUAL_REPAIR_H,
        Sign.SAME_SUBJECT: start.subject == end.subject,
        Sign.END_FOLLOWS: in_order >= 0.75 and (spans > 0).any(),
        Sign.END_PRECEDES: np.clip((0.75 - in_order) / 0.25, 0, 1) if end.date else in_order < MOST,
        Sign.BOTH_CLOCKS: has_clocks,
        Sign.WEEKS_APART: len(spans) and np.median(spans) > _WEEK_H,
        Sign.BLANKS: max(1 - len(spans) / max(start.is_known.sum(), 1) / MOST, 0) * 0.6,
        **clock_signs(end),
    }


def span_candidate(
    start: TimeSource, end: TimeSource, seen: Seen, lengths: list[Duration], stated_unit: str | None
) -> Candidate:
    """Downtime from start to end, with the stated duration that bears it out, if there is one."""
    # Naming the start's date keeps a stock date before the end's time from being read.
    has_stock_date = end.date is None and TimeSource(end.clock).day_count == 1
    headers = (start.headers[0], *end.headers) if has_stock_date else end.headers
    ended = evidence_of("end", headers, seen)
    spans, is_exact = span_h(start, end), start.has_clock and end.has_clock
    found = []
    for length in lengths:
        if not set(length.headers) & set(end.headers):
            judge = _against_clocks if is_exact else _against_dates
            if verdict := judge(spans, length, stated_unit, ended):
                found.append(Candidate("time", {"end": headers, "duration": length.headers}, *verdict))
    best = max(found, key=lambda each: each.weight, default=Candidate("time", {"end": headers}, ended))
    is_lesser = best.shows(Sign.SPAN_IS_DURATION) and not best.shows(Sign.HEADER_NAMES, Sign.SETTINGS)
    named = [
        each
        for each in lengths
        if each.weight >= Sign.HEADER_NAMES.weight and each.headers != best.roles.get("duration")
    ]
    elsewhere = evidence_of("end", headers, {Sign.DOWNTIME_ELSEWHERE: is_lesser and bool(named)})
    return replace(best, evidence=best.evidence + elsewhere)


_Verdict = tuple[tuple[Evidence, ...], str | None] | None


def _against_clocks(
    spans_h: np.ndarray, length: Duration, stated_unit: str | None, ended: tuple[Evidence, ...]
) -> _Verdict:
    """Where the two agree, the duration's header tells what the span is: downtime, or labour, or waiting."""
    as_hours = length.as_written
    has_both = (spans_h > 0) & (as_hours > 0)
    if not has_both.any():
        return None
    ratio = np.median(spans_h[has_both] / as_hours[has_both])
    unit = stated_unit or min(HOURS_IN, key=lambda unit: abs(np.log(ratio / HOURS_IN[unit])))
    stated_h, span = length.hours(unit)[has_both], spans_h[has_both]
    # A duration may be rounded, to a whole hour even. Whole days are lost by an end with no date.
    is_same = agrees(stated_h, span) | (abs(stated_h - span) <= 0.05 * span) | agrees(stated_h % 24, span)
    is_rounded = np.mean(abs(stated_h - span) <= HOURS_IN[unit]) > NEARLY_ALL and unit != "day"
    # A stated 0 beside a start and an end counts too. Days that an end has lost do not.
    is_stated = (spans_h > 0) & (as_hours >= 0)
    total_ratio = np.minimum(length.hours(unit), spans_h + 24)[is_stated].sum() / spans_h[is_stated].sum()
    is_total_same = abs(total_ratio - 1) < MATERIAL
    is_named = length.weight >= 0
    if not is_named:
        # Among short stops, any small number is within a minute of the span.
        is_same &= abs(stated_h - span) <= 0.2 * span
    if has_both.sum() < _LEAST_SHARE_COMPARED * np.sum(spans_h > 0) and not is_named:
        return None
    if is_same.mean() < MOST and not (is_rounded and is_total_same and is_named):
        return None
    if not is_named and len(np.unique(span)) < 3:
        return None
    own_unit = unit if len(length.bare_numbers) and not length.unit_column else None
    if not is_total_same:
        seen = {
            Sign.SPAN_OFTEN_DURATION: 1,
            Sign.SPAN_OVER_DOWNTIME: total_ratio < 1 and Sign.HEADER_NAMES in length.seen,
        }
        return ended + evidence_of("duration", length.headers, seen), own_unit
    is_something_else = length.seen.get(Sign.HEADER_AGAINST, 0) >= 1
    said = (
        {Sign.HEADER_AGAINST: 0.5}
        if is_something_else
        else {sign: length.seen.get(sign, 0) for sign in _SAID_OF_SPAN}
    )
    return ended + evidence_of("duration", length.headers, {**said, Sign.SPAN_IS_DURATION: 1}), own_unit


def _against_dates(
    spans_h: np.ndarray, length: Duration, stated_unit: str | None, ended: tuple[Evidence, ...]
) -> _Verdict:
    """Between bare dates the duration gives the downtime, and the end only bounds it."""
    if length.weight < 0 or sum(each.weight for each in ended) < CLOSE / 2:
        return None
    units = length.units(stated_unit)
    unit = max(units, key=lambda unit: weight_of(units[unit]))
    stated_h = length.hours(unit or "h")
    has_both = (spans_h >= 0) & (stated_h > 0)
    if not has_both.any():
        return None
    is_whole_days = np.mean(abs(length.hours("day") - spans_h)[has_both] <= 24) > NEARLY_ALL
    if is_whole_days and len(units) > 1 and np.mean(spans_h[has_both] > 48) > 0.2:
        return length.evidence + evidence_of("duration", length.headers, {Sign.SPAN_IS_DURATION: 1}), "day"
    if np.mean(stated_h[has_both] <= spans_h[has_both] + 24) < MOST:
        return None
    return length.evidence + evidence_of("duration", length.headers, {Sign.DURATION_FITS_DATES: 1}), unit
