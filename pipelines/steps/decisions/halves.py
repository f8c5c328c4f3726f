"""Failures in the first and second halves of each asset's hours: the plain evidence of a rise."""

from dataclasses import dataclass, fields

import numpy as np
import pandas as pd

from wearline.models.comparisons import excess_p_value
from wearline.pipelines.steps.decisions.findings import STRONG
from wearline.pipelines.steps.decisions.losses import YEAR_DAYS
from wearline.transforms.timeline.coding import codes_of

# A rise smaller than this is not worth a manager's time, however sure.
LEAST_RISE = 1.3


@dataclass(frozen=True)
class Halves:
    """The failures in the first and second halves of some assets' hours, and the hours in a half.

    `first_years` and `last_years` count over whole years, in which seasons cancel; 0 under two years.
    """

    early: int
    late: int
    half_h: float
    first_years: int
    last_years: int

    @classmethod
    def of(cls, series: pd.DataFrame) -> "Halves":
        return cls(*(series[field.name].sum() for field in fields(cls)))

    @property
    def has_risen(self) -> bool:
        return self.late >= LEAST_RISE * max(self.early, 1)

    def p_value(self, late_share: float = 0.5) -> float:
        return float(excess_p_value(np.array(self.late), np.array(self.early), np.array(late_share)))

    def stands_out(self, general_share: float | None) -> bool:
        """Where everything is rising, a unit is singled out only for rising faster than the rest."""
        return self.has_risen and (general_share is None or self.p_value(general_share) <= STRONG)

    def cut(self, failures: int, window_h: float) -> float:
        """The share of recent failures that would go at the first half's rate."""
        return 1 - max(self.early, 1) / self.half_h * window_h / max(failures, 1)


def halved_series(intervals: pd.DataFrame, level: str, assets: pd.DataFrame) -> pd.DataFrame:
    """A row for each unit on each of these assets, with the failures in each half of its hours."""
    is_wanted = (intervals["level"] == level) & intervals["asset"].isin(assets["asset"])
    rows = intervals.loc[is_wanted, ["unit", "asset", "age_h", "is_failure", "ended_at"]]
    half_h = rows.groupby(["unit", "asset"], observed=True)["age_h"].transform("max") / 2
    is_late = rows["age_h"] > half_h
    own = codes_of(rows["asset"], pd.Index(assets["asset"]))
    start, end = (assets[name].to_numpy()[own] for name in ("observed_from", "observed_to"))
    year = np.timedelta64(YEAR_DAYS, "D")
    years = np.floor((end - start) / year / 2 + 0.02)
    parts = {
        "early": ~is_late,
        "late": is_late,
        "first_years": (rows["ended_at"] - start) / year < years,
        "last_years": (end - rows["ended_at"]) / year < years,
    }
    rows = rows.assign(half_h=half_h, **{name: rows["is_failure"] & part for name, part in parts.items()})
    by_series = rows.groupby(["unit", "asset"], observed=True, as_index=False)
    return by_series.agg(dict.fromkeys(parts, "sum") | {"half_h": "max"})
