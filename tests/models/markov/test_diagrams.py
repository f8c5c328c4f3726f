"""Block diagrams against closed forms, a chain written out by brute force, and simulation."""

import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg

from wearline.models.markov import (
    Block,
    Diagram,
    Duration,
    Group,
    UnsolvableError,
    curves,
    first_failure,
    long_run,
    state_figures,
)
from wearline.models.markov.diagram_chain import trimmed_chain
from wearline.models.markov.independent import independent_long_run

NESTED = Diagram(
    (
        Block("A", 0.02, 0.2, units=3, needed=2, spare_factor=0.3),
        Block("B", 0.03, 0.1),
        Block("C", 0.05, 0.4, units=2, spare_factor=0),
        Block("D", 0.04, 0.15),
        Block("E", 0.01, 0.3),
    ),
    Group(("A", Group(("B", Group(("C", "D")), "E"), needed=2))),
)


def test_one_unit_matches_its_closed_forms():
    unit, times_h = Diagram((Block("Pump", 0.01, 0.1),)), np.array([0, 0.3, 7, 1e3, 1e9])
    result, course = long_run(unit), curves(unit, times_h)
    assert (result.availability, result.mtbf_h, result.mean_down_h) == pytest.approx((10 / 11, 100, 10))
    assert course.availability == pytest.approx(10 / 11 + np.exp(-0.11 * times_h) / 11, rel=1e-12)
    assert course.reliability == pytest.approx(np.exp(-0.01 * times_h), rel=1e-10)
    assert course.hours["up"] == pytest.approx(
        10 / 11 * times_h - np.expm1(-0.11 * times_h) / 1.21, rel=1e-10
    )


@pytest.mark.parametrize("spare_factor", [0, 0.25, 1])
@pytest.mark.parametrize("failure_rate", [1e-2, 1e-6, 1e-9])
def test_a_standby_pair_matches_its_closed_forms_however_far_apart_the_rates(spare_factor, failure_rate):
    pair = Diagram((Block("Pump", failure_rate, 1.0, units=2, spare_factor=spare_factor),), crews=1)
    first = failure_rate * (1 + spare_factor)
    weights = [1, first, first * failure_rate]
    mttff_h = (first + failure_rate + 1) / (first * failure_rate)
    assert long_run(pair).unavailability == pytest.approx(weights[2] / sum(weights), rel=1e-12, abs=0)
    assert first_failure(pair).mean_h == pytest.approx(mttff_h, rel=1e-12)
    assert curves(pair, [mttff_h]).reliability[0] == pytest.approx(math.exp(-1), rel=failure_rate + 1e-9)


def test_units_that_are_never_repaired_end_down():
    pair = Diagram((Block("Pump", 0.01, 0, units=2),))
    assert long_run(pair).availability == 0
    assert math.isnan(long_run(pair).mtbf_h)
    assert first_failure(pair).mean_h == pytest.approx(150)
    assert curves(pair, [1e5]).hours["up"][0] == pytest.approx(150)


def test_a_system_that_cannot_fail():
    pair = Diagram((Block("A", 0, 1), Block("B", 0.1, 1)), Group(("A", "B"), needed=1))
    assert (long_run(pair).unavailability, first_failure(pair).mean_h) == (0, math.inf)


def test_a_line_of_200_blocks_has_201_states_or_is_solved_as_a_product():
    ratios = np.random.default_rng(1).uniform(1e-4, 1e-2, 200)
    line = Diagram(tuple(Block(f"B{number}", ratio / 2, 0.5) for number, ratio in enumerate(ratios)))
    assert (long_run(line).states, long_run(line).availability) == (
        201,
        pytest.approx(1 / (1 + ratios.sum())),
    )
    restless = replace(line, fails_when_stopped=True)
    assert long_run(restless).method == "exact"
    assert long_run(restless).availability == pytest.approx(np.prod(1 / (1 + ratios)))
    assert first_failure(restless).mean_h == pytest.approx(2 / ratios.sum())


def test_a_block_named_twice_is_one_machine():
    paths = ["AD", "BE", "ACE", "BCD"]
    structure = Group(tuple(Group(tuple(path)) for path in paths), needed=1)
    bridge = Diagram(tuple(Block(name, 0.1, 0.9) for name in "ABCDE"), structure, fails_when_stopped=True)
    assert long_run(bridge).availability == pytest.approx(np.polyval([2, -5, 2, 2, 0, 0], 0.9))


@given(st.lists(st.tuples(st.floats(1e-4, 0.3), st.floats(0.01, 2)), min_size=5, max_size=5))
def test_the_chain_and_the_product_form_agree(rates):
    blocks = (
        replace(b, failure_rate=f, repair_rate=r) for b, (f, r) in zip(NESTED.blocks, rates, strict=True)
    )
    diagram = replace(NESTED, blocks=tuple(blocks), fails_when_stopped=True)
    by_chain, by_product = long_run(diagram), independent_long_run(diagram)
    assert by_chain.fractions == pytest.approx(by_product.fractions, rel=1e-9)
    assert by_chain.failures_per_h == pytest.approx(by_product.failures_per_h, rel=1e-9)


