"""Delivery, against aiosmtpd on loopback."""

import json
import os
import socket
from contextlib import closing
from email import message_from_bytes, policy

import duckdb
import pytest
from aiosmtpd.smtp import AuthResult

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.mail.mailings import record_mailing
from wearline.pipelines.mail.sending import outbox_in
from wearline.pipelines.mail.server import MailServer
from wearline.pipelines.site_run import SiteRun
from wearline.transforms.errors import InputError

PLANNER, MANAGER = "planner@example.com", "manager@example.com"
HOUR_S, DAY_S = 3600, 86_400
LOGIN = "relay-user:s3cret%2Fword@"


@pytest.fixture
def retry(tmp_path):
    return lambda: outbox_in(tmp_path).retry([PLANNER, MANAGER])


class Logins(list):
    """An aiosmtpd authenticator that records what it was given, and quotes a wrong password back."""

    def __call__(self, server, session, envelope, mechanism, given):
        self.append((given.login, given.password))
        if given.password == b"s3cret/word":
            return AuthResult(success=True)
        return AuthResult(success=False, handled=False, message=f"535 {given.password.decode()} is wrong")

    def __bool__(self):
        return True


@pytest.mark.parametrize("scheme", ["smtp", "smtps"])
def test_login_over_tls(mail_server, tls, deliver, scheme):
    logins = Logins()
    starttls = {"tls_context": tls(), "require_starttls": True, "auth_required": True}
    options = starttls if scheme == "smtp" else {"ssl_context": tls(), "auth_require_tls": False}
    inbox = mail_server(f"{scheme}://{LOGIN}", authenticator=logins, **options)
    assert deliver().sent == [PLANNER, MANAGER]
    assert logins == [(b"relay-user", b"s3cret/word")] and len(inbox.messages) == 1


@pytest.mark.parametrize("flaw", ["no TLS", "unknown authority", "another name"])
def test_the_password_travels_only_over_verified_tls(mail_server, tls, deliver, flaw):
    context = tls("mail.example.com" if flaw == "another name" else "127.0.0.1", flaw != "unknown authority")
    logins = Logins()
    inbox = mail_server(
        f"smtp://{LOGIN}",
        authenticator=logins,
        auth_require_tls=False,
        tls_context=None if flaw == "no TLS" else context,
    )
    problem = deliver().problems[0]
    assert ("no TLS" if flaw == "no TLS" else "certificate verify failed") in problem and "kept" in problem
    assert logins == [] and inbox.messages == []


def test_temporary_failures_are_retried_for_those_who_met_them(mail_server, deliver):
    inbox = mail_server()
    inbox.replies[MANAGER] = ["450 greylisted", "450 greylisted"]
    assert deliver().problems == []
    assert inbox.recipients == [[PLANNER], [MANAGER]]


def test_a_refused_recipient_is_reported_and_the_others_get_it_once(mail_server, deliver):
    inbox = mail_server()
    inbox.replies[MANAGER] = ["550 no such user"]
    [problem] = deliver().problems
    assert MANAGER in problem and "550 no such user" in problem
    assert deliver().had_it_already == [PLANNER]
    assert inbox.recipients == [[PLANNER], [MANAGER]]


@pytest.mark.parametrize(
    ("stage", "reply", "cause"),
    [
        ("RCPT", "530 5.7.0 Authentication required", "wants a login"),
        ("RCPT", "554 5.7.1 Relay access denied", "may relay"),
        ("RCPT", "550 5.7.1 Unable to relay", "may relay"),
        ("RCPT", "553 5.1.8 Sender address rejected", "WEARLINE_EMAIL_FROM"),
        ("RCPT", "552 5.2.2 Over quota", "mailbox is full"),
        ("DATA", "552 5.3.4 Message size exceeds fixed limit", "too large"),
        ("DATA", "554 5.2.252 SendAsDenied", "WEARLINE_EMAIL_FROM"),
    ],
)
def test_a_refusal_that_is_not_the_address_keeps_the_mail_and_names_the_cause(
    mail_server, deliver, retry, clock, stage, reply, cause
):
    inbox = mail_server()
    (inbox.data_replies if stage == "DATA" else inbox.replies.setdefault(PLANNER, [])).append(reply)
    [problem] = deliver("march", [PLANNER]).problems
    assert reply in problem and cause in problem and "kept" in problem and "Check the address" not in problem
    clock.advance(HOUR_S)
    assert retry() == [] and inbox.subjects == ["march"]


def test_the_outbox_backs_off_and_tries_for_a_week(mail_server, deliver, retry, clock):
    inbox = mail_server()
    replies = inbox.replies[MANAGER] = ["451 try later"] * 100

    def tries_after(seconds):
        before = len(replies)
        clock.advance(seconds)
        retry()
        return before - len(replies)

    deliver()
    minutes = [29, 2, 31, 31, 90]
    assert [tries_after(60 * each) for each in minutes] == [0, 1, 1, 0, 1]
    assert tries_after(6 * DAY_S) == 1 and retry()[0].is_kept
    assert tries_after(DAY_S) == 1 and "given up after 7 days" in str(retry()[0])
    assert tries_after(DAY_S) == 0
    replies.clear()
    assert deliver().sent == [MANAGER] and retry() == []


def test_already_sent_means_the_last_report_alone(mail_server, deliver):
    inbox = mail_server()
    for content in ("whole", "whole", "short", "whole", "whole"):
        deliver(content)
    assert inbox.subjects == ["whole", "short", "whole"]


