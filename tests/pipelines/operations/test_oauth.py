"""XOAUTH2, against a token server and a mail server on loopback."""

import json
import logging
import socket
from base64 import b64decode
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread
from urllib.parse import parse_qsl

import pytest
from aiosmtpd.smtp import AuthResult

from wearline.pipelines.mail.server import MailServer
from wearline.transforms.errors import InputError

SECRET, TOKEN = "s3cret~value", "t0ken" + "x" * 200


class Tenant(BaseHTTPRequestHandler):
    """Answers as an identity provider with one tenant does, and quotes a wrong secret back."""

    def do_GET(self):
        url = self.server.authority
        endpoints = {"authorization_endpoint": f"{url}/authorize", "token_endpoint": f"{url}/token"}
        is_known = self.path == "/tenant/v2.0/.well-known/openid-configuration"
        self.answer(*((200, endpoints) if is_known else (400, {"error": "invalid_tenant"})))

    def do_POST(self):
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        self.server.forms.append(form)
        if self.server.is_down:
            self.answer(503, {"error": "temporarily_unavailable"})
        elif form["client_secret"] == SECRET:
            self.answer(200, {"access_token": self.server.token, "token_type": "Bearer", "expires_in": 3599})
        else:
            self.answer(
                401, {"error": "invalid_client", "error_description": f"{form['client_secret']} expired"}
            )

    def answer(self, status, content):
        self.send_response(status)
        self.end_headers()
        self.wfile.write(json.dumps(content).encode())

    def log_message(self, *_):
        """The tests read what Wearline logs, not this."""


@pytest.fixture
def certificate(tls):
    return tls()


@pytest.fixture
def token_server(certificate, monkeypatch):
    """While it runs, no name resolves, so nothing but loopback can be reached."""
    resolve = socket.getaddrinfo

    def only_loopback(host, *arguments, **options):
        assert host == "127.0.0.1"
        return resolve(host, *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", only_loopback)
    with HTTPServer(("127.0.0.1", 0), Tenant) as server:
        server.socket = certificate.wrap_socket(server.socket, server_side=True)
        server.authority = f"https://127.0.0.1:{server.server_port}/tenant"
        server.forms, server.token, server.is_down = [], TOKEN, False
        for name in ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"):
            monkeypatch.delenv(name, raising=False)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("WEARLINE_OAUTH_AUTHORITY", server.authority)
        monkeypatch.setenv("WEARLINE_OAUTH_CLIENT_ID", "the-application")
        monkeypatch.setenv("WEARLINE_OAUTH_CLIENT_SECRET", SECRET)
        Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


@pytest.fixture
def exchange(mail_server, certificate):
    """A mail server that takes only the right token. It challenges a wrong one, and then quotes it."""

    def start(prefix="smtp://", **options):
        logins = []

        async def xoauth2(server, words):
            logins.append(b64decode(words[1]).decode())
            if logins[-1].endswith(f"\x01auth=Bearer {TOKEN}\x01\x01"):
                return AuthResult(success=True)
            await server.challenge_auth('{"status": "401"}')
            return AuthResult(success=False, handled=False, message=f"535 5.7.3 {words[1]} is no good")

        inbox = mail_server(
            prefix, xoauth2, **({"tls_context": certificate, "auth_required": True} | options)
        )
        inbox.logins = logins
        return inbox

    return start


@pytest.mark.parametrize(
    ("prefix", "mailbox"),
    [("smtp://", "wearline@example.com"), ("smtp://box%40example.com@", "box@example.com")],
)
def test_client_credentials_get_a_token_that_logs_in(token_server, exchange, deliver, prefix, mailbox):
    inbox = exchange(prefix)
    assert deliver().problems == [] and inbox.subjects == ["march"]
    assert inbox.logins == [f"user={mailbox}\x01auth=Bearer {TOKEN}\x01\x01"]
    [form] = token_server.forms
    assert (form["grant_type"], form["client_id"]) == ("client_credentials", "the-application")
    assert form["scope"] == "https://outlook.office365.com/.default"


@pytest.mark.parametrize(
    ("flaw", "cause"),
    [
        ("secret", "invalid_client: *** expired"),
        ("tenant", "no such tenant"),
        ("outage", "token server is busy"),
        ("certificate", "certificate can't be verified"),
        ("token", "535 5.7.3 *** is no good"),
        ("no TLS", "the token was not sent"),
    ],
)
def test_a_failed_login_keeps_the_mail_names_the_cause_and_leaks_nothing(
    token_server, exchange, deliver, tls, monkeypatch, caplog, contents, tmp_path, flaw, cause
):
    caplog.set_level(logging.DEBUG)
    inbox = exchange(**({"tls_context": None} if flaw == "no TLS" else {}))
    token_server.is_down = flaw == "outage"
    if flaw == "secret":
        monkeypatch.setenv("WEARLINE_OAUTH_CLIENT_SECRET", "old-s3cret")
    elif flaw == "tenant":
        monkeypatch.setenv("WEARLINE_OAUTH_AUTHORITY", f"{token_server.authority}-mistyped")
    elif flaw == "certificate":
        tls(is_trusted=False)
    elif flaw == "token":
        token_server.token = "t0ken-for-another-mailbox"
    problem = deliver().problems[0]
    assert cause in problem and "It is kept" in problem
    assert inbox.messages == [] and len(inbox.logins) == (flaw == "token")
    logged = [record.getMessage() for record in caplog.records if record.name != "mail.log"]
    written = repr([problem, MailServer.from_environment(), logged, contents(tmp_path / "mail")])
    assert "s3cret" not in written and "t0ken" not in written


@pytest.mark.parametrize(
    ("name", "value"),
    [("CLIENT_SECRET", ""), ("AUTHORITY", "http://127.0.0.1/tenant"), ("AUTHORITY", "tenant")],
)
def test_half_a_setup_is_refused_by_name(token_server, monkeypatch, name, value):
    monkeypatch.setenv("WEARLINE_SMTP_URL", "smtp://127.0.0.1")
    assert MailServer.from_environment().port == 587
    monkeypatch.setenv(f"WEARLINE_OAUTH_{name}", value)
    with pytest.raises(InputError) as refusal:
        MailServer.from_environment()
    assert refusal.value.place == f"WEARLINE_OAUTH_{name}"
