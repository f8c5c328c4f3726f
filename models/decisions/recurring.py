"""The largest losses that will go on. A steady loss that every machine shares passes every other test."""

import warnings
from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from wearline.models.decisions.findings import MOST_OF_A_KIND, Finding, ShareSaved
from wearline.models.decisions.losses import COST, FAILURES, HOURS, Losses, Subject

# Below this share of the coming year's loss, a cause is one of the scattered many.
_LEAST_SHARE = 0.01
# A cause recurs if it is seen on this many days, or on the second number if it has the share that follows.
_LEAST_DAYS_SEEN, _FEW_DAYS_SEEN, _SHARE_OF_FEW = 5, 3, 0.05
# With no hours and no cost, only its number can show that a cause is large.
_LEAST_DAYS_COUNTED = 10
# A cause seen on this many days has ceased, if it has since been quiet for so many times its longest gap.
_LEAST_DAYS_TO_CEASE, _TIMES_LONGEST_GAP = 10, 3
# A loss of fewer hours than this in a year, with no cost, is too small to call for anything.
_LEAST_HOURS = 8
# Subsystems are coarse, so they are named only where fewer parts than this are; and modes where nothing is.
_ENOUGH_CAUSES = 3
# A machine is named for its whole loss if that is this many times an even share. Where nothing else can be
# named, the second number of times is enough, with the share of the loss that follows.
_TIMES_EVEN_SHARE, _ABOVE_EVEN, _LARGE_SHARE = 2, 1.3, 0.15
# Where causes are known for less than this share of the loss, the register itself is worth mending.
_LEAST_EXPLAINED = 0.3
# A loss of which two failures make the first share may be a slip of the pen, and can't be forecast. The
# largest such is named, if it is the second share of the whole record's loss.
_ONE_OFF_SHARE, _LEAST_ONE_OFF = 0.75, 0.08
# Beside named causes, so many machines are named for their whole loss.
_MOST_MACHINES = 2
# Nothing in the record says how much of a steady loss can be cut. A fifth is assumed, from a tenth to two.
_STEADY_SAVING = ShareSaved(0.2, 0.2, 0.2, (0.5, 2.0))


def recurring_losses(losses: Losses, young: Collection[str] = ()) -> list[Finding]:
    """`young` names the problems and subsystems whose risk clearly falls with age."""
    is_open = losses.of_asset("form") != "life"
    subjects: list[Subject] = []
    for level in losses.cause_levels:
        if len(subjects) < (1 if level == "mode" else _ENOUGH_CAUSES):
            causes = losses.failures[level].cat
            found = [
                Subject(level, causes.categories[code]) for code in _large(losses, causes.codes, is_open)
            ]
            found = _without_remnants(found)
            for subject in found:
                is_open = is_open & ~subject.holds(losses.failures)
            subjects += found
    subjects += _worst_machines(losses, is_last_resort=not subjects)
    large = [
        Finding("reduce_loss", "steady", subject, "recorded", _traits(losses, subject, young), _STEADY_SAVING)
        for subject in subjects
    ]
    steady = [each for each in large if not each.numbers["worst_two_share"] >= _ONE_OFF_SHARE]
    one_offs = [
        replace(each, pattern="one_off")
        for each in sorted(large, key=lambda each: -each.numbers["past_share"])
        if each.numbers["worst_two_share"] >= _ONE_OFF_SHARE and each.numbers["past_share"] >= _LEAST_ONE_OFF
    ]
    return steady + one_offs[:1] + _unexplained(losses) + _other_work(losses)


def _without_remnants(largest_first: list[Subject]) -> list[Subject]:
    """Below "bogie brake", "brake" holds only the rows that did not say which, and would repeat it."""
    names = [str(subject.cause) for subject in largest_first]
    return [
        subject
        for place, subject in enumerate(largest_first)
        if not any(subject.cause in name.split() for name in names[:place])
    ]


def _worst_machines(losses: Losses, *, is_last_resort: bool) -> list[Subject]:
    machines = int((losses.assets["is_machine"] & losses.assets["is_in_service"]).sum())
    is_machine = losses.of_asset("is_machine") & (losses.of_asset("form") != "life")
    even_share = 1 / max(machines, 1)
    least_share = _TIMES_EVEN_SHARE * even_share
    if is_last_resort:
        least_share = min(least_share, max(_LARGE_SHARE, _ABOVE_EVEN * even_share))
    worst = _large(losses, losses.failures["asset"], is_machine & (machines > 1), least_share)
    return [Subject(assets=(asset,)) for asset in worst[: _MOST_MACHINES + is_last_resort]]


