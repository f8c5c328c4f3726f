"""Publishing while other programs have the results open, and onto folders that can't be swapped."""

import errno
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from uuid import uuid4

import duckdb
import pytest

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.publishing import exchange, fleet, publisher
from wearline.pipelines.publishing.layout import SiteOutput
from wearline.pipelines.site_run import SiteRun
from wearline.pipelines.step import all_tables
from wearline.pipelines.warehouse import files
from wearline.pipelines.warehouse.reader import published_run

FAILURES_BY_RUN = """
    SELECT failures FROM history.kpis JOIN history.runs USING (run_id)
    WHERE level = 'site' ORDER BY published_utc
"""
TIDY = {"warehouse.duckdb", "report.html", "report.pdf", "tables.xlsx", "history", "inputs"}
SQL_CLIENT = """
import duckdb, sys
with duckdb.connect(sys.argv[1]) as database:
    for statement in sys.stdin:
        database.execute(statement)
        print("done", flush=True)
"""


@pytest.fixture
def output(out):
    return SiteOutput(out, "plant")


@pytest.fixture(scope="module")
def tables_by_failures():
    return {}


@pytest.fixture
def publish(plant, out, register, tables_by_failures, monkeypatch):
    """Publish a run on so many failures, and give its warnings. For speed it has few tables and no pages."""
    tables = [table for table in all_tables() if table.name in ("kpis", "assets", "events")]
    monkeypatch.setattr(exchange, "BUSY_WAITS_S", (0,))

    def run(failures, with_pdf=True):
        def write_counts(results, folder, with_pdf):
            for name in ["report.html", "tables.xlsx", *["report.pdf"] * with_pdf]:
                (folder / name).write_text(f"{failures} failures")
            return []

        (plant / "registers/stops.csv").write_text(register(failures))
        site_run = SiteRun(Deployment((plant,), out, with_pdf=with_pdf), "plant")
        try:
            if failures not in tables_by_failures:
                tables_by_failures[failures] = site_run.tables()
            site_run.tables = lambda: tables_by_failures[failures]
            with monkeypatch.context() as patch:
                patch.setattr(publisher, "all_tables", lambda: tables)
                patch.setattr(publisher, "write_report", write_counts)
                return publisher.publish(site_run, uuid4().hex).warnings
        finally:
            site_run.close()

    return run


@pytest.fixture
def open_files(monkeypatch):
    """The rules of Windows: a file in this set can't be replaced, moved or removed, and no folder swapped."""
    busy = set()

    def refusing(change):
        def checked(*paths, **options):
            folder = options.get("dir_fd")
            start = Path() if folder is None else Path(f"/proc/self/fd/{folder}").resolve()
            if any(file.is_relative_to(start / path) for path in paths for file in busy):
                raise PermissionError(errno.EACCES, "Access is denied", str(paths[-1]))
            return change(*paths, **options)

        return checked

    for name in ("rename", "replace", "unlink"):
        monkeypatch.setattr(os, name, refusing(getattr(os, name)))
    monkeypatch.setattr(publisher, "exchange_folder", lambda *_: False)
    return busy


@pytest.fixture
def sql_client():
    """Another process with a warehouse open for writing, as a notebook has it."""
    started = []

    def start(warehouse):
        def execute(statement):
            print(statement, file=client.stdin, flush=True)
            assert client.stdout.readline() == "done\n"

        command = [sys.executable, "-c", SQL_CLIENT, warehouse]
        client = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        started.append(client)
        client.execute = execute
        execute("SELECT 1")
        return client

    yield start
    for client in started:
        with client:
            client.kill()


def rows(warehouse, sql):
    with duckdb.connect(warehouse) as database:
        return database.sql(sql).fetchall()


def names_in(folder):
    return {path.name for path in folder.iterdir()}


