"""Dagster's SQLite event log, with its connections kept open.

Dagster's own builds an engine, compiles the SQL and syncs the disk for each of a run's thousand queries,
which takes longer than analysing a small register. The storage classes are the ones that Dagster
documents for `dagster.yaml`, though they have no shorter import path.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import sqlalchemy
from dagster._core.storage.event_log import ConsolidatedSqliteEventLogStorage, SqlPollingEventWatcher

_BUSY_TIMEOUT_S = 60


class PooledEventLog(ConsolidatedSqliteEventLogStorage):
    @cached_property
    def _engine(self) -> sqlalchemy.Engine:
        url = sqlalchemy.URL.create("sqlite", database=self.get_db_path())
        engine = sqlalchemy.create_engine(url, max_overflow=-1, connect_args={"timeout": _BUSY_TIMEOUT_S})
        # With a write-ahead log, a power cut can then lose the last events, and still corrupts nothing.
        sqlalchemy.event.listen(engine, "connect", lambda link, _: link.execute("PRAGMA synchronous=NORMAL"))
        return engine

    @cached_property
    def _watcher(self) -> SqlPollingEventWatcher:
        """The parent watches the database file, which now changes only at a checkpoint."""
        return SqlPollingEventWatcher(self)

    @contextmanager
    def index_connection(self) -> Iterator[sqlalchemy.Connection]:
        with self._engine.begin() as connection:
            yield connection

    def run_connection(self, run_id: str | None) -> Any:
        return self.index_connection()

    def has_table(self, table_name: str) -> bool:
        return sqlalchemy.inspect(self._engine).has_table(table_name)

    def watch(self, run_id: str, cursor: str | None, callback: Any) -> None:
        self._watcher.watch_run(run_id, cursor, callback)

    def end_watch(self, run_id: str, handler: Any) -> None:
        self._watcher.unwatch_run(run_id, handler)

    def dispose(self) -> None:
        self._watcher.close()
        self._engine.dispose()
