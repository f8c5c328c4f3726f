"""Records that an earlier run had and this one lacks, in words."""

from pathlib import PurePosixPath

import pandas as pd

from wearline.reports.wording import counted, day, label, listed

_MOST_FILES = 3


def missing_in_words(missing: pd.DataFrame) -> list[tuple[str, bool]]:
    """A note for each cause in `missing_records`, and whether it is a warning."""
    notes = []
    for cause, rows in missing.groupby("cause", observed=True):
        files, are = files_in_words(rows), "is" if rows["file"].nunique() == 1 else "are"
        lost = counted(rows["records"].sum(), "record") + _dates(rows["day"])
        lack = f"and the figures lack {lost} that earlier reports had."
        text, mend = {
            "gone": (f"{files} {are} gone, {lack}", "Put back what was removed by mistake."),
            "shorter": (
                f"{files} {are} shorter than before, {lack}",
                "Export the whole history again, or keep the older export beside the new.",
            ),
            "rolled": (
                f"The export has moved on, and {lost} in {files} dropped out of the figures.",
                "To keep the whole history, keep each export under a name of its own.",
            ),
        }[cause]
        if all(_is_from_a_query(PurePosixPath(file)) for file in rows["file"].unique()):
            mend = "Check the query, and whether the database clears out its old rows."
        notes.append((f"{text} {mend}", cause != "rolled"))
    return notes


def files_in_words(missing: pd.DataFrame) -> str:
    """The folders are left out, since these words are mailed to managers."""
    return listed([_name(PurePosixPath(file)) for file in missing["file"].unique()], _MOST_FILES)


def _name(file: PurePosixPath) -> str:
    return f"{label(file.stem, 60)}'s extract" if _is_from_a_query(file) else label(file.name, 60)


def _is_from_a_query(file: PurePosixPath) -> bool:
    return file.match("snapshots/*.parquet")


def _dates(days: pd.Series) -> str:
    first, last = day(days.min()), day(days.max())
    return first and (f" of {first}" if first == last else f" from {first} to {last}")
