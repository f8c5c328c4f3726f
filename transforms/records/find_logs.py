"""Finds the logs in a file, among its cover, pivot and lookup sheets."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fnmatch import fnmatch

from wearline.transforms.columns.header_match import BEST, recognition
from wearline.transforms.columns.recognise import recognise
from wearline.transforms.errors import InputError
from wearline.transforms.files.cells import joined
from wearline.transforms.files.formats import read_sheets
from wearline.transforms.files.header import find_header
from wearline.transforms.files.sheet import Sheet
from wearline.transforms.files.table import table_under
from wearline.transforms.notes import Note, some
from wearline.transforms.records.log import Log
from wearline.transforms.records.options import ReadOptions
from wearline.transforms.values.kinds import built_in_kind
from wearline.transforms.vocabulary import compact, fold, phrases

_ALIKE = 0.6


class NoRecordsError(InputError):
    """A header with nothing below it, as in a week with no stops."""


def find_logs(file: str, content: bytes, options: ReadOptions) -> list[Log]:
    """The likeliest log of the file, and every other sheet that holds the same kind of log."""
    sheets = _wanted(read_sheets(file, content, options.encoding, options.separator), options.sheets)
    logs, refusals = [], []
    for sheet in sheets:
        try:
            logs.append((sheet, _log_on(sheet, options)))
        except InputError as refusal:
            is_named = sheet.name in [name.strip() for name in options.sheets]
            if is_named and not isinstance(refusal, NoRecordsError):
                raise
            refusals.append((sheet, refusal))
    if not logs:
        raise max(refusals, key=lambda pair: pair[0].height * len(pair[0].columns))[1]
    shown = [log for sheet, log in logs if options.sheets or not sheet.is_hidden] or [log for _, log in logs]
    main = max(shown, key=lambda log: len(log.roles) + 1.5 * math.log10(len(log.table)))
    chosen = [log for log in shown if options.sheets or (_is_alike(log, main) and not _is_extract(log, main))]
    passed_over = [log.table.sheet for _, log in logs if log not in chosen]
    is_summary = all(
        log.roles.keys() <= {"start", "duration", "cost"} for _, log in logs if log not in chosen
    )
    doubted = [sheet.name for sheet, refusal in refusals if _looks_like(sheet, main, refusal)]
    if passed_over := passed_over + doubted:
        text = f"{file}: these sheets also hold records, and were not read: {some(passed_over)}."
        main.notes.append(
            Note("Sheets", f"{text} To read one, list it under `sheet`.", bool(doubted) or not is_summary)
        )
    return _with_sheet_names(chosen)


def _wanted(sheets: list[Sheet], patterns: Sequence[str]) -> list[Sheet]:
    def matches(sheet: Sheet, pattern: str) -> bool:
        name, wanted = (sheet.name or "").casefold(), pattern.strip().casefold()
        return sheet.name is None or name == wanted or fnmatch(name, wanted)

    for pattern in patterns:
        if not any(matches(sheet, pattern) for sheet in sheets):
            names = some([sheet.name for sheet in sheets], 20)
            raise InputError(
                sheets[0].file, f"it has no sheet `{pattern}`", f"Set `sheet` to one of {names}."
            )
    return [sheet for sheet in sheets if not patterns or any(matches(sheet, pattern) for pattern in patterns)]


def _log_on(sheet: Sheet, options: ReadOptions) -> Log:
    mapped = {compact(name) for names in options.columns.values() for name in names}
    header = find_header(
        sheet, lambda names: recognition(names) + 2 * BEST * len(mapped & {*map(compact, names)})
    )
    if header is None:
        raise InputError(sheet.place, "it has no header row", "Add a first row that names each column.")
    table = table_under(sheet, header)
    if not len(table):
        raise NoRecordsError(sheet.place, "there are no records below the header", "Export it again.")
    roles, notes = recognise(table, options.columns, options.kinds)
    if sheet.separator and not options.encoding and not sheet.format.startswith("utf"):
        text = f"A file is not in Unicode, and is read as {sheet.format.split()[0]}."
        notes.append(Note("Encoding", f"{text} If names look garbled, set `encoding`."))
    return Log(table, roles, options, notes)


def _overlap(first: set[str], second: set[str]) -> float:
    return len(first & second) / len(first | second)


def _is_alike(log: Log, main: Log) -> bool:
    headers, main_headers = ({*map(compact, each.table.columns)} for each in (log, main))
    has_same_roles = _overlap({*log.roles}, {*main.roles}) >= _ALIKE
    # A summary by day has the log's date and hours, but neither its assets nor its remarks.
    has_same_detail = all((role in log.roles) == (role in main.roles) for role in ("asset", "text"))
    return log.form == main.form and (
        _overlap(headers, main_headers) >= _ALIKE
        or (has_same_roles and (has_same_detail or {"asset", "end"} <= log.roles.keys()))
    )


def _is_extract(log: Log, main: Log) -> bool:
    """A working sheet that copies some of the log's rows and columns would count them again."""
    if not ("asset" in log.roles and log.roles.keys() < main.roles.keys()):
        return False
    roles = [role for role in ("asset", "start", "duration") if role in log.roles]
    own, mains = (
        set(joined([each.cells(role) for role in roles], " ").values.to_pylist()) for each in (log, main)
    )
    return log.form == "stop" and len(own & mains) > 0.9 * len(own)


def _looks_like(sheet: Sheet, main: Log, refusal: InputError) -> bool:
    """Whether a sheet that could not be read has the log's headers and rows of its own."""
    headers = {*map(compact, main.table.columns)}
    rows = [{*map(compact, row)} - {""} for row in sheet.top_rows(30)]
    is_filled = sum(len(row) > 2 for row in rows) > 2 and not isinstance(refusal, NoRecordsError)
    return is_filled and any(_overlap(row, headers) >= _ALIKE for row in rows)


def _with_sheet_names(logs: list[Log]) -> list[Log]:
    """With a sheet for each machine, or one for planned work, the sheet's name stands for a column."""
    if len(logs) < 2:
        return logs
    names = [log.table.sheet or "" for log in logs]
    kinds = [(built_in_kind(name) or ("",))[0] for name in names]
    if all("asset" not in log.roles for log in logs) and not any(kinds) and all(map(_may_name_asset, names)):
        return [replace(log, implied={"asset": name}) for log, name in zip(logs, names, strict=True)]
    return [
        replace(log, implied={"kind": name}) if kind == "planned" and "kind" not in log.roles else log
        for log, name, kind in zip(logs, names, kinds, strict=True)
    ]


def _may_name_asset(name: str) -> bool:
    rest = phrases("values", "months").removed_from(
        phrases("values", "plain_sheet_names").removed_from(fold(name))
    )
    return any(letter.isalpha() for letter in rest)
