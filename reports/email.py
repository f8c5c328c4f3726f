"""The email that carries a report, and the notice that a run failed."""

from collections.abc import Sequence
from email import policy
from email.message import EmailMessage
from email.utils import formatdate, make_msgid, parseaddr

from jinja2 import Environment, PackageLoader, select_autoescape

from wearline.reports.summary import Summary
from wearline.reports.wording import label

_TEMPLATES = Environment(
    loader=PackageLoader("wearline.reports"),
    autoescape=select_autoescape(["html"]),
    trim_blocks=True,
    lstrip_blocks=True,
)


def report_message(
    site_name: str, summary: Summary, attachment: tuple[str, bytes], sender: str, recipients: Sequence[str]
) -> EmailMessage:
    """`attachment` is the name and the content of the PDF, or of the HTML where there is no PDF."""
    title = "Provisional reliability report" if summary.questions else "Reliability report"
    message = _message(f"{title}: {site_name}", sender, recipients)
    facts = {"site_name": label(site_name, 120), "summary": summary}
    message.set_content(_TEMPLATES.get_template("email.txt").render(facts))
    message.add_alternative(_TEMPLATES.get_template("email.html").render(facts), subtype="html")
    name, content = attachment
    maintype, subtype = ("application", "pdf") if name.endswith(".pdf") else ("text", "html")
    message.add_attachment(content, maintype=maintype, subtype=subtype, filename=_header_text(name))
    return message


def failure_message(site_name: str, cause: str, sender: str, recipients: Sequence[str]) -> EmailMessage:
    message = _message(f"No reliability report: the run failed for {site_name}", sender, recipients)
    message.set_content(
        f"The run failed for {label(site_name, 120)}, so there is no new report.\n\n"
        f"{cause[:2000]}\n\nEarlier results are untouched.\n"
    )
    return message


def _message(subject: str, sender: str, recipients: Sequence[str]) -> EmailMessage:
    message = EmailMessage(policy.SMTP.clone(cte_type="7bit"))
    message["Subject"] = _header_text(subject)
    message["From"] = sender
    if recipients:
        message["To"] = ", ".join(recipients)
    message["Date"] = formatdate(usegmt=True)
    message["Message-ID"] = make_msgid(domain=parseaddr(sender)[1].rpartition("@")[2])
    message["Auto-Submitted"] = "auto-generated"
    return message


def _header_text(text: str) -> str:
    """One printable line. `=?` would begin an encoded word, which can hide a line break."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return label(printable.replace("=?", "= ?"), 250)
