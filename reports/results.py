"""What the report is made from: the result tables of one run, and a few facts about the site."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import pandas as pd


@dataclass(frozen=True)
class TableGuide:
    """What a table's rows and columns mean. `is_detail` marks one that grows with the register."""

    comment: str
    columns: Mapping[str, str]
    is_detail: bool


@dataclass(frozen=True)
class Results:
    tables: Mapping[str, pd.DataFrame]
    site_name: str
    version: str
    currency: str | None = None
    as_of: date | None = None
    downtime_cost_per_h: float | None = None
    states_systems: bool = True
    paper: str = "A4"
    logo: Path | None = None
    templates: Path | None = None
    guides: Mapping[str, TableGuide] = field(default_factory=dict)

    def rows(self, table: str, **equals: object) -> pd.DataFrame:
        """The rows of a table whose columns equal the given values, as in `rows("kpis", level="asset")`."""
        frame = self.tables[table]
        for column, value in equals.items():
            frame = frame[frame[column] == value]
        return frame

    def site_kpis(self) -> pd.Series | None:
        """The site's row of `kpis`, or None where it has no register."""
        rows = self.rows("kpis", level="site")
        return rows.iloc[0] if len(rows) else None

    def line_kpis(self) -> pd.DataFrame:
        """The lines' rows of `kpis`, the least available first."""
        return self.rows("kpis", level="line").sort_values(["availability", "mtbf_h"], kind="stable")

    def main_tree_results(self) -> pd.DataFrame:
        """Each fault tree's result at its main time."""
        trees = self.tables["fault_trees"][["tree", "main_time_h"]].rename(columns={"main_time_h": "time_h"})
        return trees.merge(self.tables["fault_tree_results"])

    @property
    def leading_level(self) -> str:
        """A site that is one line is spoken of as that line, and not as the average of its machines."""
        return "line" if len(self.line_kpis()) == 1 else "site"

    @property
    def usage_unit(self) -> str:
        """What ages and lives are counted in."""
        return next(iter(self.tables.get("kpis", {}).get("usage_unit", ())), "h")

    @property
    def last_day(self) -> date | None:
        """The day that the figures are true as of."""
        return self.as_of or next(iter(self.tables["period"]["last_day"]), None)

    @property
    def days(self) -> int:
        """The length of the period; zero where no record has a date."""
        return sum((row.last_day - row.first_day).days + 1 for row in self.tables["period"].itertuples())
