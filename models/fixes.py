"""Whether work lowered a failure rate: the failures since, against those to be expected without it.

A site fixes what has just been bad, and some of that was chance. So the rate before is no baseline. The
months before the work are filtered by a dynamic Poisson model (West, Harrison and Migon, 1985):

    log rate = level + spell + season + log(the peers' rate against their usual), if it follows them

The level starts from the peers' levels. A spell is a bad or good run that fades. Counts vary by `burst` times
their mean. How large each of these is, is not known: every mix of them is tried, and is weighted by how well
it foretold each month of the unit and of its peers. The forecast is conditional on the very months that made
the site choose the unit, so the choice does not bias it.
"""

from dataclasses import dataclass
from itertools import product
from typing import Literal

import numpy as np
from scipy.special import betainc, gammaln, softmax

MONTH_DAYS = 30
Verdict = Literal["worked", "no_better", "worse", "unclear", "too_early"]

# A verdict needs this many days in service on each side of the work.
LEAST_DAYS = 90
# Failures in fewer months than this may have been one episode, and give no rate.
LEAST_MONTHS_WITH_FAILURES = 3
_LEAST_AMOUNTS = 3
# The report is read again and again, and each reading is a new chance of a false verdict. This chance at one
# reading keeps that of ever being called a success under 10%.
_CHANCE = 0.025
# Work is no better when a halving is ruled out at this chance, and this share of the expected failures came.
_HALVING_CHANCE, _NO_BETTER_SHARE = 0.05, 0.85
# After a year, a record that still can't tell is not "too early".
_UNCLEAR_DAYS = 365

_BURSTS = (1, 1.7, 3, 6, 12)
_SPELL_SIZES, _SPELL_MONTHS = (0.1, 0.3, 0.6, 1.1), (3, 18)
_SEASON_SIZES = (0, 0.4)
_BURST, _SPELL_SIZE, _FADE_MONTHS, _SEASON_SIZE, _FOLLOWS_PEERS = np.array(
    list(product(_BURSTS, _SPELL_SIZES, _SPELL_MONTHS, _SEASON_SIZES, (0, 1)))
).T[:, :, None]
# The unit may be as like its peers as they are each other, less so, or of another sort. Each is a variance
# that is added to that of the peers' log levels, with its chance beforehand.
_UNLIKENESS, _UNLIKENESS_CHANCES = np.array([0.01, 0.2, 2.0]), np.array([0.6, 0.3, 0.1])
# The busiest peers show how rates wander at this site. Together they have the say of a few units, since the
# unit need not wander as they do.
_MOST_PEERS, _PEERS_SAY = 8, 3
# In the peers' common rate, none counts for more than this many failures a month, and this many failures at
# the usual rate steady a thin month.
_PEER_CAP, _STEADYING_FAILURES = 4, 3
_DRAWS, _RANGE = 4000, (0.05, 0.95)


@dataclass(frozen=True)
class Months:
    """Failures and machine-days in service, by unit and month. Row 0 had the work; the rest are its peers."""

    failures: np.ndarray
    days: np.ndarray


@dataclass(frozen=True)
class Baseline:
    """The unit on the eve of the work, under each mix: the mean and covariance of its four log terms."""

    weights: np.ndarray
    mean: np.ndarray
    covariance: np.ndarray
    usual_rates: np.ndarray


@dataclass(frozen=True)
class Expected:
    """The failures since the work, had it not been done: a mixture of negative binomials."""

    weights: np.ndarray
    means: np.ndarray
    rate_variances: np.ndarray

    @property
    def failures(self) -> float:
        return float((self.weights * self.means).sum())

    def chance_of_at_most(self, failures: float, rate_share: float = 1) -> float:
        """With the rate at `rate_share` of what was expected."""
        if failures < 0:
            return 0.0
        size, odds = _negative_binomial(rate_share * self.means, self.rate_variances)
        return float((self.weights * betainc(size, failures + 1, 1 / (1 + odds))).sum())

    def draws(self, random: np.random.Generator) -> np.ndarray:
        size, odds = (each.ravel() for each in _negative_binomial(self.means, self.rate_variances))
        mix = random.choice(len(size), _DRAWS, p=self.weights.ravel())
        return random.poisson(random.gamma(size[mix], odds[mix]))


@dataclass(frozen=True)
class Saving:
    """What was expected less what came, with its 90% range. A loss is negative."""

    amount: float
    lower: float
    upper: float


