"""What the app says after each thing that the user does."""

import hashlib
from collections.abc import Mapping, Sequence
from pathlib import Path

from wearline.reports.app.roles import KIND_NAMES, ROLE_NAMES
from wearline.reports.wording import label, listed

SAVED = "Saved."
UNDONE = "Undone. The next report will be made without it."
FORGOTTEN = "The registers are read afresh, with no answers."
FOR_THE_NEXT_REPORT = "Saved. Make the report again to see it in the figures."
WORK_RECORDED = (
    "Recorded. Reports will say whether it worked, once there are three months of records after it."
)
NEWER_REPORT = "That action was in an earlier report. This is the latest."
RUN_STOPPED = "You stopped the run. The last report is as it was."
RUN_DIED = (
    "The run ended before it had a report, perhaps for lack of memory. The last report is as it was.\n"
    "Close other programs, and try again."
)
NO_SUCH_PAGE = "There is no such page."
NO_KEY = (
    "This browser has not been given the app's key.\n"
    "Open the address that is shown in Wearline's own window. It changes each time that Wearline starts."
)
FROM_ELSEWHERE = "Wearline answers only its own pages, at the address that is shown in its window."


def mark(thing: object) -> str:
    """Stands for something in a form, where a browser might alter its text."""
    return hashlib.sha256(repr(thing).encode()).hexdigest()[:20]


def too_large(most_bytes: int) -> str:
    return (
        f"The app takes up to {most_bytes // 10**6} MB at a time.\n"
        "Split the file by year, or copy it into the site's `registers` folder yourself."
    )


def own_fault(error: Exception) -> str:
    return (
        f"Wearline went wrong, through no fault of yours ({type(error).__name__}: {label(error, 200)}).\n"
        "Your files are as they were. Its window has the details, which are worth reporting."
    )


def answered(choice: str) -> str:
    return f"Answer saved: {choice}."


def role_given(header: str, role: str | None) -> str:
    return (
        f"`{header}` is now read as: {ROLE_NAMES[role]}." if role else f"`{header}` no longer has that role."
    )


def kinds_sorted(moved: Mapping[str, str]) -> str:
    changes = [
        f"“{label(value, 60) or 'blank'}” is now: {KIND_NAMES[kind]}." for value, kind in moved.items()
    ]
    return " ".join(changes) or "The kinds are saved as they stand."


def file_added(name: str, unread_sheets: Sequence[str]) -> str:
    added = f"Added {name}. Records that are in two files count once."
    if not unread_sheets:
        return added
    return (
        f"{added} These new sheets are not read: {listed(unread_sheets, 8)}. "
        "If one holds records, pick it with Choose sheets, under Files."
    )


def file_known(name: str) -> str:
    return f"The site has that file already, as {name}."


def file_succeeded(kept: Path, rows_lacking: int) -> str:
    lacking = f" Rows of the old file that it lacks, or has changed, no longer count: {rows_lacking:,}."
    return f"It takes the place of {kept.name}, which is kept under Files.{lacking if rows_lacking else ''}"


def file_taken_out(kept: Path, are_answers_lost: bool) -> str:
    forgotten = " Your answers about its columns and kinds went with it." if are_answers_lost else ""
    return f"{kept.name} is no longer read. It is kept in {kept.parent}.{forgotten}"


def row_set_aside(row_no: str) -> str:
    return f"Row {row_no} is set aside. Make the report again to see it in the figures."


def clashed(labels: Sequence[str]) -> str:
    return (
        f"Not saved: {listed(labels, len(labels))}, which changed in another tab or in site.yaml while this "
        "form was open. The form now shows that value, for you to change again. The rest is saved."
    )
