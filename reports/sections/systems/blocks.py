"""The part of the section on systems that shows a block diagram, and what would improve it."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from wearline.reports import wording
from wearline.reports.blocks import Aside, Block, Grid, Paragraph
from wearline.reports.charts.block_diagram import block_diagram, units_in_words
from wearline.reports.charts.style import chart
from wearline.reports.charts.systems import heat_maps
from wearline.reports.sections.systems.view import MOST_ROWS, SystemView, if_simulated

_MOST_OF_A_KIND = 3
_MOST_MAPS = 3
_FLAT = 1e-6
_OTHER_REPAIRS = {"stated": "stated repair", "register": "recorded repairs", "site": "site's repairs"}
_CHANGES = {
    "standby": "Add a standby unit to {}",
    "half_repair": "Halve the repair time of {}",
    "extra_crew": "Add one more repair crew",
}


def block_pages(system: SystemView) -> Iterator[Block]:
    blocks = system.rows("system_blocks").sort_values("rank")
    finding, assumptions = _finding(system, blocks), _assumptions(system)
    if figure := block_diagram(system.rows("system_structure"), blocks, system.leaders):
        yield chart(finding, figure, assumptions)
    else:
        yield Paragraph(f"{finding}. The diagram is too large to draw. {assumptions}")
    yield _blocks_grid(system, blocks)
    yield from _against_the_register(system, blocks)
    yield from _what_ifs(system)
    yield from _sensitivity(system, blocks)


def _finding(system: SystemView, blocks: pd.DataFrame) -> str:
    names = [wording.label(name) for name in system.leaders]
    if len(names) > 1:
        return f"{wording.listed(names, 3)} matter most, about equally"
    if names and system.result["availability"]:
        share = wording.percent(min(blocks["blame"].iloc[0] / system.result["unavailability"], 1))
        return f"{names[0]} is out for {share} of the time that the system is down"
    units = wording.counted(blocks["units"].sum(), "unit")
    return f"{system.name} has {units} in {wording.counted(len(blocks), 'block')}"


def _assumptions(system: SystemView) -> str:
    crews = system.result["crews"]
    who = "Every failed unit has its own crew."
    if pd.notna(crews):
        who = (
            f"Repairs share {wording.counted(crews, 'crew')}, sent first to whatever stopped the system, "
            "then to the blocks in the order listed."
        )
    what = "Units still fail" if system.result["fails_when_stopped"] else "Nothing fails"
    return f"{who} {what} while it is down."


def _blocks_grid(system: SystemView, blocks: pd.DataFrame) -> Grid:
    shown = blocks.head(MOST_ROWS)
    with np.errstate(divide="ignore"):
        hours = 1 / shown[["failure_rate", "failure_rate_upper", "failure_rate_lower", "repair_rate"]]
    is_bound = shown["failure_basis"] == "bound"
    to_win_h = (shown["availability_to_win"] * system.result["hours_per_year"]).mask(is_bound)
    ranges = [
        f"over {wording.figure(lower_h, 2)}" if bound else wording.span(lower_h, upper_h)
        for lower_h, upper_h, bound in zip(
            hours["failure_rate_upper"], hours["failure_rate_lower"], is_bound, strict=True
        )
    ]
    columns = {
        "Block": list(map(wording.label, shown["block"])),
        "Units needed": [units_in_words(block) for _, block in shown.iterrows()],
        "Rates from": [_source(block) for _, block in shown.iterrows()],
        "MTBF (h)": list(map(wording.figure, hours["failure_rate"])),
        "90% range (h)": ranges,
        "Repair (h)": list(map(wording.figure, hours["repair_rate"])),
        "To win (h a year)": [wording.figure(h, 2) for h in to_win_h],
    }
    caption = "MTBF and repair time are one unit's. To win is the downtime saved if the block never failed."
    if system.result["method"] == "simulated":
        caption += " The order is simulated and rough."
    if shown["availability_to_win"].isna().any():
        caption += " So large a model gives a saving only for the leading blocks, where it is clear."
    caption += f" All {len(blocks):,} blocks are in tables.xlsx." * (len(blocks) > len(shown))
    return Grid("The blocks, by what is to be won from each", dict(columns), caption)


def _source(block: pd.Series) -> str:
    failures = wording.counted(block["failures"], "failure") if pd.notna(block["failures"]) else "settings"
    basis, repair_basis = block["failure_basis"], block["repair_basis"]
    source = {"present": f"{failures}, trend", "bound": "no failure yet"}.get(basis, failures)
    is_mixed = (basis == "stated") != (repair_basis == "stated") or repair_basis == "site"
    return f"{source}; {_OTHER_REPAIRS[repair_basis]}" if is_mixed else source


def _against_the_register(system: SystemView, blocks: pd.DataFrame) -> Iterator[Block]:
    result, sentences = system.result, []
    gap = abs(result["observed_availability"] - result["availability"])
    trending, bounded = (
        blocks["block"][blocks["failure_basis"] == basis].map(wording.label).tolist()
        for basis in ("present", "bound")
    )
    if trending:
        sentences.append(
            f"There is a trend in {wording.listed(trending)}, so the model uses today's failure rates there, "
            "and may differ from the average that was observed."
        )
    elif not bounded and gap > result["availability_upper"] - result["availability_lower"]:
        sentences.append(
            "The observed availability is well outside the model's range. Check the diagram, and whether "
            "one event often stops several assets at once."
        )
    if bounded:
        sentences.append(
            f"No failure is recorded for {wording.listed(bounded)}, so the model counts half a failure "
            "there. Its true rate could be far higher or lower."
        )
    for check in system.rows("system_weibull_checks").to_dict("records"):
        sentences.append(
            f"Simulated with the fitted Weibull lives of {wording.counted(check['assets'], 'asset')} in "
            f"place of constant rates, availability is {system.percent(check['availability'], 1)}, give or "
            f"take {wording.figure(100 * check['margin'], 1)} points."
        )
    if sentences:
        yield Paragraph(" ".join(sentences))
    if len(system.rows("system_block_assets")) and pd.isna(result["observed_availability"]):
        yield Aside(
            "To set the observed availability beside the model's, name an asset for every unit in site.yaml, "
            "and give each failure a start time and an end or duration."
        )


def _what_ifs(system: SystemView) -> Iterator[Block]:
    changes = system.rows("system_what_ifs").sort_values("hours_saved_per_year", ascending=False)
    changes = changes[changes["hours_saved_per_year"] > 0]
    if changes.empty:
        return
    shown = changes.groupby("change", observed=True).head(_MOST_OF_A_KIND)
    currency = system.results.currency
    columns = {
        "Change": [
            _CHANGES[c].format(wording.label(b)) for c, b in zip(shown["change"], shown["block"], strict=True)
        ],
        "Availability": [system.percent(share, 1) for share in shown["availability"]],
        "Hours saved a year": [wording.figure(hours, 2) for hours in shown["hours_saved_per_year"]],
        "Worth a year": [wording.money(money, currency, 2) for money in shown["money_saved_per_year"]],
    }
    caption = (
        "Each change is made alone, so the savings do not add; nor is its cost taken off. A year is "
        f"{wording.whole(system.result['hours_per_year'])} hours. A standby unit duplicates all that one "
        f"unit of its block holds, and takes over at once.{if_simulated(shown)}"
    )
    title = f"The best single change saves about {columns['Hours saved a year'][0]} hours a year"
    yield Grid(title, dict(columns), caption)
    if system.results.downtime_cost_per_h is None:
        yield Aside("Set costs.downtime_per_h in site.yaml to see these savings in money.")


def _sensitivity(system: SystemView, blocks: pd.DataFrame) -> Iterator[Block]:
    grids = system.rows("system_sensitivity")
    mapped = blocks[blocks["block"].isin(grids["block"])].head(_MOST_MAPS)
    grids = grids[grids["block"].isin(mapped["block"])]
    ranges = grids.groupby("block", observed=True)["availability"].agg(["min", "max"])
    spreads = (ranges["max"] - ranges["min"]).loc[lambda spread: spread > _FLAT]
    if spreads.empty:
        return
    telling_decimals = 1 - math.floor(math.log10(100 * spreads.min()))
    decimals = min(max(system.decimals, telling_decimals), system.decimals + 1, 4)
    lowest, highest = map(system.percent, ranges.loc[spreads.idxmax()])
    title = f"The rates of {wording.label(spreads.idxmax())} move availability from {lowest} to {highest}"
    caption = (
        "System availability (%) as one block's failures and repairs change. Darker is worse; a frame marks "
        f"today.{if_simulated(grids)}"
    )
    yield chart(title, heat_maps(grids, mapped, decimals), caption)
