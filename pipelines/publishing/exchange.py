"""Replaces a folder's contents so that, at every instant, it holds all the old files or all the new."""

import ctypes
import errno
import os
import shutil
import sys
from collections.abc import Collection
from pathlib import Path

_CURRENT_DIRECTORY = -100
_RENAME_EXCHANGE = 2
_UNSUPPORTED = {errno.EINVAL, errno.ENOSYS, errno.ENOTSUP, errno.EPERM}


def replace_folder(folder: Path, staged: Path) -> None:
    """Give `folder` the contents of `staged`, which is used up."""
    folder = folder.resolve()  # A link to the folder stays a link.
    _flush(staged)
    if not folder.exists():
        staged.rename(folder)
    elif _exchange(staged, folder):
        _restore_identity(folder, original=staged)
    else:
        _replace_in_two_steps(folder, staged)
    _flush_one(folder.parent)
    recover(folder, staged)


def recover(folder: Path, staged: Path) -> None:
    """Undo a replacement that was cut short, and clear away what it left."""
    if _retired(staged).exists() and not folder.exists():
        _retired(staged).rename(folder.resolve())
    for leftover in (staged, _retired(staged)):
        shutil.rmtree(leftover, ignore_errors=True)


def mirror(source: Path, target: Path, leave_out: Collection[str] = ()) -> None:
    """Put what `source` holds into `target`, as hard links where the file system has them."""
    shutil.copytree(
        source,
        target,
        symlinks=True,
        ignore=lambda inside, _: leave_out if Path(inside) == source else (),
        copy_function=link_or_copy,
        dirs_exist_ok=True,
    )


def link_or_copy(source: str | Path, target: str | Path) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


def write_whole(path: Path, content: bytes) -> None:
    """Write a file that is never seen half written."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        partial.write_bytes(content)
        _flush_one(partial)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _exchange(first: Path, second: Path) -> bool:
    """Swap two folders in one step. False where the system can't, as on Windows and NFS."""
    library = None if sys.platform == "win32" else ctypes.CDLL(None, use_errno=True)
    one, other = os.fsencode(first), os.fsencode(second)
    if linux_call := getattr(library, "renameat2", None):
        failed = linux_call(_CURRENT_DIRECTORY, one, _CURRENT_DIRECTORY, other, _RENAME_EXCHANGE)
    elif macos_call := getattr(library, "renamex_np", None):
        failed = macos_call(one, other, _RENAME_EXCHANGE)
    else:
        return False
    if failed and (number := ctypes.get_errno()) not in _UNSUPPORTED:
        raise OSError(number, os.strerror(number), str(second))
    return not failed


def _restore_identity(folder: Path, original: Path) -> None:
    """Fill the original folder with the new files and swap it back, for the shells that are inside it."""
    try:
        for entry in original.iterdir():
            shutil.rmtree(entry) if entry.is_dir() and not entry.is_symlink() else entry.unlink()
        mirror(folder, original)
        _flush(original)
        _exchange(original, folder)
    except OSError:
        return  # The new files are published already, and this was only a courtesy.


def _replace_in_two_steps(folder: Path, staged: Path) -> None:
    """The folder is missing between the renames. If the process dies there, `recover` puts it back."""
    folder.rename(_retired(staged))
    staged.rename(folder)


def _retired(staged: Path) -> Path:
    return staged.with_name("retired")


def _flush(folder: Path) -> None:
    """Get new files onto the disk before they are published, in case the power fails."""
    for path in (*folder.rglob("*"), folder):
        is_new_file = path.is_file() and path.stat().st_nlink == 1
        if not path.is_symlink() and (is_new_file or path == folder):
            _flush_one(path)


def _flush_one(path: Path) -> None:
    if sys.platform != "win32":
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
