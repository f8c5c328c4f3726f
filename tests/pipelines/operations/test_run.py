"""`wearline run`: what it writes, what it says, and its exit codes."""

import subprocess
import sys

import dagster as dg
import pytest
from pypdf import PdfReader

from wearline.pipelines.orchestration.instance import open_instance
from wearline.pipelines.step import all_steps, all_tables

SITE_FAILURES = "SELECT failures FROM kpis WHERE level = 'site'"


def test_a_run_publishes_everything_and_is_recorded_in_dagster(wearline, plant, out, query, contents):
    inputs = contents(plant)
    code, said = wearline("run", plant)
    site = out / "plant"
    assert code == 0
    assert "MTBF" in said and str(site / "report.pdf") in said
    assert (site / "report.pdf").read_bytes().startswith(b"%PDF")
    assert (site / "report.html").is_file() and (site / "tables.xlsx").is_file()
    assert not (site / "report.eml").exists()
    assert contents(plant) == inputs
    assert query(site, SITE_FAILURES) == [(3,)]

    tables = {
        name for (name,) in query(site, "SELECT table_name FROM duckdb_tables() WHERE schema_name = 'main'")
    }
    assert tables >= {table.name for table in all_tables()}
    assert query(site, "SELECT table_name FROM duckdb_tables() WHERE comment IS NULL") == []
    assert (
        query(site, "SELECT column_name FROM duckdb_columns() WHERE comment IS NULL AND NOT internal") == []
    )
    timed = {step for (step,) in query(site, "SELECT step FROM run_stages WHERE seconds > 0")}
    assert timed == {step.name for step in all_steps()} | {"warehouse", "report"}

    with open_instance(out) as instance:
        [run] = instance.get_runs()
        assert run.is_success and query(site, "SELECT dagster_run_id FROM runs") == [(run.run_id,)]
        assert instance.get_materialized_partitions(dg.AssetKey("report")) == {"plant"}


def test_a_run_with_a_question_finishes_and_says_that_it_is_provisional(wearline, make_site, out, query):
    register = "Asset,Date,Duration\nFan,2024-03-14,45\nFan,2024-03-19,12\nFan,2024-03-29,20\n"
    code, said = wearline("run", make_site({"registers/stops.csv": register}), "--no-pdf")
    assert code == 0 and "Provisional" in said and "What unit is" in said
    assert query(out / "plant", "SELECT setting, moves FROM questions") == [("duration_unit", "downtime_h")]


def test_a_run_without_pdf_leaves_no_older_pdf_posing_as_current(wearline, plant, out, query):
    wearline("run", plant)
    first_pdf = (out / "plant/report.pdf").read_bytes()
    [(first_run,)] = query(out / "plant", "SELECT run_id FROM runs")
    assert wearline("run", plant, "--no-pdf", "--as-of", "2024-03-02")[0] == 0
    assert query(out / "plant", SITE_FAILURES) == [(2,)]
    assert not (out / "plant/report.pdf").exists()
    assert (out / "plant/history" / first_run / "report.pdf").read_bytes() == first_pdf


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"registers/stops.csv": b""}, "stops.csv"),
        ({"registers/stops.csv": "a,b\n1,2\n", "site.yaml": "shedule: x"}, "`schedule`"),
        ({"site.yaml": "schedule: every monday"}, "cron line"),
        ({"site.yaml": 'email: {to: ["a@example.com\\nBcc: b@example.com"]}'}, "not a mail address"),
    ],
)
def test_bad_input_is_exit_2_with_one_message_and_no_site_folder(wearline, make_site, out, files, words):
    code, said = wearline("run", make_site(files))
    assert code == 2
    assert words in said and "Traceback" not in said and len(said.splitlines()) <= 4
    assert not (out / "plant").exists()


def test_a_missing_path_writes_nothing(wearline, tmp_path, out):
    code, said = wearline("run", tmp_path / "nowhere")
    assert code == 2 and "no such file" in said
    assert not out.exists()


def test_results_never_go_into_the_site_itself(wearline, make_site, register, contents):
    site = make_site({"registers/stops.csv": register(3)}, "out/plant")
    inputs = contents(site)
    code, said = wearline("run", site)
    assert code == 2 and "--out" in said
    assert contents(site) == inputs


def test_one_bad_site_fails_alone_and_the_fleet_report_says_so(wearline, make_site, plant, register, out):
    make_site({"registers/stops.csv": b""}, "sites/broken")
    make_site({"registers/stops.csv": register(5), "site.yaml": "name: <b>Quarry</b>"}, "sites/quarry")
    code, said = wearline("run", plant.parent)
    assert code == 2 and "1 of 3 sites failed: broken" in said
    assert sorted(path.parent.name for path in out.glob("*/warehouse.duckdb")) == ["plant", "quarry"]
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(out / "fleet.pdf").pages).split())
    assert "2 sites reported, with 8 failures" in text
    assert "want of a report: broken" in text and "<b>Quarry</b>" in text


def test_help_imports_nothing_heavy():
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-c",
        "from wearline.pipelines.cli import main; main()",
        "--help",
    ]
    shown = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in shown.stderr.splitlines()}
    assert "serve" in shown.stdout
    assert not imported & {"dagster", "duckdb", "matplotlib", "numpy", "pandas", "pydantic", "weasyprint"}
