"""The tables in which the warehouse describes itself, its runs, and what was lost between them."""

from wearline.pipelines.tables.schema import Table, integer, moment, notes_table, number, text

WAREHOUSE_FORMAT = Table(
    "warehouse_format",
    "The one row that says how this file is laid out.",
    (integer("format_version", "A release refuses a warehouse whose version is newer than its own."),),
    is_detail=True,
)

RUN_ID = text("run_id", "The run: its time in UTC and a few random letters. It names a folder in `history/`.")

RUNS = Table(
    "runs",
    "One published run.",
    (
        RUN_ID,
        moment("published_utc", "When the run was published, in UTC."),
        text("site", "The site's name."),
        text("currency", "The currency of the run's costs."),
        text("usage_unit", "What the `_h` columns of age and life count: `h`, `km`, `mi`, `t` or `cycles`."),
        moment("as_of", "The day after which everything was ignored, if one was given."),
        text("version", "The release of Wearline."),
        text("fingerprint", "A hash of the input files, the as-of day and the settings that shape results."),
        text("inputs_folder", "Where the run's input files are kept, from the site's output folder."),
        text("dagster_run_id", "The run in the Dagster UI."),
    ),
)

RUN_SUMMARY = Table(
    "run_summary",
    "One line of the summary that the terminal and the email show.",
    (
        integer("line_no", "The line's place in the summary."),
        text(
            "part",
            "What the line is.",
            *("headline", "question", "figure", "action"),
            *("period", "missing", "change", "fix", "caution"),
        ),
        text("label", "What a figure measures."),
        text("text", "The sentence or the figure, as printed."),
        text("remark", "The small print under a figure."),
    ),
)

RUN_STAGES = Table(
    "run_stages",
    "One step of the run, and how long it took.",
    (
        text("stage", "The step's group in the Dagster UI."),
        text("step", "The step's asset."),
        number("seconds", "Time by the clock. The warehouse and the report are written at the same time."),
    ),
)

RUN_TABLES = Table(
    "run_tables",
    "One table that the run wrote. Any other table is the user's, and is left alone.",
    (text("name", "The table."), integer("rows", "How many rows it has.")),
)

MISSING_RECORDS = Table(
    "missing_records",
    "One day on which one file has lost records that an earlier run had, and that no other file holds.",
    (
        text("file", "The file, relative to the site's folder."),
        moment("day", "The day of the records; null for those with no date."),
        integer("records", "How many are missing."),
        text("cause", "What became of the file. `rolled` is a rolling export.", "gone", "shorter", "rolled"),
        moment("noticed_on", "The day of the first run that lacked them."),
    ),
    is_detail=True,
)

HISTORY_NOTES = notes_table("history_notes", "comparing the records with those of the last run")

BOOKKEEPING_TABLES = (WAREHOUSE_FORMAT, RUNS, RUN_SUMMARY, RUN_STAGES, RUN_TABLES)
