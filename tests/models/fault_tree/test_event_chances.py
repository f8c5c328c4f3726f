"""The chances of events against closed forms, and resampled ranks against refitting simulated lives."""

import numpy as np
import pytest
from scipy.stats import f, gamma, weibull_min

from wearline.models.fault_tree import Event, Gate, Life, rank_events, rank_stability, solve
from wearline.models.fault_tree.events import LONG_RUN, Standby, chance, improved_chance

TIMES_H = np.array([0, 10, 300, 5000.0])
EITHER = solve("top", {"top": Gate("or", ("A", "B"))})


def test_a_part_of_some_age_is_known_to_have_lasted_so_far():
    life = weibull_min(2.5, scale=1000)
    found = chance(Event(lives=(Life(1000, 2.5, age_h=700),)), "unreliability", TIMES_H)
    np.testing.assert_allclose(found, 1 - life.sf(700 + TIMES_H) / life.sf(700))


def test_lives_in_series_multiply_their_survival():
    found = chance(
        Event(lives=(Life(1000, 2), Life.of_rate(0.001), Life.of_rate(0))), "unreliability", TIMES_H
    )
    np.testing.assert_allclose(found, 1 - np.exp(-((TIMES_H / 1000) ** 2) - 0.001 * TIMES_H))


def test_the_long_run_unavailability_of_a_weibull_is_mttr_over_the_cycle():
    found = chance(Event(lives=(Life(1000, 3),), repair_rate=0.1), "unavailability", np.array([LONG_RUN]))
    assert found == pytest.approx(10 / (10 + weibull_min(3, scale=1000).mean()))


def test_cold_standby_without_repair_is_erlang():
    event = Event(lives=(Life.of_rate(0.002),), standby=Standby(units=3))
    np.testing.assert_allclose(chance(event, "unreliability", TIMES_H), gamma.cdf(TIMES_H, 3, scale=500))


@pytest.mark.parametrize("time_h", [1e5, LONG_RUN])
def test_a_cold_pair_settles_at_the_standby_formula(time_h):
    single, times_h = Event(lives=(Life.of_rate(0.01),), repair_rate=0.025), np.array([time_h])
    pair = Event(lives=single.lives, repair_rate=0.025, standby=Standby(units=2))
    expected = 0.01**2 / (0.01**2 + 2 * 0.01 * 0.025 + 2 * 0.025**2)
    assert chance(pair, "unavailability", times_h) == pytest.approx(expected)
    now = chance(single, "unavailability", times_h)
    assert improved_chance(single, "standby", times_h, now) == pytest.approx(expected)


def test_renewal_resets_the_age():
    events = {"A": Event(lives=(Life(1000, 3, age_h=900),)), "B": Event(lives=(Life.of_rate(1e-4),))}
    ranking = rank_events(EITHER, events, "maintain", [10, 20])
    assert ranking.rank.tolist() == [[1, 2], [2, 1]]
    assert ranking.chances[0, 1] == pytest.approx(weibull_min.cdf(10, 3, scale=1000))


def test_resampled_rates_swap_as_often_as_the_f_distribution_says():
    events = {"A": Event(lives=(Life.of_rate(0.003, 12),)), "B": Event(lives=(Life.of_rate(0.002, 8),))}
    stability = rank_stability(EITHER, events, rank_events(EITHER, events, "maintain", [10]))
    assert stability.kept == pytest.approx([f.sf(2 / 3, 24, 16)] * 2, abs=0.035)
    assert stability.first.sum() == pytest.approx(1)


def test_a_resampled_weibull_varies_as_refits_to_simulated_lives_do():
    lives = 1000 * np.random.default_rng(0).weibull(2, (4000, 60))
    shapes = np.full(len(lives), 2.0)
    for _ in range(40):
        powers = lives ** shapes[:, None]
        spread = (powers * np.log(lives)).sum(axis=1) / powers.sum(axis=1) - np.log(lives).mean(axis=1)
        shapes = (shapes + 1 / spread) / 2
    refitted = -np.expm1(-(200**shapes) / powers.mean(axis=1))
    events = {"A": Event(lives=(Life(1000, 2, failures=60),)), "B": Event(0.03)}
    stability = rank_stability(EITHER, events, rank_events(EITHER, events, "maintain", [200]))
    assert stability.first[0] == pytest.approx((refitted > 0.03).mean(), abs=0.06)


def test_stated_figures_are_not_resampled():
    events = {"A": Event(0.1), "B": Event(0.2)}
    assert rank_stability(EITHER, events, rank_events(EITHER, events, "parallel")) is None
