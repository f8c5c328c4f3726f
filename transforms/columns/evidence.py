"""What rules emit: evidence, gathered into candidates for each part of a reading."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from wearline.transforms.columns.roles import Roles
from wearline.transforms.columns.signs import Sign
from wearline.transforms.values.kinds import KindKey

# A sign, and how fully it is seen: 1 or True for wholly, 0 or False for not at all.
Seen = Mapping[Sign, Any]


@dataclass(frozen=True)
class Evidence:
    role: str
    columns: tuple[str, ...]
    sign: Sign
    strength: float = 1.0

    @property
    def weight(self) -> float:
        return self.sign.weight * self.strength


def evidence_of(role: str, columns: Iterable[str], seen: Seen) -> tuple[Evidence, ...]:
    headers = tuple(columns)
    return tuple(
        Evidence(role, headers, sign, float(strength)) for sign, strength in seen.items() if strength
    )


def weight_of(seen: Seen) -> float:
    return sum(sign.weight * strength for sign, strength in seen.items())


@dataclass(frozen=True)
class KindSorting:
    """How a kind column's values are sorted. `doubted` are those that may well be otherwise, commonest first.

    It `is_blind` where nothing shows any value to be a failure.
    """

    key: KindKey
    kinds: Mapping[str, str]
    doubted: tuple[str, ...] = ()
    is_blind: bool = False


@dataclass(frozen=True, eq=False)
class Candidate:
    """One way to fill a topic. The topic `time` is all the roles of time; any other is the role of its name.

    With no roles, it leaves the topic empty. It may use a column that a topic in `shares` uses too.
    """

    topic: str
    roles: Roles = field(default_factory=dict)
    evidence: tuple[Evidence, ...] = ()
    unit: str | None = None
    sorting: KindSorting | None = None
    shares: frozenset[str] = frozenset()

    @cached_property
    def weight(self) -> float:
        return sum(each.weight for each in self.evidence)

    @cached_property
    def headers(self) -> frozenset[str]:
        return frozenset(header for headers in self.roles.values() for header in headers)

    def shows(self, *signs: Sign) -> bool:
        return any(each.sign in signs for each in self.evidence)

    @property
    def has_downtime(self) -> bool:
        return bool(self.roles.keys() & {"end", "duration"})

    @property
    def is_timed_by_span(self) -> bool:
        return "end" in self.roles and not self.shows(Sign.DURATION_FITS_DATES)


def candidate_for(role: str, headers: Iterable[str], seen: Seen) -> Candidate:
    columns = tuple(headers)
    return Candidate(role, {role: columns} if columns else {}, evidence_of(role, columns, seen))
