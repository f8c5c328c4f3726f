"""The rates of a block that names `assets`, from their records, with the reasons to be careful."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from wearline.models.markov import Duration
from wearline.models.markov.rates import (
    Estimate,
    counted_rate,
    mean_repair,
    product_factors,
    rate_with_no_failure,
    summed,
)
from wearline.pipelines.inputs.named_assets import asset_figures
from wearline.pipelines.settings.systems import Block
from wearline.pipelines.settings.yaml_file import KeyPath
from wearline.pipelines.site import Site
from wearline.transforms.notes import some


class Register(NamedTuple):
    """The tables that systems read. `stops` holds the failures of the systems' assets alone."""

    kpis: pd.DataFrame
    chosen_models: pd.DataFrame
    assets: pd.DataFrame
    stops: pd.DataFrame


@dataclass(frozen=True)
class BlockRates:
    """What the register says of a block. An estimate is None where the settings state the rate."""

    failure_rate: Estimate | None = None
    repair_h: Estimate | None = None
    failure_basis: str = "stated"
    repair_basis: str = "stated"
    failures: int | None = None
    lives: tuple[Duration, ...] = ()
    cautions: tuple[str, ...] = ()
    trending: tuple[str, ...] = ()

    @property
    def doubt(self) -> tuple[float, float] | None:
        """How many times smaller and larger its failure rate over its repair rate may be."""
        if not (self.failure_rate or self.repair_h):
            return None
        return product_factors(*(e.factors if e else (1.0, 1.0) for e in (self.failure_rate, self.repair_h)))


def block_rates(site: Site, keys: KeyPath, block: Block, register: Register) -> BlockRates:
    if not block.assets:
        return BlockRates()
    figures = asset_figures(site, (*keys, "assets"), block.assets, register.kpis, register.chosen_models)
    figures = figures.assign(has_trend=figures["trend"].isin(["worse", "better"]) & (figures["rate_now"] > 0))
    repair_h, repair_basis = None, "stated"
    if block.repair_rate is None:
        repair_h, repair_basis = _repair_time(site, keys, figures, register)
    if block.failure_rate is not None:
        return BlockRates(repair_h=repair_h, repair_basis=repair_basis)

    if unobserved := figures.index[~(figures["operating_h"] > 0)].tolist():
        cause = f"there are no operating hours for {some(unobserved)} in the period"
        raise site.refusal((*keys, "assets"), cause, "Take them off the list, or state a `failure_rate`.")
    rate, basis = _failure_rate(figures, is_pooled=block.units > 1)
    failures, lives = int(figures["failures"].sum()), _lives(figures, rate.value if block.units > 1 else 0)
    cautions = _cautions(block, figures, rate, basis, repair_basis)
    trending = tuple(figures.index[figures["has_trend"]])
    return BlockRates(rate, repair_h, basis, repair_basis, failures, lives, cautions, trending)


def _failure_rate(figures: pd.DataFrame, is_pooled: bool) -> tuple[Estimate, str]:
    """Assets in series add their rates, and like units average theirs by the hours run."""
    hours, dispersion = figures["operating_h"], figures["dispersion"]
    if not figures["failures"].any():
        return rate_with_no_failure(hours.sum() if is_pooled else hours.min(), dispersion.max()), "bound"
    shares = hours / hours.sum() if is_pooled else hours / hours
    trending, steady = figures[figures["has_trend"]], ~figures["has_trend"]
    present = trending[["rate_now", "rate_now_lower", "rate_now_upper"]].mul(shares[trending.index], axis=0)
    parts = [Estimate(*row) for row in present.to_numpy(dtype=float)]
    if steady.any():
        failures = figures["failures"][steady].to_numpy(dtype=float)
        parts.append(
            counted_rate(failures, (shares / hours)[steady].to_numpy(), dispersion[steady].to_numpy())
        )
    return summed(parts), "present" if len(trending) else "register"


def _repair_time(
    site: Site, keys: KeyPath, figures: pd.DataFrame, register: Register
) -> tuple[Estimate, str]:
    """The assets' mean repair times, weighted by their failures at today's rates."""
    timed = figures[figures["mttr_h"].notna()]
    if timed["mttr_h"].any():
        failures = timed["failures"].mask(timed["has_trend"], timed["rate_now"] * timed["operating_h"])
        mean_h = float(np.average(timed["mttr_h"], weights=failures.astype(float)))
        durations_h = register.stops["duration_h"][register.stops["asset"].isin(timed.index)].dropna()
        return mean_repair(mean_h, int(timed["repairs"].sum()), durations_h.to_numpy()), "register"
    site_h = register.kpis["mttr_h"][register.kpis["level"] == "site"].max()
    if not figures["failures"].any() and site_h > 0:
        # Another machine's repairs are a guide at best, so they count as one repair of this one.
        return mean_repair(float(site_h), 1, np.zeros(0)), "site"
    raise site.refusal(
        keys,
        f"the register gives no repair time for {some(figures.index.tolist())}",
        "Add an `end` or `duration` column to it, or state the block's `repair_rate` (1 / mean repair time).",
    )


def _lives(figures: pd.DataFrame, pooled_rate: float) -> tuple[Duration, ...]:
    """A life for each asset, if any has a Weibull fit. The others keep a constant rate."""
    is_fitted = figures["weibull_shape"].between(0.2, 50) & ~figures["has_trend"]
    if not is_fitted.any():
        return ()
    rates = figures["rate_now"].where(figures["has_trend"], figures["failures"] / figures["operating_h"])
    return tuple(
        Duration.from_scale("weibull", row["weibull_scale_h"], row["weibull_shape"])
        if is_fitted[name]
        else Duration("exponential", 1 / (pooled_rate or rates[name]))
        for name, row in figures.iterrows()
        if pooled_rate or rates[name]
    )


def _cautions(
    block: Block, figures: pd.DataFrame, rate: Estimate, basis: str, repair_basis: str
) -> tuple[str, ...]:
    cautions = []
    if basis == "bound":
        borrowed = " Its repairs are taken to last the site's average." * (repair_basis == "site")
        cautions.append(
            f"has no recorded failure, so it is given half of one: an MTBF of {1 / rate.value:,.0f} hours. "
            f"The record shows only that it is over {1 / rate.upper:,.0f}.{borrowed}"
        )
    if repair_basis == "register" and figures["lost_h"].sum() < 0.8 * figures["downtime_h"].sum():
        cautions.append(
            "is often repaired outside scheduled hours, which the model counts as time down, so its downtime "
            "and savings are overstated. State a `repair_rate` from the scheduled hours that a repair takes."
        )
    if len(figures) == block.units > block.needed:
        at_risk = block.needed + block.spare_factor * (block.units - block.needed)
        excess = figures["operating_h"].sum() / figures["scheduled_h"].max() / at_risk
        if excess > 1.15:
            cautions.append(
                f"is in {block.standby} standby, but its spare units' waiting is counted as running, so its "
                f"failure rate may be {excess:.1f} times what is shown. Record the standby time, or state "
                "a `failure_rate`."
            )
    return tuple(cautions)
