"""The section on systems: all of them in one table, and the first few in full."""

from collections.abc import Iterator

import pandas as pd

from wearline.reports import wording
from wearline.reports.blocks import Aside, Block, Grid, Heading, Section, Tile, Tiles
from wearline.reports.charts.style import chart
from wearline.reports.charts.systems import course_chart, sweep_chart
from wearline.reports.results import Results
from wearline.reports.sections.systems.blocks import block_pages
from wearline.reports.sections.systems.states import activities_grid, state_pages
from wearline.reports.sections.systems.view import MOST_ROWS, SystemView, if_simulated

_IN_FULL = 2
_METHODS = (
    (
        "System availability",
        "The long-run share of time for which a system is up, counting only the time in which it runs or is "
        "stopped by failures. An exact figure solves a Markov chain. A numerical one integrates times that "
        "are not exponential, or leaves out a large diagram's rarest states. A simulated one comes from "
        "seeded runs, with a 90% interval.",
    ),
    (
        "Time to first failure and reliability",
        "The mean time until a system is first down, and the chance that it has not yet been down, from a "
        "start at which everything works. Its MTBF is the hours up for each failure in the long run.",
    ),
)
_REGISTER_METHODS = (
    (
        "Range and observed availability of a system",
        "The range is a 90% interval from how few failures and repairs lie behind each block's rates; it "
        "does not cover a wrong diagram. The observed figure replays the recorded failures through the "
        "diagram.",
    ),
)


def build(results: Results) -> Section | None:
    systems = [SystemView(results, row) for _, row in results.rows("system_results").iterrows()]
    # The model that a line gets by itself is shown with that line.
    if not (systems and results.states_systems):
        return None
    blocks: list[Block] = [_overview(systems)] if len(systems) > 1 else []
    for system in systems[:_IN_FULL]:
        blocks += [Heading(system.name)] if len(systems) > 1 else []
        blocks += [block for block in _pages(system) if not (isinstance(block, Aside) and block in blocks)]
    has_register = len(results.rows("system_block_assets")) > 0
    return Section("System availability", _lead(systems), blocks, _METHODS + _REGISTER_METHODS * has_register)


def _lead(systems: list[SystemView]) -> str:
    system = min(systems, key=lambda system: system.result["availability"])
    result, subject = system.result, system.name
    if len(systems) > 1:
        subject = f"Of the {len(systems)} systems, {system.name} is the least available. It"
    if not result["availability"]:
        lead = f"{subject} ends in a failure that is not repaired."
        first = wording.hours(result["mttff_h"])
        return f"{lead} It first fails after {first} on average." if first else lead
    lead = (
        f"{subject} is up {system.percent(result['availability'])} of the time, and failures stop it for "
        f"about {wording.hours(result['downtime_h_per_year'], 2)} a year."
    )
    names = wording.listed([wording.label(name) for name in system.leaders], 3)
    return f"{lead} The most is to be won at {names}." if names else lead


def _overview(systems: list[SystemView]) -> Grid:
    worst = sorted(systems, key=lambda system: system.result["availability"])[:MOST_ROWS]
    rows = pd.DataFrame([system.result for system in worst])
    columns = {
        "System": [system.name for system in worst],
        "Availability": [system.percent(system.result["availability"]) for system in worst],
        "90% range": [system.bounds for system in worst],
        "Observed": [system.percent(system.result["observed_availability"]) for system in worst],
        "Down (h a year)": list(map(wording.figure, rows["downtime_h_per_year"])),
        "MTBF (h)": list(map(wording.figure, rows["mtbf_h"])),
        "First failure (h)": list(map(wording.figure, rows["mttff_h"])),
        "Profit an hour": [
            wording.money(profit, worst[0].results.currency, 4) for profit in rows["profit_per_h"]
        ],
        "Method": list(rows["method"]),
    }
    caption = f"The first {_IN_FULL} systems in site.yaml follow in full; tables.xlsx has all {len(systems)}."
    return Grid("The systems, least available first", dict(columns), caption * (len(systems) > _IN_FULL))


def _pages(system: SystemView) -> Iterator[Block]:
    yield _tiles(system)
    if system.result["form"] == "blocks":
        yield from block_pages(system)
    yield from state_pages(system)
    if system.result["form"] == "states" or pd.notna(system.result["profit_per_h"]):
        yield activities_grid(system)
    yield from _course(system)
    yield from _sweep(system)


def _tiles(system: SystemView) -> Tiles:
    result = system.result
    method = "simulated" if result["method"] == "simulated" else f"{result['method']} solution"
    first = "on average"
    if result["mttff_method"] == "simulated":
        first += f", ± {wording.hours(result['mttff_margin_h'], 2)} (simulated)"
    modelled, observed = map(system.percent, result[["availability", "observed_availability"]])
    stops, downtime = (
        wording.figure(result["failures_per_year"]),
        wording.hours(result["downtime_h_per_year"]),
    )
    tiles = [
        Tile(
            "Modelled availability",
            modelled,
            f"90% range {system.bounds}; {method}" if system.bounds else method,
        ),
        Tile("Observed availability", observed, "from the recorded failures alone"),
        Tile("Time between failures", wording.hours(result["mtbf_h"]), f"{stops} failures a year"),
        Tile("Length of a stop", wording.hours(result["mean_down_h"]), f"{downtime} down a year"),
        Tile("Time to first failure", wording.hours(result["mttff_h"]), first),
    ]
    return Tiles([tile for tile in tiles if tile.value])


def _course(system: SystemView) -> Iterator[Block]:
    curves = system.rows("system_curves").sort_values("time_h")
    if len(curves) < 3:
        yield Aside("Its fastest events are too frequent to simulate its course over time.")
        return
    if curves["reliability"].nunique() == curves["availability"].nunique() == 1:
        return
    point = curves.loc[(curves["reliability"].iloc[1:] - 0.5).abs().idxmin()]
    chance = wording.percent(point["reliability"])
    title = f"The chance of running {point['time_h']:,.8g} h without a failure is {chance}"
    start = "with every unit working" if system.result["form"] == "blocks" else "in the first state"
    doubt = if_simulated(curves, f"Simulated, to within about {100 * point['margin']:.1f} percentage points.")
    yield chart(title, course_chart(curves, system.result["availability"]), f"From a start {start}.{doubt}")


def _sweep(system: SystemView) -> Iterator[Block]:
    sweeps = system.rows("system_sweeps")
    sweep = sweeps[sweeps["sweep"] == 1]
    if len(sweep) > 1:
        names = wording.listed(
            [wording.label(n) for n in sweep[["parameter", "other_parameter"]].iloc[0].dropna()]
        )
        lowest, highest = (system.percent(share) for share in sweep["availability"].agg(["min", "max"]))
        title = f"Over these values of {names}, availability runs from {lowest} to {highest}"
        caption = "Parameters are in the system's own time unit." + if_simulated(sweep)
        caption += " The other sweeps are in tables.xlsx." * (len(sweeps) > len(sweep))
        yield chart(title, sweep_chart(sweep, system.results.currency), caption)
    elif system.result["form"] == "states":
        yield Aside("Give a system sweeps in site.yaml to see how its figures move with its parameters.")
