"""What each past failure stands for in the coming year. Every saving is a share of some of these rows.

A failure `t` days old, on an asset seen for `T` days, stands for `365·(⅔·f + ⅓/T)` failures a year. Here
`f = exp(-t/τ) / (τ·(1 - exp(-T/τ)))` fades with the memory `τ`, and the rest keeps rare large losses in view.
A failure stands for none if its asset has left, or if its cause has since been worked on.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from wearline.models.cached import cached_property

YEAR_DAYS = 365
MEASURES = FAILURES, HOURS, COST = range(3)
# A shorter record says too little of a year.
_LEAST_DAYS_FOR_A_YEAR = 90
# The memory is this share of the record, within these days.
_MEMORY_SHARE, _MEMORY_DAYS = 1 / 3, (45, 550)
_FADING_SHARE = 2 / 3
# No one failure counts for more than this many times the next largest of its cause, or of its machine.
_MOST_TIMES_NEXT = 3
# Hours or costs are used if this share of the failures have them.
_LEAST_KNOWN = 0.3


@dataclass(frozen=True)
class Subject:
    """The failures of a `cause`, a value of the column `level`, on some `assets`.

    What is not given is all.
    """

    level: str | None = None
    cause: str | None = None
    assets: tuple[int, ...] = ()

    def holds(self, failures: pd.DataFrame) -> np.ndarray:
        is_own = (
            (failures[self.level] == self.cause).to_numpy() if self.level else np.ones(len(failures), bool)
        )
        return is_own & np.isin(failures["asset"], self.assets) if self.assets else is_own


@dataclass(frozen=True)
class Losses:
    """`failures` and `assets` are as `transforms.advice.ledger` makes them. `days` is 0 with no dates."""

    failures: pd.DataFrame
    assets: pd.DataFrame
    days: float
    price_per_h: float | None

    @property
    def is_yearly(self) -> bool:
        return self.days >= _LEAST_DAYS_FOR_A_YEAR

    def rows_of(self, subject: Subject) -> np.ndarray:
        return np.flatnonzero(subject.holds(self.failures))

    def of_asset(self, column: str) -> np.ndarray:
        """A column of `assets`, for each failure."""
        return self.assets[column].to_numpy()[self.failures["asset"]]

    @cached_property
    def is_fault(self) -> np.ndarray:
        return (self.failures["nature"] == "fault").to_numpy()

    @cached_property
    def cause_levels(self) -> list[str]:
        """The columns that name causes, the most telling first."""
        return [level for level in ("part", "subsystem", "mode") if self.failures[level].notna().any()]

    @cached_property
    def per_year(self) -> np.ndarray:
        """Lives are few, so old ones count like new. With no dates, each failure counts once."""
        span_days = self.of_asset("from_days_ago") - self.of_asset("to_days_ago")
        span_days = np.maximum(span_days, min(self.days, _LEAST_DAYS_FOR_A_YEAR))
        memory = np.clip(_MEMORY_SHARE * self.days, *_MEMORY_DAYS)
        fading = np.exp(-self.failures["days_ago"].to_numpy() / memory) / (
            memory * -np.expm1(-span_days / memory)
        )
        fading = np.where(self.of_asset("form") == "life", 1 / span_days, fading)
        weights = YEAR_DAYS * (_FADING_SHARE * fading + (1 - _FADING_SHARE) / span_days)
        goes_on = self.of_asset("is_in_service") & self.is_fault & ~self.failures["is_mended"].to_numpy()
        return np.nan_to_num(weights, nan=0.0 if self.days else 1.0) * goes_on

    @cached_property
    def recorded(self) -> np.ndarray:
        """Each row's failures, hours and cost."""
        return np.nan_to_num(self.failures[["share", "lost_h", "cost"]].to_numpy(float))

    @cached_property
    def is_known(self) -> np.ndarray:
        is_filled = self.failures[["share", "lost_h", "cost"]].notna().mean().to_numpy() >= _LEAST_KNOWN
        return is_filled & self.recorded.any(axis=0)

    @cached_property
    def expected(self) -> np.ndarray:
        """Each row's failures, hours and cost in a year. One freak outage or bill does not set the figure."""
        part = self.failures[next(iter(self.cause_levels), "mode")].cat.codes.to_numpy(np.int64) + 1
        amounts = self.recorded.copy()
        amounts[:, COST] = _net_of_credits(
            amounts[:, COST], part * len(self.assets) + self.failures["asset"].to_numpy()
        )
        for measure in (HOURS, COST):
            for group in (part, self.failures["asset"].to_numpy()):
                amounts[:, measure] = _without_freak(amounts[:, measure], group)
        return amounts * self.per_year[:, None]

    @cached_property
    def totals(self) -> np.ndarray:
        return self.expected.sum(axis=0)

    @cached_property
    def worth(self) -> np.ndarray:
        """What a failure, an hour and a unit of cost each add to the loss, of which a year holds 1.

        An hour has its price. With none, a share of the downtime counts as much as one of the cost.
        """
        totals = self.totals
        is_used = self.is_known & (totals > 0)
        is_used[FAILURES] = not is_used[1:].any()
        worth = is_used / np.where(totals > 0, totals, 1)
        if self.price_per_h and is_used[HOURS]:
            worth = np.array([0, self.price_per_h, is_used[COST]], float)
        return worth / max(worth @ totals, 1e-300)

    @cached_property
    def loss(self) -> np.ndarray:
        """Each row's share of the coming year's loss."""
        return self.expected @ self.worth

    @cached_property
    def past_loss(self) -> np.ndarray:
        """What each row lost as it was recorded, in the same unit. A credit is no loss."""
        return (self.recorded @ self.worth).clip(0)

    @cached_property
    def usual(self) -> pd.Series:
        """The median failure's `repair_h` and `cost`."""
        return self.failures[["repair_h", "cost"]].median()

    @cached_property
    def at_stake(self) -> np.ndarray:
        """`expected`, scaled down where that is more than the last year lost."""
        is_last_year = ~(self.failures["days_ago"].to_numpy() > YEAR_DAYS) | (self.of_asset("form") == "life")
        last_year = self.recorded[is_last_year].sum(axis=0) * max(YEAR_DAYS / max(self.days, 1), 1)
        return self.expected * np.clip(last_year / np.where(self.totals > 0, self.totals, 1), 0, 1)

    def before(self, days_ago: float) -> "Losses":
        """The record as it stood then. Each asset's hours are taken to have gathered evenly."""
        failures, assets = self.failures[self.failures["days_ago"] > days_ago], self.assets
        start, stop = assets["from_days_ago"] - days_ago, assets["to_days_ago"] - days_ago
        seen = ((start - stop.clip(lower=0)) / (start - stop)).clip(0, 1).fillna(0)
        last_age_h = failures.groupby("asset")["age_h"].max().reindex(assets.index)
        assets = assets.assign(
            from_days_ago=start,
            to_days_ago=stop.clip(lower=0),
            is_in_service=(start > 0) & (stop <= 0),
            is_machine=assets["is_machine"] & (seen > 0),
            operating_h=assets["operating_h"] * seen,
            end_age_h=np.fmax(assets["end_age_h"] * seen, last_age_h),
        )
        failures = failures.assign(days_ago=failures["days_ago"] - days_ago, is_mended=False).reset_index(
            drop=True
        )
        return replace(self, failures=failures, assets=assets, days=self.days - days_ago)


def _net_of_credits(costs: np.ndarray, group: np.ndarray) -> np.ndarray:
    """Each group's credits come off its bills evenly, so that a reversed bill cancels whatever its date."""
    if not (costs < 0).any():
        return costs
    group, bills = pd.factorize(group)[0], costs.clip(0)
    return bills * (np.bincount(group, costs).clip(0) / np.maximum(np.bincount(group, bills), 1e-9))[group]


def _without_freak(amounts: np.ndarray, group: np.ndarray) -> np.ndarray:
    largest, second = np.zeros((2, group.max(initial=0) + 1))
    np.maximum.at(largest, group, amounts)
    is_largest = amounts == largest[group]
    np.maximum.at(second, group, np.where(is_largest, 0, amounts))
    is_freak = is_largest & (np.bincount(group, is_largest)[group] == 1) & (second[group] > 0)
    return np.where(is_freak, np.minimum(amounts, _MOST_TIMES_NEXT * second[group]), amounts)
