"""The long run of a diagram whose blocks fail and are repaired independently, exact at any size."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from scipy import special

from wearline.models.markov.diagram import Block, Diagram, Group, units_at_risk
from wearline.models.markov.results import LongRun


class _Part(NamedTuple):
    """A block or a group. `importance` is the chance that each block in it decides whether it is up."""

    up: float
    down: float
    importance: Mapping[str, float]


def is_independent(diagram: Diagram) -> bool:
    return (
        diagram.fails_when_stopped
        and (diagram.crews is None or diagram.crews >= sum(block.units for block in diagram.blocks))
        and len(list(diagram.top.names())) == len(diagram.blocks)
        and all(block.repair_rate and not block.lives for block in diagram.blocks)
    )


def independent_long_run(diagram: Diagram) -> LongRun:
    chances = {block.name: _failed_units(block) for block in diagram.blocks}
    parts, frequencies = {}, {}
    for block in diagram.blocks:
        up, down = np.split(chances[block.name], [block.spares + 1])
        parts[block.name] = _Part(up.sum(), down.sum(), {block.name: 1.0})
        frequencies[block.name] = up[-1] * block.needed * block.failure_rate
    top = _joined(diagram.top, parts)
    idle = np.prod([of_block[0] for of_block in chances.values()])
    return LongRun(
        "exact",
        None,
        {"up": min(float(top.up), 1.0), "repair": float(1 - idle), "down": min(float(top.down), 1.0)},
        float(sum(top.importance[name] * frequencies[name] for name in parts)),
        {name: float(top.importance[name] * part.down) for name, part in parts.items()},
    )


@lru_cache(maxsize=4096)
def _failed_units(block: Block) -> np.ndarray:
    """The chance of each number of failed units: a birth and death process."""
    failed = np.arange(block.units)
    failing = units_at_risk(block.units - failed, block.needed, block.spare_factor) * block.failure_rate
    with np.errstate(divide="ignore"):
        return special.softmax(np.r_[0, np.log(failing / ((failed + 1) * block.repair_rate)).cumsum()])


def _joined(group: Group, blocks: Mapping[str, _Part]) -> _Part:
    parts = [
        blocks[member] if isinstance(member, str) else _joined(member, blocks) for member in group.members
    ]
    spared = len(parts) - group.least
    before, after = _counts_down(parts), _counts_down(parts[::-1])[::-1]
    importance: dict[str, float] = {}
    for position, part in enumerate(parts):
        decides = np.convolve(before[position][: spared + 1], after[position + 1][: spared + 1])[spared]
        importance |= {name: decides * inner for name, inner in part.importance.items()}
    return _Part(before[-1][: spared + 1].sum(), before[-1][spared + 1 :].sum(), importance)


def _counts_down(parts: Sequence[_Part]) -> list[np.ndarray]:
    """The chance of each number of parts down, among the first none, one, two and so on."""
    return list(
        accumulate((np.array([part.up, part.down]) for part in parts), np.convolve, initial=np.ones(1))
    )
