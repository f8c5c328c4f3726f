"""The warnings among the steps' notes, for page one and the email."""

from wearline.reports.results import Results
from wearline.reports.wording import label

_MISSING_RECORDS = "history_notes"


def missing_records(results: Results) -> list[str]:
    """These come before everything else, and in full."""
    return list(results.rows(_MISSING_RECORDS, is_warning=True)["text"])


def cautions_in_brief(results: Results, most_letters: int) -> list[str]:
    """The first sentence of every other warning."""
    notes = [name for name in results.tables if name.endswith("_notes") and name != _MISSING_RECORDS]
    warnings = [text for name in notes for text in results.rows(name, is_warning=True)["text"]]
    return [f"{label(text.split('. ')[0].rstrip('.'), most_letters)}." for text in warnings]
