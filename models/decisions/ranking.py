"""Joins the findings that share a cause, and ranks them so that no saving is counted twice."""

from dataclasses import dataclass, field, replace

import numpy as np

from wearline.models.decisions.findings import AmountSaved, Finding, ShareSaved
from wearline.models.decisions.losses import COST, FAILURES, HOURS, MEASURES, Losses, Subject
from wearline.models.estimates import NORMAL_BOUND

# The lists, in order, and the most that each holds.
_TIERS = {"action": 8, "modelled": 4, "weak": 3}
# Two findings share a cause if this share of the loss of each is also the other's.
_SAME_CAUSE = 0.6
# A machine is not named for its whole loss if this share of that has been named already.
_MACHINE_TOLD = 0.4
# Of findings that share a cause, the first of these says most about the cure.
_LEADING = (
    "wear",
    "no_wear",
    "cut_short",
    "rising",
    "punctual",
    "chronic",
    "repeats",
    "slow",
    "steady",
    "one_off",
)
# Repeats that are less than this share of the failures say little about the cure of the rest.
_FEW_REPEATS = 0.1
_OF_THE_SITE = ("general_rise", "unexplained", "other_work")
# An action counts for this much less if it names no part, if a like one stands above it, or on failures
# that one above it names.
_IF_COARSE, _IF_ALIKE, _IF_NAMED = 0.4, 0.5, 0.5
# A finding with no saving is placed as if it saved this share of the loss.
_UNSIZED_MERIT = 0.01
# A test can be sure of a trifle. Below this share of the loss, or of the failures, it is no action.
_LEAST_MERIT = 0.001


@dataclass(frozen=True)
class Range:
    lower: float
    usual: float
    upper: float


_UNKNOWN = Range(np.nan, np.nan, np.nan)


@dataclass(frozen=True)
class Action:
    """The `finding` that leads, those `joined` to it, and what it saves in a year beyond the actions above.

    `rows` are its failures, and `expected` their hours and cost in a year.
    """

    finding: Finding
    joined: list[Finding]
    rows: np.ndarray
    expected: tuple[float, float] = (np.nan, np.nan)
    failures: Range = _UNKNOWN
    hours: Range = _UNKNOWN
    money: Range = _UNKNOWN


@dataclass(eq=False)
class _Candidate:
    finding: Finding
    rows: np.ndarray
    joined: list[Finding] = field(default_factory=list)
    taken: np.ndarray | None = None

    @property
    def tier(self) -> str:
        return self.finding.strength if self.finding.strength in _TIERS else "action"


