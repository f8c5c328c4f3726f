"""The step that sizes the stock of spares, from fitted lives and the parts' present ages."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from wearline.models.forecast.spares import Survival, renewal_demand
from wearline.models.life.distributions import FAMILIES
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables.decisions import SPARES
from wearline.transforms.series.units import by_asset
from wearline.transforms.values.usage import HOURS

_MOST_PARTS, _LEAST_FAILURES = 30, 5
# A part that lasts under a two-hundredth of the lead time is a consumable.
_MOST_LIVES_IN_LEAD_TIME = 200


@dataclass(frozen=True)
class _Part:
    """`positions` has a row of asset, `age_h` (NaN where it is unknown) and count."""

    level: str
    unit: str
    survival: Survival
    mean_life_h: float
    positions: pd.DataFrame
    method: str
    size: str | None = None


@step("decisions", SPARES)
def spares(
    site: Site,
    events: pd.DataFrame,
    assets: pd.DataFrame,
    asset_attributes: pd.DataFrame,
    kpis: pd.DataFrame,
    intervals: pd.DataFrame,
    part_lives: pd.DataFrame,
    chosen_models: pd.DataFrame,
    life_fits: pd.DataFrame,
    mixture_fits: pd.DataFrame,
    mixture_sizes: pd.DataFrame,
    mixture_reliability: pd.DataFrame,
) -> Outputs:
    """One row is a part, and the stock that covers its failures in one lead time."""
    if not len(assets):
        return {}
    running = _running(intervals)
    parts = list(_belts(mixture_fits, mixture_sizes, mixture_reliability, assets, asset_attributes, running))
    if not parts:
        parts = list(
            _fitted_parts(
                site, chosen_models, life_fits, assets, running, _running(part_lives.assign(count=1))
            )
        )
    duty = _duty(site, events, assets, kpis)
    lead_days, service_level = site.settings.spares.lead_time_days, site.settings.spares.service_level
    rows = []
    for part in parts:
        positions = part.positions
        lead_time_h = 24 * lead_days * duty.reindex(positions["asset"].astype(str)).mean()
        if not 0 < lead_time_h < _MOST_LIVES_IN_LEAD_TIME * part.mean_life_h:
            continue
        ages_h, counts = positions["age_h"].to_numpy(), positions["count"].to_numpy()
        demand = renewal_demand(part.survival, part.mean_life_h, ages_h, counts, lead_time_h)
        stock = demand.stock_for(service_level)
        rows.append(
            {name: getattr(part, name) for name in ("level", "unit", "size", "method")}
            | {"positions": counts.sum(), "lead_time_days": lead_days, "lead_time_h": lead_time_h}
            | {"expected": demand.mean, "stock": stock, "service_level": demand.service_level_of(stock)}
        )
    return {"spares": pd.DataFrame(rows)}


def _running(lives: pd.DataFrame) -> pd.DataFrame:
    columns = ["level", "unit", "asset", "operating_h", "count", "is_from_new"]
    running = lives.loc[lives["is_running"].to_numpy(bool), columns]
    return running.assign(age_h=running["operating_h"].where(running["is_from_new"].astype(bool)))


def _duty(site: Site, events: pd.DataFrame, assets: pd.DataFrame, kpis: pd.DataFrame) -> pd.Series:
    """The share of the calendar for which each asset runs; in another unit of wear, how much an hour."""
    by_name, hour = assets.set_index("asset"), pd.Timedelta(hours=1)
    calendar_h = (by_name["observed_to"] - by_name["observed_from"]) / hour
    lives = events[events["form"] == "life"]
    # Operating hours are those inside the period, so a life counts only for its days inside it.
    first, last = assets["observed_from"].min(), assets["observed_to"].max()
    began, ended = lives["started_at"].clip(first, last), lives["ended_at"].fillna(last).clip(first, last)
    lives_h = (ended - began) / hour * lives["count"]
    calendar_h.update(lives_h.groupby(lives["asset"].astype(str)).sum(min_count=1))
    operating_h = by_asset(kpis)["operating_h"]
    if (kpis["usage_unit"] != HOURS).any():
        return operating_h / calendar_h
    return (operating_h / calendar_h).fillna((site.settings.operating_time.hours_per_day or 24) / 24)


def _positions(running: pd.DataFrame, names: pd.Series) -> pd.DataFrame:
    """The parts on these assets. An asset whose last life has ended has one, of unknown age."""
    known = running[running["asset"].isin(names)].astype({"asset": str})
    unknown = pd.DataFrame({"asset": names[~names.isin(known["asset"])], "age_h": np.nan, "count": 1})
    return pd.concat([frame[list(unknown)] for frame in (known, unknown) if len(frame)] or [unknown])


def _ages_known(positions: pd.DataFrame) -> str:
    share = positions["age_h"].notna().mean()
    return "present ages" if share == 1 else "ages unknown" if share == 0 else "present ages where known"


def _fitted_parts(
    site: Site,
    chosen_models: pd.DataFrame,
    life_fits: pd.DataFrame,
    assets: pd.DataFrame,
    running: pd.DataFrame,
    running_parts: pd.DataFrame,
) -> Iterator[_Part]:
    """Subsystems; or, in a register of lives that names none, each class or asset.

    In a log of stops a subsystem may be a whole engine, of which nobody stocks one a failure. It is taken
    for a part only if it wears out, or the site's settings name it.
    """
    in_service = assets[assets["is_in_service"].astype(bool)]
    is_of_lives = (assets["form"] == "life").all()
    levels = ["subsystem", "class", "asset"] if is_of_lives else ["subsystem"]
    level = next((level for level in levels if (chosen_models["level"] == level).any()), None)
    is_known = (chosen_models["n"] >= _LEAST_FAILURES) | (chosen_models["distribution"] == "weibayes")
    models = chosen_models[(chosen_models["level"] == level) & is_known]
    is_best = (
        life_fits["is_best"].fillna(False) & (life_fits["level"] == level) & (life_fits["series"] == "tbf")
    )
    fits = {fit.unit: fit for fit in life_fits[is_best].itertuples()}
    running = running[running["level"] == level]
    for model in models.nlargest(_MOST_PARTS, "n").itertuples():
        positions = running[running["unit"] == model.unit]
        if level != "subsystem":
            positions = _positions(positions, in_service["asset"][in_service[level] == model.unit])
        fit = fits.get(model.unit)
        if not len(positions):
            continue
        if fit is not None and model.is_wearing_out and np.isfinite(fit.mean_h):
            if pd.notna(model.life_basis):
                positions = running_parts[
                    (running_parts["level"] == level) & (running_parts["unit"] == model.unit)
                ]
            method = f"wears out; {_ages_known(positions)}"
            yield _Part(model.level, model.unit, partial(_survival, fit), fit.mean_h, positions, method)
        elif is_of_lives and _fails_young(model) and positions["age_h"].notna().any():
            # A part of unknown age is taken as new, which is the worst that it can be.
            method, young = f"fails young; {_ages_known(positions)}", positions.fillna({"age_h": 0.0})
            mean_h = np.nan_to_num(fits[model.unit].mean_h, nan=np.inf)
            yield _Part(model.level, model.unit, partial(_survival, fit), mean_h, young, method)
        elif model.rate_now > 0 and (is_of_lives or model.unit in site.settings.subsystems):
            survival, ageless = partial(_random_survival, model.rate_now), positions.assign(age_h=0.0)
            yield _Part(model.level, model.unit, survival, 1 / model.rate_now, ageless, "fails at random")


def _fails_young(model: Any) -> bool:
    """The parts now fitted have outlived much of their risk, so the average rate would overstock them."""
    return model.weibull_shape < 1 or model.distribution == "limited_weibull"


def _random_survival(rate: float, age_h: np.ndarray) -> np.ndarray:
    return np.exp(-rate * age_h)


def _survival(fit: Any, age_h: np.ndarray) -> np.ndarray:
    """By a row of `life_fits`."""
    location, age = np.nan_to_num(fit.location_h) / fit.scale_h, age_h / fit.scale_h
    with np.errstate(divide="ignore"):
        lasting = FAMILIES[fit.distribution].survival(fit.shape, location, age)
    return lasting if np.isnan(fit.failing_share) else 1 - fit.failing_share * (1 - lasting)


def _belts(
    fits: pd.DataFrame,
    sizes: pd.DataFrame,
    reliability: pd.DataFrame,
    assets: pd.DataFrame,
    attributes: pd.DataFrame,
    running: pd.DataFrame,
) -> Iterator[_Part]:
    """Each size of each class that has a sudden-and-wear model."""
    in_service = assets[assets["is_in_service"].astype(bool)]
    for fit in fits[(fits["method"] == "mle") & (fits["status"] == "ok")].itertuples():
        is_member = in_service["class"] == fit.unit
        names = in_service["asset"][is_member] if is_member.any() else in_service["asset"]
        size_of = attributes[attributes["attribute"] == fit.size_attribute].set_index("asset")["number"]
        own_sizes, curves = (
            table[(table["unit"] == fit.unit) & (table["method"] == "mle")] for table in (sizes, reliability)
        )
        for size in own_sizes.itertuples():
            is_sized = pd.notna(size.size)
            curve = _curve_at(curves, size.size) if is_sized else curves
            own = names[names.map(size_of) == size.size] if is_sized else names
            if len(positions := _positions(running[running["level"] == "asset"], own)):
                survival = partial(
                    np.interp, xp=curve["age_h"].to_numpy(), fp=curve["reliability"].to_numpy()
                )
                method, label = (
                    f"sudden failure and wear; {_ages_known(positions)}",
                    f"{fit.size_attribute} {size.size:g}",
                )
                yield _Part(
                    "class",
                    fit.unit,
                    survival,
                    size.mean_life_h,
                    positions,
                    method,
                    label if is_sized else None,
                )


def _curve_at(curves: pd.DataFrame, size: float) -> pd.DataFrame:
    """Only a spread of the sizes have curves. Another's lies between its neighbours'."""
    by_age = curves.pivot(index="age_h", columns="size", values="reliability")
    reliability = [np.interp(size, by_age.columns, of_age) for of_age in by_age.to_numpy()]
    return pd.DataFrame({"age_h": by_age.index, "reliability": reliability})
