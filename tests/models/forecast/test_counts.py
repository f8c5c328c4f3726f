"""The count forecast against simulation and scipy."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from wearline.models.comparisons import dispersion_of, excess_p_value
from wearline.models.forecast.amounts import amount_bounds, sizes_of
from wearline.models.forecast.changes import changes_in, part_edges
from wearline.models.forecast.level import present_level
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


def _named_on_failing(counts):
    known_from = np.where(counts.any(axis=1), 1 + (counts > 0).argmax(axis=1), counts.shape[1] + 1)
    return replace(_history(counts), known_from=known_from)


def test_units_that_are_named_later_change_no_earlier_rate():
    counts = np.random.default_rng(6).poisson(0.08, (200, 24))
    is_known = counts[:, :15].any(axis=1)
    rates, alone = (rates_at(_named_on_failing(each), [9, 12, 15])[-1] for each in (counts, counts[is_known]))
    assert rates.per_bin[is_known] == pytest.approx(alone.per_bin)
    assert not rates.per_bin[~is_known].any()


def test_the_site_has_the_failures_of_units_never_seen_and_the_known_units_do_not():
    counts = np.random.default_rng(7).poisson(0.03, (10_000, 24))
    counts = counts[counts.any(axis=1)]
    history, ahead, each = _named_on_failing(counts), np.full(len(counts), 3.0), np.arange(len(counts))
    site, units = forecast_counts(history, ahead, [None, each])
    assert site.mean[0] == pytest.approx(10_000 * 0.03 * 3, rel=0.06)
    assert units.mean.sum() == pytest.approx(len(counts) * 0.03 * 3, rel=0.06)
    assert site.replays[-1].actual[0] == counts[:, -3:].sum()
    site, units = forecast_counts(replace(history, is_listed=True), ahead, [None, each])
    assert units.mean.sum() == pytest.approx(site.mean[0])


def test_the_level_follows_a_lasting_step_and_rides_out_noise():
    random, exposure = np.random.default_rng(8), np.ones(60)
    stepped = random.poisson(np.repeat([10, 40], [45, 15]), (40, 60))
    assert np.mean([present_level(each, exposure, 6) for each in stepped]) == pytest.approx(40, rel=0.06)
    steady = random.poisson(10, (200, 60))
    levels = np.array([present_level(each, exposure, 6) for each in steady])
    assert levels.mean() == pytest.approx(10, rel=0.02)
    assert levels.std() < 0.6 * steady[:, -6:].mean(axis=1).std()


def test_intervals_cover_sites_whose_quarters_differ_by_a_third():
    random = np.random.default_rng(9)
    quarters = np.repeat(random.gamma(9, 1 / 9, (30, 1, 8)), 3, axis=2)
    sites = random.poisson(5 * quarters, (30, 6, 24))
    scores = [forecast_counts(_history(each), np.full(6, 3.0), [None])[0].scores["model"] for each in sites]
    assert 0.85 <= np.mean([score.coverage for score in scores]) <= 0.95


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


def test_steady_counts_seldom_change_and_doubled_ones_do():
    edges = part_edges(30, 90)
    assert edges[[0, -9, -5, -1]].tolist() == [-660, -120, -30, 0]
    days = np.diff(edges)
    steady, doubled = (
        np.random.default_rng(10).poisson(days * np.where(edges[1:] > -30, rate, 2), (2000, len(days)))
        for rate in (2, 4)
    )
    assert np.mean(changes_in(steady, steady, days).p_value < 0.05) < 0.05
    found = changes_in(doubled, doubled, days)
    assert np.mean(found.p_value < 0.05) > 0.9
    assert [found.before.mean(), found.after.mean()] == pytest.approx([60, 120], rel=0.01)


def test_the_test_of_excess_is_the_binomial_test():
    expected = stats.binomtest(14, 20, 0.4, alternative="greater").pvalue
    assert excess_p_value(np.array(14), np.array(6), np.array(0.4)) == pytest.approx(expected)


def test_dispersion_is_one_for_poisson_counts_with_a_trend_and_four_for_bursts_of_four():
    counts = np.random.default_rng(5).poisson(np.linspace(5, 50, 4000))
    assert dispersion_of(np.array([counts, 4 * counts]), np.ones((2, 4000))) == pytest.approx(
        [1, 4], rel=0.08
    )
