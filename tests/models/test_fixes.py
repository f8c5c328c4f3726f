"""The judgement of work, against closed forms and seeded simulation."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import poisson

from wearline.models import fixes

BENCHMARKS = Path(__file__).resolve().parents[2] / "benchmarks"


@pytest.fixture
def benchmark(monkeypatch):
    monkeypatch.syspath_prepend(BENCHMARKS)
    return runpy.run_path(str(BENCHMARKS / "fixes.py"))


def months(failures):
    return fixes.Months(np.array(failures, float), np.full(np.shape(failures), 30.0))


def expected_of(before, after):
    return fixes.expect(fixes.fit_baseline(months(before)), months(after))


@pytest.mark.parametrize(
    "plant",
    ["unlike, bursts and seasons", "the whole site's rate falls by 40%", "one machine, bursts and seasons"],
)
def test_idle_work_on_the_worst_is_seldom_a_success_though_a_plain_test_says_so(benchmark, plant):
    rates = benchmark["rates_of"](benchmark["PLANTS"][plant], 60, range(3, 13, 3))
    assert rates["idle, worked at any reading"] <= 0.1
    assert rates["idle, plain test"] > 0.25


def test_a_halved_rate_is_mostly_found_in_a_year(benchmark):
    rates = benchmark["rates_of"](benchmark["PLANTS"]["15 unlike machines"], 45, range(6, 13, 6))
    assert rates["halved, worked at a year"] > 0.65
    assert rates["halved, no better or worse"] < 0.05


def test_a_long_steady_record_expects_its_own_rate_with_a_little_more_doubt_than_poisson():
    expected = expected_of(np.full((10, 36), 3), np.full((10, 12), 3))
    assert expected.failures == pytest.approx(36, rel=0.02)
    assert poisson.cdf(24, 36) < expected.chance_of_at_most(24) < 0.1
    verdicts = [fixes.verdict_on(expected, count, 360) for count in (15, 27, 36, 60)]
    assert verdicts == ["worked", "too_early", "no_better", "worse"]
    assert fixes.verdict_on(expected, 27, 400) == "unclear"
    assert fixes.verdict_on(expected, 0, 60) == "too_early"


def test_a_bad_quarter_is_not_expected_to_last_but_a_bad_record_is():
    before = np.random.default_rng(1).poisson(2, (15, 24))
    after = np.full((15, 12), 2)
    before[0, -3:] = 6
    assert 24 < expected_of(before, after).failures < 40
    before[0] = 6
    assert 62 < expected_of(before, after).failures < 74


def test_the_range_of_hours_saved_holds_the_hours_that_would_have_been_lost():
    random, held = np.random.default_rng(2), []
    for _ in range(80):
        failures = random.poisson(4, (1, 36))
        expected = expected_of(failures[:, :24], failures[:, 24:])
        before, without = (random.lognormal(1, 1, part.sum()) for part in np.split(failures[0], [24]))
        is_cured = random.random(len(without)) < 0.5
        saved = fixes.amount_saved(expected, before, without[~is_cured])
        held.append(saved.lower <= without[is_cured].sum() <= saved.upper)
    assert np.mean(held) >= 0.85


def test_one_freak_outage_before_the_work_is_not_counted_as_saved_again():
    expected = expected_of(np.full((1, 12), 2), np.zeros((1, 12)))
    saved = fixes.amount_saved(expected, np.append(np.full(23, 2.0), 900), np.array([2, np.nan]))
    assert saved.amount == pytest.approx(2 * (expected.failures - 2))
    assert fixes.amount_saved(expected, np.full(24, np.nan), np.array([])) is None
