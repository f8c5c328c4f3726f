"""Gathers the parts that can be stocked: where each is fitted, how old it is, and which life it follows."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wearline.transforms.values.usage import HOURS

_MOST_PARTS, _LEAST_FAILURES = 30, 5


@dataclass(frozen=True)
class Part:
    """`positions` has a row of asset, `age_h` (NaN where it is unknown) and count.

    Its life is a `fit`, which is a row of `life_fits`, or a `curve` of reliability by age. With neither, it
    fails at random.
    """

    level: str
    unit: str
    mean_life_h: float
    positions: pd.DataFrame
    method: str
    fit: Any = None
    curve: pd.Series | None = None
    size: str | None = None


def _running(lives: pd.DataFrame) -> pd.DataFrame:
    columns = ["level", "unit", "asset", "operating_h", "count", "is_from_new"]
    running = lives.loc[lives["is_running"].to_numpy(bool), columns]
    return running.assign(age_h=running["operating_h"].where(running["is_from_new"].astype(bool)))


def duty_of(
    events: pd.DataFrame, assets: pd.DataFrame, kpis: pd.DataFrame, hours_per_day: float
) -> pd.Series:
    """The share of the calendar for which each asset runs; in another unit of wear, how much an hour."""
    by_name, hour = assets.set_index("asset"), pd.Timedelta(hours=1)
    calendar_h = (by_name["observed_to"] - by_name["observed_from"]) / hour
    lives = events[events["form"] == "life"]
    # Operating hours are those inside the period, so a life counts only for its days inside it.
    first, last = assets["observed_from"].min(), assets["observed_to"].max()
    began, ended = lives["started_at"].clip(first, last), lives["ended_at"].fillna(last).clip(first, last)
    lives_h = (ended - began) / hour * lives["count"]
    calendar_h.update(lives_h.groupby(lives["asset"].astype(str)).sum(min_count=1))
    of_assets = kpis[kpis["level"] == "asset"]
    operating_h = of_assets["operating_h"].set_axis(of_assets["unit"].astype(str))
    if (kpis["usage_unit"] != HOURS).any():
        return operating_h / calendar_h
    return (operating_h / calendar_h).fillna(hours_per_day / 24)


def _positions(running: pd.DataFrame, names: pd.Series) -> pd.DataFrame:
    """The parts on these assets. An asset whose last life has ended has one, of unknown age."""
    known = running[running["asset"].isin(names)].astype({"asset": str})
    unknown = pd.DataFrame({"asset": names[~names.isin(known["asset"])], "age_h": np.nan, "count": 1})
    return pd.concat([frame[list(unknown)] for frame in (known, unknown) if len(frame)] or [unknown])


def _ages_known(positions: pd.DataFrame) -> str:
    share = positions["age_h"].notna().mean()
    return "present ages" if share == 1 else "ages unknown" if share == 0 else "present ages where known"


def fitted_parts(
    chosen_models: pd.DataFrame,
    life_fits: pd.DataFrame,
    assets: pd.DataFrame,
    intervals: pd.DataFrame,
    part_lives: pd.DataFrame,
    named: Collection[str],
) -> Iterator[Part]:
    """Subsystems; or, in a register of lives that names none, each class or asset.

    In a log of stops a subsystem may be a whole engine, of which nobody stocks one a failure. It is taken
    for a part only if it wears out, or it is `named`.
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
    running, running_parts = (
        rows[rows["level"] == level] for rows in (_running(intervals), _running(part_lives.assign(count=1)))
    )
    for model in models.nlargest(_MOST_PARTS, "n").itertuples():
        positions = running[running["unit"] == model.unit]
        if level != "subsystem":
            positions = _positions(positions, in_service["asset"][in_service[level] == model.unit])
        fit = fits.get(model.unit)
        if not len(positions):
            continue
        if fit is not None and model.is_wearing_out and np.isfinite(fit.mean_h):
            if pd.notna(model.life_basis):
                positions = running_parts[running_parts["unit"] == model.unit]
            method = f"wears out; {_ages_known(positions)}"
            yield Part(model.level, model.unit, fit.mean_h, positions, method, fit)
        elif is_of_lives and _fails_young(model) and positions["age_h"].notna().any():
            # A part of unknown age is taken as new, which is the worst that it can be.
            method, young = f"fails young; {_ages_known(positions)}", positions.fillna({"age_h": 0.0})
            mean_h = np.nan_to_num(fits[model.unit].mean_h, nan=np.inf)
            yield Part(model.level, model.unit, mean_h, young, method, fit)
        elif model.rate_now > 0 and (is_of_lives or model.unit in named):
            ageless = positions.assign(age_h=0.0)
            yield Part(model.level, model.unit, 1 / model.rate_now, ageless, "fails at random")


def _fails_young(model: Any) -> bool:
    """The parts now fitted have outlived much of their risk, so the average rate would overstock them."""
    return model.weibull_shape < 1 or model.distribution == "limited_weibull"


def belts(
    fits: pd.DataFrame,
    sizes: pd.DataFrame,
    reliability: pd.DataFrame,
    assets: pd.DataFrame,
    attributes: pd.DataFrame,
    intervals: pd.DataFrame,
) -> Iterator[Part]:
    """Each size of each class that has a sudden-and-wear model."""
    in_service = assets[assets["is_in_service"].astype(bool)]
    for fit in fits[(fits["method"] == "mle") & (fits["status"] == "ok")].itertuples():
        running = _running(intervals[intervals["level"] == "asset"])
        is_member = in_service["class"] == fit.unit
        names = in_service["asset"][is_member] if is_member.any() else in_service["asset"]
        size_of = attributes[attributes["attribute"] == fit.size_attribute].set_index("asset")["number"]
        own_sizes, curves = (
            table[(table["unit"] == fit.unit) & (table["method"] == "mle")] for table in (sizes, reliability)
        )
        for size in own_sizes.itertuples():
            is_sized = pd.notna(size.size)
            curve = _curve_at(curves, size.size) if is_sized else curves.set_index("age_h")["reliability"]
            own = names[names.map(size_of) == size.size] if is_sized else names
            if len(positions := _positions(running, own)):
                method = f"sudden failure and wear; {_ages_known(positions)}"
                label = f"{fit.size_attribute} {size.size:g}" if is_sized else None
                yield Part("class", fit.unit, size.mean_life_h, positions, method, curve=curve, size=label)


def _curve_at(curves: pd.DataFrame, size: float) -> pd.Series:
    """Only a spread of the sizes have curves. Another's lies between its neighbours'."""
    by_age = curves.pivot(index="age_h", columns="size", values="reliability")
    reliability = [np.interp(size, by_age.columns, of_age) for of_age in by_age.to_numpy()]
    return pd.Series(reliability, by_age.index)
