"""The tables of what was read: every row's fate, and the clean events."""

from wearline.pipelines.tables.schema import Table, flag, integer, moment, notes_table, number, text

REGISTER_ROWS = Table(
    "register_rows",
    "One data row of a register, and what became of it.",
    (
        integer("row_id", "The row's number in this run; `events` and `intervals` refer to it."),
        text("file", "The file, relative to the site's folder."),
        text("sheet", "The sheet, in a workbook."),
        integer("row_no", "The row's number as Excel shows it."),
        text("status", "What became of the row.", "used", "duplicate", "set_aside"),
        text("reason", "Why the row was not used just as written."),
        flag("is_faulty", "Whether it was set aside for a fault, and not for being outside the period, say."),
    ),
    is_detail=True,
)

EVENTS = Table(
    "events",
    "One used register row, cleaned. Overlapping rows are still apart here; `stops` has them merged.",
    (
        integer("row_id", "The row in `register_rows`."),
        text("record_id", "The register's own number for the record."),
        text("form", "What the row is.", "stop", "life", "age", "gap"),
        text("asset", "The machine, or `unassigned`."),
        text("subsystem", "The part of the machine, from its column or from the text."),
        text("mode", "How it failed, from its column or from the text."),
        text("kind", "What sort of event it is.", "failure", "planned", "other", "end"),
        text("text", "The remark, as written."),
        moment("started_at", "When the stop began or the part went on, by the site's clock."),
        moment("ended_at", "When the stop ended or the part came off, by the site's clock."),
        moment("started_utc", "`started_at` in UTC; the same where the site has no time zone."),
        moment("ended_utc", "`ended_at` in UTC; the same where the site has no time zone."),
        flag("has_clock_time", "False where the row gives a day and no time of day."),
        number("duration_h", "The length of the stop or repair; null where it is unknown."),
        number("life_h", "The stated life of the part."),
        number("last_good_h", "The stated age at which the part was last seen sound."),
        moment("last_good_at", "When a dated part was last seen sound, by the site's clock."),
        moment("last_good_utc", "`last_good_at` in UTC; the same where the site has no time zone."),
        number("age_h", "The meter reading at the event."),
        number("gap_h", "The stated operating time since the failure before."),
        integer("count", "How many like parts the row stands for."),
        number("cost", "The recorded cost, in the site's currency."),
        text("subsystem_word", "The word in the text that decided the subsystem."),
        text("mode_word", "The word in the text that decided the mode."),
        text(
            "onset",
            "Whether the mode comes suddenly or by degrees, where that is known.",
            "sudden",
            "gradual",
        ),
        text("item", "The part that the remark is about, in its own words."),
        text("part", "The item, under the name that the site uses most for it."),
        text(
            "activity", "What the remark says was done.", "replace", "repair", "inspect", "service", "other"
        ),
        text("position", "Which of several like parts, from its column or the remark. `3; 4` is two."),
        text("problem", "The failure's row in `problems`; null for one that does not recur."),
        text("area", "The area, from its column."),
        text("shift", "The shift, from its column."),
        number("waiting_h", "The part of `duration_h` that was spent waiting."),
        number("lost_output", "The output lost."),
        text("output_unit", "The unit of `lost_output`."),
    ),
    is_detail=True,
)

INPUT_FILES = Table(
    "input_files",
    "One file that the run read.",
    (
        text("file", "The file, relative to the site's folder."),
        text("sha256", "The SHA-256 hash of its content."),
        integer("size_bytes", "Its size."),
    ),
)

REGISTER_COLUMNS = Table(
    "register_columns",
    "One role in one file or sheet, and the column that was read for it.",
    (
        text("file", "The file, relative to the site's folder."),
        text("sheet", "The sheet, in a workbook."),
        text("format", "What the file turned out to be."),
        integer("header_row", "The row of the header, as Excel shows it."),
        text("form", "What each row is.", "stop", "life", "age", "gap"),
        text("role", "The role, as in the `columns` setting."),
        text("headers", "The column, or the columns that were joined."),
        text("chosen_by", "What gave the column its role.", "settings", "recognised", "sheet_name"),
        text("reason", "The weightiest evidence for the column, and against it."),
    ),
)

QUESTIONS = Table(
    "questions",
    "One open doubt about how a register is read. While there is any, the run is provisional.",
    (
        text("file", "The file, relative to the site's folder; the first, of several with the same headers."),
        text("sheet", "The sheet, in a workbook."),
        text("setting", "The setting that closes the question: `lines`, or one under `registers`."),
        text("question", "The question."),
        text("taken", "The choice that the figures rest on."),
        text("choices", "The choices, one to a line, with the one taken first."),
        text("effect", "The failures, downtime and assets that each choice gives, one to a line."),
        text("samples", "Values from each choice's column, one choice to a line."),
        text("answers", "The settings that make each choice, one to a line."),
        text("moves", "Which of `failures`, `downtime_h`, `assets` and the record's `days` depend on it."),
    ),
)

UNMATCHED_WORDS = Table(
    "unmatched_words",
    "One of the commonest words in the failures' remarks that got no subsystem.",
    (text("word", "The word, in lower case."), integer("uses", "How often those remarks use it.")),
)

INTAKE_NOTES = notes_table("intake_notes", "reading the registers")
