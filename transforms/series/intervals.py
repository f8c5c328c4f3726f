"""The table of times between failures and times to repair, at every level."""

import numpy as np
import pandas as pd

from wearline.transforms.series.ages import Ages
from wearline.transforms.series.levels import LEVELS, Level, class_codes
from wearline.transforms.series.lives import life_intervals
from wearline.transforms.series.recurrences import Columns, recurrence_intervals
from wearline.transforms.timeline.build import Timeline


def interval_table(timeline: Timeline, levels: list[Level], ages: Ages, site_name: str) -> pd.DataFrame:
    parts = {level.name: (level.units, _coded(timeline, level, ages)) for level in levels}
    by_asset = parts["asset"][1]
    parts["site"] = pd.Index([site_name]), by_asset | {"unit": np.zeros_like(by_asset["unit"])}
    class_of_asset, classes = class_codes(timeline.assets)
    if len(classes):
        parts["class"] = classes, _in_order(by_asset | {"unit": class_of_asset[by_asset["asset"]]})

    names = [name for name in LEVELS if name in parts]
    all_units = pd.Index(sorted({unit for units, _ in parts.values() for unit in units}))
    for units, part in parts.values():
        part["unit"] = all_units.get_indexer(units).astype(np.int32)[part["unit"]]
    level_codes = np.array([LEVELS.index(name) for name in names], dtype=np.int8)
    sizes = [len(parts[name][1]["unit"]) for name in names]
    for _, part in parts.values():
        part["ended_at"] = timeline.period.ms_to_local(part.pop("ended_ms"))
    # Popping as it goes keeps one column, not the whole table, in memory twice.
    table = {key: np.concatenate([parts[name][1].pop(key) for name in names]) for key in list(by_asset)}
    labels = {"unit": all_units, "asset": levels[0].units, "mode": timeline.names["mode"]}
    return pd.DataFrame(
        table
        | {
            key: pd.Categorical.from_codes(table[key], values, validate=False)
            for key, values in labels.items()
        }
        | {
            "level": pd.Categorical.from_codes(np.repeat(level_codes, sizes), LEVELS, validate=False),
            "row_id": pd.arrays.IntegerArray(table["row_id"], table["row_id"] < 0),
        },
        copy=False,
    )


def _coded(timeline: Timeline, level: Level, ages: Ages) -> Columns:
    recurrences = recurrence_intervals(timeline, level, ages)
    rows = len(recurrences["unit"])
    recurrences = {"entry_h": np.zeros(rows), "last_good_h": np.full(rows, np.nan)} | recurrences
    if not (timeline.assets["form"] == "life").any():
        return recurrences
    lives = life_intervals(timeline, level)
    return _in_order({name: np.concatenate([recurrences[name], lives[name]]) for name in recurrences})


def _in_order(columns: Columns) -> Columns:
    """Sort by unit and asset. Each series is already in order of time."""
    keys = columns["unit"].astype(np.int64) << 32 | columns["asset"]
    order = np.argsort(keys, kind="stable")
    return {name: values[order] for name, values in columns.items()}
