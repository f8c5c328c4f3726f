"""Planned replacements and positions, on simulated parts whose true lives are known."""

import numpy as np
import pandas as pd
import pytest
from lifelines import WeibullFitter

from wearline.pipelines.report_inputs import results_of
from wearline.pipelines.site import load_site
from wearline.reports.document import compose
from wearline.reports.page import render_page
from wearline.transforms.files.cells import Cells
from wearline.transforms.text.positions import read_positions

PERIOD = "period: {from: 2022-01-01, to: 2024-12-31}\n"
PERIOD_H = 24 * 1096
WHEELS = ["L/H front", "R/H front", "L/H rear", "R/H rear"]


def simulated(part, positions=("",), planned_h=np.inf, shape=3, machines=20, seed=0):
    """Every life of each position, Weibull with a scale of 5,000 h. The first began before the log."""
    random, lives = np.random.default_rng(seed), []
    for machine in range(machines):
        for position in positions:
            at_h = -random.uniform(10_000, 20_000)
            while at_h < PERIOD_H:
                life_h = min(5000 * random.weibull(shape), planned_h)
                lives.append((f"TR-{machine:02}", position, at_h, at_h + life_h, life_h < planned_h))
                at_h += life_h
    lives = pd.DataFrame(lives, columns=["Truck", "place", "from_h", "to_h", "has_failed"])
    return lives[lives["to_h"] > 0].assign(part=part)


def register(lives, remarks=("{place} {part} failed", "{place} {part} replaced on plan"), **more):
    ended = lives[lives["to_h"] < PERIOD_H]
    return pd.DataFrame(
        {
            "Truck": ended["Truck"],
            "Start": (pd.Timestamp("2022-01-01") + pd.to_timedelta(ended["to_h"], "h")).dt.round("min"),
            "Downtime (h)": 0.25,
            "Subsystem": ended["part"],
            "Type": np.where(ended["has_failed"], "Breakdown", "Planned"),
            "Remark": [remarks[not row["has_failed"]].format(**row) for _, row in ended.iterrows()],
        }
    ).assign(**more)


def by_lifelines(lives):
    seen = lives[lives["from_h"] > 0]
    hours, is_seen = seen["to_h"].clip(upper=PERIOD_H) - seen["from_h"], seen["to_h"] < PERIOD_H
    fit = WeibullFitter().fit(hours, seen["has_failed"] & is_seen)
    return [fit.rho_, fit.lambda_]


@pytest.fixture
def site_of(make_site):
    return lambda log: make_site({"registers/log.csv": log.to_csv(index=False), "site.yaml": PERIOD})


def weibull(tables, level="subsystem"):
    return (
        tables["life_fits"].query("level == @level and series == 'tbf' and distribution == 'weibull'").iloc[0]
    )


def model(tables):
    return tables["chosen_models"].query("level == 'subsystem'").iloc[0]


@pytest.mark.parametrize("planned", ["Pump replaced on plan", "Changed out pumps", "Scheduled replacement"])
def test_a_planned_replacement_ends_a_life_and_starts_another(site_of, tables_of, planned):
    lives = simulated("Pump", planned_h=4500)
    tables = tables_of(site_of(register(lives, ("Pump seized", planned))))
    assert weibull(tables)[["shape", "scale_h"]].tolist() == pytest.approx(by_lifelines(lives), rel=0.002)
    assert model(tables)[["life_basis", "is_wearing_out"]].tolist() == ["renewals", True]
    assert tables["spares"]["method"].item() == "wears out; present ages"


def test_a_problem_is_renewed_with_its_part(site_of, tables_of):
    lives = simulated("Water pump", planned_h=4500)
    tables = tables_of(site_of(register(lives).assign(Subsystem="Mechanical")))
    fit = weibull(tables, "problem")
    assert fit[["shape", "scale_h"]].tolist() == pytest.approx(by_lifelines(lives), rel=0.002)


@pytest.mark.parametrize("planned", ["Replace engine fuel filter", "Engine inspection", "Change oil", ""])
def test_filters_and_inspections_renew_no_engine(site_of, tables_of, planned):
    log = register(simulated("Engine", planned_h=4500), ("Engine seized", planned))
    assert tables_of(site_of(log), "part_lives")["part_lives"].empty


@pytest.mark.parametrize("where", ["remark", "number", "column"])
def test_each_position_has_its_own_life(site_of, tables_of, where):
    lives = simulated("Tyre", ["pos 1", "pos 2", "pos 3", "pos 4"] if where == "number" else WHEELS, 6000)
    log = register(lives)
    if where == "column":
        log = register(lives, ("Tyre worn", "Tyre replaced"), Position=lives["place"])
    tables = tables_of(site_of(log))
    assert weibull(tables)[["shape", "scale_h"]].tolist() == pytest.approx(by_lifelines(lives), rel=0.002)
    assert model(tables)[["life_basis", "is_wearing_out"]].tolist() == ["positions", True]
    assert tables["spares"]["positions"].item() == 80
    assert len(tables["assets"]) == 20


def test_a_few_rows_with_no_position_join_no_lives(site_of, tables_of):
    log = register(simulated("Tyre", WHEELS, machines=60))
    log.loc[np.random.default_rng(1).random(len(log)) < 0.1, "Remark"] = "Tyre failed"
    fit = weibull(tables_of(site_of(log), "life_fits"))
    assert fit[["shape", "scale_h"]].tolist() == pytest.approx([3, 5000], rel=0.08)


def test_without_positions_wear_cannot_be_seen(site_of, tables_of):
    site = site_of(register(simulated("Tyre", WHEELS, 4000), ("Tyre failed", "Tyre replaced")))
    tables = tables_of(site)
    assert weibull(tables)["status"] == "no_estimate"
    assert np.isnan(weibull(tables)["shape"])
    assert "wear can't be seen" in model(tables)["reasoning"]
    assert not tables["actions"]["kind"].isin(["stop_pm", "replace_at_age"]).any()
    results = results_of(load_site(site), tables)
    assert "be seen for Tyre" in render_page(compose(results), results)


def test_a_set_that_wears_as_one_shows_its_wear(site_of, tables_of):
    lives = simulated("Liners", planned_h=6000)
    fit = weibull(tables_of(site_of(register(lives)), "life_fits"))
    assert fit[["shape", "scale_h"]].tolist() == pytest.approx(by_lifelines(lives), rel=0.002)


@pytest.mark.parametrize(
    ("column", "remark", "position"),
    [
        ("", "L/H final drive leaking", "left"),
        ("", "Replace tyres pos 3 & 4", "3; 4"),
        ("", "both front tyres, LH and RH", "left front; right front"),
        ("", "idler #12 seized", "12"),
        ("", "pneu dianteiro esquerdo furado", "left front"),
        ("", "LF and RR flat", ""),
        ("", "tyre 27.00R49 cut", ""),
        ("", "tyre 12/03/2020", ""),
        ("", "replace 2 idlers", ""),
        ("LF", "pos 9", "left front"),
        ("03", "", "3"),
        ("Head, left", "", "head left"),
    ],
)
def test_positions_are_read(column, remark, position):
    assert read_positions(Cells.of([column]), Cells.of([remark])).texts() == [position]
