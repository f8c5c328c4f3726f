"""The hours and stops of a system's assets, on the same terms as its model."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from wearline.transforms.series.units import by_asset

_HOUR = pd.Timedelta(hours=1)
_MOST_SHARE_UNTIMED = 0.1


class BlockAssets(NamedTuple):
    """A block's assets. They take turns if they are its units, and only those `needed` run."""

    names: Sequence[str]
    needed: int
    takes_turns: bool


def asset_spans(assets: pd.DataFrame, kpis: pd.DataFrame) -> pd.DataFrame:
    """Each asset's hours, and the calendar hours over which it was observed."""
    spans = assets.set_index(assets["asset"].astype(str))[["observed_from", "observed_to"]]
    hours = by_asset(kpis)[["scheduled_h", "operating_h", "downtime_h"]]
    # A line's machine is down whenever the line is, and for no reason that the system should count twice.
    lines = kpis[kpis["level"] == "line"]
    line_down_h = assets["line"].map(lines["downtime_h"].set_axis(lines["unit"].astype(str)))
    hours.update(line_down_h.astype(float).set_axis(spans.index).rename("downtime_h"))
    span_h = (spans["observed_to"] - spans["observed_from"]) / _HOUR
    return spans.assign(span_h=span_h.where(span_h > 0)).join(hours.fillna({"downtime_h": 0}))


def wanted_share(blocks: Sequence[BlockAssets], spans: pd.DataFrame) -> float | None:
    """The share of the calendar for which a system is wanted, by its assets, or else by the site's."""
    wanted = (spans["operating_h"] + spans["downtime_h"]) / spans["span_h"]
    shares = [_of_system(blocks, wanted), (spans["scheduled_h"] / spans["span_h"]).dropna().median()]
    return next((min(share, 1) for share in shares if share > 0), None)


def shared_stops(
    blocks: Sequence[BlockAssets], spans: pd.DataFrame, stops: pd.DataFrame
) -> tuple[np.ndarray, np.ndarray, float, float] | None:
    """The stops of the time in which all the assets were observed; None without clock times and lengths.

    Gives each stop's block, their starts above their ends, that time, and the share of uptime that was run.
    """
    place_of = {asset: place for place, block in enumerate(blocks) for asset in block.names}
    spans, stops = spans.reindex(list(place_of)), stops[stops["asset"].isin(list(place_of))]
    has_clock_times = (stops["started_at"] > stops["started_at"].dt.normalize()).any()
    is_untimed = stops["duration_h"].isna().mean() > _MOST_SHARE_UNTIMED
    if spans["span_h"].isna().any() or not has_clock_times or is_untimed:
        return None
    first = spans["observed_from"].max()
    window_h = (spans["observed_to"].min() - first) / _HOUR
    if window_h <= 0:
        return None
    stops = stops.dropna(subset=["started_at", "duration_h"])
    starts_h = ((stops["started_at"] - first) / _HOUR).to_numpy()
    edges_h = np.clip([starts_h, starts_h + stops["duration_h"].to_numpy()], 0, window_h)
    running = spans["operating_h"] / (spans["span_h"] - spans["downtime_h"])
    return stops["asset"].astype(str).map(place_of).to_numpy(), edges_h, window_h, _of_system(blocks, running)


def _of_system(blocks: Sequence[BlockAssets], shares: pd.Series) -> float:
    """A share of time for the system, from its assets' own. Units that take turns add theirs up."""
    of_blocks = []
    for names, needed, takes_turns in blocks:
        own = shares.reindex(names)
        of_blocks.append((takes_turns, min(own.sum() / needed, 1) if takes_turns else own.mean()))
    found = pd.DataFrame(of_blocks, columns=["takes_turns", "share"]).dropna()
    steady = found[~found["takes_turns"].astype(bool)]
    return float((steady if len(steady) else found)["share"].median())