class _Ledger:
    """What is `left` of each failure's losses, as a share, after the actions taken so far."""

    def __init__(self, losses: Losses) -> None:
        self.losses = losses
        self.left = np.ones((len(losses.failures), len(MEASURES)))
        self.is_named = np.zeros(len(losses.failures), bool)

    def merit(self, candidate: _Candidate) -> float:
        """The share of the loss that it saves.

        A chronic fault may count its share of the failures instead: a nuisance costs more than its hours.
        """
        finding, rows, losses = candidate.finding, candidate.rows, self.losses
        if isinstance(finding.saving, AmountSaved):
            return np.nan_to_num([finding.saving.hours, finding.saving.cost]) @ losses.worth[[HOURS, COST]]
        if finding.saving is None:
            return _UNSIZED_MERIT
        is_named = self.is_named[rows]
        most_told = _MACHINE_TOLD if _is_whole_machine(finding) else _SAME_CAUSE
        if (
            finding.strength == "recorded"
            and losses.loss[rows] @ is_named > most_told * losses.loss[rows].sum()
        ):
            return 0.0
        if finding.pattern == "one_off":
            return _UNSIZED_MERIT
        unnamed = np.where(is_named, _IF_NAMED, 1.0)
        saved = unnamed @ (losses.expected[rows] * self.left[rows]) * np.nan_to_num(_shares(finding.saving))
        is_nuisance = finding.pattern == "chronic" and not _is_whole_machine(finding)
        of_failures = saved[FAILURES] / max(losses.totals[FAILURES], 1e-9) if is_nuisance else 0.0
        return max(saved @ losses.worth, of_failures) * (_IF_COARSE if _is_coarse(finding, losses) else 1)

    def take(self, candidate: _Candidate) -> None:
        saving, rows = candidate.finding.saving, candidate.rows
        if isinstance(saving, ShareSaved) and candidate.tier != "weak":
            candidate.taken = self.left[rows] * np.nan_to_num(_shares(saving))
            self.left[rows] -= candidate.taken
            self.is_named[rows] |= candidate.finding.subject != Subject()

    def action(self, candidate: _Candidate) -> Action:
        """Call it once all are taken, since the upper ends of their ranges share what is then left."""
        finding, rows, losses = candidate.finding, candidate.rows, self.losses
        if finding.pattern == "one_off" or (finding.subject is not None and not losses.is_yearly):
            return Action(finding, candidate.joined, rows)
        saved = _amounts_saved(finding)
        if isinstance(finding.saving, ShareSaved) and candidate.taken is not None:
            saved = self._shares_saved(finding.saving, rows, candidate.taken)
        hours, cost = np.where(losses.is_known, losses.expected[rows].sum(axis=0), np.nan)[[HOURS, COST]]
        return Action(finding, candidate.joined, rows, (hours, cost), *_ranges(saved, losses.price_per_h))

    def _shares_saved(self, saving: ShareSaved, rows: np.ndarray, taken: np.ndarray) -> np.ndarray:
        """The least, the usual and the most, which also allow for the scatter of the failures behind them."""
        at_stake = self.losses.at_stake[rows]
        totals = at_stake.sum(axis=0)
        scatter = NORMAL_BOUND * np.sqrt((at_stake**2).sum(axis=0)) / np.where(totals > 0, totals, 1)
        # The assumption and chance are independent, so their logarithms add in quadrature.
        below, above = (np.exp(np.hypot(np.log(max(end, 1e-3)), scatter)) for end in saving.spread)
        more = np.minimum(taken * (above - 1), self.left[rows])
        self.left[rows] -= more
        shares = (taken / below, taken, taken + more)
        saved = [(at_stake * each).sum(axis=0) for each in shares]
        return np.where(self.losses.is_known & ~np.isnan(_shares(saving)), saved, np.nan)


def _shares(saving: ShareSaved) -> np.ndarray:
    return np.array([saving.failures, saving.hours, saving.cost])


def _amounts_saved(finding: Finding) -> np.ndarray:
    if not isinstance(saving := finding.saving, AmountSaved):
        return np.full((3, len(MEASURES)), np.nan)
    return np.outer([saving.spread[0], 1, saving.spread[1]], [np.nan, saving.hours, saving.cost])


def _ranges(saved: np.ndarray, price_per_h: float | None) -> tuple[Range, Range, Range]:
    """Failures, hours and money. Money is the cost, and the hours where they have a price."""
    parts = np.array([saved[:, COST], saved[:, HOURS] * (price_per_h or np.nan)])
    money = np.where(np.isnan(parts).all(axis=0), np.nan, np.nansum(parts, axis=0))
    return Range(*saved[:, FAILURES]), Range(*saved[:, HOURS]), Range(*money)


def _is_whole_machine(finding: Finding) -> bool:
    return finding.subject is not None and finding.subject.level is None


def _is_coarse(finding: Finding, losses: Losses) -> bool:
    """A subsystem where the remarks name parts, or a machine whose like are only guessed."""
    if _is_whole_machine(finding):
        is_judged_by_like = finding.pattern in ("chronic", "slow")
        return finding.pattern == "steady" or (is_judged_by_like and losses.assets["class"].isna().all())
    is_broad = finding.subject is not None and finding.subject.level in ("subsystem", "mode")
    return is_broad and finding.pattern not in ("wear", "no_wear") and "part" in losses.cause_levels


