"""The lives of the parts in a log of stops, where they are not just the gaps between failures.

A planned replacement ends a life and starts another, and each of several like parts has a life of its own.
"""

import numpy as np
import pandas as pd

from wearline.transforms.series.ages import Ages
from wearline.transforms.series.history import History
from wearline.transforms.series.levels import Level, like_groups
from wearline.transforms.series.recurrences import AGE_DECIMALS, exposed_series
from wearline.transforms.series.renewals import find_renewals
from wearline.transforms.text.positions import SEVERAL
from wearline.transforms.timeline.build import Timeline
from wearline.transforms.timeline.spans import run_starts
from wearline.transforms.timeline.stops import FAILURE, PLANNED, merge_stops

RENEWALS, POSITIONS, UNKNOWN_POSITIONS = LIFE_BASES = ("renewals", "positions", "unknown_positions")
# Positions are followed if this share of a unit's rows give one. Short of that, the second share is still
# enough to show that a machine has several.
_FOLLOWED_SHARE, _SEVERAL_SHARE = 0.8, 0.2
# A row with no position cuts short every life on its machine. With more than this many to a life, few end.
_MOST_BLIND_PER_LIFE = 3
_LEAST_USES = 2
# In the order in which they are taken at one age.
_FAILED, _RENEWED, _BLIND, _END = range(4)
_SERIES = ["unit", "asset", "position"]


def part_life_table(history: History, levels: list[Level], events: pd.DataFrame) -> pd.DataFrame | None:
    timeline = history.timeline
    levels = [level for level in levels if level.name in ("subsystem", "problem")]
    if not levels or (timeline.assets["form"] == "life").any():
        return None
    event = pd.Index(events["row_id"]).get_indexer(timeline.rows["row_id"])
    said = events[["kind", "item", "part", "activity", "position"]].iloc[event]
    tables = [_lives_of_level(timeline, history.ages, level, said) for level in levels]
    tables = [table for table in tables if table is not None]
    return pd.concat(tables, ignore_index=True) if tables else None


def _lives_of_level(timeline: Timeline, ages: Ages, level: Level, said: pd.DataFrame) -> pd.DataFrame | None:
    renewals = find_renewals(level, said)
    ends = renewals.ends.assign(asset=timeline.rows["asset"].to_numpy()[renewals.ends["row"]])
    ends, positions = _with_positions(ends[timeline.assets["has_hours"].to_numpy()[ends["asset"]]], said)
    basis = _bases(ends, renewals.is_of_like_parts)
    if basis.empty:
        return None
    ends = ends[ends["unit"].isin(basis.index)]
    followed = basis.index[basis == POSITIONS]
    # Where positions are not followed, the machine has one, with no name.
    ends = ends.assign(position=ends["position"].where(ends["unit"].isin(followed), len(positions)))
    ends = ends.drop_duplicates(["row", "unit", "position"])
    series = _series(timeline, level, ends, len(positions))
    marks = _marks(timeline, ages, ends)
    is_blind = marks["position"] < 0
    blind = marks[is_blind].drop(columns="position").merge(series).assign(mark=_BLIND, row_id=-1)
    last_ms = timeline.assets["to_ms"].where(timeline.assets["is_dated"]).to_numpy()[series["asset"]]
    closing = series.assign(age_h=ages.end_age_h[series["asset"]], mark=_END, ended_ms=last_ms, row_id=-1)
    frames = [frame for frame in (marks[~is_blind], blind, closing) if len(frame)]
    lives = _lives(pd.concat(frames, ignore_index=True), timeline, ages)
    return lives.assign(
        level=level.name,
        unit=level.units.to_numpy()[lives["unit"]],
        asset=timeline.assets["asset"].to_numpy()[lives["asset"]],
        position=np.array([*positions, None], object)[lives["position"]],
        life_basis=basis[lives["unit"]].to_numpy(),
    )


def _with_positions(ends: pd.DataFrame, said: pd.DataFrame) -> tuple[pd.DataFrame, pd.Index]:
    """A row for each position that each end names, as a code, or -1.

    "Left" is no position of a unit that also has a "left front", and numbers that seldom recur are tickets'.
    """
    written = said["position"].astype("category").cat
    each = written.categories.to_series(index=range(len(written.categories))).astype(object)
    each = each.map(lambda text: text.split(SEVERAL)).explode()
    codes, positions = pd.factorize(each, sort=True)
    ends = ends.assign(written=written.codes.to_numpy()[ends["row"]])
    ends = ends.join(pd.Series(codes, each.index, name="position"), on="written").drop(columns="written")
    ends["position"] = ends["position"].fillna(-1).astype(np.int64)
    ends = ends.reset_index(drop=True)
    for _, own in ends[ends["position"] >= 0].groupby("unit")["position"]:
        uses = own.value_counts()
        words = [positions[code].split() for code in uses.index[uses > 1]]
        shorter = {" ".join(each[:at] + each[at + 1 :]) for each in words for at in range(len(each))}
        is_vague = positions.isin(shorter)[own]
        if len(own) < _LEAST_USES * len(uses):
            ends.loc[own.index, "position"] = -1
        elif is_vague.mean() < 0.5:  # A few remarks that say more don't make all the rest vague.
            ends.loc[own.index[is_vague], "position"] = -1
    return ends, positions


