"""Nothing is lost: the last good results outlive every fault, and the next run recovers by itself."""

import resource
import shutil
import subprocess
import sys

import duckdb
import pytest

from wearline.pipelines.cli.run import run_sites
from wearline.pipelines.orchestration.instance import open_instance
from wearline.pipelines.orchestration.liveness import fail_dead_runs
from wearline.pipelines.publishing import publisher

FAILURES_BY_RUN = """
    SELECT failures FROM history.kpis JOIN history.runs USING (run_id)
    WHERE level = 'site' ORDER BY published_utc
"""
READS_THE_WAREHOUSE = """
import duckdb, sys
database = duckdb.connect(sys.argv[1], read_only=True)
print("open", flush=True)
sys.stdin.read()
"""


@pytest.fixture(scope="module")
def first_output(tmp_path_factory, register):
    folder = tmp_path_factory.mktemp("first")
    (folder / "plant/registers").mkdir(parents=True)
    (folder / "plant/registers/stops.csv").write_text(register(3))
    assert run_sites([folder / "plant"], folder / "out", with_pdf=False) == 0
    return folder / "out"


@pytest.fixture
def site(first_output, plant, register, out):
    """The output of a run on three failures. The register has since gained a fourth."""
    shutil.copytree(first_output, out)
    (plant / "registers/stops.csv").write_text(register(4))
    return out / "plant"


@pytest.fixture
def run_again(wearline, plant, site):
    def run():
        code, said = wearline("run", plant, "--no-pdf")
        assert code == 0, said
        return said

    return run


def test_a_kill_while_writing(plant, out, site, run_again, start_process, wait_for, contents, query):
    before = contents(site)
    process = start_process("wearline", "run", plant, "--out", out)
    wait_for((out / ".wearline/sites/plant/staged/warehouse.duckdb").exists, every_s=0.005)
    with open_instance(out) as instance:
        assert fail_dead_runs(instance, out) == 0
        process.kill()
        process.wait()
        assert contents(site) == before
        wait_for(lambda: fail_dead_runs(instance, out))
        assert instance.get_runs()[0].is_failure
    run_again()
    assert query(site, FAILURES_BY_RUN) == [(3,), (4,)]


def test_a_kill_while_dagsters_databases_are_first_made(wearline, plant, out, start_process, wait_for):
    process = start_process("wearline", "run", plant, "--out", out)
    wait_for((out / ".wearline/dagster/event_log.db").exists, every_s=0.001)
    process.kill()
    process.wait()
    assert wearline("run", plant, "--no-pdf")[0] == 0


def test_a_full_disk(plant, out, site, run_again, start_process, contents, query):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    before = contents(site)
    limit = len(before["warehouse.duckdb"]) - 1
    process = start_process("wearline", "run", plant, "--out", out, "--no-pdf", preexec_fn=limit_files)
    assert process.wait() == 1
    assert "disk is full" in process.log.read_text() and "Traceback" not in process.log.read_text()
    assert contents(site) == before
    assert not (out / ".wearline/sites/plant/staged").exists()
    run_again()
    assert query(site, FAILURES_BY_RUN) == [(3,), (4,)]


def test_two_first_runs_at_once(plant, out, start_process, query):
    processes = [start_process("wearline", "run", plant, "--out", out, "--no-pdf") for _ in range(2)]
    assert [process.wait() for process in processes] == [0, 0]
    assert query(out / "plant", FAILURES_BY_RUN) == [(3,), (3,)]
    assert len(list(out.glob("plant/history/*/report.html"))) == 2
    assert len(list(out.glob("plant/inputs/*"))) == 1


def test_a_warehouse_that_another_program_is_reading(site, run_again, start_process, wait_for, query):
    reader = start_process(
        sys.executable, "-c", READS_THE_WAREHOUSE, site / "warehouse.duckdb", stdin=subprocess.PIPE
    )
    wait_for(reader.log.read_text)
    run_again()
    reader.communicate()
    assert query(site, FAILURES_BY_RUN) == [(3,), (4,)]


def test_a_corrupt_register(wearline, plant, site, contents):
    before = contents(site)
    (plant / "registers/more.xlsx").write_bytes(b"PK\x03\x04" + bytes(range(256)))
    code, said = wearline("run", plant)
    assert code == 2 and "more.xlsx" in said
    assert contents(site) == before


