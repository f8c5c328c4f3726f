"""What the reading of a register could not settle, with the setting that would settle it each way."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import yaml

from wearline.transforms.errors import InputError
from wearline.transforms.names import UNASSIGNED, name_key

# Two readings differ where a figure moves by more than this share.
MATERIAL = 0.1
# The dates of a failure and of its order lie days apart, so the length of the record has to move further.
_MATERIAL_DAYS_RATIO, _MATERIAL_DAYS = 1.5, 14

FIGURES = ("failures", "downtime_h", "assets")

# The one setting that a question may be about which is not under `registers`.
LINES = "lines"

Settings = Mapping[str, Any]


def differ(one: float, other: float) -> bool:
    return abs(one - other) > MATERIAL * min(one, other)


@dataclass(frozen=True, eq=False)
class Figures:
    """What a reading gives, with overlapping stops merged.

    `by_asset` has each asset's failures and downtime, under its `name_key`. `of_rows` is the size of the
    sample, if they are of one. `days` is the length of the record, on which every rate depends.
    """

    by_asset: Mapping[str, tuple[int, float]] = field(repr=False)
    of_rows: int | None = None
    days: float = 0.0

    @cached_property
    def failures(self) -> int:
        return sum(failures for failures, _ in self.by_asset.values())

    @cached_property
    def downtime_h(self) -> float:
        return sum(hours for _, hours in self.by_asset.values())

    @property
    def assets(self) -> int:
        return len(self.by_asset.keys() - {UNASSIGNED})

    def __add__(self, other: "Figures") -> "Figures":
        by_asset = dict(self.by_asset)
        for asset, (failures, hours) in other.by_asset.items():
            own_failures, own_hours = by_asset.get(asset, (0, 0.0))
            by_asset[asset] = (own_failures + failures, own_hours + hours)
        return Figures(by_asset, self.of_rows or other.of_rows, max(self.days, other.days))

    def moved(self, other: "Figures") -> set[str]:
        """The names of the figures that differ materially."""
        moved = {name for name in FIGURES if differ(getattr(self, name), getattr(other, name))}
        shorter, longer = sorted((self.days, other.days))
        if longer > _MATERIAL_DAYS_RATIO * shorter + _MATERIAL_DAYS:
            moved.add("days")
        # One machine is one machine, with a name or without.
        return moved - {"assets"} if max(self.assets, other.assets) <= 1 else moved

    def __str__(self) -> str:
        hours = (
            f"{self.downtime_h:,.{1 if self.downtime_h < 100 else 0}f} h down"
            if self.downtime_h
            else "no hours given"
        )
        failures = f"{self.failures:,} failure{'s' * (self.failures != 1)}"
        assets = f"{self.assets:,} asset{'s' * (self.assets != 1)}" if self.assets else "no assets named"
        return f"{failures}, {hours}, {assets}" + (
            f" in a sample of {self.of_rows:,} rows" if self.of_rows else ""
        )


@dataclass(frozen=True)
class Choice:
    """`settings` go into the file's entry under `registers`, but for `lines`, which is the site's.

    `samples` are values of the columns that it names. `effect` says what it gives where no `figures` move.
    """

    label: str
    settings: Settings
    figures: Figures | None = None
    samples: tuple[str, ...] = ()
    reasons: tuple[str, ...] = ()
    effect: str = ""

    @property
    def answer(self) -> str:
        """The settings as one line of YAML."""
        return one_line(self.settings)


@dataclass(frozen=True)
class Question:
    """`places` are the files and sheets that it is about. With no `taken`, nothing could be assumed.

    `values` are those of a kind column, commonest first with their rows, for a user who would sort them.
    """

    places: tuple[tuple[str, str | None], ...]
    setting: str
    question: str
    choices: tuple[Choice, ...]
    taken: Choice | None = None
    values: tuple[tuple[str, int], ...] = ()

    def _rivals(self) -> list[tuple[Figures, Figures]] | None:
        """The figures that were taken, beside those of each choice; None where any are unknown."""
        taken = self.taken and self.taken.figures
        pairs = [(taken, choice.figures) for choice in self.choices if taken and choice.figures]
        return pairs if len(pairs) == len(self.choices) else None

    @cached_property
    def moves(self) -> list[str]:
        """The figures that depend on the answer: all of them, where that can't be worked out."""
        if self.setting == LINES:
            return []
        pairs = self._rivals()
        return [
            name
            for name in (*FIGURES, "days")
            if pairs is None or any(name in taken.moved(other) for taken, other in pairs)
        ]

    def moves_asset(self, asset: str, figure: str) -> bool:
        """Whether this asset's `failures` or `downtime_h` depend on the answer."""
        pairs, key, place = self._rivals(), name_key(asset), FIGURES.index(figure)
        if pairs is None or pairs[0][0].of_rows or "days" in self.moves:
            return not {figure, "assets", "days"}.isdisjoint(self.moves)
        return any(differ(*(each.by_asset.get(key, (0, 0))[place] for each in pair)) for pair in pairs)


def doubted_assets(questions: Sequence[Question], assets: Iterable[str]) -> tuple[np.ndarray, np.ndarray]:
    """Whether some answer would move each asset's failures, and its downtime."""
    failures, downtime = (
        np.array([any(each.moves_asset(asset, figure) for each in questions) for asset in assets], bool)
        for figure in ("failures", "downtime_h")
    )
    return failures, downtime


class Unanswered(InputError):
    """A refusal that the answer to a question would lift. It lists the choices, and favours none."""

    def __init__(self, place: str, cause: str, question: Question) -> None:
        lines = [f"  {choice.answer}  # {' '.join(choice.label.split())}" for choice in question.choices]
        file = question.places[0][0]
        mend = f"In site.yaml, put the line that is true in the entry of `registers` for {file}:"
        super().__init__(place, cause, "\n".join([mend, *lines]))
        self.question = question

    def __reduce__(self) -> tuple[Any, ...]:
        return Unanswered, (self.place, self.cause, self.question)


class _Dumper(yaml.SafeDumper):
    def represent_str(self, data: str) -> yaml.ScalarNode:
        is_plain = data.isprintable() and data[:1].isalpha()
        return self.represent_scalar("tag:yaml.org,2002:str", data, None if is_plain else '"')

    def ignore_aliases(self, data: Any) -> bool:
        return True


_Dumper.add_representer(str, _Dumper.represent_str)


def one_line(settings: Settings) -> str:
    """Keys and values in YAML's flow style, which keeps any header or value as text."""

    text = yaml.dump(
        dict(settings),
        Dumper=_Dumper,
        default_flow_style=True,
        allow_unicode=True,
        sort_keys=False,
        width=1 << 30,
    )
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
            "taken": lines([each.taken.label if each.taken else "none of them"]),
            "choices": lines(choice.label for choice in each.choices),
            "effect": lines(choice.figures or choice.effect or "not known" for choice in each.choices),
            "samples": lines("; ".join(choice.samples) for choice in each.choices),
            "answers": "\n".join(choice.answer for choice in each.choices),
            "moves": ", ".join(each.moves),
        }
        for each in questions
    )
