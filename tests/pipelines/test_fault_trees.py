"""Fault trees from the settings, from systems and from the register."""

import math
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from wearline.transforms.errors import InputError

PERIOD = "period: {from: 2024-01-01, to: 2024-01-31}\n"
STOPS = """
    asset,start,end,subsystem,cost
    CV-01,2024-01-03 08:00,2024-01-03 12:00,Belt,1000
    CV-01,2024-01-15 22:00,2024-01-16 04:00,Gearbox,
    CV-02,2024-01-09 10:00,2024-01-09 11:00,Belt,200
    CV-02,2024-01-18 01:00,2024-01-18 03:00,Motor,5000
"""
PAIR = "events: {A: {probability: 0.1}, B: {probability: 0.2}}"


def without(*columns):
    rows = [line.strip().split(",") for line in STOPS.strip().splitlines()]
    kept = [place for place, name in enumerate(rows[0]) if name not in columns]
    return "\n".join(",".join(row[place] for place in kept) for row in rows)


@pytest.fixture
def run(make_site, tables_of):
    def run(tree=None, settings="", stops=None, **files):
        settings += f"\nfault_trees:\n  - {{name: t, {tree}}}" if tree else ""
        files = {f"{name}.csv": text for name, text in files.items()} | {"site.yaml": settings}
        return tables_of(make_site(files | ({"registers/stops.csv": stops} if stops else {})), "cei")

    return run


def by_event(tables, table, column):
    return tables[table].set_index("event")[column].to_dict()


def top(tables):
    return tables["fault_tree_results"]["probability"].item()


def test_every_gate_can_be_written(run):
    tables = run(
        "top: {and: [Vote, {not: A}]}, gates: {Vote: {at_least: 2, of: [A, B, {xor: [B, 7]}]}}, "
        "events: {A: {probability: 0.1}, B: {probability: 0.2}, '7': {probability: 0.3}}"
    )
    assert top(tables) == pytest.approx(0.9 * 0.2 * 0.7)
    assert tables["likeliest_cut_sets"]["events"].tolist() == ["B"]
    assert set(tables["fault_tree_gates"]["kind"]) == {"and", "not", "at_least", "xor"}
    assert tables["cei"].empty


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ("", 0.1),
        ("times: 10", 0.1 * (1 - math.exp(-1))),
        ("times: 10, measure: unreliability", 1 - math.exp(-0.1)),
    ],
)
def test_what_rates_mean(run, more, expected):
    tree = f"top: A, events: {{A: {{failure_rate: 0.01, repair_rate: 0.09}}}}, {more}"
    assert top(run(tree)) == pytest.approx(expected)


def test_a_budget_buys_the_best_set_and_not_the_top_ranks(run):
    tables = run(
        "top: {or: [A, B, C]}, improve: parallel, budget: 10, events: {A: {probability: 0.3, cost: 7}, "
        "B: {probability: 0.2, cost: 5}, C: {probability: 0.2, cost: 1, price: 5}}"
    )
    assert by_event(tables, "cei", "rank")["A"] == 1
    assert by_event(tables, "fault_tree_events", "is_bought") == {"A": False, "B": True, "C": True}
    assert tables["fault_trees"]["probability_after"].item() == pytest.approx(1 - 0.7 * 0.96**2)
    assert by_event(tables, "cei", "gi_per_price")["C"] == pytest.approx(
        by_event(tables, "cei", "gi")["C"] / 5
    )


@pytest.mark.parametrize(
    ("tree", "words"),
    [
        (f"top: G, gates: {{G: {{or: [A, H]}}, H: {{and: [B, G]}}}}, {PAIR}", "cycle: G → H → G"),
        (f"top: A, gates: {{G: {{or: [B, G]}}}}, {PAIR}", "cycle: G → G"),
        (
            f"top: {{or: [A, Bb]}}, {PAIR}",
            "`Bb` is not defined.\nDefine it, or mend the name: the nearest is `B`",
        ),
        ("top: A, events: {A: {probability: 1.2}}", "events.A.probability"),
        ("top: A, events: {A: {cost: 3}}", "nothing says how likely `A` is"),
        ("top: A, events: {A: {probability: 0.1, failure_rate: 1}}", "Keep one"),
        (f"top: {{at_least: 3, of: [A, B]}}, {PAIR}", "asks for 3 of 2"),
        (f"top: {{at_least: 2, of: [A, A, B]}}, {PAIR}", "counts `A` twice"),
        (f"top: {{not: [A, B]}}, {PAIR}", "has 2 inputs"),
        (f"top: {{or: []}}, {PAIR}", "one gate with inputs"),
        (f"top: {{nor: [A, B]}}, {PAIR}", "`nor` is not a known key"),
        (f"top: A, gates: {{A: B}}, {PAIR}", "both a gate and an event"),
        (PAIR, "one source"),
        ("file: absent.xml", "no file absent.xml"),
        ("system: absent", "system `absent` is not defined"),
        ("top: A, events: {A: {assets: CV-09}}", "no asset is called `CV-09`"),
        ("top: A, events: {A: {failure_rate: 0.1}}", "or add `times`"),
        ("top: A, improve: maintain, events: {A: {failure_rate: 0.1}}", "Add `times`"),
        ("top: A, improve: standby, events: {A: {failure_rate: 0.1}}", "`A` has no repair rate"),
        (f"top: A, improve: repair, {PAIR}", "repair changes no event"),
        (f"top: A, improve: parallel, budget: 5, {PAIR}", "no event has a price"),
        (f"top: {{or: [A, B]}}, improve: parallel, {PAIR.replace('0.1', '0.1, cost: 4')}", "`B` has no cost"),
    ],
)
def test_refusals_name_the_line_and_the_cause(run, tree, words):
    with pytest.raises(InputError, match=r"site\.yaml, line 2") as refusal:
        run(tree)
    assert words in str(refusal.value)