def test_the_generated_chain_matches_one_written_out_unit_by_unit():
    blocks = (Block("A", 0.02, 0.2), Block("B", 0.03, 0.1), Block("C", 0.05, 0.4))
    diagram = Diagram(blocks, Group((Group(("A", "B"), needed=1), "C")), crews=1)
    states = list(product((0, 1), repeat=3))
    is_up = np.array([not (a and b) and not c for a, b, c in states])
    generator = np.zeros((8, 8))
    for source, state in enumerate(states):
        attended = 2 if state[2] and not (state[0] and state[1]) else state.index(1) if any(state) else None
        for unit, block in enumerate(blocks):
            rate = (
                block.repair_rate * (unit == attended) if state[unit] else block.failure_rate * is_up[source]
            )
            generator[source, source ^ (4 >> unit)] += rate
            generator[source, source] -= rate
    assert curves(diagram, [15]).availability[0] == pytest.approx(linalg.expm(15 * generator)[0] @ is_up)
    assert long_run(diagram).availability == pytest.approx(linalg.expm(1e4 * generator)[0] @ is_up)


def test_sojourn_times_and_transition_probabilities():
    found = state_figures(Diagram((Block("Pump", 0.01, 0.1, units=2, spare_factor=0),)))
    assert found.names == ("All working", "Pump (1) failed", "Pump (2) failed")
    assert found.sojourn_h == pytest.approx([100, 1 / 0.11, 5])
    assert found.next_state.toarray()[1] == pytest.approx([10 / 11, 0, 1 / 11])


@pytest.mark.parametrize(("crews", "fails_when_stopped"), [(None, False), (1, False), (2, True)])
def test_simulation_agrees_with_the_chain(crews, fails_when_stopped):
    diagram = replace(NESTED, crews=crews, fails_when_stopped=fails_when_stopped)
    exact, simulated = long_run(diagram), long_run(diagram, simulate=True)
    assert (exact.method, simulated.method) == ("exact", "simulated")
    assert simulated.availability == pytest.approx(exact.availability, abs=2 * simulated.margin)
    assert simulated.mtbf_h == pytest.approx(exact.mtbf_h, rel=0.02)
    assert simulated.blame == pytest.approx(exact.blame, abs=2 * simulated.margin)
    first = first_failure(diagram, simulate=True)
    assert first.mean_h == pytest.approx(first_failure(diagram).mean_h, abs=2 * first.margin_h)
    course, truth = curves(diagram, [0, 5, 40], simulate=True), curves(diagram, [0, 5, 40])
    assert course.reliability == pytest.approx(truth.reliability, abs=2 * course.margin)
    assert course.hours["up"] == pytest.approx(truth.hours["up"], rel=0.01)


def test_a_seed_repeats_its_simulation():
    first, again, other = (first_failure(NESTED, simulate=True, seed=seed) for seed in (1, 1, 2))
    assert first == again != other


def test_weibull_parts_in_series_have_the_availability_of_their_means():
    lives = (Duration("weibull", 100, 3), Duration("weibull", 300, 0.8))
    found = long_run(Diagram((Block("Line", 0, 0.1, lives=lives),)))
    assert found.method == "simulated"
    assert found.availability == pytest.approx(1 / (1 + 10 / 100 + 10 / 300), abs=2 * found.margin)


def test_regular_lives_make_a_cold_pair_more_available():
    pair = Diagram((Block("Pump", 0.01, 0.05, units=2, spare_factor=0),))
    wearing = long_run(pair.with_block("Pump", lives=(Duration("weibull", 100, 4),)))
    assert wearing.availability > long_run(pair).availability + wearing.margin


@pytest.mark.parametrize("crews", [1, 3])
def test_leaving_out_rare_states_costs_no_more_than_its_margin(crews):
    blocks = tuple(Block(f"B{n}", 0.0005 * n, 0.2 + 0.1 * (n % 3), units=2) for n in range(1, 11))
    diagram = Diagram(blocks, crews=crews)
    trimmed, exact = trimmed_chain(diagram).long_run(), long_run(diagram)
    assert (trimmed.method, exact.method) == ("numerical", "exact")
    assert (
        0 < abs(trimmed.unavailability - exact.unavailability) < trimmed.margin < 1e-3 * exact.unavailability
    )
    assert trimmed_chain(diagram).first_failure().mean_h == pytest.approx(
        first_failure(diagram).mean_h, rel=1e-3
    )


def test_forty_standby_pairs_are_solved_from_their_likelier_states():
    blocks = tuple(Block(f"B{number}", 0.0005, 0.5, units=2) for number in range(40))
    found = long_run(Diagram(blocks, crews=79, fails_when_stopped=True))
    assert (found.method, found.states) == ("numerical", None)
    assert found.availability == pytest.approx((1 - 1 / 1001**2) ** 40, abs=0.01 * found.unavailability)


def test_too_many_states_are_simulated():
    blocks = tuple(Block(f"B{number}", 0.02, 0.2, units=2) for number in range(30))
    found = long_run(Diagram(blocks, crews=59, fails_when_stopped=True))
    assert (found.method, found.states) == ("simulated", None)
    assert found.availability == pytest.approx((1 - 1 / 121) ** 30, abs=2 * found.margin)


def test_a_simulation_that_sees_no_failure_claims_no_certainty():
    sturdy = Diagram((Block("Pump", 1e-4, 1, units=4),))
    assert long_run(sturdy, simulate=True).margin > 1e-4
    assert math.isnan(first_failure(sturdy, simulate=True).mean_h)


def test_a_simulation_that_could_not_settle_is_refused():
    with pytest.raises(UnsolvableError, match="too far apart"):
        long_run(Diagram((Block("Fast", 1, 10), Block("Slow", 1e-7, 1e-6))), simulate=True)
