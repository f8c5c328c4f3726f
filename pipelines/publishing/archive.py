"""What outlives a run in the site's output folder: dated copies of its report, and its input files."""

import hashlib
import os
import re
import shutil
from collections.abc import Collection, Mapping
from pathlib import Path, PurePath
from typing import TypeVar

from wearline.pipelines.publishing.exchange import link_or_copy
from wearline.pipelines.publishing.layout import HISTORY, INPUTS, REPORT_HTML, REPORT_PDF
from wearline.transforms.errors import InputError

_OTHER_DRIVES = "other-drives"
_AnyPath = TypeVar("_AnyPath", bound=PurePath)


def file_hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def keep_report(staged: Path, run_id: str) -> None:
    dated = staged / HISTORY / run_id
    dated.mkdir(parents=True)
    for name in (REPORT_HTML, REPORT_PDF):
        if (staged / name).exists():
            shutil.copyfile(staged / name, dated / name)


def inputs_folder(site_path: Path, hashes: Mapping[Path, str]) -> str:
    """The folder for this set of input files. Runs on the same files share it."""
    listing = sorted((str(place), hashes[path]) for path, place in _places(site_path, hashes).items())
    return f"{INPUTS}/{hashlib.sha256(repr(listing).encode()).hexdigest()[:16]}"


def keep_inputs(
    staged: Path, site_path: Path, hashes: Mapping[Path, str], snapshots: Mapping[Path, bytes]
) -> None:
    """Copy the input files as they lie, so that the copy is a site that can be run again.

    `snapshots` has the content of those that lie nowhere, being the rows of a query.
    """
    earlier_sets = sorted((staged / INPUTS).glob("*"), key=lambda folder: -folder.stat().st_mtime)
    for path, place in _places(site_path, hashes).items():
        kept = staged / inputs_folder(site_path, hashes) / place
        if kept.exists() and file_hash(kept) == hashes[path]:
            continue
        kept.parent.mkdir(parents=True, exist_ok=True)
        kept.unlink(missing_ok=True)
        size = len(snapshots[path]) if path in snapshots else path.stat().st_size
        alike = (
            twin
            for folder in earlier_sets
            if (twin := folder / place).is_file() and twin.stat().st_size == size
        )
        if same := next((twin for twin in alike if file_hash(twin) == hashes[path]), None):
            link_or_copy(same, kept)
            continue
        if path in snapshots:
            kept.write_bytes(snapshots[path])
        else:
            shutil.copyfile(path, kept)
        if file_hash(kept) != hashes[path]:
            raise InputError(str(path), "it changed during the run", "Run again once it has been saved.")


def remove_folders(staged: Path, names: Collection[str]) -> None:
    """Remove expired folders. The names come from the warehouse, which users can edit, so they are vetted."""
    for name in names:
        if re.fullmatch(rf"({HISTORY}|{INPUTS})/[\w-]+", name):
            shutil.rmtree(staged / name, ignore_errors=True)


def _places(site_path: Path, paths: Collection[Path]) -> dict[Path, Path]:
    site, *files = (Path(os.path.normpath(path.absolute())) for path in (site_path, *paths))
    return dict(zip(paths, kept_places(site, files), strict=True))


def kept_places(site: _AnyPath, files: Collection[_AnyPath]) -> list[_AnyPath]:
    """Each file's path from the nearest folder that holds the site and all its files.

    No folder holds a file on another Windows drive or share, so each of those gets a folder of its name.
    """
    near = [file for file in files if file.is_relative_to(site.anchor)]
    root = next(up for up in site.parents or [site] if all(file.is_relative_to(up) for file in near))
    return [file.relative_to(root) if file.is_relative_to(root) else _under_its_drive(file) for file in files]


def _under_its_drive(file: _AnyPath) -> _AnyPath:
    return type(file)(_OTHER_DRIVES, *re.findall(r"[^\\/:?]+", file.drive), *file.parts[1:])