def test_a_correction_follows_a_wrong_report_that_still_waits(mail_server, deliver):
    inbox = mail_server()
    deliver("whole")
    inbox.data_replies = ["554 not today"]
    deliver("short")
    deliver("whole")
    assert inbox.subjects == ["whole", "short", "whole"]


def test_an_older_report_never_arrives_after_a_newer_one(mail_server, deliver, retry, clock, tmp_path):
    inbox = mail_server()
    inbox.data_replies = ["552 too large"] * 2
    deliver("march")
    assert deliver("april").problems == []
    clock.advance(DAY_S)
    assert retry() == [] and inbox.subjects == ["april"]
    assert list((tmp_path / "mail").glob("*.eml")) == []


def test_the_first_releases_outbox_is_taken_over(mail_server, deliver, tmp_path):
    inbox, folder = mail_server(), tmp_path / "mail"
    folder.mkdir()
    records = {"march": ([PLANNER, MANAGER], []), "april": ([PLANNER], [MANAGER])}
    for age, (name, (sent, owed)) in enumerate(records.items()):
        (folder / f"{name}.json").write_text(json.dumps({"sent": sent, "owed": owed}))
        os.utime(folder / f"{name}.json", (age, age))
    (folder / "april.eml").write_bytes(b"Subject: april\r\n\r\nText\r\n")
    assert outbox_in(tmp_path).retry([PLANNER, MANAGER]) == [] and inbox.recipients == [[MANAGER]]
    assert deliver("april").had_it_already == [PLANNER, MANAGER]
    assert deliver("march").sent == [PLANNER, MANAGER]


def test_unsent_mail_goes_with_the_next_run_to_those_still_listed(mail_server, deliver, monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("WEARLINE_SMTP_URL", f"smtp://127.0.0.1:{deaf.getsockname()[1]}")
        monkeypatch.setenv("WEARLINE_EMAIL_FROM", "wearline@example.com")
        assert "It is kept" in deliver("march").problems[0]
    inbox = mail_server()
    assert deliver("april", [PLANNER]).problems == []
    assert inbox.subjects == ["march", "april"]
    assert inbox.recipients == [[PLANNER], [PLANNER]]


@pytest.mark.parametrize(
    "url", ["smtp://me:s3cret/x@localhost", "http://me:s3cret@localhost", "smtp://me:s3cret"]
)
def test_a_bad_url_is_refused_without_being_quoted(monkeypatch, url):
    monkeypatch.setenv("WEARLINE_SMTP_URL", url)
    with pytest.raises(InputError) as refusal:
        MailServer.from_environment()
    assert "s3cret" not in str(refusal.value) and refusal.value.__context__ is None


def test_the_same_report_goes_to_a_recipient_once(wearline, plant, out, register, mail_server):
    inbox = mail_server()
    (plant / "site.yaml").write_text(f"email: {{to: {PLANNER}}}")
    assert wearline("run", plant, "--email")[0] == 0
    [attachment] = inbox.messages[0].iter_attachments()
    assert attachment.get_content() == (out / "plant/report.pdf").read_bytes()

    (plant / "site.yaml").write_text(f"email: {{to: [{PLANNER}, {MANAGER}]}}")
    assert f"Not sent again to {PLANNER}" in wearline("run", plant, "--email")[1]
    (plant / "registers/stops.csv").write_text(register(4))
    wearline("run", plant, "--no-pdf")
    assert inbox.recipients == [[PLANNER], [MANAGER]]
    wearline("run", plant, "--email")
    assert inbox.recipients[2:] == [[PLANNER, MANAGER]]


@pytest.mark.parametrize(("settings", "failures"), [(f"email: {{to: {PLANNER}}}", 10), ("", 12)])
def test_what_changed_is_since_the_last_mail_though_runs_came_between(plant, out, settings, failures):
    (plant / "site.yaml").write_text(settings)
    with closing(SiteRun(Deployment((plant,), out), "plant")) as run:
        run.output.folder.mkdir(parents=True)
        with duckdb.connect(run.output.warehouse) as warehouse:
            warehouse.sql("""
                CREATE SCHEMA history;
                CREATE TABLE history.runs AS FROM (VALUES ('a', 'monday', 1), ('b', 'friday', 5))
                    AS rows (run_id, fingerprint, published_utc);
                CREATE TABLE history.headlines AS FROM (VALUES ('a', 10), ('b', 12))
                    AS rows (run_id, failures)
            """)
        for fingerprint in ("monday", run.fingerprint, run.fingerprint):
            record_mailing(run.output, fingerprint)
            assert list(run.table("previous_results")["headlines"]["failures"]) == [failures]


def test_a_wrong_password_fails_the_run_and_is_written_nowhere(
    wearline, plant, out, mail_server, tls, contents
):
    mail_server("smtp://relay-user:mistyped-s3cret@", tls_context=tls(), authenticator=Logins())
    (plant / "site.yaml").write_text(f"email: {{to: {PLANNER}}}")
    code, said = wearline("run", plant, "--email", "--no-pdf")
    assert code == 1 and "535 *** is wrong" in said and "Traceback" not in said
    assert (out / "plant/report.html").exists()
    assert [name for name, content in contents(out).items() if b"s3cret" in content] == []


def test_with_no_server_the_message_is_saved_beside_the_report(wearline, plant, out):
    code, said = wearline("run", plant, "--email", "--no-pdf")
    assert code == 0 and "report.eml" in said
    message = message_from_bytes((out / "plant/report.eml").read_bytes(), policy=policy.default)
    assert message["Subject"] == "Reliability report: plant, 1 Mar 2024 to 3 Mar 2024"
