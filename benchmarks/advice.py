"""Whether the advice finds what was planted, how often it cries wolf, and how it does against a Pareto.

Usage: advice.py [CLONES [LIST]...]

The plants are simulated. With CLONES and the lists, as for `reading.py`, it also averages `advice_replays`
over the real registers that are read right with no settings, each register counting once.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import pandas as pd
from field import FieldRegister, lay_out
from measure import show

from wearline.data import example_sites
from wearline.data.simulation import coal_plant
from wearline.pipelines.site import load_site
from wearline.pipelines.step import run_steps

PLANTS = 60
PLANTED = {
    ("overhaul", coal_plant.DETERIORATING),
    ("replace_at_age", coal_plant.WEARING_PART),
    ("remove_chronic", coal_plant.CHRONIC),
}
# Shares closer than this are a draw.
DRAW = 0.01


def actions_of(seed: int, *, is_healthy: bool) -> pd.DataFrame:
    with tempfile.TemporaryDirectory() as folder:
        coal_plant.write(Path(folder), seed, is_healthy=is_healthy)
        shutil.copy(next(site for site in example_sites() if site.name == "coal-plant") / "site.yaml", folder)
        return run_steps(load_site(Path(folder)), "actions")["actions"]


def tested(actions: pd.DataFrame) -> set[tuple[str, str]]:
    """Those that claim more than a loss's size."""
    rows = actions[actions["strength"].isin(["strong", "moderate"])]
    return {(row.kind, row.unit.split()[0]) for row in rows.itertuples()}


def simulated() -> None:
    alarmed = sum(bool(tested(actions_of(seed, is_healthy=True))) for seed in range(PLANTS))
    show(f"Of {PLANTS} healthy plants, those given a tested finding", alarmed)
    ailing = [actions_of(seed, is_healthy=False) for seed in range(PLANTS)]
    for first in (3, 5):
        told = sum(tested(actions.head(first)) >= PLANTED for actions in ailing)
        show(f"Of {PLANTS} ailing plants, those with all three problems in the first {first}", told)
    show("  those given another tested finding too", sum(bool(tested(each) - PLANTED) for each in ailing))


def replayed(register: FieldRegister) -> pd.Series | None:
    if not register.is_right():
        return None
    replays = run_steps(load_site(register.site), "advice_replays")["advice_replays"]
    return replays.filter(like="_share").mean().rename(register.site.name) if len(replays) else None


def real(clones: Path, *lists: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        lists = lists or (Path(__file__).with_name("field_registers.yaml"),)
        found = [replayed(each) for listed in lists for each in lay_out(listed, clones, Path(folder))]
    logs = pd.DataFrame([each for each in found if each is not None])
    print(logs.round(2).to_string())
    show(f"Over {len(logs)} registers, the loss on what was advised, %", 100 * logs["advised_share"].mean())
    for name in ("pareto_share", "like_pareto_share"):
        lead = logs["advised_share"] - logs[name]
        show(f"  {name}, %", 100 * logs[name].mean(), at_most=100 * logs["advised_share"].mean())
        print(f"    the advice wins in {(lead > DRAW).sum()}, and loses in {(lead < -DRAW).sum()}")


if __name__ == "__main__":
    real(*map(Path, sys.argv[1:])) if sys.argv[1:] else simulated()
