"""Systems from `site.yaml` to tables: by hand, from the register, and what is refused."""

import re
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from wearline.pipelines.settings.arithmetic import evaluate
from wearline.transforms.errors import InputError

MANUAL = (Path(__file__).parents[2] / "docs" / "systems.md").read_text(encoding="utf-8")
STOPS = """
    asset,start,end,type
    A,2024-01-03 08:00,2024-01-03 12:00,Breakdown
    A,2024-01-15 22:00,2024-01-16 04:00,Breakdown
    B,2024-01-03 10:00,2024-01-03 13:00,Breakdown
    B,2024-01-20 10:00,2024-01-20 11:00,Breakdown
    B,2024-01-28 10:00,2024-01-28 12:00,Breakdown
    C,2024-01-10 06:00,2024-01-10 10:00,Planned
"""
JANUARY = "period: {from: 2024-01-01, to: 2024-01-31}\n"
PUMP = "{failure_rate: 0.01, repair_rate: 0.1}"


@pytest.fixture
def solved(make_site, tables_of):
    def solve(*lines, top="", stops=None):
        files = {"site.yaml": top + "systems:\n  - name: Line\n" + "".join(f"    {line}\n" for line in lines)}
        return tables_of(
            make_site(files | ({"registers/stops.csv": stops} if stops else {})), "system_results"
        )

    return solve


@pytest.mark.parametrize("example", re.findall(r"```yaml\n(.*?)```", MANUAL, re.DOTALL))
def test_the_manuals_settings_run(example, make_site, tables_of):
    tables = tables_of(make_site({"site.yaml": example}), "system_results")
    assert 0.9 < tables["system_results"]["availability"].item() < 1
    assert len(tables["system_sensitivity"]) + len(tables["system_sweeps"]) == 6
    assert tables["system_transitions"].groupby("from_state")["probability"].sum().round(9).eq(1).all()


def test_the_manuals_python_runs():
    (example,) = re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)
    exec(example, {})


def test_arithmetic():
    assert evaluate("-2 ^ 2 + lambda * (μ_1 - 1e-1) / .5", {"lambda": 2, "μ_1": 1.1}) == pytest.approx(0)


@pytest.mark.parametrize(
    "text",
    ["len('ab')", "a.real", "[1]", "1 if a else 2", "9 ** 9 ** 9", "1 / 0", "1 # 2", "2j", "(-1) ^ .5", ""],
)
def test_nothing_but_arithmetic(text):
    with pytest.raises(ValueError, match=r"not arithmetic|no finite value"):
        evaluate(text, {"a": 1})


def test_days_become_hours_and_savings_become_money(solved):
    tables = solved(
        "time_unit: days",
        "blocks: {Pump: {failure_rate: 0.24, repair_rate: 2.4}}",
        "rewards: {up: 2400, repair: -240}",
        "times: [1]",
        top="costs: {downtime_per_h: 50}\noperating_time: {hours_per_day: 12}\n",
    )
    result = tables["system_results"].iloc[0]
    assert result[["mtbf_h", "mean_down_h", "profit_per_h"]].tolist() == pytest.approx([100, 10, 990 / 11])
    halved = tables["system_what_ifs"].set_index("change").loc["half_repair"]
    assert halved["money_saved_per_year"] == pytest.approx(50 * 4380 * (1 / 11 - 1 / 21))
    day = tables["system_curves"].query("time_h == 24")
    assert day["profit"].item() == pytest.approx(110 * day["uptime_h"].item() - 240)


def test_a_sweep_moves_the_parameters_that_follow_from_it(solved):
    tables = solved(
        "parameters: {life: 100, failing: 1 / life}",
        "blocks: {Pump: {failure_rate: failing, repair_rate: 0.1}}",
        "sweeps: [{life: [40, 90]}]",
    )
    assert tables["system_sweeps"]["availability"].tolist() == pytest.approx([0.8, 0.9])
    assert tables["system_sweeps"]["mttff_h"].tolist() == pytest.approx([40, 90])


