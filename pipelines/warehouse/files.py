"""The files that go with a warehouse, and what other programs are doing to them."""

import errno
import shutil
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from wearline.pipelines.faults import is_busy

if sys.platform != "win32":
    import fcntl

# DuckDB uses the last two for what is committed while it merges the first into the file.
_LOG_SUFFIXES = (".wal", ".wal.checkpoint", ".wal.recovery")
WRITERS_SHUT_OUT_READERS = sys.platform == "win32"


def logs_of(warehouse: Path) -> list[Path]:
    """The write-ahead logs that are there, which hold what a program has committed and not yet merged.

    DuckDB finds them by name alone, and replays them into whichever file has the warehouse's name.
    """
    return [log for log in _log_names(warehouse) if log.exists()]


def spare_of(warehouse: Path) -> Path:
    """A copy as it was published, for Wearline to read while a program has shut it out of the warehouse."""
    return warehouse.with_name(f".{warehouse.name}.spare")


def keep_spare(warehouse: Path) -> None:
    if WRITERS_SHUT_OUT_READERS:
        shutil.copyfile(warehouse, spare_of(warehouse))


def companions_of(warehouse: Path) -> list[Path]:
    """Every file that may go with this warehouse, and with no other."""
    return [*_log_names(warehouse), spare_of(warehouse)]


def file_state(warehouse: Path) -> list[tuple[int, int]]:
    """Changes whenever another program writes to the warehouse."""
    state = []
    for file in (warehouse, *_log_names(warehouse)):
        with suppress(FileNotFoundError):
            found = file.stat()
            state.append((found.st_size, found.st_mtime_ns))
    return state


@contextmanager
def writers_kept_out(warehouse: Path) -> Iterator[bool]:
    """Gives False if a program has it open for writing. Otherwise none can open it so until the block ends.

    This is the lock that DuckDB takes to read. Windows needs none: it won't replace a file that is open.
    """
    with ExitStack() as held:
        try:
            if sys.platform == "win32":
                warehouse.open("rb").close()
            else:
                fcntl.lockf(held.enter_context(warehouse.open("rb")), fcntl.LOCK_SH | fcntl.LOCK_NB)
            is_free = True
        except OSError as error:  # Any other means that there is no file, or that its disk has no locks.
            is_free = not (is_busy(error) or error.errno == errno.EAGAIN)
        yield is_free


def _log_names(warehouse: Path) -> list[Path]:
    return [warehouse.with_name(warehouse.name + suffix) for suffix in _LOG_SUFFIXES]
