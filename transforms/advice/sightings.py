"""What the rows behind an action say: on which machines, of which problems, and in what words."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
import pandas as pd

from wearline.transforms.files.cells import Cells, joined
from wearline.transforms.text.classify import Classified, classify
from wearline.transforms.vocabulary import entry, fold

_MOST_NAMED, _LATEST = 3, 5
# A subsystem or a mode stands for a cause's rows, or for a machine's, if this share of them have it.
_MOST_OF_CAUSE, _MOST_OF_MACHINE = 0.4, 0.6
_MOST_READ = 500
Rows = TypeVar("Rows", pd.DataFrame, pd.Series)


@dataclass(frozen=True)
class Sighting:
    """`machines` has the few in service with most of the failures, and `causes` those with most of the loss.

    Each has its share. `causes` are problems, or else subsystems. `subsystem` and `mode` are what our words
    make of most of the remarks, if anything. `worst` has the moments of the largest failures, and `latest`
    those of the last few. `untold_share` of the failures have no word on what was wrong.
    """

    failures: float
    lost_h: float
    cost: float
    machine_count: int
    have_some_left: bool
    machines: pd.Series
    causes: pd.Series
    subsystem: str | None
    mode: str | None
    remarks: list[str]
    worst: pd.Series
    latest: pd.Series
    untold_share: float


@dataclass(frozen=True)
class Plant:
    """`labels` names each machine, and `kinds` says which plant's vocabulary fits the site."""

    labels: pd.Series
    is_in_service: np.ndarray
    kinds: list[str]

    @classmethod
    def of(cls, failures: pd.DataFrame, labels: pd.Series, is_in_service: np.ndarray) -> "Plant":
        return cls(labels, is_in_service, _read_afresh(_some(failures), list(_some(labels.dropna()))).plants)


def sighting(rows: pd.DataFrame, loss: np.ndarray, plant: Plant, *, is_of_cause: bool) -> Sighting:
    """A cause's hours are its rows', and a machine's count once."""
    labels = plant.labels.where(plant.is_in_service)
    weights = pd.Series(np.maximum(loss, 0) + 1e-12, rows.index)
    weights /= weights.sum()
    failures = rows[~rows["failure"].duplicated()]
    by_machine = failures["count"].groupby(failures["asset"]).sum() / failures["count"].sum()
    by_machine = by_machine[labels.iloc[by_machine.index].notna().to_numpy()]
    machines = _largest(by_machine)
    causes, subsystems = (
        _largest(weights.groupby(rows[name], observed=True).sum()) for name in ("problem", "subsystem")
    )
    most = _MOST_OF_CAUSE if is_of_cause else _MOST_OF_MACHINE
    subsystem, mode = _in_our_words(rows, weights, plant, most)
    by_failure = _largest(weights.groupby(rows["failure"]).sum())
    return Sighting(
        failures=failures["count"].sum(),
        lost_h=(rows["repair_h"] * rows["count"] if is_of_cause else rows["lost_h"]).sum(),
        cost=rows["cost"].sum(),
        machine_count=len(by_machine),
        have_some_left=not plant.is_in_service[failures["asset"]].all(),
        machines=machines.set_axis(labels.iloc[machines.index]),
        causes=causes if len(causes) else subsystems,
        subsystem=subsystem,
        mode=mode,
        remarks=_remarks(rows["text"], weights),
        worst=failures["moment"].set_axis(failures["failure"])[by_failure.index].dropna(),
        latest=failures["moment"].dropna().nlargest(_LATEST),
        untold_share=(mode is None) * (~rows["problem"].str.contains(", ", na=False)).mean(),
    )


def _some(rows: Rows) -> Rows:
    return rows.iloc[:: 1 + len(rows) // _MOST_READ]


def _read_afresh(rows: pd.DataFrame, machines: Sequence[str] = (), plants: Sequence[str] = ()) -> Classified:
    """The site's own subsystems and modes may be codes or trades, so they are read as more remarks."""
    told = (rows[name].astype(object).fillna("").tolist() for name in ("text", "part", "subsystem", "mode"))
    blank = Cells.repeated("", len(rows))
    ours = [name for of_plant in entry("remarks", "subsystems").values() for name in of_plant]
    is_ours = rows["subsystem"].isin(ours).to_numpy()
    subsystems = Cells.of(rows["subsystem"].astype(object).where(is_ours, "").tolist())
    texts = {
        "text": joined(list(map(Cells.of, told)), "; "),
        "kind": blank,
        "subsystem": subsystems,
        "mode": blank,
    }
    return classify(
        texts, {"subsystem": is_ours, "mode": np.zeros(len(rows), bool)}, {}, {}, machines, plants
    )


def _in_our_words(rows: pd.DataFrame, weights: pd.Series, plant: Plant, most: float) -> list[str | None]:
    rows = _some(rows)
    columns = _read_afresh(rows, plants=plant.kinds).columns
    # A label must fit the many as well as the large.
    shares = (weights[rows.index] / weights[rows.index].sum() + 1 / max(len(rows), 1)) / 2
    largest = (
        _largest(shares.groupby(columns[role].categorical(), observed=True).sum())
        for role in ("subsystem", "mode")
    )
    return [next(iter(each.index[each >= most]), None) for each in largest]


def _largest(shares: pd.Series) -> pd.Series:
    return shares.sort_values(ascending=False, kind="stable").head(_MOST_NAMED)


def _remarks(texts: pd.Series, weights: pd.Series) -> list[str]:
    """The two that stand for most of the loss. One that only adds to the other's words is left out."""
    chosen: list[str] = []
    for text in weights.groupby(texts.cat.codes).sum().drop(-1, errors="ignore").nlargest(20).index:
        remark = texts.cat.categories[text]
        words = {word for word in fold(remark).split() if not word.isdigit()}
        others = [set(fold(each).split()) for each in chosen]
        if words and not any(words <= each or each <= words for each in others):
            chosen.append(remark)
    return chosen[:2]
