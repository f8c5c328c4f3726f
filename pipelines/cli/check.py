"""`wearline check`: how each file was understood, and what would be set aside or is in doubt.

It writes nothing.
"""

import json
from pathlib import Path

import pandas as pd

from wearline.pipelines.cli.asking import show_question
from wearline.pipelines.cli.check_json import check_document
from wearline.pipelines.cli.terminal import show, show_error
from wearline.pipelines.examination import Examination, examine
from wearline.pipelines.site import Site, find_sites
from wearline.reports.wording import counted, day
from wearline.transforms.files.sheet import place_of
from wearline.transforms.notes import some
from wearline.transforms.questions import LINES
from wearline.transforms.records.clean import Cleaned

_FORMS = {
    "stop": "a stop or work order",
    "life": "the life of a part",
    "age": "an event at a meter reading",
    "gap": "a gap between failures",
}
_CHOSEN_BY = {"settings": "  (from site.yaml)", "recognised": "", "sheet_name": "the sheet's name"}


def check(path: Path, *, as_json: bool = False) -> None:
    """Show every site at the path, and then raise the first thing that would stop a run."""
    examined = []
    for site_path in find_sites(path):
        examined.append(examine(site_path))
        if not as_json:
            _show_site(examined[-1])
    if as_json:
        print(json.dumps(check_document(examined), indent=2, default=str))
    refusals = [each.refusal for each in examined if each.refusal]
    for later in refusals[1:]:
        show_error(str(later))
    if refusals:
        raise refusals[0]


def _show_site(examined: Examination) -> None:
    if examined.site is None:
        return
    show(examined.site.name, "bold")
    if (cleaned := examined.cleaned) is None:
        if not examined.refusal:
            show("  No register: the site has only systems or fault trees.")
        return
    _show_files(cleaned)
    _show_events(cleaned.events)
    show("\nAssumptions", "bold")
    for note in sorted(cleaned.notes, key=lambda note: not note.is_warning):
        show(f"  {'!' if note.is_warning else '-'} {note.text}", "yellow" if note.is_warning else "")
    if len(cleaned.unmatched_words):
        show(f"  - Commonest words with no subsystem: {', '.join(cleaned.unmatched_words['word'][:15])}.")
    if questions := [each for each in examined.questions if each.taken]:
        show("\nOpen questions: a run is provisional until they are answered", "bold")
        for question in questions:
            show_question(question, with_answers=True)
        if examined.site.path.is_file() or any(each.setting != LINES for each in questions):
            show(f"\n  {_how_to_answer(examined.site)}")
        if examined.site.path.is_dir() and any(each.setting == LINES for each in questions):
            show("\n  The answer on `lines` goes at the top level of site.yaml, with no space before it.")
    show()


def _how_to_answer(site: Site) -> str:
    if site.path.is_file():
        return f'To answer them, run: wearline init "{site.path.name}"'
    if site.settings.registers:
        return "To answer one, put the true choice's line in the file's entry under `registers` in site.yaml."
    return "To answer one, add this to site.yaml:\n    registers:\n      - (the line of the true choice)"


def _show_files(cleaned: Cleaned) -> None:
    rows = cleaned.register_rows
    for (file, sheet), columns in cleaned.columns.fillna({"sheet": ""}).groupby(
        ["file", "sheet"], sort=False
    ):
        first = columns.iloc[0]
        show(f"\n{place_of(file, sheet)}", "bold")
        show(f"  Read as {first['format']}, with the header in row {first['header_row']}.")
        show(f"  Each row is {_FORMS[first['form']]}.")
        for column in columns.itertuples():
            why = (
                f"  ({column.reason})" if column.chosen_by == "recognised" and pd.notna(column.reason) else ""
            )
            show(f"    {column.role:<15}{column.headers or ''}{_CHOSEN_BY[column.chosen_by]}{why}")
        _show_fates(
            rows[(rows["file"] == file) & ((rows["sheet"] == sheet) if sheet else rows["sheet"].isna())]
        )


def _show_fates(rows: pd.DataFrame) -> None:
    counts = rows["status"].value_counts()
    show(
        f"  {counted(len(rows), 'row')}: {counts['used']:,} used, {counts['duplicate']:,} duplicate, "
        f"{counts['set_aside']:,} set aside."
    )
    for (status, reason), row_nos in rows.groupby(["status", "reason"], observed=True)["row_no"]:
        where = f"row{'s' * (len(row_nos) > 1)} {some(row_nos.to_numpy())}"
        show(f"    {status.replace('_', ' ')}: {reason} ({where})", "yellow" if status == "set_aside" else "")


def _show_events(events: pd.DataFrame) -> None:
    if events.empty:
        return
    show("\nWhat a run would use, before overlapping stops are merged", "bold")
    if events["started_at"].notna().any():
        show(f"  From {day(events['started_at'].min())} to {day(events['started_at'].max())}.")
    show(f"  {counted(events['asset'].nunique(), 'asset')}: {some(events['asset'].cat.categories)}.")
    for kind, hours in events.groupby("kind", observed=True)["duration_h"]:
        length = f", {hours.sum():,.1f} h" if hours.notna().any() else ""
        show(f"  {kind}: {counted(len(hours), 'row')}{length}")
