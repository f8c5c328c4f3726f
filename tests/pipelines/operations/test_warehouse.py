"""Writing tables into the warehouse, as this release does and as a later one will."""

import shutil
from dataclasses import replace
from datetime import datetime, timedelta
from math import inf, nan

import pandas as pd
import pytest

from wearline.pipelines.settings.operations import Retention
from wearline.pipelines.tables.runs import RUNS
from wearline.pipelines.tables.schema import Table, flag, integer, moment, number, text
from wearline.pipelines.warehouse import connection, format
from wearline.pipelines.warehouse.reader import previous_results
from wearline.pipelines.warehouse.writer import RunWriter
from wearline.transforms.errors import InputError

PUMPS = Table("pumps", "One pump's figures.", (text("name", "The pump's name."), number("mtbf_h", "MTBF.")))
NEW_YEAR = datetime(2025, 1, 1)
KEEP_ALL = Retention()


@pytest.fixture
def write_run(tmp_path):
    """Write one run on the given day of the year, through a copy, as publishing does."""

    def write(day, frames, fingerprint="", retention=KEEP_ALL, later=None):
        path, copy, now = tmp_path / "warehouse.duckdb", tmp_path / "copy.duckdb", NEW_YEAR + timedelta(day)
        with connection.open_copy(path, copy) if path.exists() else connection.create(copy) as database:
            writer = RunWriter(database, str(day), later)
            run = {"run_id": [str(day)], "published_utc": [now], "fingerprint": [fingerprint]}
            for table, columns in (frames | {RUNS: run}).items():
                writer.write(table, table.conform(pd.DataFrame(columns)))
            writer.forget_old_runs(retention, now)
            writer.finish()
        copy.replace(path)
        return writer.warnings

    return write


def test_values_arrive_as_declared(write_run, query, tmp_path):
    table = replace(
        PUMPS, columns=(*PUMPS.columns, integer("rank", "."), flag("is_up", "."), moment("at", "."))
    )
    columns = {
        "name": pd.Categorical(["'); DROP TABLE pumps; --", None]),
        "mtbf_h": [inf, nan],
        "rank": [1, nan],
        "is_up": [True, None],
        "at": [NEW_YEAR, None],
    }
    write_run(1, {table: columns})
    assert query(tmp_path, "FROM pumps") == [
        ("'); DROP TABLE pumps; --", inf, 1, True, NEW_YEAR),
        (None,) * 5,
    ]
    assert [row[1] for row in query(tmp_path, "DESCRIBE pumps")] == [
        column.sql_type for column in table.columns
    ]
    assert query(tmp_path, "SELECT tags['storage_version'] FROM duckdb_databases() WHERE NOT internal") == [
        ("v1.0.0+",)
    ]


def test_detail_tables_keep_no_history_and_the_file_does_not_grow_with_them(write_run, query, tmp_path):
    frames = {replace(PUMPS, is_detail=True): {"mtbf_h": [hours**0.5 for hours in range(500_000)]}}
    sizes = []
    for day in range(5):
        write_run(day, frames)
        sizes.append((tmp_path / "warehouse.duckdb").stat().st_size)
    assert query(tmp_path, "SELECT schema_name FROM duckdb_tables() WHERE table_name = 'pumps'") == [
        ("main",)
    ]
    assert max(sizes) < 2 * sizes[0]


def test_a_later_release_adds_columns_and_tables(write_run, query, tmp_path):
    write_run(1, {PUMPS: {"name": ["P1"]}})
    with connection.duckdb.connect(tmp_path / "warehouse.duckdb") as database:
        database.execute("CREATE TABLE Fans AS SELECT 'mine' AS owner")
    wider = replace(PUMPS, columns=(number("cost", "Cost."), *PUMPS.columns))
    [warning] = write_run(2, {wider: {"name": ["P1"], "cost": [5]}, replace(PUMPS, name="fans"): {}})
    assert query(tmp_path, "SELECT run_id, name, cost FROM history.pumps") == [
        ("1", "P1", None),
        ("2", "P1", 5),
    ]
    assert query(
        tmp_path, "SELECT count(*) FROM duckdb_columns() WHERE column_name = 'cost' AND comment = 'Cost.'"
    ) == [(2,)]
    assert "fans_before_2" in warning and query(tmp_path, "FROM fans_before_2") == [("mine",)]


