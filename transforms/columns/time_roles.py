"""Recognises which form of time a table has, and the columns that hold it."""

import numpy as np

from wearline.transforms.columns.header_match import BEST, GOOD, WEAK, has_word, is_tier, match
from wearline.transforms.columns.labels import best_column
from wearline.transforms.columns.profile import MOST, Profile
from wearline.transforms.columns.roles import Roles, form_of
from wearline.transforms.columns.start_and_end import agreement, choose_times, fallback_start, span_h
from wearline.transforms.columns.time_columns import TimeSource, clock_columns, holds_dates, time_sources
from wearline.transforms.notes import Note, some
from wearline.transforms.values.durations import unit_in_header
from wearline.transforms.values.kinds import is_flag_column
from wearline.transforms.vocabulary import fold, phrases

_Found = dict[str, tuple[str, ...]]
_LONGEST_USUAL_STOP = 240
_SHORTEST_USUAL_LIFE_H = 500
_TOPIC = "Downtime"


def time_roles(mapped: Roles, columns: dict[str, Profile]) -> tuple[_Found, list[Note]]:
    """The time roles that the settings leave open."""
    taken = {header for headers in mapped.values() for header in headers}
    free = [column for header, column in columns.items() if header not in taken]
    form = form_of(mapped)
    if form is None and (lives := _lives(free)) and not mapped.keys() & {"end", "duration"}:
        return lives | _one("count", _amounts(free, "count")), []
    if form in (None, "stop"):
        found, notes = _stops(mapped, columns, free)
        if found or form:
            return found, notes
    found = {} if form else _one("tbf", _amounts(free, "tbf")) or _one("age", _amounts(free, "age"))
    if form == "life":
        removed = best_column(free, "removed", holds_dates) if mapped.get("installed") else None
        return _one("removed", removed) | _one("count", _amounts(free, "count")), []
    free = [column for column in free if (column.header,) not in found.values()]
    duration = _duration(free)
    return found | _one(
        "duration", duration if duration and match(duration.header, "duration") > WEAK else None
    ), []


def _one(role: str, column: Profile | None) -> _Found:
    return {role: (column.header,)} if column else {}


def _amounts(columns: list[Profile], role: str) -> Profile | None:
    return best_column(columns, role, lambda column: column.holds_amounts)


def _lives(columns: list[Profile]) -> _Found:
    """A stop log may also give a part's age or its date of fitting, so a start and end of its own win."""
    installed = best_column(columns, "installed", holds_dates)
    others = [column for column in columns if column is not installed]
    removed = best_column(others, "removed", holds_dates)
    life = _amounts(columns, "life")
    dates = [column for column in others if column is not removed and holds_dates(column)]
    if any(has_word(column.header, "start") for column in dates):
        return {}
    if installed and not removed and len(dates) == 1 and has_word(dates[0].header, "failure"):
        # Each part fails once. A machine's date of installation comes back with each of its failures.
        removed = dates[0] if installed.distinct > 0.8 * installed.weights.sum() else None
    if installed and removed and _lasts(installed, removed):
        return _one("installed", installed) | _one("removed", removed)
    return _one("life", life if life and (not dates or is_tier(match(life.header, "life"), BEST)) else None)


def _lasts(installed: Profile, removed: Profile) -> bool:
    """`Date in` and `Date out` are a part's life if weeks lie between them, and else a visit to the workshop."""
    if match(installed.header, "installed") > WEAK:
        return True
    spans_h = span_h(TimeSource(installed, None), TimeSource(removed, None))
    return bool(np.sum(spans_h > _SHORTEST_USUAL_LIFE_H) > np.sum(spans_h <= _SHORTEST_USUAL_LIFE_H))


def _stops(mapped: Roles, columns: dict[str, Profile], free: list[Profile]) -> tuple[_Found, list[Note]]:
    given = {role: _as_source(mapped[role], columns) for role in ("start", "end") if mapped.get(role)}
    sources = time_sources(free + [part for source in given.values() for part in source.parts])
    sources = [source for source in sources if source.parts[-1] in free]
    if len(mapped.get("start", ())) > 2 or not (given.get("start") or any(source.date for source in sources)):
        return _split_date(mapped, free), []
    timed = {header for source in sources for header in source.headers}
    untimed = [column for column in free if column.header not in timed]
    duration = columns[mapped["duration"][0]] if mapped.get("duration") else _duration(untimed)
    starts = [given["start"]] if "start" in given else sources
    chosen = choose_times(starts, [] if "end" in mapped else sources, duration)
    start, end = chosen or (starts[0], None)
    notes = []
    if (
        end
        and duration
        and start.has_clock
        and end.has_clock
        and agreement(span_h(start, end), duration) < MOST
    ):
        named = BEST if mapped.get("duration") else match(duration.header, "duration")
        if (end.family == "closed" and named > WEAK) or (end.family == "actual" and named > GOOD):
            notes.append(_disagreement(duration.header, end.headers[0], "the time that the order was open"))
            end = None
        elif named <= WEAK or end.family == "actual":
            notes.append(_disagreement(end.headers[0], duration.header, "hours of work, or an estimate"))
            duration = None
    found = {"start": start.headers} | ({"end": end.headers} if end else {})
    if end and end.date is None and holds_dates(end.parts[0]):
        found["end"] = (start.headers[0], *end.headers)
    if "start" not in given and (fallback := fallback_start(start, sources)):
        found["fallback_start"] = fallback.headers
    found |= {"duration": _with_unit(duration, untimed)} if duration else {}
    if "duration" not in mapped and "end" not in mapped:
        rest = [column for column in untimed if column.header not in found.get("duration", ())[1:]]
        notes += _doubts(start, end, duration, sources, rest)
    return found, notes


