"""The section on data quality: what became of every row, how each file was read, and what was assumed."""

from collections.abc import Iterator

import pandas as pd

from wearline.reports.blocks import Aside, Block, Bullets, Grid, Heading, Paragraph, Section, Tile, Tiles
from wearline.reports.results import Results
from wearline.reports.wording import counted, label, listed, percent, whole

_STATUSES = {"set_aside": "Set aside", "duplicate": "Duplicate", "used": "Used"}
_MOST_REASONS = 14
_MOST_FILES = 10
_MOST_LAYOUTS = 3
_MOST_NOTES = 30
_MOST_WORDS = 15
_METHODS = (
    (
        "Data row",
        "A row of a register that records something. Titles, blank rows, repeated headers and totals are not "
        "data rows. Each data row is used, a duplicate, or set aside.",
    ),
    (
        "Duplicate",
        "A dated row that equals another in every cell, or whose record is also in a newer export.",
    ),
)


def build(results: Results) -> Section | None:
    rows, notes = results.tables["register_rows"], _all_notes(results)
    if rows.empty:
        lead = "The site has no register, so every figure rests on the rates in its settings."
        return None if notes.empty else Section("Assumptions", lead, list(_assumptions(notes)))
    blocks = [
        _tiles(rows),
        *_reasons(rows),
        *_files(rows, results.tables["register_columns"]),
        *_assumptions(notes),
        *_unmatched(results.tables["unmatched_words"]),
    ]
    return Section("Data quality", _lead(rows, notes), blocks, _METHODS)


def _all_notes(results: Results) -> pd.DataFrame:
    """The notes of every step, those on reading first."""
    names = sorted(
        (name for name in results.tables if name.endswith("_notes")), key=lambda name: name != "intake_notes"
    )
    notes = [row for name in names for row in results.tables[name].to_dict("records")]
    return pd.DataFrame(notes, columns=["topic", "text", "is_warning"]).drop_duplicates("text")


def _lead(rows: pd.DataFrame, notes: pd.DataFrame) -> str:
    used, warnings = int((rows["status"] == "used").sum()), int(notes["is_warning"].sum())
    lead = f"{whole(used)} of {counted(len(rows), 'row')} went into the figures."
    if used == len(rows):
        lead = "Every row went into the figures."
    if warnings:
        return f"{lead} {counted(warnings, 'assumption')} could change them much if wrong."
    return lead


def _tiles(rows: pd.DataFrame) -> Tiles:
    counts = rows["status"].value_counts()
    fates = [
        Tile(name, whole(counts.get(status, 0)), percent(counts.get(status, 0) / len(rows), 1))
        for status, name in reversed(_STATUSES.items())
    ]
    return Tiles([Tile("Rows read", whole(len(rows)), counted(rows["file"].nunique(), "file")), *fates])


def _reasons(rows: pd.DataFrame) -> Iterator[Block]:
    groups = rows[rows["reason"].notna()].groupby(["status", "reason"], observed=True)
    if not groups.ngroups:
        return
    counts = groups.size()
    keys = sorted(counts.index, key=lambda key: (list(_STATUSES).index(key[0]), -counts[key]))[:_MOST_REASONS]
    firsts = groups.head(3)
    has_one_source = rows["file"].nunique() == 1 and rows["sheet"].nunique() <= 1

    def examples(status: str, reason: str) -> str:
        own = firsts[(firsts["status"] == status) & (firsts["reason"] == reason)]
        if has_one_source:
            return f"Row {', '.join(map(str, own['row_no']))}"
        return f"{_source(own['file'].iloc[0], own['sheet'].iloc[0])}, row {own['row_no'].iloc[0]}"

    yield Grid(
        "Rows that were not used just as written",
        {
            "Fate": [_STATUSES[status] for status, _ in keys],
            "Reason": [reason for _, reason in keys],
            "Rows": [whole(counts[key]) for key in keys],
            "First found at": [examples(*key) for key in keys],
        },
        "Row numbers are as Excel shows them. The table register_rows gives the fate of every row.",
    )


def _source(file: str, sheet: str | None) -> str:
    name = label(file.rpartition("/")[2], 34)
    return name if pd.isna(sheet) else f"{name}, {label(sheet, 20)}"


def _files(rows: pd.DataFrame, columns: pd.DataFrame) -> Iterator[Block]:
    sources = columns.astype({"sheet": object}).groupby(
        ["file", "sheet"], sort=False, dropna=False, observed=True
    )
    firsts = sources.head(1).head(_MOST_FILES)
    own_rows = [
        rows["status"][
            (rows["file"] == file) & (rows["sheet"].isna() if pd.isna(sheet) else rows["sheet"] == sheet)
        ]
        for file, sheet in zip(firsts["file"], firsts["sheet"], strict=True)
    ]
    yield Grid(
        "How the files were read",
        {
            "File": [_source(*source) for source in zip(firsts["file"], firsts["sheet"], strict=True)],
            "Read as": list(firsts["format"]),
            "Header row": [whole(row) for row in firsts["header_row"]],
            "Rows": [whole(len(statuses)) for statuses in own_rows],
            "Used": [whole((statuses == "used").sum()) for statuses in own_rows],
        },
        "The table register_columns lists them all." * (sources.ngroups > _MOST_FILES),
    )
    layouts: dict[str, list[str]] = {}
    for source, roles in sources:
        parts = [_role(role, headers) for role, headers in zip(roles["role"], roles["headers"], strict=True)]
        layouts.setdefault("; ".join(parts), []).append(_source(*source))
    for layout, names in list(layouts.items())[:_MOST_LAYOUTS]:
        yield Paragraph(f"Columns{f' in {listed(names, 2)}' if len(layouts) > 1 else ''}: {layout}.")


def _role(role: str, headers: str | None) -> str:
    source = "the sheet's name" if pd.isna(headers) else f"“{label(headers, 60)}”"
    return f"{role.replace('_', ' ')} from {source}"


def _assumptions(notes: pd.DataFrame) -> Iterator[Block]:
    for is_warning, title in ((True, "Assumptions to check"), (False, "Other assumptions")):
        own = notes[notes["is_warning"] == is_warning]
        if len(own):
            yield Heading(title if notes["is_warning"].any() else "Assumptions")
            yield Bullets([label(note.text, 600) for note in own.head(_MOST_NOTES).itertuples()])
        if len(own) > _MOST_NOTES:
            yield Aside(f"{whole(len(own) - _MOST_NOTES)} more are in the tables whose names end in _notes.")


def _unmatched(words: pd.DataFrame) -> Iterator[Block]:
    if len(words):
        commonest = [f"{label(row.word)} ({whole(row.uses)})" for row in words.head(_MOST_WORDS).itertuples()]
        yield Aside(
            f"The commonest words in remarks that got no subsystem are {listed(commonest, _MOST_WORDS)}. "
            "List those that name a part under `subsystems` in site.yaml."
        )