def test_open_files_are_named_and_never_passed_off_as_new(publish, output, open_files):
    publish(3)
    old = [output.report, output.workbook, output.warehouse]
    open_files.update(old)
    warnings = publish(4)
    new = [output.report, output.workbook, output.warehouse]
    for warning, busy, waiting in zip(warnings, old, new, strict=True):
        assert warning.startswith(f"{busy} is open") and f"The new one is {waiting}." in warning
    assert [path.read_text() for path in (*new[:2], output.folder / "report.html")] == ["4 failures"] * 3
    assert old[0].read_text() == "3 failures"
    assert fleet._site_row(output)["failures"] == 4

    open_files.add(new[0])  # The user has opened the new report too.
    assert len(publish(5)) == 3
    assert output.report.read_text() == "5 failures" and names_in(new[0].parent) == {"report.pdf"}

    open_files.clear()
    assert publish(6) == []
    assert [output.report, output.workbook, output.warehouse] == old and names_in(output.folder) == TIDY
    assert rows(output.warehouse, FAILURES_BY_RUN) == [(3,), (4,), (5,), (6,)]


def test_the_command_succeeds_and_mails_the_new_report(
    publish, plant, output, register, open_files, wearline, mail_server
):
    publish(3)
    open_files.add(busy := output.folder / "report.html")
    (plant / "registers/stops.csv").write_text(register(4))
    (plant / "site.yaml").write_text("email: {to: manager@example.com}")
    inbox = mail_server()
    code, said = wearline("run", plant, "--no-pdf", "--email")
    assert code == 0 and f"Warning: {busy} is open" in said and f"Report: {output.report}" in said
    [attachment] = inbox.messages[0].iter_attachments()
    assert "4 failures" in output.report.read_text("utf-8") and busy.read_text() == "3 failures"
    assert attachment.get_payload(decode=True).splitlines() == output.report.read_bytes().splitlines()


def test_an_open_pdf_is_not_the_report_of_a_run_that_made_none(publish, output, open_files):
    publish(3)
    open_files.add(output.report)
    [warning] = publish(4, with_pdf=False)
    assert "This run made no report.pdf" in warning
    assert output.report == output.folder / "report.html" and output.report.read_text() == "4 failures"


def test_an_expired_report_that_is_open_goes_with_the_next_run(publish, plant, output, open_files):
    (plant / "site.yaml").write_text("retention: {runs: 1}")
    publish(3)
    open_files.update(output.folder.glob("history/*/report.pdf"))
    assert publish(4) == [] and len(names_in(output.folder / "history")) == 2
    open_files.clear()
    publish(5)
    assert [path.read_text() for path in output.folder.glob("history/*/report.pdf")] == ["5 failures"]


def test_an_open_fleet_report(publish, plant, out, open_files):
    publish(3)
    deployment = Deployment((plant,), out, with_pdf=False)
    open_files.update(out / name for name in ("fleet.pdf", "fleet.html"))
    for path in open_files:
        path.write_text("old")
    report, warnings = fleet.publish_fleet_report(deployment, [])
    assert "Fleet of" in report.read_text()
    assert "made no fleet.pdf" in warnings[0] and f"The new one is {report}." in warnings[1]
    open_files.clear()
    assert fleet.publish_fleet_report(deployment, []) == (out / "fleet.html", [])
    assert list(out.glob("fleet*")) == [out / "fleet.html"]


@pytest.mark.parametrize("ending", ["closes", "is killed"])
def test_a_late_write_leaves_the_published_run_alone_and_is_kept(publish, output, sql_client, ending):
    publish(3)
    client = sql_client(output.warehouse)
    if ending == "closes":  # The other has no log yet when the run comes.
        client.execute("CREATE TABLE early AS SELECT 1")
    [warning] = publish(4)
    assert f"The new one is {output.warehouse}." in warning
    published = output.warehouse.read_bytes()
    client.execute("DELETE FROM kpis; CREATE TABLE IF NOT EXISTS early AS SELECT 1")
    client.execute("CREATE TABLE late AS SELECT 2")
    client.communicate() if ending == "closes" else (client.kill(), client.wait())
    assert rows(output.warehouse, "SELECT failures FROM kpis WHERE level = 'site'") == [(4,)]
    assert output.warehouse.read_bytes() == published

    assert publish(5) == [] and names_in(output.folder) == TIDY
    assert rows(output.warehouse, FAILURES_BY_RUN) == [(3,), (4,), (5,)]
    assert rows(output.warehouse, "FROM early, late") == [(1, 2)]


