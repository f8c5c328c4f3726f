"""What `wearline check --json` prints. docs/questions.md describes it, and programs rely on it."""

from collections.abc import Iterator, Sequence
from typing import Any

from wearline.pipelines.answers import answered
from wearline.pipelines.examination import Examination
from wearline.pipelines.site import Site
from wearline.transforms.questions import FIGURES, LINES, Choice, Question, Settings
from wearline.transforms.records.log import Log


def check_document(examined: Sequence[Examination]) -> dict[str, list[dict[str, Any]]]:
    document: dict[str, list[dict[str, Any]]] = {"readings": [], "questions": [], "refusals": []}
    for each in examined:
        about = {"site": each.site and each.site.key}
        document["readings"] += [about | reading for reading in _readings(each)]
        if each.site:
            document["questions"] += [
                about | _question(question, each.site, each.logs) for question in each.questions
            ]
        if refusal := each.refusal:
            document["refusals"].append(
                about | {"place": refusal.place, "cause": refusal.cause, "mend": refusal.mend}
            )
    return document


def _readings(examined: Examination) -> Iterator[dict[str, Any]]:
    if examined.registers is None:
        return
    contests = {id(table): contest for contest in examined.registers.contests for table in contest.tables}
    for log in examined.registers.logs:
        table, runner_up = log.table, contests[id(log.table)].runner_up
        yield {
            "file": table.file,
            "sheet": table.sheet,
            "header_row": table.header_row,
            "rows": len(table),
            "form": log.form,
            "columns": log.roles,
            "duration_unit": log.duration_unit,
            "kinds": log.kinds.lists,
            "reasons": log.reasons,
            "runner_up": runner_up and runner_up.roles,
        }


def _question(question: Question, site: Site, logs: Sequence[Log]) -> dict[str, Any]:
    def settings_of(choice: Choice) -> Settings | None:
        if question.setting == LINES:
            return choice.settings
        return (
            {"registers": answered(site, logs, question.places, choice.settings)} if choice.settings else None
        )

    def described(choice: Choice) -> dict[str, Any]:
        return {
            "label": choice.label,
            "is_taken": choice is question.taken,
            "samples": choice.samples,
            "reasons": choice.reasons,
            "effect": choice.figures and {name: round(getattr(choice.figures, name), 2) for name in FIGURES},
            "settings": settings_of(choice),
        }

    return {
        "file": question.places[0][0],
        "sheet": question.places[0][1],
        "setting": question.setting,
        "question": question.question,
        "taken": question.taken and question.taken.label,
        "choices": [described(choice) for choice in question.choices],
    }