def _unexplained(losses: Losses) -> list[Finding]:
    has_cause = losses.failures[losses.cause_levels].notna().any(axis=1)
    if not _large(losses, -has_cause.astype(int), losses.of_asset("form") == "stop", 1 - _LEAST_EXPLAINED):
        return []
    numbers = {"share": losses.loss[~has_cause].sum()}
    return [Finding("record_causes", "unexplained", Subject(), "recorded", numbers)]


def _other_work(losses: Losses) -> list[Finding]:
    share = losses.past_loss[~losses.is_fault].sum() / max(losses.past_loss.sum(), 1e-9)
    if share < _LARGE_SHARE or (~losses.is_fault).sum() < _LEAST_DAYS_SEEN:
        return []
    subject = Subject("nature", "other work")
    return [Finding("record_causes", "other_work", subject, "recorded", {"share": share})]


def _large(losses: Losses, codes: pd.Series, is_open: np.ndarray, least_share: float = 0.0) -> list[int]:
    """The codes that lose most, of those that recur."""
    rows = np.flatnonzero(is_open & (codes.to_numpy() >= 0) & (losses.per_year > 0))
    code = codes.to_numpy()[rows]
    loss = np.bincount(code, losses.loss[rows])
    is_large = loss >= max(least_share, _LEAST_SHARE)
    if losses.is_yearly and losses.is_known[HOURS] and not losses.is_known[COST]:
        is_large &= np.bincount(code, losses.expected[rows, HOURS]) >= _LEAST_HOURS
    is_first = (
        ~pd.DataFrame({"code": code, "failure": losses.failures["failure"].to_numpy()[rows]})
        .duplicated()
        .to_numpy()
    )
    days = np.floor(losses.failures["days_ago"].to_numpy()[rows])
    least_days = np.where(loss >= _SHARE_OF_FEW, _FEW_DAYS_SEEN, _LEAST_DAYS_SEEN)
    if losses.worth[FAILURES]:
        least_days[:] = _LEAST_DAYS_COUNTED
    largest = [int(each) for each in np.argsort(-loss, kind="stable")[: 2 * MOST_OF_A_KIND] if is_large[each]]
    days_seen = {each: np.unique(days[is_first & (code == each)], equal_nan=False) for each in largest}
    latest = losses.failures["days_ago"].min()
    return [
        each
        for each, seen in days_seen.items()
        if len(seen) >= least_days[each] and not _has_ceased(seen - latest)
    ][:MOST_OF_A_KIND]


def _has_ceased(days_ago: np.ndarray) -> bool:
    """Whether a cause has been quiet for far longer than it ever was. The days are in rising order."""
    return (
        len(days_ago) >= _LEAST_DAYS_TO_CEASE and days_ago[0] > _TIMES_LONGEST_GAP * np.diff(days_ago).max()
    )


def _traits(losses: Losses, subject: Subject, young: Collection[str]) -> dict[str, float]:
    """The figures by which the next step is chosen. A `times` is of medians, over the site's."""
    rows = losses.rows_of(subject)
    own = losses.failures.iloc[rows]
    past = pd.Series(losses.past_loss[rows]).groupby(own["failure"].to_numpy()).sum()
    waited = own[own["waiting_h"].notna()]
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        return {
            "repair_h": own["repair_h"].median(),
            "mean_repair_h": own["repair_h"].mean(),
            "past_share": past.sum() / losses.past_loss.sum(),
            "worst_two_share": past.nlargest(2).sum() / past.sum(),
            "worst_three_share": past.nlargest(3).sum() / past.sum(),
            "times_length": np.divide(own["repair_h"].median(), losses.usual["repair_h"]),
            "times_cost": np.divide(own["cost"].median(), losses.usual["cost"]),
            "waiting_share": np.divide(waited["waiting_h"].sum(), own["repair_h"].sum()),
            # Only a part that was replaced is young afterwards.
            "fails_young": (
                (own["activity"] == "replace")
                & (own["problem"].isin(young) | own["subsystem"].isin(young) & (subject.level == "subsystem"))
            ).mean()
            > 0.5,
            "a_week": losses.per_year[rows].sum() / 52 if losses.days else np.nan,
        }
