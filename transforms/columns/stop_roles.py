"""Recognises a stop's start, end and duration, and says where what it took as downtime is in doubt."""

from collections.abc import Iterator

import numpy as np

from wearline.transforms.columns.duration_column import find_duration, with_unit
from wearline.transforms.columns.header_match import BEST, GOOD, WEAK, is_tier, match
from wearline.transforms.columns.labels import best_column
from wearline.transforms.columns.profile import MOST, Profile
from wearline.transforms.columns.roles import Roles
from wearline.transforms.columns.start_and_end import agreement, choose_times, fallback_start, span_h
from wearline.transforms.columns.time_columns import TimeSource, clock_columns, holds_dates, time_sources
from wearline.transforms.notes import Note, some

Found = dict[str, tuple[str, ...]]
_TOPIC = "Downtime"


def stop_roles(mapped: Roles, columns: dict[str, Profile], free: list[Profile]) -> tuple[Found, list[Note]]:
    """Empty if the table has no dates. `free` are the columns that the settings don't name."""
    given = _as_source(mapped["start"], columns) if mapped.get("start") else None
    sources = time_sources(free + (given.parts if given else []))
    sources = [source for source in sources if source.parts[-1] in free]
    if len(mapped.get("start", ())) > 2 or not (given or any(source.date for source in sources)):
        return _split_date(mapped, free), []
    untimed = [column for column in free if all(column not in source.parts for source in sources)]
    duration = columns[mapped["duration"][0]] if mapped.get("duration") else find_duration(untimed)
    start, end = choose_times([given] if given else sources, [] if "end" in mapped else sources, duration)
    notes: list[Note] = []
    if end and duration:
        end, duration = _reconcile(start, end, duration, "duration" in mapped, notes)
    found = {"start": start.headers}
    if end:
        # Naming the start's date keeps a stock date before the end's time from being read.
        has_stock_date = end.date is None and holds_dates(end.parts[0])
        has_stock_date = has_stock_date and TimeSource(end.parts[0], None).day_count == 1
        found["end"] = (start.headers[0], *end.headers) if has_stock_date else end.headers
    if not given and (fallback := fallback_start(start, sources)):
        found["fallback_start"] = fallback.headers
    if duration:
        found["duration"] = with_unit(duration, untimed)
    if not mapped.keys() & {"duration", "end"}:
        rest = [column for column in untimed if column.header not in found.get("duration", ())]
        notes += _doubts(start, end, duration, rest) if end or duration else _hints(start, sources, rest)
    return found, notes


def _reconcile(
    start: TimeSource, end: TimeSource, duration: Profile, is_mapped: bool, notes: list[Note]
) -> tuple[TimeSource | None, Profile | None]:
    """Where the end and the duration disagree in most rows, one of them measures something else."""
    if not (start.has_clock and end.has_clock and agreement(span_h(start, end), duration) < MOST):
        return end, duration
    named = BEST if is_mapped else match(duration.header, "duration")
    if (end.family == "closed" and named > WEAK) or (end.family == "actual" and named > GOOD):
        notes.append(_disagreement(duration.header, end.headers[0], "the time that the order was open"))
        return None, duration
    if named <= WEAK or end.family == "actual":
        notes.append(_disagreement(end.headers[0], duration.header, "hours of work, or an estimate"))
        return end, None
    return end, duration


def _as_source(headers: tuple[str, ...], columns: dict[str, Profile]) -> TimeSource:
    return TimeSource(columns[headers[0]], columns[headers[1]] if len(headers) == 2 else None)


def _split_date(mapped: Roles, free: list[Profile]) -> Found:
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
    duration = find_duration(untimed)
    return found | ({"duration": with_unit(duration, untimed)} if duration else {})


def _disagreement(used: str, passed_over: str, guess: str) -> Note:
    text = (
        f"`{used}` and `{passed_over}` disagree in most rows. Downtime is taken from `{used}`, since "
        f"`{passed_over}` seems to give {guess}. If not, set `end` and `duration` under `columns`."
    )
    return Note(_TOPIC, text, is_warning=True)


def _doubts(
    start: TimeSource, end: TimeSource | None, duration: Profile | None, others: list[Profile]
) -> Iterator[Note]:
    """Where what was taken as downtime may be something else."""
    if end and end.family in ("closed", "actual") and not duration:
        text = (
            f"Downtime is the time from `{start.headers[0]}` to `{end.headers[0]}`. If those are the times "
            "of an order, and not of the machine stopping and starting, availability and MTTR are too."
        )
        yield Note(_TOPIC, text, is_warning=True)
    if end and end.guessed_side:
        text = (
            f"`{start.headers[-1]}` and `{end.headers[-1]}` are taken as start and end from their times "
            "alone."
        )
        yield Note(_TOPIC, text, is_warning=True)
    if duration and not end:
        named = match(duration.header, "duration")
        amounts = [column.header for column in others if column.holds_amounts]
        rivals = [f"`{header}`" for header in amounts if match(header, "duration") == named]
        if rivals or not is_tier(named, GOOD):
            text = (
                f"`{duration.header}` is taken as downtime{f', and not {some(rivals)}' if rivals else ''}. "
                "If it is hours of work or only part of the downtime, set `duration` under `columns`."
            )
            yield Note(_TOPIC, text, is_warning=True)


def _hints(start: TimeSource, sources: list[TimeSource], others: list[Profile]) -> Iterator[Note]:
    """With no downtime found: the columns that look as if they might give it."""
    if labour := best_column(others, "labour", lambda column: column.holds_amounts):
        yield Note(_TOPIC, f"`{labour.header}` is hours of work, so it is not taken as downtime.")
    for source in sources:
        if (
            source.date
            and source.has_clock
            and not source.family
            and np.mean(span_h(start, source) > 0) > 0.8
        ):
            text = f"If `{source.headers[0]}` is when each stop ended, name it as `end` under `columns`."
            yield Note(_TOPIC, text)
            return
