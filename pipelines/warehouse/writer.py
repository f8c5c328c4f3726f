"""Writes one run into a working copy of the warehouse: the latest tables, and their history."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta

import duckdb
import pandas as pd
import pyarrow as pa

from wearline.pipelines.settings.operations import Retention
from wearline.pipelines.tables.runs import RUN_ID, RUN_TABLES, RUNS, WAREHOUSE_FORMAT
from wearline.pipelines.tables.schema import Column, Table
from wearline.pipelines.warehouse.connection import Connection
from wearline.pipelines.warehouse.format import current_version, migrate
from wearline.transforms.errors import InputError


class RunWriter:
    """Drops the last run's tables when it is made. Then `write` each table, and `finish`.

    `later` is a copy of a warehouse with runs that this one missed. They join the history as it is written.
    """

    def __init__(self, database: Connection, run_id: str, later: Connection | None = None) -> None:
        self._database = database
        self._run_id = run_id
        self._later = later
        self._row_counts: dict[str, int] = {}
        self.warnings: list[str] = []
        migrate(database)
        self._drop_last_run()
        self._history_columns = _columns_by_table(database, "history")
        self._users_tables = set(_columns_by_table(database, "main"))
        self._own_history = self._tables_of_earlier_runs() & set(self._history_columns)
        if later:
            migrate(later)
        self._later_columns = _columns_by_table(later, "history") if later else {}
        self._missed_runs = self._runs_only_in(later) if later else set()
        database.execute("BEGIN; CREATE SCHEMA IF NOT EXISTS history")

    def write(self, table: Table, frame: pd.DataFrame) -> None:
        if table.name in self._users_tables:
            self._rename_users_table("main", table.name)
        name = f"main.{_quoted(table.name)}"
        self._create(name, table.comment, table.columns)
        if len(frame):
            self._database.from_arrow(
                pa.Table.from_pandas(frame, preserve_index=False, nthreads=1)
            ).insert_into(name)
        if not table.is_detail:
            self._add_to_history(table, has_rows=len(frame) > 0)
            self._add_missed_runs(table)
        self._row_counts[table.name] = len(frame)

    def forget_old_runs(self, retention: Retention, now: datetime) -> None:
        oldest = now - timedelta(days=retention.days) if retention.days else datetime.min
        runs = self._database.execute("SELECT run_id, published_utc FROM history.runs ORDER BY 2 DESC")
        earlier = [run for run in runs.fetchall() if run[0] != self._run_id]
        expired = [
            run_id
            for newer_runs, (run_id, published) in enumerate(earlier, start=1)
            if published < oldest or (retention.runs and newer_runs >= retention.runs)
        ]
        self._missed_runs -= set(expired)
        if expired:
            for name in self._own_history:
                self._database.execute(f"DELETE FROM history.{_quoted(name)} WHERE run_id IN ?", [expired])

    def finish(self) -> None:
        self.write(WAREHOUSE_FORMAT, pd.DataFrame({"format_version": [current_version()]}))
        counts = self._row_counts | {RUN_TABLES.name: len(self._row_counts) + 1}
        self.write(RUN_TABLES, pd.DataFrame({"name": list(counts), "rows": list(counts.values())}))
        self._database.execute("COMMIT; CHECKPOINT")

    def _tables_of_earlier_runs(self) -> set[str]:
        if RUN_TABLES.name not in self._history_columns:
            return set()
        written = self._database.execute("SELECT DISTINCT name FROM history.run_tables").fetchall()
        return {name for (name,) in written} | {RUN_TABLES.name, RUNS.name}

    def _runs_only_in(self, later: Connection) -> set[str]:
        """Those since this warehouse's last. An older one that it lacks was removed on purpose."""
        if RUNS.name not in self._later_columns:
            return set()
        last = None
        if RUNS.name in self._history_columns:
            [(last,)] = self._database.execute("SELECT max(published_utc) FROM history.runs").fetchall()
        runs = later.execute("SELECT run_id, published_utc FROM history.runs").fetchall()
        return {run_id for run_id, published in runs if last is None or published > last}

    def _add_missed_runs(self, table: Table) -> None:
        if self._later and self._missed_runs and table.name in self._later_columns:
            known = self._later_columns[table.name] & {column.name for column in (RUN_ID, *table.columns)}
            name, columns = f"history.{_quoted(table.name)}", ", ".join(map(_quoted, known))
            query = f"SELECT {columns} FROM {name} WHERE run_id IN ?"
            rows = self._later.sql(query, params=[list(self._missed_runs)]).to_arrow_table()
            self._database.from_arrow(rows).query("missed", f"INSERT INTO {name} BY NAME FROM missed")

    def _drop_last_run(self) -> None:
        """The checkpoint frees the dropped tables' blocks, so the file does not grow with every run."""
        if RUN_TABLES.name in _columns_by_table(self._database, "main"):
            names = self._database.execute("SELECT name FROM main.run_tables").fetchall()
            drops = [f"DROP TABLE IF EXISTS main.{_quoted(name)}" for (name,) in names]
            self._execute(["BEGIN", *drops, "COMMIT", "CHECKPOINT"])

    def _rename_users_table(self, schema: str, name: str) -> None:
        """A later release may declare a table whose name a user has already taken."""
        old, new = f"{schema}.{_quoted(name)}", f"{name}_before_{self._run_id}"
        query = """
            SELECT index_name, is_unique, expressions::VARCHAR[] FROM duckdb_indexes()
            WHERE schema_name = ? AND lower(table_name) = ?
        """
        indexes = self._database.execute(query, [schema, name]).fetchall()
        # DuckDB won't rename a table that has an index, so each is dropped and made again.
        drops = [f"DROP INDEX {schema}.{_quoted(index)}" for index, _, _ in indexes]
        remakes = [
            f"CREATE {'UNIQUE' if is_unique else ''} INDEX {_quoted(index)} "
            f"ON {schema}.{_quoted(new)} ({', '.join(expressions)})"
            for index, is_unique, expressions in indexes
        ]
        try:
            self._execute([*drops, f"ALTER TABLE {old} RENAME TO {_quoted(new)}", *remakes])
        except duckdb.DependencyException as error:
            cause = "Wearline now needs this name, and a foreign key keeps it from renaming your table"
            mend = "Move your table's rows to one of another name, drop it, and run again."
            raise InputError(f"the warehouse's table {schema}.{name}", cause, mend) from error
        self.warnings.append(
            f"Wearline now writes a table {schema}.{name}, so yours is renamed {new}. "
            "Put that name in any view or query that uses yours."
        )

    def _add_to_history(self, table: Table, has_rows: bool) -> None:
        name = f"history.{_quoted(table.name)}"
        columns = table.columns if RUN_ID in table.columns else (RUN_ID, *table.columns)
        if table.name not in self._own_history:
            if table.name in self._history_columns:
                self._rename_users_table("history", table.name)
            self._create(name, f"{table.comment} Every kept run is here, the latest included.", columns)
            self._own_history.add(table.name)
        elif added := [column for column in columns if column.name not in self._history_columns[table.name]]:
            additions = [f"ALTER TABLE {name} ADD COLUMN {_definition(column)}" for column in added]
            self._execute([*additions, *_column_comments(name, added)])
        if has_rows:
            selected = "*" if RUN_ID in table.columns else f"{_literal(self._run_id)} AS run_id, *"
            self._database.execute(
                f"INSERT INTO {name} BY NAME SELECT {selected} FROM main.{_quoted(table.name)}"
            )

    def _create(self, name: str, comment: str, columns: Sequence[Column]) -> None:
        creation = f"CREATE TABLE {name} ({', '.join(map(_definition, columns))})"
        self._execute(
            [creation, f"COMMENT ON TABLE {name} IS {_literal(comment)}", *_column_comments(name, columns)]
        )

    def _execute(self, statements: Iterable[str]) -> None:
        self._database.execute(";".join(statements))


def _columns_by_table(database: Connection, schema: str) -> dict[str, set[str]]:
    query = """
        SELECT lower(table_name), column_name FROM duckdb_columns()
        WHERE NOT internal AND database_name = current_database() AND schema_name = ?
    """
    columns = defaultdict(set)
    for table, column in database.execute(query, [schema]).fetchall():
        columns[table].add(column)
    return dict(columns)


# Statements that define tables take no parameters, so names and comments are escaped here.
def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def _definition(column: Column) -> str:
    return f"{_quoted(column.name)} {column.sql_type}"


def _column_comments(table: str, columns: Sequence[Column]) -> list[str]:
    return [f"COMMENT ON COLUMN {table}.{_quoted(c.name)} IS {_literal(c.comment)}" for c in columns]
