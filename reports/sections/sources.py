"""The last section: what the report was made from. The other sections' definitions follow it."""

from wearline.reports.blocks import Block, Grid, Heading, Section
from wearline.reports.results import Results
from wearline.reports.wording import day, label, whole

_MOST_FILES = 12


def build(results: Results) -> Section:
    files = results.tables["input_files"]
    shown = files.head(_MOST_FILES)
    columns = {
        "File": [label(name, 34) for name in shown["file"]],
        "Bytes": [whole(size) for size in shown["size_bytes"]],
        "SHA-256": list(shown["sha256"]),
    }
    caption = (
        f"The workbook lists all {len(files)}, on its input_files sheet." if len(files) > _MOST_FILES else ""
    )
    as_of = f", as of {day(results.last_day)}" if results.last_day else ""
    lead = f"Made by Wearline {results.version}{as_of}. The same input files give the same figures."
    blocks: list[Block] = [Grid("Input files", columns, caption), Heading("Methods and definitions")]
    return Section("Sources, methods and definitions", lead, blocks)
