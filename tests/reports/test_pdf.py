"""The PDF, from WeasyPrint and, on a machine without Pango, from PlutoPrint."""

import re
import sys
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread
from types import SimpleNamespace

import pytest
from pypdf import PdfReader

from wearline.reports.blocks import Grid, Heading, Paragraph, Section
from wearline.reports.page import Document, render_page
from wearline.reports.pdf import font_advice, write_pdf

LOOK = SimpleNamespace(templates=None, logo=None, paper="A5", version="1")
TITLE = 'Шахта "1" \\ <b> & co'


@pytest.fixture(params=["WeasyPrint", "PlutoPrint"])
def renderer(request, tmp_path, monkeypatch):
    if request.param == "PlutoPrint":
        (tmp_path / "weasyprint.py").write_text("print('advice'); raise OSError('cannot load libpango')")
        monkeypatch.syspath_prepend(tmp_path)
        for name in ("weasyprint", "wearline.reports.pdf_weasyprint"):
            monkeypatch.delitem(sys.modules, name, raising=False)
    return request.param


@pytest.fixture
def printed(renderer, tmp_path):
    def pdf(page):
        assert write_pdf(page, tmp_path / "page.pdf") == []
        return PdfReader(tmp_path / "page.pdf")

    return pdf


def report(chapters):
    """Its chapters grow, so that their headings fall at every height on the page."""
    sections = [
        Section(
            f"Chapter {number}.",
            f"Lead {number}.",
            [
                Grid("", {"Part": [f"Belt {number}.", *["Idler"] * number]}),
                Heading(f"Topic {number}."),
                Grid("", {"Part": [f"Motor {number}.", "Pump", "Fan"]}),
            ],
            starts_page=number % 5 == 0,
        )
        for number in range(1, chapters + 1)
    ]
    return render_page(
        Document(TITLE, "2024", sections, Section("", "All is well.", [Paragraph("So.")])), LOOK
    )


def texts_of(pdf):
    return [" ".join(page.extract_text().split()) for page in pdf.pages]


def test_contents_and_bookmarks_lead_to_headings_that_stay_with_their_text(printed):
    pdf = printed(report(13))
    pages = texts_of(pdf)

    def page_of(words):
        [page] = [number for number, text in enumerate(pages, start=1) if words in text]
        return page

    chapters, topics = ([page_of(f"{part} {n}.") for n in range(1, 14)] for part in ("Belt", "Motor"))
    assert [page_of(f"Lead {n}.") for n in range(1, 14)] == chapters
    assert [page_of(f"Topic {n}.") for n in range(1, 14)] == topics
    contents = pdf.pages[page_of("All is well") - 1].extract_text(extraction_mode="layout")
    assert [int(page) for page in re.findall(r"Chapter +\d+\. +(\d+)", contents)] == chapters
    bookmarks = [entry[0] if isinstance(entry, list) else entry for entry in pdf.outline]
    assert [bookmark.title for bookmark in bookmarks[:4]] == [TITLE, "Contents", "1 Chapter 1.", "Topic 1."]
    marked = [pdf.get_destination_page_number(bookmark) + 1 for bookmark in bookmarks[2:]]
    assert (marked[::2], marked[1::2]) == (chapters, topics)
    links = [pdf.named_destinations[link.get_object()["/Dest"]] for link in pdf.pages[0].annotations]
    assert {pdf.get_destination_page_number(link) + 1 for link in links} == set(chapters)
    assert all(TITLE in text and "Chapter" in text for text in pages)
    assert f"Page {len(pages)} of {len(pages)}" in pages[-1]


def test_plutoprint_is_used_only_without_pango_and_says_nothing_of_it(renderer, printed, capfd):
    metadata = printed(report(1)).metadata
    assert ("WeasyPrint" in metadata.producer, metadata.title) == (renderer == "WeasyPrint", TITLE)
    assert capfd.readouterr() == ("", "")


def test_a_site_can_change_the_running_head_and_hide_a_heading(printed):
    own = '@page { @top-right { content: "Private" } } h3 { display: none }</style>'
    pdf = printed(report(5).replace("</style>", own))
    assert "Private" in texts_of(pdf)[-1]
    assert "Topic" not in "".join(texts_of(pdf)) + str(pdf.outline)


def test_the_renderer_reads_no_file(printed, tmp_path):
    (tmp_path / "private.txt").write_text("private")
    (tmp_path / "hide.css").write_text("p { display: none }")
    page = f'<link rel="attachment" href="{(tmp_path / "private.txt").as_uri()}">'
    pdf = printed(page + f'<link rel="stylesheet" href="{(tmp_path / "hide.css").as_uri()}"><p>shown</p>')
    assert (texts_of(pdf), dict(pdf.attachments)) == (["shown"], {})


def test_the_renderer_asks_no_server(printed):
    asked = []

    class Recorder(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Recorder) as server:
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}"
        style = f"@import '{url}/a.css'; @font-face {{ font-family: own; src: url({url}/a.ttf) }}"
        style += f"p {{ font-family: own; background: url({url}/a.png) }}"
        chart = (
            f"<svg xmlns='http://www.w3.org/2000/svg'><image width='9' height='9' href='{url}/c.png'/></svg>"
        )
        images = f'<img src="{url}/b.png"><img src="data:image/svg+xml,{chart}">'
        pdf = printed(f"<style>{style}</style>{images}<p>shown</p>")
        server.shutdown()
    assert (texts_of(pdf), asked) == (["shown"], [])


def test_only_a_character_with_no_font_is_named(renderer, tmp_path):
    [warning] = write_pdf("<p>Zoë’s Шахта, e\u0301 ≥ 5\u00a0µm… \U0010fffd</p>", tmp_path / "page.pdf")
    assert warning.startswith("No installed font has \U0010fffd, so")


def test_advice_on_fonts_suits_the_script_and_the_system():
    assert "fonts-noto-core" in font_advice({"ท"}, "linux")[0]
    assert "fonts-noto-cjk" in font_advice({"皮"}, "linux")[0]
    assert "Settings" in font_advice({"皮"}, "win32")[0]
