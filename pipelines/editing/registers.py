"""Has a site's settings read one more register, or one fewer, with each answer kept to its own layout."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from wearline.pipelines.answers import files_by_entry, stated_entries
from wearline.pipelines.editing.settings_file import Content, Draft, as_list
from wearline.pipelines.inputs.registers import read_files
from wearline.pipelines.settings.intake import Register
from wearline.pipelines.site import REGISTERS_FOLDER, Site
from wearline.pipelines.site_files import relative_name
from wearline.transforms.errors import InputError
from wearline.transforms.files.formats import read_content, read_sheets
from wearline.transforms.files.header import SAME_HEADER
from wearline.transforms.reading.sheets import overlap
from wearline.transforms.records.covering import rows_not_carried_over
from wearline.transforms.records.log import Log


def use_register(draft: Draft, logs: Sequence[Log], path: Path) -> None:
    """Have the settings read this file: as they read its like, or else by itself.

    `logs` are those of the site before it came.
    """
    site, file = draft.site, relative_name(draft.site, path)
    if not site.settings.registers:
        return
    entries, for_its_sheets, is_taken = stated_entries(site), [], False
    for entry, register, files in zip(entries, site.settings.registers, files_by_entry(site), strict=True):
        own_logs = [log for log in logs if log.table.file in files and log.options.sheets == register.sheet]
        if register.database:
            continue
        if register.sheet and own_logs:
            sheets = _like_sheets(site, entry, own_logs, file)
            for_its_sheets += [entry | {"files": file, "sheet": sheets}] if sheets else []
        elif not is_taken and (
            entry.keys() <= {"files"} or not own_logs or _like_logs(site, entry, own_logs, file)
        ):
            is_taken = True
            if file not in files:
                entry["files"] = [*as_list(entry.get("files", REGISTERS_FOLDER)), file]
            continue
        if file in files:
            entry["files"] = [each for each in files if each != file]
    kept = [entry for entry in entries if entry.get("files") != []]
    draft.content["registers"] = kept if is_taken else kept + (for_its_sheets or [{"files": file}])


def _like_logs(site: Site, entry: Content, own_logs: Sequence[Log], file: str) -> list[Log]:
    """An answer about one layout, such as its unit of time, must not bear on another."""
    alone = site.settings.model_copy(update={"registers": [Register.model_validate(entry | {"files": file})]})
    try:
        found = read_files(replace(site, settings=alone))[0].logs
    except InputError:
        return []
    return [
        new
        for new in found
        if any(overlap({*new.table.columns}, {*old.table.columns}) >= SAME_HEADER for old in own_logs)
    ]


def _like_sheets(site: Site, entry: Content, own_logs: Sequence[Log], file: str) -> list[str]:
    """The sheets that the entry reads, and any new one with just their headers, as a new month's has."""
    read = {log.table.sheet for log in own_logs}
    known = {name for old in {log.table.file for log in own_logs} for name in sheet_names(site.folder / old)}
    headers = {tuple(log.table.columns) for log in own_logs}
    return [
        name
        for log in _like_logs(site, entry | {"sheet": "*"}, own_logs, file)
        if (name := log.table.sheet)
        and (name in read or (name not in known and tuple(log.table.columns) in headers))
    ]


def sheet_names(path: Path) -> list[str]:
    return [sheet.name for sheet in read_sheets(path.name, read_content(path, path.name)) if sheet.name]


def new_sheets_unread(folder: Path, before: Sequence[Log], after: Sequence[Log], file: str) -> list[str]:
    """Where the settings name sheets, those of this file that no earlier file had and that are not read."""
    if not any(log.options.sheets for log in after if log.table.file == file):
        return []
    known = {
        name
        for old in {log.table.file for log in before if log.table.sheet}
        for name in sheet_names(folder / old)
    }
    known |= {log.table.sheet or "" for log in after if log.table.file == file}
    return [name for name in sheet_names(folder / file) if name not in known]


def succeeded_files(logs: Sequence[Log], file: str) -> dict[str, int]:
    """The copies among the registers that this file takes the place of, with how many rows of each it lacks.

    Read beside it, they would keep alive the rows that it has corrected or deleted.
    """
    by_file = defaultdict(list)
    for log in logs:
        by_file[log.table.file].append(log)
    new = by_file.pop(file, [])
    copies = [old for old in by_file if new and old.startswith(f"{REGISTERS_FOLDER}/")]
    lacking = {old: rows_not_carried_over(by_file[old], new, date.today()) for old in copies}
    return {old: rows for old, rows in lacking.items() if rows is not None}


def stop_using(draft: Draft, path: Path) -> bool:
    """Take the file out of the settings, so that it can be moved. True if answers about it alone go too."""
    site, file = draft.site, relative_name(draft.site, path)
    if {each for files in files_by_entry(site) for each in files} == {file}:
        raise InputError(path.name, "it is the site's only register", "Add the one that replaces it first.")
    kept, are_answers_lost = [], False
    for entry, files in zip(stated_entries(site), files_by_entry(site), strict=True):
        if file in as_list(entry.get("files")):
            entry["files"] = [each for each in as_list(entry["files"]) if each != file]
        if files == [file]:
            are_answers_lost |= bool(entry.keys() - {"files"})
        elif site.settings.registers:
            kept.append(entry)
    draft.content["registers"] = kept
    return are_answers_lost