def test_assets_in_series_add_their_rates_and_overlapping_stops_count_once(solved):
    tables = solved("blocks: {Both: {assets: [A, B]}}", top=JANUARY, stops=STOPS)
    block, result = tables["system_blocks"].iloc[0], tables["system_results"].iloc[0]
    assert (block["failure_rate"], block["repair_rate"]) == pytest.approx((2 / 734 + 3 / 738, 5 / 16))
    assert result["observed_availability"] == pytest.approx(1 - 14 / 744)
    assert result["availability_lower"] < result["availability"] < result["availability_upper"]
    assert tables["system_block_assets"]["asset"].tolist() == ["A", "B"]


def test_like_units_pool_their_rates_and_are_down_only_together(solved):
    tables = solved("blocks: {Pair: {assets: [A, B], units: 2, standby: cold}}", top=JANUARY, stops=STOPS)
    assert tables["system_blocks"]["failure_rate"].item() == pytest.approx(5 / 1472)
    assert tables["system_results"]["observed_availability"].item() == pytest.approx(1 - 2 / 744)
    assert "counted as running" in tables["system_notes"]["text"].item()


def test_one_asset_is_observed_as_it_is_modelled_whatever_its_planned_stops(solved):
    stops = STOPS + "    A,2024-01-20 00:00,2024-01-24 00:00,Planned\n"
    result = solved("blocks: {One: {assets: A}}", top=JANUARY, stops=stops)["system_results"].iloc[0]
    assert result["availability"] == pytest.approx(638 / 648) == result["observed_availability"]


def test_repairs_outside_the_shifts_are_warned_of(solved):
    top = JANUARY + 'operating_time: {shifts: {from: "06:00", to: "23:00"}}\n'
    notes = solved("blocks: {One: {assets: A}}", top=top, stops=STOPS)["system_notes"]
    assert notes["is_warning"].item() and "outside scheduled hours" in notes["text"].item()


def test_a_block_with_no_failure_gets_a_bound_and_no_advice(solved):
    tables = solved("blocks: {Quiet: {assets: C}, Busy: {assets: B}}", top=JANUARY, stops=STOPS)
    quiet = tables["system_blocks"].set_index("block").loc["Quiet"]
    assert quiet["failure_rate"] == pytest.approx(0.5 / 740)
    assert quiet["failure_rate_upper"] == pytest.approx(-np.log(0.05) / 740)
    assert quiet[["failure_basis", "repair_basis", "rank"]].tolist() == ["bound", "site", 2]
    assert set(tables["system_what_ifs"]["block"]) == {"Busy"}


@pytest.mark.parametrize(("assets", "rate"), [("C", 0.5 / 740), ("[B, C]", 3 / 738)])
def test_systems_and_fault_trees_have_one_rule_for_no_failure(make_site, tables_of, assets, rate):
    settings = (
        f"{JANUARY}systems: [{{name: S, blocks: {{X: {{assets: {assets}}}}}}}]\n"
        f"fault_trees: [{{name: T, top: X, times: 100, events: {{X: {{assets: {assets}}}}}}}]"
    )
    site = make_site({"site.yaml": settings, "registers/stops.csv": STOPS})
    tables = tables_of(site, "system_blocks", "fault_tree_events")
    for table in ("system_blocks", "fault_tree_events"):
        assert tables[table]["failure_rate"].item() == pytest.approx(rate)


def test_bursts_widen_a_blocks_bounds_as_they_do_its_mtbfs(solved):
    random = np.random.default_rng(1)
    hours = (random.uniform(0, 17000, (30, 1)) + np.array([0, 20, 45])).ravel()
    starts = np.datetime64("2022-01-01T00:00") + hours.astype("timedelta64[h]")
    tables = solved(
        "blocks: {One: {assets: A}}", stops="asset,start,hours\n" + "".join(f"A,{s},1\n" for s in starts)
    )
    block, kpis = tables["system_blocks"].iloc[0], tables["kpis"].query("level == 'asset'").iloc[0]
    assert kpis["dispersion"] > 2
    bounds = 1 / block[["failure_rate_upper", "failure_rate_lower"]]
    assert bounds.tolist() == pytest.approx([kpis["mtbf_lower_h"], kpis["mtbf_upper_h"]])


