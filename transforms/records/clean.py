"""Applies the rules for records to a site's logs, and gives the clean events and the fate of every row."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.transforms.errors import InputError
from wearline.transforms.files.cells import Cells
from wearline.transforms.notes import Note, some
from wearline.transforms.plant.lines import FoundLines, find_lines
from wearline.transforms.plant.machines import Plant
from wearline.transforms.questions import Question
from wearline.transforms.records.all_hours import doubt_all_hours
from wearline.transforms.records.corrections import merge_machines, set_rows_aside, with_stated_names
from wearline.transforms.records.data_rows import only_data_rows
from wearline.transforms.records.descriptions import Descriptions, describe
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
    plant: Plant
    questions: list[Question]
    notes: list[Note]
    refusal: InputError | None


def records_in(found: Sequence[Log]) -> list[tuple[Log, np.ndarray]]:
    """Each log without its titles and totals, and which of its rows took a cell from the row above."""
    logs = [log for log in map(only_data_rows, found) if len(log.table)]
    if not logs:
        raise InputError(found[0].table.place, "there are no records below the header", "Export it again.")
    return list(map(with_dittos_filled, logs))


def apply_rules(found: Sequence[Log], site: SiteOptions) -> Rows:
    filled, copied_down = zip(*records_in(found), strict=True)
    rows = read_rows(filled, copied_down, site.timezone)
    stated_assets = [name for each in site.machines for name in (each.asset, *each.merges)]
    unify_spellings(rows, [*site.listed_assets, *stated_assets])
    merge_machines(rows, site.machines, site.listed_assets)
    mark_duplicates(rows)
    end_at_next_change(rows)
    mark_kept_running(rows)
    set_rows_aside(rows, site.set_aside)
    apply_window(rows, site)
    return rows


def clean(found: Sequence[Log], site: SiteOptions, questions: Sequence[Question]) -> Cleaned:
    rows = apply_rules(found, site)
    used = np.flatnonzero(rows.fates.is_used())
    described = describe(rows, used, site)
    events = _events(rows, used, described, site.timezone)
    lines = FoundLines()
    # Vehicles that seldom stop together share a workshop, or a fitter, and are no line.
    if not site.states_lines and not described.is_mobile_plant:
        lines = find_lines(events, described.machines, site.name, rows.logs[0].place)
    rows.notes.extend([*described.notes, *lines.notes])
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
    plant = Plant(with_stated_names(described.machines, site.machines), lines.lines)
    return Cleaned(
        events,
        _register_rows(rows),
        _columns(rows),
        described.unmatched_words,
        plant,
        [*questions, *lines.questions],
        notes,
        refusal,
    )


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


def _events(rows: Rows, used: np.ndarray, described: Descriptions, zone: str | None) -> pd.DataFrame:
    events = rows.values.drop(columns=["log", "row_no"]).iloc[used].reset_index(drop=True)
    for name in ("started", "ended", "last_good"):
        seconds = events.pop(f"{name}_s").to_numpy()
        events[f"{name}_utc"] = as_datetimes(seconds)
        events[f"{name}_at"] = as_datetimes(to_local(seconds, zone))
    labels = described.labels | {"form": _per_log(rows, [log.form for log in rows.logs]).take(used)}
    columns = {name: cells.categorical() for name, cells in labels.items()}
    return events.assign(row_id=used + 1, **columns, **described.amounts)


def _columns(rows: Rows) -> pd.DataFrame:
    """One row for each role of each log."""
    records = []
    for log in rows.logs:
        table = log.table
        about: dict[str, object] = {"file": table.file, "sheet": table.sheet, "format": table.format}
        about |= {"header_row": table.header_row, "form": log.form}
        for role, headers in {**log.roles, **log.details}.items():
            chosen_by = "settings" if role in {*log.options.columns, *log.options.details} else "recognised"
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
