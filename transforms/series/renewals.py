"""Decides which subsystems and problems are one part, and which rows put a new one in."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from wearline.transforms.series.levels import Level
from wearline.transforms.vocabulary import fold, phrases

# A unit is one part if this share of its failures name that part, or none.
_ONE_PART_SHARE = 0.6


@dataclass(frozen=True)
class Renewals:
    """For the units that are parts: the `row` of the timeline, `unit` and `is_failure` of each end of a life.

    `is_of_like_parts` marks the units of which a machine usually has several, as it has tyres.
    """

    ends: pd.DataFrame
    is_of_like_parts: np.ndarray


def find_renewals(level: Level, said: pd.DataFrame) -> Renewals:
    """`said` has the `kind`, `item`, `part` and `activity` of each of the timeline's rows."""
    unit, names = level.unit_of_row, level.units
    is_failure = (said["kind"] == "failure").to_numpy() & (unit >= 0)
    parts = usual_parts(names, unit[is_failure], said["part"][is_failure])
    is_part = np.append(parts["is_part"], False)
    # What production changes in its own stops is a product or a tool.
    replaces = np.flatnonzero((said["activity"] == "replace") & said["kind"].isin(["failure", "planned"]))
    rows = said.iloc[replaces][["item", "part"]].assign(row=replaces)
    if level.name == "problem":
        # A row that is not a problem's own still renews its part, whatever that was changed for.
        rows = rows.astype({"part": object}).merge(parts["part"].dropna().rename_axis("unit").reset_index())
    else:
        rows = rows.assign(unit=unit[replaces])
    is_own_failure = is_failure[rows["row"]] & (unit[rows["row"]] == rows["unit"])
    rows = rows[is_part[rows["unit"]] & ~is_own_failure]
    rows = rows[_is_whole_part(rows, parts)]
    failures = np.flatnonzero(is_failure & is_part[unit])
    like_parts = phrases("remarks", "like_parts")
    return Renewals(
        pd.DataFrame(
            {
                "row": np.append(failures, rows["row"]),
                "unit": np.append(unit[failures], rows["unit"]).astype(np.int64),
                "is_failure": np.arange(len(failures) + len(rows)) < len(failures),
            }
        ),
        np.array([like_parts.is_in(fold(f"{row.name} {row.part or ''}")) for row in parts.itertuples()]),
    )


def usual_parts(
    names: pd.Index, unit: np.ndarray, part: pd.Series, least_share: float = _ONE_PART_SHARE
) -> pd.DataFrame:
    """For each unit: its `name`, whether it `is_part`, and the `part` that most of its failures name."""
    uses = pd.DataFrame({"unit": unit, "part": part.array}).groupby(["unit", "part"], observed=True).size()
    uses = uses.sort_values(ascending=False, kind="stable").reset_index(name="rows").astype({"part": object})
    failures = np.bincount(unit, minlength=len(names))
    usual = uses[uses["rows"] > least_share * failures[uses["unit"]]]
    is_own = np.array([_is_within(row.part, names[row.unit]) for row in uses.itertuples()], bool)
    is_own |= uses.index.isin(usual.index)
    of_others = np.bincount(uses["unit"], uses["rows"] * ~is_own, len(names))
    is_trade = np.array([phrases("values", "trades").is_all_of(fold(name)) for name in names], bool)
    parts = pd.DataFrame({"name": names, "part": None})
    parts.loc[usual["unit"], "part"] = usual["part"].to_numpy()
    is_named = parts["part"].notna() | ~is_trade
    return parts.assign(is_part=is_named & (failures > 0) & (of_others <= (1 - least_share) * failures))


def _is_whole_part(rows: pd.DataFrame, parts: pd.DataFrame) -> np.ndarray:
    """Whether what was replaced is the unit's part itself. A new engine filter is no new engine."""
    kinds = (
        rows.groupby(["unit", "item", "part"], observed=True, dropna=False, sort=False).ngroup().to_numpy()
    )
    names, usual = parts["name"].to_numpy(), parts["part"].to_numpy()
    is_whole = [
        pd.isna(row.item)
        or _is_within(row.item, names[row.unit])
        or (row.part == usual[row.unit] and len(row.item.split()) <= len(row.part.split()))
        for row in rows.iloc[np.unique(kinds, return_index=True)[1]].itertuples()
    ]
    return np.array(is_whole, bool)[kinds]


@lru_cache(maxsize=10_000)
def _words(text: str) -> frozenset[str]:
    return frozenset(word.removesuffix("s") for word in fold(text).split())


def _is_within(item: str, name: str) -> bool:
    """As "pump" is in "Hydraulic pumps"."""
    return _words(item) <= _words(name)
