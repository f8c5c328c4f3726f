"""What the reading of a register could not settle, with the setting that would settle it each way."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd
import yaml

from wearline.transforms.errors import InputError

# Two readings differ where a figure moves by more than this share.
MATERIAL = 0.1

Settings = Mapping[str, Any]


@dataclass(frozen=True)
class Figures:
    """What a reading gives, with overlapping stops merged. `of_rows` is the size of the sample, if it is of one."""

    failures: int
    downtime_h: float
    assets: int
    of_rows: int | None = None

    def moved(self, other: "Figures") -> set[str]:
        """The names of the figures that differ materially."""
        pairs = {name: (getattr(self, name), getattr(other, name)) for name in ("failures", "downtime_h", "assets")}
        return {name for name, pair in pairs.items() if max(pair) - min(pair) > MATERIAL * min(pair)}

    def __str__(self) -> str:
        hours = f"{self.downtime_h:,.{1 if self.downtime_h < 100 else 0}f} h down" if self.downtime_h else "no downtime"
        failures = f"{self.failures:,} failure{'s' * (self.failures != 1)}"
        assets = f"{self.assets:,} asset{'s' * (self.assets != 1)}" if self.assets else "no assets named"
        return f"{failures}, {hours}, {assets}" + (f" in a sample of {self.of_rows:,} rows" if self.of_rows else "")


@dataclass(frozen=True)
class Choice:
    """`settings` go into the file's entry under `registers`. `samples` are values of the columns that it names."""

    label: str
    settings: Settings
    figures: Figures | None = None
    samples: tuple[str, ...] = ()
    reasons: tuple[str, ...] = ()

    @property
    def answer(self) -> str:
        """The settings as one line of YAML."""
        return one_line(self.settings)


@dataclass(frozen=True)
class Question:
    """`places` are the files and sheets that it is about. With no `taken`, a run can't go on without the answer.

    `values` are those of a kind column, commonest first with their rows, for a user who would sort them.
    """

    places: tuple[tuple[str, str | None], ...]
    setting: str
    question: str
    choices: tuple[Choice, ...]
    taken: Choice | None = None
    values: tuple[tuple[str, int], ...] = ()

    @property
    def moves(self) -> list[str]:
        """The figures that depend on the answer: all of them, where that can't be worked out."""
        figures = [choice.figures for choice in self.choices]
        if self.taken is None or self.taken.figures is None or None in figures:
            return ["assets", "downtime_h", "failures"]
        return sorted({name for each in figures if each for name in self.taken.figures.moved(each)})


class Unanswered(InputError):
    """A refusal that the answer to a question would lift. It lists the choices, and favours none."""

    def __init__(self, place: str, cause: str, question: Question) -> None:
        lines = [f"  {choice.answer}  # {choice.label}" for choice in question.choices]
        file = question.places[0][0]
        mend = f"Only you can say. In site.yaml, put the line that is true in the entry of `registers` for {file}:"
        super().__init__(place, cause, "\n".join([mend, *lines]))
        self.question = question

    def __reduce__(self) -> tuple[Any, ...]:
        return Unanswered, (self.place, self.cause, self.question)


def one_line(settings: Settings) -> str:
    """Keys and values in YAML's flow style, which keeps any header or value as text."""

    class Dumper(yaml.SafeDumper):
        def represent_str(self, data: str) -> yaml.ScalarNode:
            return self.represent_scalar("tag:yaml.org,2002:str", data, None if data.isprintable() else '"')

    Dumper.add_representer(str, Dumper.represent_str)
    text = yaml.dump(dict(settings), Dumper=Dumper, default_flow_style=True, allow_unicode=True, sort_keys=False, width=1 << 30)
    return text.strip()[1:-1]


def questions_frame(questions: Iterable[Question]) -> pd.DataFrame:
    """Texts that are about the choices have a line for each."""

    def lines(texts: Iterable[object]) -> str:
        return "\n".join(" ".join(str(text).split()) for text in texts)

    return pd.DataFrame(
        {
            "file": each.places[0][0],
            "sheet": each.places[0][1],
            "setting": each.setting,
            "question": each.question,
            "taken": each.taken and " ".join(each.taken.label.split()),
            "choices": lines(choice.label for choice in each.choices),
            "effect": lines(choice.figures or "not known" for choice in each.choices),
            "samples": lines("; ".join(choice.samples) for choice in each.choices),
            "answers": "\n".join(choice.answer for choice in each.choices),
            "moves": ", ".join(each.moves),
        }
        for each in questions
    )
