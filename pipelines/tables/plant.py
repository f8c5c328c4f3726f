"""The tables of the plant as its owner sees it: its lines, its problems and its scorecard."""

from wearline.pipelines.tables.schema import LEVEL, UNIT, Table, flag, integer, moment, number, text
from wearline.transforms.series.scorecard import MEASURES

LINES = Table(
    "lines",
    "One line, whose machines all stop when any does, and where its hours went.",
    (
        text("line", "Its name: the `unit` of its rows at the level `line`."),
        integer("machines", "How many machines it has."),
        number("calendar_h", "The hours for which it was observed."),
        number("unscheduled_h", "Of those, the hours in which it was not meant to run."),
        number("planned_h", "The scheduled hours lost to planned work."),
        number("failure_h", "The scheduled hours lost to failures."),
        number("other_h", "The scheduled hours lost to other stops, or spent idle."),
        number("running_h", "The hours that it ran."),
    ),
)

PROBLEMS = Table(
    "problems",
    "One recurring problem. `events.problem` leads to its rows.",
    (
        integer("rank", "The order, by downtime and cost."),
        text("problem", "The part, and what was wrong with it, in the site's words."),
        integer("failures", "Its failures, after merging those of one asset."),
        number("downtime_h", "The hours for which they stopped their assets."),
        number("cost", "Their recorded cost."),
        integer("assets", "How many assets have had it."),
        text("worst_asset", "The asset with the most rows of it."),
        moment("last_at", "When it was last seen, by the site's clock."),
        text("remark", "Its commonest remark."),
        flag("is_cause", "False if it is a place, or mostly shortages, alterations or calls made in error."),
    ),
)

SCORECARD = Table(
    "scorecard",
    "One measure of the site or of a line, in one month or over the period, beside its target.",
    (
        LEVEL,
        UNIT,
        moment("month", "The first day of the month; null for the whole period."),
        text(
            "measure",
            "The first four are as under `targets`. `waiting_h` and `repair_h` split the downtime of the "
            "failures that record a wait, and `lost_output` is in `events.output_unit`.",
            *MEASURES,
        ),
        number("value", "The measure's value."),
        number("target", "The least that the site wants."),
        flag("is_met", "Whether the value reaches the target."),
    ),
)

LOSS_SPLITS = Table(
    "loss_splits",
    "The failures of one shift or one area.",
    (
        text("split", "What the failures are split by.", "shift", "area"),
        text("name", "The shift or the area."),
        integer("failures", "Failures, after merging."),
        number("downtime_h", "Their downtime."),
        number("cost", "Their recorded cost."),
        number("lost_output", "The output that they lost, in `events.output_unit`."),
    ),
)
