"""The evidence for the forms of time that are not stops: lives of parts, hour-meter readings and gaps."""

from collections.abc import Callable, Iterator

import numpy as np

from wearline.transforms.columns.duration_rules import durations
from wearline.transforms.columns.evidence import Candidate, Seen, evidence_of, weight_of
from wearline.transforms.columns.headers import header_fits, header_signs, header_weight
from wearline.transforms.columns.profile import Profile
from wearline.transforms.columns.roles import form_of
from wearline.transforms.columns.signs import Sign
from wearline.transforms.columns.survey import Survey
from wearline.transforms.columns.time_sources import TimeSource, holds_dates, span_h

_SHORTEST_USUAL_LIFE_H = 500
_FEWEST_METER_STEPS = 8
_LEAST_SHARE_RISING = 0.7


def life_candidates(survey: Survey) -> list[Candidate]:
    """Beside dates, an age or a gap is only a detail of the stop, and is no candidate."""
    form, dates = form_of(survey.stated), [column for column in survey.free() if holds_dates(column)]
    is_open = form is None and not any(survey.stated.get(role) for role in ("end", "duration"))
    found: list[Candidate] = []
    if survey.stated.get("installed") or is_open:
        found += _dated_lives(survey, dates)
    if survey.stated.get("life") or is_open:
        found += _stated_lives(survey, dates)
    for role in ("tbf", "age"):
        if survey.stated.get(role) or (form is None and not dates):
            found += _undated(survey, role)
    return found


def _named(survey: Survey, role: str, holds: Callable[[Profile], bool]) -> dict[tuple[str, ...], Seen]:
    """What the settings give for the role, or else the columns whose headers and content fit it."""
    if role in survey.stated:
        return {survey.stated[role]: {Sign.SETTINGS: 1}} if survey.stated[role] else {}
    fitting = [column for column in survey.free() if header_fits(column.header, role) and holds(column)]
    return {
        column.headers: {**header_signs(column.header, role), Sign.FEW_FILLED: 1 - column.fill}
        for column in fitting
    }


def _holds_amounts(column: Profile) -> bool:
    return column.holds_amounts


def _optional(survey: Survey, role: str, holds: Callable[[Profile], bool]) -> dict[str, tuple[str, ...]]:
    """The role with its likeliest column, if it has one."""
    found = _named(survey, role, holds)
    return {role: max(found, key=lambda headers: weight_of(found[headers]))} if found else {}


def _dated_lives(survey: Survey, dates: list[Profile]) -> Iterator[Candidate]:
    """A stop log may also give a part's date of fitting, and has a start of its own to set against it."""
    is_stated, inspection = "installed" in survey.stated, _optional(survey, "last_good", holds_dates)
    details = inspection | _optional(survey, "count", _holds_amounts)
    for installed, seen in _named(survey, "installed", holds_dates).items():
        fitted = survey.columns[installed[0]]
        others = [
            column for column in dates if column is not fitted and column.headers not in inspection.values()
        ]
        removals = _named(survey, "removed", holds_dates)
        is_ended = _is_failure_of_part(fitted, others) or (inspection and len(others) == 1)
        if not removals and "removed" not in survey.stated and is_ended:
            removals = {others[0].headers: {}}
        has_start = any("start" in column.concepts for column in others)
        for removed, removal_seen in (removals or ({(): {}} if is_stated else {})).items():
            if is_stated or (
                removed != installed and not has_start and _lasts(fitted, survey.columns[removed[0]])
            ):
                roles = {"installed": installed} | ({"removed": removed} if removed else {})
                evidence = evidence_of("installed", installed, {**seen, Sign.LIFE_DATES: 1})
                evidence += evidence_of("removed", removed, removal_seen)
                yield Candidate("time", roles | details, evidence)


def _is_failure_of_part(installed: Profile, others: list[Profile]) -> bool:
    """Each part fails once. A machine's date of installation comes back with each of its failures."""
    is_failure_date = len(others) == 1 and "failure" in others[0].concepts
    return is_failure_date and installed.distinct > 0.8 * installed.filled_rows


def _lasts(installed: Profile, removed: Profile) -> bool:
    """`Date in` and `Date out` are a part's life if weeks lie between them, and else a workshop visit."""
    if header_fits(installed.header, "installed", Sign.HEADER_NAMES):
        return True
    spans_h = span_h(TimeSource(installed), TimeSource(removed))
    return bool(np.sum(spans_h > _SHORTEST_USUAL_LIFE_H) > np.sum(spans_h <= _SHORTEST_USUAL_LIFE_H))


def _stated_lives(survey: Survey, dates: list[Profile]) -> Iterator[Candidate]:
    has_start = any("start" in column.concepts for column in dates)
    details = _optional(survey, "last_good", _holds_amounts) | _optional(survey, "count", _holds_amounts)
    for headers, seen in _named(survey, "life", _holds_amounts).items():
        if headers == details.get("last_good"):
            continue
        if "life" in survey.stated or not (has_start or (dates and seen[Sign.HEADER_STRAYS])):
            evidence = evidence_of("life", headers, {**seen, Sign.STATED_LIFE: 1})
            yield Candidate("time", {"life": headers} | details, evidence)


def _undated(survey: Survey, role: str) -> Iterator[Candidate]:
    for headers, seen in _named(survey, role, _holds_amounts).items():
        # Of a gap and the meter that it is worked out from, the gap also has the first failure.
        falls = role == "age" and role not in survey.stated and _falls(survey.columns[headers[0]], survey)
        evidence = evidence_of(role, headers, {**seen, Sign.UNDATED: role == "age", Sign.METER_FALLS: falls})
        if role not in survey.stated and sum(each.weight for each in evidence) < 0:
            continue
        yield Candidate("time", {role: headers}, evidence)
        for length in durations(survey):
            # Beside an age or a gap, a bare `Hours` could be anything.
            is_named = "duration" in survey.stated or header_fits(
                length.headers[0], "duration", Sign.HEADER_SUGGESTS
            )
            if is_named and length.headers[0] not in headers:
                for each in length.candidates(survey.stated_unit):
                    yield Candidate(
                        "time", {role: headers, **each.roles}, evidence + each.evidence, each.unit
                    )


def _falls(meter: Profile, survey: Survey) -> bool:
    """Whether the readings of one machine go up and down. They may be listed newest first."""
    asset = max(survey.filled, key=lambda column: header_weight(column.header, "asset"))
    machines = asset.cells.codes * header_fits(asset.header, "asset")
    order = np.argsort(machines, kind="stable")
    steps = np.diff(meter.cells.per_row(meter.numbers)[order])[np.diff(machines[order]) == 0]
    rises, drops = np.sum(steps > 0), np.sum(steps < 0)
    return bool(
        rises + drops >= _FEWEST_METER_STEPS and max(rises, drops) < _LEAST_SHARE_RISING * (rises + drops)
    )
