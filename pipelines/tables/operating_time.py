"""The tables of time: when each asset was observed, its stops, and the intervals between failures."""

from wearline.pipelines.tables.schema import (
    LEVEL,
    UNIT,
    Table,
    flag,
    integer,
    moment,
    notes_table,
    number,
    text,
)
from wearline.transforms.series.part_lives import LIFE_BASES

PERIOD = Table(
    "period",
    "The days that were analysed. It is empty where no record has a date.",
    (moment("first_day", "The first day."), moment("last_day", "The last day, which is included.")),
)

ASSETS = Table(
    "assets",
    "One asset, and the span over which it was observed.",
    (
        text("asset", "The asset's name or number, as in the register."),
        text("class", "Its class in the asset list; null where the site has no classes."),
        text("family", "The like machines that it is compared with: its class, or as the register shows."),
        text("form", "The form of its records.", "stop", "life", "age", "gap"),
        moment("observed_from", "When observation began, by the site's clock; null for undated records."),
        moment("observed_to", "When observation ended, by the site's clock; null for undated records."),
        flag("is_in_service", "Whether it was still observed at the end of the period."),
        text("reason", "Why the span is shorter than the period."),
        text("name", "What people call it, where `asset` is a number or a tag."),
        text("line", "The line that it is in."),
        flag("is_catch_all", "Whether it is no machine, like Workshop or `unassigned`, and so has no hours."),
    ),
)

ASSET_ATTRIBUTES = Table(
    "asset_attributes",
    "One further cell of the asset list.",
    (
        text("asset", "The asset's name."),
        text("attribute", "The column's header."),
        text("value", "The cell as text."),
        number("number", "The cell as a number, where the whole column is numeric."),
    ),
)

STOPS = Table(
    "stops",
    "One stop of an asset: its rows of one kind that overlap, touch or share a day, merged.",
    (
        text("asset", "The asset's name."),
        text("kind", "What sort of stop it is.", "failure", "planned", "other"),
        moment("started_at", "When it began, by the site's clock."),
        number("duration_h", "Its length; null where no row gives one."),
        number("cost", "The sum of its rows' costs."),
        integer("row_id", "The first of its rows in `register_rows`."),
        integer("row_count", "How many rows were merged."),
    ),
    is_detail=True,
)

INTERVALS = Table(
    "intervals",
    "One stretch of operation on one asset, up to a failure of the unit or to the end of observation. "
    "Rows are in order of level, unit, asset and time.",
    (
        LEVEL,
        UNIT,
        text("asset", "The asset that ran. A wider unit pools its assets' series; a line is its own asset."),
        text("mode", "The mode of the failure that ended the interval."),
        number("operating_h", "Hours run. Null for a failure that only starts the clock."),
        number("age_h", "The asset's operating hours since observation began, at the interval's end."),
        number(
            "entry_h",
            "The hours of `operating_h` that a part had already run when the period began.",
        ),
        number(
            "last_good_h", "The part's age when last seen sound, if it was found failed later or still runs."
        ),
        number("repair_h", "The time to repair the failure; null where it is unknown."),
        flag("is_failure", "False where the interval is censored."),
        flag("is_ordered", "False for lives that form no sequence, so that `age_h` is null."),
        flag("is_from_new", "False where it starts with observation, at an unknown age."),
        flag("is_running", "Whether it was still running when observation of an asset in service ended."),
        integer("count", "How many like parts the row stands for."),
        number("cost", "The recorded cost of the failure."),
        moment("ended_at", "When the interval ended, by the site's clock."),
        integer("row_id", "The first row in `register_rows` of the failure that ended it."),
    ),
    is_detail=True,
)

TIME_NOTES = notes_table("time_notes", "working out operating time")

LIFE_BASIS = text(
    "life_basis",
    "Why lives are not the gaps between failures: planned replacements end them, each position is followed, "
    "or a machine has several such parts and the rows don't say which. Null where they are.",
    *LIFE_BASES,
)

PART_LIVES = Table(
    "part_lives",
    "One life of a part in a log of stops. A unit that has rows here is fitted to these, not to `intervals`.",
    (
        LEVEL,
        UNIT,
        text("asset", "The machine that it ran on."),
        text("position", "Which of the like parts; null where positions are not followed."),
        LIFE_BASIS,
        number("operating_h", "Hours run."),
        flag("is_failure", "Whether the unit's failure ended it."),
        flag("is_renewal", "Whether it was replaced before it failed in that way."),
        flag("is_from_new", "False where it began at an unknown age, and so is left out of the fits."),
        flag("is_running", "Whether it was still running when observation of an asset in service ended."),
        moment("ended_at", "When it ended, by the site's clock."),
        integer("row_id", "The first row in `register_rows` of what ended it."),
    ),
    is_detail=True,
)
