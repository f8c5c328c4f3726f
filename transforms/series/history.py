"""What the intervals and the KPIs are both made from, for the site's machines and for its lines."""

from dataclasses import dataclass

import pandas as pd
from pandas.api.types import union_categoricals

from wearline.transforms.notes import Note
from wearline.transforms.series.ages import Ages, measure_ages
from wearline.transforms.series.levels import Level, asset_level, split_levels
from wearline.transforms.timeline.build import Timeline


@dataclass(frozen=True)
class History:
    """In `of_lines`, each asset is a line."""

    timeline: Timeline
    levels: list[Level]
    ages: Ages
    of_lines: "History | None" = None


def history_of(timeline: Timeline, of_lines: Timeline | None) -> tuple[History, list[Note]]:
    levels, notes = split_levels(timeline)
    lines = History(of_lines, [asset_level(of_lines)], measure_ages(of_lines)) if of_lines else None
    ages = measure_ages(timeline)
    return History(timeline, levels, ages, lines), [*ages.notes, *notes]


def with_line_rows(table: pd.DataFrame, of_lines: pd.DataFrame) -> pd.DataFrame:
    """The table, followed by the asset rows of the same table for the lines, at the level `line`."""
    lines = of_lines[of_lines["level"] == "asset"].copy()
    lines.loc[:, "level"] = "line"
    return pd.DataFrame(
        {
            name: union_categoricals([column, lines[name]], sort_categories=name != "level")
            if isinstance(column.dtype, pd.CategoricalDtype)
            else pd.concat([column, lines[name]], ignore_index=True)
            for name, column in table.items()
        },
        copy=False,
    )
