"""The results of the fits and models, as the few columns that advice is drawn from."""

import numpy as np
import pandas as pd

from wearline.transforms.series.part_lives import UNKNOWN_POSITIONS
from wearline.transforms.series.renewals import usual_parts
from wearline.transforms.timeline.coding import codes_of

# Of the site's cost ratios, actions take the nearest to this.
_USUAL_COST_RATIO = 0.3
# Failures that keep time are of one part, if most of those that name a part agree.
_WEARING_PART_SHARE = 0.5
_YOUNG_SHAPE = 0.7
_YEAR = pd.Timedelta(days=365)


def rising_units(
    chosen_models: pd.DataFrame, most_q_value: float
) -> dict[tuple[str, str], tuple[float, bool]]:
    rows = chosen_models[
        (chosen_models["trend"] != "better") & (chosen_models["trend_q_value"] <= most_q_value)
    ]
    return {(row.level, row.unit): (row.trend_q_value, row.trend == "worse") for row in rows.itertuples()}


def young_failing(chosen_models: pd.DataFrame) -> set[str]:
    is_cause = chosen_models["level"].isin(["problem", "subsystem"])
    return set(chosen_models["unit"][is_cause & (chosen_models["weibull_shape"] < _YOUNG_SHAPE)])


def paying_policies(
    pm_intervals: pd.DataFrame, life_fits: pd.DataFrame, events: pd.DataFrame
) -> pd.DataFrame:
    """Each unit for which age replacement pays, with the Weibull fit in use, and whether it `is_part`."""
    pays = (pm_intervals["policy"] == "age_replacement") & pm_intervals["is_worthwhile"].fillna(False)
    ratios = pm_intervals["cost_ratio"].unique()
    ratio = min(ratios, key=lambda each: abs(np.log(each / _USUAL_COST_RATIO)), default=np.nan)
    is_stated = (life_fits["distribution"] == "weibayes") & life_fits["is_best"]
    is_weibull = ((life_fits["distribution"] == "weibull") | is_stated) & (life_fits["series"] == "tbf")
    fits = life_fits.assign(is_stated=is_stated)[is_weibull].sort_values("is_stated")
    figures = ["level", "unit", "is_stated", "shape", "shape_lower", "shape_upper", "scale_h", "mean_h"]
    fits = fits.drop_duplicates(["level", "unit"], keep="last")[figures]
    policies = pm_intervals[pays & (pm_intervals["cost_ratio"] == ratio)].merge(fits, on=["level", "unit"])
    is_part = pd.Series(False, policies.index)
    for level in {"subsystem", "problem"} & set(policies["level"]):
        own = policies["unit"][policies["level"] == level]
        units, failures = pd.Index(own.astype(str)), events.loc[events["kind"] == "failure", [level, "part"]]
        unit = codes_of(failures[level], units)
        parts = usual_parts(units, unit[unit >= 0], failures["part"][unit >= 0], _WEARING_PART_SHARE)
        # A problem that names no part is a bare fault, like "leak".
        is_part[own.index] = (parts["is_part"] & (parts["part"].notna() | (level == "subsystem"))).to_numpy()
    return policies.assign(is_part=is_part)


def planned_lives(part_lives: pd.DataFrame, events: pd.DataFrame, assets: pd.DataFrame) -> pd.DataFrame:
    """The lives of followed subsystems, with the yearly `hours` and `cost` of the last year's renewals."""
    is_followed = (part_lives["level"] == "subsystem") & (part_lives["life_basis"] != UNKNOWN_POSITIONS)
    lives = part_lives[is_followed].astype(dict.fromkeys(("is_failure", "is_renewal", "is_from_new"), bool))
    planned = events.loc[events["kind"] == "planned", ["row_id", "duration_h", "cost"]].set_index("row_id")
    lives = lives.join(planned.assign(is_planned=1.0), on="row_id")
    own = assets.iloc[codes_of(lives["asset"], pd.Index(assets["asset"]))].set_axis(lives.index)
    per_year = own["is_in_service"] * _YEAR / (own["observed_to"] - own["observed_from"]).clip(upper=_YEAR)
    # A row that changed several positions is paid for once.
    per_year *= (lives["ended_at"] >= own["observed_to"] - _YEAR) & ~lives.duplicated(["unit", "row_id"])
    return lives.assign(
        is_planned=lives["is_planned"].notna(),
        hours=lives["duration_h"] * per_year,
        cost=lives["cost"] * per_year,
    )


def avoidable_ends(
    competing_risks: pd.DataFrame, mixture_sizes: pd.DataFrame, events: pd.DataFrame, assets: pd.DataFrame
) -> pd.DataFrame:
    """What ends lives before wear would: sudden failures where there is that model, or else each mode."""
    sizes = mixture_sizes[mixture_sizes["method"] == "competing_risks"].astype({"unit": str})
    if len(sizes):
        sudden = events.loc[(events["kind"] == "failure") & (events["onset"] == "sudden"), "asset"].astype(
            str
        )
        of_class = sudden.map(assets.set_index("asset")["class"]).value_counts()
        largest = sizes.groupby("unit").tail(1)
        is_class = largest["unit"].isin(assets["class"])
        return largest.assign(
            level=np.where(is_class, "class", "site"),
            mode="sudden",
            n=largest["unit"].map(of_class).where(is_class, len(sudden)),
            mean_life_without_h=largest["wear_life_h"],
            is_of_largest=largest["unit"].map(sizes["unit"].value_counts()) > 1,
        )
    wear = events["mode"][events["onset"] == "gradual"].unique()
    level = "class" if (competing_risks["level"] == "class").any() else "site"
    is_avoidable = ~competing_risks["mode"].isin([*wear, "unrecorded"])
    return competing_risks[(competing_risks["level"] == level) & is_avoidable].assign(is_of_largest=False)


def first_events(cei: pd.DataFrame, trees: pd.DataFrame, events: pd.DataFrame) -> pd.DataFrame:
    """The event that ranks first in each tree that the site states, at the tree's main time."""
    stated = trees.loc[trees["source"] != "register", ["tree", "main_time_h"]]
    firsts = cei[(cei["rank"] == 1) & (cei["gi"] > 0)].merge(stated.rename(columns={"main_time_h": "time_h"}))
    firsts = firsts.merge(events[["tree", "event", "label"]])
    return firsts.assign(is_fitted=firsts["tree"].isin(events["tree"][events["failures"].notna()]))
