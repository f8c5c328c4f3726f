"""The steps from a site's files to its clean events."""

from datetime import date

import pandas as pd

from wearline.pipelines.inputs.machines import asset_list_of, stated_machines
from wearline.pipelines.inputs.registers import other_fingerprints, read_files
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables import intake as tables
from wearline.transforms.notes import notes_frame
from wearline.transforms.questions import questions_frame
from wearline.transforms.reading.registers import Registers
from wearline.transforms.records.clean import Cleaned, clean
from wearline.transforms.records.options import SiteOptions, StatedRow
from wearline.transforms.records.usage_unit import site_usage_unit
from wearline.transforms.text.remarks import StatedProblem
from wearline.transforms.timeline.meter_file import meter_file_unit
from wearline.transforms.values.usage import HOURS


@step("intake", tables.INPUT_FILES, passes=("raw_rows",))
def raw_rows(site: Site) -> Outputs:
    """One row of a register as text, with the role of each column known."""
    registers, hashes = read_files(site)
    hashes |= other_fingerprints(site)
    return {"raw_rows": registers, "input_files": pd.DataFrame(hashes.values())}


@step(
    "intake",
    tables.EVENTS,
    tables.REGISTER_ROWS,
    tables.REGISTER_COLUMNS,
    tables.QUESTIONS,
    tables.UNMATCHED_WORDS,
    tables.INTAKE_NOTES,
    passes=("open_questions", "plant", "usage_unit"),
)
def events(site: Site, raw_rows: Registers) -> Outputs:
    """One used register row, with its times, kind, asset, subsystem and mode made clean."""
    if not raw_rows.logs:
        return {"open_questions": [], "usage_unit": HOURS}
    cleaned = clean_logs(site, raw_rows)
    if cleaned.refusal:
        raise cleaned.refusal
    return event_outputs(site, raw_rows, cleaned)


def event_outputs(site: Site, registers: Registers, cleaned: Cleaned) -> Outputs:
    meter = site.settings.operating_time.meter
    meter_unit = meter_file_unit(site.file(["operating_time", "meter"], meter)) if meter else None
    return {
        "events": cleaned.events,
        "register_rows": cleaned.register_rows,
        "register_columns": cleaned.columns,
        "questions": questions_frame(cleaned.questions),
        "open_questions": cleaned.questions,
        "plant": cleaned.plant,
        "usage_unit": site_usage_unit(registers.logs, meter_unit),
        "unmatched_words": cleaned.unmatched_words,
        "intake_notes": notes_frame(cleaned.notes),
    }


def clean_logs(site: Site, registers: Registers) -> Cleaned:
    settings = site.settings
    listed = asset_list_of(site, [])
    options = SiteOptions(
        today=date.today(),
        timezone=settings.timezone,
        first_day=settings.period.first_day,
        last_day=settings.period.last_day,
        as_of=site.as_of,
        subsystems=settings.subsystems,
        modes=settings.modes,
        max_set_aside=settings.quality.max_set_aside,
        name=site.name,
        listed_assets=list(listed.assets["asset"]) if listed else (),
        problems=[StatedProblem(each.name, each.merges, each.words) for each in settings.problems],
        machines=stated_machines(site),
        set_aside=[StatedRow(each.cells, each.reason, each.row) for each in settings.set_aside],
        states_lines=settings.lines is not None,
    )
    return clean(registers.logs, options, registers.questions)
