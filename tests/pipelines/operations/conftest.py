"""Fixtures for running Wearline as its users do: the command, a mail server, and a served folder."""

import socket
import ssl
import subprocess
import sys
import time
from contextlib import ExitStack
from dataclasses import dataclass, field
from email import message_from_bytes, policy
from email.message import EmailMessage
from pathlib import Path

import duckdb
import psutil
import pytest
import trustme
from aiosmtpd.controller import Controller

from wearline.pipelines.cli import main
from wearline.pipelines.mail import outbox
from wearline.pipelines.mail.sending import outbox_in

WEARLINE = Path(sys.executable).with_name("wearline")


@pytest.fixture(autouse=True, scope="module")
def _short_retries():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(outbox, "RETRY_WAITS_S", (0.01, 0.02))
        yield


@pytest.fixture(scope="session")
def register():
    """A register with so many failures of two hours each, one a day from 1 March 2024."""

    def text(failures):
        days = [f"2024-03-{day:02}" for day in range(1, failures + 1)]
        return "asset,start,end,description\n" + "".join(
            f"CV-01,{day} 08:00,{day} 10:00,Belt torn\n" for day in days
        )

    return text


@pytest.fixture
def plant(make_site, register):
    return make_site({"registers/stops.csv": register(3)}, "sites/plant")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def wearline(monkeypatch, capsys, out):
    """Run the command in this process, with `--out`. Gives the exit code and all that it printed."""

    def command(*words):
        monkeypatch.setattr(sys, "argv", ["wearline", *map(str, words), "--out", str(out)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code, "".join(capsys.readouterr())

    return command


@pytest.fixture
def start_process(tmp_path):
    """Start a process that ends with the test, as do its children. Its output goes to `process.log`."""
    started = []

    def start(*words, **options):
        log = tmp_path / f"process-{len(started)}.log"
        with log.open("wb") as file:
            command = [str(WEARLINE if word == "wearline" else word) for word in words]
            process = subprocess.Popen(command, stdout=file, stderr=file, **options)
        process.log = log
        started.append(process)
        return process

    yield start
    for process in reversed(started):
        if process.poll() is None:
            family = [psutil.Process(process.pid), *psutil.Process(process.pid).children(recursive=True)]
            process.terminate()
            for survivor in psutil.wait_procs(family, timeout=30)[1]:
                survivor.kill()
        print(process.log.read_text()[-3000:])


@pytest.fixture(scope="session")
def query():
    def rows(site_output, sql):
        with duckdb.connect(site_output / "warehouse.duckdb", read_only=True) as database:
            return database.sql(sql).fetchall()

    return rows


@pytest.fixture(scope="session")
def contents():
    return lambda folder: {
        str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


@pytest.fixture(scope="session")
def wait_for():
    """The limit only stops a broken test from hanging."""

    def wait(condition, limit_s=300, every_s=0.25):
        deadline = time.monotonic() + limit_s
        while not (found := condition()):
            assert time.monotonic() < deadline, "it did not happen"
            time.sleep(every_s)
        return found

    return wait


@pytest.fixture(scope="session")
def free_port():
    def port():
        with socket.create_server(("127.0.0.1", 0)) as probe:
            return probe.getsockname()[1]

    return port


@dataclass
class Inbox:
    """An aiosmtpd handler. `replies` holds, by address, what to answer before accepting."""

    port: int
    messages: list = field(default_factory=list)
    recipients: list = field(default_factory=list)
    replies: dict = field(default_factory=dict)
    data_replies: list = field(default_factory=list)

    @property
    def subjects(self):
        return [message["Subject"] for message in self.messages]

    async def handle_RCPT(self, server, session, envelope, address, options):
        if self.replies.get(address):
            return self.replies[address].pop(0)
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if self.data_replies:
            return self.data_replies.pop(0)
        self.recipients.append(envelope.rcpt_tos)
        self.messages.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"


@pytest.fixture
def mail_server(monkeypatch, free_port):
    """Start a server on loopback, and name it in the environment."""
    with ExitStack() as running:

        def start(prefix="smtp://", xoauth2=None, **options):
            inbox = Inbox(free_port())
            if xoauth2:
                inbox.auth_XOAUTH2 = xoauth2
            controller = Controller(inbox, "127.0.0.1", inbox.port, server_hostname="localhost", **options)
            controller.start()
            running.callback(controller.stop)
            monkeypatch.setenv("WEARLINE_SMTP_URL", f"{prefix}127.0.0.1:{inbox.port}")
            monkeypatch.setenv("WEARLINE_EMAIL_FROM", "Wearline <wearline@example.com>")
            return inbox

        yield start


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


@pytest.fixture
def deliver(tmp_path):
    """Send a report, whose subject is its content, through the outbox in `tmp_path`."""

    def send(content="march", recipients=("planner@example.com", "manager@example.com")):
        message = EmailMessage()
        message["Subject"] = content
        return outbox_in(tmp_path).deliver(content, message, recipients)

    return send


@pytest.fixture
def clock(monkeypatch):
    """Moves `time.time` on."""

    class Clock:
        ahead_s = 0

        def advance(self, seconds):
            self.ahead_s += seconds

    moved, real = Clock(), time.time
    monkeypatch.setattr(time, "time", lambda: real() + moved.ahead_s)
    return moved
