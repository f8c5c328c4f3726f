"""Is work that does nothing called a success, and is work that halves the failures found?

Usage: fixes.py [SITE]...

Method: seeded, simulated monthly failures go through the model. A site has two years of records, unless it
says otherwise. It then works on the unit with most failures in the last 3, 6 or 12 months, each in a third of
the runs. A lone machine is worked on when those months are the worst of a further year. The report is read
every month from the third to the 24th. Work that halves the rate removes half of the bursts. There are 600
runs for each figure, so its own error is about 1 point at 5%, and 2 at 50%. The plain test is the one-sided
5% test of the year after against the months that the choice was made on.

With SITEs, it tries placebo work on their real registers instead, through the pipeline's own step. Every 180
days it takes the problem and the machine with most failures in the last 3, 6 and 12 months, and reads the
verdict a year on, or at the record's end if that is at least 180 days on. Some of these will really have been
fixed. It then reads it again with half of the unit's later failures taken out.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from measure import show
from scipy.stats import binom

from wearline.models import fixes
from wearline.pipelines.settings.fixes import Done
from wearline.pipelines.site import Site, load_site
from wearline.pipelines.step import run_steps
from wearline.pipelines.steps.decisions.fixes import fixes as fixes_step
from wearline.transforms.errors import InputError

RUNS, WINDOWS, READINGS = 600, (3, 6, 12), range(3, 25)
DAY = pd.Timedelta(days=1)


@dataclass(frozen=True)
class Plant:
    """`unlike` and `spells` are standard deviations of the log rate. A spell fades over six months."""

    units: int = 15
    failures_a_month: float = 2
    months_before: int = 24
    unlike: float = 0
    burst: float = 1
    worst_to_best_season: float = 1
    spells: float = 0
    rate_of_all_after: float = 1
    chosen: int = 1


PLANTS = {
    "15 like machines": Plant(),
    "15 unlike machines": Plant(unlike=0.6),
    "bursts of three": Plant(burst=3),
    "seasons": Plant(worst_to_best_season=3),
    "bad spells": Plant(spells=0.5),
    "unlike, bursts and seasons": Plant(unlike=0.6, burst=3, worst_to_best_season=3),
    "the same, 8 failures a month": Plant(failures_a_month=8, unlike=0.6, burst=3, worst_to_best_season=3),
    "unlike, bursts and seasons, six months of records": Plant(
        unlike=0.6, burst=3, worst_to_best_season=3, months_before=6
    ),
    "the whole site's rate falls by 40%": Plant(rate_of_all_after=0.6),
    "100 rare problems": Plant(units=100, failures_a_month=0.2, unlike=1, burst=1.5),
    "the worst five of 40 machines": Plant(units=40, unlike=0.2, burst=2, chosen=5),
    "three machines": Plant(units=3, unlike=0.3, burst=2),
    "one machine": Plant(units=1, failures_a_month=4),
    "one machine, bursts and seasons": Plant(units=1, failures_a_month=4, burst=3, worst_to_best_season=3),
}


def monthly_bursts(plant: Plant, random: np.random.Generator, months: int) -> np.ndarray:
    spells = random.normal(0, plant.spells, (plant.units, months))
    kept = np.exp(-1 / 6)
    for month in range(1, months):
        spells[:, month] = kept * spells[:, month - 1] + np.sqrt(1 - kept**2) * spells[:, month]
    season = np.cos(2 * np.pi * (np.arange(months) * 30 / 365.25 + random.random()))
    log_rate = random.normal(0, plant.unlike, (plant.units, 1)) + spells
    log_rate += np.log(plant.worst_to_best_season) / 2 * season
    return random.poisson(plant.failures_a_month / plant.burst * np.exp(log_rate))


def simulate(plant: Plant, random: np.random.Generator, window: int) -> tuple[np.ndarray, ...]:
    """Failures before and after, with the chosen unit first, and its failures after if they are halved."""
    bursts = monthly_bursts(plant, random, plant.months_before + 12 + READINGS[-1])

    def in_bursts(counts: np.ndarray) -> np.ndarray:
        return counts + random.poisson(counts * (plant.burst - 1))

    failures, at = in_bursts(bursts), plant.months_before
    if plant.units == 1:
        at += int(np.argmax([failures[0, end - window : end].sum() for end in range(at, at + 12)]))
    order = np.argsort(-failures[:, max(at - window, 0) : at].sum(axis=1), kind="stable")
    later = random.binomial(bursts[order, at : at + READINGS[-1]], plant.rate_of_all_after)
    after = failures[order, at : at + READINGS[-1]] if plant.rate_of_all_after == 1 else in_bursts(later)
    halved = in_bursts(random.binomial(later[: plant.chosen].sum(axis=0), 0.5))
    rows = [0, *range(plant.chosen, plant.units)]
    return np.add.reduceat(failures[order, :at], rows), np.add.reduceat(after, rows), halved


def as_months(failures: np.ndarray, machines: int) -> fixes.Months:
    days = np.full(failures.shape, float(fixes.MONTH_DAYS))
    days[0] *= machines
    return fixes.Months(failures, days)


def rates_of(plant: Plant, runs: int = RUNS, readings: range = READINGS) -> dict[str, float]:
    random, tally = np.random.default_rng(15), Counter()
    for run in range(runs):
        window = min(WINDOWS[run % len(WINDOWS)], plant.months_before)
        before, after, halved = simulate(plant, random, window)
        baseline, idle, real = fixes.fit_baseline(as_months(before, plant.chosen), plant.chosen), {}, {}
        for month in readings:
            expected = fixes.expect(baseline, as_months(after[:, :month], plant.chosen))
            idle[month] = fixes.verdict_on(expected, after[0, :month].sum(), month * fixes.MONTH_DAYS)
            if month in (6, 12):
                real[month] = fixes.verdict_on(expected, halved[:month].sum(), month * fixes.MONTH_DAYS)
            if month == 12:
                saved = fixes.failures_saved(expected, after[0, :12].sum())
        came, chosen_on = after[0, :12].sum(), before[0, -window:].sum()
        tally.update(
            {
                "idle, plain test": int(binom.cdf(came, came + chosen_on, 12 / (12 + window)) <= 0.05),
                "idle, worked at a year": int(idle[12] == "worked"),
                "idle, worked at any reading": int("worked" in idle.values()),
                "idle, worse at a year": int(idle[12] == "worse"),
                "idle, no better at a year": int(idle[12] == "no_better"),
                "idle, range holds zero": int(saved.lower <= 0 <= saved.upper),
                "halved, worked at six months": int(real[6] == "worked"),
                "halved, worked at a year": int(real[12] == "worked"),
                "halved, no better or worse": int(real[12] in ("no_better", "worse")),
            }
        )
    return {name: count / runs for name, count in tally.items()}


def worst_units(tables: dict) -> Iterator[tuple[pd.Timestamp, str, str, float, int]]:
    """The day, the key under `done`, the worst name, and the days and failures on which it was chosen."""
    events, machines = tables["events"], tables["assets"].query("not is_catch_all")["asset"]
    failures = events[(events["kind"] == "failure") & (events["form"] == "stop")]
    failures = failures.assign(where=failures["asset"].where(failures["asset"].isin(machines)))
    first_day, last_day = tables["period"].iloc[0]
    for day in pd.date_range(first_day + 180 * DAY, last_day - 180 * DAY, freq="180D"):
        for key, days in product(("problem", "where"), (30 * window for window in WINDOWS)):
            counts = failures[key][
                failures["started_at"].between(day - days * DAY, day, "left")
            ].value_counts()
            if counts.max() > 0:
                yield day, key, counts.idxmax(), min(days, (day - first_day).days), counts.max()


def placebos(site: Site, tables: dict) -> Iterator[dict]:
    random, period = np.random.default_rng(15), tables["period"]
    for day, key, name, chosen_days, chosen_on in worst_units(tables):
        done = [Done(what="Nothing", when=day.date(), **{key: name})]
        told = replace(site, settings=site.settings.model_copy(update={"done": done}))
        days = min(365, (period["last_day"].iloc[0] - day).days)
        seen = tables | {"period": period.assign(last_day=day + days * DAY)}
        table, column = ("events", "problem") if key == "problem" else ("stops", "asset")
        rows = tables[table]
        is_cured = (rows[column] == name) & (rows["started_at"] > day) & (random.random(len(rows)) < 0.5)
        idle, halved = (
            fixes_step(told, each)["fixes"].iloc[0] for each in (seen, seen | {table: rows[~is_cured]})
        )
        if idle["verdict"] != "not_judged":
            came = idle["failures_after"]
            yield {
                "site": site.key,
                "key": key,
                "idle, plain test": binom.cdf(came, came + chosen_on, days / (days + chosen_days)) <= 0.05,
                "idle, worked": idle["verdict"] == "worked",
                "idle, worse": idle["verdict"] == "worse",
                "halved, worked": halved["verdict"] == "worked",
            }


def show_placebos(paths: list[str]) -> None:
    found = []
    for path in paths:
        try:
            tables = run_steps(site := load_site(Path(path)), *fixes_step.inputs)
        except InputError:
            continue
        found += placebos(site, tables) if len(tables["period"]) else []
    for key, rows in pd.DataFrame(found).groupby("key"):
        print(
            f"The worst {key.replace('where', 'machine')}: {len(rows)} on {rows['site'].nunique()} registers"
        )
        for name in rows.columns.drop(["site", "key"]):
            show(f"  {name}, pooled", rows[name].mean())
            show(f"  {name}, mean of the registers", rows.groupby("site")[name].mean().mean())


def show_simulations() -> None:
    for title, plant in PLANTS.items():
        print(title)
        for name, rate in rates_of(plant).items():
            show(f"  {name}", rate, at_most=0.1 if name.startswith("idle, worked") else None)


if __name__ == "__main__":
    if sys.argv[1:]:
        show_placebos(sys.argv[1:])
    else:
        show_simulations()
