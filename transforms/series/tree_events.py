"""Sorts a register's failures into the events of trees: each line's machines, and each class's subsystems."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from wearline.transforms.names import UNASSIGNED
from wearline.transforms.series.units import UNIT_KEY, by_asset, has_left
from wearline.transforms.values.usage import HOURS

_LEAST_SHARE_NAMED = 0.25


class TreeEvents(NamedTuple):
    """`events` has each one's `tree`, `event` and `hours` at risk, and `places` each failure's event."""

    events: pd.DataFrame
    places: np.ndarray


def failures_at(intervals: pd.DataFrame, level: str) -> pd.DataFrame:
    is_wanted = ((intervals["level"] == level) & intervals["is_failure"]).to_numpy(dtype=bool)
    return pd.DataFrame(
        {name: intervals[name].array[is_wanted] for name in ("unit", "asset", "count", "cost", "repair_h")}
    )


def running_ages_h(intervals: pd.DataFrame) -> pd.Series:
    """Each asset's hours since it last failed. Where it has several parts running, the oldest's."""
    is_running = (intervals["level"] == "asset") & intervals["is_running"]
    running = intervals.loc[is_running, ["unit", "operating_h"]]
    return running.groupby("unit", observed=True)["operating_h"].max().dropna()


def in_service(intervals: pd.DataFrame, assets: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Both tables without the machines that have left, unless all have."""
    is_gone = has_left(assets)
    if not is_gone.any() or is_gone.all():
        return intervals, assets
    return intervals[intervals["asset"].isin(assets["asset"][~is_gone])], assets[~is_gone]


def finest_level(intervals: pd.DataFrame, of_assets: pd.DataFrame) -> tuple[str, pd.DataFrame]:
    """Subsystems, or else modes, if several are named and they cover enough of the failures."""
    for level in ("subsystem", "mode"):
        failures = failures_at(intervals, level)
        if len(failures) >= _LEAST_SHARE_NAMED * len(of_assets) and failures["unit"].nunique() > 1:
            return level, failures
    is_named = of_assets["unit"] != UNASSIGNED
    return "asset", of_assets[is_named] if is_named.any() else of_assets


def on_lines(failures: pd.DataFrame, assets: pd.DataFrame) -> pd.DataFrame:
    return failures[failures["asset"].isin(assets["asset"][assets["line"].notna()])]


def line_events(failures: pd.DataFrame, assets: pd.DataFrame, kpis: pd.DataFrame) -> TreeEvents:
    """Any machine's failure stops its line. All are at risk for the hours that the line runs."""
    events, places = _events(failures, assets["line"].astype(object).set_axis(assets["asset"].astype(str)))
    return TreeEvents(events.assign(hours=events["event"].map(by_asset(kpis)["operating_h"])), places)


def level_events(
    level: str, failures: pd.DataFrame, assets: pd.DataFrame, kpis: pd.DataFrame, site: str
) -> TreeEvents:
    """The assets make one tree for the site. Subsystems or modes make one for each class."""
    own = by_asset(kpis)
    trees = assets["class"].astype(object).set_axis(assets["asset"].astype(str)).fillna(site)
    if level == "asset":
        events, places = _events(failures, pd.Series(site, index=trees.index))
        # Per hour run, an asset that was down most of the time would seem to cost many times what it did.
        lost_h = own["lost_h"].fillna(0) * (own["usage_unit"] == HOURS)
        return TreeEvents(events.assign(hours=events["event"].map(own["operating_h"] + lost_h)), places)
    events, places = _events(failures, trees)
    return TreeEvents(
        events.assign(hours=events["tree"].map(own["operating_h"].groupby(trees).sum())), places
    )


def costliest_first(events: pd.DataFrame) -> pd.DataFrame:
    """The events that had hours at risk, each with the `total` cost of its `failures`."""
    events = events.assign(total=events["failures"] * events["cost"])
    return events[events["hours"] > 0].sort_values("total", ascending=False, kind="stable")


def at_present_rates(events: pd.DataFrame, kpis: pd.DataFrame, chosen_models: pd.DataFrame) -> pd.DataFrame:
    """An asset with a trend counts at its present rate, as if its failures had taken other hours."""
    trending = chosen_models[(chosen_models["level"] == "asset") & (chosen_models["trend"] != "none")]
    trending = trending[trending["rate_now"] > 0].merge(kpis[[*UNIT_KEY, "mtbf_h"]])
    factors = (trending["rate_now"] * trending["mtbf_h"]).set_axis(trending["unit"].astype(str))
    factor = events["event"].map(factors).fillna(1)
    events = events.assign(hours=events["hours"] / factor, total=events["total"] * factor)
    return events.sort_values("total", ascending=False, kind="stable")


def _events(failures: pd.DataFrame, trees: pd.Series) -> tuple[pd.DataFrame, np.ndarray]:
    """One row for each unit that has failed in each tree, and each failure's row."""
    asset, unit = failures["asset"].astype("category").cat, failures["unit"].astype("category").cat
    tree_of_asset, names = pd.factorize(trees.reindex(asset.categories).fillna(UNASSIGNED))
    places, keys = pd.factorize(tree_of_asset[asset.codes] * len(unit.categories) + unit.codes.to_numpy())
    tree, event = np.divmod(keys, len(unit.categories))
    return pd.DataFrame({"tree": names[tree], "event": unit.categories[event]}), places
