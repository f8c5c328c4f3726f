"""Why a mail server did not take a message, whether to keep it, and what to mend."""

import re
from dataclasses import dataclass
from enum import StrEnum, auto


class Fault(StrEnum):
    TEMPORARY = auto()  # may pass by itself
    SETUP = auto()  # the administrator must mend something, and the mail waits for that
    ADDRESS = auto()  # there is no such recipient, so the mail is not kept for them


@dataclass(frozen=True)
class Refusal:
    fault: Fault
    reason: str
    mend: str


TRY_LATER = "The server is busy or out of reach."
CHECK_CONNECTION = (
    "Check the scheme, host, port and login in WEARLINE_SMTP_URL, and the server's certificate."
)
_NEEDS_LOGIN = "The server wants a login, or TLS first. Check WEARLINE_SMTP_URL."
_BAD_LOGIN = (
    "The server refused the login. Check the password, or the application's right to the mailbox. "
    "Microsoft 365 needs OAuth, and Gmail an app password."
)
_TOO_LARGE = "The message is too large for the server. Raise its limit on size."
_MAILBOX_FULL = "A mailbox is full, or over its quota. Have room made in it."
_POLICY = (
    "The server's rules forbid this mail. "
    "Check that WEARLINE_EMAIL_FROM may send, and that this machine may relay to the recipient."
)
_NO_SUCH_ADDRESS = "Check the address."
_ADDRESS_CODES = (501, 550, 551, 553)
# RFC 3463: 5.1.x is an address, though 5.1.7 and 5.1.8 are the sender's; 5.2.1 is a disabled mailbox.
_STATUS = re.compile(r"\b5\.\d{1,3}\.\d{1,3}\b")
_RECIPIENT_STATUS = re.compile(r"5\.1\.(?![78]$)\d+|5\.2\.1")
_NOT_THE_RECIPIENT = re.compile(r"relay|sender|authenticat|spam|block", re.IGNORECASE)


def judge_reply(code: int, words: str, *, is_to_recipient: bool) -> tuple[Fault, str]:
    """The fault and its mend. Only the reply to one recipient's RCPT can blame that address."""
    status = found[0] if (found := _STATUS.search(words)) else ""
    if code < 500:
        return Fault.TEMPORARY, TRY_LATER
    if code in (530, 538):
        return Fault.SETUP, _NEEDS_LOGIN
    if code in (534, 535):
        return Fault.SETUP, _BAD_LOGIN
    if status == "5.2.2" or (code == 552 and is_to_recipient and status not in ("5.2.3", "5.3.4")):
        return Fault.SETUP, _MAILBOX_FULL
    if status in ("5.2.3", "5.3.4") or (code == 552 and not status.startswith("5.7.")):
        return Fault.SETUP, _TOO_LARGE
    blames_address = _RECIPIENT_STATUS.fullmatch(status) if status else not _NOT_THE_RECIPIENT.search(words)
    if is_to_recipient and code in _ADDRESS_CODES and blames_address:
        return Fault.ADDRESS, _NO_SUCH_ADDRESS
    return Fault.SETUP, _POLICY
