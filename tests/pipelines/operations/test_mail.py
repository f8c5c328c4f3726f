"""Delivery, against aiosmtpd on loopback."""

import socket
import ssl
from email import message_from_bytes, policy

import pytest
import trustme
from aiosmtpd.smtp import AuthResult

from wearline.pipelines.mail.outbox import Outbox
from wearline.pipelines.mail.server import MailServer, sender_from_environment
from wearline.reports.email import failure_message
from wearline.transforms.errors import InputError

PLANNER, MANAGER = "planner@example.com", "manager@example.com"
LOGIN = "relay-user:s3cret%2Fword@"


@pytest.fixture
def deliver(tmp_path):
    def send(content="march", recipients=(PLANNER, MANAGER)):
        sender = sender_from_environment()
        outbox = Outbox(tmp_path / "mail", MailServer.from_environment(), sender)
        return outbox.deliver(content, failure_message(content, "", sender, recipients), recipients)

    return send


@pytest.fixture
def tls(monkeypatch, tmp_path):
    """A server's TLS context, with a certificate from an authority that the client trusts."""

    def context(name="127.0.0.1", is_trusted=True):
        authority = trustme.CA()
        (authority if is_trusted else trustme.CA()).cert_pem.write_to_path(tmp_path / "ca.pem")
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))
        server_side = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        authority.issue_cert(name).configure_cert(server_side)
        return server_side

    return context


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


def test_a_refused_message_is_not_kept(mail_server, deliver):
    inbox = mail_server()
    inbox.data_replies = ["552 too large"]
    assert ["552 too large" in problem for problem in deliver("march").problems] == [True, True]
    deliver("april")
    assert ["april" in message["Subject"] for message in inbox.messages] == [True]


def test_unsent_mail_goes_with_the_next_run_to_those_still_listed(mail_server, deliver, monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("WEARLINE_SMTP_URL", f"smtp://127.0.0.1:{deaf.getsockname()[1]}")
        monkeypatch.setenv("WEARLINE_EMAIL_FROM", "wearline@example.com")
        assert "kept for the next run" in deliver("march").problems[0]
    inbox = mail_server()
    assert deliver("april", [PLANNER]).problems == []
    assert [message["Subject"].split()[-1] for message in inbox.messages] == ["march", "april"]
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
    assert message["Subject"] == "Reliability report: plant"
