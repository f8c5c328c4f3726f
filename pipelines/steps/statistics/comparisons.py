"""The step that asks what shortens lives: which modes, which groups of assets, which attributes."""

import numpy as np
import pandas as pd

from wearline.models import life
from wearline.models.estimates import FEWEST_FAILURES, false_discovery_rates
from wearline.models.life.covariates import FEWEST_ASSETS, compare_groups, regress
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.steps.statistics.units import life_ages_h
from wearline.pipelines.tables.life import COMPETING_RISKS, LIFE_COMPARISONS, LIFE_REGRESSIONS

_MOST_GROUPS = 12
_MOST_ATTRIBUTES = 8
_MOST_LIVES = 4_000
_FEWEST_TO_COMPARE = 10


@step("statistics", LIFE_COMPARISONS, LIFE_REGRESSIONS, COMPETING_RISKS)
def life_comparisons(
    site: Site, intervals: pd.DataFrame, assets: pd.DataFrame, asset_attributes: pd.DataFrame
) -> Outputs:
    """One group of assets, its median life, and whether the groups of its attribute differ."""
    if not len(intervals):
        return {}
    parts = assets["asset"][assets["form"] == "life"]
    labels, numbers = _attributes(assets, asset_attributes, parts)
    made = {"competing_risks": _competing_risks(intervals, parts)} if len(parts) else {}
    if not labels and not numbers:
        return made
    lives = _sampled_lives(intervals)
    return made | {
        "life_comparisons": _comparisons(lives, labels),
        "life_regressions": _regressions(lives, numbers),
    }


def _ranking_age_h(intervals: pd.DataFrame) -> np.ndarray:
    """These methods put lives in order, so a failure found at an inspection is taken half way to it."""
    age_h, _, last_good_h = life_ages_h(intervals)
    return (age_h + np.fmin(age_h, last_good_h)) / 2


def _competing_risks(intervals: pd.DataFrame, parts: pd.Series) -> pd.DataFrame | None:
    is_pooled = intervals["level"].isin(["site", "class"]) & intervals["asset"].isin(parts)
    frames = []
    for (level, unit), own in (
        intervals[is_pooled].dropna(subset="operating_h").groupby(["level", "unit"], observed=True)
    ):
        modes = own["mode"].astype(object).fillna("unrecorded").astype(str)
        # A mean life needs parts that were seen from new.
        if modes[own["is_failure"]].nunique() > 1 and own["entry_h"].min() == 0:
            lives = (_ranking_age_h(own), own["is_failure"], modes, own["count"])
            risks = vars(life.competing_risks(*lives, entry_h=own["entry_h"]))
            frames.append(
                pd.DataFrame(risks).rename(columns={"failures": "n"}).assign(level=level, unit=unit)
            )
    return pd.concat(frames) if frames else None


def _attributes(
    assets: pd.DataFrame, attributes: pd.DataFrame, parts: pd.Series
) -> tuple[dict[str, pd.Series], dict[str, pd.Series]]:
    """Each asset's value of the attributes that sort assets into a few groups, and of the numeric ones."""
    labels = {"class": assets["class"].set_axis(assets["asset"].astype(str)).dropna().astype(str)}
    labels["asset"] = parts.astype(str).set_axis(parts.astype(str))
    numbers = {}
    for name, cells in attributes.groupby("attribute", observed=True, sort=False):
        cells = cells.set_axis(cells["asset"].astype(str))
        if cells["number"].nunique() > 2:
            numbers[str(name)] = cells["number"].dropna()
        elif cells["value"].nunique() < len(cells):
            labels[str(name)] = cells["value"].dropna().astype(str)
    usable = [(name, values) for name, values in labels.items() if 1 < values.nunique() <= _MOST_GROUPS]
    return dict(usable[:_MOST_ATTRIBUTES]), dict(list(numbers.items())[:_MOST_ATTRIBUTES])


def _sampled_lives(intervals: pd.DataFrame) -> pd.DataFrame:
    """The assets' lives, or a seeded sample of a long register's: lifelines takes its time over each."""
    is_life = (intervals["level"] == "asset") & intervals["is_from_new"] & (intervals["operating_h"] > 0)
    rows = np.flatnonzero(is_life)
    if len(rows) > _MOST_LIVES:
        rows = np.sort(np.random.default_rng(0).choice(rows, _MOST_LIVES, replace=False))
    sampled = intervals.iloc[rows]
    lives = sampled[["asset", "entry_h", "is_failure", "count"]].assign(hours=_ranking_age_h(sampled))
    return (
        lives[lives["hours"] > lives["entry_h"]].reset_index(drop=True).astype({"asset": str, "count": int})
    )


def _with_values(lives: pd.DataFrame, values: pd.Series) -> pd.DataFrame:
    own = lives.assign(value=lives["asset"].map(values), failures=lives["count"] * lives["is_failure"])
    return own.dropna(subset="value")


def _comparisons(lives: pd.DataFrame, labels: dict[str, pd.Series]) -> pd.DataFrame | None:
    found = {}
    for name, values in labels.items():
        own = _with_values(lives, values)
        own = own[own.groupby("value")["count"].transform("sum") >= FEWEST_FAILURES]
        if own["value"].nunique() > 1 and own["failures"].sum() >= _FEWEST_TO_COMPARE:
            found[name] = compare_groups(own)
    q_values = false_discovery_rates(np.array([each.guarded_p_value for each in found.values()]))
    frames = [
        pd.DataFrame(vars(comparison)).assign(attribute=name, q_value=q_value)
        for (name, comparison), q_value in zip(found.items(), q_values, strict=True)
    ]
    if not frames:
        return None
    table = (
        pd.concat(frames).rename(columns={"group": "value", "failures": "n"}).drop(columns="guarded_p_value")
    )
    return table.replace(np.inf, np.nan)


def _regressions(lives: pd.DataFrame, numbers: dict[str, pd.Series]) -> pd.DataFrame | None:
    rows = []
    for name, values in numbers.items():
        own = _with_values(lives, values)
        row = {
            "attribute": name,
            "n": own["failures"].sum(),
            "assets": own["asset"].nunique(),
            "p_value": np.nan,
        }
        if row["assets"] < FEWEST_ASSETS or row["n"] < _FEWEST_TO_COMPARE or own["value"].nunique() < 2:
            reason = f"It needs {_FEWEST_TO_COMPARE} failures on {FEWEST_ASSETS} assets that differ in this."
            rows.append(row | {"status": "too_few", "reason": reason})
        elif (regression := regress(own)) is None:
            rows.append(row | {"status": "no_estimate", "reason": "The likelihood has no maximum."})
        else:
            rows.append(row | vars(regression) | {"status": "ok"})
    table = pd.DataFrame(rows)
    return table.assign(q_value=false_discovery_rates(table["p_value"].to_numpy())) if rows else None
