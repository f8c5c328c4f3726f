"""Several sites on two Celery workers, with Redis and PostgreSQL, set up as docs/operations.md says."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

import pytest

from wearline.pipelines.cli.services import is_listening
from wearline.pipelines.orchestration.instance import open_instance
from wearline.pipelines.step import all_tables

pytestmark = pytest.mark.cluster

CLUSTER_SETTINGS = Path(__file__).parents[3] / "docs/cluster.dagster.yaml"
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
def cluster(postgres_folder, start_process, free_port, wait_for, tmp_path, monkeypatch):
    programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
    options = {"user": "postgres" if os.geteuid() == 0 else None, "cwd": postgres_folder}
    data, postgres_port, redis_port = postgres_folder / "data", free_port(), free_port()
    initdb = [
        programs / "initdb",
        data,
        "--username=wearline",
        "--auth=trust",
        "--encoding=UTF8",
        "--no-sync",
    ]
    assert start_process(*initdb, **options).wait() == 0
    postgres = start_process(
        programs / "postgres", "-D", data, "-h", "127.0.0.1", "-p", postgres_port, "-k", "", **options
    )
    start_process("redis-server", "--bind", "127.0.0.1", "--port", redis_port, "--save", "", cwd=tmp_path)
    wait_for(lambda: "ready to accept" in postgres.log.read_text() and is_listening(redis_port))

    def join():
        (tmp_path / "home").mkdir()
        shutil.copy(CLUSTER_SETTINGS, tmp_path / "home/dagster.yaml")
        monkeypatch.setenv("DAGSTER_HOME", str(tmp_path / "home"))
        monkeypatch.setenv(
            "WEARLINE_POSTGRES_URL", f"postgresql+psycopg2://wearline@127.0.0.1:{postgres_port}/postgres"
        )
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
    assert all("succeeded" in worker.log.read_text() for worker in workers)
    assert (shared / "fleet.html").exists()
    for key in keys:
        for table in all_tables():
            rows = f"FROM {table.name} ORDER BY ALL"
            assert query(shared / key, rows) == query(out / key, rows), (key, table.name)
