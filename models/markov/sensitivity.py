"""What moves a diagram's availability: each block, the usual remedies, and doubt about the rates."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from wearline.models.markov.diagram import Diagram
from wearline.models.markov.results import LongRun, UnsolvableError
from wearline.models.markov.solve import Model, chain_of, long_run

Change = Literal["standby", "half_repair", "extra_crew"]
MAX_REMEDIED_BLOCKS = 20


@dataclass(frozen=True)
class WhatIf:
    change: Change
    block: str | None
    result: LongRun
    gain: float


def affordable_solves(model: Model, base: LongRun) -> int:
    """About how many variants of a model can be solved in a second or two. It depends on size alone."""
    if base.method == "simulated":
        return 3
    if chain := chain_of(model):
        overhead = 2000 if chain.method == "exact" else 10_000 + 2 * chain.rates.nnz
        return max(3, int(1e6 / (overhead + chain.rates.nnz + 8 * min(len(chain.origin), 400))))
    return 100


def variant(model: Model, base: LongRun) -> LongRun:
    """The long run of a changed model. Where the original had to be simulated, so is this, straight away."""
    return long_run(model, simulate=base.method == "simulated")


def availability_to_win(diagram: Diagram, base: LongRun) -> dict[str, float]:
    """The gain if each block never failed, greatest first.

    In a large model only the blocks most to blame are solved. The rest follow in order of blame, with NaN.
    """
    names = sorted(diagram.names, key=lambda name: -base.blame[name])
    gains = {
        name: _gain(base, variant(diagram.with_block(name, failure_rate=0.0), base))
        for name in names[: affordable_solves(diagram, base)]
    }
    if base.method != "simulated" and not any(map(math.isnan, gains.values())):
        names[: len(gains)] = sorted(gains, key=lambda name: -float(f"{gains[name]:.9g}"))
    return {name: gains.get(name, math.nan) for name in names}


def what_ifs(diagram: Diagram, base: LongRun, names: Collection[str]) -> list[WhatIf]:
    """A standby unit and halved repairs for the first blocks named, and one more crew if crews are few.

    A change is left out if its gain is not well clear of the margins of the two solutions.
    """
    changed: list[tuple[Change, str | None, Diagram]] = []
    for name in list(names)[: min(MAX_REMEDIED_BLOCKS, max(2, affordable_solves(diagram, base) // 3))]:
        block = diagram.blocks[diagram.names.index(name)]
        spare_factor = block.spare_factor if block.spares else 0.0
        changed += [
            ("standby", name, diagram.with_block(name, units=block.units + 1, spare_factor=spare_factor)),
            ("half_repair", name, diagram.with_block(name, repair_rate=2 * block.repair_rate)),
        ]
    if diagram.crews:
        changed.append(("extra_crew", None, replace(diagram, crews=diagram.crews + 1)))
    found = []
    for change, changed_block, model in changed:
        try:
            result = variant(model, base)
        except UnsolvableError:
            continue
        if not math.isnan(gain := _gain(base, result)):
            found.append(WhatIf(change, changed_block, result, gain))
    return sorted(found, key=lambda what_if: -what_if.gain)


def _gain(base: LongRun, changed: LongRun) -> float:
    gain, noise = base.unavailability - changed.unavailability, math.hypot(base.margin, changed.margin)
    if abs(gain) < 1e-10 * base.unavailability:
        gain = 0.0
    return math.nan if noise and gain < 2 * noise else gain


def availability_bounds(
    diagram: Diagram, base: LongRun, doubts: Mapping[str, tuple[float, float]]
) -> tuple[float, float]:
    """Bounds from `doubts`: how many times smaller and larger each block's failure over repair rate may be.

    The blocks' errors are independent, so their effects add in squares (Zou and Donner's method of
    variance estimates recovery). Each block is moved its share of the way to its own bound, and the model
    is solved there; so any number of blocks costs two solves.
    """
    rows = [row for row, name in enumerate(diagram.names) if name in doubts]
    blame = np.array([base.blame[diagram.names[row]] for row in rows])
    order = np.array([diagram.blocks[row].spares + 1 for row in rows])
    found = []
    for factors in np.array([doubts[diagram.names[row]] for row in rows]).T:
        # A block's downtime grows about as its rate to the power of the failures that stop it.
        growth = np.minimum(factors, 1e100 ** (1 / order)) ** order - 1
        effects = np.abs(blame * growth)
        shares = effects / size if (size := np.linalg.norm(effects)) else np.ones(len(rows))
        blocks = list(diagram.blocks)
        for row, factor in zip(rows, np.maximum(1 + shares * growth, 0) ** (1 / order), strict=True):
            blocks[row] = replace(blocks[row], failure_rate=blocks[row].failure_rate * factor)
        found.append(variant(replace(diagram, blocks=tuple(blocks)), base).availability)
    lower = base.availability - math.hypot(found[1] - base.availability, base.margin)
    upper = base.availability + math.hypot(found[0] - base.availability, base.margin)
    return max(lower, 0.0), min(upper, 1.0)
