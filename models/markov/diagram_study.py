"""What is asked of a block diagram: which blocks matter, what to change, and whether Weibull lives agree."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

from wearline.models.markov.diagram import Diagram
from wearline.models.markov.recorded import BlockRates
from wearline.models.markov.results import Curves, LongRun, UnsolvableError
from wearline.models.markov.sensitivity import (
    WhatIf,
    affordable_solves,
    availability_to_win,
    variant,
    what_ifs,
)
from wearline.models.markov.solve import curves, long_run

Grids = Mapping[str, Sequence[tuple[float, float]]]
"""For some blocks, the failure and repair rates to try."""
_USUAL_FACTORS = (0.5, 1, 1.5, 2)
_USUAL_GRIDS = 3


@dataclass(frozen=True)
class GridPoint:
    block: str
    failure_rate: float
    repair_rate: float
    result: LongRun
    curves: Curves | None


@dataclass(frozen=True)
class WeibullCheck:
    """The long run with the fitted lives of so many `assets`, or the `reason` why there is none."""

    assets: int
    result: LongRun | None = None
    reason: str = ""


@dataclass(frozen=True)
class DiagramStudy:
    """`gains` is the availability to win from each block."""

    gains: Mapping[str, float]
    ranks: Mapping[str, int]
    what_ifs: Sequence[WhatIf]
    grid: Sequence[GridPoint]
    weibull_check: WeibullCheck | None


def study_diagram(
    diagram: Diagram, base: LongRun, rates: Mapping[str, BlockRates], grids: Grids, times_h: Sequence[float]
) -> DiagramStudy:
    """The points of the `grids` get curves at these times. With none, the leading blocks get usual ones."""
    gains = availability_to_win(diagram, base)
    # A bound is no evidence of trouble, so nothing is proposed for a block that has never failed.
    failing = [name for name in gains if rates[name].failure_basis != "bound"]
    ranks = {name: rank for rank, name in enumerate(dict.fromkeys([*failing, *gains]), start=1)}
    worth_changing = [name for name in failing if base.blame[name] or gains[name] > 0]
    changes = what_ifs(diagram, base, worth_changing)
    if not grids:
        grids, times_h = _usual_grids(diagram, base, worth_changing), []
    points = [_point(diagram, base, name, *pair, times_h) for name, grid in grids.items() for pair in grid]
    return DiagramStudy(gains, ranks, changes, points, _weibull_check(diagram, rates))


def _point(
    diagram: Diagram,
    base: LongRun,
    block: str,
    failure_rate: float,
    repair_rate: float,
    times_h: Sequence[float],
) -> GridPoint:
    changed = diagram.with_block(block, failure_rate=failure_rate, repair_rate=repair_rate)
    result = variant(changed, base)
    return GridPoint(block, failure_rate, repair_rate, result, curves(changed, times_h) if times_h else None)


def _usual_grids(diagram: Diagram, base: LongRun, ranked: Sequence[str]) -> Grids:
    """Multiples of the leading blocks' own rates, for as many blocks as are quick to solve."""
    factors = list(product(_USUAL_FACTORS, repeat=2))
    leading = ranked[: min(_USUAL_GRIDS, affordable_solves(diagram, base) // len(factors))]
    return {
        block.name: [
            (block.failure_rate * failing, block.repair_rate * mending) for failing, mending in factors
        ]
        for block in diagram.blocks
        if block.name in leading and block.repair_rate
    }


def _weibull_check(diagram: Diagram, rates: Mapping[str, BlockRates]) -> WeibullCheck | None:
    blocks = tuple(replace(block, lives=rates[block.name].lives) for block in diagram.blocks)
    assets = sum(life.distribution == "weibull" for block in blocks for life in block.lives)
    if not assets:
        return None
    try:
        return WeibullCheck(assets, long_run(replace(diagram, blocks=blocks)))
    except UnsolvableError as error:
        return WeibullCheck(assets, reason=str(error))
