"""Puts a register into a site, or takes one out of use. No register is altered, overwritten or deleted."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path, PureWindowsPath

from wearline.pipelines.answers import stated_entries
from wearline.pipelines.editing.settings_file import Content, Draft, as_list
from wearline.pipelines.inputs.registers import read_files
from wearline.pipelines.publishing.exchange import write_whole
from wearline.pipelines.settings.intake import Register
from wearline.pipelines.site import REGISTERS_FOLDER, Site
from wearline.pipelines.site_files import register_files, relative_name
from wearline.transforms.errors import InputError
from wearline.transforms.files.formats import is_table_file, read_sheets
from wearline.transforms.files.header import SAME_HEADER
from wearline.transforms.reading.sheets import overlap
from wearline.transforms.records.log import Log

UNUSED_FOLDER = "unused"
# Windows allows 260 characters in a whole path, and the kept copy of an input lies deep.
_LONGEST_NAME = 60


def safe_name(name: str) -> str:
    """A name that every system takes, and that is no path, no pattern and no hidden file."""
    plain = "".join(letter if letter.isprintable() else " " for letter in name)
    plain = " ".join(re.sub(r'[<>:"/\\|?*\[\]]', " ", plain).split())
    plain = plain.lstrip(".~$ ")[:_LONGEST_NAME].rstrip(". ") or "register"
    return f"_{plain}" if PureWindowsPath(plain).is_reserved() else plain


def register_name(given: str, content: bytes) -> str:
    """The name under which to keep a file. Refuses one that holds no table."""
    path = PureWindowsPath(given)
    read_sheets(path.name, content)
    if not is_table_file(Path(path.name)):
        raise InputError(path.name, "its name doesn't end like a register's", "Save it as .xlsx or .csv.")
    return safe_name(path.stem) + path.suffix.lower()


def free_path(folder: Path, stem: str, suffix: str = "") -> Path:
    """Under this name, or else with (2), (3) and so on. Case is ignored, as Windows ignores it."""
    taken = {path.name.casefold() for path in folder.iterdir()}
    names = (f"{stem} ({turn}){suffix}" if turn > 1 else stem + suffix for turn in count(1))
    return folder / next(name for name in names if name.casefold() not in taken)


def store(folder: Path, name: str, content: bytes) -> Path:
    """Write it beside what is there. The same content is never kept twice."""
    folder.mkdir(parents=True, exist_ok=True)
    for kept in folder.iterdir():
        if kept.is_file() and kept.stat().st_size == len(content) and kept.read_bytes() == content:
            return kept
    path = free_path(folder, Path(name).stem, Path(name).suffix)
    write_whole(path, content)
    return path


def use_register(draft: Draft, logs: Sequence[Log], path: Path) -> None:
    """Have the settings read this file: as they read its like, or else by itself.

    `logs` are those of the site before it came.
    """
    site, file = draft.site, relative_name(draft.site, path)
    if not site.settings.registers:
        return
    entries, covered = stated_entries(site), register_files(site)
    alike: list[Content] = []
    for entry, register in zip(entries, site.settings.registers, strict=True):
        files = [relative_name(site, each) for each, own in covered if own is register]
        own_logs = [log for log in logs if log.table.file in files and log.options.sheets == register.sheet]
        # One file is read twice only for different sheets.
        is_open = not alike or (register.sheet and all("sheet" in each for each in alike))
        if is_open and _suits(site, entry, own_logs, file):
            alike.append(entry)
            if file not in files:
                entry["files"] = [*as_list(entry.get("files", REGISTERS_FOLDER)), file]
        elif file in files:
            entry["files"] = [each for each in files if each != file]
    kept = [entry for entry in entries if entry.get("files") != []]
    draft.content["registers"] = kept if alike else [*kept, {"files": file}]


def _suits(site: Site, entry: Content, own_logs: Sequence[Log], file: str) -> bool:
    """An answer about one layout, such as its unit of time, must not bear on another."""
    if "query" in entry:
        return False
    if entry.keys() <= {"files"} or not own_logs:
        return True
    alone = site.settings.model_copy(update={"registers": [Register.model_validate(entry | {"files": file})]})
    try:
        found = read_files(replace(site, settings=alone))[0].logs
    except InputError:
        return False
    return any(
        overlap({*new.table.columns}, {*old.table.columns}) >= SAME_HEADER
        for new in found
        for old in own_logs
    )


def stop_using(draft: Draft, path: Path) -> None:
    """Take the file out of the settings, with any entry that has no other, so that it can be moved."""
    site, file, covered = draft.site, relative_name(draft.site, path), register_files(draft.site)
    kept = []
    for entry, register in zip(stated_entries(site), site.settings.registers, strict=False):
        if file in as_list(entry.get("files")):
            entry["files"] = [each for each in as_list(entry["files"]) if each != file]
        if [each for each, own in covered if own is register] != [path]:
            kept.append(entry)
    draft.content["registers"] = kept


def move(path: Path, folder: Path) -> Path:
    folder.mkdir(exist_ok=True)
    return path.rename(free_path(folder, path.stem, path.suffix))
