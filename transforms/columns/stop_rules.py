"""The evidence for a stop's start, and for the source of its downtime: an end, a duration, or none."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wearline.transforms.columns.duration_rules import Duration, durations
from wearline.transforms.columns.evidence import Candidate, Seen, evidence_of, weight_of
from wearline.transforms.columns.profile import MOST, NEARLY_ALL
from wearline.transforms.columns.signs import CLOSE, Sign
from wearline.transforms.columns.span_rules import clock_signs, end_signs, span_candidate
from wearline.transforms.columns.survey import Survey
from wearline.transforms.columns.time_sources import TimeSource, span_h, stated_source, time_sources
from wearline.transforms.vocabulary.concepts import words_of

_MOST_STARTS = 6
# Evidence this far against a column can't be made up by anything but its agreeing with start and end.
_HOPELESS = -2 * CLOSE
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
        **clock_signs(start),
    }


def _is_failure_time(source: TimeSource, other: TimeSource) -> bool:
    """Whether it gives the moment of failure, in nearly all the rows that the other has a time for."""
    is_full = source.is_known.sum() > NEARLY_ALL * other.is_known.sum()
    has_clock = source.has_clock and not clock_signs(source).get(Sign.CLOCK_IS_LENGTH)
    return source.subject == "failure" and source.side != "end" and has_clock and bool(is_full)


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
        spans = span_candidate(start, end, {Sign.SETTINGS: 1}, lengths, survey.stated_unit)
        if stated.get("duration") and "duration" not in spans.roles:
            found = lengths[0].candidates(survey.stated_unit)
            yield from (replace(each, roles={**each.roles, "end": stated["end"]}) for each in found)
        else:
            yield replace(spans, roles={**spans.roles, "end": stated["end"]})
        return
    free_lengths = [each for each in lengths if not set(each.headers) & set(start.headers)]
    ends = [] if "end" in stated else list(_ends(start, sources))
    for end in ends:
        seen = {
            **end_signs(start, end),
            Sign.END_NOT_LAST: end.side is None and _has_later(start, end, ends),
        }
        # Nothing bears out an end that is planned or comes before the start.
        is_possible = not seen[Sign.END_PLANNED] and seen[Sign.END_PRECEDES] < 1
        spans = span_candidate(start, end, seen, free_lengths if is_possible else [], survey.stated_unit)
        if "duration" in spans.roles or not stated.get("duration"):
            yield spans
    for length in free_lengths:
        if length.weight > _HOPELESS:
            yield from length.candidates(survey.stated_unit)
    if not stated.get("duration"):
        yield Candidate("time")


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
