"""Lays out the ranked actions, with their words."""

import numpy as np
import pandas as pd

from wearline.models.decisions.losses import Losses
from wearline.models.decisions.ranking import Action
from wearline.reports.advice.sentences import action_words
from wearline.reports.advice.writer import Writer
from wearline.transforms.advice.sightings import Sighting, sighting
from wearline.transforms.series.done_work import CAUSE_LEVELS


def action_rows(ranked: list[Action], losses: Losses | None, writer: Writer) -> pd.DataFrame:
    rows = []
    for action in ranked:
        seen = losses and _seen(action, losses, writer.labels)
        savings = {
            f"{name}_saved_{suffix}": value
            for name, saved in (
                ("failures", action.failures),
                ("hours", action.hours),
                ("money", action.money),
            )
            for suffix, value in (("per_year", saved.usual), ("lower", saved.lower), ("upper", saved.upper))
        }
        rows.append(action_words(writer, action, seen) | savings | _subject(action, losses))
    return pd.DataFrame(rows).assign(rank=np.arange(len(rows)) + 1)


def rows_behind(ranked: list[Action], places: pd.Series) -> pd.DataFrame | None:
    """`places` is as in `Ledgers`."""
    row_ids = (np.sort(places.index[np.isin(places, action.rows)]) for action in ranked)
    frames = [pd.DataFrame({"rank": rank, "row_id": each}) for rank, each in enumerate(row_ids, start=1)]
    return pd.concat(frames) if frames else None


def _subject(action: Action, losses: Losses | None) -> dict[str, str | None]:
    """In the terms of `done`, which knows no parts."""
    if losses is None or (subject := action.finding.subject) is None:
        return {}
    level, cause = subject.level, subject.cause
    if level == "part":
        problems = losses.failures["problem"].iloc[action.rows]
        loss = pd.Series(losses.past_loss[action.rows], problems.index).groupby(problems, observed=True).sum()
        level, cause = ("problem", loss.idxmax()) if len(loss) else (None, None)
    assets = "\n".join(losses.assets["asset"].iloc[list(subject.assets)]) or None
    return {"assets": assets} | ({"cause_level": level, "cause": cause} if level in CAUSE_LEVELS else {})


def _seen(action: Action, losses: Losses, labels: pd.Series) -> Sighting | None:
    if action.finding.strength == "modelled" or not (subject := action.finding.subject):
        return None
    rows, loss = losses.failures.iloc[action.rows], losses.past_loss[action.rows]
    is_in_service = losses.assets["is_in_service"].to_numpy()
    return sighting(rows, loss, losses.loss[action.rows], labels, is_in_service, subject.cause)
