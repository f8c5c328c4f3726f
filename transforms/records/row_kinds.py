"""Sorts every row into failure, planned, other or end, and says which words were taken for which."""

import json
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from wearline.transforms.columns.kind_columns import kinds_by_header
from wearline.transforms.errors import InputError
from wearline.transforms.files.cells import Cells, stacked
from wearline.transforms.notes import Note, some
from wearline.transforms.records.hours_by_kind import header_with_hours
from wearline.transforms.records.log import Log
from wearline.transforms.values.kinds import KINDS, built_in_kind, kinds_of

_TOPIC = "Kinds"
_BLANK = "blank"
_MUCH = 0.1
_COMMONEST_REMARKS = 200
_MEND = "Name a `kind` column and list its `kinds` to part them."


def read_kinds(logs: Sequence[Log], notes: list[Note]) -> Cells:
    """With no kind column a row is a failure. With one, a blank or unknown value is other."""
    tallies: dict[str | None, Counter[str]] = defaultdict(Counter)
    columns = []
    for log in logs:
        if "kind" not in log.roles and "kind" not in log.implied:
            columns.append(Cells.repeated("failure", len(log.table)))
            notes.append(_without_kinds(log))
            continue
        cells = _kind_cells(log, notes)
        notes += _doubt_loose_failures(log, cells)
        values = cells.values.to_pylist()
        header = log.roles.get("kind", ("",))[0]
        kinds = kinds_of(header, values, log.options.kinds, is_dated_stop=log.form == "stop")
        for value, kind, count in zip(values, kinds, cells.counts(), strict=True):
            tallies[kind][value[:60] or _BLANK] += int(count)
        columns.append(cells.renamed([kind or "other" for kind in kinds]))
    kinds_by_row = stacked(columns)
    if None in tallies and "failure" not in kinds_by_row.values.to_pylist():
        raise _no_failures(next(log for log in logs if "kind" in log.roles), tallies[None])
    notes += _tally_notes(tallies, len(kinds_by_row))
    return kinds_by_row


def _kind_cells(log: Log, notes: list[Note]) -> Cells:
    """What each row says of its kind. Where the kind is blank, a status of "Operating" says it."""
    if kinds_by_header(log.roles.get("kind", ())):
        return header_with_hours(log, notes)
    cells, status = log.cells("kind", " "), log.cells("status")
    says_running = [built_in_kind(value) == ("running", "code") for value in status.values.to_pylist()]
    rows = np.flatnonzero(status.per_row(says_running) & ~cells.is_filled())
    return cells.replaced(rows, status.take(rows)) if len(rows) else cells


def _without_kinds(log: Log) -> Note:
    text = "There is no kind column, so every row is a failure."
    if examples := _planned_remarks(log, slice(None)):
        doubt = f"Some read like planned work: {examples}. {_MEND}"
        return Note(_TOPIC, f"{text} {doubt}", is_warning=True)
    return Note(_TOPIC, text)


def _doubt_loose_failures(log: Log, cells: Cells) -> list[Note]:
    """A dispatch system's "Down" covers a service as well as a breakdown."""
    is_loose = [built_in_kind(value) == ("failure", "likely") for value in cells.values.to_pylist()]
    if log.options.kinds or not (examples := _planned_remarks(log, np.flatnonzero(cells.per_row(is_loose)))):
        return []
    return [Note(_TOPIC, f"Some failures read like planned work: {examples}. {_MEND}", is_warning=True)]


def _planned_remarks(log: Log, rows: np.ndarray | slice) -> str:
    """A few examples, if enough of these rows read like planned work."""
    remarks = log.cells("mode" if "mode" in log.roles else "text").take(rows)
    counts = remarks.counts()
    commonest = {
        remarks.values[int(code)].as_py(): counts[code] for code in (-counts).argsort()[:_COMMONEST_REMARKS]
    }
    planned = sorted(remark for remark in commonest if (built_in_kind(remark) or ("",))[0] == "planned")
    if not planned or sum(commonest[remark] for remark in planned) < _MUCH / 2 * sum(commonest.values()):
        return ""
    return some([f'"{remark[:40]}"' for remark in planned], 3)


def _commonest_first(tally: Counter[str]) -> list[str]:
    return sorted(tally, key=lambda value: (-tally[value], value))


def _tally_notes(tallies: dict[str | None, Counter[str]], rows: int) -> list[Note]:
    def listing(kind: str | None) -> str:
        return some([f"{value} ({tallies[kind][value]:,})" for value in _commonest_first(tallies[kind])])

    known = [f"Rows taken as {kind}: {listing(kind)}." for kind in KINDS if kind in tallies]
    notes = [Note(_TOPIC, " ".join(known))] if known else []
    if None in tallies:
        text = (
            f"These kinds are not known, and count as other: {listing(None)}. "
            "List any failures among them in `kinds`."
        )
        notes.append(Note(_TOPIC, text, is_warning=tallies[None].total() > _MUCH * rows))
    return notes


def _no_failures(log: Log, unknown: Counter[str]) -> InputError:
    values = [value for value in _commonest_first(unknown) if value != _BLANK][:12] or [""]
    quoted = [value if value.isalnum() else json.dumps(value, ensure_ascii=False) for value in values]
    return InputError(
        f"{log.table.place}, column {log.named('kind')}",
        "no row is of a kind known as a failure. "
        f"The unknown kinds are {some(_commonest_first(unknown), 12)}",
        "Sort them in site.yaml, like this, or put `kind: []` under `columns` if every row is a failure:\n"
        f"  registers:\n    - files: {log.table.file}\n"
        f"      kinds: {{failure: [{quoted[0]}], planned: [{', '.join(quoted[1:])}]}}",
    )
