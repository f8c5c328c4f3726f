"""What the rows behind an action say: on which machines, of which problems, and in what words."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.transforms.vocabulary import fold

_MOST_NAMED, _MOST = 3, 0.5


@dataclass(frozen=True)
class Sighting:
    """`machines` and `causes` have the largest few, each with its share of the loss.

    `causes` are problems, or else subsystems. `subsystem` and `mode` are those of most of the loss, if any.
    """

    failures: float
    lost_h: float
    cost: float
    machine_count: int
    machines: pd.Series
    causes: pd.Series
    subsystem: str | None
    mode: str | None
    remarks: list[str]


def sighting(rows: pd.DataFrame, loss: np.ndarray, labels: pd.Series) -> Sighting:
    """`labels` has a name for each machine, and none for a catch-all."""
    weights = pd.Series(np.maximum(loss, 0) + 1e-12, rows.index)
    weights /= weights.sum()
    by_machine = weights.groupby(rows["asset"]).sum()
    by_machine = by_machine[labels.iloc[by_machine.index].notna().to_numpy()]
    machines = _largest(by_machine)
    causes, subsystems, modes = (
        _largest(weights.groupby(rows[name], observed=True).sum())
        for name in ("problem", "subsystem", "mode")
    )
    return Sighting(
        failures=rows["count"][~rows["failure"].duplicated()].sum(),
        lost_h=rows["lost_h"].sum(),
        cost=rows["cost"].sum(),
        machine_count=len(by_machine),
        machines=machines.set_axis(labels.iloc[machines.index]),
        causes=causes if len(causes) else subsystems,
        subsystem=next(iter(subsystems.index[subsystems >= _MOST]), None),
        mode=next(iter(modes.index[modes >= _MOST]), None),
        remarks=_remarks(rows["text"], weights),
    )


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
