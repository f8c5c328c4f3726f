"""Sorts every row into failure, planned, other or end, and says which words were taken for which."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from wearline.transforms.columns.kind_columns import kinds_by_header
from wearline.transforms.errors import InputError
from wearline.transforms.files.cells import Cells, stacked
from wearline.transforms.names import name_key
from wearline.transforms.notes import Note, some
from wearline.transforms.questions import Question, Unanswered
from wearline.transforms.records.hours_by_kind import header_with_hours
from wearline.transforms.records.log import Log
from wearline.transforms.values.kinds import KINDS, built_in_kind, kinds_of, says_yes

_TOPIC = "Kinds"
_BLANK = "blank"
_MUCH = 0.1
_COMMONEST_REMARKS = 200
_ROWS_SAMPLED, _MOST_SAMPLES = 2000, 3
_MEND = "Name a `kind` column and list its `kinds` to part them."


def read_kinds(logs: Sequence[Log], notes: list[Note]) -> Cells:
    """With no kind column a row is a failure. With one, a blank or unknown value is other."""
    tallies: dict[str | None, Counter[str]] = defaultdict(Counter)
    columns = []
    for log in logs:
        if "kind" not in log.roles and "kind" not in log.implied:
            columns.append(Cells.repeated("failure", len(log.table)))
            notes.append(Note(_TOPIC, "There is no kind column, so every row is a failure."))
            continue
        cells = _kind_cells(log, notes)
        notes += [*_doubt_loose_failures(log, cells), *_doubt_unmatched_kinds(log, cells)]
        values, kinds = cells.values.to_pylist(), _kinds(log, cells)
        for value, kind, count in zip(values, kinds, cells.counts(), strict=True):
            tallies[kind][value[:60] or _BLANK] += int(count)
        columns.append(_with_running(log, cells, cells.renamed([kind or "other" for kind in kinds])))
    kinds_by_row = stacked(columns)
    notes += _tally_notes(tallies, len(kinds_by_row))
    return kinds_by_row


@dataclass(frozen=True)
class KindValue:
    """A value of the kind column, and what it is taken for. `remarks` are the commonest on its rows.

    `is_listed` says that the settings name it.
    """

    value: str
    kind: str
    rows: int
    remarks: tuple[str, ...]
    is_listed: bool


def kind_values(logs: Sequence[Log], most: int) -> list[KindValue]:
    """The commonest first, of logs that are read alike."""
    if "kind" not in logs[0].roles and "kind" not in logs[0].implied:
        return []
    cells = stacked([_kind_cells(log, []) for log in logs])
    remarks = stacked([log.cells("text" if "text" in log.roles else "mode", "; ") for log in logs])
    values, kinds, counts = cells.values.to_pylist(), _kinds(logs[0], cells), cells.counts()
    found, listed = [], {name_key(value) for each in logs[0].options.kinds.lists.values() for value in each}
    for code in np.argsort(-counts, kind="stable")[:most]:
        own = remarks.take(np.flatnonzero(cells.codes == code)[:_ROWS_SAMPLED])
        commonest = own.values.take(np.argsort(-own.counts(), kind="stable")).to_pylist()
        samples = tuple(text for text in commonest if text not in ("", values[code]))[:_MOST_SAMPLES]
        is_listed = name_key(values[code]) in listed
        found.append(KindValue(values[code], kinds[code] or "other", int(counts[code]), samples, is_listed))
    return found


def _kinds(log: Log, cells: Cells) -> list[str | None]:
    header = log.roles.get("kind", ("",))[0]
    return kinds_of(header, cells.values.to_pylist(), log.kinds, is_dated_stop=log.form == "stop")


def _kind_cells(log: Log, notes: list[Note]) -> Cells:
    if kinds_by_header(log.roles.get("kind", ())):
        return header_with_hours(log, notes)
    return log.cells("kind", " ")


def _with_running(log: Log, cells: Cells, kinds: Cells) -> Cells:
    """Where the kind is blank or unticked, a status like "Operating" says that the row is no stop."""
    is_unticked = cells.per_row(
        [value == "" or says_yes(value) is False for value in cells.values.to_pylist()]
    )
    rows = np.flatnonzero(is_unticked & kinds.per_row(pc.not_equal(kinds.values, "planned")))
    status = log.cells("status").take(rows)
    is_running = [(built_in_kind(value) or ("",))[0] == "running" for value in status.values.to_pylist()]
    rows = rows[status.per_row(np.array(is_running, bool))]
    return kinds.replaced(rows, Cells.repeated("running", len(rows)))


def _doubt_loose_failures(log: Log, cells: Cells) -> list[Note]:
    """A dispatch system's "Down" covers a service as well as a breakdown."""
    if log.options.kinds or len(cells.values) > _COMMONEST_REMARKS:
        return []
    is_loose = [built_in_kind(value) == ("failure", "likely") for value in cells.values.to_pylist()]
    if not (examples := _planned_remarks(log, np.flatnonzero(cells.per_row(is_loose)))):
        return []
    return [Note(_TOPIC, f"Some failures read like planned work: {examples}. {_MEND}", is_warning=True)]


def _doubt_unmatched_kinds(log: Log, cells: Cells) -> list[Note]:
    """Values that were listed for another column match nothing here, and `otherwise` then decides alone."""
    listed = log.options.kinds.listed_keys
    if not (listed and log.options.kinds.otherwise) or listed & {*map(name_key, cells.values.to_pylist())}:
        return []
    text = (
        f"None of the values under `kinds` is in {log.named('kind')} of {log.table.place}. "
        "If they were listed for another column, take `kinds` out."
    )
    return [Note(_TOPIC, text, is_warning=True)]


def _planned_remarks(log: Log, rows: np.ndarray) -> str:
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


def refuse_no_failures(logs: Sequence[Log], kinds: Cells, questions: Sequence[Question]) -> InputError | None:
    """A site with no failure at all, and with kinds that nothing explains, has not been understood."""
    if "failure" in kinds.values.to_pylist():
        return None
    for log in (log for log in logs if "kind" in log.roles):
        cells = _kind_cells(log, [])
        place, values = f"{log.table.place}, column {log.named('kind')}", cells.values.to_pylist()
        cause = "no row is of a kind known as a failure"
        for question in questions:
            if question.taken is None and log.place in question.places:
                return Unanswered(place, f"{cause}. {question.question}", question)
        if unknown := [value for value, kind in zip(values, _kinds(log, cells), strict=True) if kind is None]:
            return InputError(
                place,
                f"{cause}. The unknown kinds are {some(sorted(value or _BLANK for value in unknown), 12)}",
                "In site.yaml, list those that are failures under `kinds` as `failure`. "
                "If every row is one, put `kind: []` under `columns`.",
            )
    return None
