"""Replaces a file, or a whole folder, so that at every instant it is all old or all new."""

import ctypes
import errno
import os
import shutil
import sys
import time
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import partial
from pathlib import Path

from wearline.pipelines.faults import is_busy

_CURRENT_DIRECTORY = -100
_RENAME_EXCHANGE = 2
# A virus scanner or an indexer holds a new file for a moment. A person holds it for longer than this.
BUSY_WAITS_S = (0.05, 0.15, 0.4)


def exchange_folder(
    folder: Path, staged: Path, replaced: Collection[str], complete: Callable[[Path], None]
) -> bool:
    """Swap `folder` for one with the files of `staged`, and all of its own that are not `replaced`.

    `complete` is given the new folder before the swap. False, with nothing changed, where it can't be done:
    on Windows and NFS, across file systems, and for a mount point or a folder in an overlay's lower layer.
    """
    if sys.platform == "win32":
        return False
    folder, whole = folder.resolve(), _whole(staged)  # A link to the folder stays a link.
    try:
        _mirror(staged, whole)
        if folder.exists():  # It comes last, so that its permissions are the ones kept.
            _mirror(folder, whole, leave_out=replaced)
    except OSError:
        return False
    complete(whole)
    flush(whole)
    try:
        _exchange(whole, folder) if folder.exists() else whole.rename(folder)
    except OSError:
        return False
    if whole.exists():
        _restore_identity(folder, original=whole)
    _flush_one(folder.parent)
    return True


def recover(folder: Path, staged: Path) -> None:
    """Clear away what a run left in staging, whether it ended or was cut short."""
    # The first release moved the folder here between two renames, and may have died before the second.
    retired = staged.with_name("retired")
    if retired.exists() and not folder.exists():
        retired.rename(folder.resolve())
    for leftover in (staged, _whole(staged), retired):
        shutil.rmtree(leftover, ignore_errors=True)


def link_or_copy(source: str | Path, target: str | Path) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


def write_whole(path: Path, content: bytes) -> None:
    """Write a file that is never seen half written."""
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        unfinished.write_bytes(content)
        _flush_one(unfinished)
        patiently(partial(unfinished.replace, path))
    finally:
        unfinished.unlink(missing_ok=True)


def patiently(change: Callable[[], object]) -> None:
    """Make a change to a file, waiting a moment if another program has it open."""
    for wait_s in BUSY_WAITS_S:
        try:
            change()
            return
        except OSError as error:
            if not is_busy(error):
                raise
        time.sleep(wait_s)
    change()


def flush(folder: Path) -> None:
    """Get new files onto the disk before they are published, in case the power fails."""
    for path in (*folder.rglob("*"), folder):
        is_new_file = path.is_file() and path.stat().st_nlink == 1
        if not path.is_symlink() and (is_new_file or path == folder):
            _flush_one(path)


def _flush_one(path: Path) -> None:
    """Windows flushes only what is open for writing, and so no folder."""
    with suppress(PermissionError):
        descriptor = os.open(path, os.O_RDWR if sys.platform == "win32" else os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _whole(staged: Path) -> Path:
    return staged.with_name("whole")


def _mirror(source: Path, target: Path, leave_out: Collection[str] = ()) -> None:
    """Put what `source` holds into `target`, as hard links."""
    shutil.copytree(
        source,
        target,
        symlinks=True,
        ignore=lambda inside, _: leave_out if Path(inside) == source else (),
        copy_function=os.link,
        dirs_exist_ok=True,
    )


def _exchange(first: Path, second: Path) -> None:
    """Swap two folders in one step."""
    library = ctypes.CDLL(None, use_errno=True)
    one, other = os.fsencode(first), os.fsencode(second)
    if linux_call := getattr(library, "renameat2", None):
        failed = linux_call(_CURRENT_DIRECTORY, one, _CURRENT_DIRECTORY, other, _RENAME_EXCHANGE)
    elif macos_call := getattr(library, "renamex_np", None):
        failed = macos_call(one, other, _RENAME_EXCHANGE)
    else:
        raise OSError(errno.ENOSYS, os.strerror(errno.ENOSYS), str(second))
    if failed:
        number = ctypes.get_errno()
        raise OSError(number, os.strerror(number), str(second))


def _restore_identity(folder: Path, original: Path) -> None:
    """Fill the original folder with the new files and swap it back, for the shells that are inside it."""
    with suppress(OSError):  # The new files are published already, and this is only a courtesy.
        for entry in original.iterdir():
            shutil.rmtree(entry) if entry.is_dir() and not entry.is_symlink() else entry.unlink()
        _mirror(folder, original)
        _flush_one(original)
        _exchange(original, folder)
