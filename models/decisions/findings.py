"""What a detector finds: a kind, its numbers, and what acting on it would save."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from wearline.models.decisions.losses import Subject

# False discovery rates. Several families of tests run on every site, so an action needs more than 5%.
STRONG, MODERATE, WORTH_WATCHING = 0.001, 0.01, 0.1
MOST_OF_A_KIND = 8


@dataclass(frozen=True)
class ShareSaved:
    """The shares of its subject's failures, hours and cost that an action saves; NaN where none is claimed.

    `spread` is the least and the most that it might save, over that.
    """

    failures: float
    hours: float
    cost: float
    spread: tuple[float, float] = (0.5, 1.5)

    @classmethod
    def of_excess(cls, excess_share: float) -> "ShareSaved":
        """Half of it: the worst of many is partly unlucky, and no cure is perfect."""
        return cls(excess_share / 2, excess_share / 2, excess_share / 2)


@dataclass(frozen=True)
class AmountSaved:
    """A year's hours and cost that are no part of the register's failures."""

    hours: float
    cost: float
    spread: tuple[float, float] = (1.0, 1.0)


@dataclass(frozen=True)
class Finding:
    """`kind` is the action's, and `pattern` is what was seen. `subject` is None if no failure is behind it.

    `strength` is `strong`, `moderate` or `weak` for a test, `recorded` for a loss that needs none, and
    `modelled` for an option. `names` are those that neither the subject nor its rows give.
    """

    kind: str
    pattern: str
    subject: Subject | None
    strength: str
    numbers: Mapping[str, float] = field(default_factory=dict)
    saving: ShareSaved | AmountSaved | None = None
    names: Mapping[str, str] = field(default_factory=dict)

    @property
    def is_tested(self) -> bool:
        return self.strength in ("strong", "moderate")


def strength_of(q_value: float) -> str:
    return "strong" if q_value <= STRONG else "moderate" if q_value <= MODERATE else "weak"
