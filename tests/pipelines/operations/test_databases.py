"""A register that is a query, on SQLite. test_cluster.py has the same on PostgreSQL."""

import json
import socket
import sqlite3
import threading
import traceback
from contextlib import closing
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from pathlib import PurePosixPath, PureWindowsPath
from uuid import UUID

import pandas as pd
import pytest
import yaml

from wearline.pipelines.cli.check import check
from wearline.pipelines.examination import examine
from wearline.pipelines.inputs import database
from wearline.pipelines.inputs.registers import input_paths, read_files
from wearline.pipelines.orchestration.instance import open_instance
from wearline.pipelines.publishing.archive import kept_places
from wearline.pipelines.site import load_site
from wearline.pipelines.site_files import register_files
from wearline.transforms.errors import InputError
from wearline.transforms.files.snapshot import snapshot_of, spelled_rows

PASSWORD = "tiger-Lily7"
URL = f"postgresql+psycopg2://planner:{PASSWORD}@127.0.0.1:1/cmms"
COLUMNS = ["asset", "started_at", "ended_at", "description"]
STOPS = [("CV-01", f"2024-03-{day:02} 08:00", f"2024-03-{day:02} 10:00", "Belt torn") for day in range(1, 7)]
ENDLESS = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT {} FROM n"


@pytest.fixture
def cmms(tmp_path, monkeypatch):
    """Fill the table `stops` of the database that CMMS_URL names, and give its file."""
    path = tmp_path / "the #1 cmms.db"
    monkeypatch.setenv("CMMS_URL", f"sqlite:///{path}")

    def fill(rows=STOPS, columns=COLUMNS):
        path.unlink(missing_ok=True)
        with closing(sqlite3.connect(path)) as link, link:
            link.execute(f"CREATE TABLE stops ({', '.join(columns)})")
            link.executemany(f"INSERT INTO stops VALUES ({', '.join('?' * len(columns))})", rows)
        return path

    return fill


@pytest.fixture
def site_with(make_site):
    def make(query="SELECT * FROM stops", **more):
        entry = {"database": "CMMS_URL", "query": query, **more}
        return make_site({"site.yaml": yaml.safe_dump({"registers": [entry]})})

    return make


def refusal_of(site):
    """All that a traceback would show, with nothing hidden behind it."""
    refusal = examine(site).refusal
    assert isinstance(refusal, InputError) and refusal.place and refusal.cause and refusal.mend
    assert refusal.__context__ is None
    return "".join(traceback.format_exception(refusal))


def test_a_report_outlives_its_database(
    cmms, site_with, wearline, out, query, contents, monkeypatch, free_port
):
    path, site = cmms(), site_with()
    with (site / "site.yaml").open("a") as settings:
        settings.write("name: North")
    before = contents(site), path.read_bytes()
    assert wearline("run", site, "--no-pdf")[0] == 0
    assert (contents(site), path.read_bytes()) == before
    assert query(out / "plant", "SELECT failures, downtime_h FROM kpis WHERE level = 'site'") == [(6, 12)]
    [(kept, fingerprint)] = query(out / "plant", "SELECT inputs_folder, fingerprint FROM runs")
    published = contents(out / "plant")

    monkeypatch.setenv("CMMS_URL", URL.replace(":1/", f":{free_port()}/"))
    code, said = wearline("run", site, "--no-pdf")
    assert code == 2 and "site.yaml, line 2" in said and "can't be reached" in said and "refused" in said
    assert contents(out / "plant") == published
    with open_instance(out) as instance:
        events = repr([instance.all_logs(run.run_id) for run in instance.get_runs()])
    assert "be reached" in events
    for secret in (PASSWORD, "planner:", path.name):
        assert secret not in said + events
        assert not [name for name, content in contents(out).items() if secret.encode() in content]

    path.unlink()
    monkeypatch.delenv("CMMS_URL")
    copy = (out / "plant" / kept / "plant").rename(site.with_name("rebuilt"))
    assert len(pd.read_parquet(copy / "snapshots/CMMS_URL.parquet")) == 6
    assert wearline("run", copy, "--no-pdf")[0] == 0
    assert query(out / "rebuilt", "SELECT fingerprint FROM runs") == [(fingerprint,)]
    for rows in ("FROM events", "FROM kpis", "FROM actions"):
        assert query(out / "rebuilt", rows) == query(out / "plant", rows)
    assert "the database was not asked" in str(query(out / "rebuilt", "FROM intake_notes"))


def test_the_same_rows_have_the_same_fingerprint(cmms, site_with, monkeypatch):
    def fingerprints(rows):
        cmms(rows)
        return read_files(load_site(site_with()))[1]

    first = fingerprints(STOPS)
    monkeypatch.setattr(database, "_BATCH_ROWS", 4)
    assert fingerprints(STOPS[::-1]) == first != fingerprints(STOPS[1:])


