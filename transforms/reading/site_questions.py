"""Sets each layout's questions against the whole site, where a doubt about a few rows may be nothing."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from wearline.transforms.questions import Choice, Figures, Question
from wearline.transforms.reading.asking import questions_of
from wearline.transforms.reading.contest import Contest
from wearline.transforms.reading.trial import try_logs


def site_questions(contests: Sequence[Contest]) -> list[Question]:
    """Layouts that raise the same question with the same choices are asked about once."""
    alike: dict[tuple[str, ...], dict[Contest, Question]] = defaultdict(dict)
    for contest in contests:
        for question in questions_of(contest):
            asked = question.question.partition("? ")[0]
            alike[(asked, *(choice.answer for choice in question.choices))][contest] = question
    joined = [_for_site(questions, contests) for questions in alike.values()]
    return [question for question in joined if question.moves]


def _for_site(questions: dict[Contest, Question], contests: Sequence[Contest]) -> Question:
    first = next(iter(questions.values()))
    taken = {each: figures for each in contests if (figures := each.winner.outcome.figures)}

    def for_site(*alike: Choice) -> Choice:
        own = {each: choice.figures for each, choice in zip(questions, alike, strict=True) if choice.figures}
        return replace(alike[0], figures=_together(taken | own) if len(own) == len(alike) else None)

    choices = tuple(map(for_site, *(question.choices for question in questions.values())))
    places = tuple(place for question in questions.values() for place in question.places)
    return replace(first, places=places, choices=choices, taken=first.taken and choices[0])


def _together(by_layout: dict[Contest, Figures]) -> Figures:
    """Layouts may repeat each other's stops, so they are tried as one, unless they are too large for that."""
    total = sum(by_layout.values(), Figures({}))
    if len(by_layout) == 1 or total.of_rows:
        return total
    logs = [log for contest, figures in by_layout.items() for log in contest.logs_behind(figures)]
    if len({log.form for log in logs}) > 1:
        return total
    figures = try_logs(logs, next(iter(by_layout)).today).figures
    return figures if figures and not figures.of_rows else total
