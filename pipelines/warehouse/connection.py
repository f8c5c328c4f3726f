"""Opens a warehouse without ever writing to the published file, or waiting for whoever has it open."""

import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import duckdb

from wearline.pipelines.faults import DamagedWarehouse, LockedWarehouse, is_busy, is_disk_full
from wearline.pipelines.warehouse.files import logs_of, spare_of
from wearline.pipelines.warehouse.format import check_format, newer_format

Connection = duckdb.DuckDBPyConnection

_CONFIG: dict[str, str | bool | int | float | list[str]] = {
    "storage_compatibility_version": "v1.0.0",
    "autoinstall_known_extensions": False,
    # Each thread buffers rows of its own, and the report is being rendered at the same time.
    "threads": 2,
}


def create(path: Path) -> Connection:
    for file in (path, *logs_of(path)):
        file.unlink(missing_ok=True)
    return duckdb.connect(path, config=_CONFIG)


def open_copy(
    published: Path, copy: Path, on_unfit_log: Callable[[Path], None] = lambda log: None
) -> Connection:
    """Copy the warehouse and open the copy for writing. Its log is replayed, unless it does not fit."""
    logs = logs_of(published)
    for replayed in (logs, []) if logs else ([],):
        _copy(published, replayed, copy)
        try:
            database = _checked(duckdb.connect(copy, config=_CONFIG), published)
        except duckdb.Error as error:
            if is_disk_full(error):
                raise
            cause = str(error)
            continue
        for log in set(logs) - set(replayed):
            on_unfit_log(log)
        return database
    if "newer version of DuckDB" in cause:
        raise newer_format(published, "it was saved by a newer DuckDB")
    raise DamagedWarehouse(f"{published} is damaged: {cause.splitlines()[0]}")


@contextmanager
def reading(published: Path) -> Iterator[Connection]:
    """Read a warehouse in place, or from a copy if another program has locked it or left a stale log."""
    with ExitStack() as stack:
        try:
            database = _checked(duckdb.connect(published, read_only=True, config=_CONFIG), published)
        except duckdb.Error:
            copy = Path(stack.enter_context(tempfile.TemporaryDirectory())) / published.name
            try:
                database = open_copy(published, copy)
            except LockedWarehouse:
                if not spare_of(published).exists():
                    raise
                database = open_copy(spare_of(published), copy)
        yield stack.enter_context(database)


def _copy(published: Path, logs: list[Path], copy: Path) -> None:
    for stale in logs_of(copy):
        stale.unlink()
    try:
        shutil.copyfile(published, copy)
        for log in logs:
            with suppress(FileNotFoundError):  # Its writer has just merged it, which `file_state` shows.
                shutil.copyfile(log, copy.with_name(copy.name + log.name.removeprefix(published.name)))
    except OSError as error:
        if not is_busy(error):
            raise
        cause = "another program has it open for writing, or it may not be read"
        raise LockedWarehouse(f"{published}: {cause}. Close that program, and try again.") from error


def _checked(database: Connection, published: Path) -> Connection:
    try:
        check_format(database, published)
    except BaseException:
        database.close()
        raise
    return database