def _bases(ends: pd.DataFrame, is_of_like_parts: np.ndarray) -> pd.Series:
    """What the lives of each unit rest on. One whose lives are just the gaps between failures is left out."""
    placed = ends[ends["position"] >= 0]
    by_unit = ends.assign(is_placed=ends["position"] >= 0).groupby("unit")
    share, is_renewed = by_unit["is_placed"].mean(), ~by_unit["is_failure"].all()
    seen = placed.groupby(["unit", "asset"])["position"].nunique()
    most = seen.groupby("unit").max().reindex(share.index, fill_value=0)
    is_followed = (most > 1) & (share >= _FOLLOWED_SHARE) & ((1 - share) * most <= _MOST_BLIND_PER_LIFE)
    has_several = is_of_like_parts[share.index] | ((most > 1) & (share >= _SEVERAL_SHARE))
    basis = np.select([is_followed, has_several, is_renewed], [POSITIONS, UNKNOWN_POSITIONS, RENEWALS], "")
    return pd.Series(basis, share.index, object)[basis != ""]


def _series(timeline: Timeline, level: Level, ends: pd.DataFrame, unnamed: int) -> pd.DataFrame:
    """Every position of every asset. A machine also has those that most of its like are seen to have."""
    group = like_groups(timeline.assets)[0]
    unit, asset = exposed_series(timeline, level)
    exposed = pd.DataFrame({"unit": unit, "asset": asset, "group": group[asset]})
    seen = ends.loc[ends["position"] >= 0, _SERIES].drop_duplicates()
    seen["group"] = group[seen["asset"]]
    heard = seen.groupby(["unit", "group"])["asset"].transform("nunique")
    is_usual = 2 * seen.groupby(["unit", "group", "position"])["asset"].transform("size") > heard
    usual = seen.loc[
        is_usual | (seen["position"] == unnamed), ["unit", "group", "position"]
    ].drop_duplicates()
    return pd.concat([seen, exposed.merge(usual)])[_SERIES].drop_duplicates()


def _marks(timeline: Timeline, ages: Ages, ends: pd.DataFrame) -> pd.DataFrame:
    """Each end with its age. Rows of one position that overlap are one."""
    ends = ends.sort_values([*_SERIES, "row"])
    rows = timeline.rows.iloc[ends["row"]].reset_index(drop=True)
    rows = rows.assign(
        kind=np.where(ends["is_failure"], FAILURE, PLANNED),
        group=np.cumsum(run_starts(*(ends[name].to_numpy() for name in _SERIES))) - 1,
        age_h=ages.row_age_h[ends["row"]],
        start_ms=rows["start_ms"].where(rows["form"] == "stop", rows["end_ms"]),
    )
    dated = rows[rows["form"] == "stop"]
    marks = [rows[rows["age_h"].notna()]]
    if len(dated):
        stops = merge_stops(dated, dated["group"].to_numpy()).stops
        stops = stops[stops["start_ms"] >= timeline.calendar.start_ms]
        asset = stops["asset"].to_numpy()
        age_h = timeline.clock.operating_h(asset, stops["start_ms"].to_numpy()) - ages.origin_h[asset]
        marks.append(stops.assign(age_h=np.clip(age_h, 0, ages.end_age_h[asset])))
    found = pd.concat([each[["group", "kind", "age_h", "start_ms", "row_id"]] for each in marks])
    return (
        ends[_SERIES]
        .drop_duplicates()
        .iloc[found["group"]]
        .assign(
            age_h=found["age_h"].to_numpy(),
            mark=np.where(found["kind"] == FAILURE, _FAILED, _RENEWED),
            ended_ms=found["start_ms"].to_numpy(),
            row_id=found["row_id"].to_numpy(),
        )
    )


def _lives(marks: pd.DataFrame, timeline: Timeline, ages: Ages) -> pd.DataFrame:
    """A life runs from each mark to the next. After a blind one, the part's age is unknown."""
    marks = marks.assign(age_h=marks["age_h"].round(AGE_DECIMALS)).sort_values([*_SERIES, "age_h", "mark"])
    asset, mark, age_h, row_id = (marks[name].to_numpy() for name in ("asset", "mark", "age_h", "row_id"))
    is_first = run_starts(*(marks[name].to_numpy() for name in _SERIES))
    life_h = np.where(is_first, age_h, np.diff(age_h, prepend=0)).round(AGE_DECIMALS)
    lives = marks[_SERIES].assign(
        operating_h=life_h,
        is_failure=mark == _FAILED,
        is_renewal=mark == _RENEWED,
        is_from_new=np.where(is_first, ages.is_from_new[asset], np.roll(mark, 1) != _BLIND),
        is_running=(mark == _END) & timeline.assets["is_in_service"].to_numpy()[asset],
        ended_at=timeline.period.ms_to_local(marks["ended_ms"].to_numpy()),
        row_id=pd.arrays.IntegerArray(row_id, row_id < 0),
    )
    return lives[(life_h > 0) | lives["is_running"] | (lives["is_failure"] & ~is_first)]
