"""Asks which values of a kind column are failures, where the words and the rows leave that in doubt."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from wearline.transforms.columns.evidence import KindSorting
from wearline.transforms.columns.kind_values import key_of
from wearline.transforms.columns.search import Reading
from wearline.transforms.notes import some
from wearline.transforms.questions import Choice, Question
from wearline.transforms.reading.choices import kinds_choice, named
from wearline.transforms.reading.contest import Contest
from wearline.transforms.values.kinds import built_in_kind

_MOST_SINGLED_OUT = 4


def kinds_question(contest: Contest) -> Question | None:
    reading, figures = contest.winner.reading, contest.winner.outcome.figures
    sorting = reading.chosen["kind"].sorting
    if sorting is None or not sorting.doubted:
        return None
    values = _values(contest, reading)
    doubted = some(
        [
            f"{value[:40] or 'blank'} ({values[value]:,})"
            for value in _commonest(values)
            if value in sorting.doubted
        ]
    )
    wording = (
        f"Which values of {named(reading.roles['kind'])} are failures? In doubt, with their rows: {doubted}."
    )
    counted = tuple((value, values[value]) for value in _commonest(values))
    if sorting.is_blind:
        choices = only_one_value(contest, reading)
        if len(sorting.doubted) > 1:
            choices.append(_sorted_so(contest, reading, sorting.doubted, "failure"))
        return Question((), "kinds", wording, tuple(choices), None, counted)
    taken = kinds_choice(sorting.key, _commonest(values), figures)

    def moves(choice: Choice) -> bool:
        return bool(figures and choice.figures and choice.figures.failures and figures.moved(choice.figures))

    extremes = [
        _sorted_so(contest, reading, sorting.doubted, kind)
        for kind in ("failure", "other")
        if any((sorting.kinds[value] == "failure") != (kind == "failure") for value in sorting.doubted)
    ]
    if not any(each.figures and figures and figures.moved(each.figures) for each in extremes):
        return None
    # Where much is in doubt, the user may well want less than what merely sounds like a fault.
    words = {value: built_in_kind(value, is_dated_stop=True) or ("", "") for value in sorting.kinds}
    for tiers in (("sure", "code", "likely"), ("sure", "code")):
        unsure = [value for value, (kind, tier) in words.items() if kind != "failure" or tier not in tiers]
        if len(unsure) < len(words) and moves(stricter := _sorted_so(contest, reading, unsure, "other")):
            extremes.append(stricter)
    singles = [
        _sorted_so(contest, reading, [value], "other" if sorting.kinds[value] == "failure" else "failure")
        for value in sorting.doubted[:_MOST_SINGLED_OUT]
    ]
    choices_by_answer = {each.answer: each for each in [taken, *extremes, *filter(moves, singles)]}
    return Question((), "kinds", wording, tuple(choices_by_answer.values()), taken, counted)


def only_one_value(contest: Contest, reading: Reading) -> list[Choice]:
    """Where nothing shows any value to be a failure: a choice for each, in the order of the alphabet."""
    unknown = [value for value in _commonest(_values(contest, reading)) if value and not built_in_kind(value)]
    commonest = list(dict.fromkeys([*_sorting(reading).doubted, *unknown]))[:_MOST_SINGLED_OUT]
    return [_sorted_so(contest, reading, [value], "failure") for value in sorted(commonest)]


def _sorting(reading: Reading) -> KindSorting:
    sorting = reading.chosen["kind"].sorting
    assert sorting is not None
    return sorting


def _sorted_so(contest: Contest, reading: Reading, values: Iterable[str], kind: str) -> Choice:
    """The reading's own sorting, with these values moved into or out of the failures."""
    sorting = _sorting(reading)
    moved = {value: kind for value in values if (sorting.kinds[value] == "failure") != (kind == "failure")}
    key = key_of({**sorting.kinds, **moved}, sorting.key.otherwise or "other")
    choice = kinds_choice(key, _commonest(_values(contest, reading)), contest.outcome(reading, key).figures)
    if sorting.is_blind or not moved:
        return choice
    change = "also count" if kind == "failure" else "leave out"
    return replace(choice, label=f"{change} {some([value[:40] or 'blank' for value in moved], 4)}")


def _values(contest: Contest, reading: Reading) -> Counter[str]:
    counts: Counter[str] = Counter()
    for log in contest.logs(reading):
        cells = log.cells("kind", " ")
        counts.update(dict(zip(cells.values.to_pylist(), map(int, cells.counts()), strict=True)))
    return counts


def _commonest(values: Counter[str]) -> list[str]:
    return sorted(values, key=lambda value: (-values[value], value))
