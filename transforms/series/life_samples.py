"""The lives that a fit or a comparison takes from the `intervals` table, and the attributes to compare."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from wearline.transforms.series.units import UNIT_KEY

_OF_LIVES = ("operating_h", "entry_h", "last_good_h", "is_failure", "is_from_new", "count")
_MOST_GROUPS = 12
_MOST_ATTRIBUTES = 8
_MOST_LIVES = 4_000

ByAttribute = dict[str, pd.Series]


def life_ages_h(intervals: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The hours, `entry_h` and `last_good_h` of lives. A running part counts only until last seen sound."""
    entry_h, age_h, last_good_h = (
        intervals[name].to_numpy() for name in ("entry_h", "operating_h", "last_good_h")
    )
    last_good_h = np.clip(last_good_h, entry_h, age_h)
    return np.where(intervals["is_failure"], age_h, np.fmin(age_h, last_good_h)), entry_h, last_good_h


def with_part_lives(
    keys: pd.DataFrame, sizes: np.ndarray, intervals: pd.DataFrame, part_lives: pd.DataFrame
) -> tuple[np.ndarray, pd.DataFrame, np.ndarray]:
    """Some units' `sizes` and `intervals`, with part lives for those that have any; and `life_basis`."""
    basis = np.full(len(keys), None)
    places = keys.astype(str).assign(place=np.arange(len(keys)))
    own = part_lives.astype({"level": str, "unit": str}).merge(places)
    if own.empty:
        return sizes, intervals, basis
    basis[own["place"]] = own["life_basis"]
    own = own.assign(entry_h=0.0, last_good_h=np.nan, count=1)
    is_kept = np.repeat(pd.isna(basis), sizes)
    place = np.append(np.repeat(np.arange(len(keys)), sizes)[is_kept], own["place"])
    order = np.argsort(place, kind="stable")
    columns = {name: np.append(intervals[name].to_numpy()[is_kept], own[name])[order] for name in _OF_LIVES}
    return np.bincount(place, minlength=len(keys)), pd.DataFrame(columns), basis


def is_asset_life(intervals: pd.DataFrame) -> pd.Series:
    return (intervals["level"] == "asset") & intervals["is_from_new"] & (intervals["operating_h"] > 0)


def _ranking_age_h(intervals: pd.DataFrame) -> np.ndarray:
    """For methods that put lives in order, a failure found at an inspection is taken half way to it."""
    age_h, _, last_good_h = life_ages_h(intervals)
    return (age_h + np.fmin(age_h, last_good_h)) / 2


def lives_by_mode(intervals: pd.DataFrame, parts: pd.Series) -> Iterator[tuple[str, str, pd.DataFrame]]:
    """The level, name and lives of the site and of each class, if its parts fail in several modes."""
    if parts.empty:
        return
    is_pooled = intervals["level"].isin(["site", "class"]) & intervals["asset"].isin(parts)
    for (level, unit), own in (
        intervals[is_pooled].dropna(subset="operating_h").groupby(UNIT_KEY, observed=True)
    ):
        modes = own["mode"].astype(object).fillna("unrecorded").astype(str)
        # A mean life needs parts that were seen from new.
        if modes[own["is_failure"]].nunique() > 1 and own["entry_h"].min() == 0:
            yield (
                level,
                unit,
                own[["is_failure", "count", "entry_h"]].assign(hours=_ranking_age_h(own), mode=modes),
            )


def attribute_values(
    assets: pd.DataFrame, attributes: pd.DataFrame, parts: pd.Series
) -> tuple[ByAttribute, ByAttribute]:
    """Each asset's value of the attributes that sort assets into a few groups, and of the numeric ones."""
    labels = {"class": assets["class"].set_axis(assets["asset"].astype(str)).dropna().astype(str)}
    labels["asset"] = parts.astype(str).set_axis(parts.astype(str))
    numbers = {}
    for name, cells in attributes.groupby("attribute", observed=True, sort=False):
        cells = cells.set_axis(cells["asset"].astype(str))
        if cells["number"].nunique() > 2:
            numbers[str(name)] = cells["number"].dropna()
        elif cells["value"].nunique() < len(cells):
            labels[str(name)] = cells["value"].dropna().astype(str)
    usable = [(name, values) for name, values in labels.items() if 1 < values.nunique() <= _MOST_GROUPS]
    return dict(usable[:_MOST_ATTRIBUTES]), dict(list(numbers.items())[:_MOST_ATTRIBUTES])


def sampled_lives(intervals: pd.DataFrame) -> pd.DataFrame:
    """The assets' lives, or a seeded sample of a long register's: lifelines takes its time over each."""
    rows = np.flatnonzero(is_asset_life(intervals))
    if len(rows) > _MOST_LIVES:
        rows = np.sort(np.random.default_rng(0).choice(rows, _MOST_LIVES, replace=False))
    sampled = intervals.iloc[rows]
    lives = sampled[["asset", "entry_h", "is_failure", "count"]].assign(hours=_ranking_age_h(sampled))
    return (
        lives[lives["hours"] > lives["entry_h"]].reset_index(drop=True).astype({"asset": str, "count": int})
    )


def with_values(lives: pd.DataFrame, attributes: ByAttribute) -> dict[str, pd.DataFrame]:
    """For each attribute, the lives of the assets that have a `value` of it."""
    lives = lives.assign(failures=lives["count"] * lives["is_failure"])
    return {
        name: lives.assign(value=lives["asset"].map(values)).dropna(subset="value")
        for name, values in attributes.items()
    }
