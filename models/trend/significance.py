"""Tests of trend and of independence. Each asset is judged in its own window, and the evidence is pooled."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from wearline.models.estimates import (
    NORMAL_BOUND,
    SIGNIFICANCE,
    Estimates,
    Objection,
    too_few,
    two_sided,
    verdicts,
)
from wearline.models.trend.histories import Histories

_FEWEST_FOR_CORRELATION = 5


@dataclass(frozen=True, kw_only=True)
class TrendTest(Estimates):
    """`p_value` is the textbook's, two-sided. The two tests that decide also have the other two fields.

    `guarded_p_value` stays true with few failures and skewed gaps. `effect` is the size of what was found.
    """

    statistic: np.ndarray
    p_value: np.ndarray
    guarded_p_value: np.ndarray | None = None
    effect: np.ndarray | None = None


def _result(histories: Histories, *objections: Objection, **figures: np.ndarray) -> TrendTest:
    no_window = (histories.units.sum(histories.free_failures) < 1, "too_few", "No asset failed twice.")
    verdict = verdicts(histories.failures, too_few(histories.failures), no_window, *objections)
    return TrendTest(**verdict, **figures).blanked()


def _no_scatter(histories: Histories) -> Objection:
    return histories.units.sum(histories.gap_scatter) == 0, "no_estimate", "No asset has unequal gaps."


@np.errstate(all="ignore")
def u_test(histories: Histories) -> TrendTest:
    """U = 2 Σ ln(end/age), which is χ² with twice the free failures. A small U means deterioration."""
    half, free = histories.log_share_sum, histories.units.sum(histories.free_failures)
    p_value = 2 * np.minimum(special.gammainc(free, half), special.gammaincc(free, half))
    return _result(histories, statistic=2 * half, p_value=p_value)


def _lateness(histories: Histories) -> np.ndarray:
    """For each series, Σ (age/end - ½) over its free failures."""
    shares = histories.series.sum(histories.window_share) - histories.ends_at_failure
    return shares - histories.free_failures / 2


def _laplace_score(histories: Histories) -> np.ndarray:
    variance = histories.units.sum(histories.free_failures * histories.end_h**2) / 12
    return histories.units.sum(_lateness(histories) * histories.end_h) / np.sqrt(variance)


@np.errstate(all="ignore")
def laplace_test(histories: Histories) -> TrendTest:
    """Whether failures fall late in their windows, as a normal score. Above zero means deterioration."""
    score = _laplace_score(histories)
    return _result(histories, statistic=score, p_value=two_sided(score))


@np.errstate(all="ignore")
def lewis_robinson_test(histories: Histories) -> TrendTest:
    """Laplace's score over the gaps' coefficient of variation, so that clusters do not pass for a trend.

    The guarded p-value is the larger of the textbook's and that from reordering the gaps, unless the scatter
    about the power law gives a smaller one. The effect is how far the rate at the end of a straight-line
    trend lies above its average, as a share.
    """
    units = histories.units
    variance = units.sum(histories.gap_scatter) / units.sum(np.maximum(histories.series.sizes - 1, 0))
    score, reordered = _laplace_score(histories) / np.sqrt(variance), _reordering_score(histories)
    agreed = np.where(score * reordered > 0, np.minimum(np.abs(score), np.abs(reordered)), 0.0)
    return _result(
        histories,
        _no_scatter(histories),
        statistic=score,
        p_value=two_sided(score),
        guarded_p_value=np.minimum(two_sided(agreed), _detrended_p_value(histories)),
        effect=6 * units.sum(_lateness(histories)) / units.sum(histories.free_failures),
    )


def _detrended_p_value(histories: Histories) -> np.ndarray:
    """Laplace's score over the gaps' scatter about the power law. A steep trend hides in the plain scatter.

    The scatter counts as no less than a Poisson process's. The further above that, the less well it is known,
    and the fewer degrees of freedom Student's distribution gets.

    The power law can bend to one freak gap. So this is 1 unless the trend is still significant in the gaps'
    square roots, among which a long one weighs less.
    """
    series, units, score = histories.series, histories.units, _laplace_score(histories)
    shape = histories.failures / histories.log_share_sum
    due_share = histories.window_share ** histories.unit_rows.spread(shape)
    squares = series.sum((due_share - series.previous(due_share, 0.0)) ** 2)
    squares += (1 - np.nan_to_num(series.last(due_share))) ** 2
    gaps = histories.free_failures + 1
    variance = np.maximum(units.sum(gaps * (gaps * squares - 1)) / units.sum(gaps - 1), 1)
    freedom = units.sum(gaps - 1) / np.maximum(variance**2 - 1, 1e-6)
    p_value = 2 * special.stdtr(freedom, -np.abs(score) / np.sqrt(variance))

    root_age = series.cumsum(np.sqrt(histories.gap_h))
    root_tail = np.sqrt(histories.end_h - np.nan_to_num(series.last(histories.age_h)))
    roots = replace(histories, age_h=root_age, end_h=np.nan_to_num(series.last(root_age)) + root_tail)
    of_roots = _reordering_score(roots)
    return np.where((of_roots * score > 0) & (two_sided(of_roots) < SIGNIFICANCE), p_value, 1.0)


@np.errstate(all="ignore")
def is_widespread(histories: Histories) -> np.ndarray:
    """Whether a rise holds with the asset as the observation, so that it is not one machine's alone."""
    units, lateness = histories.units, _lateness(histories)
    return (units.sizes == 1) | (units.sum(lateness) / np.sqrt(units.sum(lateness**2)) > NORMAL_BOUND)


