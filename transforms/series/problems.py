"""Adds up and ranks the recurring problems, and picks those that are large enough to analyse."""

import numpy as np
import pandas as pd

from wearline.transforms.series.levels import Level, level_of
from wearline.transforms.series.other_work import is_other_work, without_places
from wearline.transforms.series.tallies import tally_losses
from wearline.transforms.timeline.build import Timeline
from wearline.transforms.timeline.coding import codes_of, names_in

# Each problem that is analysed is followed on every asset of its families, so their number is bounded.
_MOST_ANALYSED, _LEAST_FAILURES_ANALYSED = 10, 8


def rank_problems(
    timeline: Timeline, events: pd.DataFrame, downtime_per_h: float | None
) -> tuple[pd.DataFrame, Level | None]:
    """The table of problems, and the level whose units are the large ones."""
    names = names_in(events["problem"])
    if names.empty:
        return pd.DataFrame(), None
    problem = events["problem"].iloc[pd.Index(events["row_id"]).get_indexer(timeline.rows["row_id"])]
    sums = tally_losses(timeline, level_of("problem", names, codes_of(problem, names), timeline)).sums
    total = {name: values.sum(axis=1) for name, values in sums.items()}
    table = pd.DataFrame(
        {
            "problem": names,
            "failures": total["failures"].astype(np.int64),
            "downtime_h": np.where(total["repairs"] > 0, total["downtime_h"], np.nan),
            "cost": np.where(total["costed_events"] > 0, total["failure_cost"], np.nan),
        }
    )
    table["is_cause"] = table["problem"].isin(_causes(events))
    table = table.join(_seen(events), on="problem").assign(loss=_loss(table, downtime_per_h))
    table = table.sort_values(["loss", "failures"], ascending=False, kind="stable").drop(columns="loss")
    large = table["problem"][table["failures"] >= _LEAST_FAILURES_ANALYSED].head(_MOST_ANALYSED)
    units = pd.Index(sorted(large), dtype=object)
    level = level_of("problem", units, codes_of(problem, units), timeline) if len(units) else None
    return table.assign(rank=np.arange(len(table)) + 1), level


def _causes(events: pd.DataFrame) -> pd.Index:
    """The problems that are not the name of a place, and of which under half is other work."""
    labels = ["asset", "problem", "subsystem", "mode", "activity", "text"]
    rows = events.loc[events["kind"] == "failure", labels].astype("category")
    is_cause = without_places(rows)["problem"].notna() & ~is_other_work(rows)
    shares = is_cause.groupby(rows["problem"], observed=True).mean()
    return shares.index[shares > 0.5]


def _loss(table: pd.DataFrame, downtime_per_h: float | None) -> pd.Series:
    """In money where an hour has a price.

    Otherwise a share of the downtime counts as much as one of the cost.
    """
    losses = table[["downtime_h", "cost"]].fillna(0).clip(lower=0)
    if downtime_per_h:
        return downtime_per_h * losses["downtime_h"] + losses["cost"]
    return (losses / losses.sum()).sum(axis=1)


def _seen(events: pd.DataFrame) -> pd.DataFrame:
    """Where and when each problem was seen, and its commonest remark."""
    rows = events.loc[events["problem"].notna(), ["problem", "asset", "text", "started_at"]]
    by_problem = rows.groupby("problem", observed=True)
    seen = by_problem.agg(assets=("asset", "nunique"), last_at=("started_at", "max"))
    for name, column in {"worst_asset": "asset", "remark": "text"}.items():
        uses = rows.groupby(["problem", column], observed=True).size()
        usual = uses.sort_values(ascending=False, kind="stable").reset_index().drop_duplicates("problem")
        seen[name] = usual.set_index("problem")[column].astype(object)
    return seen
