"""A site's unsent mail, and the record of who has had which message."""

import json
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from email.message import EmailMessage
from pathlib import Path

from filelock import FileLock

from wearline.pipelines.mail.server import URL_VARIABLE, Fault, MailServer, Refusal
from wearline.pipelines.publishing.exchange import write_whole

RETRY_WAITS_S: tuple[float, ...] = (1, 4, 15)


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


@dataclass(frozen=True)
class Outbox:
    """A message is known by a hash of its content. `<hash>.eml` waits here until nobody is owed it."""

    folder: Path
    server: MailServer
    sender: str

    def deliver(self, content_hash: str, message: EmailMessage, recipients: Sequence[str]) -> Delivery:
        """Send the mail that earlier runs left, and then this message, to those who have not had it."""
        self.folder.mkdir(parents=True, exist_ok=True)
        with FileLock(self.folder / "lock"):
            served = self._record(content_hash)["sent"]
            delivery = Delivery(had_it_already=[to for to in recipients if to.lower() in served])
            owed = [to.lower() for to in recipients if to.lower() not in served]
            if owed:
                self._save_record(content_hash, sent=served, owed=owed)
                write_whole(self.folder / f"{content_hash}.eml", message.as_bytes())
            waits_s = RETRY_WAITS_S
            for waiting in sorted(self.folder.glob("*.eml"), key=lambda path: path.stat().st_mtime_ns):
                if self._send(waiting, recipients, waits_s, delivery):
                    waits_s = ()  # One round of waiting is enough for a run, however much mail is left.
        return delivery

    def _send(
        self, path: Path, recipients: Sequence[str], waits_s: Sequence[float], delivery: Delivery
    ) -> bool:
        """Send one waiting message to those who are owed it and are still listed. True if it still waits."""
        record = self._record(path.stem)
        trying = [to for to in recipients if to.lower() in record["owed"]]
        refusals: dict[str, Refusal] = {}
        for wait_s in (0, *waits_s):
            if not trying:
                break
            time.sleep(wait_s)
            refused = self.server.send(path.read_bytes(), self.sender, trying)
            accepted = [to for to in trying if to not in refused]
            refusals = {to: refusal for to, refusal in (refusals | refused).items() if to not in accepted}
            delivery.sent += accepted
            record["sent"] += [to.lower() for to in accepted]
            owed = [to.lower() for to, refusal in refusals.items() if refusal.fault is not Fault.PERMANENT]
            self._save_record(path.stem, sent=record["sent"], owed=owed)
            trying = [to for to, refusal in refused.items() if refusal.fault is Fault.TEMPORARY]
        delivery.problems += [_problem(to, refusal) for to, refusal in refusals.items()]
        is_waiting = any(refusal.fault is not Fault.PERMANENT for refusal in refusals.values())
        if not is_waiting:
            path.unlink()
        return is_waiting

    def _record(self, content_hash: str) -> dict[str, list[str]]:
        path = self.folder / f"{content_hash}.json"
        return json.loads(path.read_bytes()) if path.exists() else {"sent": [], "owed": []}

    def _save_record(self, content_hash: str, *, sent: list[str], owed: list[str]) -> None:
        write_whole(self.folder / f"{content_hash}.json", json.dumps({"sent": sent, "owed": owed}).encode())


def _problem(recipient: str, refusal: Refusal) -> str:
    mend = "Check the address." if refusal.fault is Fault.PERMANENT else "It is kept for the next run."
    return f"Mail to {recipient} was not sent ({refusal.reason}). {mend}"
