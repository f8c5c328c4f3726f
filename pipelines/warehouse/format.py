"""The format version, and the migrations between versions.

A new table or column needs neither: the latest tables are made afresh, and history tables gain columns
as they need them. Add a migration only to rename, retype or redefine something that history holds.
"""

from collections.abc import Callable
from pathlib import Path

import duckdb

from wearline.transforms.errors import InputError

# The first takes a warehouse from version 1 to 2, and so on. Each runs on the copy, never the published file.
MIGRATIONS: tuple[Callable[[duckdb.DuckDBPyConnection], None], ...] = ()


def current_version() -> int:
    return len(MIGRATIONS) + 1


def stored_version(database: duckdb.DuckDBPyConnection) -> int | None:
    """None for a database to which Wearline has not yet written."""
    try:
        [(version,)] = database.sql("SELECT max(format_version) FROM main.warehouse_format").fetchall()
    except duckdb.CatalogException:
        return None
    return version


def check_format(database: duckdb.DuckDBPyConnection, published: Path) -> None:
    version = stored_version(database)
    if version is not None and version > current_version():
        cause = f"it has format version {version}, which is newer than this release's {current_version()}"
        raise newer_format(published, cause)


def newer_format(published: Path, cause: str) -> InputError:
    return InputError(str(published), cause, "Upgrade Wearline, or give another folder with --out.")


def migrate(database: duckdb.DuckDBPyConnection) -> None:
    for migration in MIGRATIONS[(stored_version(database) or current_version()) - 1 :]:
        migration(database)
