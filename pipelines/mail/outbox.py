"""Mail that waits to be sent, and the last report that each recipient was sent."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from email.message import EmailMessage
from pathlib import Path

from filelock import FileLock
from pydantic import BaseModel

from wearline.pipelines.mail.refusals import Fault, Refusal
from wearline.pipelines.mail.server import URL_VARIABLE, MailServer
from wearline.pipelines.mail.stored import read_record, write_record
from wearline.pipelines.publishing.exchange import write_whole

# A run waits out a hiccup itself, and leaves anything longer to the outbox.
RETRY_WAITS_S: tuple[float, ...] = (1, 4, 15)
# RFC 5321, 4.5.4.1: twice in the first hour, then every two or three hours, for at least four or five days.
_HOUR_S = 3600
_EARLY_RETRY_S, _LATE_RETRY_S = _HOUR_S / 2, 2 * _HOUR_S
KEPT_FOR_DAYS = 7
_INDEX = "outbox.json"


@dataclass
class Delivery:
    """What became of the mail. `problems` are sentences for the user."""

    sent: list[str] = field(default_factory=list)
    had_it_already: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    saved_as: Path | None = None

    def outcome(self) -> list[str]:
        lines = [
            self.saved_as and f"{URL_VARIABLE} is not set, so the email is saved as {self.saved_as}",
            self.sent and f"Sent to {', '.join(dict.fromkeys(self.sent))}.",
            self.had_it_already
            and f"Not sent again to {', '.join(self.had_it_already)}, who had it already.",
            *self.problems,
        ]
        return [line for line in lines if line] or [
            "Nothing was sent, since site.yaml has no `email: {to: ...}`."
        ]


class Undelivered(BaseModel):
    """A message that one recipient has not had."""

    recipient: str
    refusal: Refusal
    is_kept: bool

    def __str__(self) -> str:
        fate = f" It is kept, and tried again for up to {KEPT_FOR_DAYS} days." if self.is_kept else ""
        if not self.is_kept and self.refusal.fault is not Fault.ADDRESS:
            fate = f" It was given up after {KEPT_FOR_DAYS} days; the next run that sends will try afresh."
        return f"Mail to {self.recipient} was not sent ({self.refusal.reason}). {self.refusal.mend}{fate}"


class _Waiting(BaseModel):
    """The message `name`.eml. A report's name is a hash of its content, and an alert's is its topic."""

    name: str
    is_report: bool
    owed: list[str]
    queued_at: float
    tried_at: float = 0
    refusals: dict[str, Refusal] = {}

    def is_due(self, now: float) -> bool:
        is_early = self.tried_at - self.queued_at < _HOUR_S
        return now - self.tried_at >= (_EARLY_RETRY_S if is_early else _LATE_RETRY_S)


class _Index(BaseModel):
    """`waiting` is oldest first. The keys of the others are addresses in lower case."""

    waiting: list[_Waiting] = []
    last_sent: dict[str, str] = {}
    given_up: dict[str, Undelivered] = {}

    def reports(self) -> list[_Waiting]:
        return [waiting for waiting in self.waiting if waiting.is_report]

    def undelivered(self, recipients: Sequence[str]) -> list[Undelivered]:
        found = self.given_up | {
            to.lower(): Undelivered(recipient=to, refusal=waiting.refusals[to], is_kept=True)
            for waiting in self.reports()
            for to in waiting.owed
            if to in waiting.refusals
        }
        return [found[to.lower()] for to in recipients if to.lower() in found]


class _EarlierRecord(BaseModel):
    """The first release kept one of these for every message, as `<hash>.json`."""

    sent: list[str]
    owed: list[str]


@dataclass(frozen=True)
class Outbox:
    """A message stays until nobody is owed it. A busy outbox raises Timeout after `patience_s`."""

    folder: Path
    server: MailServer
    sender: str
    patience_s: float = -1

    def deliver(self, content_hash: str, message: EmailMessage, recipients: Sequence[str]) -> Delivery:
        """Send all that waits, and then this report, unless it is the last that a recipient was sent."""
        with self._opened() as index:
            _keep_to_listed(index, recipients)
            index.given_up = {}
            behind = {to for waiting in index.reports() for to in waiting.owed}
            owed = [
                to for to in recipients if to in behind or index.last_sent.get(to.lower()) != content_hash
            ]
            delivery = Delivery(had_it_already=[to for to in recipients if to not in owed])
            if owed:
                self._queue(index, content_hash, message, owed, is_report=True)
            waits_s = RETRY_WAITS_S
            for waiting in list(index.waiting):
                sent = self._send(index, waiting, waits_s if waiting.is_report else ())
                if waiting.is_report:
                    delivery.sent += sent
                    # One round of waiting is enough for a run, however much mail is left.
                    waits_s = () if waiting.owed else waits_s
            delivery.problems = list(map(str, index.undelivered(recipients)))
        return delivery

    def alert(self, topic: str, message: EmailMessage, recipients: Sequence[str]) -> Delivery:
        """Try once. The message replaces any on the same topic that still waits."""
        with self._opened() as index:
            waiting = self._queue(index, f"alert-{topic}", message, recipients, is_report=False)
            sent = self._send(index, waiting, ())
        problems = [
            str(Undelivered(recipient=to, refusal=refusal, is_kept=to in waiting.owed))
            for to, refusal in waiting.refusals.items()
        ]
        return Delivery(sent, problems=problems)

    def retry(self, recipients: Sequence[str]) -> list[Undelivered]:
        """Try what is due, and say which of the reports' recipients still lack theirs."""
        if not self.folder.exists():
            return []
        with self._opened() as index:
            _keep_to_listed(index, recipients)
            for waiting in list(index.waiting):
                if waiting.is_due(time.time()):
                    self._send(index, waiting, ())
            return index.undelivered(recipients)

    def _queue(
        self, index: _Index, name: str, message: EmailMessage, owed: Sequence[str], *, is_report: bool
    ) -> _Waiting:
        write_whole(self.folder / f"{name}.eml", message.as_bytes())
        waiting = _Waiting(name=name, is_report=is_report, owed=list(owed), queued_at=time.time())
        index.waiting = [*(other for other in index.waiting if other.name != name), waiting]
        self._save(index)
        return waiting

    def _send(self, index: _Index, waiting: _Waiting, waits_s: Sequence[float]) -> list[str]:
        """Those who got it. The index is saved after each try, so a kill repeats at most one message."""
        sent: list[str] = []
        trying = waiting.owed
        for wait_s in (0, *waits_s):
            if not trying:
                break
            time.sleep(wait_s)
            message = (self.folder / f"{waiting.name}.eml").read_bytes()
            refused = self.server.send(message, self.sender, trying)
            sent += [to for to in trying if to not in refused]
            _note_try(index, waiting, trying, refused)
            self._save(index)
            trying = [to for to in waiting.owed if waiting.refusals[to].fault is Fault.TEMPORARY]
        return sent

    @contextmanager
    def _opened(self) -> Iterator[_Index]:
        self.folder.mkdir(parents=True, exist_ok=True)
        with FileLock(self.folder / "lock", timeout=self.patience_s):
            index = read_record(self.folder / _INDEX, _Index) or self._earlier_index()
            index.waiting = [each for each in index.waiting if (self.folder / f"{each.name}.eml").exists()]
            yield index
            self._save(index)

    def _save(self, index: _Index) -> None:
        done = [waiting for waiting in index.waiting if not waiting.owed]
        index.waiting = [waiting for waiting in index.waiting if waiting.owed]
        write_record(self.folder / _INDEX, index)
        for waiting in done:
            (self.folder / f"{waiting.name}.eml").unlink(missing_ok=True)

    def _earlier_index(self) -> _Index:
        index = _Index()
        for path in sorted(self.folder.glob("*.json"), key=lambda path: path.stat().st_mtime_ns):
            if record := read_record(path, _EarlierRecord):
                index.last_sent |= dict.fromkeys(record.sent, path.stem)
                waiting = _Waiting(name=path.stem, is_report=True, owed=record.owed, queued_at=time.time())
                index.waiting.append(waiting)
        return index


