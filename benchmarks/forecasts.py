"""The forecast's track record on three public logs.

The real logs are the public ones beside the checkout, and are passed over where they are absent. A naive
forecast of zero needs a floor, and the gain depends on it, so the gain is also shown against the floor that
suits the naive forecasts best in hindsight.
"""

from pathlib import Path
from unittest.mock import patch

from measure import show

from wearline.models.forecast import replay
from wearline.pipelines.site import load_site
from wearline.pipelines.step import run_steps
from wearline.pipelines.steps.decisions.forecasts import forecasts

SHARED = Path(__file__).resolve().parents[2] / "shared"
LOGS = {
    "Lifts, 10 days": "cases/forecasts/lifts",
    "Cluster, 180 days": "cases/forecasts/cluster",
    "Excavators, 90 days": "data/excavators/work_orders.csv",
}


def track_record(name: str, path: Path) -> None:
    site = load_site(path)
    tables = run_steps(site, "intervals")

    def gain_and_coverage(floor: float) -> tuple[float, float]:
        with patch.object(replay, "NAIVE_FLOOR", floor):
            scores = forecasts(site, tables)["backtests"].query("level == 'asset'").set_index("method")
        naive = scores["deviance"].drop("model").min()
        return 100 * (1 - scores.at["model", "deviance"] / naive), 100 * scores.at["model", "coverage"]

    gain, coverage = gain_and_coverage(replay.NAIVE_FLOOR)
    show(f"{name}: less deviance than the better naive forecast, %", gain, at_least=10)
    show(
        f"{name}: the same, at the best floor, %",
        min(gain_and_coverage(f)[0] for f in (0.01, 0.05, 0.1, 0.25, 0.5)),
    )
    show(f"{name}: coverage of the 90% intervals, %", coverage)


def main() -> None:
    for name, path in LOGS.items():
        if (SHARED / path).exists():
            track_record(name, SHARED / path)


if __name__ == "__main__":
    main()
