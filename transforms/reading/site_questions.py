"""Sets each layout's questions against the whole site, where a doubt about a few rows may be nothing."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from wearline.transforms.questions import Choice, Figures, Question
from wearline.transforms.reading.asking import questions_of
from wearline.transforms.reading.contest import Contest


def site_questions(contests: Sequence[Contest]) -> list[Question]:
    """Layouts that raise the same question with the same choices are asked about once."""
    alike: dict[tuple[str, ...], dict[Contest, Question]] = defaultdict(dict)
    for contest in contests:
        for question in questions_of(contest):
            alike[(question.setting, *(choice.answer for choice in question.choices))][contest] = question
    joined = [_for_site(questions, contests) for questions in alike.values()]
    return [question for question in joined if question.moves]


def _for_site(questions: dict[Contest, Question], contests: Sequence[Contest]) -> Question:
    first = next(iter(questions.values()))
    others = [
        figures for each in contests if each not in questions and (figures := each.winner.outcome.figures)
    ]

    def for_site(*alike: Choice) -> Choice:
        own = [choice.figures for choice in alike if choice.figures]
        return replace(
            alike[0], figures=sum([*own, *others], Figures({})) if len(own) == len(alike) else None
        )

    choices = tuple(map(for_site, *(question.choices for question in questions.values())))
    places = tuple(place for question in questions.values() for place in question.places)
    return replace(first, places=places, choices=choices, taken=first.taken and choices[0])
