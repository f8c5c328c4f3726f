"""The mail server that the environment names, and one attempt to hand it a message."""

import ipaddress
import os
import smtplib
import socket
import ssl
from base64 import b64encode
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from email.utils import parseaddr
from urllib.parse import quote, quote_plus, unquote, urlsplit

from wearline.pipelines.mail.oauth import ClientCredentials
from wearline.pipelines.mail.refusals import CHECK_CONNECTION, TRY_LATER, Fault, Refusal, judge_reply
from wearline.transforms.errors import InputError

URL_VARIABLE = "WEARLINE_SMTP_URL"
SENDER_VARIABLE = "WEARLINE_EMAIL_FROM"
_TIMEOUT_S = 30
_LONGEST_REASON = 600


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
    """With `oauth`, it logs in to the mailbox `user`, or else to the sender's, and never with a password."""

    host: str
    port: int
    starts_in_tls: bool = False
    user: str = field(default="", repr=False)
    password: str = field(default="", repr=False)
    oauth: ClientCredentials | None = None

    @classmethod
    def from_environment(cls) -> "MailServer | None":
        if not (url := os.environ.get(URL_VARIABLE, "").strip()):
            return None
        oauth = ClientCredentials.from_environment()
        # The error is raised outside the handler, so that no traceback can quote the URL.
        with suppress(ValueError):
            parts = urlsplit(url)
            is_whole = parts.hostname and parts.path in ("", "/") and not parts.query and not parts.fragment
            if parts.scheme in ("smtp", "smtps") and is_whole:
                is_tls = parts.scheme == "smtps"
                port = parts.port or (465 if is_tls else 587 if parts.username or oauth else 25)
                user, password = unquote(parts.username or ""), unquote(parts.password or "")
                return cls(str(parts.hostname), port, is_tls, user, password, oauth)
        raise InputError(
            URL_VARIABLE,
            "it is not of the form smtp://user:password@host:port, or smtps://",
            "User, password and port are optional. In a password write %23 for #, %2F for / and %3F for ?.",
        )

    def send(self, message: bytes, sender: str, recipients: Sequence[str]) -> dict[str, Refusal]:
        """Try once, and say why for each recipient who did not get it."""
        address = parseaddr(sender)[1]
        token = self.oauth.token() if self.oauth else ""
        if isinstance(token, Refusal):
            return dict.fromkeys(recipients, self._without_secrets(token))
        bearer = token and f"user={self.user or address}\x01auth=Bearer {token}\x01\x01"
        try:
            with closing(self._connect()) as session:
                self._secure(session)
                self._log_in(session, bearer)
                refused = self._transmit(session, message, address, recipients)
                with suppress(OSError):  # The message is accepted by now, however the server hangs up.
                    session.quit()
        except OSError as error:
            refused = dict.fromkeys(recipients, self._refusal_of_all(error))
        return {to: self._without_secrets(refusal, bearer, token) for to, refusal in refused.items()}

    def _connect(self) -> smtplib.SMTP:
        name = socket.gethostname()  # smtplib's default asks DNS, which can stall.
        if self.starts_in_tls:
            context = ssl.create_default_context()
            return smtplib.SMTP_SSL(self.host, self.port, name, timeout=_TIMEOUT_S, context=context)
        return smtplib.SMTP(self.host, self.port, name, timeout=_TIMEOUT_S)

    def _secure(self, session: smtplib.SMTP) -> None:
        """Use STARTTLS wherever it is offered."""
        session.ehlo_or_helo_if_needed()
        is_local_relay = not (self.user or self.oauth) and _is_loopback(self.host)
        if not self.starts_in_tls and not is_local_relay and session.has_extn("starttls"):
            session.starttls(context=ssl.create_default_context())
            session.ehlo()

    def _log_in(self, session: smtplib.SMTP, bearer: str) -> None:
        """Only over verified TLS."""
        if not (bearer or self.user):
            return
        if not isinstance(session.sock, ssl.SSLSocket):
            secret = "token" if bearer else "password"
            raise smtplib.SMTPNotSupportedError(f"it offers no TLS, so the {secret} was not sent")
        if not (bearer or self.user + self.password).isascii():
            raise smtplib.SMTPNotSupportedError("the user and the password must be ASCII")
        if not bearer:
            session.login(self.user, self.password)
        elif "XOAUTH2" not in session.esmtp_features.get("auth", "").upper().split():
            raise smtplib.SMTPNotSupportedError("it does not offer XOAUTH2")
        else:
            # A challenge here is the server's account of a bad token. An empty answer brings its verdict.
            session.auth("XOAUTH2", lambda challenge=None: bearer if challenge is None else "")

    def _transmit(
        self, session: smtplib.SMTP, message: bytes, sender: str, recipients: Sequence[str]
    ) -> dict[str, Refusal]:
        """`sendmail` would lose the reply to each recipient if the message then failed."""
        code, text = session.mail(sender)
        if code >= 400:
            raise smtplib.SMTPSenderRefused(code, text, sender)
        replies = {address: session.rcpt(address) for address in recipients}
        refused = {
            to: self._refusal(*reply, is_to_recipient=True)
            for to, reply in replies.items()
            if reply[0] >= 400
        }
        if len(refused) == len(recipients):
            return refused
        code, text = session.data(message)
        return refused if code < 400 else dict.fromkeys(recipients, self._refusal(code, text)) | refused

    def _refusal_of_all(self, error: OSError) -> Refusal:
        if isinstance(error, smtplib.SMTPResponseException):
            return self._refusal(error.smtp_code, error.smtp_error)
        is_setup = isinstance(error, ssl.SSLError | smtplib.SMTPException) and not isinstance(
            error, ssl.SSLEOFError | smtplib.SMTPServerDisconnected
        )
        fault, mend = (Fault.SETUP, CHECK_CONNECTION) if is_setup else (Fault.TEMPORARY, TRY_LATER)
        return Refusal(fault, f"{self.host}:{self.port}: {error}", mend)

    def _refusal(self, code: int, text: bytes | str, *, is_to_recipient: bool = False) -> Refusal:
        words = text.decode(errors="replace") if isinstance(text, bytes) else text
        fault, mend = judge_reply(code, words, is_to_recipient=is_to_recipient)
        return Refusal(fault, f"{self.host}:{self.port}: {code} {words}", mend)

    def _without_secrets(self, refusal: Refusal, *tokens: str) -> Refusal:
        """Some servers quote what they were sent, so each form of the credentials is struck out."""
        login = [f"\0{self.user}\0{self.password}", self.password, self.user] if self.password else []
        words = refusal.reason
        for secret in filter(None, [*tokens, self.oauth.secret if self.oauth else "", *login]):
            for form in (b64encode(secret.encode()).decode(), quote(secret), quote_plus(secret), secret):
                words = words.replace(form, "***")
        return replace(refusal, reason=" ".join(words.split())[:_LONGEST_REASON])


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
