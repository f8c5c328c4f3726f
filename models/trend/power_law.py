"""The power-law process (Crow-AMSAA): (age/scale)^beta failures are expected by a given age."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from wearline.models.estimates import TAILS, Estimates, too_few, verdicts
from wearline.models.power_hazard import STEEPEST_SHAPE, PowerHazard, Uncertainty
from wearline.models.trend.cramer_von_mises import cramer_von_mises
from wearline.models.trend.histories import Histories
from wearline.models.trend.rate_factors import rate_factors


@dataclass(frozen=True, kw_only=True)
class PowerLawFit(Estimates):
    """The fit for one asset of each unit. "Now" is `end_h`, the longest that any of them was observed."""

    beta: np.ndarray
    scale_h: np.ndarray
    crow_lambda: np.ndarray
    end_h: np.ndarray
    mtbf_now_h: np.ndarray
    beta_lower: np.ndarray | None = None
    beta_upper: np.ndarray | None = None
    mtbf_now_lower_h: np.ndarray | None = None
    mtbf_now_upper_h: np.ndarray | None = None
    cvm: np.ndarray | None = None
    cvm_p_value: np.ndarray | None = None
    uncertainty: Uncertainty | None = None


@np.errstate(all="ignore")
def fit_power_law(histories: Histories, method: str = "mle") -> PowerLawFit:
    """Fit by `mle`, by its `unbiased` form, or by the `graphical` line through the log-log plot."""
    methods = {"mle": _by_likelihood, "unbiased": _unbiased, "graphical": _graphical}
    if method not in methods:
        raise ValueError(f"There is no method {method!r}. Choose from {', '.join(methods)}.")
    return methods[method](histories, _hazard(histories)).blanked()


@np.errstate(all="ignore")
def present_rate(histories: Histories) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The power law's rate at the end of observation, averaged over a unit's assets, and its bounds.

    Each asset keeps its own scale, so that unlike assets do not bend the shape. The bounds are the mid-p
    ones, widened where failures cluster.
    """
    ends_at_failure = _ends_at_failure(histories)
    count = histories.units.sum(histories.free_failures) + ends_at_failure
    beta = count / histories.log_share_sum
    rate = beta * histories.failures / histories.operating_h
    dispersion = histories.dispersion_about(histories.window_share ** histories.unit_rows.spread(beta))
    lower, upper = rate * rate_factors(count, ends_at_failure, 0.5) ** np.sqrt(dispersion)
    return rate, lower, upper


def _ends_at_failure(histories: Histories) -> np.ndarray:
    return histories.units.sum(histories.ends_at_failure) == histories.units.sizes


def _hazard(histories: Histories) -> PowerHazard:
    units, has_run = histories.units, histories.end_h > 0
    longest_h = units.max(histories.end_h)
    log_end = np.log(np.where(has_run, histories.end_h / units.spread(longest_h), 1.0))
    mean_log_age = (
        units.sum(histories.series.sizes * log_end) - histories.log_share_sum
    ) / histories.failures
    return PowerHazard(units, log_end, has_run * 1.0, longest_h, histories.failures * 1.0, mean_log_age)


def _curve(hazard: PowerHazard, beta: np.ndarray, scale_h: np.ndarray) -> dict:
    """What follows from a shape and a scale, and whether they mean anything."""
    end_h = hazard.longest_h
    has_no_shape = ~((beta > 0) & (beta <= STEEPEST_SHAPE) & (scale_h > 0) & np.isfinite(scale_h))
    no_shape = (
        has_no_shape,
        "no_estimate",
        "The failures are too few, or too close together, to give a shape.",
    )
    figures = {"beta": beta, "scale_h": scale_h, "crow_lambda": scale_h**-beta, "end_h": end_h}
    mtbf_now_h = end_h / beta * (scale_h / end_h) ** beta
    return (
        verdicts(hazard.failures, too_few(hazard.failures), no_shape) | figures | {"mtbf_now_h": mtbf_now_h}
    )


def _by_likelihood(histories: Histories, hazard: PowerHazard) -> PowerLawFit:
    """A fleet shares one shape and one scale.

    The bounds are exact for one asset, or for assets observed equally long. Otherwise the same formulas are
    stretched to the likelihood's curvature.
    """
    beta, ends_at_failure = hazard.best_shape(), _ends_at_failure(histories)
    curve = _curve(hazard, beta, hazard.best_scale(beta)[0])
    mean, variance = hazard.log_age_moments(beta)
    gain = 1 + beta**2 * variance
    information = hazard.failures * gain
    lower, upper = (
        beta * special.gammaincinv(information - ends_at_failure, tail) / information for tail in TAILS
    )
    stretch = np.sqrt((1 + (1 - beta * mean) ** 2 / gain) / 2)
    longest_h, shortest_h = curve["mtbf_now_h"] / rate_factors(hazard.failures, ends_at_failure) ** stretch
    cvm, cvm_p_value = cramer_von_mises(histories)
    return PowerLawFit(
        **curve,
        beta_lower=lower,
        beta_upper=upper,
        mtbf_now_lower_h=shortest_h,
        mtbf_now_upper_h=longest_h,
        cvm=cvm,
        cvm_p_value=cvm_p_value,
        uncertainty=hazard.uncertainty(beta, ~histories.ends_at_failure),
    )


def _unbiased(histories: Histories, hazard: PowerHazard) -> PowerLawFit:
    """The shape given each asset's count, with exact bounds. It holds even if the assets' rates differ."""
    free = histories.units.sum(histories.free_failures)
    beta = (free - 1) / histories.log_share_sum
    lower, upper = (special.gammaincinv(free, tail) / histories.log_share_sum for tail in TAILS)
    return PowerLawFit(**_curve(hazard, beta, hazard.best_scale(beta)[0]), beta_lower=lower, beta_upper=upper)


def _graphical(histories: Histories, hazard: PowerHazard) -> PowerLawFit:
    """Least squares of the log of the failures so far, per asset, on the log of age."""
    rows, age_h = histories.unit_rows, histories.age_h.copy()
    so_far = rows.positions() + 1.0
    for unit in np.flatnonzero(histories.units.sizes > 1):
        own = slice(rows.starts[unit], rows.starts[unit] + rows.sizes[unit])
        ends_h = np.sort(histories.end_h[histories.units.starts[unit] :][: histories.units.sizes[unit]])
        age_h[own].sort()
        so_far[own] = np.cumsum(1 / (len(ends_h) - np.searchsorted(ends_h, age_h[own])))
    log_age, log_count = np.log(age_h), np.log(so_far)
    mean_log_age = rows.sum(log_age) / rows.sizes
    log_age -= rows.spread(mean_log_age)
    squares = rows.sum(log_age**2)
    beta = np.where(squares > 1e-18, rows.sum(log_age * log_count) / squares, np.nan)
    return PowerLawFit(**_curve(hazard, beta, np.exp(mean_log_age - rows.sum(log_count) / rows.sizes / beta)))
