"""The count forecast against simulation and scipy."""

import numpy as np
import pytest
from scipy import stats

from wearline.models.comparisons import dispersion_of, excess_p_value
from wearline.models.forecast.amounts import amount_bounds, sizes_of
from wearline.models.forecast.rates import History, rates_at
from wearline.models.forecast.replay import forecast_counts
from wearline.models.forecast.spread import count_interval, is_inside


def _history(counts):
    zeros = np.zeros(len(counts), dtype=int)
    return History(counts.astype(float), np.ones(counts.shape), zeros, zeros, 3)


def _forecast(counts):
    return forecast_counts(_history(counts), np.full(len(counts), 3.0), [np.arange(len(counts))])[0]


def test_an_interval_holds_just_nine_tenths_by_scipy():
    mean = np.array([0.02, 0.7, 4, 60, 25_000])
    variance = 1.3 * mean + 0.2 * mean**2
    law = stats.nbinom(mean**2 / (variance - mean), mean / variance)
    lower, upper = count_interval(mean, variance)
    assert lower.tolist() == law.ppf(0.05).tolist()
    assert (law.cdf(upper) - law.cdf(lower - 1) >= 0.9).all()
    assert (law.cdf(upper - 1) - law.cdf(lower - 1) < 0.9).all()
    for count in (0 * lower, np.maximum(lower - 1, 0), lower, mean // 1, upper, upper + 1):
        assert is_inside(count, mean, variance).tolist() == ((lower <= count) & (count <= upper)).tolist()


def test_a_rate_uses_nothing_after_its_origin():
    counts = np.random.default_rng(1).poisson(2, (30, 24))
    changed = np.hstack([counts[:, :15], 50 * counts[:, 15:]])
    rates, other = (rates_at(_history(each), [6, 9, 12, 15])[-1] for each in (counts, changed))
    assert rates.per_bin.tolist() == other.per_bin.tolist()


@pytest.mark.parametrize("burst_size", [1, 3])
def test_intervals_cover_unseen_counts_about_nine_times_in_ten(burst_size):
    random = np.random.default_rng(2)
    bursts = random.poisson(random.gamma(3, 2, (2000, 1)), (2000, 39))
    counts = bursts + random.poisson((burst_size - 1) * bursts)
    forecast = _forecast(counts[:, :36])
    actual, (lower, upper) = counts[:, 36:].sum(axis=1), count_interval(forecast.mean, forecast.variance)
    assert 0.88 <= np.mean((lower <= actual) & (actual <= upper)) <= 0.95


def test_it_beats_both_naive_forecasts_where_rates_wander():
    random = np.random.default_rng(3)
    rates = 0.3 * np.exp(np.cumsum(random.normal(0, 0.2, (500, 36)), axis=1))
    scores = _forecast(random.poisson(rates)).scores
    assert scores["model"].deviance < 0.9 * min(
        scores[name].deviance for name in ("whole_history", "last_period")
    )


@pytest.mark.parametrize("mean", [2.0, 40.0])
def test_bounds_on_a_total_cover_simulated_totals(mean):
    random = np.random.default_rng(4)
    sizes = sizes_of(np.zeros(200_000, dtype=int), random.lognormal(1, 0.9, 200_000), 1)
    lower, upper = amount_bounds(np.array([mean]), np.array([1.5 * mean]), sizes)
    totals = np.array(
        [random.lognormal(1, 0.9, n).sum() for n in random.negative_binomial(2 * mean, 2 / 3, 4000)]
    )
    assert 0.88 <= np.mean((lower <= totals) & (totals <= upper)) <= 0.96


def test_the_test_of_excess_is_the_binomial_test():
    expected = stats.binomtest(14, 20, 0.4, alternative="greater").pvalue
    assert excess_p_value(np.array(14), np.array(6), np.array(0.4)) == pytest.approx(expected)


def test_dispersion_is_one_for_poisson_counts_with_a_trend_and_four_for_bursts_of_four():
    counts = np.random.default_rng(5).poisson(np.linspace(5, 50, 4000))
    assert dispersion_of(np.array([counts, 4 * counts]), np.ones((2, 4000))) == pytest.approx(
        [1, 4], rel=0.08
    )
