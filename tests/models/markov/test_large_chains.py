"""The solvers for large chains, against the product form and against those for small ones."""

import numpy as np
import pytest

from wearline.models.markov import Block, Diagram, Group, long_run
from wearline.models.markov.chain import among
from wearline.models.markov.diagram_chain import diagram_chain
from wearline.models.markov.independent import independent_long_run
from wearline.models.markov.stationary import by_aggregation, by_elimination, by_iteration
from wearline.models.markov.transient import by_squaring, by_uniformisation

CREWED = Diagram(tuple(Block(f"B{n}", 0.02 * n, 0.1 * n, 3, 2) for n in range(1, 5)), None, 2, True)


@pytest.mark.parametrize("solver", [by_iteration, by_aggregation])
def test_iterative_solvers_match_elimination_in_every_state(solver):
    rates = diagram_chain(CREWED).rates
    assert solver(rates) == pytest.approx(by_elimination(rates.toarray()), rel=1e-7, abs=0)


@pytest.mark.parametrize("seed", range(4))
def test_a_large_chain_whose_rates_are_over_a_million_times_apart(seed):
    random = np.random.default_rng(seed)
    speeds, ratios = np.logspace(-7, 0, 12), 10 ** random.uniform(-5, -1, 12)
    blocks = tuple(Block(f"B{n}", speeds[n] * ratios[n], speeds[n]) for n in random.permutation(12))
    diagram = Diagram(blocks, Group(tuple(block.name for block in blocks), needed=9), fails_when_stopped=True)
    found = long_run(diagram)
    assert (found.method, found.states) == ("exact", 4096)
    assert found.unavailability == pytest.approx(
        independent_long_run(diagram).unavailability, rel=1e-7, abs=0
    )


def test_a_thousand_units_whose_start_is_all_but_never_seen_again():
    fleet = Diagram((Block("Trucks", 0.3, 0.1, units=1000, needed=240),), fails_when_stopped=True)
    assert long_run(fleet).availability == pytest.approx(independent_long_run(fleet).availability, rel=1e-8)


@pytest.mark.parametrize("until_failure", [False, True])
def test_uniformisation_matches_squaring_before_and_after_it_settles(until_failure):
    chain = diagram_chain(Diagram(tuple(Block(f"B{n}", 0.005, 0.2 * n, 3, 1) for n in range(1, 4)), crews=2))
    kept = np.flatnonzero(chain.is_up | (not until_failure))
    problem = (
        among(chain.rates, kept),
        chain.failure_rates[kept] * until_failure,
        1.0 * chain.is_up[kept, None],
    )
    times_h = np.array([0, 0.5, 30, 2e3, 1e5])
    for found, truth in zip(
        by_uniformisation(*problem, times_h), by_squaring(*problem, times_h), strict=True
    ):
        assert found == pytest.approx(truth, rel=1e-7)


def test_a_diagram_past_the_limit_has_no_chain():
    blocks = tuple(Block(f"B{number}", 0.01, 0.1) for number in range(200))
    assert diagram_chain(Diagram(blocks, Group(tuple(block.name for block in blocks), needed=100))) is None
