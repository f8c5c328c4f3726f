"""Runs the detectors that need nothing but the failures, and replays them against a plain Pareto."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.models.decisions.findings import Finding
from wearline.models.decisions.losses import YEAR_DAYS, Losses, Subject
from wearline.models.decisions.peers import chronic_faults, slow_repairs
from wearline.models.decisions.ranking import rank_findings
from wearline.models.decisions.recurring import recurring_losses
from wearline.models.decisions.repeats import repeat_failures
from wearline.models.decisions.rises import Trends, rises, trends_by_halves

NAMED = 5
# The later half of the record is replayed, in this many steps of at least these days. A large one gets fewer.
_MOST_REPLAYS, _LEAST_DAYS_AHEAD, _REPLAYED_FAILURES = 4, 30, 300_000
_LEAST_FAILURES = 30


@dataclass(frozen=True)
class Replay:
    """The shares of the next days' loss that fell on the five things named, and on a Pareto's first five.

    Advice may name a whole machine, which is larger than a problem. So the like Pareto takes as many
    machines, parts and subsystems as the advice did. Stops that are no faults count for neither.
    """

    days_ago: float
    days_ahead: float
    pareto_level: str
    advised_share: float
    pareto_share: float
    like_pareto_share: float


def findings_in(
    losses: Losses, trends: Trends, young: Collection[str] = (), *, is_in_hours: bool
) -> list[Finding]:
    """What counts as a repeat is a number of operating hours, so another unit of wear has none."""
    rising = rises(losses, trends)
    explained = [asset for each in rising if each.is_tested and each.subject for asset in each.subject.assets]
    repeats = repeat_failures(losses) if is_in_hours else []
    return (
        rising
        + chronic_faults(losses, explained)
        + slow_repairs(losses)
        + repeats
        + recurring_losses(losses, young)
    )


def replay_advice(losses: Losses, *, is_in_hours: bool) -> list[Replay]:
    """Each replay sees only the failures before its date. Lives and models are not fitted again."""
    steps = int(min(_MOST_REPLAYS, losses.days / 2 // _LEAST_DAYS_AHEAD))
    if not steps or not (losses.assets["form"] == "stop").all():
        return []
    days_ahead = min(losses.days / 2 // steps, YEAR_DAYS)
    steps = min(steps, max(_REPLAYED_FAILURES // len(losses.failures), 1))
    replays = (_replay(losses, days_ahead * step, days_ahead, is_in_hours) for step in range(steps, 0, -1))
    return [replay for replay in replays if replay]


def _replay(losses: Losses, days_ago: float, days_ahead: float, is_in_hours: bool) -> Replay | None:
    then, ago = losses.before(days_ago), losses.failures["days_ago"].to_numpy()
    if len(then.failures) < _LEAST_FAILURES:
        return None
    is_ahead = (ago <= days_ago) & (ago > days_ago - days_ahead) & losses.is_fault
    ahead, loss = losses.failures[is_ahead], (losses.recorded[is_ahead] @ then.worth).clip(0)
    level = next(
        (level for level in ("problem", "subsystem", "mode") if then.failures[level].notna().any()), "asset"
    )
    past = pd.Series(then.past_loss * then.is_fault)

    def largest(level: str, count: int) -> list[Subject]:
        units = past.groupby(then.failures[level], observed=True).sum().nlargest(count).index
        return [Subject(assets=(unit,)) if level == "asset" else Subject(level, unit) for unit in units]

    def share_of(subjects: list[Subject]) -> float:
        return (
            loss[
                np.any([np.zeros(len(ahead), bool), *(each.holds(ahead) for each in subjects)], axis=0)
            ].sum()
            / loss.sum()
        )

    # With five causes or fewer, naming them all says nothing.
    if not loss.sum() > 0 or then.failures[level].nunique() <= NAMED:
        return None
    actions = rank_findings(findings_in(then, trends_by_halves(then), is_in_hours=is_in_hours), then)
    subjects = [each.finding.subject for each in actions if each.finding.strength != "weak"]
    named = [
        subject for subject in subjects if subject and subject != Subject() and subject.level != "nature"
    ][:NAMED]
    levels = Counter([subject.level or "asset" for subject in named] + [level] * (NAMED - len(named)))
    like = [subject for each in levels.items() for subject in largest(*each)]
    return Replay(days_ago, days_ahead, level, *map(share_of, (named, largest(level, NAMED), like)))
