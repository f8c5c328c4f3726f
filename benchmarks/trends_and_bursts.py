"""Is a worsening truck found, is a healthy fleet left alone, and do the bounds cover when failures cluster?

Method: seeded, simulated registers go through the pipeline's own steps. A truck runs for two years and has
about 45 failures, of two hours on average, in four subsystems.

Trends: 1,000 fleets of 15 trucks for each figure, so its own error is 1.5 points at most. Fleets are run 125
at a time, as the classes of one site; then each gets the false discovery rates that it would have alone. A
healthy fleet is alarmed if the site, the class or any truck or subsystem is called worse or better. Seasons
peak on a random day for each fleet. A burst's failures are a day apart on average.

Bounds: 400 classes of five trucks. Each class is also a system of five blocks in series, and its first truck
a system of one.
"""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from measure import show

from wearline.models.markov import long_run
from wearline.models.markov.sensitivity import availability_bounds
from wearline.models.units.choice import is_found
from wearline.models.units.trends import trend_q_values
from wearline.pipelines.inputs.systems import site_systems
from wearline.pipelines.site import Site, load_site
from wearline.pipelines.step import run_steps
from wearline.transforms.series.units import codes

YEAR_H, REPAIR_H, FAILURES, TRUCKS = 8760, 2.0, 45, 15
SPAN_H = 2 * YEAR_H
FLEETS, FLEETS_AT_ONCE, LINES = 1000, 125, 400
Truck = Callable[[np.random.Generator], np.ndarray]
"""Draws one truck's operating hours at its failures."""


def power_law(random: np.random.Generator, shape: float = 1, failures: float = FAILURES) -> np.ndarray:
    return SPAN_H * random.random(random.poisson(failures)) ** (1 / shape)


def threes(random: np.random.Generator, is_exact: bool, failures: float = FAILURES) -> np.ndarray:
    """Bursts of exactly three, or of three on average. One that runs past the end comes in at the start."""
    firsts_h = power_law(random, 1, failures / 3)
    sizes = np.full(len(firsts_h), 3) if is_exact else random.geometric(1 / 3, len(firsts_h))
    bursts = [
        first_h + random.exponential(24, size).cumsum() for first_h, size in zip(firsts_h, sizes, strict=True)
    ]
    return np.concatenate([[], *bursts]) % SPAN_H


def seasonal(random: np.random.Generator) -> np.ndarray:
    """The rate in the worst month is three times that in the best."""
    ages_h = power_law(random, 1, 1.5 * FAILURES)
    return ages_h[1.5 * random.random(len(ages_h)) < 1 + 0.5 * np.cos(2 * np.pi * ages_h / YEAR_H)]


def wet_quarter(random: np.random.Generator) -> np.ndarray:
    """Half of the failures fall in three months of the year, and those come in bursts."""
    dry_h, wet_h = power_law(random, 1, FAILURES / 2), threes(random, False, FAILURES / 2)
    years, into_year_h = np.divmod(wet_h, YEAR_H)
    return np.append(dry_h, years * YEAR_H + into_year_h / 4)


def skewed(random: np.random.Generator) -> np.ndarray:
    """Weibull gaps of shape 0.7, from long before the record."""
    ages_h = random.weibull(0.7, 8 * FAILURES).cumsum() * SPAN_H / FAILURES / 1.266 - SPAN_H
    return ages_h[(ages_h > 0) & (ages_h < SPAN_H)]


def run(
    random: np.random.Generator, fleets: list[list[np.ndarray]], wanted: tuple[str, ...], settings: str = ""
) -> tuple[Site, dict]:
    """Run a site whose classes are these fleets. Truck 2 of fleet 7 is `7/2`; its brakes are `7/Brakes`."""
    frames = []
    for fleet, trucks in enumerate(fleets):
        for truck, ages_h in enumerate(trucks):
            hours = random.exponential(REPAIR_H, len(ages_h))
            parts = random.choice(
                [f"{fleet}/{part}" for part in ("Brakes", "Engine", "Frame", "Tyres")], len(hours)
            )
            start_h = np.sort(ages_h) + hours.cumsum() - hours
            frames.append(
                pd.DataFrame(
                    {"asset": f"{fleet}/{truck}", "start": start_h, "hours": hours, "subsystem": parts}
                )
            )
    stops = pd.concat(frames).query("start < @SPAN_H").round({"hours": 3})
    stops["start"] = (pd.Timestamp("2022-01-01") + pd.to_timedelta(stops["start"], unit="h")).dt.floor("s")
    listed = [
        f"{fleet}/{truck},{fleet}/\n" for fleet, trucks in enumerate(fleets) for truck in range(len(trucks))
    ]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "registers").mkdir()
        stops.to_csv(folder / "registers/stops.csv", index=False)
        (folder / "assets.csv").write_text("asset,class\n" + "".join(listed))
        (folder / "site.yaml").write_text(
            "period: {from: 2022-01-01, to: 2023-12-31}\nassets: assets.csv\n" + settings
        )
        site = load_site(folder)
        return site, run_steps(site, *wanted)


