"""The mail server that the environment names, and one attempt to hand it a message."""

import ipaddress
import os
import smtplib
import socket
import ssl
from base64 import b64encode
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from email.utils import parseaddr
from enum import Enum, auto
from urllib.parse import quote, unquote, urlsplit

from wearline.transforms.errors import InputError

URL_VARIABLE = "WEARLINE_SMTP_URL"
SENDER_VARIABLE = "WEARLINE_EMAIL_FROM"
_TIMEOUT_S = 30


class Fault(Enum):
    TEMPORARY = auto()  # worth another try in a moment
    SETUP = auto()  # the administrator must mend the login or the TLS; the mail can wait for that
    PERMANENT = auto()  # the server will never take this message for this recipient


@dataclass(frozen=True)
class Refusal:
    fault: Fault
    reason: str


def sender_from_environment() -> str:
    """The From header. Mail that is only written to a file needs none to be set."""
    sender = os.environ.get(SENDER_VARIABLE, "").strip()
    if not sender and not os.environ.get(URL_VARIABLE):
        return "wearline@localhost"
    address = parseaddr(sender)[1]
    if not (sender.isprintable() and address.isascii() and all(address.rpartition("@"))):
        raise InputError(
            SENDER_VARIABLE, "it is not set to a mail address", "Set it, like wearline@example.com."
        )
    return sender


@dataclass(frozen=True)
class MailServer:
    host: str
    port: int
    starts_in_tls: bool = False
    user: str = field(default="", repr=False)
    password: str = field(default="", repr=False)

    @classmethod
    def from_environment(cls) -> "MailServer | None":
        if not (url := os.environ.get(URL_VARIABLE, "").strip()):
            return None
        # The error is raised outside the handler, so that no traceback can quote the URL.
        with suppress(ValueError):
            parts = urlsplit(url)
            is_whole = parts.hostname and parts.path in ("", "/") and not parts.query and not parts.fragment
            if parts.scheme in ("smtp", "smtps") and is_whole:
                is_tls = parts.scheme == "smtps"
                port = parts.port or (465 if is_tls else 587 if parts.username else 25)
                user, password = unquote(parts.username or ""), unquote(parts.password or "")
                return cls(str(parts.hostname), port, is_tls, user, password)
        raise InputError(
            URL_VARIABLE,
            "it is not of the form smtp://user:password@host:port, or smtps://",
            "User, password and port are optional. In a password write %23 for #, %2F for / and %3F for ?.",
        )

    def send(self, message: bytes, sender: str, recipients: Sequence[str]) -> dict[str, Refusal]:
        """Try once, and say why for each recipient who did not get it."""
        try:
            with closing(self._connect()) as session:
                self._secure(session)
                replies = self._transmit(session, message, parseaddr(sender)[1], recipients)
                with suppress(OSError):  # The message is accepted by now, however the server hangs up.
                    session.quit()
        except OSError as error:
            return dict.fromkeys(recipients, self._refusal_of_all(error))
        return {
            address: self._refusal(code, text, Fault.PERMANENT) for address, (code, text) in replies.items()
        }

    def _connect(self) -> smtplib.SMTP:
        name = socket.gethostname()  # smtplib's default asks DNS, which can stall.
        if self.starts_in_tls:
            context = ssl.create_default_context()
            return smtplib.SMTP_SSL(self.host, self.port, name, timeout=_TIMEOUT_S, context=context)
        return smtplib.SMTP(self.host, self.port, name, timeout=_TIMEOUT_S)

    def _secure(self, session: smtplib.SMTP) -> None:
        """Use STARTTLS wherever it is offered, and log in only over verified TLS."""
        session.ehlo_or_helo_if_needed()
        is_local_relay = not self.user and _is_loopback(self.host)
        if not self.starts_in_tls and not is_local_relay and session.has_extn("starttls"):
            session.starttls(context=ssl.create_default_context())
            session.ehlo()
        if self.user:
            if not isinstance(session.sock, ssl.SSLSocket):
                raise smtplib.SMTPNotSupportedError("it offers no TLS, so the password was not sent")
            if not (self.user + self.password).isascii():
                raise smtplib.SMTPNotSupportedError("the user and the password must be ASCII")
            session.login(self.user, self.password)

    @staticmethod
    def _transmit(
        session: smtplib.SMTP, message: bytes, sender: str, recipients: Sequence[str]
    ) -> dict[str, tuple[int, bytes]]:
        """The reply for each recipient who was refused. `sendmail` loses these if the message then fails."""
        code, text = session.mail(sender)
        if code >= 400:
            raise smtplib.SMTPSenderRefused(code, text, sender)
        refused = {address: reply for address in recipients if (reply := session.rcpt(address))[0] >= 400}
        if len(refused) == len(recipients):
            return refused
        reply = session.data(message)
        return refused if reply[0] < 400 else dict.fromkeys(recipients, reply) | refused

    def _refusal_of_all(self, error: OSError) -> Refusal:
        if isinstance(error, smtplib.SMTPResponseException):
            return self._refusal(error.smtp_code, error.smtp_error, Fault.SETUP)
        is_setup = isinstance(error, ssl.SSLError | smtplib.SMTPException) and not isinstance(
            error, ssl.SSLEOFError | smtplib.SMTPServerDisconnected
        )
        return Refusal(Fault.SETUP if is_setup else Fault.TEMPORARY, self._reason(str(error)))

    def _refusal(self, code: int, text: bytes | str, lasting_fault: Fault) -> Refusal:
        words = text.decode(errors="replace") if isinstance(text, bytes) else text
        return Refusal(lasting_fault if code >= 500 else Fault.TEMPORARY, self._reason(f"{code} {words}"))

    def _reason(self, words: str) -> str:
        """Some servers quote what they were sent, so each form of the credentials is struck out."""
        if self.user:
            plain = [f"\0{self.user}\0{self.password}", self.password, self.user]
            for secret in (
                *(b64encode(text.encode()).decode() for text in plain),
                quote(self.password),
                *plain,
            ):
                words = words.replace(secret, "***") if secret else words
        return f"{self.host}:{self.port}: {' '.join(words.split())}"


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
