"""Tells when a site has new content: its files have changed, and have since lain still."""

import hashlib
import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from wearline.pipelines.inputs.registers import input_paths
from wearline.pipelines.publishing.archive import file_hash
from wearline.pipelines.site import REGISTERS_FOLDER, load_site
from wearline.transforms.errors import InputError


@dataclass(frozen=True)
class Watch:
    """`stamp` hashes the files' sizes and times; `content` hashes their bytes when they last lay still."""

    stamp: str = ""
    still_since: float = 0
    is_read: bool = False
    content: str = ""


def observe(path: Path, watch: Watch, now: float) -> Watch:
    """Look at the site again. Files are read only once they have settled, so an idle look costs little."""
    try:
        files = _watched(path)
        stats = [(file, file.stat()) for file in files]
        stamp = _hash((file, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns) for file, stat in stats)
        if stamp != watch.stamp:
            return replace(watch, stamp=stamp, still_since=now, is_read=False)
        if watch.is_read or not files or now - watch.still_since < _settle_s():
            return watch
        return replace(watch, is_read=True, content=_hash((file, _content(file)) for file in files))
    except OSError:
        return replace(watch, stamp="")  # A file is being moved; the next look will find where to.


def _settle_s() -> float:
    """A copy over a slow link can pause for longer than the default."""
    return float(os.environ.get("WEARLINE_SETTLE_SECONDS", 15))


def _watched(path: Path) -> list[Path]:
    """A broken site is watched too, so that it fails aloud."""
    try:
        files = input_paths(load_site(path))
    except InputError:
        files = [path] if path.is_file() else [*path.glob("*"), *(path / REGISTERS_FOLDER).rglob("*")]
    return sorted(file for file in files if file.is_file())


def _content(file: Path) -> str:
    try:
        return file_hash(file)
    except PermissionError:
        return "unreadable"


def _hash(facts: Iterable[object]) -> str:
    return hashlib.sha256(repr(list(facts)).encode()).hexdigest()[:20]
