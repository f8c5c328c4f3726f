"""Mails a site's published report."""

import hashlib
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from wearline.pipelines.mail.mailings import record_mailing
from wearline.pipelines.mail.outbox import Delivery, Outbox
from wearline.pipelines.mail.server import MailServer, sender_from_environment
from wearline.pipelines.publishing.exchange import write_whole
from wearline.pipelines.publishing.layout import SiteOutput
from wearline.pipelines.site import Site
from wearline.pipelines.warehouse.reader import PublishedRun, published_run
from wearline.reports.email import report_message, with_stale_caution
from wearline.transforms.errors import InputError


def send_report(site: Site, output: SiteOutput) -> Delivery:
    """The text and the attachment both come from the published folder, so they belong together."""
    if not output.warehouse.exists():
        raise InputError(str(output.folder), "there is no report to send", "Run the site first.")
    run, recipients = published_run(output.warehouse), distinct(site.settings.email.to)
    summary = run.summary
    if age_days := stale_days(site, run, date.today()):
        summary = with_stale_caution(summary, age_days)
    attachment = (f"{output.key}{output.report.suffix}", output.report.read_bytes())
    message = report_message(run.site_name, summary, attachment, sender_from_environment(), recipients)
    outbox = outbox_in(output.state)
    if recipients:
        record_mailing(output, run.fingerprint)
    if outbox is None:
        write_whole(output.message, message.as_bytes())
        return Delivery(saved_as=output.message)
    content = f"{run.fingerprint} {run.version} {output.report.suffix}"
    return outbox.deliver(hashlib.sha256(content.encode()).hexdigest()[:32], message, recipients)


def outbox_in(state: Path, patience_s: float = -1) -> Outbox | None:
    """None where no mail server is set."""
    server = MailServer.from_environment()
    return Outbox(state / "mail", server, sender_from_environment(), patience_s) if server else None


def distinct(addresses: Sequence[str]) -> list[str]:
    return list({address.lower(): address for address in addresses}.values())


def expects_new_records(site: Site, run: PublishedRun, today: date) -> bool:
    """A study of the past doesn't, and nor does a site with no dated records."""
    ends = (site.as_of, site.settings.period.last_day)
    return run.newest_record is not None and not any(end and end < today for end in ends)


def stale_days(site: Site, run: PublishedRun, today: date) -> int | None:
    """The age of the newest record, if that is more than the site allows."""
    if run.newest_record is None or not expects_new_records(site, run, today):
        return None
    age_days = (today - run.newest_record).days
    return age_days if age_days > site.settings.quality.stale_after_days else None
