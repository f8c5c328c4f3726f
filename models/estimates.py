"""What all the failure statistics share: the confidence level, statuses, and false discovery rates."""

from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from scipy import special

from wearline.models.groups import updated

TAIL = 0.05
"""The chance left outside each bound, so that all bounds are 90% ones."""
TAILS = (TAIL, 1 - TAIL)
NORMAL_BOUND = float(special.ndtri(1 - TAIL))
SIGNIFICANCE = 0.05
FEWEST_FAILURES = 3

Objection = tuple[np.ndarray, str, str]
"""The units that it holds for, the status that it gives them, and the reason."""


@dataclass(frozen=True, kw_only=True)
class Estimates:
    """Arrays with one entry for each unit. Unless `status` is `ok`, the unit's estimates are NaN."""

    n: np.ndarray
    status: np.ndarray
    reason: np.ndarray

    @property
    def is_ok(self) -> np.ndarray:
        return self.status == "ok"

    def columns(self) -> dict[str, np.ndarray]:
        """The figures by name, ready for `pandas.DataFrame`."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: value for name, value in values.items() if isinstance(value, np.ndarray)}

    def only(self, is_kept: np.ndarray) -> Self:
        """Only some of the units."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        nested = {name: value.only(is_kept) for name, value in values.items() if hasattr(value, "only")}
        return replace(self, **nested, **{name: value[is_kept] for name, value in self.columns().items()})

    def updated(self, is_replaced: np.ndarray, other: Self) -> Self:
        """The same, with the units of `other` in the marked places."""
        changes: dict[str, Any] = {}
        for field in fields(self):
            own, new = getattr(self, field.name), getattr(other, field.name)
            if isinstance(own, np.ndarray):
                changes[field.name] = updated(own, is_replaced, new)
            elif hasattr(own, "updated"):
                changes[field.name] = own.updated(is_replaced, new)
        return replace(self, **changes)

    def blanked(self) -> Self:
        """The same, with NaN wherever the status says that there is no estimate."""
        is_ok = self.is_ok
        figures = {name: value for name, value in self.columns().items() if value.dtype.kind == "f"}
        return replace(self, **{name: np.where(is_ok, value, np.nan) for name, value in figures.items()})


def verdicts(failures: np.ndarray, *objections: Objection) -> dict[str, Any]:
    """Each unit's `n`, with the `status` and `reason` of the first objection that holds for it."""
    first = np.select([holds for holds, _, _ in objections], range(len(objections)), len(objections))
    return {
        "n": np.rint(failures).astype(np.int64),
        "status": np.array([*(status for _, status, _ in objections), "ok"], dtype=object)[first],
        "reason": np.array([*(reason for _, _, reason in objections), None], dtype=object)[first],
    }


def too_few(failures: np.ndarray, fewest: int = FEWEST_FAILURES) -> Objection:
    reason = f"Fewer than {fewest} failures can be used." if fewest > 1 else "No failure can be used."
    return failures < fewest, "too_few", reason


def two_sided(normal_score: np.ndarray) -> np.ndarray:
    return 2 * special.ndtr(-np.abs(normal_score))


def false_discovery_rates(
    p_values: np.ndarray, strata: np.ndarray | None = None, shares: np.ndarray | None = None
) -> np.ndarray:
    """Benjamini and Hochberg's q-values. A NaN is no test, and stays NaN.

    Each of the `strata` gets an equal share of the allowance, so that a thousand assets do not drown the
    one test of the whole site. For unequal ones, `shares` holds each test's stratum's.
    """
    tested = np.flatnonzero(~np.isnan(p_values))
    labels = np.zeros(len(tested)) if strata is None else strata[tested]
    _, stratum, sizes = np.unique(labels, return_inverse=True, return_counts=True)
    weights = (1.0 if shares is None else shares[tested]) / sizes[stratum]
    weighted = p_values[tested] * weights.sum() / weights
    order = np.argsort(weighted)
    adjusted = weighted[order] / np.arange(1, len(order) + 1)
    q_values = np.full(len(p_values), np.nan)
    q_values[tested[order]] = np.minimum.accumulate(adjusted[::-1])[::-1]
    return np.clip(q_values, p_values, 1)


@np.errstate(all="ignore")
def rate_bounds(
    failures: np.ndarray, operating_h: np.ndarray, dispersion: np.ndarray | float = 1.0
) -> tuple[np.ndarray, np.ndarray]:
    """Exact Poisson bounds on a rate. Failures that cluster count for 1/`dispersion` each."""
    dispersion = np.minimum(dispersion, np.maximum(failures, 1))
    count, hours = failures / dispersion, np.where(operating_h > 0, operating_h / dispersion, np.nan)
    lower = np.where(count > 0, special.gammaincinv(count, TAIL), 0.0)
    return lower / hours, special.gammaincinv(count + 1, 1 - TAIL) / hours
