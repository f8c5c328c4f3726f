"""The table of work that was carried out, and whether it worked."""

from typing import get_args

from wearline.models.fixes import Verdict
from wearline.pipelines.tables.schema import Column, Table, integer, moment, notes_table, number, share, text
from wearline.transforms.series.done_work import CAUSE_LEVELS


def _with_range(name: str, comment: str) -> tuple[Column, ...]:
    return (
        number(name, comment),
        number(f"{name}_lower", "The lower end of its 90% range."),
        number(f"{name}_upper", "The upper end of its 90% range."),
    )


FIXES = Table(
    "fixes",
    "One entry under `done`, and whether the work lowered the failures.",
    (
        integer("entry", "Its place under `done`, from 1."),
        text("what", "What was done."),
        moment("done_on", "The day of the work."),
        text("assets", "The machines, one to a line; null for the whole site."),
        text("level", "What kind of cause was worked on; null for any failure.", *CAUSE_LEVELS),
        text("cause", "The problem, subsystem or mode."),
        number("cost", "What the work cost, as stated."),
        text("verdict", "What the record shows so far.", *get_args(Verdict), "not_judged"),
        text(
            "reason",
            "Why it is not judged, or why it was not followed to the end of the period.",
            *("unknown_name", "no_dated_stops", "short_history", "few_failures"),
            *("after_the_record", "left_service", "later_work"),
        ),
        number("days_before", "The days of record before the work that were used."),
        integer("failures_before", "The failures in those days."),
        number("days_after", "The days for which it has been followed."),
        integer("failures_after", "The failures in those days."),
        number("failures_expected", "The failures to be expected in those days without the work."),
        integer("peers", "How many untouched machines, or else causes, it was compared with."),
        share("p_value", "The chance of so few failures, had the work done nothing."),
        *_with_range("failures_saved", "Expected less actual; null while it is too early."),
        *_with_range("hours_saved", "The same for downtime."),
        *_with_range("money_saved", "The same for recorded cost and priced downtime, before `cost`."),
    ),
)

FIX_NOTES = notes_table("fix_notes", "matching the names under `done`")
