"""The steps from a site's files to its clean events."""

import hashlib
from datetime import date
from itertools import groupby
from pathlib import Path

import pandas as pd

from wearline.pipelines.settings.intake import Register
from wearline.pipelines.site import REGISTERS_FOLDER, SETTINGS_FILE, Site
from wearline.pipelines.site_files import other_files, register_files, relative_name
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables import intake as tables
from wearline.transforms.errors import InputError
from wearline.transforms.files.formats import read_content
from wearline.transforms.notes import notes_frame
from wearline.transforms.questions import questions_frame
from wearline.transforms.reading.registers import RegisterFile, Registers, read_registers
from wearline.transforms.reading.tables import tables_in
from wearline.transforms.records.clean import Cleaned, clean
from wearline.transforms.records.options import ReadOptions, SiteOptions
from wearline.transforms.records.usage_unit import site_usage_unit
from wearline.transforms.text.remarks import StatedProblem
from wearline.transforms.timeline.asset_list import read_asset_list
from wearline.transforms.timeline.meter_file import meter_file_unit
from wearline.transforms.values.usage import HOURS


def input_paths(site: Site) -> list[Path]:
    """Every file that the site's run reads."""
    return list(dict.fromkeys([*(path for path, _ in register_files(site)), *other_files(site)]))


@step("intake", tables.INPUT_FILES, passes=("raw_rows",))
def raw_rows(site: Site) -> Outputs:
    """One row of a register as text, with the role of each column known."""
    registers, hashes = read_files(site)
    for path in other_files(site):
        file = relative_name(site, path)
        hashes[file] = _fingerprint(file, read_content(path, file))
    return {"raw_rows": registers, "input_files": pd.DataFrame(hashes.values())}


def read_files(site: Site) -> tuple[Registers, dict[str, dict[str, object]]]:
    """The site's registers as they are read, and the fingerprint of each file."""
    files, hashes = [], {}
    for register, entries in groupby(_required_registers(site), key=lambda entry: entry[1]):
        options = _read_options(register)
        for path, _ in entries:
            file = relative_name(site, path)
            content = read_content(path, file)
            hashes[file] = _fingerprint(file, content)
            files.append(RegisterFile(file, tables_in(file, content, options), options))
    return read_registers(files, date.today()), hashes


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
    meter = site.settings.operating_time.meter
    meter_unit = meter_file_unit(site.file(["operating_time", "meter"], meter)) if meter else None
    return {
        "events": cleaned.events,
        "register_rows": cleaned.register_rows,
        "register_columns": cleaned.columns,
        "questions": questions_frame(cleaned.questions),
        "open_questions": cleaned.questions,
        "plant": cleaned.plant,
        "usage_unit": site_usage_unit(raw_rows.logs, meter_unit),
        "unmatched_words": cleaned.unmatched_words,
        "intake_notes": notes_frame(cleaned.notes),
    }


def clean_logs(site: Site, registers: Registers) -> Cleaned:
    settings = site.settings
    listed = read_asset_list(site.file(["assets"], settings.assets), []) if settings.assets else None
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
        states_lines=settings.lines is not None,
    )
    return clean(registers.logs, options, registers.questions)


def _required_registers(site: Site) -> list[tuple[Path, Register]]:
    found = register_files(site)
    if not (found or site.settings.systems or site.settings.fault_trees):
        raise InputError(
            str(site.folder / REGISTERS_FOLDER),
            "the site has no register, and no systems or fault trees",
            f"Put a CSV file or a workbook in this folder, or name one under `registers` in {SETTINGS_FILE}.",
        )
    return found


def _fingerprint(file: str, content: bytes) -> dict[str, object]:
    return {"file": file, "sha256": hashlib.sha256(content).hexdigest(), "size_bytes": len(content)}


def _read_options(register: Register) -> ReadOptions:
    return ReadOptions(
        sheets=register.sheet,
        columns=register.columns.roles,
        details=register.columns.details,
        kinds=register.kinds.key,
        day_starts_at_h=register.day_starts_at,
        **register.model_dump(exclude={"files", "sheet", "columns", "kinds", "day_starts_at"}),
    )
