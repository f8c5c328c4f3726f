"""Tells of a fault in the running of Wearline once, reminds now and then, and says when it is over."""

import hashlib
import time
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from email.message import EmailMessage
from pathlib import Path

from filelock import FileLock
from pydantic import BaseModel

from wearline.pipelines.mail.sending import distinct, outbox_in
from wearline.pipelines.mail.server import sender_from_environment
from wearline.pipelines.mail.stored import read_record, write_record
from wearline.pipelines.publishing.exchange import write_whole
from wearline.reports.email import alert_message, all_clear_message, readers_notice

HOUR_S, DAY_S = 3600, 86_400
_FIRST_REMINDER_S, _LATER_REMINDERS_S = DAY_S, 7 * DAY_S
# A fault that comes and goes is told no oftener than this.
_QUIET_S = HOUR_S
# The daemon gives a sensor a minute, so it can't wait long for a run that is sending.
PATIENCE_S = 2


@dataclass(frozen=True)
class Alert:
    """One open fault. A new `identity` under the same `topic` is news, and is told at once.

    `readers` hear of it where no administrator is named, with no `mend` and no paths.
    """

    topic: str
    title: str
    detail: str
    mend: str = ""
    readers: Sequence[str] = ()
    identity: str = ""
    grace_s: float = 0
    is_told_once: bool = False


class _Open(BaseModel):
    since: float
    told: str = ""
    told_at: float = 0
    reminders: int = 0
    title_for_all_clear: str = ""


class _Ledger(BaseModel):
    faults: dict[str, _Open] = {}
    lately_told: dict[str, float] = {}


@dataclass(frozen=True)
class Alerts:
    """The alerts about one site, or with no `name` about the server. The folder `state` remembers them."""

    name: str
    state: Path
    administrators: Sequence[str]

    def tell(self, alerts: Sequence[Alert], *, are_all: bool = True) -> list[str]:
        """Send what is due, and give lines for the log. If these `are_all`, any other fault is over."""
        path, now, log = self.state / "alerts.json", time.time(), []
        if not alerts and not path.exists():
            return []
        self.state.mkdir(parents=True, exist_ok=True)
        with FileLock(self.state / "alerts.lock", timeout=PATIENCE_S):
            ledger = read_record(path, _Ledger) or _Ledger()
            ledger.lately_told = {told: at for told, at in ledger.lately_told.items() if now - at < _QUIET_S}
            for alert in alerts:
                log += self._tell_if_due(alert, ledger, now)
                write_record(path, ledger)
            for topic in sorted(set(ledger.faults) - {alert.topic for alert in alerts}) if are_all else ():
                if (title := ledger.faults.pop(topic).title_for_all_clear) and self.administrators:
                    recipients = distinct(self.administrators)
                    message = all_clear_message(self.name, title, sender_from_environment(), recipients)
                    log += self._post(topic, message, recipients)
                write_record(path, ledger)
        return log

    def _tell_if_due(self, alert: Alert, ledger: _Ledger, now: float) -> list[str]:
        fault = ledger.faults.setdefault(alert.topic, _Open(since=now))
        recipients = distinct(self.administrators or alert.readers)
        told = hashlib.sha256(repr((alert.topic, alert.identity, recipients)).encode()).hexdigest()[:16]
        is_reminder = told == fault.told
        if is_reminder:
            wait_s = _LATER_REMINDERS_S if fault.reminders else _FIRST_REMINDER_S
            is_due = not alert.is_told_once and now - fault.told_at >= wait_s
        else:
            is_due = now - fault.since >= alert.grace_s and told not in ledger.lately_told
        if not is_due:
            return []
        log = [f"{self.name or 'Wearline'}: {alert.title}. {alert.detail} {alert.mend}".strip()]
        if recipients:
            since, sender = (
                date.fromtimestamp(fault.since) if is_reminder else None,
                sender_from_environment(),
            )
            if self.administrators:
                text = f"{alert.detail}\n\n{alert.mend}".strip()
                message = alert_message(self.name, alert.title, text, since, sender, recipients)
            else:
                message = readers_notice(self.name, alert.title, alert.detail, since, sender, recipients)
            log += self._post(alert.topic, message, recipients)
        fault.told, fault.told_at, fault.reminders = told, now, fault.reminders + 1 if is_reminder else 0
        fault.title_for_all_clear = "" if alert.is_told_once else alert.title
        ledger.lately_told[told] = now
        return log

    def _post(self, topic: str, message: EmailMessage, recipients: Sequence[str]) -> list[str]:
        if outbox := outbox_in(self.state, PATIENCE_S):
            return outbox.alert(topic, message, recipients).problems
        write_whole(self.state / "failure.eml", message.as_bytes())
        return []