def called(random: np.random.Generator, truck: Truck, first_truck: Truck | None = None) -> list[set[str]]:
    """For each fleet, the units whose trend is called. Its first truck is `0`."""
    found = []
    for _ in range(FLEETS // FLEETS_AT_ONCE):
        fleets = []
        for peak_h in random.uniform(0, YEAR_H, FLEETS_AT_ONCE):
            fleets.append([(truck(random) + peak_h) % SPAN_H for _ in range(TRUCKS)])
            fleets[-1][0] = first_truck(random) if first_truck else fleets[-1][0]
        tests = run(random, fleets, ("trend_tests",))[1]["trend_tests"]
        tests = tests.query("series == 'tbf' and test == 'lewis_robinson' and level != 'site'")
        tests = pd.concat([tests.query("level == 'class'").assign(level="site"), tests], ignore_index=True)
        names = tests["unit"].astype(str).str.partition("/")
        for _, own in tests.groupby(names[0]):
            p_values, is_asset = own["guarded_p_value"].to_numpy(), (own["level"] == "asset").to_numpy()
            is_called = is_found(trend_q_values(p_values, codes(own["level"]), is_asset), own["effect"])
            found.append(set(names[2][own.index[is_called]]))
    return found


def coverage(random: np.random.Generator, truck: Truck, failures: int, case: str) -> None:
    def show_coverage(what: str, truth: float, lower: np.ndarray, upper: np.ndarray) -> None:
        is_inside = (lower <= truth) & ~(upper < truth)
        show(f"{what}, {case}, %", 100 * is_inside.mean(), at_least=85, at_most=95)

    blocks = [[f"B{place}: {{assets: {line}/{place}}}" for place in range(5)] for line in range(LINES)]
    systems = [*(line[0] for line in blocks), *map(", ".join, blocks)]
    settings = "systems:\n" + "".join(
        f"- {{name: S{n}, blocks: {{{each}}}}}\n" for n, each in enumerate(systems)
    )
    site, tables = run(
        random, [[truck(random) for _ in line] for line in blocks], ("kpis", "chosen_models"), settings
    )
    mtbf_h = SPAN_H / failures
    for level in ("asset", "class"):
        kpis = tables["kpis"][tables["kpis"]["level"] == level]
        show_coverage(f"MTBF of one {level}", mtbf_h, *kpis[["mtbf_lower_h", "mtbf_upper_h"]].to_numpy().T)
    bounds = []
    for stated in site_systems(
        site, *(tables[name] for name in ("kpis", "chosen_models", "assets", "stops"))
    ):
        doubts = {name: rates.doubt for name, rates in stated.rates.items()}
        bounds.append(availability_bounds(stated.model, long_run(stated.model), doubts))
    for trucks, found in ((1, bounds[:LINES]), (5, bounds[LINES:])):
        truth = mtbf_h / (mtbf_h + trucks * REPAIR_H)
        show_coverage(f"Availability of {trucks} in series", truth, *np.transpose(found))


def main() -> None:
    random = np.random.default_rng(1)
    for shape, least in ((2, 65), (3, 95)):
        found = called(random, power_law, partial(power_law, shape=shape))
        show(
            f"A truck of shape {shape} is called, %",
            100 * np.mean(["0" in each for each in found]),
            at_least=least,
        )
    patterns = {
        "singly": power_law,
        "in threes": partial(threes, is_exact=True),
        "in bursts of three on average": partial(threes, is_exact=False),
    }
    others = {"by season": seasonal, "in a wet quarter's bursts": wet_quarter, "at skewed gaps": skewed}
    for name, truck in (patterns | others).items():
        show(
            f"Healthy fleets alarmed, failing {name}, %",
            100 * np.mean(list(map(bool, called(random, truck)))),
            at_most=7,
        )
    for failures in (15, 45):
        for name, truck in patterns.items():
            coverage(random, partial(truck, failures=failures), failures, f"{failures} failures {name}")


if __name__ == "__main__":
    main()
