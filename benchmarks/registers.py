"""Seeded, simulated registers of any size: a hundred rows an asset over three years, with free text.

Assets differ in their rates and one in fifty deteriorates. Nearly every timestamp is distinct, and so is one
remark in ten.
"""

import numpy as np
import pandas as pd

_PARTS = ("belt", "idler", "gearbox", "motor", "chute", "hyd hose", "pull cord", "pulley", "scraper", "pump")
_FAULTS = ("torn", "seized", "leaking", "tripped", "blocked", "worn", "noisy", "cracked", "replaced")
_MINUTES = 3 * 365 * 1440


def simulated_register(rows: int) -> pd.DataFrame:
    random, assets = np.random.default_rng(3), rows // 100
    rates = random.gamma(6, size=assets)
    asset = random.choice(assets, rows, p=rates / rates.sum())
    minute = np.round(_MINUTES * random.random(rows) ** np.where(asset % 50 == 0, 0.5, 1))
    start = pd.Timestamp("2021-01-01") + pd.to_timedelta(minute, "min")
    remarks = np.array([f"{part} {fault}" for part in _PARTS for fault in _FAULTS], dtype=object)
    text, is_tagged = random.choice(remarks, rows), random.random(rows) < 0.1
    text[is_tagged] += [f" see job {job}" for job in random.integers(0, 10**7, is_tagged.sum())]
    register = {
        "Equipment": pd.Categorical.from_codes(asset, [f"CV-{number}" for number in range(assets)]),
        "Start": start,
        "End": start + pd.to_timedelta(np.ceil(random.lognormal(4.5, 0.9, rows)), "min"),
        "Type": pd.Categorical.from_codes((random.random(rows) < 0.2).astype(int), ["Breakdown", "Planned"]),
        "Description": text,
        "Cost": random.gamma(2, 500, rows).round(2),
    }
    return pd.DataFrame(register).sort_values("Start", kind="stable")