@pytest.mark.parametrize(
    "query", ["SELECT tbf_h, '2024-05-01' AS loaded FROM stops", "SELECT * FROM stops ORDER BY rowid"]
)
def test_rows_with_no_dates_or_with_an_order_are_not_sorted(cmms, site_with, query):
    gaps = [300, 20, 150, 40]
    cmms([(gap, f"2024-05-{9 - row:02}") for row, gap in enumerate(gaps)], ["tbf_h", "loaded"])
    [log] = read_files(load_site(site_with(query, columns={"tbf": "tbf_h"})))[0].logs
    assert log.table.columns["tbf_h"].texts() == list(map(str, gaps))


def test_typed_values_read_as_they_do_from_a_file(make_site, site_with, tables_of):
    names = ["asset", "date", "start_time", "downtime", "machine_stopped", "cost", "description"]
    rows = [
        (101, date(2024, 3, 4), time(8), timedelta(minutes=90), True, Decimal("1.250"), "Belt torn"),
        (102, date(2024, 3, 5), time(23, 30), timedelta(hours=26), True, None, None),
        (101, date(2024, 3, 8), time(0), timedelta(minutes=5), False, Decimal("2E+3"), "Idler noisy"),
        ("CV-9", date(2024, 3, 9), time(6, 15), timedelta(hours=2), True, 7.125, "Motor tripped"),
    ]
    exported = """
        101,2024-03-04,08:00,01:30,true,1.25,Belt torn
        102,2024-03-05,23:30,26:00,true,,
        101,2024-03-08,00:00,00:05,false,2000,Idler noisy
        CV-9,2024-03-09,06:15,02:00,true,7.1250,Motor tripped
    """
    settings = "registers: {columns: {stopped: machine_stopped}}"
    from_file = make_site(
        {"registers/stops.csv": f"        {','.join(names)}{exported}", "site.yaml": settings}, "file"
    )
    make_site({"snapshots/CMMS_URL.parquet": snapshot_of([spelled_rows(names, rows)], is_ordered=False)})
    events = tables_of(site_with(columns={"stopped": "machine_stopped"}), "events")["events"]
    pd.testing.assert_frame_equal(events, tables_of(from_file, "events")["events"])
    assert events["cost"].sum() == 2008.375 and (events["kind"] == "failure").sum() == 3
    assert events["duration_h"].max() == 26


def test_each_value_has_one_spelling_whatever_is_beside_it():
    spellings = [
        (datetime(2024, 3, 4, 8), "2024-03-04 08:00:00"),
        (datetime(2024, 3, 4, 8, 0, 0, 250_000), "2024-03-04 08:00:00.250000"),
        (datetime(2024, 3, 4, 8, tzinfo=timezone(timedelta(hours=8))), "2024-03-04 08:00:00+08:00"),
        (2**70, str(2**70)),
        (2.0, "2"),
        (float("nan"), None),
        (Decimal("NaN"), None),
        (b"\xff", None),
        (UUID(int=1), "00000000-0000-0000-0000-000000000001"),
    ]
    values, texts = zip(*spellings, strict=True)
    assert tuple(spelled_rows(["a"], [[value] for value in values])["a"].to_pylist()) == texts
    assert tuple(spelled_rows(["a"], [[value]])["a"][0].as_py() for value in values) == texts


def test_a_question_is_asked_of_a_query_and_answered_in_its_own_entry(cmms, make_site, register, capsys):
    cmms(
        [("Fan", f"2024-03-{day}", length) for day, length in ((14, 45), (19, 12), (29, 20))],
        ["asset", "date", "duration"],
    )
    entries = [{"database": "CMMS_URL", "query": "SELECT * FROM stops"}, {"files": "registers"}]
    site = make_site({"site.yaml": yaml.safe_dump({"registers": entries}), "registers/old.csv": register(3)})
    check(site)
    assert "Read as the rows of a query" in capsys.readouterr().out
    check(site, as_json=True)
    [question] = json.loads(capsys.readouterr().out)["questions"]
    assert (question["file"], question["setting"]) == ("snapshots/CMMS_URL.parquet", "duration_unit")
    answer = question["choices"][0]["settings"]
    assert answer["registers"][0].pop("duration_unit") and answer == {"registers": entries}
    assert [path.name for path, _ in register_files(load_site(site))] == ["old.csv"]
    assert [path.name for path in input_paths(load_site(site))] == ["old.csv", "site.yaml"]
    assert not (site / "snapshots").exists()


def test_two_queries_on_one_database_are_two_registers(cmms, make_site):
    cmms()
    halves = [
        f"SELECT * FROM stops WHERE rowid % 2 = {half} AND asset != ':a;'; -- it's; all" for half in (0, 1)
    ]
    settings = yaml.safe_dump({"registers": [{"database": "CMMS_URL", "query": half} for half in halves]})
    rows = examine(make_site({"site.yaml": settings})).cleaned.register_rows
    assert dict(rows["file"].value_counts()) == {
        "snapshots/CMMS_URL.parquet": 3,
        "snapshots/CMMS_URL-2.parquet": 3,
    }


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("DELETE FROM stops", "not one SELECT"),
        ("SELECT 1; COMMIT; DELETE FROM stops", "not one SELECT"),
        ("SELECT $$'$$; DELETE FROM stops --'", "not one SELECT"),
        ("WITH one AS (SELECT 1) DELETE FROM stops RETURNING *", "readonly database"),
        ("SELECT * FROM stopps", "no such table: stopps"),
        ("SELECT * FROM stops WHERE 0", "the query gave no rows"),
    ],
)
def test_a_bad_query_is_refused_and_changes_nothing(cmms, site_with, query, words):
    path = cmms()
    before, refusal = path.read_bytes(), examine(site_with(query)).refusal
    assert words in str(refusal) and path.read_bytes() == before


