"""The report in brief, for page one, the terminal and the email."""

from dataclasses import dataclass

import pandas as pd

from wearline.reports.blocks import Tile
from wearline.reports.results import Results
from wearline.reports.wording import counted, figure, hours, money, percent, span, whole


@dataclass(frozen=True)
class Summary:
    headline: str
    tiles: list[Tile]
    actions: list[str]


def summarise(results: Results) -> Summary:
    site = results.site_kpis()
    if site is None:
        return Summary("", [], [])
    return Summary(counted(site["failures"], "failure"), kpi_tiles(site, results.currency), [])


def kpi_tiles(kpis: pd.Series, currency: str | None) -> list[Tile]:
    """Those headline figures of a unit that the data supports."""
    tiles = [
        Tile(
            "Failures",
            whole(kpis["failures"]),
            (run := figure(kpis["operating_h"])) and f"in {run} operating hours",
        ),
        Tile(
            "MTBF",
            hours(kpis["mtbf_h"]),
            f"90% bounds {span(kpis['mtbf_lower_h'], kpis['mtbf_upper_h'], 3)} h",
        ),
        Tile("MTTR", hours(kpis["mttr_h"], 2), f"{hours(kpis['downtime_h'])} of downtime"),
        Tile("Availability", percent(kpis["availability"], 1), "of scheduled time"),
        Tile(
            "Recorded cost",
            money(kpis["cost"], currency),
            f"{money(kpis['failure_cost'], currency)} on failures",
        ),
    ]
    return [tile for tile in tiles if tile.value]
