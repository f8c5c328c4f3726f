"""Rankings and what-ifs against closed forms, and the bounds' coverage by simulation."""

import numpy as np
import pytest

from wearline.models.markov import Block, Diagram, long_run
from wearline.models.markov.rates import counted_rate, mean_repair, product_factors
from wearline.models.markov.sensitivity import availability_bounds, availability_to_win, what_ifs

LINE = Diagram((Block("Often", 0.02, 1.0), Block("Long", 0.005, 0.05)), crews=1)


def test_blocks_are_ranked_by_the_gain_if_they_never_failed():
    gains = availability_to_win(LINE, long_run(LINE))
    assert list(gains) == ["Long", "Often"]
    assert gains["Long"] == pytest.approx(1 / 1.02 - 1 / 1.12)


def test_what_ifs_match_closed_forms():
    pump = Diagram((Block("Pump", 0.01, 0.1),), crews=1)
    found = {
        what_if.change: what_if.result.availability for what_if in what_ifs(pump, long_run(pump), ["Pump"])
    }
    assert found == pytest.approx({"standby": 1.1 / 1.11, "half_repair": 1 / 1.05, "extra_crew": 1 / 1.1})


def test_a_gain_lost_in_the_noise_of_a_simulation_is_left_out():
    line = Diagram((Block("Minor", 1e-6, 1.0), LINE.blocks[1]))
    found = what_ifs(line, long_run(line, simulate=True), ["Minor", "Long"])
    assert [what_if.block for what_if in found] == ["Long", "Long"]


def test_like_weights_give_garwoods_exact_bounds():
    assert counted_rate(np.array([1, 2]), np.array([0.5, 0.5])) == pytest.approx(
        (1.5, 0.8177 / 2, 7.7537 / 2), rel=1e-4
    )


@pytest.mark.parametrize(("hours", "sigma"), [(1000, 0.8), (8000, 1.1)])
def test_the_bounds_cover_the_truth_about_nine_times_in_ten(hours, sigma):
    random = np.random.default_rng(0)
    truth = Diagram((Block("A", 0.008, 0.25), Block("B", 0.005, 0.1), Block("C", 0.02, 0.1, 2, 1, 0)))
    wanted, covered = long_run(truth).availability, []
    for _ in range(200):
        fitted, doubts = truth, {}
        for block in truth.blocks:
            failures = max(random.poisson(block.failure_rate * hours), 1)
            repairs_h = random.lognormal(-(sigma**2) / 2, sigma, failures) / block.repair_rate
            rate = counted_rate(np.array([failures]), np.array([1 / hours]))
            repair = mean_repair(repairs_h.mean(), failures, repairs_h)
            fitted = fitted.with_block(block.name, failure_rate=rate.value, repair_rate=1 / repair.value)
            doubts[block.name] = product_factors(rate.factors, repair.factors)
        lower, upper = availability_bounds(fitted, long_run(fitted), doubts)
        covered.append(lower <= wanted <= upper)
    assert 0.86 <= np.mean(covered) <= 0.97
