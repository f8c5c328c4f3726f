"""The evidence for a stop's start, and for the source of its downtime: an end, a duration, or none."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wearline.transforms.columns.duration_rules import Duration, durations
from wearline.transforms.columns.evidence import Candidate, Evidence, Seen, evidence_of, weight_of
from wearline.transforms.columns.profile import MOST, NEARLY_ALL
from wearline.transforms.columns.signs import CLOSE, Sign
from wearline.transforms.columns.survey import Survey
from wearline.transforms.columns.time_sources import TimeSource, span_h, stated_source, time_sources
from wearline.transforms.questions import MATERIAL
from wearline.transforms.values.durations import HOURS_IN, agrees
from wearline.transforms.vocabulary.concepts import words_of

_MOST_STARTS = 6
# Evidence this far against a column can't be made up by anything but its agreeing with start and end.
_HOPELESS = -2 * CLOSE
_SAID_OF_SPAN = (Sign.HEADER_NAMES, Sign.HOURS_BY_KIND)
_LEAST_SHARE_COMPARED = 0.3
_LONGEST_USUAL_REPAIR_H = 72
_WEEK_H = 7 * 24
_SUBJECT_SIGNS = {
    "failure": Sign.TIME_OF_FAILURE,
    "work": Sign.TIME_OF_WORK,
    "reported": Sign.TIME_OF_REPORT,
    "created": Sign.TIME_OF_ENTRY,
    "closed": Sign.TIME_OF_ENTRY,
    "planned": Sign.TIME_PLANNED,
    "waiting": Sign.TIME_WAITING,
    "aside": Sign.TIME_ASIDE,
}


def stop_candidates(survey: Survey) -> list[Candidate]:
    stated = survey.stated
    sources = time_sources(survey.free("start", "end"))
    starts: dict[TimeSource, Seen]
    if stated.get("start"):
        starts = {stated_source(survey.named(stated["start"])): {Sign.SETTINGS: 1}}
    else:
        own_ends = set(stated.get("end", ())[-1:])
        possible = [
            source for source in sources if "start" not in stated and not own_ends & {*source.headers}
        ]
        starts = {source: _start_signs(source, sources) for source in possible}
    lengths, found = durations(survey), []
    for start in sorted(starts, key=lambda start: -weight_of(starts[start]))[:_MOST_STARTS]:
        roles = {"start": stated.get("start") or start.headers}
        fallback = None if "start" in stated else _fallback(start, sources)
        roles["fallback_start"] = stated.get("fallback_start", fallback.headers if fallback else ())
        began = evidence_of("start", roles["start"], starts[start])
        for each in _downtimes(survey, start, sources, lengths):
            filled = {role: headers for role, headers in {**roles, **each.roles}.items() if headers}
            found.append(replace(each, roles=filled, evidence=began + each.evidence))
    # The same roles can be reached by several ways, and the one with the most evidence stands for them.
    weakest_first = sorted(found, key=lambda each: each.weight)
    return list({(*each.roles.items(), each.unit): each for each in weakest_first}.values())


def _start_signs(start: TimeSource, sources: list[TimeSource]) -> Seen:
    fallback = _fallback(start, sources)
    is_dated = start.is_known | (fallback.is_known if fallback else False)
    # Rows laid out in advance have no date in any column, and count against none.
    has_any_date = np.logical_or.reduce([source.is_known for source in sources])
    rows = max(has_any_date.sum(), 1)
    words = [word for part in start.parts for word in words_of(part.header)]
    # An unknown word may say that it is the date of something else.
    plainness = bool(start.side or start.concepts & {"date", "time"}) * (
        1 if all(word.concepts for word in words) else 0.4
    )
    # A database stamps its rows with a time of day too, so under an unknown header a clock says less.
    clock_share = start.has_clock and np.mean(~np.isnan(start.clock_s[start.is_known]))
    return {
        Sign.DATES: 1,
        _SUBJECT_SIGNS.get(start.subject or "", Sign.TIME_PLAIN): bool(start.subject) or plainness,
        Sign.SAYS_START: start.side in ("start", "stop"),
        Sign.AFTER_FAILURE: start.subject != "failure"
        and any(_is_failure_time(each, start) for each in sources),
        Sign.START_IS_END: start.side == "end",
        Sign.HAS_CLOCK: min(clock_share / MOST, 1) * (1 if start.concepts else 0.8),
        Sign.NO_DATE: 1 - is_dated.sum() / rows,
        Sign.DATE_FALLS_BACK: (is_dated & ~start.is_known).sum() / rows,
        Sign.ONE_DAY: start.day_count == 1 and any(source.day_count > 3 for source in sources),
        **_clock_signs(start),
    }


def _is_failure_time(source: TimeSource, other: TimeSource) -> bool:
    """Whether it gives the moment of failure, in nearly all the rows that the other has a time for."""
    is_full = source.is_known.sum() > NEARLY_ALL * other.is_known.sum()
    has_clock = source.has_clock and not _clock_signs(source).get(Sign.CLOCK_IS_LENGTH)
    return source.subject == "failure" and source.side != "end" and has_clock and bool(is_full)


def _clock_signs(source: TimeSource) -> Seen:
    if source.clock is None:
        return {}
    concepts = source.clock.concepts
    alone = TimeSource(None, source.clock)
    is_length = bool(concepts & {"duration", "total", "mean", "labour"}) and alone.side not in (
        "start",
        "end",
    )
    is_beside_date = source.date is not None and source.clock.position == source.date.position + 1
    is_small = (
        not source.is_spread_over_day
        and not source.clock.is_date.any()
        and alone.side not in ("start", "end")
    )
    return {
        Sign.CLOCK_UNNAMED: (not (alone.side or concepts & {"time", "unit of time"}))
        * (0.6 if is_beside_date else 1),
        Sign.CLOCK_IS_LENGTH: is_length or is_small,
    }


def _fallback(start: TimeSource, sources: list[TimeSource]) -> TimeSource | None:
    """The time of the report, for rows whose own start was left blank."""
    subjects = ("failure", "work", "reported", "created")
    others = [
        source
        for source in sources
        if source.date is not start.date and source.side != "end" and source.subject in subjects
        if source.is_known[~start.is_known].any()
    ]

    def merit(source: TimeSource) -> tuple[float, int, bool]:
        covered = round(source.is_known[~start.is_known].mean(), 1)
        return covered, -subjects.index(source.subject or ""), source.has_clock

    return max(others, key=merit, default=None)


def _downtimes(
    survey: Survey, start: TimeSource, sources: list[TimeSource], lengths: list[Duration]
) -> Iterator[Candidate]:
    """What the settings name as the end or the duration is used, whatever the evidence."""
    stated = survey.stated
    if stated.get("end"):
        end = stated_source(survey.named(stated["end"]))
        end = TimeSource(None, end.clock) if end.clock and stated["end"][0] == start.headers[0] else end
        spans = _span(start, end, {Sign.SETTINGS: 1}, lengths, survey.stated_unit)
        if stated.get("duration") and "duration" not in spans.roles:
            found = [replace(each, roles={**each.roles, "end": ()}) for each in _alone(lengths[0], survey)]
            yield from (replace(each, roles={**each.roles, "end": stated["end"]}) for each in found)
        else:
            yield replace(spans, roles={**spans.roles, "end": stated["end"]})
        return
    free_lengths = [each for each in lengths if not set(each.headers) & set(start.headers)]
    ends = [] if "end" in stated else list(_ends(start, sources))
    for end in ends:
        seen = {
            **_end_signs(start, end),
            Sign.END_NOT_LAST: end.side is None and _has_later(start, end, ends),
        }
        # Nothing bears out an end that is planned or comes before the start.
        is_possible = not seen[Sign.END_PLANNED] and seen[Sign.END_PRECEDES] < 1
        spans = _span(start, end, seen, free_lengths if is_possible else [], survey.stated_unit)
        if "duration" in spans.roles or not stated.get("duration"):
            yield spans
    for length in free_lengths:
        if length.weight > _HOPELESS:
            yield from _alone(length, survey)
    if not stated.get("duration"):
        yield Candidate("time")


def _alone(length: Duration, survey: Survey) -> Iterator[Candidate]:
    for unit, seen in length.units(survey.stated_unit).items():
        evidence = length.evidence + evidence_of("duration_unit", length.headers, seen)
        yield Candidate("time", {"duration": length.headers}, evidence, unit)


def _ends(start: TimeSource, sources: list[TimeSource]) -> Iterator[TimeSource]:
    timed = {source.date for source in sources if source.clock and start.has_clock and source.side == "end"}
    for source in sources:
        if source.date is not start.date:
            if not set(source.headers) & set(start.headers) and (source.clock or source.date not in timed):
                yield source
        elif source.clock not in (None, start.clock) and start.has_clock:
            yield TimeSource(None, source.clock)


def _has_later(start: TimeSource, end: TimeSource, ends: list[TimeSource]) -> bool:
    spans_h = span_h(start, end)
    return any(np.mean(span_h(start, other) > spans_h) > MOST for other in ends if other.side is None)


def _end_signs(start: TimeSource, end: TimeSource) -> Seen:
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
        **_clock_signs(end),
    }


def _span(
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
