"""Reads a site's registers, each with the settings that bear on it."""

import hashlib
from datetime import date
from itertools import groupby
from pathlib import Path

from wearline.pipelines.settings.intake import Register
from wearline.pipelines.site import REGISTERS_FOLDER, SETTINGS_FILE, Site
from wearline.pipelines.site_files import (
    other_files,
    register_files,
    register_queries,
    register_sources,
    relative_name,
)
from wearline.transforms.errors import InputError
from wearline.transforms.files.formats import read_content
from wearline.transforms.notes import Note
from wearline.transforms.reading.registers import RegisterFile, Registers, read_registers
from wearline.transforms.reading.tables import tables_in
from wearline.transforms.records.options import ReadOptions

_SOURCE_KEYS = ("files", "database", "query", "time_limit_s")


def input_paths(site: Site) -> list[Path]:
    """Every file that the site's run reads. A database is not among them."""
    return list(dict.fromkeys([*(path for path, _ in register_files(site)), *other_files(site)]))


def read_files(site: Site) -> tuple[Registers, dict[str, dict[str, object]]]:
    """The site's registers as they are read, and the fingerprint of each file."""
    files, hashes = [], {}
    notes = _take_snapshots(site)
    for register, entries in groupby(_required_registers(site), key=lambda entry: entry[1]):
        options = _read_options(register)
        for path, _ in entries:
            file = relative_name(site, path)
            content = site.snapshots.get(path) or read_content(path, file)
            hashes[file] = _fingerprint(file, content)
            files.append(RegisterFile(file, tables_in(file, content, options), options))
    registers = read_registers(files, date.today())
    for log in registers.logs[:1]:
        log.notes.extend(notes)
    return registers, hashes


def _take_snapshots(site: Site) -> list[Note]:
    """Ask each database once. A site that holds a snapshot, as a run's kept inputs do, reads that instead."""
    notes = []
    for query in register_queries(site):
        if query.snapshot.is_file():
            text = f"{relative_name(site, query.snapshot)} was read, and the database was not asked."
            notes.append(Note("Database", f"{text} To read today's rows, remove that file."))
        elif query.snapshot not in site.snapshots:
            # Only a site with a database pays for importing SQLAlchemy.
            from wearline.pipelines.inputs.database import fetch_snapshot

            site.snapshots[query.snapshot] = fetch_snapshot(site, query)
    return notes


def _required_registers(site: Site) -> list[tuple[Path, Register]]:
    found = register_sources(site)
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
        **register.model_dump(exclude={*_SOURCE_KEYS, "sheet", "columns", "kinds", "day_starts_at"}),
    )


def other_fingerprints(site: Site) -> dict[str, dict[str, object]]:
    """The fingerprints of the settings, and of the files named in them."""
    named = {relative_name(site, path): path for path in other_files(site)}
    return {file: _fingerprint(file, read_content(path, file)) for file, path in named.items()}
