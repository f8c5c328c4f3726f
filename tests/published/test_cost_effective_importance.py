"""Gupta and Kumar, "Maintenance resource prioritization in a production system using cost-effective
importance measure": Tables 1, 2, 3 and 5."""

import numpy as np
import pytest

from wearline.data import example_sites
from wearline.models.fault_tree import Event, Gate, Life, rank_events, solve

TREE = solve("top", {"top": Gate("or", ("both", "C", "D")), "both": Gate("and", ("A", "B"))})
COSTS = {"A": 5, "B": 30, "C": 6, "D": 10}
TABLE_3_GI = [
    [0.0262953, 0.0358644, 0.0295714, 0.0200337, 0.0122235, 0.0069985],
    [0.0135749, 0.022162, 0.0207181, 0.0153334, 0.0099673, 0.0059771],
    [0.2221104, 0.2340857, 0.1907776, 0.1408223, 0.0988872, 0.0675866],  # the last is misprinted 0.0615864
    [0.0391342, 0.0414034, 0.0315609, 0.0206747, 0.0123902, 0.0070170],
]
TABLE_5 = {
    "CCAU": [8, 8, 8, 8, 9, 8, 9, 8],
    "CBEL": [2, 3, 3, 3, 3, 2, 2, 2],
    "CBSC": [7, 7, 6, 6, 6, 4, 4, 3],
    "CDDR": [3, 2, 2, 2, 1, 7, 6, 4],
    "CEMO": [4, 4, 4, 4, 4, 3, 1, 7],
    "CCFD": [5, 5, 5, 5, 5, 5, 5, 5],
    "CFCP": [6, 6, 7, 7, 7, 6, 7, 6],
    "CGBX": [1, 1, 1, 1, 2, 1, 3, 1],
    "CIDA": [9, 9, 9, 9, 8, 9, 8, 9],
    "CCWS": [10, 10, 10, 10, 10, 10, 10, 10],
}


def repairable(a_and_c, b_and_d):
    rates = dict(zip("ABCD", [a_and_c, b_and_d] * 2, strict=True))
    return {
        name: Event(lives=(Life.of_rate(failure_rate),), repair_rate=repair_rate, cost=COSTS[name])
        for name, (failure_rate, repair_rate) in rates.items()
    }


def test_table_1_parallel():
    events = {name: Event(0.4 if name in "AC" else 0.3, cost=cost) for name, cost in COSTS.items()}
    ranking = rank_events(TREE, events, "parallel")
    assert ranking.gi[:, 0] == pytest.approx([0.048, 0.056, 0.235, 0.176], abs=5e-4)
    assert ranking.cei[:, 0] == pytest.approx([0.00471, 0.03294, 0.02765, 0.0345], rel=3e-3)
    assert ranking.rank[:, 0].tolist() == [4, 2, 3, 1]


def test_table_2_standby():
    ranking = rank_events(TREE, repairable((0.01, 0.025), (0.005, 0.03)), "standby")
    assert ranking.improved[:, 0] == pytest.approx([0.05405, 0.01176] * 2, abs=5e-6)
    assert ranking.cei[:, 0] == pytest.approx([0.004813, 0.032682, 0.054286, 0.042671], abs=5e-6)
    assert ranking.rank[:, 0].tolist() == [4, 3, 1, 2]


def test_table_3_repair():
    ranking = rank_events(TREE, repairable((0.01, 0.025), (0.004, 0.01)), "repair", range(50, 301, 50))
    np.testing.assert_allclose(ranking.gi, TABLE_3_GI, atol=5e-7)
    np.testing.assert_allclose(ranking.cei[:, 0], [0.0025780, 0.0079852, 0.0261306, 0.0076734], atol=2e-7)
    assert (ranking.rank.T == [4, 2, 1, 3]).all()


def test_table_5_but_for_three_swaps_of_neighbours(tables_of):
    (site,) = (site for site in example_sites() if site.name == "longwall-conveyor")
    cei = tables_of(site, "cei")["cei"]
    ranks = cei.pivot(index="event", columns="time_h", values="rank").loc[list(TABLE_5)].to_numpy(dtype=int)
    printed = np.array(list(TABLE_5.values()))
    assert ((ranks == 1) == (printed == 1)).all()
    assert (ranks == printed).sum() == 74
    assert np.abs(ranks - printed).max() == 1
