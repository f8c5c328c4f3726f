"""The rows that a block diagram has: its blocks and structure, what to change, and what that would save."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, product

from wearline.models import markov
from wearline.models.markov.sensitivity import affordable_solves, availability_to_win, variant, what_ifs
from wearline.pipelines.steps.systems.result_rows import curve_point, stated_times_h
from wearline.pipelines.steps.systems.study import Rows, Study
from wearline.transforms.notes import some

_USUAL_FACTORS = (0.5, 1, 1.5, 2)
_USUAL_GRIDS = 3


def diagram_rows(study: Study, diagram: markov.Diagram) -> Rows:
    gains = availability_to_win(diagram, study.base)
    # A bound is no evidence of trouble, so nothing is proposed for a block that has never failed.
    failing = [name for name in gains if study.rates[name].failure_basis != "bound"]
    ranks = {name: rank for rank, name in enumerate(dict.fromkeys([*failing, *gains]), start=1)}
    for block in diagram.blocks:
        yield from _block_rows(study, block, gains[block.name], ranks[block.name])
    yield from _structure_rows(diagram.top, None, count())
    yield from _shared_asset_notes(study)
    worth_changing = [name for name in failing if study.base.blame[name] or gains[name] > 0]
    yield from _what_if_rows(study, diagram, worth_changing)
    yield from _sensitivity_rows(study, diagram, worth_changing)
    yield from _weibull_rows(study, diagram)


def _block_rows(study: Study, block: markov.Block, gain: float, rank: int) -> Rows:
    stated, found = study.system.blocks[block.name], study.rates[block.name]
    row = {
        "block": block.name,
        "units": block.units,
        "needed": block.needed,
        "standby": stated.standby if block.spares else None,
        "failure_rate": block.failure_rate,
        "failure_rate_lower": found.failure_rate and found.failure_rate.lower,
        "failure_rate_upper": found.failure_rate and found.failure_rate.upper,
        "failure_basis": found.failure_basis,
        "failures": found.failures,
        "repair_rate": block.repair_rate,
        "repair_basis": found.repair_basis,
        "blame": study.base.blame[block.name],
        "availability_to_win": gain,
        "rank": rank,
    }
    yield "system_blocks", row
    for asset in stated.assets:
        yield "system_block_assets", {"block": block.name, "asset": asset}
    for caution in found.cautions:
        yield study.note(f"{block.name} {caution}", is_warning=True)
    if found.trending:
        names = some(found.trending)
        yield study.note(f"{block.name} has a trend in {names}, so the present failure rate is used.")


def _structure_rows(member: markov.Group | str, parent: int | None, numbers: Iterator[int]) -> Rows:
    node = next(numbers)
    if isinstance(member, str):
        yield "system_structure", {"node": node, "parent": parent, "block": member}
        return
    yield "system_structure", {"node": node, "parent": parent, "needed": member.least}
    for inner in member.members:
        yield from _structure_rows(inner, node, numbers)


def _shared_asset_notes(study: Study) -> Rows:
    uses = Counter(asset for block in study.system.blocks.values() for asset in block.assets)
    if shared := [asset for asset, blocks in uses.items() if blocks > 1]:
        yield study.note(
            f"More than one block names {some(shared)}, and each is modelled as a separate machine. If they "
            "are the same one, give it a block of its own and name that block twice in the structure.",
            is_warning=True,
        )


def _what_if_rows(study: Study, diagram: markov.Diagram, names: Sequence[str]) -> Rows:
    cost_per_h = study.site.settings.costs.downtime_per_h
    for what_if in what_ifs(diagram, study.base, names):
        hours = what_if.gain * study.hours_per_year
        row = {
            "change": what_if.change,
            "block": what_if.block,
            "availability": what_if.result.availability,
            "hours_saved_per_year": hours,
            "money_saved_per_year": None if cost_per_h is None else hours * cost_per_h,
            "method": what_if.result.method,
            "margin": what_if.result.margin,
        }
        yield "system_what_ifs", row


def _sensitivity_rows(study: Study, diagram: markov.Diagram, ranked: Sequence[str]) -> Rows:
    grids = _stated_grids(study, diagram)
    study.check_affordable("sensitivity", sum(map(len, grids.values())))
    times_h = stated_times_h(study) if grids else []
    for name, grid in (grids or _usual_grids(study, diagram, ranked)).items():
        for failure_rate, repair_rate in grid:
            changed = diagram.with_block(name, failure_rate=failure_rate, repair_rate=repair_rate)
            point = {"block": name, "failure_rate": failure_rate, "repair_rate": repair_rate}
            result = variant(changed, study.base)
            figures = {"availability": result.availability, "method": result.method, "margin": result.margin}
            yield "system_sensitivity", point | figures
            if times_h:
                found = markov.curves(changed, times_h)
                for at in range(len(found.times_h)):
                    yield "system_sensitivity_curves", point | curve_point(found, at)


def _stated_grids(study: Study, diagram: markov.Diagram) -> dict[str, list[tuple[float, float]]]:
    def per_hour(rates: list[float] | None, own: float) -> list[float]:
        return [rate / study.system.hours_per_unit for rate in sorted(set(rates))] if rates else [own]

    return {
        block.name: list(
            product(
                per_hour(grid.failure_rate, block.failure_rate), per_hour(grid.repair_rate, block.repair_rate)
            )
        )
        for block in diagram.blocks
        if (grid := study.system.sensitivity.get(block.name))
    }


def _usual_grids(
    study: Study, diagram: markov.Diagram, ranked: Sequence[str]
) -> dict[str, list[tuple[float, float]]]:
    """Multiples of the leading blocks' own rates, for as many blocks as are quick to solve."""
    factors = list(product(_USUAL_FACTORS, repeat=2))
    leading = ranked[: min(_USUAL_GRIDS, affordable_solves(diagram, study.base) // len(factors))]
    return {
        block.name: [
            (block.failure_rate * failing, block.repair_rate * mending) for failing, mending in factors
        ]
        for block in diagram.blocks
        if block.name in leading and block.repair_rate
    }


def _weibull_rows(study: Study, diagram: markov.Diagram) -> Rows:
    blocks = tuple(replace(block, lives=study.rates[block.name].lives) for block in diagram.blocks)
    assets = sum(life.distribution == "weibull" for block in blocks for life in block.lives)
    if not assets:
        return
    try:
        result = markov.long_run(replace(diagram, blocks=blocks))
    except markov.UnsolvableError as error:
        yield study.note(f"It was not checked with the fitted Weibull lives: {error}.")
        return
    figures = {"availability": result.availability, "margin": result.margin, "mtbf_h": result.mtbf_h}
    yield "system_weibull_checks", {"assets": assets} | figures
