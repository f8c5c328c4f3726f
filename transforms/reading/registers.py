"""From the tables of a site's files to its logs, with the questions that stay open."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from wearline.transforms.columns.detail_rules import detail_roles, with_trade
from wearline.transforms.columns.survey import find_header
from wearline.transforms.errors import InputError
from wearline.transforms.files.header import SAME_HEADER
from wearline.transforms.files.table import Table
from wearline.transforms.notes import Note, some
from wearline.transforms.questions import Question
from wearline.transforms.reading.choices import reasons_for
from wearline.transforms.reading.column_notes import notes_of
from wearline.transforms.reading.contest import Contest
from wearline.transforms.reading.meter_column import with_meter
from wearline.transforms.reading.refusals import refusal_of
from wearline.transforms.reading.sheet_names import with_sheet_names
from wearline.transforms.reading.sheets import SheetLog, choose_sheets, overlap
from wearline.transforms.reading.site_questions import site_questions
from wearline.transforms.reading.tables import NoRecordsError, SheetTable
from wearline.transforms.records.log import Log
from wearline.transforms.records.options import ReadOptions
from wearline.transforms.vocabulary import compact


@dataclass(frozen=True)
class RegisterFile:
    name: str
    sheets: Sequence[SheetTable]
    options: ReadOptions


@dataclass(frozen=True)
class Registers:
    """`contests` are those behind the logs."""

    logs: list[Log]
    contests: list[Contest]
    questions: list[Question]


def read_registers(files: Sequence[RegisterFile], today: date) -> Registers:
    """Tables with the same headers and settings, as monthly exports have, are read alike."""
    outcomes = _contests(files, today)
    logs: list[Log] = []
    contests: list[Contest] = []
    questions: list[Question] = []
    empty = []
    for file in files:
        try:
            chosen, question = _logs_of(file, outcomes, today)
        except NoRecordsError as refusal:
            empty.append(refusal)
            continue
        questions += [question] if question else []
        logs += with_sheet_names([with_meter(each.log, each.contest.search.survey) for each in chosen])
        for sheet in chosen:
            if sheet.contest not in contests:
                contests.append(sheet.contest)
                sheet.log.notes.extend(notes_of(sheet.contest))
    if empty and not logs:
        raise InputError(*empty[0].args)
    for refused in empty:
        logs[0].notes.append(Note("Rows", f"{refused.place} has a header and no records."))
    return Registers(logs, contests, questions + site_questions(contests))


def _contests(files: Sequence[RegisterFile], today: date) -> dict[SheetTable, SheetLog | InputError]:
    outcomes: dict[SheetTable, SheetLog | InputError] = {}
    layouts: dict[tuple[object, ...], list[tuple[SheetTable, Table, ReadOptions]]] = defaultdict(list)
    for file in files:
        for sheet in file.sheets:
            if isinstance(sheet.table, InputError):
                outcomes[sheet] = sheet.table
            else:
                layout = (id(file.options), sheet.is_hidden, *sheet.table.columns)
                layouts[layout].append((sheet, sheet.table, file.options))
    for members in layouts.values():
        sheets, tables, options = zip(*members, strict=True)
        try:
            contest = Contest(tables, options[0], today)
            if refusal := refusal_of(contest):
                raise refusal
            stated_details = {
                role: tuple(find_header(tables[0], role, name) for name in names)
                for role, names in options[0].details.items()
            }
        except InputError as refusal:
            outcomes |= dict.fromkeys(sheets, refusal)
            continue
        reading = contest.winner.reading
        reasons = {
            role: reasons_for(each for each in reading.evidence if each.role == role)
            for role in reading.roles
        }
        roles = with_trade(contest.search.survey, reading.roles)
        details = detail_roles(contest.search.survey, roles, stated_details)
        for sheet, log in zip(sheets, contest.logs(reading), strict=True):
            described = replace(log, roles=roles, details=details, notes=list(sheet.notes), reasons=reasons)
            outcomes[sheet] = SheetLog(described, contest, sheet.is_hidden)
    return outcomes


def _logs_of(
    file: RegisterFile, outcomes: Mapping[SheetTable, SheetLog | InputError], today: date
) -> tuple[list[SheetLog], Question | None]:
    found = [log for sheet in file.sheets if isinstance(log := outcomes[sheet], SheetLog)]
    refused = {sheet: error for sheet in file.sheets if isinstance(error := outcomes[sheet], InputError)}
    named = [name.strip() for name in file.options.sheets]
    for sheet, refusal in refused.items():
        if sheet.name in named and not isinstance(refusal, NoRecordsError):
            raise refusal
    if not found:
        raise refused[max(refused, key=lambda sheet: sheet.cells)]
    if file.options.sheets:
        return found, None
    chosen, question = choose_sheets(found, today)
    main = chosen[0].log
    unread = [sheet.name for sheet in refused if _has_headers_of(sheet, main)]
    if passed_over := [each.log.table.sheet for each in found if each not in chosen] + unread:
        text = f"{file.name}: these sheets also hold records, and were not read: {some(passed_over)}."
        main.notes.append(Note("Sheets", f"{text} To read one, list it under `sheet`.", bool(unread)))
    return chosen, question


def _has_headers_of(sheet: SheetTable, main: Log) -> bool:
    """Whether a sheet that could not be read has the log's headers and rows of its own."""
    if isinstance(sheet.table, InputError) or len(sheet.table) < 2:
        return False
    return overlap({*map(compact, sheet.table.columns)}, {*map(compact, main.table.columns)}) >= SAME_HEADER
