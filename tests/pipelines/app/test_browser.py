"""The whole job in headless Chromium, from a dropped file to a PDF, and again a week later."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import openpyxl
import psutil
import pytest
from playwright.sync_api import expect, sync_playwright
from pypdf import PdfReader

_DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""
_PATIENCE_MS = 60_000


@pytest.fixture
def app(tmp_path):
    command = [Path(sys.executable).with_name("wearline"), "app", tmp_path / "sites", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process, re.search(r"http://127\.0\.0\.1:\d+/\?key=\S+", process.stdout.readline())[0]
        finally:
            process.kill()


@pytest.fixture
def page(app):
    if not (chromium := shutil.which("chromium")):
        pytest.skip("needs Chromium")
    with sync_playwright() as playwright:
        # Only loopback resolves, so the page can reach nothing else.
        only_loopback = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        page = playwright.chromium.launch(executable_path=chromium, args=[only_loopback]).new_page()
        page.set_default_timeout(_PATIENCE_MS)
        expect.set_options(timeout=_PATIENCE_MS)
        faults, elsewhere = [], []
        page.on("pageerror", faults.append)
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        page.on(
            "request",
            lambda sent: sent.url.startswith(("http://127.0.0.1", "data:")) or elsewhere.append(sent),
        )
        page.goto(app[1])
        yield page
        assert (faults, elsewhere) == ([], [])


def click(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()


def make_the_report(page):
    click(page, "Make the report")
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(page.get_by_role("link", name="Download the PDF")).to_be_visible()


def downloaded(page, name):
    with page.expect_download() as download:
        click(page, name, "link")
    path = download.value.path()
    return path.rename(path.with_name(download.value.suggested_filename))


def test_from_a_dropped_file_to_a_pdf_and_on_to_the_next_week(page, app, doubtful, tmp_path):
    page.evaluate(_DROP, ["scan.csv", "%PDF-1.7"])
    expect(page.get_by_role("status")).to_contain_text("it is not a table that can be read")
    page.evaluate(_DROP, ["north.csv", doubtful()])
    expect(page.get_by_role("heading", name="2 questions for you")).to_be_visible()
    answer_the_questions(page)
    change_a_role_by_keyboard(page)

    click(page, "Details", "link")
    page.get_by_label("Name of the site").fill("North <plant>")
    page.get_by_label("Hours each day", exact=True).fill("12")
    make_the_report(page)
    # 24 breakdowns of 2 h and 24 callouts of 1 h.
    words = " ".join(PdfReader(downloaded(page, "Download the PDF")).pages[0].extract_text().split())
    assert "North <plant>" in words and "4 assets had 48 failures and 72.0 h of downtime" in words
    assert "Provisional" not in words
    assert openpyxl.load_workbook(downloaded(page, "Download the workbook"))["events"].max_row == 61
    click(page, "Read the report", "link")
    expect(page.frame_locator("iframe").locator("h1")).to_have_text("North <plant>")

    correct_the_rows(page)
    click(page, "Report", "link")
    expect(page.get_by_text("have changed since this report")).to_be_visible()
    page.evaluate(_DROP, ["north.csv", doubtful(range(70))])
    expect(page.get_by_role("status")).to_contain_text("It takes the place of north.csv")
    make_the_report(page)
    # Eight more failures, of 12 h, less the breakdown that was set aside, though the new export has it too.
    expect(page.locator(".headline")).to_contain_text("3 assets had 55 failures and 82.0 h of downtime")
    expect(page.get_by_text("Since the last report")).to_be_visible()
    expect(page.get_by_role("link", name="Torn belts", exact=True)).to_be_visible()
    expect(page.get_by_role("row").filter(has_text="48 failures")).to_have_count(1)
    with duckdb.connect(tmp_path / "sites/output/north/warehouse.duckdb", read_only=True) as warehouse:
        assert warehouse.sql("SELECT what, cause FROM fixes").fetchall() == [("New belts", "Torn belts")]
    stopping_leaves_no_process(page, app[0])


def answer_the_questions(page):
    figures = page.get_by_role("complementary")
    click(page, re.compile("^Equipment"))
    expect(figures).to_contain_text("average of 4 assets")
    click(page, re.compile("48 failures"))
    expect(figures.get_by_role("heading")).to_have_text("The figures")
    expect(figures.locator(".value").first).to_have_text("48")


def change_a_role_by_keyboard(page):
    """Arrow keys pass through other roles on the way, which must take nothing from other columns."""
    remarks = page.get_by_label("Role of Remark")
    remarks.focus()
    for key in ("ArrowUp", "ArrowUp", "ArrowDown", "ArrowDown", "ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("status")).to_contain_text("Remark is now read as: Part or system")
    expect(remarks).to_be_focused()
    expect(page.get_by_label("Role of Type")).to_have_value("kind")
    remarks.select_option("text")
    expect(page.get_by_role("status")).to_contain_text("Remark is now read as: Remark")


def correct_the_rows(page):
    click(page, "Back to the latest", "link")
    click(page, re.compile("“belt, torn”"), "link")
    expect(page.get_by_role("heading", name="24 rows behind it")).to_be_visible()
    page.get_by_text("Mark as done").click()
    page.get_by_label("What was done").fill("New belts")
    click(page, "Record it")
    expect(page.get_by_role("button", name="Undo")).to_be_visible()

    click(page, "January 2024", "link")
    expect(page.get_by_role("heading", name="3 rows behind it")).to_be_visible()
    page.get_by_role("link", name="5", exact=True).click()
    expect(page.get_by_role("heading", name="Row 5 of north.csv")).to_be_visible()
    page.get_by_label("Reason").fill("Typed twice")
    click(page, "Set this row aside")
    expect(page.get_by_role("status")).to_contain_text("Row 5 is set aside")

    for link, summary, label, text, button in (
        ("belt, torn", "Rename or merge this problem", "Call it", "Torn belts", "Save the name"),
        ("EQ-3", "Rename or merge this machine", "Count its rows under", "EQ-2", "Move its rows"),
    ):
        page.get_by_role("link", name=link, exact=True).first.click()
        page.get_by_text(summary).click()
        page.get_by_label(label).fill(text)
        click(page, button)
        expect(page.get_by_role("status")).to_contain_text("Saved")


def stopping_leaves_no_process(page, process):
    click(page, "Make the report")
    click(page, "Stop")
    expect(page.get_by_text("You stopped the run")).to_be_visible()
    click(page, "Make the report")
    expect(page.get_by_role("progressbar")).to_be_visible()
    children = psutil.Process(process.pid).children(recursive=True)
    process.kill()
    _, alive = psutil.wait_procs(children, timeout=20)
    assert children and [each for each in alive if each.status() != psutil.STATUS_ZOMBIE] == []
