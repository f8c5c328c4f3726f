"""The pages that look into a published report."""

import html
import re
import shutil
import sqlite3
from contextlib import closing

import duckdb
import pandas as pd
import pytest

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.publishing.publisher import publish
from wearline.pipelines.site_run import SiteRun

MARKUP = "<img src=x onerror=alert(1)>"


def make_report(folder, key):
    with closing(SiteRun(Deployment((folder,), folder / "output", with_pdf=False), key)) as run:
        return publish(run, "tested").run_id


@pytest.fixture(scope="module")
def published(tmp_path_factory, doubtful):
    folder = tmp_path_factory.mktemp("published")
    (folder / "north/registers").mkdir(parents=True)
    register = (
        doubtful(range(150)).replace("Belt torn", f"Belt torn {MARKUP}").replace("CV-02", f"A&B {MARKUP}")
    )
    (folder / "north/registers/log.csv").write_text(register)
    reading = "{columns: {asset: Machine}, kinds: {failure: [Breakdown, Callout], planned: Preventive}}"
    (folder / "north/site.yaml").write_text(f"registers: {reading}")
    return folder, make_report(folder, "north")


@pytest.fixture
def run_id(client, published):
    shutil.copytree(published[0], client.folder, dirs_exist_ok=True)
    client.site = f"{client.url}/sites/north"
    return published[1]


def row_nos(page):
    return [int(number) for number in re.findall(r'/row\?file=[^"]*row=(\d+)"', page.text)]


def test_every_link_of_the_report_leads_to_a_page_that_shows_users_text_as_text(client, run_id):
    links = set(re.findall(r'href="(/sites/north/rows?\?.*?)"', client.page("").text))
    assert {link.partition("?")[2].partition("=")[0] for link in links} == {
        "action",
        "problem",
        "machine",
        "month",
    }
    for link in [*sorted(links)[:9], "/sites/north/row?file=registers/log.csv&row=2", "/sites/north/"]:
        page = client.get(client.url + html.unescape(link))
        assert page.ok and "<img" not in page.text, link
    assert (
        client.page(f"reports/{run_id}/report.html").headers["Content-Security-Policy"].startswith("sandbox;")
    )


def test_rows_are_those_of_the_selection_numbered_as_in_excel(client, run_id):
    assert row_nos(client.page("rows", machine="CV-00", month="2024-01")) == [8, 5, 2]
    assert row_nos(client.page("rows", machine="CV-00", month="2024-01", kind="failure")) == [5, 2]
    assert row_nos(client.page("rows", order="longest"))[:2] == [3, 8]
    pages = [row_nos(client.page("rows", page=page)) for page in (1, 2, 3)]
    assert pages[0] + pages[1] == list(range(151, 1, -1)) and pages[2] == []
    assert client.tiles(client.page("rows", month="2024-01"))["Failures"].startswith("5 ")
    assert row_nos(client.page("rows", machine="x' OR '1'='1")) == []


def test_an_action_of_an_earlier_report_is_not_taken_for_todays_of_that_rank(client, run_id):
    assert row_nos(client.page("rows", action=1, run=run_id))
    assert "in an earlier report" in client.said(
        client.page("rows", action=1, run="2020-01-01T000000Z-other")
    )


def test_a_row_is_not_set_aside_once_its_file_has_changed(client, run_id):
    form = client.fields(client.page("row", file="registers/log.csv", row=2))
    register = client.folder / "north/registers/log.csv"
    header, _, *rest = register.read_text().splitlines(keepends=True)
    register.write_text("".join([header, *rest]))
    assert "has changed since" in client.said(client.send_form("set-aside", **form, reason="Twice"))
    assert "may have moved" in client.said(client.page("row", file="registers/log.csv", row=2))
    assert "set_aside" not in (client.folder / "north/site.yaml").read_text()


def test_only_a_reports_own_files_are_served(client, run_id):
    assert client.page(f"reports/{run_id}/tables.xlsx").content.startswith(b"PK")
    others = [f"{run_id}/warehouse.duckdb", f"{run_id}/report.pdf", "%2E%2E/report.html"]
    assert [client.page(f"reports/{path}").status_code for path in others] == [400] * 3


def test_a_warehouse_of_an_earlier_release_asks_for_a_new_report(client, run_id):
    with duckdb.connect(client.folder / "output/north/warehouse.duckdb") as warehouse:
        warehouse.execute("DROP TABLE action_rows; DELETE FROM run_tables WHERE name = 'action_rows'")
    page = client.page("")
    assert "an earlier release" in client.said(page) and "Make the report</button>" in page.text
    assert "120 failures" in client.get(client.url).text


def test_a_site_that_reads_a_database_has_the_same_pages(client, published, monkeypatch):
    (client.folder / "cmms").mkdir()
    with closing(sqlite3.connect(client.folder / "cmms/cmms.db")) as database:
        pd.read_csv(published[0] / "north/registers/log.csv").to_sql("stops", database, index=False)
    monkeypatch.setenv("CMMS", "sqlite:///cmms.db")
    (client.folder / "cmms/site.yaml").write_text("registers: {database: CMMS, query: SELECT * FROM stops}")
    client.site = f"{client.url}/sites/cmms"
    client.headers["Referer"] = f"{client.site}/register"
    assert "average of 4 assets" in client.tiles(client.choose("Equipment"))["Availability"]
    make_report(client.folder, "cmms")
    assert "have changed since" not in client.page("").text
    assert "Set this row aside" in client.page("row", file="snapshots/CMMS.parquet", row=2).text
