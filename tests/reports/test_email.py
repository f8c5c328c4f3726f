"""The message, as a mail client would parse it."""

from email import message_from_bytes, policy

import pytest

from wearline.reports.blocks import Tile
from wearline.reports.email import report_message
from wearline.reports.summary import Summary

SUMMARY = Summary("CV-01 is getting worse.", [Tile("MTBF", "120 h")], ["Overhaul <b>CV-01</b> & its drive."])


def received(site_name):
    message = report_message(
        site_name, SUMMARY, (f"{site_name}.pdf", b"%PDF"), "a@example.com", ["b@example.com"]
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
