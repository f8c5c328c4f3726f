"""Each line's machines as blocks in series, for a site that states no system of its own."""

from typing import NamedTuple

import pandas as pd

from wearline.transforms.series.units import by_asset
from wearline.transforms.values.usage import HOURS

_MOST_LINES = 6
# More blocks than this would not fit on a page, so the machines that lose least share one.
_MOST_BLOCKS = 10
_THE_REST = "All other stops"


class LineBlocks(NamedTuple):
    """The `availability` is on the model's terms: time counts only while it runs or a failure stops it."""

    name: str
    blocks: dict[str, dict[str, object]]
    availability: float


def line_blocks(assets: pd.DataFrame, kpis: pd.DataFrame) -> list[LineBlocks]:
    """The lines that lose the most hours come first. The model needs its failure rates by the hour."""
    if (kpis["usage_unit"] != HOURS).any():
        return []
    machines = assets.set_index(assets["asset"].astype(str)).join(by_asset(kpis))
    lines = kpis[(kpis["level"] == "line") & (kpis["lost_h"] > 0) & (kpis["operating_h"] > 0)]
    return [
        LineBlocks(
            line.unit,
            _blocks(machines[machines["line"] == line.unit], line.operating_h),
            line.operating_h / (line.operating_h + line.lost_h),
        )
        for line in lines.nlargest(_MOST_LINES, "lost_h").itertuples()
    ]


def _blocks(machines: pd.DataFrame, line_h: float) -> dict[str, dict[str, object]]:
    """Catch-alls have no hours of their own, so the rest is given its rates over the line's."""
    machines = machines[machines["mttr_h"] > 0].sort_values("lost_h", ascending=False, kind="stable")
    own = machines[(machines["operating_h"] > 0) & machines["is_in_service"].astype(bool)]
    own = own if len(own) == len(machines) <= _MOST_BLOCKS else own.head(_MOST_BLOCKS - 1)
    blocks: dict[str, dict[str, object]] = {asset: {"assets": [asset]} for asset in own.index}
    if len(rest := machines.drop(own.index)):
        failures, down_h = rest["failures"].sum(), (rest["failures"] * rest["mttr_h"]).sum()
        blocks[_THE_REST] = {
            "failure_rate": float(failures / line_h),
            "repair_rate": float(failures / down_h),
        }
    return blocks
