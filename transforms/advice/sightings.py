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
# Machines that have left are mentioned if they had this share of the loss.
_MUCH = 0.1
Rows = TypeVar("Rows", pd.DataFrame, pd.Series)


@dataclass(frozen=True)
class Sighting:
    """`machines` has the worst few in service, and `causes` the problems or subsystems that lost most.

    A machine's share is the lesser of its shares of the failures and of the loss ahead, so that neither many
    trifles nor one old outage singles it out. `most_on_one` is the first one's failures. `subsystem` and
    `mode` are what our words make of most of the remarks. `worst` has the moments of the largest failures, by
    their machines' names, and `latest` those of the last few.
    """

    failures: float
    lost_h: float
    cost: float
    machine_count: int
    most_on_one: float
    have_some_left: bool
    machines: pd.Series
    causes: pd.Series
    subsystem: str | None
    mode: str | None
    remarks: list[str]
    worst: pd.Series
    latest: pd.Series


@dataclass(frozen=True)
class Plant:
    """`labels` names each machine, and `kinds` says which plant's vocabulary fits the site."""

    labels: pd.Series
    is_in_service: np.ndarray
    kinds: list[str]

    @classmethod
    def of(cls, failures: pd.DataFrame, labels: pd.Series, is_in_service: np.ndarray) -> "Plant":
        return cls(labels, is_in_service, _read_afresh(_some(failures), list(_some(labels.dropna()))).plants)


def sighting(
    rows: pd.DataFrame, loss: np.ndarray, loss_ahead: np.ndarray, plant: Plant, *, is_of_cause: bool
) -> Sighting:
    """A cause's hours are its rows', and a machine's count once."""
    weights, ahead = (pd.Series(each + 1e-12, rows.index) for each in (loss, loss_ahead))
    weights /= weights.sum()
    failures = rows[~rows["failure"].duplicated()]
    counts = failures["count"].groupby(failures["asset"]).sum()
    counts = counts[plant.labels.notna().to_numpy()[counts.index] & plant.is_in_service[counts.index]]
    shares = ahead.groupby(rows["asset"]).sum()[counts.index] / ahead.sum()
    machines = _largest(np.minimum(counts / failures["count"].sum(), shares))
    causes, subsystems = (
        _largest(weights.groupby(rows[name], observed=True).sum()) for name in ("problem", "subsystem")
    )
    most = _MOST_OF_CAUSE if is_of_cause else _MOST_OF_MACHINE
    subsystem, mode = _in_our_words(rows, weights, plant, most)
    worst = failures.set_index("failure").loc[_largest(weights.groupby(rows["failure"]).sum()).index]
    return Sighting(
        failures=failures["count"].sum(),
        lost_h=(rows["repair_h"] * rows["count"] if is_of_cause else rows["lost_h"]).sum(),
        cost=rows["cost"].sum(),
        machine_count=len(counts),
        most_on_one=counts[machines.index[:1]].sum(),
        have_some_left=weights[~plant.is_in_service[rows["asset"]]].sum() >= _MUCH,
        machines=machines.set_axis(plant.labels.iloc[machines.index]),
        causes=causes if len(causes) else subsystems,
        subsystem=subsystem,
        mode=mode,
        remarks=_remarks(rows["text"], weights),
        worst=worst["moment"].set_axis(plant.labels.iloc[worst["asset"]]).dropna(),
        latest=failures["moment"].dropna().nlargest(_LATEST),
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
