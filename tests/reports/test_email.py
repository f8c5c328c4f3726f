"""The message, as a mail client would parse it."""

from dataclasses import replace
from email import message_from_bytes, policy

import pytest

from wearline.reports.blocks import Tile
from wearline.reports.email import report_message
from wearline.reports.paths import without_folders
from wearline.reports.summary import Summary

SUMMARY = Summary("CV-01 is getting worse.", [Tile("MTBF", "120 h")], ["Overhaul <b>CV-01</b> & its drive."])


def received(site_name, summary=SUMMARY):
    message = report_message(
        site_name, summary, (f"{site_name}.pdf", b"%PDF"), "a@example.com", ["b@example.com"]
    )
    return message_from_bytes(message.as_bytes(), policy=policy.default)


def test_the_headline_and_actions_come_as_text_and_html_with_the_pdf():
    message = received("Шахта")
    text, html = (message.get_body([kind]).get_content() for kind in ("plain", "html"))
    assert message["Subject"] == "Reliability report: Шахта"
    assert SUMMARY.headline in text and "MTBF: 120 h" in text and f"1. {SUMMARY.actions[0]}" in text
    assert SUMMARY.headline in html and "&lt;b&gt;CV-01&lt;/b&gt; &amp; its drive" in html
    [attachment] = message.iter_attachments()
    assert (attachment.get_filename(), attachment.get_content_type()) == ("Шахта.pdf", "application/pdf")


@pytest.mark.parametrize("line_break", ["\r\n", "\n", "\u2028", "\x85", " =?utf-8?q?=0D=0A?="])
def test_a_line_break_in_a_name_makes_no_header(line_break):
    message = received(f"Plant{line_break}Bcc: c@example.com")
    assert [part["Bcc"] for part in message.walk() if "Bcc" in part] == []
    assert message["Subject"].isprintable() and message["Subject"].endswith("Bcc: c@example.com")


@pytest.mark.parametrize(("kind", "start"), [("plain", "<i>"), ("html", "&lt;i&gt;")])
def test_lost_records_lead_and_the_weeks_news_comes_before_the_standing_figures(kind, start):
    lists = {name: [f"<i>{name}"] for name in ("missing", "changes", "fixes", "cautions")}
    message = received("Plant", replace(SUMMARY, period="1 Jan 2024 to 8 Mar 2024", **lists))
    assert message["Subject"] == "Incomplete reliability report: Plant, 1 Jan 2024 to 8 Mar 2024"
    body = message.get_body([kind]).get_content()
    order = ["8 Mar 2024", f"{start}missing", SUMMARY.headline, f"{start}changes", "MTBF", "Overhaul"]
    places = [body.index(words) for words in (*order, f"{start}fixes", f"{start}cautions")]
    assert places == sorted(places)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("/srv/plant share/north/site.yaml, line 3: bad", "site.yaml, line 3: bad"),
        ("Paths start from /srv/north. Use registers/a.csv.", "Paths start from north. Use registers/a.csv."),
        (r"C:\Plant Data\stops.csv: empty", "stops.csv: empty"),
        (r"No file '\\server\share\a.csv', nor ../../mnt/b.csv", "No file 'a.csv', nor b.csv"),
        ("3 / 4 rows, in d/m/y, at Australia/Perth", "3 / 4 rows, in d/m/y, at Australia/Perth"),
    ],
)
def test_readers_are_shown_no_folders_of_the_server(text, shown):
    assert without_folders(text) == shown
