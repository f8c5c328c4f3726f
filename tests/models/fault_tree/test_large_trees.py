"""Trees too large to enumerate, against closed forms; and the limits of size."""

from math import comb

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp
from scipy.stats import binom

from wearline.models.fault_tree import (
    Gate,
    TreeError,
    best_purchase,
    building,
    cut_diagrams,
    find_cut_sets,
    measure_importance,
    solve,
    solved,
)


def events(count):
    return tuple(f"e{number}" for number in range(count))


def tangle(size):
    """An OR of random triples, for which no variable order is good."""
    random = np.random.default_rng(0)
    triples = [tuple(random.choice(events(size), 3, replace=False)) for _ in range(2 * size)]
    gates = {f"g{number}": Gate("and", triple) for number, triple in enumerate(triples)}
    return gates | {"top": Gate("or", tuple(gates))}


def test_a_vote_is_binomial_at_many_times_at_once(monkeypatch):
    monkeypatch.setattr(solved, "_VALUES_AT_ONCE", 5000)
    tree, chances = solve("top", {"top": Gate("at_least", events(40), 15)}), np.geomspace(1e-6, 0.9, 50)
    top, birnbaum = tree.birnbaum(np.tile(chances, (40, 1)))
    np.testing.assert_allclose(top, binom.sf(14, 40, chances), rtol=1e-10)
    np.testing.assert_allclose(birnbaum[7], binom.pmf(14, 39, chances), rtol=1e-6, atol=1e-14)
    assert find_cut_sets(tree).count() == comb(40, 15)


def test_a_wide_or_gate():
    tree, chances = solve("top", {"top": Gate("or", events(2000))}), np.linspace(1e-6, 1e-4, 2000)[:, None]
    found = measure_importance(tree, chances, find_cut_sets(tree))
    assert found.probability == pytest.approx(1 - np.prod(1 - chances))
    np.testing.assert_allclose(found.fussell_vesely, chances / found.probability)


def test_depth_needs_no_recursion():
    gates = {f"g{n}": Gate(("and", "or")[n % 2], (f"e{n}", f"g{n + 1}")) for n in range(3000)}
    assert solve("g0", gates).probability(np.full((3001, 1), 0.5)) == pytest.approx(1 / 3)


def test_risk_reduction_keeps_its_digits_when_almost_nothing_is_left():
    tree = solve("top", {"top": Gate("or", ("likely", "remote"))})
    assert measure_importance(tree, np.array([[0.1], [1e-18]]), None).rrw[0, 0] == pytest.approx(1e17)


def test_a_diagram_past_the_limit_is_refused(monkeypatch):
    for name, nodes in {"_MEDIUM": 10_000, "_LARGE": 20_000, "MAX_NODES": 50_000}.items():
        monkeypatch.setattr(building, name, nodes)
    with pytest.raises(TreeError, match=r"too large.*50,000 nodes"):
        solve("top", tangle(100))


def test_too_many_events_are_refused():
    with pytest.raises(TreeError, match="20,001 gates and events"):
        solve("top", {"top": Gate("or", events(20_000))})


def test_fussell_vesely_past_its_limit_is_blank_and_the_rest_stands(monkeypatch):
    monkeypatch.setattr(cut_diagrams, "MAX_UNION_STEPS", 50)
    tree = solve("top", tangle(10))
    found = measure_importance(tree, np.full((len(tree.events), 1), 0.1), find_cut_sets(tree))
    assert np.isnan(found.fussell_vesely).all()
    assert (found.criticality > 0).all()


def test_the_purchase_under_one_gate_equals_an_integer_programme():
    random = np.random.default_rng(1)
    chances, prices = random.uniform(0.001, 0.03, 80), random.uniform(1, 100, 80)
    purchase = best_purchase(solve("top", {"top": Gate("or", events(80))}), chances, chances**2, prices, 900)
    limit = LinearConstraint(prices, ub=900)
    best = milp(
        -np.log1p(chances), constraints=limit, integrality=1, bounds=(0, 1), options={"mip_rel_gap": 0}
    )
    assert purchase.is_proven_best
    assert purchase.is_bought.tolist() == (best.x > 0.5).tolist()


def test_a_purchase_among_too_many_sets_is_not_called_proven():
    pairs = {f"g{n}": Gate("and", (f"a{n}", f"b{n}")) for n in range(10)}
    tree, chances = solve("top", pairs | {"top": Gate("or", tuple(pairs))}), np.full(20, 0.1)
    purchase = best_purchase(tree, chances, np.zeros(20), np.ones(20), 8)
    assert not purchase.is_proven_best
    assert purchase.probability == pytest.approx(1 - 0.99**2)