def test_a_report_that_fails_publishes_no_warehouse(wearline, plant, site, contents, monkeypatch):
    before = contents(site)
    monkeypatch.setattr(publisher, "write_report", lambda *_: 1 / 0)
    code, said = wearline("run", plant)
    assert code == 1 and "ZeroDivisionError" in said
    assert contents(site) == before


def test_a_register_that_changes_during_the_run(wearline, plant, site, register, contents, monkeypatch):
    def save_register(*_):
        (plant / "registers/stops.csv").write_text(register(5))
        return []

    before = contents(site)
    monkeypatch.setattr(publisher, "write_report", save_register)
    code, said = wearline("run", plant)
    assert code == 2 and "changed during the run" in said
    assert contents(site) == before


def test_a_stale_log_beside_the_warehouse(site, run_again, tmp_path, query):
    with duckdb.connect(tmp_path / "other.duckdb") as other:
        other.execute("CREATE TABLE kpis AS SELECT 1 AS stray")
        shutil.copy(tmp_path / "other.duckdb.wal", site / "warehouse.duckdb.wal")
    log = (site / "warehouse.duckdb.wal").read_bytes()
    assert "does not fit the warehouse" in run_again()
    assert not (site / "warehouse.duckdb.wal").exists()
    assert [path.read_bytes() for path in site.glob("damaged-*.wal")] == [log]
    assert query(site, FAILURES_BY_RUN) == [(3,), (4,)]


@pytest.mark.parametrize("damage", ["overwritten", "cut short"])
def test_a_damaged_warehouse_is_kept_aside(site, run_again, query, damage):
    whole = (site / "warehouse.duckdb").read_bytes()
    damaged = b"not a database" if damage == "overwritten" else whole[: len(whole) // 2]
    (site / "warehouse.duckdb").write_bytes(damaged)
    assert "is damaged" in run_again()
    assert [path.read_bytes() for path in site.glob("damaged-*.duckdb")] == [damaged]
    assert query(site, FAILURES_BY_RUN) == [(4,)]


def test_a_newer_format_is_refused(wearline, plant, site, contents):
    with duckdb.connect(site / "warehouse.duckdb") as database:
        database.execute("UPDATE warehouse_format SET format_version = 99")
    before = contents(site)
    code, said = wearline("run", plant, "--no-pdf")
    assert code == 2 and "format version 99" in said and "Upgrade" in said
    assert contents(site) == before


def test_what_a_user_added_survives_even_if_added_during_the_run(site, run_again, query, monkeypatch):
    def add_a_table(*_):
        with duckdb.connect(site / "warehouse.duckdb") as database:
            database.execute("CREATE TABLE late AS SELECT 2")
        return []

    with duckdb.connect(site / "warehouse.duckdb") as database:
        database.execute("CREATE TABLE targets AS SELECT 1")
        database.execute("CREATE VIEW mine AS SELECT failures FROM kpis WHERE level = 'site'")
    (site / "minutes.txt").write_text("Agreed.")
    monkeypatch.setattr(publisher, "write_report", add_a_table)
    run_again()
    assert query(site, "FROM targets, late, mine") == [(1, 2, 4)]
    assert (site / "minutes.txt").read_text() == "Agreed."


def test_an_earlier_report_is_rebuilt_from_its_kept_inputs(wearline, site, run_again, query):
    first_report = (site / "report.html").read_bytes()
    [(kept,)] = query(site, "SELECT inputs_folder FROM runs")
    run_again()
    rebuilt = site.parent.parent / "kept"
    shutil.copytree(site / kept, rebuilt)
    shutil.rmtree(site)
    assert wearline("run", rebuilt / "plant", "--no-pdf")[0] == 0
    assert (site / "report.html").read_bytes() == first_report


def test_retention_removes_old_results_reports_and_inputs(plant, site, run_again, query):
    (plant / "site.yaml").write_text("retention: {runs: 2}")
    run_again()
    assert query(site, FAILURES_BY_RUN) == [(3,), (4,)]
    run_again()
    assert query(site, FAILURES_BY_RUN) == [(4,), (4,)]
    assert query(site, "SELECT count(DISTINCT run_id) FROM history.kpis") == [(2,)]
    assert len(list(site.glob("history/*"))) == 2 and len(list(site.glob("inputs/*"))) == 1
