"""Writes the `site.yaml` of a new site: what is settled as settings, and what is open as comments."""

import textwrap
from collections.abc import Iterator, Sequence
from importlib.resources import files
from string import Template
from typing import Any

from wearline.pipelines.answers import Entry
from wearline.pipelines.examination import Examination
from wearline.transforms.columns.roles import FORM_ROLES
from wearline.transforms.notes import some
from wearline.transforms.questions import LINES, Question, Settings, one_line
from wearline.transforms.reading.choices import kinds_setting, setting_of
from wearline.transforms.records.log import Log

_WIDTH = 100


def site_yaml(name: str, entries: Sequence[Entry], examined: Examination | None, of_site: Settings) -> str:
    """`of_site` has the answers that are about the whole site."""
    logs = examined.logs if examined else []
    open_questions = examined.questions if examined else []
    lines = []
    for entry in entries:
        own = [
            log
            for log in logs
            if len(entries) == 1 or log.table.sheet in entry.get("sheet", [log.table.sheet])
        ]
        places = {log.place for log in own} | {(log.table.file, None) for log in own}
        questions = [
            each for each in open_questions if each.setting != LINES and (not own or each.places[0] in places)
        ]
        lines.append(f"  - {one_line({'files': entry['files']})}  # later exports go beside this one")
        lines += [f"    {line}" for line in _entry_lines(entry, own, questions)]
    lines += ["", one_line(of_site)] if of_site else []
    for question in (each for each in open_questions if each.setting == LINES):
        lines += ["", *_question_lines(question, "")]
    template = Template(files(__package__).joinpath("site_template.txt").read_text(encoding="utf-8"))
    return template.substitute(name=one_line({"name": name}), registers="\n".join(lines))


def _comment(text: str, indent: str = "") -> Iterator[str]:
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return (f"{indent}# {line}" for line in textwrap.wrap(printable, _WIDTH))


def _entry_lines(entry: Entry, logs: list[Log], questions: list[Question]) -> Iterator[str]:
    """Nothing is written as settled that the answer to an open question might change."""
    open_settings = [choice.settings for question in questions for choice in question.choices]
    open_keys = {key for settings in open_settings for key in settings}
    open_roles = {role for settings in open_settings for role in settings.get("columns", ())}
    is_one_layout = (
        bool(logs) and "sheet" not in open_keys and all(log.roles == logs[0].roles for log in logs)
    )
    found = (
        _found(logs, open_keys | ({"kinds"} if "kind" in open_roles else set()), open_roles)
        if is_one_layout
        else {}
    )
    settled = found | entry | {"columns": found.get("columns", {}) | entry.get("columns", {})}
    if (
        "sheet" not in entry
        and "sheet" not in open_keys
        and (sheets := [log.table.sheet for log in logs if log.table.sheet])
    ):
        yield "# These sheets hold the log. Naming them would shut out any that are added later."
        yield f"# {one_line({'sheet': sheets})}"
    for key, value in settled.items():
        if key == "kinds":
            yield from ["kinds:", *(f"  {one_line({kind: values})}" for kind, values in value.items())]
        elif key not in ("files", "columns"):
            yield one_line({key: value})
    yield from _hints(logs, settled.keys() | open_keys)
    of_columns = [each for each in questions if any("columns" in choice.settings for choice in each.choices)]
    for question in (each for each in questions if each not in of_columns):
        yield from _question_lines(question, "")
    yield from _column_lines(settled["columns"], logs, is_one_layout)
    # A choice of kind may bring a line that ends the block of columns, so it comes last.
    for question in sorted(of_columns, key=lambda each: each.setting == "columns.kind"):
        yield from _question_lines(question, "  ")


def _found(logs: list[Log], open_keys: set[str], open_roles: set[str]) -> dict[str, Any]:
    first = logs[0]
    columns: dict[str, Any] = {role: setting_of(headers) for role, headers in first.roles.items()}
    # A role that was passed over on purpose must not come back once its rival is named.
    if first.form == "stop" and first.roles.keys() & {"end", "duration"}:
        columns |= {role: [] for role in FORM_ROLES["stop"][2:] if role not in columns}
    # A column that is in question for one role must stay free of the others.
    found: dict[str, Any] = {
        "columns": {role: each for role, each in columns.items() if role not in open_roles}
    }
    if open_roles:
        decisive = ("asset", "kind", "stopped", *FORM_ROLES[first.form])
        found["columns"] = {role: each for role, each in found["columns"].items() if role in decisive}
    if first.kinds and "kinds" not in open_keys:
        found["kinds"] = kinds_setting(first.kinds)
    orders = {log.order_evidence.order for log in logs} - {None}
    return found | ({"date_order": orders.pop()} if len(orders) == 1 else {})


def _hints(logs: list[Log], present: set[str]) -> Iterator[str]:
    for doubt in dict.fromkeys(note.text for log in logs for note in log.notes if note.is_warning):
        yield from _comment(f"Check: {doubt}")
    unit = "duration_unit" if not logs or logs[0].form == "stop" else "age_unit"
    if logs and unit not in present:
        others = "; or km, mi, t or cycles" * (unit == "age_unit")
        yield f"# {unit}: {logs[0].duration_unit or 'h'}  # s, min, h or day{others}"
    if logs and len(logs[0].roles.get("start", ())) > 1:
        yield '# day_starts_at: "06:00"  # if the date is the shift\'s, so that 02:00 falls on the next day'


def _column_lines(columns: dict[str, Any], logs: list[Log], is_one_layout: bool) -> Iterator[str]:
    yield "# The column for each role. A list is joined, [] means there is none, and the rest are recognised."
    yield "columns:"
    yield from (f"  {one_line({role: headers})}" for role, headers in columns.items())
    if is_one_layout:
        used = {header for headers in {**logs[0].roles, **logs[0].details}.values() for header in headers}
        if unused := [header for header in logs[0].table.columns if header not in used]:
            yield from _comment(f"Not used: {some(unused, 40)}", "  ")


def _question_lines(question: Question, indent: str) -> Iterator[str]:
    yield from _comment(f"OPEN QUESTION: {question.question}", indent)
    yield from _comment("To answer, take the # and its space off the lines under the true choice.", indent)
    for number, choice in enumerate(question.choices, start=1):
        remarks = ["taken for now" if choice is question.taken else "", str(choice.figures or choice.effect)]
        about = "; ".join(filter(None, remarks))
        yield from _comment(f"Choice {number}, {choice.label}{f' ({about})' if about else ''}", indent)
        yield from (
            f"  # {one_line({role: headers})}" for role, headers in choice.settings.get("columns", {}).items()
        )
        yield from (
            f"# {one_line({key: value})}" for key, value in choice.settings.items() if key != "columns"
        )
