"""One system's rows of the result tables, and its shares to as many decimals as they need."""

import math
from dataclasses import dataclass

import pandas as pd

from wearline.reports import wording
from wearline.reports.results import Results

MOST_ROWS = 10
_AS_GOOD_AS_EQUAL = 0.95


@dataclass(frozen=True)
class SystemView:
    """`result` is the system's row of `system_results`."""

    results: Results
    result: pd.Series

    @property
    def name(self) -> str:
        return wording.label(self.result["system"], 50)

    def rows(self, table: str) -> pd.DataFrame:
        return self.results.rows(table, system=self.result["system"])

    @property
    def leaders(self) -> list[str]:
        """The blocks with the most to win, where that sets them apart from others."""
        blocks = self.rows("system_blocks")
        gains = blocks[blocks["failure_basis"] != "bound"].set_index("block")["availability_to_win"]
        leading = gains[(gains > 0) & (gains >= _AS_GOOD_AS_EQUAL * gains.max())].index.tolist()
        return leading if len(leading) < len(blocks) else []

    @property
    def decimals(self) -> int:
        """Enough for two digits of the time down."""
        down = self.result["unavailability"]
        return min(max(-math.floor(math.log10(down)) - 1, 1), 4) if down else 1

    def percent(self, share: float, more_decimals: int = 0) -> str:
        if share == 1 and self.result["unavailability"]:
            share -= 1e-12  # it has only been rounded to 1
        return wording.percent(share, self.decimals + more_decimals)

    @property
    def bounds(self) -> str:
        lower, upper = self.result["availability_lower"], self.result["availability_upper"]
        if pd.isna(lower):
            return ""
        more = int(self.percent(lower) == self.percent(upper))
        return f"{self.percent(lower, more).removesuffix('%')}–{self.percent(upper, more)}"


def if_simulated(rows: pd.DataFrame, sentence: str = "The figures are simulated.") -> str:
    """A sentence to add to a caption, or nothing."""
    return f" {sentence}" if (rows["method"] == "simulated").any() else ""
