"""What the register says of each machine: its name, its family, and the group that may be its line."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.transforms.files.cells import Cells
from wearline.transforms.names import UNASSIGNED, name_key, tidy_name
from wearline.transforms.notes import Note, some
from wearline.transforms.plant.catch_alls import is_catch_all
from wearline.transforms.plant.families import families_by_pattern

# A source of families is used if it puts this share of the machines with another.
_LEAST_SHARE_GROUPED = 0.3
_SOURCES = {
    "family": "their column",
    "name": "their names",
    "location": "their functional locations",
    "asset": "the pattern of their tags",
}


@dataclass(frozen=True)
class Plant:
    """`machines` is as `describe_machines` gives it, and `lines` has the assets of each line."""

    machines: pd.DataFrame
    lines: Mapping[str, Sequence[str]]


def describe_machines(
    assets: Cells, details: Mapping[str, Cells], listed: Sequence[str]
) -> tuple[pd.DataFrame, list[Note]]:
    """A row for each asset, with `name`, `family`, `group` and `is_catch_all`."""
    machines = pd.DataFrame({"asset": assets.values.to_pylist()}, dtype=object)
    said = machines.assign(
        **{role: _usual(assets, details[role]) for role in ("name", "family", "location", "line")}
    )
    is_same = said["name"].fillna("").map(name_key) == machines["asset"].map(name_key)
    machines["name"], machines["group"] = said["name"].mask(is_same, None), said["line"]
    listed_keys = set(map(name_key, listed))
    machines["is_catch_all"] = [
        any(is_catch_all(text, of_machines=True) for text in (asset, name or ""))
        and name_key(asset) not in listed_keys
        for asset, name in zip(machines["asset"], machines["name"], strict=True)
    ]
    source, machines["family"] = _families(said[~machines["is_catch_all"].astype(bool)])
    return machines.sort_values("asset", ignore_index=True), _notes(machines, source)


def _usual(assets: Cells, cells: Cells) -> np.ndarray:
    """Each asset's commonest value, or None. A tie goes by the alphabet."""
    values = np.full(len(assets.values), None)
    if (is_filled := cells.is_filled()).any():
        labels = cells.categorical()
        uses = pd.DataFrame({"asset": assets.codes, "label": labels.codes})[is_filled].value_counts(
            sort=False
        )
        usual = uses.sort_values(ascending=False, kind="stable").reset_index().drop_duplicates("asset")
        values[usual["asset"]] = [tidy_name(label) for label in labels.categories[usual["label"]]]
    return values


def _families(said: pd.DataFrame) -> tuple[str, pd.Series]:
    """From the first source that tells of like machines; failing that, from the one that tells most apart."""
    found = {}
    for source in _SOURCES:
        found[source] = families = said[source] if source == "family" else families_by_pattern(said[source])
        if families.dropna().duplicated(keep=False).sum() >= max(_LEAST_SHARE_GROUPED * len(said), 2):
            return source, families
    return max(found.items(), key=lambda pair: pair[1].count())


def _notes(machines: pd.DataFrame, source: str) -> list[Note]:
    notes, sizes = (
        [],
        machines["family"].value_counts().sort_index().sort_values(ascending=False, kind="stable"),
    )
    if len(sizes) > 1:
        text = (
            f"Machines are compared only within their families, which come from {_SOURCES[source]}: "
            f"{some([f'{family} ({size:,})' for family, size in sizes.items()])}. A `class` in an asset list "
            "overrules this."
        )
        notes.append(Note("Families", text))
    named = list(machines["asset"][machines["is_catch_all"] & (machines["asset"] != UNASSIGNED)])
    if named and len(machines) > 1:
        text = (
            "These are taken as catch-alls, which count in the totals but have no running hours: "
            f"{some(named)}. If one is a machine, put it in an asset list."
        )
        notes.append(Note("Assets", text))
    return notes
