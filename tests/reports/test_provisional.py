"""A run with an open question, as its readers meet it."""

from datetime import datetime, timedelta

import pytest
from pypdf import PdfReader

from wearline.pipelines.report_inputs import results_of
from wearline.pipelines.site import load_site
from wearline.pipelines.step import all_tables
from wearline.reports.email import report_message
from wearline.reports.publish import write_report
from wearline.reports.summary import summarise

ANSWER = "registers:\n  - kinds: {failure: [Breakdown, Callout]}\n"


def register():
    """Two of eight simulated machines fail far more often than the rest. Only CV-02 has doubtful rows."""
    gaps_h = dict.fromkeys((f"CV-0{number}" for number in range(3, 9)), 700) | {"CV-01": 110, "CV-02": 110}
    rows = [(machine, hour, "Breakdown") for machine, gap in gaps_h.items() for hour in range(0, 8700, gap)]
    rows += [("CV-02", hour, "Callout") for hour in range(55, 8700, 110)]
    rows += [(machine, hour, "Preventive") for machine in gaps_h for hour in range(33, 8700, 1100)]
    lines = (f"{name},{datetime(2024, 1, 1) + timedelta(hours=hour)},2,{kind}\n" for name, hour, kind in rows)
    return "Machine,Start,Downtime (h),Type\n" + "".join(lines)


@pytest.fixture
def results(make_site, tables_of):
    def run(settings):
        site = make_site({"registers/log.csv": register(), "site.yaml": settings})
        made = tables_of(site)
        return results_of(load_site(site), {table.name: made[table.name] for table in all_tables()})

    return run


def test_only_the_action_that_depends_on_the_answer_is_withheld(results):
    def chronic(tables):
        return set(tables["actions"].query("kind == 'remove_chronic'")["unit"])

    provisional, settled = results("").tables, results(ANSWER).tables
    assert (chronic(provisional), chronic(settled)) == ({"CV-01"}, {"CV-01", "CV-02"})
    assert provisional["headlines"]["withheld_actions"].sum() >= 1
    assert settled["headlines"]["withheld_actions"].sum() == 0


def test_page_one_and_the_email_say_so_first(results, tmp_path):
    provisional = results("")
    write_report(provisional, tmp_path, with_pdf=True)
    page_one = " ".join(PdfReader(tmp_path / "report.pdf").pages[0].extract_text().split())
    assert page_one.index("Provisional, with 1 open question") < page_one.index("Callout") < 400
    assert "What the analyses find" not in page_one
    attachment = ("plant.pdf", b"%PDF")
    message = report_message("Plant", summarise(provisional), attachment, "a@example.com", ["b@example.com"])
    assert message["Subject"].startswith("Provisional reliability report: Plant, ")
    assert all("Callout" in message.get_body([kind]).get_content() for kind in ("plain", "html"))


def test_once_it_is_answered_nothing_is_provisional(results, tmp_path):
    write_report(results(ANSWER), tmp_path, with_pdf=False)
    assert "provisional" not in (tmp_path / "report.html").read_text(encoding="utf-8").lower()