def test_a_sqlite_path_starts_from_the_site_and_is_never_created(cmms, site_with, monkeypatch):
    site = site_with()
    for url in ("sqlite:///cmms.db", "sqlite:///file:cmms.db?mode=rwc&uri=true"):
        monkeypatch.setenv("CMMS_URL", url)
        assert "is not there" in refusal_of(site)
    assert [path.name for path in site.iterdir()] == ["site.yaml"]
    cmms().rename(site / "cmms.db")
    assert len(examine(site).cleaned.events) == 6


@pytest.mark.parametrize("selected", ["max(i)", "i"])
def test_a_slow_query_is_stopped(cmms, site_with, wait_for, selected):
    cmms()
    threads = set(threading.enumerate())
    assert "within 0.3 s" in refusal_of(site_with(ENDLESS.format(selected), time_limit_s=0.3))
    wait_for(lambda: set(threading.enumerate()) <= threads, limit_s=30)


def test_a_server_that_never_answers_is_given_up(site_with, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setenv("CMMS_URL", URL.replace(":1/", f":{silent.getsockname()[1]}/"))
        assert "did not answer within 0.3 s" in refusal_of(site_with(time_limit_s=0.3))


def test_too_many_rows_are_refused(cmms, site_with, monkeypatch):
    cmms()
    monkeypatch.setattr(database, "MAX_TEXT_BYTES", 1000)
    assert "over the limit of 1,000 bytes" in refusal_of(site_with(ENDLESS.format("i")))


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("", "CMMS_URL is not set"),
        (f"Server=db;PWD={PASSWORD}", "does not hold a database URL"),
        (f"postgresql://planner:{PASSWORD}/cmms", "does not hold a database URL"),
        (URL.replace(PASSWORD, f"a@{PASSWORD}"), "%40"),
        (URL.replace("postgresql+psycopg2", "postgress"), "kind of database or driver"),
        (URL.replace("postgresql+psycopg2", "mysql+pymysql"), 'pip install "pymysql"'),
        (f"{URL}?sslmode={PASSWORD}", "can't be reached (invalid"),
    ],
)
def test_a_bad_url_is_explained_without_being_shown(site_with, monkeypatch, url, words):
    monkeypatch.setenv("CMMS_URL", url)
    said = refusal_of(site_with())
    assert words in said and "(registers[1].database)" in said and PASSWORD not in said


@pytest.mark.parametrize(
    "settings",
    [
        f"registers:\n  database: {URL}\n  query: SELECT 1",
        f"registers: {{database: [{URL}], query: SELECT 1}}",
        f"registers:\n  database: CMMS_URL\n  query: {URL}",
        f"registers:\n  database: Server=db;PWD={PASSWORD}\n  query: SELECT 1",
        f"registers:\n  files: postgresql:///cmms?password={PASSWORD}",
        f"registers: postgresql:///cmms?password={PASSWORD}",
        f"assets: {URL}",
        f"{URL}: SELECT 1",
        f"registers:\n  database: {URL}: [",
    ],
)
def test_a_url_written_in_the_settings_is_never_repeated(make_site, settings):
    refusal = examine(make_site({"site.yaml": settings})).refusal
    assert "site.yaml" in refusal.place and PASSWORD not in "".join(traceback.format_exception(refusal))


def test_a_url_written_in_the_settings_reaches_nothing_that_a_run_writes(site_with, wearline, out, contents):
    code, said = wearline("run", site_with(database=URL))
    assert code == 2 and "environment variable" in said and PASSWORD not in said
    assert not [name for name, content in contents(out).items() if PASSWORD.encode() in content]


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ({"query": None}, "Add `query`"),
        ({"database": None}, "Add `database`"),
        ({"files": "a"}, "of its own"),
    ],
)
def test_an_entry_has_one_whole_source(site_with, entry, words):
    assert words in str(examine(site_with(**entry)).refusal)


@pytest.mark.parametrize(
    ("kind", "site", "places"),
    [
        (
            PureWindowsPath,
            "C:/sites/north",
            {
                "c:/sites/north/site.yaml": "north/site.yaml",
                "D:/exports/stops.csv": "other-drives/D/exports/stops.csv",
                "//files/cmms/exports/stops.csv": "other-drives/files/cmms/exports/stops.csv",
            },
        ),
        (PurePosixPath, "/srv/sites/north", {"/srv/sites/north/a": "sites/north/a", "/srv/b": "b"}),
    ],
)
def test_inputs_on_any_drive_have_a_place_among_those_kept(kind, site, places):
    assert kept_places(kind(site), [*map(kind, places)]) == [*map(kind, places.values())]
