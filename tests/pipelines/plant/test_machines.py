"""Machines: their names, their families, catch-alls, and the words that fit them."""

import pandas as pd
import pytest

from wearline.pipelines.report_inputs import results_of
from wearline.pipelines.site import load_site
from wearline.pipelines.step import all_tables
from wearline.reports.document import compose
from wearline.reports.page import render_page
from wearline.transforms.names import misspelt_names
from wearline.transforms.plant.catch_alls import is_catch_all
from wearline.transforms.plant.families import families_by_pattern


def register(rows, times=8, **more):
    """A stop of two hours on each day, going round the rows."""
    table = pd.DataFrame(rows * times).assign(**more)
    return table.assign(Date=pd.date_range("2024-01-01", periods=len(table)), **{"Downtime (h)": 2})


@pytest.mark.parametrize(
    ("tags", "families"),
    [
        (["DT030-0097", "DT030-0002", "DT090-0001", "DT090-0007"], ["DT030", "DT030", "DT090", "DT090"]),
        (
            ["Pump A", "Pump B", "Kiln", "Crane no. 2", "Crane #11"],
            ["Pump", "Pump", "Kiln", "Crane", "Crane"],
        ),
        (
            ["Line 1 / Filler", "Line 2 / Filler", "Press / 4", "Press / 5"],
            ["Filler", "Filler", "Press", "Press"],
        ),
        (["100532", "100877", "1100-080", "1100-090"], [None] * 4),
        (["JYH-9C15", "JYH-9C77", "AWF-1G58", "NKW-6J20", "DVT-9I85"], [None] * 5),
    ],
)
def test_families_from_the_pattern_of_the_tags(tags, families):
    found = families_by_pattern(pd.Series(tags))
    assert [None if pd.isna(family) else family for family in found] == families


@pytest.mark.parametrize(
    ("header", "values", "families"),
    [
        ("Model", ["793F", "793F", "D10T", "D10T"], ["793F", "793F", "D10T", "D10T"]),
        (
            "Machine name",
            ["Haul truck 1", "Haul truck 2", "Dozer 1", "Dozer 2"],
            ["Haul truck"] * 2 + ["Dozer"] * 2,
        ),
        (
            "Functional location",
            ["PIT-HT01", "PIT-HT02", "PIT-DZ01", "PIT-DZ02"],
            ["PIT-HT"] * 2 + ["PIT-DZ"] * 2,
        ),
    ],
)
def test_families_from_a_column(site_of, tables_of, header, values, families):
    rows = [{"Equipment": 100201 + at, header: value} for at, value in enumerate(values)]
    assert list(tables_of(site_of(register(rows)), "assets")["assets"]["family"]) == families


def test_an_asset_list_wins(site_of, tables_of):
    rows = [{"Equipment": name, "Model": "793F"} for name in ("T-1", "T-2", "Workshop")]
    listed = {"assets.csv": "asset,class,name\nT-1,Old,Big Bertha\nT-2,New,\nWorkshop,Mobile,\n"}
    assets = tables_of(site_of(register(rows), "assets: assets.csv", **listed), "assets")["assets"]
    assert list(assets["family"]) == ["Old", "New", "Mobile"]
    assert (assets["name"][0], assets["is_catch_all"].any()) == ("Big Bertha", False)


def test_the_report_shows_names_as_text_and_the_tables_keep_the_numbers(site_of, tables_of):
    rows = [
        {"Equipment": 102230, "Equipment name": "Rake <b>"},
        {"Equipment": 102231, "Equipment name": "Mill"},
    ]
    site = site_of(register(rows))
    made = tables_of(site)
    results = results_of(load_site(site), {table.name: made[table.name] for table in all_tables()})
    page = render_page(compose(results), results)
    assert "102230 Rake &lt;b&gt;" in page
    assert "Rake &lt;b&gt; Rake" not in page
    assert set(made["kpis"].query("level == 'asset'")["unit"]) == {"102230", "102231"}


