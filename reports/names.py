"""Shows each machine with its name. The warehouse and the workbook keep the register's own numbers."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wearline.reports.results import Results

# The columns that hold nothing but assets. A table's `unit` holds them at the level `asset`.
_ASSET_COLUMNS = ("asset", "worst_asset")
_COLUMNS_WITH_ASSETS = {
    "fault_tree_events": ("label",),
    "fixes": ("assets",),
    **dict.fromkeys(
        ("system_blocks", "system_structure", "system_what_ifs", "system_sensitivity"), ("block",)
    ),
}


def with_names(assets: pd.DataFrame) -> pd.Series:
    """The number comes first, so that a label which is cut short still tells its machine from the others."""
    numbers, names = assets["asset"].astype(str), assets["name"].astype(object)
    return numbers.where(names.isna(), numbers + " " + names.fillna("").astype(str))


def named_results(results: Results) -> Results:
    assets = results.tables["assets"]
    assets = assets[assets["name"].notna()]
    if assets.empty:
        return results
    labels = dict(zip(assets["asset"], with_names(assets), strict=True))
    tables = {name: _named(name, table, labels) for name, table in results.tables.items()}
    # Each name is now part of its asset's label, and must not be added again.
    tables["assets"] = tables["assets"].assign(name=None)
    return replace(results, tables=tables)


def _named(name: str, table: pd.DataFrame, labels: dict[str, str]) -> pd.DataFrame:
    table = table.copy(deep=False)
    for column in table.columns.intersection([*_ASSET_COLUMNS, *_COLUMNS_WITH_ASSETS.get(name, ())]):
        table[column] = _relabelled(table[column], labels, True)
    if {"level", "unit"} <= set(table.columns):
        table["unit"] = _relabelled(table["unit"], labels, (table["level"] == "asset").to_numpy())
    if name == "actions":
        # An action's unit is an asset, perhaps followed by one of its faults.
        table["unit"] = [_with_label(str(unit), labels) for unit in table["unit"]]
    return table


def _with_label(unit: str, labels: dict[str, str]) -> str:
    words = unit.split(" ")
    starts = (" ".join(words[:count]) for count in range(len(words), 0, -1))
    return next((labels[start] + unit.removeprefix(start) for start in starts if start in labels), unit)


def _relabelled(column: pd.Series, labels: dict[str, str], is_asset: np.ndarray | bool) -> pd.Series:
    if not isinstance(column.dtype, pd.CategoricalDtype):
        return column.mask(column.isin(labels) & is_asset, column.map(labels))
    old, codes = column.cat.categories, column.cat.codes.to_numpy()
    new = old.map(lambda name: labels.get(name, name))
    both = old.append(new).unique()
    codes = np.where(is_asset & (codes >= 0), np.append(both.get_indexer(new), -1)[codes], codes)
    return pd.Series(pd.Categorical.from_codes(codes, both), column.index)
