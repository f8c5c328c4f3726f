"""Repairs that do not hold: a cause comes back on its machine within days, more often than chance allows."""

import numpy as np
import pandas as pd
from scipy import special

from wearline.models.decisions.findings import (
    MODERATE,
    MOST_OF_A_KIND,
    WORTH_WATCHING,
    Finding,
    ShareSaved,
    strength_of,
)
from wearline.models.decisions.losses import Losses, Subject
from wearline.models.estimates import false_discovery_rates

_SOON_H = 72
# Chance is reckoned at each asset's own rate in each half year, so that a bad asset or year explains nothing.
_SPELL_H = 4380
_LEAST_RATIO, _LEAST_REPEATS = 1.3, 8


def repeat_failures(losses: Losses) -> list[Finding]:
    """The largest cause that repeats. That others do is one of its numbers, since the cure is the same."""
    level = next(iter(losses.cause_levels), None)
    failures = losses.failures
    cause = failures[level].cat.codes.to_numpy() if level else np.zeros(len(failures), int)
    rows = np.flatnonzero((losses.of_asset("form") == "stop") & (cause >= 0) & failures["age_h"].notna())
    rows = rows[np.argsort(cause[rows], kind="stable")]
    if not len(rows):
        return []
    counts = _repeat_counts(failures.iloc[rows], cause[rows], losses.of_asset("end_age_h")[rows])
    counts["loss"] = np.bincount(cause[rows], losses.loss[rows])[counts.index]
    counts = counts[counts["failures"] >= _LEAST_REPEATS]
    q_values = false_discovery_rates(special.gammainc(counts["repeats"], counts["due"]).fillna(1).to_numpy())
    is_large = counts["repeats"] >= np.maximum(_LEAST_RATIO * counts["due"], _LEAST_REPEATS)
    found = counts.assign(q_value=q_values)[is_large & (q_values <= WORTH_WATCHING) & (counts["loss"] > 0)]
    firm = found[found["q_value"] <= MODERATE]
    return [
        Finding(
            "stop_repeats",
            "repeats",
            Subject(level, failures[level].cat.categories[each.Index] if level else None),
            # One job written up twice looks the same, so the evidence is never strong.
            strength_of(max(each.q_value, MODERATE)),
            {
                "repeat_share": each.repeats / each.failures,
                "chance_share": each.due / each.failures,
                "soon_h": _SOON_H,
                "others": max(len(firm) - 1, 0),
            },
            ShareSaved.of_excess((each.repeats - each.due) / each.failures),
        )
        for each in (
            firm.nlargest(1, "loss") if len(firm) else found.nlargest(MOST_OF_A_KIND, "loss")
        ).itertuples()
    ]


def _repeat_counts(rows: pd.DataFrame, cause: np.ndarray, end_h: np.ndarray) -> pd.DataFrame:
    """For each cause: its failures, those soon after the last, and how many of those chance gives."""
    age_h = rows["age_h"].to_numpy()
    spell_h = np.maximum(end_h / np.maximum(end_h // _SPELL_H, 1), _SOON_H)
    spell = np.minimum(age_h, end_h - 1e-3) // spell_h
    is_first = np.any(
        [np.diff(key, prepend=-2) != 0 for key in (cause, rows["asset"].to_numpy(), spell)], axis=0
    )
    gap_h = np.diff(age_h, prepend=0)
    # Two problems of one part in one stop are one failure.
    is_new = is_first | (gap_h > 0)
    cell = np.cumsum(is_first) - 1
    # Among n failures scattered at random over a spell, this is the chance that one gap is not short.
    not_soon = (1 - _SOON_H / spell_h) ** np.bincount(cell, is_new)[cell]
    chances = {
        "repeats": gap_h <= _SOON_H,
        "due": 1 - not_soon ** _crowding(cause, rows["days_ago"].to_numpy()),
    }
    counts = {name: chance * (is_new & ~is_first) for name, chance in chances.items()}
    return pd.DataFrame({"failures": is_new} | counts).groupby(cause).sum()


def _crowding(cause: np.ndarray, days_ago: np.ndarray) -> np.ndarray:
    """For each failure, how far above its spell's average its cause's rate runs when it fails; at least 1.

    A wet season packs failures together with no bad repair. It shows in pairs of failures two weeks apart,
    to which repeats within days add nothing.
    """
    week = ((days_ago.max() - days_ago) // 7).astype(np.int64)
    place, weeks = np.unique(cause, return_inverse=True)[1], week.max() + 1
    counts = np.bincount(place * weeks + week, minlength=(place.max() + 1) * weeks).reshape(-1, weeks) * 1.0
    spells = np.array_split(counts, max(weeks * 168 // _SPELL_H, 1), axis=1)
    due = sum((each.sum(axis=1) ** 2 - (each**2).sum(axis=1)) / max(each.shape[1] - 1, 1) for each in spells)
    pairs = (counts[:, 2:] * counts[:, :-2]).sum(axis=1)
    return np.maximum(pairs / np.maximum(due, 1), 1)[place]
