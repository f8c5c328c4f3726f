"""Random small trees, against going through every combination of their events."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wearline.models.fault_tree import Gate, best_purchase, find_cut_sets, measure_importance, solve

COHERENT = ("and", "or", "at_least")


@st.composite
def trees(draw, kinds=(*COHERENT, "and", "or", "not", "xor", "constant")):
    """Gates, each over earlier gates and events, with the last as the top; and a chance for each event."""
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    unused = [f"e{number}" for number in range(random.integers(2, 10))]
    names, gates, repeats = list(unused), {}, random.choice([0.1, 0.3, 0.7])
    while len(unused) > 1:
        is_last = len(gates) == 12
        kind = str(random.choice(kinds[:3] if is_last else kinds))
        count = {"not": 1, "constant": 0}.get(kind, random.integers(2, 5))
        picks = [random.choice(names if random.random() < repeats else unused) for _ in range(count)]
        inputs = tuple(dict.fromkeys(map(str, unused if is_last else picks)))
        least = int(random.integers(1, len(inputs) + 1)) if kind == "at_least" else None
        name = f"g{len(gates)}"
        gates[name] = Gate(str(random.choice(["and", "or"])) if kind == "constant" else kind, inputs, least)
        names.append(name)
        unused = [other for other in unused if other not in inputs] + [name]
    tree = solve(name, gates)
    return tree, Truth(name, gates, tree.events), random.uniform(0.02, 0.9, len(tree.events))


class Truth:
    def __init__(self, top, gates, events):
        self.states = (np.arange(2 ** len(events))[:, None] >> np.arange(len(events)) & 1).astype(bool)
        values = dict(zip(events, self.states.T, strict=True))
        for name, gate in gates.items():
            failed = sum((values[given].astype(int) for given in gate.inputs), np.zeros(len(self.states)))
            rules = {"and": failed == len(gate.inputs), "or": failed > 0, "not": failed == 0}
            values[name] = (rules | {"xor": failed % 2 == 1, "at_least": failed >= (gate.least or 0)})[
                gate.kind
            ]
        self.occurs = values[top]
        sets = [frozenset(np.flatnonzero(state).tolist()) for state in self.states[self.occurs]]
        self.cut_sets = [cut for cut in sets if not any(other < cut for other in sets)]

    def probability(self, chances, where=None):
        weights = np.where(self.states, chances, 1 - chances).prod(axis=1)
        return weights[self.occurs if where is None else where].sum()

    def holding(self, event):
        failed = [self.states[:, sorted(cut)].all(axis=1) for cut in self.cut_sets if event in cut]
        return np.any([np.zeros_like(self.occurs), *failed], axis=0)


@settings(max_examples=250)
@given(trees() | trees(COHERENT))
def test_probability_and_every_importance_measure(case):
    tree, truth, chances = case
    found = measure_importance(tree, chances[:, None], find_cut_sets(tree))
    top = truth.probability(chances)
    assert found.probability[0] == pytest.approx(top, rel=1e-10, abs=0)
    for event, chance in enumerate(chances if top else []):
        is_event = np.arange(len(chances)) == event
        sound, failed = (truth.probability(np.where(is_event, value, chances)) for value in (0, 1))
        expected = {
            "birnbaum": failed - sound,
            "criticality": 1 - sound / top,
            "fussell_vesely": truth.probability(chances, truth.holding(event)) / top,
            "diagnosis": chance * failed / top,
            "raw": failed / top,
            "rrw": top / sound if sound else np.inf,
        }
        assert {name: getattr(found, name)[event, 0] for name in expected} == pytest.approx(
            expected, rel=1e-9, abs=1e-12
        )


@settings(max_examples=150)
@given(trees() | trees(COHERENT))
def test_cut_sets_are_counted_and_come_likeliest_first(case):
    tree, truth, chances = case
    cut_sets = find_cut_sets(tree)
    listed = list(cut_sets.likeliest(chances))
    assert cut_sets.count() == len(listed) == len(truth.cut_sets)
    assert set(map(frozenset, listed)) == set(truth.cut_sets)
    assert (np.diff([chances[list(cut)].prod() for cut in listed]) <= 1e-12).all()


@settings(max_examples=60)
@given(trees() | trees(COHERENT) | trees(("or",)), st.integers(0, 30))
def test_the_purchase_is_the_best_of_all_affordable_sets(case, budget):
    tree, truth, chances = case
    rows = np.arange(len(chances))
    prices = 1.0 + rows * 7 % 10
    baskets = [basket for size in range(len(rows) + 1) for basket in combinations(rows, size)]
    best = min(
        truth.probability(np.where(np.isin(rows, basket), chances**2, chances))
        for basket in baskets
        if prices[list(basket)].sum() <= budget
    )
    purchase = best_purchase(tree, chances, chances**2, prices, budget)
    assert purchase.is_proven_best
    assert prices[purchase.is_bought].sum() <= budget
    assert purchase.probability == pytest.approx(best)
    assert truth.probability(np.where(purchase.is_bought, chances**2, chances)) == pytest.approx(best)