def _reordering_score(histories: Histories) -> np.ndarray:
    """The same score, with its exact mean and variance over all orders of each asset's whole gaps.

    With no trend every order is as likely, whatever the gaps' distribution. The part-gaps at the two ends
    are left out, since over a fleet their small bias adds up. A lone asset keeps one that is already longer
    than its mean gap, because a long quiet spell is evidence.
    """
    series, count = histories.series, histories.series.sizes
    first_h, last_h = series.first(histories.age_h), series.last(histories.age_h)
    long_h = np.where(histories.units.spread(histories.units.sizes == 1), last_h / count, np.inf)
    drops_head = ~histories.starts_new & (first_h <= long_h)
    keeps_tail = histories.end_h - last_h > long_h
    head_h, tail_h = first_h * drops_head, (histories.end_h - last_h) * keeps_tail

    gaps, total_h = count - drops_head + keeps_tail, last_h - head_h + tail_h
    squares = series.sum(histories.gap_h**2) - head_h**2 + tail_h**2
    inner_ages_h = series.sum(histories.age_h) - count * head_h - ~keeps_tail * total_h
    lateness = inner_ages_h / total_h - (gaps - 1) / 2
    variance = (gaps + 1) * (gaps * squares / total_h**2 - 1) / 12
    counts = (gaps > 1) & (variance > 1e-10)
    pooled_lateness, pooled_variance = (
        histories.units.sum(np.where(counts, values, 0.0)) for values in (lateness, variance)
    )
    return pooled_lateness / np.sqrt(pooled_variance)


@np.errstate(all="ignore")
def serial_correlation_test(histories: Histories) -> TrendTest:
    """The correlation of each gap with the next on the same asset.

    One long pair of skewed gaps can sway it, so the guarded p-value and the effect use their cube roots.
    """
    correlation, _, score = _lag_correlation(histories, histories.gap_h)
    _, effect, guarded_score = _lag_correlation(histories, np.cbrt(histories.gap_h))
    is_short = ~(histories.units.max(histories.series.sizes) >= _FEWEST_FOR_CORRELATION)
    return _result(
        histories,
        (is_short, "too_few", f"No asset has {_FEWEST_FOR_CORRELATION} failures."),
        _no_scatter(histories),
        statistic=correlation,
        p_value=two_sided(score),
        guarded_p_value=two_sided(guarded_score),
        effect=effect,
    )


def _lag_correlation(histories: Histories, values: np.ndarray) -> tuple[np.ndarray, ...]:
    """The lag-one autocorrelation, its excess over what independence gives, and that as a normal score."""
    series, units, count = histories.series, histories.units, np.maximum(histories.series.sizes, 2)
    deviation = values * series.spread(series.sizes / series.sum(values)) - 1
    products, squares = series.sum(deviation * series.previous(deviation, 0.0)), series.sum(deviation**2)
    excess, total = units.sum(products + squares / count), units.sum(squares)
    error = np.sqrt(units.sum((squares / count) ** 2 * (count - 2)))
    return units.sum(products) / total, excess / total, excess / error