def test_a_catch_all_and_a_misspelt_name_add_no_running_hours(site_of, tables_of):
    rows = [
        {"Equipment": name, "Subsystem": part} for name, part in [("Kiln", "Shell"), ("Crusher", "Other")]
    ]
    stops = register(rows, times=10)
    stops.loc[[1, 2], "Equipment"] = ["Crsuher", "Workshop"]
    kpis = tables_of(site_of(stops), "kpis")["kpis"].set_index(["level", "unit"])
    assert kpis["failures"]["asset"].to_dict() == {"Crusher": 10, "Kiln": 9, "Workshop": 1}
    assert kpis["failures"]["subsystem"].to_dict() == {"Shell": 10}
    assert kpis.loc["site", "mtbf_h"].item() == pytest.approx((2 * 20 * 24 - 19 * 2) / 20)


@pytest.mark.parametrize(
    "label", ["Other", "GENERAL (2)", "99 - Otros", "Problem not listed", "Прочее", "기타"]
)
def test_catch_alls(label):
    assert is_catch_all(label)


@pytest.mark.parametrize(
    "label", ["Plant 2", "Workshop crane", "General Electric", "Generator", "Machine", "A"]
)
def test_machines_that_are_no_catch_alls(label):
    assert not is_catch_all(label, of_machines=True)


def test_only_a_rare_slip_of_a_common_name_is_misspelt():
    common = dict.fromkeys(["Kiln 1", "CV-01", "Pump A", "Rewinder", "Filler", "Stacker"], 20)
    rare = dict.fromkeys(["Klin 1", "CV-O1", "CV-1", "Kiln 2", "Pump B", "Unwinder", "Filter", "Staker"], 1)
    assert misspelt_names(common | rare, ["staker"]) == {
        "Klin 1": "Kiln 1",
        "CV-O1": "CV-01",
        "CV-1": "CV-01",
    }


def test_machines_come_from_the_remarks_where_no_column_names_them(site_of, tables_of):
    remarks = ["crane no.3 brake jammed", "Hose burst on CRANE 03", "Kompo-2 cable cut", "power dip at 10:30"]
    stops = register([{"Reason": remark} for remark in remarks])
    events = tables_of(site_of(stops), "events")["events"]
    assert list(events["asset"][:4]) == ["Crane 3", "Crane 3", "Kompo 2", "unassigned"]
    switched_off = tables_of(site_of(stops, "registers: {columns: {asset: []}}"), "events")["events"]
    assert set(switched_off["asset"]) == {"unassigned"}


def test_numbered_parts_are_no_machines(site_of, tables_of):
    stops = register([{"Reason": f"replaced idler {number}"} for number in (1, 2, 3)])
    assert set(tables_of(site_of(stops), "events")["events"]["asset"]) == {"unassigned"}


def test_the_owners_trades_come_before_our_subsystems(site_of, tables_of):
    rows = [
        {"Equipment": "CV-1", "Crew": crew, "Remarks": "idler seized in chute"}
        for crew in ("Mechanical", "Electrical")
    ]
    assert set(tables_of(site_of(register(rows)), "events")["events"]["subsystem"]) == {
        "Mechanical",
        "Electrical",
    }


@pytest.mark.parametrize(
    ("machine", "subsystems"),
    [("Lathe 1", [None, None, None]), ("Truck 1", ["Cab", "Engine", "Tyre/Wheel"])],
)
def test_a_vocabulary_is_used_only_where_it_fits(site_of, tables_of, machine, subsystems):
    remarks = ["door will not shut", "coolant low", "neumático"]
    events = tables_of(
        site_of(register([{"Machine": machine, "Remarks": each} for each in remarks])), "events"
    )
    assert [None if pd.isna(each) else each for each in events["events"]["subsystem"][:3]] == subsystems


@pytest.mark.parametrize("respelt", ["Haul truck 1 (spare)", "<b>Haul truck 1</b>"])
def test_a_name_spelt_another_way_beside_its_tag_adds_no_machine(site_of, tables_of, respelt):
    rows = [{"Equipment": f"DT030-000{at}", "Equipment name": f"Haul truck {at}"} for at in (1, 2, 3)]
    stops = register(rows, times=14)
    stops.loc[0, "Equipment name"] = respelt
    assets = tables_of(site_of(stops), "assets")["assets"]
    assert assets[["asset", "name"]].to_numpy().tolist() == [list(row.values()) for row in rows]
