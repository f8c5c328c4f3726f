"""The email that carries a report, and those that tell of faults."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from email import policy
from email.message import EmailMessage
from email.utils import formatdate, make_msgid, parseaddr

from jinja2 import Environment, PackageLoader, select_autoescape

from wearline.reports.paths import without_folders
from wearline.reports.summary import Summary
from wearline.reports.wording import counted, day, label

_TEMPLATES = Environment(
    loader=PackageLoader("wearline.reports"),
    autoescape=select_autoescape(["html"]),
    trim_blocks=True,
    lstrip_blocks=True,
)
_LONGEST_ALERT = 4000


def report_message(
    site_name: str, summary: Summary, attachment: tuple[str, bytes], sender: str, recipients: Sequence[str]
) -> EmailMessage:
    """`attachment` is the name and the content of the PDF, or of the HTML where there is no PDF."""
    doubt = "incomplete " if summary.missing else "provisional " if summary.questions else ""
    period = summary.period and f", {summary.period}"
    message = _message(
        f"{f'{doubt}reliability report'.capitalize()}: {site_name}{period}", sender, recipients
    )
    facts = {"site_name": label(site_name, 120), "summary": summary}
    message.set_content(_TEMPLATES.get_template("email.txt").render(facts))
    message.add_alternative(_TEMPLATES.get_template("email.html").render(facts), subtype="html")
    name, content = attachment
    maintype, subtype = ("application", "pdf") if name.endswith(".pdf") else ("text", "html")
    message.add_attachment(content, maintype=maintype, subtype=subtype, filename=_header_text(name))
    return message


def with_stale_caution(summary: Summary, age_days: int) -> Summary:
    """The report does not depend on the day that it is made, so only the email can say this."""
    caution = f"The newest record is {counted(age_days, 'day')} old, so anything since is not counted."
    return replace(summary, cautions=[caution, *summary.cautions])


def alert_message(
    name: str, title: str, text: str, since: date | None, sender: str, recipients: Sequence[str]
) -> EmailMessage:
    """For those who run Wearline. With `since`, it is a reminder."""
    message = _message(
        f"{'Reminder' if since else 'Wearline alert'}: {_about(name, title)}", sender, recipients
    )
    lasting = f"This has been so since {day(since)}.\n\n" if since else ""
    message.set_content(f"{lasting}{text[:_LONGEST_ALERT]}\n")
    return message


def readers_notice(
    name: str, title: str, text: str, since: date | None, sender: str, recipients: Sequence[str]
) -> EmailMessage:
    """The same for the report's readers, who are not shown the server's folders."""
    pass_it_on = (
        "Please tell whoever runs Wearline. They can have these notices sent to them with `email.alerts`."
    )
    text = f"{without_folders(text)[: _LONGEST_ALERT // 2]}\n\n{pass_it_on}"
    return alert_message(name, title, text, since, sender, recipients)


def all_clear_message(name: str, title: str, sender: str, recipients: Sequence[str]) -> EmailMessage:
    message = _message(f"Resolved: {_about(name, title)}", sender, recipients)
    message.set_content(f"The alert “{_about(name, title)}” is over. There is nothing more to do.\n")
    return message


def _about(name: str, title: str) -> str:
    return f"{label(name, 120)}: {title}" if name else title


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
