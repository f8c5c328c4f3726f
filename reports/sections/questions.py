"""The section that lists what is in doubt about the registers, with the choices."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from wearline.reports.blocks import Block, Grid, Heading, Paragraph, Section
from wearline.reports.results import Results
from wearline.reports.wording import counted, label

_MOST_QUESTIONS = 8
_LONGEST_ANSWER = 110


def build(results: Results) -> Section | None:
    questions = results.tables["questions"]
    if questions.empty:
        return None
    blocks = [block for row in questions.head(_MOST_QUESTIONS).itertuples() for block in _blocks(row)]
    lead = (
        f"The register can be read in more than one way, which leaves {counted(len(questions), 'question')} "
        "for someone who knows it. To answer one, put the line of the true choice in the file's entry under "
        "`registers` in site.yaml, and run again. `wearline check` prints every line, and for a new site "
        "`wearline init` asks the questions and writes the answers."
    )
    if (questions["setting"] == "lines").any():
        lead += " The line for `lines` goes at the top level of site.yaml."
    return Section("Open questions", lead, blocks)


def _blocks(row: Any) -> Iterator[Block]:
    choices, effects, samples, answers = (
        text.split("\n") for text in (row.choices, row.effect, row.samples, row.answers)
    )
    asked, _, detail = row.question.replace("`", "").partition("? ")
    source = row.file.rpartition("/")[2] + ("" if pd.isna(row.sheet) else f", sheet {row.sheet}")
    is_short = max(map(len, answers)) <= _LONGEST_ANSWER
    yield Heading(label(f"{asked.rstrip('?')}?", 120))
    yield Paragraph(label(f"In {source}. {detail}", 500))
    yield Grid(
        "",
        {
            "Choice": [
                label(choice.replace("`", ""), 120) + (" (taken)" if choice == row.taken else "")
                for choice in choices
            ],
            "Sample values": [label(values, 70) for values in samples],
            "Gives": effects,
            "Line for site.yaml": [answer if is_short else "" for answer in answers],
        },
    )
