"""Lays out the ranked actions, with their words."""

import numpy as np
import pandas as pd

from wearline.models.decisions.losses import Losses
from wearline.models.decisions.ranking import Action
from wearline.reports.advice.sentences import action_words
from wearline.reports.advice.writer import Writer
from wearline.transforms.advice.sightings import Sighting, sighting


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
        rows.append(action_words(writer, action, seen) | savings)
    return pd.DataFrame(rows).assign(rank=np.arange(len(rows)) + 1)


def _seen(action: Action, losses: Losses, labels: pd.Series) -> Sighting | None:
    if action.finding.strength == "modelled" or not (subject := action.finding.subject):
        return None
    rows, loss = losses.failures.iloc[action.rows], losses.past_loss[action.rows]
    is_in_service = losses.assets["is_in_service"].to_numpy()
    return sighting(rows, loss, losses.loss[action.rows], labels, is_in_service, subject.cause)
