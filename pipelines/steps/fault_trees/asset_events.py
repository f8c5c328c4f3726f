"""What the register says of an event that names `assets`: its lives, their ages, its repairs and its cost."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wearline.models.fault_tree import Life
from wearline.models.markov.rates import UNSEEN_FAILURES, rate_with_no_failure
from wearline.pipelines.inputs.named_assets import asset_figures
from wearline.pipelines.settings.yaml_file import KeyPath
from wearline.pipelines.site import Site
from wearline.pipelines.steps.fault_trees.failure_costs import Costing, failures_at


@dataclass(frozen=True)
class Recorded:
    """`repair_rate` and `cost` are None where the register can't give them."""

    lives: tuple[Life, ...] = ()
    repair_rate: float | None = None
    repairs: float | None = None
    cost: float | None = None
    cost_error: float = 0.0
    borrows_cost: bool = False


@dataclass(frozen=True)
class Records:
    site: Site
    intervals: pd.DataFrame
    kpis: pd.DataFrame
    chosen_models: pd.DataFrame

    @cached_property
    def costing(self) -> Costing:
        return Costing.of(self._failures, self.site.settings.costs.downtime_per_h)

    def of(self, keys: KeyPath, assets: Sequence[str]) -> Recorded:
        """The assets are in series. One with no operating hours leaves the event without lives."""
        if not assets:
            return Recorded()
        figures = asset_figures(self.site, keys, assets, self.kpis, self.chosen_models)
        has_run = (figures["operating_h"] > 0).all()
        lives = self._lives(figures) if has_run else ()
        repairs = float(figures["repairs"].sum())
        repair_h = (figures["mttr_h"] * figures["repairs"]).sum() / repairs if repairs else 0
        if not figures["failures"].any():
            repair_h, repairs = self.costing.site_repair_h, 1
        own = self._failures[self._failures["unit"].isin(assets)]
        costs = self.costing.by_group(own, np.zeros(len(own), dtype=int), 1).iloc[0]
        cost = float(costs["cost"]) if self.costing.unit else None
        repair_rate = 1 / repair_h if repair_h > 0 else None
        return Recorded(lives, repair_rate, repairs, cost, float(costs["cost_error"]), bool(costs["borrows"]))

    @cached_property
    def _failures(self) -> pd.DataFrame:
        return failures_at(self.intervals, "asset")

    @cached_property
    def _ages_h(self) -> pd.Series:
        """Where an asset has several parts running, the oldest's."""
        is_running = (self.intervals["level"] == "asset") & self.intervals["is_running"]
        running = self.intervals.loc[is_running, ["unit", "operating_h"]]
        return running.groupby("unit", observed=True)["operating_h"].max().dropna()

    def _lives(self, figures: pd.DataFrame) -> tuple[Life, ...]:
        failed = figures[figures["failures"] > 0]
        if failed.empty:
            return (Life.of_rate(rate_with_no_failure(figures["operating_h"].min()).value, UNSEEN_FAILURES),)
        return tuple(self._life(str(name), row) for name, row in failed.iterrows())

    def _life(self, asset: str, figures: pd.Series) -> Life:
        failures = float(figures["failures"])
        if figures["weibull_shape"] > 0:
            age_h = float(self._ages_h.get(asset, 0))
            return Life(figures["weibull_scale_h"], figures["weibull_shape"], age_h, failures)
        if figures["model"] in ("power_law", "recent_rate") and figures["rate_now_lower"] > 0:
            return Life.of_rate(figures["rate_now"], min(_failures_worth(figures), failures))
        return Life.of_rate(failures / figures["operating_h"], failures)


def _failures_worth(figures: pd.Series) -> float:
    """How many failures at a constant rate would give 90% bounds as wide as the present rate's."""
    return max((2 * 1.645 / np.log(figures["rate_now_upper"] / figures["rate_now_lower"])) ** 2, 1)