def rank_findings(findings: list[Finding], losses: Losses) -> list[Action]:
    """In each tier: take the finding of most merit, take its saving off the losses, and repeat."""
    candidates, ledger, chosen = _joined(findings, losses), _Ledger(losses), list[_Candidate]()
    for tier, most in _TIERS.items():
        waiting, patterns = [each for each in candidates if each.tier == tier], list[str]()
        while waiting and len(patterns) < most:
            alike = np.array(
                [patterns.count(each.finding.pattern) * each.finding.is_tested for each in waiting]
            )
            merits = np.array([ledger.merit(each) for each in waiting]) * _IF_ALIKE**alike
            best = waiting.pop(int(np.argmax(merits)))
            if tier != "action" or not chosen or merits.max() >= _LEAST_MERIT:
                patterns.append(best.finding.pattern)
                chosen.append(best)
                ledger.take(best)
    return [ledger.action(each) for each in chosen]


def stated_actions(findings: list[Finding], price_per_h: float | None) -> list[Action]:
    """For a site with no failures, whose options all rest on stated rates."""
    actions = [
        Action(each, [], np.array([], int), (np.nan, np.nan), *_ranges(_amounts_saved(each), price_per_h))
        for each in findings
    ]
    return sorted(actions, key=lambda action: -np.nan_to_num(action.hours.usual))[: _TIERS["modelled"]]


def _joined(findings: list[Finding], losses: Losses) -> list[_Candidate]:
    """A finding joins one that it shares a cause with, and one on a machine joins that on its whole cause.

    What is only worth watching is dropped if an action already covers it.
    """
    weights = losses.loss + 1e-12
    candidates = [
        _Candidate(each, losses.rows_of(each.subject) if each.subject else np.array([], int))
        for each in findings
    ]
    apart = [each for each in candidates if each.tier == "modelled" or each.finding.pattern in _OF_THE_SITE]
    waiting = [each for each in candidates if each not in apart and len(each.rows)]
    waiting.sort(key=lambda each: (each.tier == "weak", _precedence(each.finding), -weights[each.rows].sum()))
    leaders: list[_Candidate] = []
    for candidate in waiting:
        in_own = np.zeros(len(weights))
        in_own[candidate.rows] = weights[candidate.rows]
        own_loss, within = in_own.sum(), []
        for leader in leaders:
            shared = in_own[leader.rows].sum()
            is_covered, covers = (
                shared >= _SAME_CAUSE * own_loss,
                shared >= _SAME_CAUSE * weights[leader.rows].sum(),
            )
            if is_covered and (covers or candidate.tier == "weak" or _has_same_cause(candidate, leader)):
                leader.joined += [candidate.finding] * (candidate.tier != "weak")
                break
            if covers and candidate.tier == leader.tier and _has_same_cause(candidate, leader):
                within.append(leader)
        else:
            candidate.joined += [each for leader in within for each in (leader.finding, *leader.joined)]
            leaders = [*(each for each in leaders if each not in within), candidate]
    for leader in leaders:
        leader.finding = _with_larger_saving(leader)
    return leaders + apart


def _with_larger_saving(leader: _Candidate) -> Finding:
    """A test that finds only a small excess makes a large loss no smaller."""
    finding, own = leader.finding, leader.finding.saving
    steady = next((each.saving for each in leader.joined if each.pattern == "steady"), None)
    is_smaller = isinstance(own, ShareSaved) and isinstance(steady, ShareSaved) and own.hours < steady.hours
    if is_smaller and finding.pattern != "wear":
        return replace(finding, saving=steady, numbers={**finding.numbers, "saves_as_steady": True})
    return finding


def _precedence(finding: Finding) -> int:
    numbers = finding.numbers
    is_minor = (
        finding.pattern == "repeats" and numbers["repeat_share"] - numbers["chance_share"] < _FEW_REPEATS
    )
    return _LEADING.index(finding.pattern) if finding.pattern in _LEADING and not is_minor else len(_LEADING)


def _has_same_cause(*candidates: _Candidate) -> bool:
    first, second = (each.finding.subject for each in candidates)
    return bool(first and second and first.cause and first.cause == second.cause)
