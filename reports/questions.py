"""The open questions, in a sentence or two each: for page one, the terminal and the email."""

from wearline.reports.results import Results
from wearline.reports.wording import label


def questions_in_brief(results: Results) -> list[str]:
    """Each has the choice that was taken and its nearest rival."""
    briefs = []
    for row in results.tables["questions"].itertuples():
        choices, effects = row.choices.split("\n"), row.effect.split("\n")
        text = f"{label(row.question, 200)} Taken: {label(row.taken, 90)}"
        if row.taken == choices[0]:
            text += f" ({effects[0]})"
            text += f". Or: {label(choices[1], 90)}" + (
                f" ({effects[1]})" if effects[1] != "not known" else ""
            )
        briefs.append(f"{text}.")
    return briefs
