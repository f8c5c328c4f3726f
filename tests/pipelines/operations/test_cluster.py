"""What needs real servers: two Celery workers set up as the docs say, and a PostgreSQL register."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

import pandas as pd
import pytest
import sqlalchemy
import yaml

from wearline.pipelines.cli.services import is_listening
from wearline.pipelines.orchestration.instance import open_instance
from wearline.pipelines.step import all_tables
from wearline.transforms.errors import InputError

pytestmark = pytest.mark.cluster

CLUSTER_SETTINGS = Path(__file__).parents[3] / "docs/cluster.dagster.yaml"
PASSWORD = "tiger-Lily7"
WORKER = [
    "-A",
    "wearline.pipelines.orchestration.worker",
    "worker",
    "--concurrency",
    "1",
    "--loglevel",
    "info",
]


@pytest.fixture
def postgres_folder():
    """PostgreSQL refuses to run as root, so then it runs as `postgres`, in a folder of that user's."""
    with tempfile.TemporaryDirectory() as folder:
        if os.geteuid() == 0:
            shutil.chown(folder, "postgres")
        yield Path(folder)


@pytest.fixture
def postgres_url(postgres_folder, start_process, free_port, wait_for):
    programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
    options = {"user": "postgres" if os.geteuid() == 0 else None, "cwd": postgres_folder}
    data, postgres_port = postgres_folder / "data", free_port()
    (postgres_folder / "password").write_text(PASSWORD)
    initdb = [
        programs / "initdb",
        data,
        "--username=wearline",
        "--auth=scram-sha-256",
        "--pwfile=password",
        "--encoding=UTF8",
        "--no-sync",
    ]
    assert start_process(*initdb, **options).wait() == 0
    postgres = start_process(
        programs / "postgres", "-D", data, "-h", "127.0.0.1", "-p", postgres_port, "-k", "", **options
    )
    wait_for(lambda: "ready to accept" in postgres.log.read_text())
    return f"postgresql+psycopg2://wearline:{PASSWORD}@127.0.0.1:{postgres_port}/postgres"


@pytest.fixture
def cluster(postgres_url, start_process, free_port, wait_for, tmp_path, monkeypatch):
    redis_port = free_port()
    start_process("redis-server", "--bind", "127.0.0.1", "--port", redis_port, "--save", "", cwd=tmp_path)
    wait_for(lambda: is_listening(redis_port))

    def join():
        (tmp_path / "home").mkdir()
        settings = yaml.safe_load(CLUSTER_SETTINGS.read_text())
        # Often enough to look at healthy runs, which it must spare.
        settings["run_monitoring"]["poll_interval_seconds"] = 5
        (tmp_path / "home/dagster.yaml").write_text(yaml.safe_dump(settings))
        monkeypatch.setenv("DAGSTER_HOME", str(tmp_path / "home"))
        monkeypatch.setenv("WEARLINE_POSTGRES_URL", postgres_url)
        monkeypatch.setenv("WEARLINE_REDIS_URL", f"redis://127.0.0.1:{redis_port}/0")

    return join


def test_two_workers_give_the_figures_of_a_local_run(
    cluster,
    make_site,
    register,
    wearline,
    start_process,
    free_port,
    wait_for,
    query,
    tmp_path,
    out,
    monkeypatch,
):
    keys = ["north", "south", "east"]
    for failures, key in enumerate(keys, start=12):
        make_site({"registers/stops.csv": register(failures)}, f"sites/{key}")
    make_site({"registers/stops.csv": b""}, "sites/broken")
    assert wearline("run", tmp_path / "sites", "--no-pdf")[0] == 2

    cluster()
    shared = tmp_path / "shared"
    monkeypatch.setenv("WEARLINE_SITES", str(tmp_path / "sites"))
    monkeypatch.setenv("WEARLINE_OUTPUT", str(shared))
    monkeypatch.setenv("WEARLINE_SETTLE_SECONDS", "1")
    with open_instance(shared) as instance:
        celery = [sys.executable, "-m", "celery", *WORKER]
        workers = [start_process(*celery, "--hostname", name, cwd=tmp_path) for name in ("one", "two")]
        wait_for(lambda: all("ready." in worker.log.read_text() for worker in workers))
        start_process("wearline", "serve", tmp_path / "sites", "--out", shared, "--port", free_port())

        def outcomes():
            runs = [run for run in instance.get_runs() if run.is_finished]
            finished = {run.tags.get("dagster/partition", "fleet"): run.is_success for run in reversed(runs)}
            return len(finished) == len(keys) + 2 and finished

        assert wait_for(outcomes, 600) == dict.fromkeys([*keys, "fleet"], True) | {"broken": False}
        assert instance.get_daemon_statuses()["MONITORING"].healthy
        assert not [run for run in instance.get_runs() if run.parent_run_id]
    assert all("succeeded" in worker.log.read_text() for worker in workers)
    assert (shared / "fleet.html").exists()
    for key in keys:
        for table in all_tables():
            rows = f"FROM {table.name} ORDER BY ALL"
            assert query(shared / key, rows) == query(out / key, rows), (key, table.name)


