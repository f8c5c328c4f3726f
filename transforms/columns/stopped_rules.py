"""The evidence for a column that says whether the machine stopped, or kept running through the job."""

from dataclasses import replace

import numpy as np

from wearline.transforms.columns.evidence import Candidate, Seen, candidate_for
from wearline.transforms.columns.headers import header_fits, header_signs
from wearline.transforms.columns.profile import MOST, NEARLY_ALL, Profile
from wearline.transforms.columns.signs import Sign
from wearline.transforms.columns.survey import Survey
from wearline.transforms.columns.time_sources import TimeSource, stated_source
from wearline.transforms.values.kinds import says_yes

_MANY_ZEROS = 0.15


def stopped_candidates(survey: Survey, time: Candidate) -> list[Candidate]:
    """`time` is the likeliest candidate for the roles of time."""
    found = survey.settled("stopped")
    if not found and "start" in time.roles:
        found = [
            candidate_for("stopped", column.headers, seen)
            for column in survey.free("duration")
            if (
                seen := _tick_signs(column, survey, time)
                if _is_tick(column, time)
                else _zero_signs(column, survey, time)
            )
        ]
        found.append(Candidate("stopped"))
    return [replace(each, shares=frozenset({"time"})) for each in found] or [Candidate("stopped")]


def _is_tick(column: Profile, time: Candidate) -> bool:
    return column.holds_ticks and column.header not in time.headers


def _tick_signs(column: Profile, survey: Survey, time: Candidate) -> Seen:
    if not header_fits(column.header, "stopped") or not any(map(says_yes, column.texts)):
        return {}
    says_no = column.cells.per_row([says_yes(text) is False for text in column.texts])
    return {
        **header_signs(column.header, "stopped"),
        Sign.YES_OR_NO if says_no.any() else Sign.TICK_OR_BLANK: 1,
        Sign.MOSTLY_BLANK: says_no.any() and column.fill < MOST,
        Sign.DOWN_THOUGH_NOT_STOPPED: _has_own_downtime(
            says_no if says_no.any() else ~column.cells.is_filled(), survey, time
        ),
    }


def _has_own_downtime(rows: np.ndarray, survey: Survey, time: Candidate) -> bool:
    """Hours of work go with a machine that kept running. Hours that are headed as its downtime don't."""
    source = survey.named(time.roles.get("duration") or time.roles.get("end", ()))[:1]
    if not (source and rows.any() and "stop" in source[0].concepts):
        return False
    is_zero = source[0].amounts_by_row == 0
    return bool(np.mean((source[0].cells.is_filled() & ~is_zero)[rows]) > MOST)


def _zero_signs(column: Profile, survey: Survey, time: Candidate) -> Seen:
    """A logbook gives odd jobs no minutes, and no times."""
    if column.header not in time.roles.get("duration", ())[:1]:
        return {}
    is_zero = column.amounts_by_row == 0
    if not _MANY_ZEROS < is_zero.mean() < 1:
        return {}
    clocks = [
        stated_source(survey.named(time.roles[role])) for role in ("start", "end") if role in time.roles
    ]
    if len(clocks) == 2 and all(_is_timed_only_where(~is_zero, clock) for clock in clocks):
        return {Sign.HEADER_SUGGESTS: 1, Sign.ZERO_WITHOUT_TIMES: 1}
    return {**header_signs(column.header, "duration"), Sign.ZERO_MAY_BE_BLANK: 1}


def _is_timed_only_where(is_stop: np.ndarray, source: TimeSource) -> bool:
    return bool(
        np.mean((source.clock_s > 0) == is_stop) > NEARLY_ALL and np.mean(source.clock_s[is_stop] > 0) > 0.5
    )
