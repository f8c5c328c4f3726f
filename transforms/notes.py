"""What a step assumed or found doubtful, in words for the report's data-quality page."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, fields

import pandas as pd


@dataclass(frozen=True)
class Note:
    """One assumption. A warning is one that could change the figures much, if it is wrong."""

    topic: str
    text: str
    is_warning: bool = False


def notes_frame(notes: Iterable[Note]) -> pd.DataFrame:
    return pd.DataFrame([asdict(note) for note in notes], columns=[field.name for field in fields(Note)])


def some(names: Sequence[object], most: int = 6) -> str:
    """The first few names, and how many more there are."""
    shown = ", ".join(str(name) for name in names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"
