"""Reads the asset list, and matches the names in side files to the register's."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from wearline.transforms.errors import InputError
from wearline.transforms.names import name_key
from wearline.transforms.side_table import SideTable, read_side_table

ASSET_HEADERS = ("asset", "equipment", "machine", "unit", "asset id", "equipment no", "tag")
_HEADERS = {
    "class": ("class", "asset class", "equipment class", "fleet"),
    "in_service": ("in_service", "commissioned"),
    "out_of_service": ("out_of_service", "retired", "decommissioned"),
}


@dataclass(frozen=True)
class AssetList:
    """`assets` has asset, name, class, in_service and out_of_service; `attributes` has the other cells."""

    assets: pd.DataFrame
    attributes: pd.DataFrame


def required_header(table: SideTable, path: Path, *names: str) -> str:
    if header := table.find(*names):
        return header
    found = ", ".join(table.headers)
    raise InputError(str(path), f"there is no `{names[0]}` column (it has {found})", "Add or rename one.")


def refuse_rows(table: SideTable, path: Path, is_bad: pd.Series, cause: str, mend: str) -> None:
    if is_bad.any():
        raise InputError(f"{path}, row {table.row_nos[np.argmax(is_bad.to_numpy())]}", cause, mend)


def respell(names: pd.Series, known: Sequence[str]) -> pd.Series:
    """The names, spelled as `known` spells them. Unknown ones take their own first spelling."""
    spellings = {name_key(name): name for name in known}
    return names.map({name: spellings.setdefault(name_key(name), name) for name in names.dropna().unique()})


def read_asset_list(path: Path, register_assets: Sequence[str]) -> AssetList:
    table = read_side_table(path)
    asset_header = required_header(table, path, *ASSET_HEADERS)
    names = respell(table.texts(asset_header), register_assets)
    refuse_rows(table, path, names.isna(), "the row names no asset", "Name it, or remove the row.")
    refuse_rows(table, path, names.duplicated(), "this asset is listed twice", "Keep one row for it.")
    headers = {role: table.find(*spellings) for role, spellings in _HEADERS.items()}
    assets = pd.DataFrame(
        {"asset": names, "class": table.texts(headers["class"]) if headers["class"] else None}
    )
    name_header = table.find("name", "description", "asset name", "equipment name", "machine name")
    assets["name"] = table.texts(name_header) if name_header else None
    assets["class"] = respell(assets["class"], [])
    for role in ("in_service", "out_of_service"):
        header = headers[role]
        assets[role] = table.dates(header) if header else pd.NaT
    is_backward = assets["out_of_service"] < assets["in_service"]
    refuse_rows(table, path, is_backward, "out_of_service is before in_service", "Correct one of them.")
    further = [header for header in table.headers if header not in (asset_header, *headers.values())]
    attributes = [_attribute(table, header, names) for header in further]
    return AssetList(assets, pd.concat(attributes, ignore_index=True) if attributes else pd.DataFrame())


def _attribute(table: SideTable, header: str, names: pd.Series) -> pd.DataFrame:
    try:
        numbers = table.numbers(header)
    except InputError:
        numbers = np.nan
    cells = pd.DataFrame(
        {"asset": names, "attribute": header, "value": table.texts(header), "number": numbers}
    )
    return cells[cells["value"].notna()]
