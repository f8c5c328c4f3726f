"""Works an answer into `registers`, so that it bears only on the files and sheets that were asked about."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from wearline.pipelines.site import Site
from wearline.pipelines.site_files import register_sources, relative_name
from wearline.transforms.questions import Question, Settings
from wearline.transforms.records.log import Log

Entry = dict[str, Any]
Place = tuple[str, str | None]


def stated_entries(site: Site) -> list[Entry]:
    """The entries of `registers` as they are written; one with nothing in it where there are none."""
    written = (site.settings_file.content or {}).get("registers") or [{}]
    entries = written if isinstance(written, list) else [written]
    return [{key: value for key, value in entry.items() if value is not None} for entry in entries]


def answered(site: Site, logs: Sequence[Log], question: Question, settings: Settings) -> list[Entry]:
    """An entry that also covers other layouts is split, since they have other headers."""
    entries, files = stated_entries(site), _files_by_entry(site)
    asked_files = {file for file, _ in question.places}
    found: list[list[Entry]] = []
    for entry, own_files in zip(entries, files, strict=True):
        sheets = site.settings.registers[len(found)].sheet if len(entries) > 1 else None
        places = [
            log.place for log in logs if log.table.file in own_files and sheets in (None, log.options.sheets)
        ]
        places = places or [(file, None) for file in own_files]
        asked = [each for each in places if each in question.places or (each[0], None) in question.places]
        asked = asked or ([(file, None) for file in own_files if file in asked_files] if not logs else [])
        rest = [each for each in places if each not in asked]
        if not (asked and rest):
            found.append([_merged(entry, settings) if asked else entry])
            continue
        shared_files = {file for file, _ in asked} & {file for file, _ in rest}
        parts = [_merged(part, settings) for part in _narrowed(entry, asked, shared_files, site)]
        found.append(parts + _narrowed(entry, rest, shared_files, site))
    return [entry for parts in found for entry in parts]


def _files_by_entry(site: Site) -> list[list[str]]:
    found = register_sources(site)
    if not site.settings.registers:
        return [[relative_name(site, path) for path, _ in found]]
    return [
        [relative_name(site, path) for path, own in found if own is entry]
        for entry in site.settings.registers
    ]


def _narrowed(entry: Entry, places: Sequence[Place], shared_files: set[str], site: Site) -> list[Entry]:
    """The entry for just these places.

    Sheets are named only in a file that has others under another entry.
    """
    sheets = defaultdict(list)
    for file, sheet in places:
        sheets[file].append(sheet)
    whole = [file for file in sheets if file not in shared_files]
    by_sheet = [
        entry | ({} if site.path.is_file() else {"files": file}) | {"sheet": names}
        for file, names in sheets.items()
        if file in shared_files
    ]
    return ([entry | {"files": whole}] if whole else []) + by_sheet


def _merged(entry: Mapping[str, Any], settings: Settings) -> Entry:
    columns = {**(entry.get("columns") or {}), **settings.get("columns", {})}
    return {**entry, **settings} | ({"columns": columns} if columns else {})