def _as_source(headers: tuple[str, ...], columns: dict[str, Profile]) -> TimeSource:
    return TimeSource(columns[headers[0]], columns[headers[1]] if len(headers) == 2 else None)


def _split_date(mapped: Roles, free: list[Profile]) -> _Found:
    """Year, month and day in three columns, perhaps with times of day."""
    parts = [
        best_column(free, role, lambda column: column.distinct <= 60) for role in ("year", "month", "day")
    ]
    if not all(parts) and not mapped.get("start"):
        return {}
    free = [column for column in free if column not in parts]
    clocks = [TimeSource(None, column) for column in clock_columns(free, [])]
    clocks.sort(key=lambda clock: clock.side == "end")
    if len(clocks) == 2 and clocks[1].side != "end" and np.mean(span_h(*clocks) > 12) > MOST:
        clocks.reverse()
    found = {"start": (*(part.header for part in parts if part), *(clocks[0].headers if clocks else ()))}
    if len(clocks) > 1 or (clocks and mapped.get("start") and clocks[0].side == "end"):
        found["end"] = clocks[-1].headers
    untimed = [column for column in free if all(column not in clock.parts for clock in clocks)]
    duration = _duration(untimed)
    return found | ({"duration": _with_unit(duration, untimed)} if duration else {})


def _duration(columns: list[Profile]) -> Profile | None:
    def suits(column: Profile) -> bool:
        if match(column.header, "labour") or not column.holds_amounts:
            return False
        unit = unit_in_header(column.header)
        if phrases("values", "totals").is_all_of(fold(column.header)):
            return not column.holds_numbers  # of hours, or of money?
        if match(column.header, "duration") <= WEAK and unit in ("h", None):
            return not column.median(column.numbers) > _LONGEST_USUAL_STOP  # an hour meter
        # Maximo's DOWNTIME is a tick box.
        return unit is not None or not is_flag_column(column.texts) or "0" not in column.texts

    return best_column(columns, "duration", suits, fill_weight=0.5)


def _with_unit(duration: Profile, columns: list[Profile]) -> tuple[str, ...]:
    """The duration with the next column, if that names its unit (as in SAP) or holds its odd minutes."""
    for column in columns:
        if column.position == duration.position + 1:
            is_unit = column.share_of_words("values", "units") > 0.9
            is_minutes = (unit_in_header(duration.header), unit_in_header(column.header)) == ("h", "min")
            is_whole = not duration.share(duration.numbers % 1 > 0) and column.share(column.numbers < 60) == 1
            if is_unit or (is_minutes and is_whole and duration.share(duration.numbers > 0)):
                return duration.header, column.header
    return (duration.header,)


def _disagreement(used: str, passed_over: str, guess: str) -> Note:
    return Note(
        _TOPIC,
        f"`{used}` and `{passed_over}` disagree in most rows. Downtime is taken from `{used}`, since "
        f"`{passed_over}` seems to give {guess}. To choose otherwise, set `end` and `duration` under `columns`.",
        is_warning=True,
    )


def _doubts(
    start: TimeSource,
    end: TimeSource | None,
    duration: Profile | None,
    sources: list[TimeSource],
    untimed: list[Profile],
) -> list[Note]:
    """Where what was taken as downtime may be something else, or a column that was passed over may be it."""
    texts = []
    if end and end.family in ("closed", "actual") and not duration:
        texts.append(
            f"Downtime is the time from `{start.headers[0]}` to `{end.headers[0]}`. If those are the times of an "
            "order, and not of the machine stopping and starting, availability and MTTR are too."
        )
    if duration and not end:
        named = match(duration.header, "duration")
        rivals = [c.header for c in untimed if c.holds_amounts and match(c.header, "duration") == named]
        if not is_tier(named, GOOD) or len(rivals) > 1:
            passed_over = [f"`{header}`" for header in rivals if header != duration.header]
            texts.append(
                f"`{duration.header}` is taken as downtime{f', and not {some(passed_over)}' if passed_over else ''}. "
                "If it is hours of work or only part of the downtime, set `duration` under `columns`."
            )
    if not duration and not end:
        texts += [
            f"`{column.header}` is hours of work, so it is not taken as downtime."
            for column in untimed
            if match(column.header, "labour")
        ][:1]
        texts += [
            f"If `{source.headers[0]}` is when each stop ended, name it as `end` under `columns` to get downtime."
            for source in sources
            if source.date
            and source.has_clock
            and not source.family
            and np.mean(span_h(start, source) > 0) > 0.8
        ][:1]
    return [Note(_TOPIC, text, is_warning=bool(end or duration)) for text in texts]
