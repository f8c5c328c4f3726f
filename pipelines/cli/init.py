"""`wearline init`: a site folder made from one register, with a commented `site.yaml`."""

import json
import re
import shutil
import textwrap
from collections.abc import Iterator, Sequence
from importlib.resources import files
from pathlib import Path
from string import Template

from wearline.pipelines.cli.terminal import show
from wearline.pipelines.site import REGISTERS_FOLDER, SETTINGS_FILE, load_site, site_key
from wearline.pipelines.steps.intake import clean_logs, raw_rows
from wearline.transforms.columns.kind_columns import kinds_by_header
from wearline.transforms.columns.roles import FORM_ROLES
from wearline.transforms.errors import InputError
from wearline.transforms.files.formats import is_table_file
from wearline.transforms.notes import some
from wearline.transforms.records.log import Log
from wearline.transforms.values.kinds import KINDS, is_flag_column, kinds_of

_PLAIN = re.compile(r"(?!(?i:null|true|false)$)[^\W\d][\w .()/-]*(?<! )")
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")
_MOST_KIND_VALUES = 100


def init(file: Path, folder: Path | None) -> None:
    """Where only the user can settle something, the folder is made and the refusal says what to add."""
    if not file.is_file():
        raise InputError(str(file), "there is no such file", "Name one register, as CSV or a workbook.")
    folder = folder or Path(site_key(file))
    settings_path, copy = folder / SETTINGS_FILE, folder / REGISTERS_FOLDER / file.name
    is_in_place = copy.exists() and copy.samefile(file)
    for taken in (settings_path, *([] if is_in_place else [copy])):
        if taken.exists():
            raise InputError(str(taken), "it exists already", "Name another folder, or remove it.")
    logs = raw_rows(load_site(file), {})["raw_rows"]
    template = Template(files(__package__).joinpath("site_template.txt").read_text(encoding="utf-8"))
    settings = template.substitute(
        name=_quoted(folder.resolve().name),
        files=REGISTERS_FOLDER if is_table_file(file) else _quoted(f"{REGISTERS_FOLDER}/{file.name}"),
        reading="\n".join(f"    {line}" for line in _reading_lines(logs)),
    )
    try:
        copy.parent.mkdir(parents=True, exist_ok=True)
        if not is_in_place:
            shutil.copyfile(file, copy)
        settings_path.write_text(settings, encoding="utf-8")
    except OSError as error:
        raise InputError(
            str(folder), f"it can't be written ({error.strerror})", "Name another folder."
        ) from None
    show(f"Wrote {settings_path}, with the register in {copy.parent}.")
    site = load_site(folder)
    if refusal := clean_logs(site, raw_rows(site, {})["raw_rows"]).refusal:
        raise refusal
    show(f'Read the settings over, then run: wearline run "{folder}"')


def _quoted(text: str) -> str:
    escaped = _UNPRINTABLE.sub(" ", text)
    return text if _PLAIN.fullmatch(text) else json.dumps(escaped, ensure_ascii=False)


def _list(texts: Sequence[str]) -> str:
    return f"[{', '.join(map(_quoted, texts))}]"


def _reading_lines(logs: list[Log]) -> Iterator[str]:
    if sheets := [log.table.sheet for log in logs if log.table.sheet]:
        yield "# These sheets hold the log. Naming them would shut out any that are added later."
        yield f"# sheet: {_list(sheets)}"
    yield from _column_lines(logs)
    for doubt in dict.fromkeys(note.text for log in logs for note in log.notes if note.is_warning):
        yield from (f"# {line}" for line in textwrap.wrap(f"Check: {_UNPRINTABLE.sub(' ', doubt)}", 100))
    yield from _kind_lines(logs)
    evidence = logs[0].order_evidence
    if evidence.order and all(log.order_evidence.order in (evidence.order, None) for log in logs):
        yield f"date_order: {evidence.order}  # as this file shows; it also settles exports that don't"
    elif evidence.matters:
        yield "# date_order: dmy  # dmy if 03/04 is 3 April, mdy if it is March 4"
    yield (
        "# duration_unit: min  # s, min, h or day"
        if logs[0].form == "stop"
        else "# age_unit: h  # s, min, h or day"
    )
    if len(logs[0].roles.get("start", ())) > 1:
        yield '# day_starts_at: "06:00"  # if the date is the shift\'s, so that 02:00 falls on the next day'


def _column_lines(logs: list[Log]) -> Iterator[str]:
    first = logs[0]
    is_shared = all(log.roles == first.roles for log in logs)
    mark = "" if is_shared else "# "
    yield "# The column for each role. A list is joined, and [] means there is none."
    if not is_shared:
        yield "# The sheets' headers differ, so each is recognised by itself. The first is read like this:"
    yield f"{mark}columns:"
    for role, headers in first.roles.items():
        yield f"{mark}  {role}: {_quoted(headers[0]) if len(headers) == 1 else _list(headers)}"
    # A role that was passed over on purpose must not come back once its rival is named.
    if first.form == "stop" and first.roles.keys() & {"end", "duration"}:
        yield from (f"{mark}  {role}: []" for role in FORM_ROLES["stop"][2:] if role not in first.roles)
    cast = {header for headers in first.roles.values() for header in headers}
    if unused := [_quoted(header) for header in first.table.columns if header not in cast]:
        yield f"  # Not used: {some(unused, 40)}"


def _kind_lines(logs: list[Log]) -> Iterator[str]:
    worded = [log for log in logs if "kind" in log.roles and not kinds_by_header(log.roles["kind"])]
    values = sorted({value for log in worded for value in log.cells("kind", " ").values.to_pylist()} - {""})
    if not values or len(values) > _MOST_KIND_VALUES or is_flag_column(values):
        return
    kinds = kinds_of("", values, {}, is_dated_stop=True)
    by_kind = {
        kind: [value for value, own in zip(values, kinds, strict=True) if own == kind]
        for kind in (*KINDS, None)
    }
    yield "kinds:"
    yield from (f"  {kind}: {_list(by_kind[kind])}" for kind in KINDS if by_kind[kind] or kind in KINDS[:2])
    if by_kind[None]:
        yield f"  # Not known, so counted as other until you list them above: {_list(by_kind[None])}"
