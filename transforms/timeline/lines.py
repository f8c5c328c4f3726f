"""Follows each line as if it were one machine, and stops its machines' clocks while it stands."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from wearline.transforms.timeline.build import Timeline
from wearline.transforms.timeline.period import DAY_MS, HOUR_MS
from wearline.transforms.timeline.spans import TOUCH_MS, unite
from wearline.transforms.timeline.stops import merge_stops


def with_lines(timeline: Timeline, lines: Mapping[str, Sequence[str]]) -> tuple[Timeline, Timeline | None]:
    """The machines' timeline, and one whose assets are the lines, in order of name."""
    line_of = {asset: line for line, members in lines.items() for asset in members}
    assets = timeline.assets
    assets = assets.assign(line=assets["asset"].map(line_of).where(assets["form"] == "stop", None))
    line, names = pd.factorize(assets["line"], sort=True)
    timeline = replace(timeline, assets=assets)
    if not len(names):
        return timeline, None
    members = assets[line >= 0].sort_values("has_hours", ascending=False, kind="stable")
    # A line has the hours of its first machine, and its stops are kept under that machine's number.
    firsts = members.reset_index().groupby("line")["index"].first().to_numpy()
    of_lines = _line_timeline(timeline, line, members, firsts)
    own, shared = timeline.clock.stopped, of_lines.clock.stopped
    group = np.append(own.group, firsts[shared.group])
    stopped = unite(
        group,
        np.append(own.start_ms, shared.start_ms),
        np.append(own.end_ms, shared.end_ms),
        np.append(line[own.group] < 0, np.ones(len(shared.group), bool)),
    )
    stands_with = np.where(line < 0, np.arange(len(assets)), firsts[line])
    return replace(
        timeline, clock=replace(timeline.clock, stopped=stopped, stands_with=stands_with)
    ), of_lines


def _line_timeline(
    timeline: Timeline, line: np.ndarray, members: pd.DataFrame, firsts: np.ndarray
) -> Timeline:
    spans = members.groupby("line").agg({"from_ms": "min", "to_ms": "max", "is_in_service": "max"})
    constants = {"form": "stop", "class": None, "family": None, "in_service": pd.NaT}
    assets = spans.reset_index(names="asset").assign(
        **constants, has_hours=True, is_dated=True, ends_at_record=False
    )
    rows = _line_rows(timeline, line)
    merged, clock = merge_stops(rows, rows["asset"].to_numpy()), timeline.clock
    measured = clock.measured and replace(
        clock.measured, profile_of_asset=clock.measured.profile_of_asset[firsts]
    )
    clock = replace(clock, measured=measured, stopped=merged.claimed[-1])
    return replace(timeline, assets=assets, rows=rows, merged=merged, clock=clock, notes=[])


def _line_rows(timeline: Timeline, line: np.ndarray) -> pd.DataFrame:
    """A row for each stop of a line's machine. A day's stops with no clock time are spread over that day."""
    stops = timeline.merged.stops
    stops = stops[line[stops["asset"]] >= 0]
    rows = timeline.rows.iloc[pd.Index(timeline.rows["row_id"]).get_indexer(stops["row_id"])]
    rows = rows.assign(
        asset=line[stops["asset"]],
        start_ms=np.where(rows["is_placed"], stops["start_ms"], rows["start_ms"]),
        **{name: stops[name].to_numpy() for name in ("duration_h", "cost", "mode")},
    ).reset_index(drop=True)
    length_ms = np.round(rows["duration_h"].fillna(0) * HOUR_MS)
    by_day = length_ms[~rows["is_placed"]].groupby([rows["asset"], rows["start_ms"]])
    gap_ms = np.maximum((DAY_MS - by_day.transform("sum")) // (by_day.transform("size") + 1), 2 * TOUCH_MS)
    offset_ms = by_day.cumsum() - length_ms + (by_day.cumcount() + 1) * gap_ms
    start_ms = rows["start_ms"] + offset_ms.fillna(0)
    rows = rows.assign(start_ms=start_ms, end_ms=start_ms + length_ms, is_placed=True)
    return rows.sort_values(["asset", "start_ms"], kind="stable", ignore_index=True)
