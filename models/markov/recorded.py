"""The rates of a block that names assets, from their records, with the reasons to be careful."""

from dataclasses import dataclass, replace

import numpy as np

from wearline.models.asset_records import AssetRecords
from wearline.models.markov.durations import Duration
from wearline.models.markov.rates import (
    Estimate,
    counted_rate,
    mean_repair,
    product_factors,
    rate_with_no_failure,
    summed,
)

_USABLE_SHAPES = (0.2, 50)
# With less of its downtime in scheduled hours than this, a block is often repaired while it is not wanted.
_LEAST_SHARE_SCHEDULED = 0.8
# With more hours than this for each one that its units can be at risk, their waiting was taken for running.
_MOST_HOURS_AT_RISK = 1.15


@dataclass(frozen=True)
class BlockRates:
    """What the register says of a block. An estimate is None where the settings state the rate.

    `standby_excess` is how many times too low the failure rate may be, if spares' waiting counts as running.
    """

    failure_rate: Estimate | None = None
    repair_h: Estimate | None = None
    failure_basis: str = "stated"
    repair_basis: str = "stated"
    failures: int | None = None
    lives: tuple[Duration, ...] = ()
    trending: tuple[str, ...] = ()
    is_repaired_off_schedule: bool = False
    standby_excess: float | None = None

    @property
    def doubt(self) -> tuple[float, float] | None:
        """How many times smaller and larger its failure rate over its repair rate may be."""
        if not (self.failure_rate or self.repair_h):
            return None
        return product_factors(*(e.factors if e else (1.0, 1.0) for e in (self.failure_rate, self.repair_h)))


def recorded_repairs(assets: AssetRecords, durations_h: np.ndarray, site_mttr_h: float) -> BlockRates | None:
    """The assets' mean repair times, weighted by their failures at today's rates; None if there are none."""
    timed = assets.is_timed
    if assets.mttr_h[timed].any():
        failures = np.where(assets.has_trend, assets.rate_now * assets.operating_h, assets.failures)
        mean_h = float(np.average(assets.mttr_h[timed], weights=failures[timed]))
        repair_h = mean_repair(mean_h, int(assets.repairs[timed].sum()), durations_h)
        return BlockRates(repair_h=repair_h, repair_basis="register")
    if not assets.has_failed.any() and site_mttr_h > 0:
        # Another machine's repairs are a guide at best, so they count as one repair of this one.
        return BlockRates(repair_h=mean_repair(site_mttr_h, 1, np.zeros(0)), repair_basis="site")
    return None


def with_recorded_failures(
    rates: BlockRates, assets: AssetRecords, units: int, needed: int, spare_factor: float
) -> BlockRates:
    """The assets must all have run. They are in series in a block of one unit, and else its like units."""
    rate, basis = _failure_rate(assets, is_pooled=units > 1)
    is_off_schedule = np.nansum(assets.lost_h) < _LEAST_SHARE_SCHEDULED * np.nansum(assets.downtime_h)
    excess = np.nan
    if len(assets.name) == units > needed:
        at_risk = needed + spare_factor * (units - needed)
        excess = assets.operating_h.sum() / np.fmax.reduce(assets.scheduled_h) / at_risk
    return replace(
        rates,
        failure_rate=rate,
        failure_basis=basis,
        failures=int(np.nansum(assets.failures)),
        lives=_lives(assets, rate.value if units > 1 else 0),
        trending=tuple(assets.name[assets.has_trend]),
        is_repaired_off_schedule=rates.repair_basis == "register" and is_off_schedule,
        standby_excess=excess if excess > _MOST_HOURS_AT_RISK else None,
    )


def _failure_rate(assets: AssetRecords, is_pooled: bool) -> tuple[Estimate, str]:
    """Assets in series add their rates, and like units average theirs by the hours run."""
    hours, dispersion, steady = assets.operating_h, assets.dispersion, ~assets.has_trend
    if not assets.has_failed.any():
        return rate_with_no_failure(
            hours.sum() if is_pooled else hours.min(), np.fmax.reduce(dispersion)
        ), "bound"
    shares = hours / hours.sum() if is_pooled else np.ones(len(hours))
    present = shares * np.array([assets.rate_now, assets.rate_now_lower, assets.rate_now_upper])
    parts = [Estimate(*row) for row in present.T[assets.has_trend]]
    if steady.any():
        parts.append(counted_rate(assets.failures[steady], (shares / hours)[steady], dispersion[steady]))
    return summed(parts), "register" if steady.all() else "present"


def _lives(assets: AssetRecords, pooled_rate: float) -> tuple[Duration, ...]:
    """A life for each asset, if any has a Weibull fit. The others keep a constant rate."""
    shapes = assets.weibull_shape
    is_fitted = (shapes >= _USABLE_SHAPES[0]) & (shapes <= _USABLE_SHAPES[1]) & ~assets.has_trend
    if not is_fitted.any():
        return ()
    rates = np.where(assets.has_trend, assets.rate_now, assets.failures / assets.operating_h)
    return tuple(
        Duration.from_scale("weibull", assets.weibull_scale_h[at], shapes[at])
        if is_fitted[at]
        else Duration("exponential", 1 / (pooled_rate or rate))
        for at, rate in enumerate(rates)
        if pooled_rate or rate
    )
