"""The report as a reader gets it."""

import base64
import re
from dataclasses import replace
from html import unescape

import openpyxl
import pytest
from pypdf import PdfReader

from wearline.data import example_sites
from wearline.pipelines.report_inputs import results_of
from wearline.pipelines.site import load_site
from wearline.pipelines.step import all_tables
from wearline.reports.publish import write_report
from wearline.transforms.errors import InputError

MARKUP = "<img src=x onerror=a()>"
LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><rect width="40" height="20"/></svg>'


@pytest.fixture(scope="module")
def results_for(tables_of):
    def results(site):
        made = tables_of(site)
        return results_of(load_site(site), {table.name: made[table.name] for table in all_tables()})

    return results


def _words(page):
    """The text of the page and of its charts."""
    charts = [base64.b64decode(svg).decode() for svg in re.findall(r'svg\+xml;base64,([^"]+)"', page)]
    return unescape(re.sub(r"<style.*?</style>|<[^>]+>", " ", page + "".join(charts), flags=re.S))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("site", example_sites(), ids=lambda site: site.name)
def test_no_example_prints_a_missing_value(site, results_for, tmp_path):
    assert write_report(results_for(site), tmp_path, with_pdf=False) == []
    words = _words((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert re.findall(r"\b(?:nan|NaN|NaT|inf|null)\b|<NA>|\bNone\b(?! clear)", words) == []
    assert "SHA-256" in words


@pytest.mark.parametrize(
    "register",
    [
        "asset,date\nA,2024-01-15",
        "asset,start,hours,type\nA,2024-01-15 08:00,1,Breakdown\nB,2024-03-15 08:00,0,Planned",
        "date,cost\n" + "".join(f"2024-{month:02d}-15,0\n" for month in range(1, 13)),
        "asset,tbf\n" + "A,0\n" * 6,
        "asset,installed,removed\nA,2020-01-15,2021-01-15\nA,2021-01-15,",
    ],
    ids=["one row", "no length", "no asset", "zero gaps", "one life"],
)
@pytest.mark.filterwarnings("error")
def test_thin_data_still_gives_a_clean_report(register, make_site, results_for, tmp_path):
    write_report(results_for(make_site({"registers/log.csv": register})), tmp_path, with_pdf=False)
    words = _words((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert re.findall(r"\b(?:nan|NaN|NaT|inf)\b|<NA>", words) == []


def test_page_one_holds_the_five_actions_on_letter_paper_and_bookmarks_follow(results_for, tmp_path):
    results = results_for(next(site for site in example_sites() if site.name == "coal-plant"))
    write_report(replace(results, paper="Letter"), tmp_path, with_pdf=True)
    pdf = PdfReader(tmp_path / "report.pdf")
    first = " ".join(pdf.pages[0].extract_text().split())
    assert [action for action in results.tables["actions"]["action"][:5] if action[:40] not in first] == []
    assert re.findall(r"gives (\d+) actions", first) == re.findall(r"the first 5 of (\d+)", first) != []
    assert "Contents" in pdf.pages[1].extract_text()
    assert (float(pdf.pages[0].mediabox.width), len(pdf.pages) < 40, len(pdf.outline) > 10) == (
        612,
        True,
        True,
    )


def test_markup_and_formulas_stay_text(make_site, results_for, tmp_path):
    rows = [
        f"{asset},2024-01-{day} 08:00,2,=1+1 {MARKUP}\n"
        for asset in (MARKUP, "$x$ {{7*7}}")
        for day in range(13, 29)
    ]
    site = make_site(
        {"site.yaml": f"name: '{MARKUP}'", "registers/log.csv": "asset,start,hours,remarks\n" + "".join(rows)}
    )
    write_report(results_for(site), tmp_path, with_pdf=True)
    assert "<img src=x" not in (tmp_path / "report.html").read_text(encoding="utf-8")
    text = "".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages)
    assert MARKUP in text
    assert "$x$ {{7*7}}" in text
    book = openpyxl.load_workbook(tmp_path / "tables.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if str(cell.value).startswith("=")} == {"s"}


def test_a_site_can_add_a_logo_and_override_templates(make_site, results_for, tmp_path):
    files = {
        "registers/log.csv": "asset,date\nA,2024-01-15",
        "logo.svg": LOGO,
        "look/site.css": "h1 { color: teal }",
    }
    site = make_site(files | {"site.yaml": "report: {logo: logo.svg, templates: look}"})
    results = results_for(site)
    assert write_report(results, tmp_path, with_pdf=False) == []
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "color: teal" in page
    assert base64.b64encode(LOGO.encode()).decode() in page
    (site / "look/report.html").write_text("ok\n{% if %}")
    assert "report.html, line 2" in write_report(results, tmp_path, with_pdf=False)[0]


def test_a_missing_logo_is_refused(make_site):
    with pytest.raises(InputError, match=r"line 1 \(report.logo\)"):
        results_of(load_site(make_site({"site.yaml": "report: {logo: logo.png}"})), {})