def test_a_block_diagram_agrees_with_its_markov_model_when_blocks_are_independent(run):
    system = """systems:
      - name: line
        fails_when_stopped: true
        blocks:
          Pump: {failure_rate: 0.01, repair_rate: 0.1, units: 2, standby: cold}
          Fan: {failure_rate: 0.02, repair_rate: 0.1, units: 3, needed: 2}
          Mill: {failure_rate: 0.1, repair_rate: 1, units: 3, needed: 2, standby: warm, standby_factor: 0.3}
          Feed: {failure_rate: 0.001, repair_rate: 0.2}
        structure: {series: [Feed, {parallel: [Pump, Fan, Mill], needed: 2}]}"""
    tables = run("system: line", system)
    assert top(tables) == pytest.approx(1 - tables["system_results"]["availability"].item(), rel=1e-6)
    assert tables["fault_tree_results"]["cut_sets"].item() == 1 + 3 + 3 + 1


def test_the_register_gives_rates_and_the_cost_of_a_failure(run):
    tree = "top: {or: [A, B]}, improve: repair, times: 100, events: {A: {assets: CV-01}, B: {assets: CV-02}}"
    tables = run(tree, PERIOD + "costs: {downtime_per_h: 100}", STOPS)
    assert top(tables) == pytest.approx(1 - math.exp(-100 * (2 / 734 + 2 / 741)))
    assert by_event(tables, "fault_tree_events", "cost") == pytest.approx({"A": 1000 + 500, "B": 2600 + 150})
    assert by_event(tables, "fault_tree_events", "repair_rate") == pytest.approx({"A": 1 / 5, "B": 1 / 1.5})
    assert 0.4 < by_event(tables, "cei", "rank_kept")["B"] < 0.9


def test_a_worn_asset_takes_its_weibull_and_present_age(run):
    gaps_h = np.random.default_rng(3).weibull(4, 40) * 200
    starts = pd.Timestamp("2024-01-01") + pd.to_timedelta(gaps_h.cumsum().round(), unit="h")
    stops = pd.DataFrame({"asset": "Mill", "start": starts}).to_csv(index=False)
    last_day = (starts[-1] + pd.Timedelta(days=5)).normalize()
    period = f"period: {{from: 2024-01-01, to: {last_day:%Y-%m-%d}}}"
    tables = run("top: A, times: 24, events: {A: {assets: Mill}}", period, stops)
    event = tables["fault_tree_events"].iloc[0]
    assert event["age_h"] == pytest.approx((last_day - starts[-1]).total_seconds() / 3600 + 24)
    assert event["weibull_shape"] == pytest.approx(4, rel=0.3)
    now, later = ((event["age_h"] + np.array([0, 24])) / event["weibull_scale_h"]) ** event["weibull_shape"]
    assert top(tables) == pytest.approx(1 - math.exp(now - later))


def test_an_asset_that_never_failed_is_not_taken_as_perfect(run):
    settings, assets = PERIOD + "assets: assets.csv", "asset\nCV-01\nCV-02\nCV-03"
    tables = run("top: A, times: 100, events: {A: {assets: CV-03}}", settings, STOPS, assets=assets)
    assert top(tables) == pytest.approx(1 - math.exp(-100 * 0.5 / 744))
    assert tables["fault_tree_notes"]["is_warning"].item()


def test_hours_are_not_weighed_against_money(run):
    events = "events: {A: {assets: CV-01}, B: {probability: 0.1, cost: 900}}"
    with pytest.raises(InputError, match="`A` has no cost in money"):
        run(f"top: {{or: [A, B]}}, improve: maintain, times: 8, {events}", PERIOD, without("cost"))


@pytest.mark.parametrize(
    ("dropped", "unit", "order"),
    [
        ((), "money", ["Motor", "Gearbox", "Belt"]),
        (("cost",), "hours", ["Gearbox", "Belt", "Motor"]),
        (("subsystem",), "money", ["CV-02", "CV-01"]),
    ],
)
def test_a_site_with_no_tree_is_ranked_by_what_its_failures_cost(run, dropped, unit, order):
    tables = run(settings=PERIOD, stops=without(*dropped))
    assert tables["cei"].sort_values("rank")["event"].tolist() == order
    assert tables["fault_trees"]["cost_unit"].item() == unit
    assert 0.05 < top(tables) < 0.2


def test_each_class_has_a_tree_with_its_own_rates(run):
    assets = "asset,class\nCV-01,Trunk\nCV-02,Feeder"
    events = run(settings=PERIOD + "assets: assets.csv", stops=STOPS, assets=assets)["fault_tree_events"]
    belts = events[events["event"] == "Belt"].set_index("tree")
    assert belts["failure_rate"].to_dict() == pytest.approx({"Trunk": 1 / 734, "Feeder": 1 / 741})
    assert belts["cost"].to_dict() == {"Trunk": 1000, "Feeder": 200}


def test_a_register_with_neither_cost_nor_downtime_has_no_tree(run):
    assert run(settings=PERIOD, stops=without("cost", "end"))["fault_trees"].empty


def test_the_examples_in_the_manual(make_site, tables_of, capsys):
    page = (Path(__file__).parents[2] / "docs/fault-trees.md").read_text(encoding="utf-8")
    blocks = dict(reversed(re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL)))
    assert tables_of(make_site({"site.yaml": blocks["yaml"]}), "cei")["fault_tree_events"]["is_bought"].any()
    exec(blocks["python"], {})
    assert capsys.readouterr().out == blocks["text"]
