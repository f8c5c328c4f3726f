"""Mails a site's published report, or the notice that its run failed."""

import hashlib
from collections.abc import Sequence
from email.message import EmailMessage
from pathlib import Path

from wearline.pipelines.mail.outbox import Delivery, Outbox
from wearline.pipelines.mail.server import MailServer, sender_from_environment
from wearline.pipelines.publishing.exchange import write_whole
from wearline.pipelines.publishing.layout import MESSAGE, SiteOutput
from wearline.pipelines.warehouse.reader import published_run
from wearline.reports.email import failure_message, report_message
from wearline.transforms.errors import InputError


def send_report(output: SiteOutput, recipients: Sequence[str]) -> Delivery:
    """The text and the attachment both come from the published folder, so they belong together."""
    if not output.warehouse.exists():
        raise InputError(str(output.folder), "there is no report to send", "Run the site first.")
    run = published_run(output.warehouse)
    attachment = (f"{output.key}{output.report.suffix}", output.report.read_bytes())
    message = report_message(run.site_name, run.summary, attachment, sender_from_environment(), recipients)
    content = f"{run.fingerprint} {run.version} {output.report.suffix}"
    return _deliver(output, content, message, recipients, output.folder / MESSAGE)


def send_failure_notice(output: SiteOutput, recipients: Sequence[str], cause: str, run_id: str) -> Delivery:
    message = failure_message(output.key, cause, sender_from_environment(), recipients)
    return _deliver(output, run_id, message, recipients, output.state / "failure.eml")


def _deliver(
    output: SiteOutput, content: str, message: EmailMessage, recipients: Sequence[str], serverless_file: Path
) -> Delivery:
    server = MailServer.from_environment()
    if server is None:
        write_whole(serverless_file, message.as_bytes())
        return Delivery(saved_as=serverless_file)
    outbox = Outbox(output.state / "mail", server, sender_from_environment())
    distinct = list({to.lower(): to for to in recipients}.values())
    return outbox.deliver(hashlib.sha256(content.encode()).hexdigest()[:32], message, distinct)
