"""A simulated year of five load-haul-dump machines, each with eight subsystems.

Only the counts of failures are real: they are Table 2 of Balaraju, Govinda Raj and Murthy (2018), which
prints no events. Times and costs are drawn, and two truths are planted: one machine deteriorates, and
tyres wear out.
"""

from pathlib import Path

import numpy as np
import pandas as pd

DETERIORATING, WEARING_PART = "E6-LHD6", "Tyre"

# Median hours to repair, median cost, and the modes of each subsystem.
_SUBSYSTEMS = {
    "Engine": (9.0, 42_000, ["Piston and cylinder", "Radiator", "O-ring"]),
    "Brake": (4.0, 12_000, ["Brake oil leak", "Brake jam"]),
    "Body": (7.0, 18_000, ["Bucket wear", "Weld crack"]),
    "Tyre": (3.0, 55_000, ["Tyre worn through"]),
    "Hydraulic": (3.5, 9_000, ["Hydraulic leak", "Suspension"]),
    "Electrical": (1.5, 4_000, ["Cable reel", "Socket", "Sensor"]),
    "Transmission": (12.0, 60_000, ["Gear train", "Lubrication"]),
    "Mechanical": (4.5, 8_000, ["Structure", "Chassis"]),
}
FAILURES = pd.DataFrame.from_dict(
    {
        "E1-LHD1": [8, 5, 4, 9, 6, 9, 4, 16],
        "E2-LHD2": [8, 0, 0, 4, 2, 16, 1, 24],
        "E3-LHD3": [8, 7, 5, 10, 5, 12, 6, 12],
        "E5-LHD5": [6, 5, 4, 10, 6, 19, 4, 24],
        "E6-LHD6": [7, 5, 5, 10, 6, 19, 5, 30],
    },
    orient="index",
    columns=list(_SUBSYSTEMS),
)
_FIRST_DAY, _HOURS = pd.Timestamp("2014-04-01"), 24.0 * 365
_DETERIORATION_SHAPE, _WEAR_SHAPE = 2.0, 4.0
_LEAST_RUN_H = 1.0


def write(folder: Path, seed: int = 2014) -> None:
    random = np.random.default_rng(seed)
    register = pd.concat([_failures_of(machine, random) for machine in FAILURES.index])
    (folder / "registers").mkdir(parents=True, exist_ok=True)
    register.sort_values(["Stopped", "Machine"]).to_csv(
        folder / "registers" / "breakdowns.csv",
        index=False,
        date_format="%Y-%m-%d %H:%M",
        lineterminator="\n",
    )


def _year_shares(machine: str, subsystem: str, random: np.random.Generator) -> np.ndarray:
    """How far through the machine's running each failure falls."""
    count = FAILURES.loc[machine, subsystem]
    if subsystem == WEARING_PART:
        lives = random.weibull(_WEAR_SHAPE, count + 1)
        lives[[0, -1]] *= random.random(2)
        return lives.cumsum()[:-1] / lives.sum()
    return random.random(count) ** (1 / _DETERIORATION_SHAPE if machine == DETERIORATING else 1)


def _failures_of(machine: str, random: np.random.Generator) -> pd.DataFrame:
    """Repairs are slotted in between runs, so that no two stops overlap and every failure counts."""
    failures = pd.DataFrame(
        {
            "share": share,
            "Subsystem": subsystem,
            "Mode": random.choice(modes),
            "hours": repair_h * random.lognormal(0, 0.6),
            "Cost": round(cost * random.lognormal(0, 0.4), -2),
        }
        for subsystem, (repair_h, cost, modes) in _SUBSYSTEMS.items()
        for share in _year_shares(machine, subsystem, random)
    ).sort_values("share")
    taken_h = failures["hours"] + _LEAST_RUN_H
    at_h = failures["share"] * (_HOURS - taken_h.sum()) + taken_h.cumsum() - taken_h
    stopped = (_FIRST_DAY + pd.to_timedelta(at_h, unit="h")).dt.floor("5min")
    restarted = stopped + pd.to_timedelta(failures["hours"], unit="h").dt.ceil("5min")
    times = pd.DataFrame({"Machine": machine, "Stopped": stopped, "Restarted": restarted})
    return times.join(failures[["Subsystem", "Mode", "Cost"]].astype({"Cost": int}))
