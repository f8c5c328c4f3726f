"""The section on fault trees says what the tables hold, stays short, and copes with odd trees."""

import re
from dataclasses import astuple
from pathlib import Path

import pytest

from wearline.pipelines.report_inputs import results_of
from wearline.pipelines.site import load_site
from wearline.reports.blocks import Chart
from wearline.reports.sections.fault_trees import section as fault_trees

EVENTS = "events: {A: {probability: 0.1, cost: 5}, B: {probability: 0.2, cost: 50}}"


@pytest.fixture
def read(tables_of):
    """The section's words and its charts."""

    def run(path):
        section = fault_trees.build(results_of(load_site(path), tables_of(path, "cei")))
        text = section.lead + " ".join(str(astuple(block)) for block in section.blocks)
        assert not re.search(r"\b(nan|None|NA|inf)\b", text)
        return text, [block for block in section.blocks if isinstance(block, Chart)]

    return run


def test_the_longwall_conveyor(read):
    text, charts = read(Path(__file__).parents[2] / "data/longwall-conveyor")
    assert [chart.title for chart in charts] == [
        "Any one of 10 events is enough to bring about the top event",
        "Maintenance should go first to Gearbox",
        "Gearbox comes first at 6 of the 8 times",
    ]
    assert "16.8% within 16.5 operating hours" in text
    assert "a new one would be no safer" in text


@pytest.mark.parametrize(
    ("tree", "words"),
    [
        (f"top: A, {EVENTS}", "10.0%"),
        (f"top: {{and: [A, {{not: A}}]}}, improve: parallel, budget: 60, {EVENTS}", "No event adds"),
        (f"top: {{or: [A, {{not: A}}]}}, improve: parallel, {EVENTS}", "100.0%"),
        (f"top: {{not: {{or: [A, B]}}}}, improve: parallel, {EVENTS}", "72.0%"),
        (f"top: {{and: [A, B]}}, {EVENTS}", "2 events tie"),
        (f"top: {{or: [A, B]}}, improve: parallel, {EVENTS}", "most gain for the money is from A"),
        (f"top: {{or: [A, B]}}, improve: parallel, budget: 52, {EVENTS}", "is to improve B"),
        (f"top: {{or: [A, B]}}, improve: parallel, budget: 1, {EVENTS}", "buys no improvement"),
        ("top: A, improve: maintain, times: [0, 9], events: {A: {failure_rate: 0.01}}", "within 9"),
        ("top: A, improve: maintain, times: 9000, events: {A: {failure_rate: 0.01}}", "all but certain"),
    ],
)
def test_odd_trees(read, make_site, tree, words):
    assert words in read(make_site({"site.yaml": f"fault_trees: [{{name: t, {tree}}}]"}))[0]


def test_many_large_trees_stay_short(read, make_site):
    names = [f"e{number}" for number in range(60)]
    events = ", ".join(f"{name}: {{failure_rate: 0.0001, cost: {cost}}}" for cost, name in enumerate(names))
    tree = f"top: {{or: {names}}}, improve: maintain, times: {list(range(1, 16))}, events: {{{events}}}"
    trees = ", ".join(f"{{name: t{number}, {tree}}}" for number in range(5))
    text, charts = read(make_site({"site.yaml": f"fault_trees: [{trees}]"}))
    assert len(charts) == 9
    assert "and 53 more" in charts[0].svg
    assert "all 5 trees" in text


@pytest.mark.parametrize(("column", "words"), [("duration_h", "ranks by hours"), ("crew", "would unlock")])
def test_a_register_without_money(read, make_site, column, words):
    stops = f"asset,start,{column}\nA,2024-01-03 08:00,2\nB,2024-01-15 09:00,5\nA,2024-01-25 09:00,1"
    assert words in read(make_site({"registers/stops.csv": stops}))[0]
