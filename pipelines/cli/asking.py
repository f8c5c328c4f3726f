"""Puts a question at the terminal, and takes the answer."""

from collections.abc import Sequence

from wearline.pipelines.cli.terminal import show
from wearline.transforms.columns.kind_values import key_of
from wearline.transforms.files.sheet import place_of
from wearline.transforms.questions import Question, Settings
from wearline.transforms.reading.choices import kinds_setting

_KINDS_BY_LETTER = {"f": "failure", "p": "planned", "o": "other", "r": "running"}


def show_question(question: Question, *, with_answers: bool) -> None:
    more = f" and {len(question.places) - 1} more" if len(question.places) > 1 else ""
    show(f"\n  {question.question}", "yellow")
    show(f"  In {place_of(*question.places[0])}{more}.")
    for number, choice in enumerate(question.choices, start=1):
        show(f"    {number}. {choice.label}{'  (taken for now)' if choice is question.taken else ''}")
        details = {
            "values:": "; ".join(choice.samples),
            "gives:": choice.figures or choice.effect,
            "line:": with_answers and choice.answer,
        }
        for name, detail in details.items():
            if detail:
                show(f"         {name:<8}{detail}")


def ask(question: Question) -> Settings | None:
    """The settings of the answer; None to leave the question open."""
    show_question(question, with_answers=False)
    numbers = [str(number) for number in range(1, len(question.choices) + 1)]
    if question.values:
        show("    s. Let me sort the values one by one")
    reply = _reply(
        "  Your choice, or Enter to leave it open: ", [*numbers, *(["s"] if question.values else [])]
    )
    if reply == "s":
        return _sorted_by_hand(question)
    return question.choices[int(reply) - 1].settings or None if reply else None


def _sorted_by_hand(question: Question) -> Settings | None:
    show(
        "  For each value: f failure, p planned, o another stop, r running. Enter keeps the rest as they are."
    )
    taken = (question.taken or question.choices[0]).settings["kinds"]
    kinds = dict.fromkeys((value for value, _ in question.values), "other")
    # With nothing taken, no value is a failure until the user says so.
    for kind in _KINDS_BY_LETTER.values():
        if question.taken or kind != "failure":
            kinds |= dict.fromkeys(taken.get(kind, ()), kind)
    for value, rows in question.values:
        show(f"    {value or 'blank'} ({rows:,} rows, now {kinds[value]})")
        if not (letter := _reply("      f, p, o or r: ", list(_KINDS_BY_LETTER))):
            break
        kinds[value] = _KINDS_BY_LETTER[letter]
    return {"kinds": kinds_setting(key_of(kinds, "other"))} if "failure" in kinds.values() else None


def _reply(prompt: str, allowed: Sequence[str]) -> str:
    while True:
        reply = input(prompt).strip().lower()
        if not reply or reply in allowed:
            return reply
        show(f"  Type one of {', '.join(allowed)}, or press Enter.")
