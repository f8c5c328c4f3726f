"""A simulated coal handling plant: 23 conveyors in six segments, over three years.

Three truths are planted for the report to find, and the register is soiled as real ones are.
"""

from pathlib import Path

import numpy as np
import pandas as pd

DETERIORATING = "CV-07"
WEARING_PART, WEAR_SHAPE, WEAR_SCALE_H = "Gearbox", 3.5, 7000.0
CHRONIC = "CV-15"

SEGMENTS = {"Receiving": 4, "Stacking": 4, "Reclaiming": 5, "Crushing": 4, "Common route": 4, "Bunkering": 2}
_FIRST_DAY, _DAYS = pd.Timestamp("2022-01-01"), 1096
_HOURS = 24.0 * _DAYS
_DETERIORATION_SHAPE, _DETERIORATION_FAILURES = 3.0, 85
_NUISANCE_MTBF_H = 130.0

# Mean hours between failures, median hours to repair, median cost, and the remarks that the crews write.
_RANDOM_FAULTS = {
    "belt": (5200, 4.0, 2600, ["Belt torn at loading point", "BELT CUT BY TRAMP IRON", "belt off track"]),
    "idler": (3000, 1.2, 380, ["Idler seized", "return idler collapsed", "Troughing idlers noisy"]),
    "pulley": (16000, 6.0, 4200, ["Tail pulley lagging loose", "Head pulley shaft cracked"]),
    "motor": (8000, 2.5, 1500, ["Motor tripped on overload", "MTR OVERHEATING", "motor will not start"]),
    "chute": (3800, 1.0, 150, ["Chute blocked", "chute choked, wet coal", "Transfer chute jammed"]),
    "switch": (9000, 0.5, 90, ["Pull cord switch tripped", "pull cord tripped"]),
    "unclear": (14000, 0.8, 120, ["Stopped, reset by operator", "See shift book"]),
}
_WEAR_FAULT = (9.0, 7800, ["Gearbox worn out, replaced", "G/BOX WORN - CHANGED OUT", "gearbox gears worn"])
_NUISANCE_FAULT = (
    0.5,
    60,
    ["Pull cord switch tripped", "pull cord tripped, no cause found", "PULL CORD TRIP"],
)


def write(folder: Path, seed: int = 2022, *, is_healthy: bool = False) -> None:
    """Write the register and the asset list. A healthy plant has the random faults alone."""
    random = np.random.default_rng(seed)
    segments = [segment for segment, count in SEGMENTS.items() for _ in range(count)]
    assets = pd.DataFrame({"asset": [f"CV-{n + 1:02d}" for n in range(len(segments))], "class": segments})
    assets["length_m"] = random.integers(4, 60, len(assets)) * 10
    stops = pd.concat([_stops_of(asset, random, is_healthy) for asset in assets["asset"]])
    (folder / "registers").mkdir(parents=True, exist_ok=True)
    assets.to_csv(folder / "assets.csv", index=False, lineterminator="\n")
    register = _soiled(_as_register(stops[stops["at_h"] + stops["hours"] < _HOURS]), random)
    title = "Coal handling plant: delay register (simulated)\n\n"
    text = title + register.to_csv(index=False, lineterminator="\n")
    (folder / "registers" / "delays.csv").write_text(text, encoding="utf-8")


def _stops_of(asset: str, random: np.random.Generator, is_healthy: bool) -> pd.DataFrame:
    def stops(kind: str, at_h: np.ndarray, hours: float, cost: float, remarks: list[str]) -> pd.DataFrame:
        count = len(at_h)
        return pd.DataFrame(
            {
                "asset": asset,
                "at_h": at_h,
                "hours": hours * random.lognormal(0, 0.55, count),
                "cost": cost * random.lognormal(0, 0.4, count),
                "remark": random.choice(remarks, count),
                "kind": kind,
            }
        )

    def at_random(mtbf_h: float) -> np.ndarray:
        return random.uniform(0, _HOURS, random.poisson(_HOURS / mtbf_h))

    failures: list[tuple] = [(at_random(mtbf_h), *fault) for mtbf_h, *fault in _RANDOM_FAULTS.values()]
    if is_healthy:
        failures.append((at_random(WEAR_SCALE_H), *_WEAR_FAULT))
    else:
        # Renewals begin long before the record does, so parts are of mixed ages on the first day.
        renewals_h = np.cumsum(WEAR_SCALE_H * random.weibull(WEAR_SHAPE, 40)) - 10 * WEAR_SCALE_H
        failures.append((renewals_h[renewals_h > 0], *_WEAR_FAULT))
    if asset == CHRONIC and not is_healthy:
        failures.append((at_random(_NUISANCE_MTBF_H), *_NUISANCE_FAULT))
    if asset == DETERIORATING and not is_healthy:
        extra_h = _HOURS * random.uniform(size=_DETERIORATION_FAILURES) ** (1 / _DETERIORATION_SHAPE)
        for at_h, part in zip(np.array_split(extra_h, 4), ("belt", "idler", "pulley", "motor"), strict=True):
            failures.append((at_h, *_RANDOM_FAULTS[part][1:]))
    services_h = 24.0 * np.arange(random.integers(1, 56), _DAYS, 56) + 7
    return pd.concat(
        [
            *(stops("Breakdown", *failure) for failure in failures),
            stops("Planned", services_h, 5.0, 650, ["Eight-weekly service"]),
            stops("Standby", at_random(2500), 5.0, np.nan, ["No coal", "Waiting for rake"]),
        ]
    )


def _as_register(stops: pd.DataFrame) -> pd.DataFrame:
    stops = stops.sort_values("at_h", ignore_index=True)
    stopped = (_FIRST_DAY + pd.to_timedelta(stops["at_h"], unit="h")).dt.floor("5min")
    return pd.DataFrame(
        {
            "Conveyor": stops["asset"],
            "Stopped": stopped,
            "Restarted": stopped + pd.to_timedelta(stops["hours"], unit="h").dt.ceil("5min"),
            "Type": stops["kind"],
            "Remarks": stops["remark"],
            "Cost": stops["cost"].round(),
        }
    )


def _soiled(register: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    """Cut stops at midnight, repeat rows, leave stops open, and mistype names and dates."""

    def some(count: int) -> np.ndarray:
        return random.choice(register.index, count, replace=False)

    midnight = register["Stopped"].dt.normalize() + pd.Timedelta(days=1)
    is_cut = (register["Restarted"] > midnight) & (random.random(len(register)) < 0.5)
    second_halves = register[is_cut].assign(Stopped=midnight[is_cut], Cost=np.nan)
    register.loc[is_cut, "Restarted"] = midnight[is_cut]
    register = pd.concat([register, second_halves]).sort_values(["Stopped", "Conveyor"], ignore_index=True)

    register.loc[some(6), "Restarted"] = pd.NaT
    register.loc[some(4), "Restarted"] -= pd.Timedelta(days=30)
    for column in ("Stopped", "Restarted"):
        register[column] = register[column].dt.strftime("%d/%m/%Y %H:%M")
    register.loc[some(3), "Stopped"] = "night shift"
    register.loc[some(60), "Conveyor"] = register["Conveyor"].str.lower()
    register.loc[some(30), "Conveyor"] += " "
    return pd.concat([register, register.loc[some(18)]]).sort_index(kind="stable")