def test_a_register_in_postgresql(postgres_url, make_site, tables_of, wait_for, monkeypatch):
    """One test, since each would wait for a server of its own."""
    exported = """
        asset,start,end,machine_stopped,cost,description
        CV-01,2024-03-01 08:00:00+08,2024-03-01 10:00:00+08,true,1.25,Belt 100% torn; see :note
        CV-02,2024-03-02 23:30:00+08,2024-03-03 00:15:30+08,true,,Idler seized
        CV-01,2024-03-04 08:00:00+08,2024-03-04 09:00:00+08,false,2000,
        CV-02,2024-03-05 00:00:00+08,2024-03-05 03:00:00+08,true,12.5,Motor tripped
    """
    from_file = make_site({"registers/stops.csv": exported}, "file")
    engine = sqlalchemy.create_engine(
        postgres_url, isolation_level="AUTOCOMMIT", poolclass=sqlalchemy.NullPool
    )
    monkeypatch.setenv("CMMS_URL", postgres_url)

    def read(sql, limit_s=60):
        settings = f"registers:\n  database: CMMS_URL\n  time_limit_s: {limit_s}\n  query: |\n    {sql}"
        return tables_of(make_site({"site.yaml": settings}), "events")

    def refusal(sql, limit_s=60):
        with pytest.raises(InputError) as refused:
            read(sql, limit_s)
        return str(refused.value)

    with engine.connect() as admin, (from_file / "registers/stops.csv").open() as rows:
        admin.exec_driver_sql("ALTER DATABASE postgres SET timezone = 'Australia/Perth'")
        admin.exec_driver_sql(
            """CREATE TABLE stops (asset text, start timestamptz, "end" timestamptz, machine_stopped boolean,
            cost numeric(9, 3), description text);
            CREATE FUNCTION purge() RETURNS int AS 'DELETE FROM stops; SELECT 1' LANGUAGE sql"""
        )
        admin.connection.cursor().copy_expert("COPY stops FROM STDIN CSV HEADER", rows)

        everything = "SELECT * FROM stops WHERE coalesce(description, '') NOT LIKE '%; :x';"
        first = read(everything)
        pd.testing.assert_frame_equal(first["events"], tables_of(from_file, "events")["events"])
        assert first["events"]["cost"].sum() == 2013.75

        admin.exec_driver_sql(
            "UPDATE stops SET cost = cost WHERE asset = 'CV-01'"
        )  # It moves them to the end.
        pd.testing.assert_frame_equal(read(everything)["input_files"], first["input_files"])

        assert "read-only transaction" in refusal("SELECT purge()")
        assert "refused the query" in refusal(
            "WITH gone AS (DELETE FROM stops RETURNING *) SELECT * FROM gone"
        )
        assert "not one SELECT" in refusal("SELECT 1; COMMIT; DELETE FROM stops")
        assert admin.exec_driver_sql("SELECT count(*) FROM stops").scalar() == 4

        assert "can't be reached" in refusal("SELECT pg_terminate_backend(pg_backend_pid()), pg_sleep(9)")
        assert "gave no rows" in refusal("SELECT * FROM stops WHERE false")
        assert "did not finish within 1 s" in refusal("SELECT pg_sleep(600)", limit_s=1)
        sleeping = "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'"
        wait_for(lambda: admin.exec_driver_sql(sleeping).scalar() == 0, limit_s=30)

    monkeypatch.setenv("CMMS_URL", postgres_url.replace(PASSWORD, "not-the-Word"))
    said = refusal("SELECT * FROM stops")
    assert "authentication failed" in said and "not-the-Word" not in said and "127.0.0.1" not in said
