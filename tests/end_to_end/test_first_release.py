"""What the first release made and offered still works. Its own code is run, with today's dependencies."""

import json
import os
import runpy
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from types import SimpleNamespace

import duckdb
import pytest

from wearline.pipelines.cli.run import run_sites
from wearline.pipelines.step import all_tables

FIRST_RELEASE = "6f291cd"
DESCRIBER = Path(__file__).with_name("public_interface.py")
UPGRADED_SITE = "tamnava-belts"
USERS_WORK = """
    CREATE TABLE budget (year INTEGER PRIMARY KEY, hours DOUBLE);
    INSERT INTO budget VALUES (2025, 120.5);
    CREATE SCHEMA planning;
    CREATE TABLE planning.jobs AS SELECT 'splice' AS job;
    CREATE TABLE history.notes AS SELECT run_id, 'agreed' AS note FROM runs;
    CREATE INDEX by_run ON history.runs (run_id);
    CREATE MACRO days(hours) AS hours / 24;
    CREATE VIEW site_failures AS SELECT failures FROM kpis WHERE level = 'site';
"""
USERS_QUERY = "SELECT *, days(hours) FROM budget, planning.jobs, history.notes, site_failures"


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    """The first release's code, what it says is public, and its output for one of its example sites."""
    git = ["git", "-C", DESCRIBER.parents[2]]
    if not shutil.which("git") or subprocess.run([*git, "cat-file", "-e", FIRST_RELEASE]).returncode:
        pytest.skip(f"needs the git history back to the first release, {FIRST_RELEASE}")
    folder = tmp_path_factory.mktemp("first-release").resolve()
    code, output, described = folder / "wearline", folder / "output", folder / "described.json"
    subprocess.run([*git, "archive", "--output", folder / "code.tar", FIRST_RELEASE], check=True)
    with tarfile.open(folder / "code.tar") as archive:
        archive.extractall(code, filter="data")
    (code / "__init__.py").touch()
    run = ["run", code / "data" / UPGRADED_SITE, "--out", output, "--no-pdf"]
    environment = os.environ | {"PYTHONPATH": str(folder)}
    subprocess.run([sys.executable, DESCRIBER, described, *run], env=environment, cwd=folder, check=True)
    found = SimpleNamespace(code=code, output=output, **json.loads(described.read_text()))
    assert found.root == str(code), "today's code was imported in place of the first release's"
    return found


@pytest.fixture(scope="module")
def today():
    return SimpleNamespace(**runpy.run_path(str(DESCRIBER)))


def test_all_that_was_public_is_still_offered_and_demands_no_more(released, today):
    now = today.describe()
    for kind, then in released.public.items():
        assert then, f"nothing of the first release's {kind} was found"
        assert sorted(then.keys() - now[kind].keys()) == []
        assert {name: more for name in then if (more := set(now[kind][name]) - set(then[name]))} == {}


def test_the_settings_in_its_manual_are_still_accepted(released, today):
    assert released.examples and list(filter(None, map(today.refusal_of, released.examples))) == []


def test_its_other_sites_still_run(released, tables_of):
    sites = [file.parent for file in released.code.glob("data/*/site.yaml")]
    assert len(sites) > 1
    for site in sites:
        if site.name != UPGRADED_SITE:
            tables = tables_of(site)
            assert any(len(tables[name]) for name in ("kpis", "system_results", "fault_tree_results")), (
                site.name
            )


def test_its_output_folder_upgrades_whole(released, capsys):
    site = released.output / UPGRADED_SITE
    (site / "minutes.txt").write_text("Agreed.")
    with duckdb.connect(site / "warehouse.duckdb") as database:
        columns = columns_by_table(database)
        history = {name: rows_of(database, name, columns[name]) for name in columns if "history." in name}
        [(old_run,)] = database.sql("SELECT run_id FROM runs").fetchall()
        database.execute(USERS_WORK)
        users_rows = database.sql(USERS_QUERY).fetchall()
        # The user may have taken any name that only a later release needs.
        [table, view, indexed, in_history, *_] = [
            each.name for each in all_tables() if f"main.{each.name}" not in columns and not each.is_detail
        ]
        database.execute(f"""
            CREATE TABLE {table} AS SELECT 'mine' AS whose;
            CREATE VIEW {view} AS SELECT 'mine' AS whose;
            CREATE TABLE {indexed} AS SELECT 'mine' AS whose;
            CREATE INDEX by_owner ON {indexed} (whose);
            CREATE TABLE history.{in_history} AS SELECT 'mine' AS whose;
        """)
    names = {path.name for path in site.iterdir()}
    kept = [path for path in site.glob("*/**/*") if path.is_file()] + [site / "minutes.txt"]
    files = {path: path.read_bytes() for path in kept}

    assert run_sites([released.code / "data" / UPGRADED_SITE], released.output, with_pdf=False) == 0

    said = capsys.readouterr().err
    assert {path.name for path in site.iterdir()} >= names
    assert {path: path.read_bytes() for path in files} == files
    with duckdb.connect(site / "warehouse.duckdb", read_only=True) as database:
        [(new_run,)] = database.sql("SELECT run_id FROM runs").fetchall()
        assert rows_of(database, "history.runs", ["run_id"]) == [(old_run,), (new_run,)]
        for name, rows in history.items():
            assert rows_of(database, name, columns[name], f"run_id = '{old_run}'") == rows, name
        assert database.sql(USERS_QUERY).fetchall() == users_rows != []
        for name in (table, view, indexed, f"history.{in_history}"):
            schema, _, renamed = f"{name}_before_{new_run}".rpartition(".")
            assert renamed in said
            assert database.sql(f'FROM {schema or "main"}."{renamed}"').fetchall() == [("mine",)]


def columns_by_table(database):
    query = """
        SELECT schema_name || '.' || table_name, list(column_name)
        FROM duckdb_columns() WHERE NOT internal GROUP BY ALL
    """
    return dict(database.sql(query).fetchall())


def rows_of(database, table, columns, condition="true"):
    selected = ", ".join(f'"{name}"' for name in columns)
    return database.sql(f"SELECT {selected} FROM {table} WHERE {condition} ORDER BY ALL").fetchall()
