"""The intervals of parts that are replaced: each life is one, and time between lives is unobserved."""

import numpy as np
import pandas as pd

from wearline.transforms.series.levels import Level, class_codes, is_exposed, rows_of_forms
from wearline.transforms.series.recurrences import Columns
from wearline.transforms.timeline.build import Timeline
from wearline.transforms.timeline.stops import END, FAILURE


def lives_at_risk(timeline: Timeline, level: Level) -> pd.DataFrame:
    """Each life once for every unit that could have ended it, with `unit`, `is_own` and `life_h`.

    Where every life names its subsystem, that is the type of part. Otherwise a subsystem is a cause, like a
    mode, and a life that something else ended is censored.
    """
    lives, own_unit = rows_of_forms(timeline, level, "life")
    lives = lives.assign(life_h=_age_h(timeline, lives, lives["end_ms"]).fillna(lives["hours"]))
    is_typed = bool((lives["subsystem"] >= 0).all())
    if level.is_assets or (level.name == "subsystem" and is_typed):
        life = np.argsort(own_unit, kind="stable")
        unit = own_unit[life]
    else:
        like_group = class_codes(timeline.assets)[0][lives["asset"]]
        if is_typed:
            like_group = like_group * len(timeline.names["subsystem"]) + lives["subsystem"].to_numpy()
        like_group, groups = pd.factorize(like_group)
        failed_unit = np.where(lives["kind"] == FAILURE, own_unit, -1)
        unit, life = np.nonzero(
            is_exposed(failed_unit, like_group, len(level.units), len(groups))[:, like_group]
        )
    return lives.iloc[life].assign(unit=unit, is_own=own_unit[life] == unit).reset_index(drop=True)


def _age_h(timeline: Timeline, lives: pd.DataFrame, moments_ms: pd.Series) -> pd.Series:
    """Each dated part's age at a moment, or at the nearer end of its life. Null where either is missing."""
    dated = lives.loc[lives["start_ms"].notna() & moments_ms.notna(), ["asset", "start_ms", "end_ms"]]
    asset, start_ms, end_ms = (dated[name].to_numpy() for name in dated)
    at_ms = np.clip(moments_ms[dated.index].to_numpy(), start_ms, end_ms)
    age_h = timeline.clock.operating_h(asset, at_ms) - timeline.clock.operating_h(asset, start_ms)
    return pd.Series(age_h, dated.index).reindex(lives.index)


def life_intervals(timeline: Timeline, level: Level) -> Columns:
    """Coded interval rows, in order of unit, asset and time."""
    lives = lives_at_risk(timeline, level)
    series = [lives["unit"], lives["asset"]]
    # Lives form a sequence only where they are dated, single, and never on at the same time.
    is_loose = lives["start_ms"].isna() | (lives["count"] > 1)
    is_loose |= lives["start_ms"] < lives.groupby(series)["end_ms"].shift()
    is_ordered = ~is_loose.groupby(series).transform("any")
    is_failure = (lives["kind"] == FAILURE) & lives["is_own"]
    is_still_on = lives["end_ms"].isna() | (lives["end_ms"] >= timeline.period.end_ms)
    is_running = (lives["kind"] == END) & is_still_on
    entry_h = _age_h(timeline, lives, pd.Series(timeline.period.start_ms, lives.index)).fillna(0)
    # A stated life is as seen. A dated part that still runs may have failed unnoticed since its inspection.
    last_good_h = _age_h(timeline, lives, lives["last_good_ms"].where(is_failure | is_running))
    columns = {
        "unit": lives["unit"],
        "asset": lives["asset"],
        "age_h": (lives["life_h"] - entry_h).groupby(series).cumsum().where(is_ordered),
        "ended_ms": lives["end_ms"],
        "repair_h": lives["duration_h"].where(is_failure),
        "cost": lives["cost"].where(is_failure),
        "mode": lives["mode"].where(is_failure, -1),
        "row_id": lives["row_id"],
        "is_failure": is_failure,
        "operating_h": lives["life_h"],
        "entry_h": entry_h,
        "last_good_h": last_good_h.fillna(lives["last_good_h"].where(is_failure)),
        "is_from_new": pd.Series(True, index=lives.index),
        "is_running": is_running,
        "is_ordered": is_ordered,
        "count": lives["count"],
    }
    return {name: values.to_numpy() for name, values in columns.items()}
