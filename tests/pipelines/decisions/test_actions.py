"""Actions and changes on simulated plants, where the truth is known."""

import shutil
from datetime import date
from itertools import product

import numpy as np
import pandas as pd
import pytest

from wearline.data import example_sites
from wearline.data.simulation import coal_plant
from wearline.pipelines.site import load_site
from wearline.pipelines.steps.decisions.changes import changes

COAL_PLANT = next(site for site in example_sites() if site.name == "coal-plant")
START = pd.Timestamp("2022-01-01")


@pytest.fixture(scope="module")
def plant(tables_of):
    return tables_of(COAL_PLANT)


def _firm(tables):
    return tables["actions"].query("strength in ('strong', 'moderate')")


def _site(make_site, stops, settings=""):
    """Stops are (asset, hours from the start, hours down, type, part, remark)."""
    frame = pd.DataFrame(stops, columns=["asset", "start", "hours", "type", "subsystem", "remark"])
    frame["start"] = (START + pd.to_timedelta(frame["start"], unit="h")).dt.floor("min")
    settings = f"period: {{from: 2022-01-01, to: 2023-12-31}}\n{settings}"
    return make_site(
        {"site.yaml": settings, "registers/log.csv": frame.round({"hours": 2}).to_csv(index=False)}
    )


def _steady(random, assets="ABCDEF", count=60, hours=2.0, part="Pump"):
    return [
        (asset, at_h, hours * random.lognormal(0, 0.5), "Breakdown", part, "failed")
        for asset in assets
        for at_h in random.uniform(0, 17500, count)
    ]


def test_the_example_is_what_its_generator_writes(tmp_path):
    coal_plant.write(tmp_path)
    for name in ("assets.csv", "registers/delays.csv"):
        assert (tmp_path / name).read_bytes() == (COAL_PLANT / name).read_bytes()


def test_the_planted_problems_lead_the_actions(plant):
    found = {(row.kind, row.unit.split()[0]) for row in plant["actions"].head(3).itertuples()}
    assert found == {
        ("overhaul", coal_plant.DETERIORATING),
        ("replace_at_age", coal_plant.WEARING_PART),
        ("remove_chronic", coal_plant.CHRONIC),
    }
    assert len(_firm(plant)) == 3


def test_savings_are_less_than_the_last_years_losses(plant):
    lost_h = plant["monthly_kpis"].query("level == 'site'")["downtime_h"].tail(12).sum()
    assert 0 < plant["actions"]["hours_saved_per_year"].sum() < lost_h
    standby = plant["actions"].query("kind == 'add_standby'").iloc[0]
    alone = plant["system_what_ifs"].query("change == 'standby' and block == @standby.unit").iloc[0]
    assert standby["hours_saved_per_year"] < alone["hours_saved_per_year"]


def test_spares_of_the_wearing_part_follow_its_true_life(plant):
    spares = plant["spares"].set_index("unit").loc[coal_plant.WEARING_PART]
    assert spares["expected"] == pytest.approx(23 * 2130 / (0.9 * coal_plant.WEAR_SCALE_H), rel=0.3)
    assert spares["stock"] > spares["expected"]


@pytest.mark.parametrize("seed", range(4))
def test_a_healthy_plant_gets_no_alarm(tmp_path, tables_of, seed):
    coal_plant.write(tmp_path, seed, is_healthy=True)
    shutil.copy(COAL_PLANT / "site.yaml", tmp_path)
    assert _firm(tables_of(tmp_path, "actions"))["action"].tolist() == []


def test_slow_repairs_are_found(make_site, tables_of):
    random = np.random.default_rng(1)
    firm = _firm(tables_of(_site(make_site, _steady(random) + _steady(random, "G", hours=6)), "actions"))
    assert firm[["kind", "unit"]].to_numpy().tolist() == [["shorten_repair", "G"]]
    assert firm["hours_saved_per_year"].iloc[0] == pytest.approx(0.5 * 30 * 4 * 1.13, rel=0.4)


def test_repairs_that_do_not_hold_are_found(make_site, tables_of):
    stops = _steady(np.random.default_rng(2), count=25)
    again = [(asset, at_h + 30, *rest) for asset, at_h, *rest in stops[::2]]
    assert _firm(tables_of(_site(make_site, stops + again), "actions"))["kind"].tolist() == ["stop_repeats"]


def _stops(asset, hours_from_start, part="Pump"):
    return [(asset, at_h, 1.0, "Breakdown", part, "failed") for at_h in hours_from_start]


