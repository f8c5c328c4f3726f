"""What the rows behind an action say: on which machines, of which problems, and in what words."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.transforms.files.cells import Cells, joined
from wearline.transforms.text.classify import classify
from wearline.transforms.vocabulary import entry, fold

_MOST_NAMED, _LATEST = 3, 5
# A subsystem or a mode stands for a cause's rows, or for a machine's, if this share of them have it.
_MOST_OF_CAUSE, _MOST_OF_MACHINE = 0.4, 0.6
_MOST_READ = 500
# Machines that have left are mentioned if they had this share of the loss.
_MUCH = 0.1


@dataclass(frozen=True)
class Sighting:
    """`machines` has the worst few in service, and `causes` the recurring problems that lost most.

    A machine's share is the lesser of its shares of the failures and of the loss ahead, so that neither many
    trifles nor one old outage singles it out. `most_on_one` is the first one's failures. `subsystem` and
    `mode` are those of most of the rows, if any. `worst` has the moments of the largest failures, by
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

    @property
    def is_sized(self) -> bool:
        """Whether the rows give hours or a cost, and not only their number."""
        return bool(self.lost_h > 0 or self.cost > 0)


def sighting(
    rows: pd.DataFrame,
    loss: np.ndarray,
    loss_ahead: np.ndarray,
    labels: pd.Series,
    is_in_service: np.ndarray,
    cause: str | None,
) -> Sighting:
    """`labels` and `is_in_service` are of each machine. With no `cause`, hours that overlap count once."""
    weights, ahead = (pd.Series(each + 1e-12, rows.index) for each in (loss, loss_ahead))
    weights /= weights.sum()
    failures = rows[~rows["failure"].duplicated()]
    counts = failures["count"].groupby(failures["asset"]).sum()
    counts = counts[labels.notna().to_numpy()[counts.index] & is_in_service[counts.index]]
    shares = ahead.groupby(rows["asset"]).sum()[counts.index] / ahead.sum()
    worst_machines = _largest(np.minimum(counts / failures["count"].sum(), shares))
    causes, subsystems = (_recurring(rows[name], weights) for name in ("problem", "subsystem"))
    most = _MOST_OF_CAUSE if cause else _MOST_OF_MACHINE
    worst = failures.set_index("failure").loc[_largest(weights.groupby(rows["failure"]).sum()).index]
    return Sighting(
        failures=failures["count"].sum(),
        lost_h=(rows["repair_h"] * rows["count"] if cause else rows["lost_h"]).sum(),
        cost=rows["cost"].sum(),
        machine_count=len(counts),
        most_on_one=counts[worst_machines.index[:1]].sum(),
        have_some_left=weights[~is_in_service[rows["asset"]]].sum() >= _MUCH,
        machines=worst_machines.set_axis(labels.iloc[worst_machines.index]),
        causes=causes if len(causes) else subsystems,
        subsystem=_subsystem(rows, weights, most, cause or str(labels.iloc[rows["asset"][:1]].squeeze())),
        mode=_of_most(_modes(rows), weights, most),
        remarks=_remarks(rows["text"], weights),
        worst=worst["moment"].set_axis(labels.iloc[worst["asset"]]).dropna(),
        latest=failures["moment"].dropna().nlargest(_LATEST),
    )


def _in_our_words(said: Cells, role: str) -> pd.Categorical:
    blank, has_none = Cells.repeated("", len(said)), np.zeros(len(said), bool)
    texts = {"text": said, "kind": blank, "subsystem": blank, "mode": blank}
    return classify(texts, dict.fromkeys(texts, has_none), {}, {}).columns[role].categorical()


def _modes(rows: pd.DataFrame) -> pd.Series:
    """The site's own modes may be codes or in its own language, so they are read as more remarks."""
    rows = rows.iloc[:: 1 + len(rows) // _MOST_READ]
    said = joined(
        [Cells.of(rows[name].astype(object).fillna("").tolist()) for name in ("text", "mode")], "; "
    )
    return pd.Series(_in_our_words(said, "mode"), rows.index)


def _subsystem(rows: pd.DataFrame, weights: pd.Series, least_share: float, name: str) -> str | None:
    """The site's own subsystem may be a trade, and then only the name of the part or the machine tells."""
    usual = _of_most(rows["subsystem"], weights, least_share)
    if any(usual in of_plant for of_plant in entry("remarks", "subsystems").values()):
        return usual
    return next(iter(_in_our_words(Cells.of([name]), "subsystem").dropna()), None)


def _of_most(labels: pd.Series, weights: pd.Series, least_share: float) -> str | None:
    """A label must fit the many as well as the large."""
    weights = weights[labels.index]
    shares = ((weights / weights.sum() + 1 / max(len(labels), 1)) / 2).groupby(labels, observed=True).sum()
    return next(iter(_largest(shares[shares >= least_share]).index), None)


def _recurring(labels: pd.Series, weights: pd.Series) -> pd.Series:
    """Each label's share of the loss, for those seen more than once."""
    by_label = weights.groupby(labels, observed=True)
    return _largest(by_label.sum()[by_label.size() > 1])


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