def test_an_asset_with_a_trend_is_modelled_at_its_present_rate(solved):
    ages_h = [8000 * (number / 60) ** (1 / 3) for number in range(61)]
    rows = "".join(f"A,{later - earlier:.1f},2\n" for earlier, later in pairwise(ages_h))
    tables = solved("blocks: {One: {assets: A}}", stops="asset,tbf,duration\n" + rows)
    block = tables["system_blocks"].iloc[0]
    assert block["failure_basis"] == "present"
    assert block["failure_rate"] == pytest.approx(3 * 60 / 8000, rel=0.3)
    assert "present failure rate" in tables["system_notes"]["text"].item()


def test_a_register_without_repair_times_needs_a_repair_rate(solved):
    stops = "asset,start\nA,2024-01-03 08:00\nA,2024-01-20 09:00\n"
    with pytest.raises(InputError, match=r"(?s)line 4.*no repair time for A.*`repair_rate`"):
        solved("blocks: {One: {assets: A}}", top=JANUARY, stops=stops)
    tables = solved("blocks: {One: {assets: A, repair_rate: 0.5}}", top=JANUARY, stops=stops)
    assert tables["system_results"]["availability"].item() == pytest.approx(744 / 748)


def states(*moves, names="{A: [up], B: }"):
    return [f"states: {names}", "transitions:", *(f"  - {{{move}}}" for move in moves)]


FIXED = "time: {distribution: fixed, mean: 1}"


@pytest.mark.parametrize(
    ("lines", "line", "words"),
    [
        ([f"blocks: {{Pump: {PUMP}}}", "structure: {series: [Pomp]}"], 4, "nearest is `Pump`"),
        ([f"blocks: {{A: {PUMP}, B: {PUMP}}}", "structure: A"], 3, "not in the structure"),
        (["blocks:", "  A: {failure_rate: -1, repair_rate: 1}"], 4, "negative"),
        (["blocks:", "  A: {failure_rate: 1e300, repair_rate: 1}"], 4, "not a number"),
        (["blocks:", "  A: {failure_rate: 1, repair_rate: 1, needed: 2}"], 4, "never up"),
        (["blocks:", "  A: {failure_rate: 1, repair_rate: 1, standby: warm}"], 4, "standby_factor"),
        (["blocks: {A: {assets: CV-9}}"], 3, "no asset is called `CV-9`"),
        ([f"blocks: {{A: {PUMP}}}", "rewards: {rpair: 1}"], 4, "nearest is `repair`"),
        (states("from: A, to: C, rate: 1"), 5, "no state is called `C`"),
        (states("from: A, to: B, rate: 2 * x"), 5, "`x` is not a parameter"),
        (states("from: A, to: B, rate: 1", "from: B, to: B, rate: 1"), 6, "to itself"),
        (states("from: B, to: A, rate: 1"), 3, "`B` is unreachable"),
        (states("from: A, to: B, rate: 1", names="{A: [idle], B: []}"), 3, "never up"),
        (states("from: A, to: B, time: {distribution: weibull, mean: 1}"), 5, "`mean` and `shape`"),
        (states("from: A, to: B, time: {distribution: fixed, mean: -1}"), 5, "above zero"),
        (states("from: A, to: B, time: {distribution: erlang, mean: 1, phases: 1.5}"), 5, "whole number"),
        (
            states(f"from: A, to: B, clock: c, {FIXED}", "from: B, to: A, clock: c, rate: 1"),
            6,
            "another time",
        ),
        (
            ["parameters: {x: 1}", "sweeps: [{x: [0]}]", *states("from: A, to: B, rate: 1 / x")],
            4,
            "with x = 0",
        ),
    ],
)
def test_a_fault_is_refused_with_its_line(solved, lines, line, words):
    with pytest.raises(InputError) as refusal:
        solved(*lines)
    assert f"site.yaml, line {line} " in str(refusal.value)
    assert words in str(refusal.value)


def test_two_systems_cannot_share_a_name(make_site, tables_of):
    site = make_site({"site.yaml": "systems:\n" + f"  - {{name: Line, blocks: {{A: {PUMP}}}}}\n" * 2})
    with pytest.raises(InputError, match=r"line 3.*two systems"):
        tables_of(site, "system_results")
