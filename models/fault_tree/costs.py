"""What one failure costs, by the register: its mean recorded cost plus its mean repair time, priced."""

from dataclasses import dataclass

import numpy as np

# A spread from few failures is shrunk toward that of an exponential, as if by this many more failures.
_PRIOR_FAILURES = 2


@dataclass(frozen=True)
class Failures:
    """Each row stands for `count` like failures. A `cost` or `repair_h` that is not recorded is NaN."""

    count: np.ndarray
    cost: np.ndarray
    repair_h: np.ndarray


@dataclass(frozen=True)
class GroupCosts:
    """Each group's `failures`, the `cost` of one, its relative error, and if it `borrows` a site mean."""

    failures: np.ndarray
    cost: np.ndarray
    cost_error: np.ndarray
    borrows: np.ndarray


@dataclass(frozen=True)
class Costing:
    """A failure's cost is its recorded cost times `per_money` plus its repair hours times `per_hour`.

    The site's means stand in for a group whose failures record none.
    """

    unit: str | None
    per_money: float
    per_hour: float
    site_cost: float
    site_repair_h: float

    @classmethod
    def of(cls, failures: Failures, downtime_per_h: float | None) -> "Costing":
        """In money if the site has any, and otherwise in hours."""
        cost, repair_h = (
            max(float(np.nansum(values) / max((~np.isnan(values)).sum(), 1)), 0)
            for values in (failures.cost, failures.repair_h)
        )
        if cost or (downtime_per_h and repair_h):
            return cls("money", float(cost > 0), (downtime_per_h or 0) * (repair_h > 0), cost, repair_h)
        return cls("hours" if repair_h else None, 0, float(repair_h > 0), cost, repair_h)

    def by_group(self, failures: Failures, groups: np.ndarray, size: int) -> GroupCosts:
        """`groups` has each failure's, numbered below `size`."""
        counts = failures.count
        total, mean, error = np.bincount(groups, counts, size), np.zeros(size), np.zeros(size)
        borrows = np.zeros(size, dtype=bool)
        parts = (
            (failures.cost, self.per_money, self.site_cost),
            (failures.repair_h, self.per_hour, self.site_repair_h),
        )
        for values, weight, site_mean in parts:
            if weight:
                known, part, part_error = _means(values, counts, groups, size, site_mean)
                # Dear failures tend to be long ones, so the two errors are added in full.
                mean, error, borrows = (
                    mean + weight * part,
                    error + weight * part_error,
                    borrows | (known == 0),
                )
        relative = np.divide(error, mean, out=np.zeros(size), where=mean > 0)
        return GroupCosts(total, mean, relative, borrows)


def _means(
    values: np.ndarray, counts: np.ndarray, groups: np.ndarray, size: int, default: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """How many values each group has, their mean, and its standard error."""
    weights, values = counts * ~np.isnan(values), np.nan_to_num(values)
    known, sums, squares = (np.bincount(groups, weights * values**power, size) for power in range(3))
    some = np.maximum(known, 1)
    mean = np.where(known > 0, np.maximum(sums / some, 0), default)
    scatter = np.maximum(squares - sums**2 / some, 0)
    variance = (scatter + _PRIOR_FAILURES * mean**2) / (some - 1 + _PRIOR_FAILURES)
    return known, mean, np.sqrt(variance / some)