def test_a_rise_in_everything_is_one_question_and_no_overhaul(make_site, tables_of):
    random = np.random.default_rng(5)
    stops = _steady(random, count=20) + _steady(random, count=20, part="Motor")
    for asset, part in product("ABCDEF", ("Pump", "Motor")):
        stops += _stops(asset, random.uniform(9000, 17500, 30), part)
    firm = _firm(tables_of(_site(make_site, stops), "actions"))
    assert firm[["kind", "unit"]].to_numpy().tolist() == [["investigate", "plant"]]
    assert firm["hours_saved_per_year"].isna().all()

    stops += _stops("A", random.uniform(13000, 17500, 250))
    firm = _firm(tables_of(_site(make_site, stops), "actions"))
    assert firm[["kind", "unit"]].to_numpy().tolist()[:2] == [["overhaul", "A"], ["investigate", "plant"]]


def test_a_wet_season_is_neither_a_rise_nor_bad_repairs(make_site, tables_of):
    random = np.random.default_rng(6)
    stops = _steady(random, count=10)
    for asset, year in product("ABCDEF", range(2)):
        stops += _stops(asset, 8760 * year + random.uniform(6500, 8500, 20))
    assert _firm(tables_of(_site(make_site, stops), "actions"))["action"].tolist() == []


@pytest.mark.parametrize("seed", range(3))
def test_bursts_on_like_assets_are_one_action_and_no_chronic_fault(make_site, tables_of, seed):
    random, stops = np.random.default_rng(seed), []
    for asset, part in product("ABCDEFGH", ("Pump", "Motor", "Belt")):
        for at_h in random.uniform(0, 17000, random.poisson(5)):
            stops += _stops(asset, at_h + random.exponential(30, random.geometric(0.2)).cumsum(), part)
    assert _firm(tables_of(_site(make_site, stops), "actions"))["kind"].tolist() == ["stop_repeats"]


def test_a_bill_that_was_reversed_saves_nothing(make_site, tables_of):
    days = np.random.default_rng(7).choice(700, 200, replace=False)
    rows = [
        f"{'ABCDAAAA'[place % 8]},{START + pd.Timedelta(days=day):%F},{900 if place // 8 % 2 else -900}"
        for place, day in enumerate(days)
    ]
    firm = _firm(
        tables_of(make_site({"registers/log.csv": "\n".join(["asset,date,cost", *rows])}), "actions")
    )
    assert firm["unit"].tolist() == ["A"]
    assert firm["money_saved_per_year"].iloc[0] < 0.3 * 900 * firm["failures_saved_per_year"].iloc[0]


def test_what_the_statistics_find_on_a_machine_becomes_an_action(make_site, tables_of):
    random = np.random.default_rng(12)
    gaps = {
        "Ageing": np.diff(5000 * np.sort(random.random(30)) ** 0.35, prepend=0),
        "Punctual": 100 * random.weibull(3.5, 40),
        "Steady": random.exponential(100, 30),
    }
    rows = [f"{asset},{gap_h:.1f}" for asset, own in gaps.items() for gap_h in own]
    firm = _firm(tables_of(make_site({"registers/log.csv": "\n".join(["asset,tbf", *rows])}), "actions"))
    assert dict(firm[["unit", "kind"]].to_numpy()) == {"Ageing": "overhaul", "Punctual": "investigate"}


def test_machines_that_have_left_set_neither_the_present_rate_nor_the_ranking(make_site, tables_of):
    random = np.random.default_rng(9)
    stops = _steady(random, "ABC", 40) + _steady(random, "ABC", 20, part="Motor")
    for asset in "XYZ":
        stops += _stops(asset, 7000 * random.random(120) ** 0.4, "Motor")
    tables = tables_of(_site(make_site, stops), "cei")
    site = tables["chosen_models"].query("level == 'site'").iloc[0]
    assert site["trend"] == "none"
    assert site["rate_now"] == pytest.approx(60 / 17500, rel=0.05)
    assert tables["cei"].query("rank == 1")["event"].tolist() == ["Pump"]


def test_an_asset_is_ranked_at_its_present_rate(make_site, tables_of):
    random = np.random.default_rng(10)
    stops = _stops("Ageing", 17500 * random.random(60) ** 0.35) + _stops(
        "Steady", random.uniform(0, 17500, 90)
    )
    assert tables_of(_site(make_site, stops), "cei")["cei"].query("rank == 1")["event"].tolist() == ["Ageing"]