def fit_baseline(before: Months, machines: int = 1) -> Baseline:
    """From the months up to the work, the oldest first. The unit is `machines` times as large as a peer."""
    totals, days = before.failures.sum(axis=1), before.days.sum(axis=1)
    rates = np.divide(totals, days, out=np.full(len(days), np.nan), where=days > 0)
    shares = _peer_shares(before, rates)
    busiest = 1 + np.argsort(-totals[1:], kind="stable")[: min(_MOST_PEERS, np.count_nonzero(totals[1:]))]
    rows = np.concatenate([np.zeros(len(_UNLIKENESS), int), busiest])
    level, spread = _peer_levels(totals[days > 0], days[days > 0])
    # Several machines that were worked on together average out their differences.
    spreads = (spread + _UNLIKENESS) / np.array([machines, machines, 1]) if len(busiest) else _UNLIKENESS[-1]
    mean, covariance, fits = _filter(
        before.failures[rows],
        before.days[rows],
        shares[rows],
        np.concatenate([np.full(len(_UNLIKENESS), level), rates[busiest]]),
        np.concatenate([np.broadcast_to(spreads, len(_UNLIKENESS)), np.ones(len(busiest))]),
    )
    own = slice(len(_UNLIKENESS))
    of_peers = fits[:, own.stop :].sum(axis=1, keepdims=True) * _PEERS_SAY / max(len(busiest), _PEERS_SAY)
    weights = softmax(fits[:, own] + of_peers + np.log(_UNLIKENESS_CHANCES))
    return Baseline(weights, mean[..., own], covariance[..., own], rates)


def expect(baseline: Baseline, after: Months) -> Expected:
    """For the months since the work. The unit's own failures in them are not looked at."""
    month = np.arange(after.days.shape[1])
    fading = np.exp(-(month + 1) / _FADE_MONTHS)
    # By term, mix and month: how much of each term is in that month's log rate.
    loads = np.stack(np.broadcast_arrays(1.0, fading, *_season(month)))
    peer_shares = _peer_shares(after, baseline.usual_rates)[0]
    change = np.log(np.average(peer_shares, weights=after.days[0]))
    chance_variance = _BURST / (after.failures[1:].sum() + _STEADYING_FAILURES * len(month))
    # A change in all the peers may reach even a unit that has not followed them so far. The work gets no
    # credit for their fall, nor for their rise, and either adds doubt.
    change = np.sign(change) * np.sqrt(np.maximum(change**2 - chance_variance, 0))
    of_peers = np.where(_FOLLOWS_PEERS, chance_variance * (len(after.days) > 1), (change / 2) ** 2)
    exposure = after.days[0] * np.where(_FOLLOWS_PEERS, peer_shares, np.exp(np.minimum(change, 0)))
    monthly = exposure[:, None] * np.exp(np.einsum("igu,igt->gut", baseline.mean, loads))
    means = monthly.sum(axis=2)
    shares = monthly / means[..., None]
    load = np.einsum("gut,igt->igu", shares, loads)
    of_state = np.einsum("igu,ijgu,jgu->gu", load, baseline.covariance, load)
    lasting = np.exp(-np.abs(month[:, None] - month) / _FADE_MONTHS[..., None])
    of_new_spells = _SPELL_SIZE**2 * (((shares @ lasting) * shares).sum(axis=2) - load[1] ** 2)
    return Expected(baseline.weights, means, of_state + of_new_spells + of_peers)


def verdict_on(expected: Expected, failures: int, days: float, *, is_final: bool = False) -> Verdict:
    """`failures` came in the `days` since the work. It `is_final` if no more days will be added."""
    if days < LEAST_DAYS:
        return "too_early"
    if expected.chance_of_at_most(failures) <= _CHANCE:
        return "worked"
    if 1 - expected.chance_of_at_most(failures - 1) <= _CHANCE:
        return "worse"
    is_not_halved = 1 - expected.chance_of_at_most(failures - 1, rate_share=0.5) <= _HALVING_CHANCE
    if is_not_halved and failures >= _NO_BETTER_SHARE * expected.failures:
        return "no_better"
    return "unclear" if is_final or days >= _UNCLEAR_DAYS else "too_early"


def failures_saved(expected: Expected, failures: int) -> Saving:
    lower, upper = np.quantile(expected.draws(np.random.default_rng(0)), _RANGE) - failures
    return Saving(expected.failures - failures, lower, upper)


