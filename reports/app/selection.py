"""What a page of rows is about."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Selection:
    """The rows that meet every condition that is given. `action` is a rank."""

    action: int | None = None
    problem: str | None = None
    machine: str | None = None
    month: date | None = None
    kind: str | None = None

    @property
    def conditions(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if value is not None}
