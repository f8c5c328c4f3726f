"""Opens a warehouse without ever writing to the published file, or waiting for whoever has it open."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import duckdb

from wearline.pipelines.faults import DamagedWarehouse, is_disk_full
from wearline.pipelines.warehouse.format import check_format, newer_format

Connection = duckdb.DuckDBPyConnection

_CONFIG: dict[str, str | bool | int | float | list[str]] = {
    "storage_compatibility_version": "v1.0.0",
    "autoinstall_known_extensions": False,
    # Each thread buffers rows of its own, and the report is being rendered at the same time.
    "threads": 2,
}


def log_of(warehouse: Path) -> Path:
    """The write-ahead log, which holds what another program has committed and not yet merged."""
    return warehouse.with_name(f"{warehouse.name}.wal")


def file_state(warehouse: Path) -> list[tuple[int, int]]:
    """Changes whenever another program writes to the warehouse."""
    files = [file.stat() for file in (warehouse, log_of(warehouse)) if file.exists()]
    return [(file.st_size, file.st_mtime_ns) for file in files]


def create(path: Path) -> Connection:
    path.unlink(missing_ok=True)
    log_of(path).unlink(missing_ok=True)
    return duckdb.connect(path, config=_CONFIG)


def open_copy(published: Path, copy: Path) -> Connection:
    """Copy the warehouse and open the copy for writing. Its log is replayed, unless the log is stale."""
    for has_log in (True, False) if log_of(published).exists() else (False,):
        shutil.copyfile(published, copy)
        log_of(copy).unlink(missing_ok=True)
        if has_log:
            shutil.copyfile(log_of(published), log_of(copy))
        try:
            return _checked(duckdb.connect(copy, config=_CONFIG), published)
        except duckdb.Error as error:
            if is_disk_full(error):
                raise
            cause = str(error)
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
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            database = open_copy(published, folder / published.name)
        yield stack.enter_context(database)


def _checked(database: Connection, published: Path) -> Connection:
    try:
        check_format(database, published)
    except BaseException:
        database.close()
        raise
    return database
