"""A history that shrinks between two runs."""

from datetime import date

import duckdb
import pandas as pd
import pytest
from pypdf import PdfReader

from wearline.pipelines.site import load_site
from wearline.pipelines.steps.missing_records import missing_records
from wearline.transforms.series.missing_records import daily_records

MAILED = "email: {to: manager@example.com}"


def days(first, last):
    return list(pd.date_range(first, last))


LAST_YEAR, THIS_YEAR = days("2023-01-01", "2023-12-31"), days("2024-01-01", "2024-06-30")
NEXT_WEEK = days("2024-07-01", "2024-07-07")


@pytest.fixture
def run(make_site):
    """Run the step on files that hold a record for each listed day. Gives the loss by file and cause."""
    last_run = {}

    def step(files, settings=MAILED, as_of=None, days_later=0):
        site = load_site(make_site({"site.yaml": settings}), as_of)
        rows = pd.DataFrame([(file, day) for file in files for day in files[file]], columns=["file", "day"])
        rows = rows.assign(row_id=rows.index, started_at=pd.to_datetime(rows["day"]))
        hashes = pd.DataFrame({"file": list(files), "sha256": list(map(repr, files.values()))})
        if days_later:
            last_run["missing_records"]["noticed_on"] -= pd.Timedelta(days=days_later)
        tables = {"input_files": hashes, "register_rows": rows, "events": rows, "last_run": last_run}
        made = missing_records(site, tables)
        missing = made["missing_records"]
        last_run.update(input_files=hashes, daily_records=daily_records(rows, rows), missing_records=missing)
        step.warnings = list(made["history_notes"].query("is_warning")["text"])
        return missing.groupby(["file", "cause"], observed=True)["records"].sum().to_dict()

    return step


@pytest.mark.parametrize(
    ("files", "lost"),
    [
        pytest.param({"b": THIS_YEAR + NEXT_WEEK}, {("a", "gone"): 365}, id="deleted"),
        pytest.param({"a": LAST_YEAR, "b": THIS_YEAR[:-7]}, {("b", "shorter"): 7}, id="cut short"),
        pytest.param({"a": LAST_YEAR, "b": NEXT_WEEK}, {("b", "shorter"): 182}, id="only the new week"),
        pytest.param({"a": LAST_YEAR[::2], "b": THIS_YEAR}, {("a", "shorter"): 182}, id="filtered"),
        pytest.param({"a": LAST_YEAR[7:], "b": THIS_YEAR}, {("a", "shorter"): 7}, id="cut, and nothing new"),
        pytest.param({"old/a": LAST_YEAR, "c": THIS_YEAR + NEXT_WEEK}, {}, id="renamed"),
        pytest.param({"all": LAST_YEAR + THIS_YEAR}, {}, id="joined"),
        pytest.param({"a": LAST_YEAR[:50] + LAST_YEAR[52:], "b": THIS_YEAR}, {}, id="two rows tidied"),
        pytest.param({"a": LAST_YEAR[:50] * 2 + LAST_YEAR[100:], "b": THIS_YEAR}, {}, id="dates corrected"),
    ],
)
def test_what_counts_as_missing(run, files, lost):
    assert run({"a": LAST_YEAR, "b": THIS_YEAR}) == {}
    assert run(files) == lost and len(run.warnings) == len(lost)


@pytest.mark.parametrize(("name", "dropped"), [("a", 7), ("a", 31), ("week 27", 7)])
def test_a_rolling_export_is_noted_and_no_warning(run, name, dropped):
    run({"a": LAST_YEAR + THIS_YEAR})
    rolled = {name: LAST_YEAR[dropped:] + THIS_YEAR + NEXT_WEEK}
    assert run(rolled) == run(rolled) == {("a", "rolled"): dropped} and run.warnings == []


def test_undated_records_are_counted_too(run):
    run({"../mnt/lives.csv": [None] * 20})
    assert run({"../mnt/lives.csv": [None] * 12}) == {("../mnt/lives.csv", "shorter"): 8}
    assert run.warnings[0].startswith("lives.csv is shorter than before, and the figures lack 8 records that")


def test_a_query_that_gives_fewer_rows_is_not_called_a_file(run):
    run({"snapshots/CMMS_URL.parquet": THIS_YEAR})
    run({"snapshots/CMMS_URL.parquet": NEXT_WEEK})
    assert (
        run.warnings[0].startswith("CMMS_URL's extract is shorter") and "Check the query" in run.warnings[0]
    )


@pytest.mark.parametrize(
    "ending", [{"days_later": 35}, {"settings": f"{MAILED}\nperiod: {{from: 2024-01-01}}"}, {"settings": ""}]
)
def test_the_caution_outlasts_later_runs_and_then_ends(run, ending):
    run({"a": LAST_YEAR, "b": THIS_YEAR})
    run({"b": THIS_YEAR})
    assert run({"b": THIS_YEAR + NEXT_WEEK[:1]}) == {("a", "gone"): 365}
    assert run({"b": THIS_YEAR + NEXT_WEEK[:1], "c": LAST_YEAR[:300]}) == {("a", "gone"): 65}
    assert run({"b": THIS_YEAR + NEXT_WEEK, "c": LAST_YEAR[:300]}, **ending) == {}


def test_a_run_as_of_an_earlier_day_misses_nothing(run):
    run({"a": THIS_YEAR})
    assert run({"b": THIS_YEAR[:31]}, as_of=date(2024, 1, 31)) == {}


def test_a_deleted_export_leads_the_mail_and_page_one_and_the_correction_is_sent(
    wearline, plant, out, register, mail_server
):
    inbox, february = mail_server(), plant / "registers/february.csv"
    done = "done: {what: New scraper, when: 2024-03-02, where: CV-01}"
    (plant / "site.yaml").write_text(f"email: {{to: manager@example.com, alerts: it@example.com}}\n{done}")
    february.write_text(register(2).replace("-03-0", "-02-2"))
    assert wearline("run", plant, "--email", "--no-pdf")[0] == 0
    with duckdb.connect(out / "plant/warehouse.duckdb") as first_release:
        first_release.sql("DROP TABLE missing_records; DELETE FROM run_tables WHERE name = 'missing_records'")
    kept = february.rename(plant / "february.csv")
    assert "Incomplete: 2 records went missing from february.csv" in wearline("run", plant, "--email")[1]
    page_one = " ".join(PdfReader(out / "plant/report.pdf").pages[0].extract_text().split())
    kept.rename(february)
    wearline("run", plant, "--email", "--no-pdf")

    assert [subject for subject in inbox.subjects if "report:" in subject] == [
        "Reliability report: plant, 21 Feb 2024 to 3 Mar 2024",
        "Incomplete reliability report: plant, 1 Mar 2024 to 3 Mar 2024",
        "Reliability report: plant, 21 Feb 2024 to 3 Mar 2024",
    ]
    assert inbox.subjects.count("Wearline alert: plant: records are missing") == 1
    caution = "february.csv is gone, and the figures lack 2 records from 21 Feb 2024 to 22 Feb 2024"
    [incomplete] = [message for message in inbox.messages if "Incomplete" in message["Subject"]]
    text = incomplete.get_body(["plain"]).get_content()
    assert text.index(caution) < text.index("MTBF") and page_one.index(caution) < page_one.index("MTBF")
    assert "New scraper" in text.partition("How the fixes are doing")[2]
    assert "days old" in text.partition("Open cautions")[2] and str(plant) not in text
    assert "now hold 3 failures, against 5" in text.partition("What changed")[2]
