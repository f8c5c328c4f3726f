"""Whether lives differ between kinds of asset: Kaplan-Meier, log-rank and Cox regression.

Lives of one asset are not independent, and the usual tests take them to be. So each test is repeated with
the asset as the observation, and the weaker evidence is the one reported.
"""

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from wearline.models.estimates import NORMAL_BOUND, TAIL
from wearline.models.life.spells import in_view

FEWEST_ASSETS = 4


@dataclass(frozen=True)
class Comparison:
    """One entry for each group. A median that the curve never reaches is infinite."""

    group: np.ndarray
    failures: np.ndarray
    median_h: np.ndarray
    median_lower_h: np.ndarray
    median_upper_h: np.ndarray
    log_rank: float
    p_value: float
    guarded_p_value: float


@dataclass(frozen=True)
class Regression:
    """The failure rate is multiplied by `hazard_ratio` for each `step` by which the attribute rises."""

    step: float
    hazard_ratio: float
    hazard_ratio_lower: float
    hazard_ratio_upper: float
    p_value: float


def compare_groups(lives: pd.DataFrame) -> Comparison:
    """`lives` has `entry_h`, `hours`, `is_failure`, `count`, `asset`, and the group as `value`."""
    from lifelines import KaplanMeierFitter
    from lifelines.utils import median_survival_times

    lives, rows = lives.reset_index(drop=True), []
    for name, own in lives.groupby("value", observed=True):
        curve = KaplanMeierFitter(alpha=2 * TAIL).fit(
            own["hours"], own["is_failure"], weights=own["count"], entry=_entries(own)
        )
        bounds_h = median_survival_times(curve.confidence_interval_).to_numpy().ravel()
        rows.append((name, own["count"] @ own["is_failure"], curve.median_survival_time_, *np.sort(bounds_h)))
    log_rank, p_value = _log_rank(lives)
    group, failures, median_h, lower_h, upper_h = (np.array(column) for column in zip(*rows, strict=True))
    guarded = max(p_value, _between_assets_p_value(lives))
    return Comparison(group, failures, median_h, lower_h, upper_h, log_rank, p_value, guarded)


def _entries(lives: pd.DataFrame) -> pd.Series | None:
    return lives["entry_h"] if lives["entry_h"].any() else None


def _failures_by_age(lives: pd.DataFrame) -> pd.Series:
    return lives["count"][lives["is_failure"].astype(bool)].groupby(lives["hours"]).sum()


def _at_risk(ages_h: pd.Index, lives: pd.DataFrame, weight: pd.Series) -> np.ndarray:
    return in_view(*(np.asarray(each) for each in (ages_h, lives["entry_h"], lives["hours"], weight)))


def _log_rank(lives: pd.DataFrame) -> tuple[float, float]:
    """The χ² and its p-value. The test in lifelines takes every part to be at risk from new."""
    failed, groups = _failures_by_age(lives), [own for _, own in lives.groupby("value", observed=True)]
    at_risk = np.array([_at_risk(failed.index, own, own["count"]) for own in groups])
    total, failures = at_risk.sum(axis=0), failed.to_numpy()
    shares, weight = at_risk / total, failures * (total - failures) / np.maximum(total - 1, 1)
    excess = np.array([own["count"] @ own["is_failure"] for own in groups]) - shares @ failures
    covariance = np.diag(shares @ weight) - (shares * weight) @ shares.T
    chi_square = float(excess[1:] @ np.linalg.pinv(covariance[1:, 1:]) @ excess[1:])
    return chi_square, float(special.chdtrc(len(groups) - 1, chi_square))


def _between_assets_p_value(lives: pd.DataFrame) -> float:
    """An F test of the groups' rates against the scatter between their assets, where they have several."""
    totals = lives.assign(
        failures=lives["count"] * lives["is_failure"],
        hours=lives["count"] * (lives["hours"] - lives["entry_h"]),
    )
    assets = totals.groupby(["value", "asset"], observed=True)[["failures", "hours"]].sum()
    groups = assets.groupby(level="value", observed=True).sum()
    if len(assets) == len(groups):
        return 0.0

    def deviance(table: pd.DataFrame) -> float:
        expected = table["hours"] * table["failures"].sum() / table["hours"].sum()
        return 2 * special.rel_entr(table["failures"], expected).sum()

    freedom = (len(groups) - 1, len(assets) - len(groups))
    within = max(deviance(assets) - deviance(groups), 1e-12)
    return float(special.fdtrc(*freedom, deviance(groups) / freedom[0] / (within / freedom[1])))


def regress(lives: pd.DataFrame) -> Regression | None:
    """Cox's model on the number in `value`, with the columns of `compare_groups`; None with no maximum."""
    from lifelines import CoxPHFitter
    from lifelines.exceptions import ConvergenceError, ConvergenceWarning

    step = 10 ** np.floor(np.log10(np.ptp(lives["value"])))
    table = lives[["hours", "is_failure", "count"]].assign(
        value=(lives["value"] - lives["value"].mean()) / step
    )
    late = {} if _entries(lives) is None else {"entry_h": lives["entry_h"]}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        warnings.simplefilter("error", ConvergenceWarning)
        try:
            cox = CoxPHFitter().fit(
                table.assign(**late),
                "hours",
                "is_failure",
                weights_col="count",
                entry_col="entry_h" if late else None,
            )
        except (ConvergenceError, ConvergenceWarning):
            return None
    slope, failed = cox.params_["value"], _failures_by_age(lives)
    # Each life's expected failures, by Breslow's baseline hazard over the ages at which it was in view.
    risk = np.exp(slope * table["value"])
    baseline = np.append(0, np.cumsum(failed / _at_risk(failed.index, lives, lives["count"] * risk)))
    since, until = (
        baseline[failed.index.searchsorted(lives[name], side="right")] for name in ("entry_h", "hours")
    )
    expected = risk * (until - since)
    assets = (
        table.assign(failures=table["count"] * table["is_failure"], expected=table["count"] * expected)
        .groupby(lives["asset"], observed=True)
        .agg({"value": "first", "failures": "sum", "expected": "sum"})
    )
    error = max(cox.standard_errors_["value"], _between_assets_error(assets))
    freedom = len(assets) - 2
    reach = max(special.stdtrit(freedom, 1 - TAIL), NORMAL_BOUND) * error
    ratios = np.exp([slope, slope - reach, slope + reach])
    p_value = 2 * special.stdtr(freedom, -abs(slope) / error)
    return Regression(step, ratios[0], ratios[1], ratios[2], p_value) if np.isfinite(ratios).all() else None


def _between_assets_error(assets: pd.DataFrame) -> float:
    """The sandwich estimate from each asset's failures less those expected, corrected for its leverage."""
    offset = assets["value"] - np.average(assets["value"], weights=assets["expected"])
    information = assets["expected"] * offset**2
    leverage = information / information.sum() + assets["expected"] / assets["expected"].sum()
    scores = offset * (assets["failures"] - assets["expected"]) / np.maximum(1 - leverage, 0.05)
    return float(np.sqrt((scores**2).sum()) / information.sum())
