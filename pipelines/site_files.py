"""Which files and queries a site's run reads."""

import os
import re
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from wearline.pipelines.settings.intake import Register
from wearline.pipelines.site import REGISTERS_FOLDER, SETTINGS_FILE, Site
from wearline.transforms.files.formats import is_lock_file, is_table_file
from wearline.transforms.open_psa.files import with_included

SNAPSHOTS_FOLDER = "snapshots"


@dataclass(frozen=True)
class Query:
    """The entry `number` of `registers`. Its rows go by the name `snapshot`, as if they were that file."""

    number: int
    register: Register
    snapshot: Path


def register_queries(site: Site) -> list[Query]:
    """A snapshot is named for its database's variable, with a number after the first."""
    found: list[Query] = []
    for number, register in enumerate(site.settings.registers):
        if name := register.database:
            earlier = sum(str(query.register.database).upper() == name.upper() for query in found)
            stem = f"{name}-{earlier + 1}" if earlier else name
            found.append(Query(number, register, site.folder / SNAPSHOTS_FOLDER / f"{stem}.parquet"))
    return found


def register_sources(site: Site) -> list[tuple[Path, Register]]:
    """The register files, and then the snapshots of the queries, each with the settings for it."""
    return [*register_files(site), *((query.snapshot, query.register) for query in register_queries(site))]


def register_files(site: Site) -> list[tuple[Path, Register]]:
    """Each register file, with the settings for it. Refuses a pattern that matches nothing."""
    if site.path.is_file():
        return [(site.path, Register.model_validate({}))]
    found = []
    for number, register in enumerate(site.settings.registers or [Register.model_validate({})]):
        if register.database:
            continue
        paths: set[Path] = set()
        for pattern in register.files or [REGISTERS_FOLDER]:
            matches = _matching(site, pattern)
            if not matches and site.settings.registers:
                raise site.refusal(
                    ("registers", number, "files"),
                    f"no register matches {pattern}",
                    f"Check the spelling. Paths start from {site.folder}.",
                )
            paths |= matches
        found += [(path, register) for path in sorted(paths)]
    return found


def other_files(site: Site) -> list[Path]:
    """The settings, and the files named in them. One that is missing is refused by its own step."""
    if site.path.is_file():
        return []
    settings = site.settings
    names = [
        SETTINGS_FILE,
        settings.assets,
        settings.operating_time.utilisation,
        settings.operating_time.meter,
        settings.report.logo,
    ]
    paths = [site.folder / name for name in names if isinstance(name, str)]
    for name in (name for tree in settings.fault_trees for name in tree.file):
        paths += with_included(site.folder / name)
    if settings.report.templates:
        paths += sorted((site.folder / settings.report.templates).glob("*"))
    return [path for path in dict.fromkeys(paths) if path.is_file()]


def relative_name(site: Site, path: Path) -> str:
    try:
        return Path(os.path.relpath(path, site.folder)).as_posix()
    except ValueError:  # on another Windows drive
        return path.as_posix()


def _matching(site: Site, pattern: str) -> set[Path]:
    """A file named outright is taken as it is. Patterns ignore case, and pass over files with another job."""
    named = site.folder / pattern.replace("\\", "/")
    if named.is_file():
        return {named}
    folder, glob = (named, "**/*") if named.is_dir() else _split_at_wildcard(named)
    any_case = re.sub("[a-zA-Z]", lambda letter: f"[{letter[0].lower()}{letter[0].upper()}]", glob)
    is_by_extension = "." in glob.rpartition("/")[2].removesuffix(".*")
    taken = {
        path.resolve() for path in (*other_files(site), *(query.snapshot for query in register_queries(site)))
    }
    return {
        path
        for path in folder.glob(glob if "[" in glob else any_case)
        if path.is_file() and (is_by_extension or is_table_file(path)) and path.resolve() not in taken
        if not any(is_lock_file(Path(part)) for part in path.relative_to(folder).parts)
        if not fnmatchcase(path.name.lower(), "readme*")
    }


def _split_at_wildcard(pattern: Path) -> tuple[Path, str]:
    folder = next(parent for parent in pattern.parents if parent.is_dir())
    return folder, re.sub(r"\*{2,}(?!/)|(?<=[^/])\*{2,}", "*", pattern.relative_to(folder).as_posix())
