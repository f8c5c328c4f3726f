"""The rates that system models and fault trees take from the register, for a setting's `assets`."""

from collections.abc import Sequence

import pandas as pd

from wearline.pipelines.settings.validation import nearest
from wearline.pipelines.settings.yaml_file import KeyPath
from wearline.pipelines.site import Site
from wearline.transforms.series.units import by_asset
from wearline.transforms.values.usage import HOURS, USAGE_NAMES


def asset_figures(
    site: Site, keys: KeyPath, names: Sequence[str], kpis: pd.DataFrame, chosen_models: pd.DataFrame
) -> pd.DataFrame:
    """One row for each named asset, indexed by name, with its columns of `kpis` and `chosen_models`."""
    figures = by_asset(kpis)
    for name in names:
        if name not in figures.index:
            suggestion = nearest(name, figures.index)
            mend = f"The nearest is `{suggestion}`." if suggestion else "Add a register, or state the rates."
            raise site.refusal(keys, f"no asset is called `{name}` in the register or the asset list", mend)
    if (unit := next(iter(figures["usage_unit"]), HOURS)) != HOURS:
        cause = f"the register counts wear in {USAGE_NAMES[unit]}, and this model needs rates per hour"
        raise site.refusal(keys, cause, "State its rates in place of `assets`.")
    return figures.loc[list(names)].join(by_asset(chosen_models))
