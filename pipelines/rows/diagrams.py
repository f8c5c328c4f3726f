"""The rows that a block diagram has: its blocks and structure, what to change, and what that would save."""

from collections import Counter
from collections.abc import Iterator
from itertools import count

from wearline.models import markov
from wearline.models.markov.diagram_study import DiagramStudy, GridPoint
from wearline.models.markov.sensitivity import WhatIf
from wearline.pipelines.inputs.systems import StatedSystem
from wearline.pipelines.rows.systems import Row, Rows, availability_of, curve_point, note_row
from wearline.reports.notes import Caveat
from wearline.reports.notes import systems as words
from wearline.transforms.notes import some


def diagram_rows(
    stated: StatedSystem, diagram: markov.Diagram, base: markov.LongRun, found: DiagramStudy
) -> Rows:
    for block in diagram.blocks:
        yield from _block_rows(stated, block, base, found)
    yield from _structure_rows(diagram.top, None, count())
    uses = Counter(asset for block in stated.system.blocks.values() for asset in block.assets)
    if shared := [asset for asset, blocks in uses.items() if blocks > 1]:
        yield note_row(stated, words.named_in_several_blocks(some(shared)))
    for what_if in found.what_ifs:
        yield _what_if_row(stated, what_if)
    for point in found.grid:
        yield from _sensitivity_rows(point)
    if (check := found.weibull_check) and (result := check.result):
        figures = {"availability": result.availability, "margin": result.margin, "mtbf_h": result.mtbf_h}
        yield "system_weibull_checks", {"assets": check.assets} | figures
    elif check:
        yield note_row(stated, words.weibull_lives_unchecked(check.reason))


def _block_rows(stated: StatedSystem, block: markov.Block, base: markov.LongRun, found: DiagramStudy) -> Rows:
    written, rates = stated.system.blocks[block.name], stated.rates[block.name]
    row = {
        "block": block.name,
        "units": block.units,
        "needed": block.needed,
        "standby": written.standby if block.spares else None,
        "failure_rate": block.failure_rate,
        "failure_rate_lower": rates.failure_rate and rates.failure_rate.lower,
        "failure_rate_upper": rates.failure_rate and rates.failure_rate.upper,
        "failure_basis": rates.failure_basis,
        "failures": rates.failures,
        "repair_rate": block.repair_rate,
        "repair_basis": rates.repair_basis,
        "blame": base.blame[block.name],
        "availability_to_win": found.gains[block.name],
        "rank": found.ranks[block.name],
    }
    yield "system_blocks", row
    for asset in written.assets:
        yield "system_block_assets", {"block": block.name, "asset": asset}
    for caveat in _caveats(stated, block.name):
        yield note_row(stated, caveat)


def _caveats(stated: StatedSystem, block: str) -> Iterator[Caveat]:
    rates = stated.rates[block]
    if rates.failure_basis == "bound" and (rate := rates.failure_rate):
        yield words.never_failed(block, 1 / rate.value, 1 / rate.upper, rates.repair_basis == "site")
    if rates.is_repaired_off_schedule:
        yield words.repaired_off_schedule(block)
    if rates.standby_excess:
        yield words.waiting_counted_as_running(
            block, stated.system.blocks[block].standby, rates.standby_excess
        )
    if rates.trending:
        yield words.present_rate_used(block, some(rates.trending))


def _structure_rows(member: markov.Group | str, parent: int | None, numbers: Iterator[int]) -> Rows:
    node = next(numbers)
    if isinstance(member, str):
        yield "system_structure", {"node": node, "parent": parent, "block": member}
        return
    yield "system_structure", {"node": node, "parent": parent, "needed": member.least}
    for inner in member.members:
        yield from _structure_rows(inner, node, numbers)


def _what_if_row(stated: StatedSystem, what_if: WhatIf) -> Row:
    hours, cost_per_h = what_if.gain * stated.hours_per_year, stated.site.settings.costs.downtime_per_h
    row = {
        "change": what_if.change,
        "block": what_if.block,
        "hours_saved_per_year": hours,
        "money_saved_per_year": None if cost_per_h is None else hours * cost_per_h,
    }
    return "system_what_ifs", row | availability_of(what_if.result)


def _sensitivity_rows(point: GridPoint) -> Rows:
    keys = {"block": point.block, "failure_rate": point.failure_rate, "repair_rate": point.repair_rate}
    yield "system_sensitivity", keys | availability_of(point.result)
    if point.curves:
        for at in range(len(point.curves.times_h)):
            yield "system_sensitivity_curves", keys | curve_point(point.curves, at)
