"""Names, stores and moves the copies of a site's registers. None is altered, overwritten or deleted."""

import re
from datetime import datetime
from itertools import count
from pathlib import Path, PureWindowsPath

from wearline.pipelines.publishing.exchange import write_whole
from wearline.transforms.errors import InputError
from wearline.transforms.files.formats import is_table_file, read_sheets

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
    if path.name != name:
        # Of two exports that end on one day, the later in the alphabet is taken for the newer.
        path = free_path(folder, f"{Path(name).stem}_{datetime.now():%Y-%m-%d_%H%M%S}", path.suffix)
    write_whole(path, content)
    return path


def move(path: Path, folder: Path) -> Path:
    folder.mkdir(exist_ok=True)
    return path.rename(free_path(folder, path.stem, path.suffix))