def _keep_to_listed(index: _Index, recipients: Sequence[str]) -> None:
    """A waiting report goes only to those whom `email.to` still lists, as it now spells them."""
    for waiting in index.reports():
        owed = {to.lower() for to in waiting.owed}
        waiting.owed = [to for to in recipients if to.lower() in owed]


def _note_try(index: _Index, waiting: _Waiting, tried: Sequence[str], refused: dict[str, Refusal]) -> None:
    waiting.tried_at = time.time()
    waiting.refusals = {to: why for to, why in waiting.refusals.items() if to not in tried} | refused
    is_expired = waiting.tried_at - waiting.queued_at > KEPT_FOR_DAYS * 24 * _HOUR_S
    given_up = {to: why for to, why in refused.items() if is_expired or why.fault is Fault.ADDRESS}
    accepted = [to for to in tried if to not in refused]
    waiting.owed = [to for to in waiting.owed if to not in accepted and to not in given_up]
    if not waiting.is_report:
        return
    for to, refusal in given_up.items():
        index.given_up[to.lower()] = Undelivered(recipient=to, refusal=refusal, is_kept=False)
    for to in accepted:
        index.last_sent[to.lower()] = waiting.name
        index.given_up.pop(to.lower(), None)
    # An older report must never arrive after a newer one.
    reports = index.reports()
    for older in reports[: reports.index(waiting)]:
        older.owed = [to for to in older.owed if to not in accepted]
