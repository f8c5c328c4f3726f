"""A block diagram, and its rules: when the system is up, which units wear, and where the crews go.

The chain and the simulation both follow these rules. Arrays have a row for each block and a column for
each case: a state of the chain, a run of the simulation, or a stretch of a register.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from wearline.models.markov.durations import Duration


@dataclass(frozen=True)
class Block:
    """Like units, of which `needed` must work. The rates are one unit's, per hour.

    A spare fails at `spare_factor` times the running rate: 1 in hot standby, 0 in cold. Weibull `lives`
    replace the failure rate: they are parts in series in a block of one unit, else the units' own in turn.
    """

    name: str
    failure_rate: float
    repair_rate: float
    units: int = 1
    needed: int = 1
    spare_factor: float = 1.0
    lives: tuple[Duration, ...] = ()

    def __post_init__(self) -> None:
        if not all(0 <= rate < math.inf for rate in (self.failure_rate, self.repair_rate, self.spare_factor)):
            raise ValueError(f"`{self.name}` has a negative or infinite rate. Give rates of zero or more.")
        if not 1 <= self.needed <= self.units:
            raise ValueError(f"`{self.name}` needs {self.needed} of its {self.units} units. Correct either.")
        if any(life.distribution not in ("weibull", "exponential") for life in self.lives):
            raise ValueError(
                f"`{self.name}` has a life that is not Weibull or exponential. Give one that is."
            )

    @property
    def spares(self) -> int:
        return self.units - self.needed


@dataclass(frozen=True)
class Group:
    """Blocks, by name, and groups, of which `needed` must work: 1 is parallel, and the default is series."""

    members: tuple["str | Group", ...]
    needed: int | None = None

    def __post_init__(self) -> None:
        if not 1 <= self.least <= len(self.members):
            raise ValueError(
                f"a group needs {self.least} of its {len(self.members)} members. Correct either."
            )

    @property
    def least(self) -> int:
        return len(self.members) if self.needed is None else self.needed

    def names(self) -> Iterator[str]:
        for member in self.members:
            yield from [member] if isinstance(member, str) else member.names()


class _Node:
    """A group whose blocks are row numbers, so that they are all looked up at once."""

    def __init__(self, group: Group, row_of: Mapping[str, int]) -> None:
        self.rows = np.array([row_of[name] for name in group.members if isinstance(name, str)], dtype=int)
        self.groups = [_Node(member, row_of) for member in group.members if isinstance(member, Group)]
        self.least = group.least

    def is_up(self, is_block_up: np.ndarray) -> np.ndarray:
        working = is_block_up[self.rows].sum(axis=0) + sum(group.is_up(is_block_up) for group in self.groups)
        return working >= self.least

    def mark_culprits(self, is_block_up: np.ndarray, is_stopped: np.ndarray, marks: np.ndarray) -> None:
        marks[self.rows] |= is_stopped & ~is_block_up[self.rows]
        for group in self.groups:
            group.mark_culprits(is_block_up, is_stopped & ~group.is_up(is_block_up), marks)


@dataclass(frozen=True)
class Diagram:
    """By default the blocks are in series, every failed unit has a crew, and a stopped system can't fail."""

    blocks: tuple[Block, ...]
    structure: Group | None = None
    crews: int | None = None
    fails_when_stopped: bool = False

    def __post_init__(self) -> None:
        if len(set(self.names)) < len(self.names) or set(self.top.names()) != set(self.names):
            raise ValueError("the structure and the blocks differ. Name each block once, and place them all.")
        if self.crews is not None and self.crews < 1:
            raise ValueError("there is no crew. Give at least one.")

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(block.name for block in self.blocks)

    @property
    def top(self) -> Group:
        return self.structure or Group(self.names)

    def column(self, field: str) -> np.ndarray:
        """A field of every block, as a column."""
        return np.array([getattr(block, field) for block in self.blocks])[:, None]

    def with_block(self, name: str, **changes: Any) -> Self:
        """The same diagram, with some fields of one block changed."""
        blocks = list(self.blocks)
        position = self.names.index(name)
        blocks[position] = replace(blocks[position], **changes)
        return replace(self, blocks=tuple(blocks))

    def until_failure(self) -> Self:
        """The smallest model that behaves alike up to the first failure of the system."""
        return replace(self, fails_when_stopped=False)

    @cached_property
    def _root(self) -> _Node:
        return _Node(self.top, {name: row for row, name in enumerate(self.names)})

    @cached_property
    def _spares(self) -> np.ndarray:
        return self.column("spares")

    def status(self, failed: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """From the failed units of each block: whether the system is up, and which blocks hold it down."""
        is_block_up = failed <= self._spares
        is_up = self._root.is_up(is_block_up)
        is_culprit = np.zeros(failed.shape, dtype=bool)
        self._root.mark_culprits(is_block_up, ~is_up, is_culprit)
        return is_up, is_culprit

    def crews_at_work(self, failed: np.ndarray, is_culprit: np.ndarray) -> np.ndarray:
        """The crews on each block: first on what stopped the system, then in the order of the blocks."""
        if self.crews is None:
            return failed
        urgent = failed * is_culprit
        waiting = failed - urgent
        ahead = np.where(
            is_culprit, urgent.cumsum(axis=0) - urgent, urgent.sum(axis=0) + waiting.cumsum(axis=0) - waiting
        )
        return np.clip(self.crews - ahead, 0, failed)


def units_at_risk(working: np.ndarray, needed: np.ndarray | int, spare_factor: np.ndarray | float) -> Any:
    """A block's failure rate as a multiple of one running unit's."""
    running = np.minimum(working, needed)
    return running + spare_factor * (working - running)