def amount_saved(expected: Expected, before: np.ndarray, after: np.ndarray) -> Saving | None:
    """Hours or money, from each failure's amount, which is NaN where unknown. None if too few are known.

    What came is taken as it was, so work that ends only the short stops saves few hours.
    """
    known = np.sort(before[~np.isnan(before)])
    if len(known) < _LEAST_AMOUNTS:
        return None
    # One freak outage or bill may be why the work was done, and would not have come again.
    usual = np.minimum(known, known[-2]).mean()
    if usual <= 0:
        return None
    random = np.random.default_rng(0)
    counts = expected.draws(random)
    # The variance of the mean amount of those failures, over its square: their own, and that of `usual`.
    spread = (known.var(ddof=1) / known.mean() ** 2) * (1 / np.maximum(counts, 1) + 1 / len(known)) + 1e-9
    came = np.where(np.isnan(after), usual, after).sum()
    lower, upper = np.quantile(counts * usual * random.gamma(1 / spread, spread), _RANGE) - came
    return Saving(expected.failures * usual - came, lower, upper)


def _peer_levels(failures: np.ndarray, days: np.ndarray) -> tuple[float, float]:
    """The units' mean rate, and the squared coefficient of variation of their rates beyond chance."""
    rate = failures.sum() / days.sum()
    due = rate * days
    excess = ((failures - due) ** 2 / due).sum() - (len(due) - 1)
    return rate, max(excess, 0) / max(due.sum() - (due**2).sum() / due.sum(), 1)


def _peer_shares(months: Months, usual_rates: np.ndarray) -> np.ndarray:
    """For each unit and month, the other peers' failures over what is usual for them."""
    due = np.nan_to_num(usual_rates)[:, None] * months.days
    say = ~np.isnan(usual_rates)[:, None] / (1 + due / _PEER_CAP)
    say[0] = 0
    came, due = ((say * each).sum(axis=0) - say * each for each in (months.failures, due))
    return (came + _STEADYING_FAILURES) / (due + _STEADYING_FAILURES)


def _season(month: np.ndarray | int) -> tuple[np.ndarray, np.ndarray]:
    angle = 2 * np.pi * month * MONTH_DAYS / 365.25
    return np.cos(angle), np.sin(angle)


def _negative_binomial(mean: np.ndarray, rate_variance: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The size and the odds of counts that come in bursts, at a rate of that relative variance."""
    odds = _BURST - 1 + mean * rate_variance
    return mean / odds, odds


def _filter(
    failures: np.ndarray, days: np.ndarray, peer_shares: np.ndarray, rates: np.ndarray, spreads: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """By mix and unit: the mean and covariance of the terms after the last month, and the log likelihood."""
    shape = len(_BURST), len(failures)
    mean, covariance, fits = np.zeros((4, *shape)), np.zeros((4, 4, *shape)), np.zeros(shape)
    mean[0] = np.log(rates)
    for term, variance in enumerate((spreads, _SPELL_SIZE**2, _SEASON_SIZE**2, _SEASON_SIZE**2)):
        covariance[term, term] = variance
    kept = np.exp(-1 / _FADE_MONTHS)
    for month in range(-failures.shape[1], 0):
        mean[1] *= kept
        covariance[1] *= kept
        covariance[:, 1] *= kept
        covariance[1, 1] += _SPELL_SIZE**2 * (1 - kept**2)

        load, came, is_seen = np.array([1, 1, *_season(month)]), failures[:, month], days[:, month] > 0
        exposure = np.where(is_seen, days[:, month], 1) * peer_shares[:, month] ** _FOLLOWS_PEERS
        due = exposure * np.exp(np.einsum("i,igu->gu", load, mean))
        with_rate = np.einsum("i,ijgu->jgu", load, covariance)
        variance = np.einsum("i,igu->gu", load, with_rate)
        size, odds = _negative_binomial(due, variance)
        fit = gammaln(came + size) - gammaln(size) + came * np.log(odds) - (came + size) * np.log1p(odds)
        fits += is_seen * fit

        # The rate is taken as gamma, which a count updates exactly. The terms share out the change.
        gain = is_seen * with_rate / variance
        mean += gain * np.log((_BURST + variance * came) / (_BURST + variance * due))
        covariance -= gain[:, None] * (with_rate * variance * came / (_BURST + variance * came))
    return mean, covariance, fits
