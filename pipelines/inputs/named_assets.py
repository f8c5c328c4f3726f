"""What the register shows of the assets that a setting's `assets` names, or a refusal by name."""

from collections.abc import Sequence
from dataclasses import fields

import numpy as np
import pandas as pd

from wearline.models.asset_records import AssetRecords
from wearline.pipelines.settings.validation import nearest
from wearline.pipelines.settings.yaml_file import KeyPath
from wearline.pipelines.site import Site
from wearline.transforms.series.units import by_asset
from wearline.transforms.values.usage import HOURS, USAGE_NAMES

_WORDS = ("name", "model", "trend")


def asset_records(
    site: Site, keys: KeyPath, names: Sequence[str], kpis: pd.DataFrame, chosen_models: pd.DataFrame
) -> AssetRecords:
    figures = by_asset(kpis)
    for name in names:
        if name not in figures.index:
            suggestion = nearest(name, figures.index)
            mend = f"The nearest is `{suggestion}`." if suggestion else "Add a register, or state the rates."
            raise site.refusal(keys, f"no asset is called `{name}` in the register or the asset list", mend)
    if (unit := next(iter(figures["usage_unit"]), HOURS)) != HOURS:
        cause = f"the register counts wear in {USAGE_NAMES[unit]}, and this model needs rates per hour"
        raise site.refusal(keys, cause, "State its rates in place of `assets`.")
    own = figures.loc[list(names)].join(by_asset(chosen_models)).reset_index(names="name")
    columns = [field.name for field in fields(AssetRecords)]
    return AssetRecords(
        **{name: own[name].to_numpy(object if name in _WORDS else float, na_value=np.nan) for name in columns}
    )