def test_a_users_table_keeps_its_indexes_when_it_is_renamed(write_run, query, tmp_path):
    write_run(1, {})
    with connection.duckdb.connect(tmp_path / "warehouse.duckdb") as database:
        database.execute("""
            CREATE TABLE pumps AS SELECT 1 AS bay, 'P1' AS "tag no";
            CREATE UNIQUE INDEX by_tag ON pumps (bay, lower("tag no"));
        """)
    write_run(2, {PUMPS: {}})
    with connection.duckdb.connect(tmp_path / "warehouse.duckdb") as database:
        database.execute("INSERT INTO pumps_before_2 VALUES (2, 'p1')")
        with pytest.raises(connection.duckdb.ConstraintException):
            database.execute("INSERT INTO pumps_before_2 VALUES (1, 'p1')")


def test_a_users_table_that_cannot_be_renamed_is_named_with_the_mend(write_run, tmp_path):
    write_run(1, {})
    with connection.duckdb.connect(tmp_path / "warehouse.duckdb") as database:
        database.execute(
            "CREATE TABLE pumps (id INT PRIMARY KEY); CREATE TABLE seals (id INT REFERENCES pumps)"
        )
    with pytest.raises(InputError, match=r"main\.pumps.*foreign key"):
        write_run(2, {PUMPS: {}})


def test_missed_runs_join_the_history_and_expire_like_the_rest(write_run, query, tmp_path):
    warehouse, held, waiting = (tmp_path / f"{name}.duckdb" for name in ("warehouse", "held", "waiting"))
    fans = replace(PUMPS, name="fans")
    write_run(1, {PUMPS: {"mtbf_h": [1]}})
    shutil.copy(warehouse, held)
    for day in (2, 3):
        write_run(day, {PUMPS: {"mtbf_h": [day]}, fans: {"mtbf_h": [day]}})
    warehouse.replace(waiting)
    held.replace(warehouse)
    with connection.duckdb.connect(waiting) as later:
        assert (
            write_run(4, {PUMPS: {"mtbf_h": [4]}, fans: {}}, retention=Retention(runs=2), later=later) == []
        )
    for table, runs in {"pumps": ["3", "4"], "fans": ["3"], "run_tables": ["3", "4"]}.items():
        assert query(tmp_path, f"SELECT list(DISTINCT run_id ORDER BY run_id) FROM history.{table}") == [
            (runs,)
        ]
    assert query(tmp_path, "FROM duckdb_views() WHERE NOT internal") == []


def test_a_migration_runs_once(write_run, query, tmp_path, monkeypatch):
    write_run(1, {PUMPS: {"mtbf_h": [10]}})
    monkeypatch.setattr(
        format, "MIGRATIONS", (lambda db: db.execute("UPDATE history.pumps SET mtbf_h = 2 * mtbf_h"),)
    )
    write_run(2, {PUMPS: {}})
    write_run(3, {PUMPS: {}})
    assert query(tmp_path, "SELECT mtbf_h, format_version FROM history.pumps, warehouse_format") == [(20, 2)]


def test_retention_by_days(write_run, query, tmp_path):
    for day in (1, 20, 40):
        write_run(day, {PUMPS: {"mtbf_h": [day]}}, retention=Retention(days=30))
    assert query(tmp_path, "SELECT mtbf_h FROM history.pumps ORDER BY 1") == [(20,), (40,)]


def test_previous_results_are_those_of_the_last_run_with_other_inputs(write_run, tmp_path):
    def previous(fingerprint):
        tables = previous_results(tmp_path / "warehouse.duckdb", fingerprint, [PUMPS])
        return {name: list(frame["mtbf_h"]) for name, frame in tables.items()}

    assert previous("march") == {}
    write_run(1, {PUMPS: {"mtbf_h": [1]}}, "march")
    assert previous("march") == {}
    write_run(2, {PUMPS: {"mtbf_h": [2]}}, "april")
    assert previous("april") == {"pumps": [1]}
    assert previous("may") == {"pumps": [2]}
