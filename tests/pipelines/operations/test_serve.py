"""`wearline serve`, with the real daemon, the real UI in Chromium, and a mail server."""

import shutil
import signal
import socket
import sys
from contextlib import suppress
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import dagster as dg
import psutil
import pytest
from playwright.sync_api import expect, sync_playwright

from wearline.pipelines.cli.report_server import serving_reports
from wearline.pipelines.cli.services import is_listening
from wearline.pipelines.orchestration.instance import open_instance


@pytest.fixture
def serve(start_process, wait_for, free_port, tmp_path, out, monkeypatch):
    """Serve the folder `sites`, from outside the checkout."""

    def start():
        (tmp_path / "sites").mkdir(exist_ok=True)
        port = free_port()
        server = start_process("wearline", "serve", "sites", "--out", out, "--port", port, cwd=tmp_path)
        server.url = f"http://127.0.0.1:{port}"
        wait_for(lambda: server.url in server.log.read_text() or server.poll() is not None)
        assert server.poll() is None
        return server

    monkeypatch.setenv("WEARLINE_SETTLE_SECONDS", "1")
    return start


def family_of(server):
    return [psutil.Process(server.pid), *psutil.Process(server.pid).children(recursive=True)]


def read_each(processes, read):
    """A run's process can end between being listed and being read."""
    readings = []
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            readings.append(read(process))
    return readings


def assert_stops_cleanly(server, stop_signal):
    family = family_of(server)
    server.send_signal(stop_signal)
    assert server.wait(60) == 0
    survivors = psutil.wait_procs(family, timeout=10)[1]
    assert set(read_each(survivors, psutil.Process.status)) <= {psutil.STATUS_ZOMBIE}
    assert "Traceback" not in server.log.read_text()


def fetch(url, path, **headers):
    connection = HTTPConnection(urlsplit(url).netloc)
    connection.request("GET", path, headers=headers)
    with connection.getresponse() as response:
        return response.status, response.read()


def test_a_dropped_register_becomes_a_pdf_in_the_inbox_and_a_run_in_the_ui(
    serve, mail_server, make_site, register, out, wait_for, wearline
):
    inbox = mail_server()
    server = serve()
    site = make_site(
        {"site.yaml": "email: {to: planner@example.com}", "registers/a.csv": register(6)}, "sites/plant"
    )
    [message] = wait_for(lambda: inbox.messages)
    [attachment] = message.iter_attachments()
    assert attachment.get_content() == (out / "plant/report.pdf").read_bytes()
    with open_instance(out) as instance:
        wait_for(lambda: instance.get_runs()[0].is_success)
        wait_for(
            lambda: sum(read_each(family_of(server), lambda process: process.memory_info().rss)) < 1e9,
            limit_s=60,
        )
        listening = [
            link.laddr.ip
            for links in read_each(family_of(server), psutil.Process.net_connections)
            for link in links
            if link.status == "LISTEN"
        ]
        assert listening and set(listening) <= {"127.0.0.1", "::ffff:127.0.0.1"}
        link = (
            instance.get_latest_materialization_event(dg.AssetKey("report"))
            .asset_materialization.metadata["link"]
            .value
        )
        assert fetch(link, urlsplit(link).path) == (200, attachment.get_content())
        assert wearline("run", site, "--no-pdf")[0] == 0
        run_ids = [run.run_id for run in instance.get_runs()]
    assert len(run_ids) == 2 and len(inbox.messages) == 1
    if chromium := shutil.which("chromium"):
        check_the_ui(chromium, server.url, run_ids)
    assert_stops_cleanly(server, signal.SIGTERM)


def check_the_ui(chromium, url, run_ids):
    shown = {
        "/runs": [run_id[:8] for run_id in run_ids],
        "/asset-groups": ["intake", "statistics", "publish"],
        "/assets/kpis": ["mtbf_h", "Operating hours over failures."],
        "/assets/report?view=partitions&partition=plant": ["MTBF", "report.html"],
        "/assets/warehouse?view=checks": ["data_quality", "register_is_fresh"],
    }
    with sync_playwright() as playwright:
        # Only loopback resolves, so the page can reach nothing else.
        only_loopback = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        browser = playwright.chromium.launch(executable_path=chromium, args=[only_loopback])
        page = browser.new_page(viewport={"width": 1600, "height": 1600})
        for path, texts in shown.items():
            page.goto(url + path, timeout=120_000)
            for text in texts:
                expect(page.get_by_text(text).first).to_be_attached(timeout=120_000)


def test_a_schedule_added_while_serving_fires_and_its_failure_is_mailed(
    serve, mail_server, make_site, out, wait_for, monkeypatch, wearline, tmp_path, free_port
):
    inbox = mail_server()
    monkeypatch.setenv("WEARLINE_SETTLE_SECONDS", "3600")
    server = serve()
    settings = 'schedule: "* * * * *"\ntimezone: Australia/Perth\nemail: {to: planner@example.com}'
    make_site({"site.yaml": settings, "registers/stops.csv": b""}, "sites/plant")
    code, said = wearline("serve", tmp_path / "sites", "--port", free_port())
    assert code == 2 and "another `wearline serve`" in said
    notice = wait_for(lambda: inbox.messages)[0]
    assert "failed" in notice["Subject"]
    assert "stops.csv" in notice.get_content() and "Traceback" not in notice.get_content()
    with open_instance(out) as instance:
        assert {run.tags["dagster/schedule_name"] for run in instance.get_runs()} == {"plant_schedule"}
    assert_stops_cleanly(server, signal.SIGINT)


def test_dagster_dev_loads_the_assets_in_the_checkout(start_process, free_port, wait_for, out, monkeypatch):
    monkeypatch.setenv("WEARLINE_OUTPUT", str(out))
    monkeypatch.setenv("WEARLINE_SETTLE_SECONDS", "3600")
    port, checkout = free_port(), Path(__file__).parents[3]
    dev = start_process(sys.executable, "-m", "dagster", "dev", "-h", "127.0.0.1", "-p", port, cwd=checkout)
    wait_for(lambda: is_listening(port) or dev.poll() is not None)
    assert b'"kpis"' in fetch(f"http://127.0.0.1:{port}", "/graphql?query={assetNodes{opName}}")[1]


def test_a_port_in_use_is_refused(wearline, plant):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        code, said = wearline("serve", plant, "--port", taken.getsockname()[1])
    assert code == 2 and "--port" in said


def test_only_reports_are_served(make_site, free_port):
    output = make_site(
        {"Шахта 1/report.pdf": "a", "plant/warehouse.duckdb": "b", ".wearline/report.pdf": "c"}
    )
    (output.parent / "report.pdf").write_text("d")
    report = "/%D0%A8%D0%B0%D1%85%D1%82%D0%B0%201/report.pdf"
    with serving_reports(output, free_port()) as url:
        assert fetch(url, report) == (200, b"a")
        assert fetch(url, report, Host="example.com")[0] == 404
        for path in ("/", "/plant/", "/plant/warehouse.duckdb", "/.wearline/report.pdf", "/../report.pdf"):
            assert fetch(url, path)[0] == 404
