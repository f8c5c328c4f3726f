"""Applies the rules for records to a site's logs, and gives the clean events and the fate of every row."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.transforms.errors import InputError
from wearline.transforms.files.cells import Cells
from wearline.transforms.notes import Note, some
from wearline.transforms.questions import Question
from wearline.transforms.records.all_hours import doubt_all_hours
from wearline.transforms.records.data_rows import only_data_rows
from wearline.transforms.records.dittos import with_dittos_filled
from wearline.transforms.records.duplicates import mark_duplicates
from wearline.transforms.records.fates import Fate
from wearline.transforms.records.kept_running import mark_kept_running
from wearline.transforms.records.log import Log
from wearline.transforms.records.options import SiteOptions
from wearline.transforms.records.row_kinds import refuse_no_failures
from wearline.transforms.records.rows import Rows, read_rows
from wearline.transforms.records.spellings import unify_spellings
from wearline.transforms.records.state_changes import end_at_next_change
from wearline.transforms.records.window import apply_window
from wearline.transforms.text.classify import classify
from wearline.transforms.values.kinds import built_in_kind
from wearline.transforms.values.moments import as_datetimes
from wearline.transforms.values.zones import to_local

# In a short register, a few slips are over a fifth without showing that it was misread.
SLIPS_ALLOWED = 3


@dataclass(frozen=True)
class Cleaned:
    """`refusal` is why a run must stop, if it must. The rest still shows what was understood."""

    events: pd.DataFrame
    register_rows: pd.DataFrame
    columns: pd.DataFrame
    unmatched_words: pd.DataFrame
    notes: list[Note]
    refusal: InputError | None


def apply_rules(found: Sequence[Log], site: SiteOptions) -> Rows:
    logs = [log for log in map(only_data_rows, found) if len(log.table)]
    if not logs:
        raise InputError(found[0].table.place, "there are no records below the header", "Export it again.")
    filled, copied_down = zip(*map(with_dittos_filled, logs), strict=True)
    rows = read_rows(filled, copied_down, site.timezone)
    unify_spellings(rows)
    mark_duplicates(rows)
    end_at_next_change(rows)
    mark_kept_running(rows)
    apply_window(rows, site)
    return rows


def clean(found: Sequence[Log], site: SiteOptions, questions: Sequence[Question]) -> Cleaned:
    rows = apply_rules(found, site)
    events, unmatched_words = _events(rows, site)
    skipped = sum(len(log.table) for log in found) - len(rows.values)
    if skipped:
        rows.notes.append(
            Note("Rows", f"Titles, totals and rows with no record in them were passed over: {skipped:,}.")
        )
    refusal = (
        refuse_no_failures(rows.logs, rows.texts["kind"], questions)
        or _refusal(rows, site)
        or doubt_all_hours(rows, questions)
    )
    notes = list(dict.fromkeys(rows.notes))
    return Cleaned(events, _register_rows(rows), _columns(rows), unmatched_words, notes, refusal)


def _per_log(rows: Rows, texts: Sequence[str | None]) -> Cells:
    by_log = Cells.of(texts)
    return Cells(rows.per_row(list(by_log.codes)), by_log.values)


def _register_rows(rows: Rows) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "row_id": np.arange(1, len(rows.values) + 1),
            "file": _per_log(rows, [log.table.file for log in rows.logs]).categorical(),
            "sheet": _per_log(rows, [log.table.sheet for log in rows.logs]).categorical(),
            "row_no": rows.column("row_no"),
            "status": rows.fates.statuses(),
            "reason": rows.fates.reasons(),
            "is_faulty": rows.fates.is_faulty(),
        }
    )


def _events(rows: Rows, site: SiteOptions) -> tuple[pd.DataFrame, pd.DataFrame]:
    used = np.flatnonzero(rows.fates.is_used())
    texts = {role: cells.take(used) for role, cells in rows.texts.items()}
    texts["record_id"] = texts.pop("id")
    texts["form"] = _per_log(rows, [log.form for log in rows.logs]).take(used)
    says_end = [(built_in_kind(mode) or ("",))[0] == "end" for mode in texts["mode"].values.to_pylist()]
    texts["mode"] = texts["mode"].blanked(
        texts["mode"].per_row(np.array(says_end, bool)) & rows.is_kind("end")[used]
    )
    has_column = {
        role: rows.per_row([role in log.roles for log in rows.logs])[used] for role in ("subsystem", "mode")
    }
    classified = classify(texts, has_column, site.subsystems, site.modes)
    rows.notes.extend(classified.notes)
    events = rows.values.drop(columns=["log", "row_no"]).iloc[used].reset_index(drop=True)
    for name in ("started", "ended", "last_good"):
        seconds = events.pop(f"{name}_s").to_numpy()
        events[f"{name}_utc"] = as_datetimes(seconds)
        events[f"{name}_at"] = as_datetimes(to_local(seconds, site.timezone))
    labels = {name: cells.categorical() for name, cells in (texts | classified.columns).items()}
    return events.assign(row_id=used + 1, **labels), classified.unmatched_words


def _columns(rows: Rows) -> pd.DataFrame:
    """One row for each role of each log."""
    records = []
    for log in rows.logs:
        table = log.table
        about: dict[str, object] = {"file": table.file, "sheet": table.sheet, "format": table.format}
        about |= {"header_row": table.header_row, "form": log.form}
        for role, headers in log.roles.items():
            chosen_by = "settings" if role in log.options.columns else "recognised"
            found = {"headers": " + ".join(headers), "reason": "; ".join(log.reasons.get(role, ())) or None}
            records.append(about | {"role": role, "chosen_by": chosen_by} | found)
        records += [
            about | {"role": role, "headers": None, "chosen_by": "sheet_name"} for role in log.implied
        ]
    return pd.DataFrame(records)


def _refusal(rows: Rows, site: SiteOptions) -> InputError | None:
    files = _per_log(rows, [log.table.file for log in rows.logs])
    faulty = np.bincount(files.codes, rows.fates.is_faulty())
    for code, (bad, total) in enumerate(zip(faulty, files.counts(), strict=True)):
        if bad > site.max_set_aside * total and (bad > SLIPS_ALLOWED or bad > total / 2):
            return InputError(
                files.values[code].as_py(),
                f"{bad:,.0f} of its {total:,} rows ({bad / total:.0%}) would be set aside. "
                + _why(rows, rows.fates.is_faulty() & (files.codes == code)),
                "Mend those rows, or the `columns` and `date_order` in site.yaml; "
                "`wearline check` shows how the file "
                "is read. To go on without them, add `quality: "
                f"{{max_set_aside: {np.ceil(bad / total * 20) / 20:g}}}`.",
            )
    if not rows.fates.is_used().any():
        return InputError(
            some(files.values.to_pylist(), 3),
            f"no row is left to use. {_why(rows, ~rows.fates.is_used())}",
            "Check `period` in site.yaml, and the as-of day.",
        )
    return None


def _why(rows: Rows, is_asked: np.ndarray) -> str:
    """The commonest reasons among these rows, each with its first rows and a sample of the cells."""
    codes = pd.Series(rows.fates.codes[is_asked]).value_counts().index[:3]
    sentences = []
    for code in codes:
        places = np.flatnonzero(is_asked & (rows.fates.codes == code))
        number = rows.column("log")[places[0]]
        log, row = rows.logs[number], places[0] - np.searchsorted(rows.column("log"), number)
        timed = [
            header for role, headers in log.roles.items() if role not in rows.texts for header in headers
        ]
        cells = ", ".join(f"{header}: {log.table.columns[header][row][:30]!r}" for header in timed[:4])
        sentences.append(
            f"{list(Fate)[code].reason} in row {some(list(rows.column('row_no')[places]), 3)} ({cells})"
        )
    return ". ".join(sentences)