@pytest.mark.parametrize(("shape", "is_needless"), [(0.9, True), (3.0, False)])
def test_planned_replacement_is_questioned_only_where_age_does_not_matter(
    make_site, tables_of, shape, is_needless
):
    random, stops = np.random.default_rng(3), []
    for asset in "ABCDEFGHIJKLMNOP":
        at_h = 0
        while (at_h := at_h + min(life_h := 1500 * random.weibull(shape), 1000)) < 17400:
            kind = ("Breakdown", "Seal", "leaking") if life_h < 1000 else ("Planned", "Seal", "replace seal")
            stops.append((asset, at_h, 1.0, *kind))
    assert ("stop_pm" in set(tables_of(_site(make_site, stops), "actions")["actions"]["kind"])) == is_needless


def test_a_lasting_rise_is_real_and_a_burst_is_not(make_site, tables_of):
    random = np.random.default_rng(4)
    rise = [("A", at_h, 1.0, "Breakdown", "Pump", "failed") for at_h in random.uniform(15400, 17500, 60)]
    burst = [("B", 16500 + 3 * hour, 1.0, "Breakdown", "Pump", "failed") for hour in range(25)]
    table = tables_of(_site(make_site, _steady(random) + rise + burst), "changes")["changes"]
    assert table.query("level == 'asset' and is_real")["unit"].tolist() == ["A"]


def test_what_came_since_the_last_report(tables_of, plant):
    earlier = tables_of(COAL_PLANT, "headlines", as_of=date(2022, 12, 31))
    made = changes(load_site(COAL_PLANT), plant | {"previous_results": earlier})
    assert coal_plant.DETERIORATING in made["headlines"]["new_actions"].iloc[0]
    earlier = tables_of(COAL_PLANT, "headlines", as_of=date(2024, 11, 30))
    made = changes(load_site(COAL_PLANT), plant | {"previous_results": earlier})
    since = (
        made["changes"].query("since == 'last_report' and level == 'site' and measure == 'failures'").iloc[0]
    )
    assert (since["days"], since["after"]) == (
        31,
        plant["monthly_kpis"].query("level == 'site'")["failures"].iloc[-1],
    )


def test_forecasts_add_up_and_a_replay_is_what_would_have_been_forecast(tables_of, plant):
    totals = plant["forecasts"].groupby("level")["expected"].sum()
    assert totals["site"] == pytest.approx(totals["asset"]) == pytest.approx(totals["class"])
    replay = plant["forecast_replays"].iloc[-1]
    then = tables_of(COAL_PLANT, "forecasts", as_of=(replay["origin"] - pd.Timedelta(days=1)).date())[
        "forecasts"
    ]
    assert then.query("level == 'site'")["expected"].iloc[0] == pytest.approx(replay["expected"], rel=0.01)


def test_a_subsystem_that_trends_call_worse_is_on_the_list(shared, tables_of):
    tables = tables_of(shared / "data/excavators/work_orders.csv", "actions")
    worse = set(tables["chosen_models"].query("level == 'subsystem' and trend == 'worse'")["unit"])
    assert worse
    assert worse <= set(tables["actions"]["unit"])


def test_an_action_names_the_part_quotes_a_remark_and_has_its_own_step(make_site, tables_of):
    random, stops = np.random.default_rng(11), []
    remarks = {
        "ladle nozzle choked": 9,
        "hose leaking": 3,
        "oil seal leaking": 2,
        "fan bad": 2,
        "chain bad": 1,
    }
    for remark, hours in remarks.items():
        stops += [(*stop[:4], "", remark) for stop in _steady(random, count=15, hours=hours)]
    actions = tables_of(_site(make_site, stops), "actions")["actions"]
    assert actions["action"].iloc[0].startswith("“ladle nozzle, choked” on 6 machines: note the material")
    assert "“ladle nozzle choked”" in actions["evidence"].iloc[0]
    assert actions["action"].str.partition(": ")[2].nunique() == len(actions) == 5


def test_belts_are_told_to_prevent_their_sudden_failures(tables_of):
    belts = next(site for site in example_sites() if site.name == "tamnava-belts")
    assert tables_of(belts, "actions")["actions"]["action"].item().startswith("Prevent the sudden failures")


def test_what_has_just_been_done_is_not_advised_again(make_site, tables_of):
    random = np.random.default_rng(13)
    stops = _steady(random, hours=9, part="Nozzle") + _steady(random)
    done = "done: [{what: New nozzles, subsystem: Nozzle, when: 2023-12-15}]"
    for settings, first in (("", "Nozzle"), (done, "Pump")):
        assert tables_of(_site(make_site, stops, settings), "actions")["actions"]["unit"].iloc[0] == first
