"""Gives each asset, subsystem and mode one spelling."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from wearline.transforms.files.cells import Cells
from wearline.transforms.names import UNASSIGNED, misspelt_names, name_key, near_duplicates, tidy_name
from wearline.transforms.notes import Note, some
from wearline.transforms.plant.named_in_remarks import machines_in_remarks
from wearline.transforms.records.fates import Fate
from wearline.transforms.records.rows import Rows

_TOPIC = "Assets"


def unify_spellings(rows: Rows, listed_assets: Sequence[str]) -> None:
    for role in ("subsystem", "mode"):
        rows.texts[role] = commonest_spellings(rows.texts[role])[0]
    has_assets = rows.per_row(["asset" in log.roles or "asset" in log.implied for log in rows.logs])
    has_assets |= _name_from_remarks(rows, ~has_assets)
    assets, changes = commonest_spellings(rows.texts["asset"])
    rows.fates.mark(~assets.is_filled() & has_assets, Fate.NO_ASSET)
    names = assets.values.to_pylist()
    meant = misspelt_names(dict(zip(names, assets.counts().tolist(), strict=True)), listed_assets)
    rows.texts["asset"] = assets.renamed([meant.get(name, name) or UNASSIGNED for name in names])
    if changes:
        text = f"These spellings are taken as one asset: {some([f'{old} as {new}' for old, new in changes])}."
        rows.notes.append(Note(_TOPIC, text))
    if meant:
        text = (
            "These rare names are taken as misspelt: "
            f"{some([f'{old} as {new}' for old, new in meant.items()])}. "
            "If one is a machine of its own, put it in an asset list."
        )
        rows.notes.append(Note(_TOPIC, text))
    if pairs := near_duplicates([name for name in names if name and name not in meant]):
        alike = some([f"{first} and {second}" for first, second in pairs])
        text = (
            f"These names look alike but are kept apart: {alike}. If two are one machine, "
            "spell them the same."
        )
        rows.notes.append(Note("Similar names", text))
    if not has_assets.all():
        text = (
            "No column names the asset, so its rows count as one machine, unassigned, and stops that overlap "
            "are merged. Name the column as `asset` under `columns` for figures by machine."
        )
        rows.notes.append(Note(_TOPIC, text, is_warning=bool(np.any(~has_assets & rows.is_form("stop")))))


def _name_from_remarks(rows: Rows, has_no_column: np.ndarray) -> np.ndarray:
    """Gives these rows the machines that their remarks name, if they do, and says which rows those are."""
    is_open = has_no_column & rows.per_row(["asset" not in log.options.columns for log in rows.logs])
    places = np.flatnonzero(is_open)
    found = (machines_in_remarks(rows.texts[role].take(places)) for role in ("text", "mode") if len(places))
    if (machines := next(filter(None, found), None)) is None:
        return np.zeros(len(is_open), bool)
    rows.texts["asset"] = rows.texts["asset"].replaced(places, machines)
    text = (
        "No column names the asset, so it is taken from the remarks, "
        f"{machines.is_filled().mean():.0%} of which "
        f"name one: {some(machines.categorical().categories)}. `asset: []` under `columns` stops this."
    )
    rows.notes.append(Note(_TOPIC, text))
    return is_open


def commonest_spellings(cells: Cells) -> tuple[Cells, list[tuple[str, str]]]:
    """Ties go to the first in the alphabet, so that the order of the rows changes nothing."""
    written = [tidy_name(name) for name in cells.values.to_pylist()]
    names = pd.DataFrame({"name": written, "key": map(name_key, written), "rows": cells.counts()})
    ranked = names.sort_values(["rows", "name"], ascending=[False, True]).drop_duplicates("key")
    chosen = names["key"].map(ranked.set_index("key")["name"]).tolist()
    return cells.renamed(chosen), sorted(
        {(old, new) for old, new in zip(written, chosen, strict=True) if old != new}
    )
