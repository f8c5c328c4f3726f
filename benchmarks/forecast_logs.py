"""The forecast's track record on the real registers that are long enough.

Usage: forecast_logs.py CLONES [LIST]...

CLONES and the lists are as for `reading.py`. A register counts if, with no settings, it is read right and has
100 dated failures over eight weeks or more. The figures are those of its own `backtests`. The model was
chosen without the registers of the even batches. Coverage is pooled over all forecasts, and also averaged by
register, since a few registers have most of the assets. A naive forecast of zero needs a floor, and the gain
depends on it, so it is also shown against the floor that suits each register's whole-history mean best in
hindsight.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from unittest.mock import patch

import pandas as pd
import yaml
from field import FieldRegister, lay_out
from measure import show
from scipy.stats import gmean

from wearline.models.forecast import replay
from wearline.pipelines.site import load_site
from wearline.pipelines.step import run_steps
from wearline.pipelines.steps.decisions.forecasts import forecasts

LEAST_DAYS, LEAST_FAILURES = 56, 100
HELD_OUT_BATCHES = (2, 4, 6)
# Lists of the orders that are still open, which are no history of failures, and a second copy of one log.
LEFT_OUT = ("sap-notifications", "housewares-open-orders", "trams-out-of-service", "pultrusion-csv")
FLOORS = (0.01, 0.05, 0.1, 0.25, 0.5)


def track_record(register: FieldRegister) -> dict[str, float] | None:
    if register.site.name in LEFT_OUT or not register.is_right():
        return None
    site = load_site(register.site)
    tables = run_steps(site, "backtests")
    dated = tables["dated"]
    if dated is None or dated.days < LEAST_DAYS or len(dated.by_asset.day) < LEAST_FAILURES:
        return None

    def against_floor(floor: float) -> float:
        with patch.object(replay, "NAIVE_FLOOR", floor):
            deviance = forecasts(site, tables)["backtests"].set_index(["level", "method"])["deviance"]
        return deviance["asset", "model"] / deviance["asset", "whole_history"]

    record = {"asset_best_floor": max(map(against_floor, FLOORS))}
    for level in ("asset", "site"):
        scores = tables["backtests"][tables["backtests"]["level"] == level].set_index("method")
        model, deviance = scores.loc["model"], scores["deviance"]
        record |= {
            f"{level}_whole": model["deviance"] / deviance["whole_history"],
            f"{level}_better": model["deviance"] / deviance.drop("model").min(),
            f"{level}_coverage": model["coverage"],
            f"{level}_n": model["n"],
        }
    return record


def summarise(title: str, logs: pd.DataFrame) -> None:
    print(f"\n{title}: {len(logs)} registers\n{logs.round(2).to_string()}")
    show("Assets: deviance over the whole-history mean's", gmean(logs["asset_whole"]), at_most=0.9)
    show("  the median register", logs["asset_whole"].median())
    show("  the worst register", logs["asset_whole"].max(), at_most=1.1)
    show("  at each register's best floor", gmean(logs["asset_best_floor"]))
    show("  over the better naive forecast's", gmean(logs["asset_better"]))
    show("Sites: deviance over the whole-history mean's", gmean(logs["site_whole"]))
    show("  over the better naive forecast's", gmean(logs["site_better"]))
    show("  registers on which it beat both", (logs["site_better"] < 1).sum())
    for level in ("asset", "site"):
        coverage, n = 100 * logs[f"{level}_coverage"], logs[f"{level}_n"]
        show(f"Coverage of {n.sum():,} {level} forecasts, %", coverage @ n / n.sum(), at_least=85, at_most=95)
        show("  averaged by register", coverage.mean())


def records(listed: Path, clones: Path) -> Iterator[dict[str, object]]:
    batches = {entry["name"]: entry.get("batch") for entry in yaml.safe_load(listed.read_text("utf-8"))}
    with tempfile.TemporaryDirectory() as folder:
        for register in lay_out(listed, clones, Path(folder)):
            if record := track_record(register):
                name = register.site.name
                yield {"register": name, "is_held_out": batches[name] in HELD_OUT_BATCHES, **record}


def main(clones: Path, *lists: Path) -> None:
    lists = lists or (Path(__file__).with_name("field_registers.yaml"),)
    logs = pd.DataFrame(each for listed in lists for each in records(listed, clones)).set_index("register")
    for is_held_out, group in logs.groupby(logs.pop("is_held_out")):
        summarise("Held out" if is_held_out else "Used to choose the model", group)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        raise SystemExit(__doc__)
    main(*map(Path, sys.argv[1:]))
