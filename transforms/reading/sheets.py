"""Chooses the logs of a file, among its cover, pivot and lookup sheets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from wearline.transforms.columns.signs import CLOSE, Sign
from wearline.transforms.files.cells import joined
from wearline.transforms.files.header import SAME_HEADER
from wearline.transforms.notes import some
from wearline.transforms.questions import Choice, Question
from wearline.transforms.reading.contest import Contest
from wearline.transforms.reading.sheet_names import with_sheet_names
from wearline.transforms.reading.trial import try_logs
from wearline.transforms.records.log import Log
from wearline.transforms.vocabulary import compact

# A sheet's weight adds up the evidence for all its roles, so it varies more than one role's does.
_CLOSE_SHEETS = 6 * CLOSE
_MOST_RIVALS = 3


@dataclass(frozen=True, eq=False)
class SheetLog:
    """A sheet that can be read as a log."""

    log: Log
    contest: Contest
    is_hidden: bool

    @cached_property
    def records(self) -> int:
        """The rows that have a time."""
        first = next(iter(self.contest.winner.reading.chosen["time"].roles))
        return int(self.log.columns(first)[0].is_filled().sum())

    @property
    def is_sound(self) -> bool:
        """Whether its outcome passed the tests.

        A sheet of planned work has no failures, and is none the worse.
        """
        return not self.contest.winner.outcome.seen.keys() - {Sign.NO_FAILURES, Sign.ROWS_MERGE}


def choose_sheets(found: Sequence[SheetLog], today: date) -> tuple[list[SheetLog], Question | None]:
    """The likeliest log of a file with every sheet that holds the same kind of log, and any doubt."""
    shown = [each for each in found if not each.is_hidden] or list(found)

    def weight(sheet: SheetLog) -> float:
        records = sum(each.records for each in shown if each.contest is sheet.contest)
        survey = sheet.contest.search.survey
        side_by_side = Sign.SIDE_BY_SIDE.weight * (survey.first_width < len(survey.columns))
        return (
            sheet.contest.winner.weight
            + side_by_side
            + Sign.TENFOLD_RECORDS.weight * math.log10(max(records, 1))
        )

    main = max(shown, key=lambda sheet: (weight(sheet), sheet.records))
    originals = [
        each
        for each in shown
        if not (_is_extract(each.log, main.log) or _is_copy_under_other_names(each, main))
    ]
    chosen = [each for each in originals if each.contest is main.contest or _is_alike(each, main)]
    rivals: dict[Contest, list[SheetLog]] = {}
    for each in sorted(originals, key=lambda sheet: -weight(sheet)):
        if each not in chosen and each.is_sound and weight(each) > weight(main) - _CLOSE_SHEETS:
            rivals.setdefault(each.contest, []).append(each)
    return chosen, _question(chosen, list(rivals.values())[:_MOST_RIVALS], today)


def _question(chosen: list[SheetLog], rivals: list[list[SheetLog]], today: date) -> Question | None:
    def choice(sheets: list[SheetLog]) -> Choice:
        names = [each.log.table.sheet or "" for each in sheets]
        figures = try_logs(with_sheet_names([each.log for each in sheets]), today).figures
        samples = tuple(list(sheets[-1].log.table.columns)[:6])
        return Choice(some([f"`{name}`" for name in names], 4), {"sheet": names}, figures, samples)

    if not rivals:
        return None
    taken, choices = choice(chosen), []
    for sheets in rivals:
        both = choice(chosen + sheets)
        # A sheet that adds nothing to the chosen ones is a copy of part of them.
        if taken.figures and both.figures and taken.figures.moved(both.figures):
            alone = choice(sheets)
            choices += [alone, replace(both, label=f"{taken.label} and {alone.label} together")]
    file = chosen[0].log.table.file
    return (
        Question(((file, None),), "sheet", "Which sheets hold the log?", (taken, *choices), taken)
        if choices
        else None
    )


def overlap(first: set[str], second: set[str]) -> float:
    return len(first & second) / len(first | second)


def _is_alike(sheet: SheetLog, main_sheet: SheetLog) -> bool:
    log, main = sheet.log, main_sheet.log
    headers, main_headers = ({*map(compact, each.table.columns)} for each in (log, main))
    has_same_roles = overlap({*log.roles}, {*main.roles}) >= SAME_HEADER
    is_as_sure = (
        sheet.contest.winner.reading.chosen["asset"].weight
        > main_sheet.contest.winner.reading.chosen["asset"].weight - 2 * CLOSE
    )
    # A summary by day has the log's date and hours, but neither its assets nor its remarks.
    details, main_details = ({"asset", "text"} & each.roles.keys() for each in (log, main))
    has_same_detail = details == main_details and (bool(details) or not _covers_same_days(log, main))
    return log.form == main.form and (
        overlap(headers, main_headers) >= SAME_HEADER
        or (
            has_same_roles
            and is_as_sure
            and sheet.is_sound
            and (has_same_detail or {"asset", "end"} <= log.roles.keys())
        )
    )


def _covers_same_days(log: Log, main: Log) -> bool:
    if log.form != "stop" or main.form != "stop":
        return False
    own, mains = ({*each.readings(each.roles["start"][0]).days_s().tolist()} for each in (log, main))
    return len(own & mains) > len(own) / 2


def _is_copy_under_other_names(sheet: SheetLog, main: SheetLog) -> bool:
    """The same stops under the same assets are found as duplicates.

    Under other names they would count twice.
    """
    own, mains = (each.contest.winner.outcome.stops.drop_duplicates() for each in (sheet, main))
    at_same_times = own["started_s"].isin(mains["started_s"]).sum()
    return at_same_times > len(own) / 2 and len(own.merge(mains)) < at_same_times / 2


def _is_extract(log: Log, main: Log) -> bool:
    """A working sheet that copies some of the log's rows and columns would count them again."""
    if not ("asset" in log.roles and log.roles.keys() < main.roles.keys()):
        return False
    roles = [role for role in ("asset", "start", "duration") if role in log.roles]
    own, mains = (
        set(joined([each.cells(role) for role in roles], " ").values.to_pylist()) for each in (log, main)
    )
    return log.form == "stop" and len(own & mains) > 0.9 * len(own)
