"""Gives each asset, subsystem and mode one spelling."""

import numpy as np
import pandas as pd

from wearline.transforms.files.cells import Cells
from wearline.transforms.names import UNASSIGNED, name_key, near_duplicates, tidy_name
from wearline.transforms.notes import Note, some
from wearline.transforms.records.fates import Fate
from wearline.transforms.records.rows import Rows

_TOPIC = "Assets"


def unify_spellings(rows: Rows) -> None:
    for role in ("subsystem", "mode"):
        rows.texts[role] = _commonest_spellings(rows.texts[role])[0]
    assets, changes = _commonest_spellings(rows.texts["asset"])
    has_assets = rows.per_row(["asset" in log.roles or "asset" in log.implied for log in rows.logs])
    rows.fates.mark(~assets.is_filled() & has_assets, Fate.NO_ASSET)
    names = assets.values.to_pylist()
    rows.texts["asset"] = assets.renamed([name or UNASSIGNED for name in names])
    if changes:
        text = f"These spellings are taken as one asset: {some([f'{old} as {new}' for old, new in changes])}."
        rows.notes.append(Note(_TOPIC, text))
    if pairs := near_duplicates([name for name in names if name]):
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


def _commonest_spellings(cells: Cells) -> tuple[Cells, list[tuple[str, str]]]:
    """Ties go to the first in the alphabet, so that the order of the rows changes nothing."""
    written = [tidy_name(name) for name in cells.values.to_pylist()]
    names = pd.DataFrame({"name": written, "key": map(name_key, written), "rows": cells.counts()})
    ranked = names.sort_values(["rows", "name"], ascending=[False, True]).drop_duplicates("key")
    chosen = names["key"].map(ranked.set_index("key")["name"]).tolist()
    return cells.renamed(chosen), sorted(
        {(old, new) for old, new in zip(written, chosen, strict=True) if old != new}
    )