def test_a_write_just_before_the_swap_is_not_lost(publish, output, monkeypatch):
    def write_meanwhile(_):
        with duckdb.connect(output.folder / "warehouse.duckdb") as database:
            database.execute("CREATE TABLE notes AS SELECT 'mine'")

    publish(3)
    with monkeypatch.context() as patch:
        patch.setattr(publisher, "keep_spare", write_meanwhile)
        assert len(publish(4)) == 1
    assert publish(5) == [] and rows(output.warehouse, "FROM notes") == [("mine",)]


def test_what_is_written_to_a_waiting_warehouse_is_kept_and_announced(publish, output, sql_client):
    publish(3)
    first = sql_client(output.warehouse)
    publish(4)
    first.communicate()
    waiting = output.warehouse
    second = sql_client(waiting)
    [warning] = publish(5)
    assert warning.startswith(f"{waiting} is open")
    second.execute("CREATE TABLE notes AS SELECT 'mine'")
    second.communicate()
    [warning] = publish(6)
    assert warning.startswith(f"{waiting} was written to") and rows(waiting, "FROM notes") == [("mine",)]
    assert rows(output.warehouse, FAILURES_BY_RUN) == [(3,), (4,), (5,), (6,)]


@pytest.mark.parametrize("has_spare", [True, False])
def test_a_writer_that_shuts_readers_out_as_on_windows(publish, output, sql_client, monkeypatch, has_spare):
    def copy_unless_held(source, target, copy=shutil.copyfile):
        if source == held and client.poll() is None:
            raise PermissionError(errno.EACCES, "Permission denied", str(source))
        return copy(source, target)

    monkeypatch.setattr(files, "WRITERS_SHUT_OUT_READERS", has_spare)
    publish(3)
    held = output.warehouse
    client = sql_client(held)
    client.execute("CREATE TABLE notes AS SELECT 'mine'")
    monkeypatch.setattr(shutil, "copyfile", copy_unless_held)
    if has_spare:
        assert published_run(held).site_name == "plant"
    assert len(publish(4)) == 1
    assert rows(output.warehouse, FAILURES_BY_RUN) == [(3,)] * has_spare + [(4,)]
    client.communicate()
    assert publish(5) == []
    assert rows(held, FAILURES_BY_RUN) == [(3,), (4,), (5,)] and rows(held, "FROM notes") == [("mine",)]


def test_a_site_folder_that_links_to_another_file_system(publish, output, tmp_path):
    if not Path("/dev/shm").is_dir() or Path("/dev/shm").stat().st_dev == tmp_path.stat().st_dev:
        pytest.skip("needs /dev/shm as a second file system")
    with tempfile.TemporaryDirectory(dir="/dev/shm") as elsewhere:
        output.output.mkdir()
        output.folder.symlink_to(elsewhere)
        assert publish(3) == publish(4) == []
        assert output.folder.is_symlink() and names_in(Path(elsewhere)) == TIDY
        assert rows(output.warehouse, FAILURES_BY_RUN) == [(3,), (4,)]
        assert len(names_in(output.folder / "history")) == len(names_in(output.folder / "inputs")) == 2


@pytest.mark.parametrize("mounted", ["overlay", "bind"])
def test_a_site_folder_in_an_overlays_lower_layer_or_on_a_mount(publish, output, tmp_path, mounted):
    publish(3)
    target = output.output if mounted == "overlay" else output.folder
    lower, upper, work = target.rename(tmp_path / "lower"), tmp_path / "upper", tmp_path / "work"
    for folder in (target, upper, work):
        folder.mkdir()
    layers = f"lowerdir={lower},upperdir={upper},workdir={work},redirect_dir=off"
    source = ["-t", "overlay", "-o", layers, "overlay"] if mounted == "overlay" else ["--bind", lower]
    if not shutil.which("mount") or subprocess.run(["mount", *source, target]).returncode:
        pytest.skip("needs the right to mount a file system")
    try:
        assert publish(4) == [] and names_in(output.folder) == TIDY
        assert output.report.read_text() == "4 failures"
        assert rows(output.warehouse, FAILURES_BY_RUN) == [(3,), (4,)]
    finally:
        subprocess.run(["umount", "--lazy", target], check=True)
