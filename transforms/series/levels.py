"""Sorts the timeline's rows into the units of each level, and merges each unit's own stops."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.transforms.notes import Note
from wearline.transforms.timeline.build import Timeline, rows_where
from wearline.transforms.timeline.stops import MergedStops, merge_stops

LEVELS = ("site", "class", "asset", "subsystem", "mode", "problem", "line")
# Every subsystem and mode is followed on every asset, so their number has to be bounded.
_MOST_UNITS = 1000
_LEAST_UNITS = 20
_SERIES_ALLOWED = 1_000_000


@dataclass(frozen=True)
class Level:
    """The units of one level that is made from rows: asset, subsystem, mode or problem.

    A series is one unit on one asset, numbered `unit * assets + asset`; `merged` groups stops by it.
    `unit_of_row` is -1 for a row that belongs to no unit.
    """

    name: str
    units: pd.Index
    unit_of_row: np.ndarray
    merged: MergedStops

    @property
    def is_assets(self) -> bool:
        return self.name == "asset"

    def unit_of(self, group: np.ndarray, assets: int) -> np.ndarray:
        return group if self.is_assets else group // assets

    def asset_of(self, group: np.ndarray, assets: int) -> np.ndarray:
        return group if self.is_assets else group % assets


def split_levels(timeline: Timeline) -> tuple[list[Level], list[Note]]:
    rows, assets = timeline.rows, timeline.assets
    levels = [asset_level(timeline)]
    notes = []
    carriers = len(assets) + int((rows["form"] == "life").sum())
    most = int(np.clip(max(_SERIES_ALLOWED, len(rows)) // carriers, _LEAST_UNITS, _MOST_UNITS))
    for name, units in timeline.names.items():
        unit_of_row = rows[name].to_numpy()
        if len(units) > most:
            text = f"There are {len(units):,} {name}s. All but the {most} commonest are taken as one."
            notes.append(Note("Levels", text))
            units, unit_of_row = _lump_rare(name, units, unit_of_row, most)
        if len(units):
            levels.append(level_of(name, units, unit_of_row, timeline))
    return levels, notes


def asset_level(timeline: Timeline) -> Level:
    return Level(
        "asset", pd.Index(timeline.assets["asset"]), timeline.rows["asset"].to_numpy(), timeline.merged
    )


def level_of(name: str, units: pd.Index, unit_of_row: np.ndarray, timeline: Timeline) -> Level:
    return Level(name, units, unit_of_row, _merge_own(timeline.rows, unit_of_row, len(timeline.assets)))


def _lump_rare(name: str, units: pd.Index, unit_of_row: np.ndarray, most: int) -> tuple[pd.Index, np.ndarray]:
    counts = np.bincount(unit_of_row[unit_of_row >= 0], minlength=len(units))
    kept = np.sort(np.argsort(-counts, kind="stable")[:most])
    places = np.append(np.full(len(units), most, dtype=np.int32), -1)
    places[kept] = np.arange(most)
    return units[kept].append(pd.Index([f"all rarer {name}s"])), places[unit_of_row]


def _merge_own(rows: pd.DataFrame, unit_of_row: np.ndarray, assets: int) -> MergedStops:
    own = np.flatnonzero((rows["form"] == "stop").to_numpy() & (unit_of_row >= 0))
    own = own[np.argsort(unit_of_row[own].astype(np.min_scalar_type(unit_of_row.max())), kind="stable")]
    wanted = ["row_id", "asset", "kind", "mode", "start_ms", "is_placed", "duration_h", "cost"]
    sorted_rows = pd.DataFrame({name: rows[name].to_numpy()[own] for name in wanted}, copy=False)
    return merge_stops(
        sorted_rows, unit_of_row[own].astype(np.int64) * assets + sorted_rows["asset"].to_numpy()
    )


def class_codes(assets: pd.DataFrame) -> tuple[np.ndarray, pd.Index]:
    """Each asset's place among the classes, or -1."""
    return pd.factorize(assets["class"], sort=True)


def like_groups(assets: pd.DataFrame) -> tuple[np.ndarray, int]:
    """Each asset's group, and how many there are: its class, its family, or all that have no like."""
    has_likes = assets["family"].duplicated(keep=False)
    group, names = pd.factorize(
        assets["class"].where(assets["class"].notna(), assets["family"].where(has_likes))
    )
    return group, len(names) + 1


def is_exposed(unit: np.ndarray, like_group: np.ndarray, units: int, groups: int) -> np.ndarray:
    """Whether each group of like things can suffer each unit's failures: it can if it ever has."""
    exposed = np.zeros((units, groups), dtype=bool)
    exposed[unit[unit >= 0], like_group[unit >= 0]] = True
    return exposed


def rows_of_forms(timeline: Timeline, level: Level, *forms: str) -> tuple[pd.DataFrame, np.ndarray]:
    """The rows of these forms, and the unit of each."""
    is_wanted = timeline.rows["form"].isin(forms).to_numpy()
    return rows_where(timeline.rows, is_wanted), level.unit_of_row[is_wanted]
