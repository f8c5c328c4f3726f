"""The settings `machines` and `set_aside`, and the rows behind each action."""

import re

import pytest

from wearline.data import example_sites
from wearline.pipelines.preview import preview
from wearline.transforms.errors import InputError
from wearline.transforms.records.corrections import mark_of

HEADER = "Machine,Start,Hours down,Remark\n"
ROWS = [
    "CV-01,2024-03-13 08:00,2,Belt torn\n",
    "Main conveyor,2024-03-13 09:00,2,Belt torn\n",
    "CV-02,2024-03-15 08:00,900,Chute blocked\n",
    "CV-02,2024-05-20 08:00,1,Chute blocked\n",
]
SLIP = 'set_aside: [{reason: Minutes typed as hours, cells: {Start: "2024-03-15 08:00", Hours down: 900}}]'


@pytest.fixture
def run(make_site, tables_of):
    def tables(settings, **files):
        named = {"registers/log.csv": HEADER + "".join(ROWS), "site.yaml": settings}
        named |= {f"{name.replace('__', '/')}.csv": text for name, text in files.items()}
        return tables_of(make_site(named), "kpis")

    return tables


def site_figures(tables):
    return tuple(tables["kpis"].query("level == 'site'").iloc[0][["failures", "downtime_h"]])


def warnings(tables):
    return " ".join(tables["intake_notes"].query("is_warning")["text"])


def test_merged_machines_are_one_and_so_are_their_overlapping_stops(run):
    tables = run("machines: [{asset: CV-01, name: Main belt, merges: main conveyor}]")
    assert tables["assets"][["asset", "name"]].fillna("").to_numpy().tolist() == [
        ["CV-01", "Main belt"],
        ["CV-02", ""],
    ]
    assert site_figures(tables) == (3, 3 + 900 + 1)


def test_lines_and_work_follow_a_machine_that_is_merged(make_site, tables_of):
    settings = """
        machines: [{asset: CV-01, merges: Main conveyor}]
        lines: {Route: [Main conveyor, CV-02]}
        done: {what: New belt, where: Main conveyor, when: 2024-04-01}
    """
    tables = tables_of(
        make_site({"registers/log.csv": HEADER + "".join(ROWS), "site.yaml": settings}), "fixes"
    )
    assert list(tables["assets"]["line"]) == ["Route"] * 2 and list(tables["fixes"]["assets"]) == ["CV-01"]


def test_a_stated_name_overrules_the_asset_list_but_a_merge_may_not(run):
    listed = "asset,name\nCV-01,Old name\nCV-02,Feeder\n"
    tables = run("assets: list.csv\nmachines: [{asset: CV-01, name: Main belt}]", list=listed)
    assert list(tables["assets"]["name"].dropna()) == ["Main belt", "Feeder"]
    with pytest.raises(InputError, match=r"list\.csv lists it by itself"):
        run("assets: list.csv\nmachines: [{asset: CV-01, merges: CV-02}]", list=listed)


def test_a_machine_that_is_in_no_row_is_a_warning_and_one_in_two_entries_a_refusal(run):
    assert "CV-77" in warnings(run("machines: [{asset: CV-01, merges: CV-77}]"))
    with pytest.raises(InputError, match="in two entries"):
        run("machines: [{asset: CV-01, merges: CV-02}, {asset: cv 02, name: Feeder}]")


def test_a_row_is_set_aside_with_its_reason_wherever_a_later_export_has_it(run):
    later = HEADER + "CV-01,2024-06-01 08:00,3,Belt torn\n" + "".join(reversed(ROWS))
    tables = run(SLIP, registers__later=later)
    assert site_figures(tables) == (4, 8) and "set_aside" not in warnings(tables)
    [row] = tables["register_rows"].query("status == 'set_aside'").itertuples()
    assert (row.reason, row.is_faulty) == ("Left out by the site: Minutes typed as hours", False)


def test_a_row_that_was_since_corrected_is_used_and_the_idle_entry_is_a_warning(run):
    tables = run(SLIP, registers__log=HEADER + "".join(ROWS).replace("900", "15"))
    assert site_figures(tables) == (4, 20) and "Minutes typed as hours" in warnings(tables)


def test_of_two_equal_lives_only_the_one_that_was_picked_goes(make_site, tables_of):
    site = make_site({"registers/lives.csv": "Asset,Life (h)\nA,100\nA,250\nA,250\nA,400\n"})
    marks = [mark_of(*preview(site).find_row("registers/lives.csv", "", row_no)) for row_no in (2, 4)]
    assert [mark.row_no for mark in marks] == [None, 4]
    (site / "site.yaml").write_text(f"set_aside: [{{reason: Twice, row: 4, cells: {marks[1].cells}}}]")
    assert tables_of(site, "events")["events"]["life_h"].tolist() == [100, 250, 400]


def test_the_rows_behind_an_action_are_those_that_its_evidence_counts(tables_of):
    tables = tables_of(next(site for site in example_sites() if site.name == "coal-plant"), "actions")
    action = tables["actions"].query("kind == 'remove_chronic'").iloc[0]
    rows = tables["action_rows"].query("rank == @action['rank']").merge(tables["events"])
    assert set(rows["asset"]) == {action["assets"]} and rows["text"].str.contains("cord", case=False).all()
    assert action["cause"] in set(rows[action["cause_level"]])
    merged = rows["row_id"].isin(tables["stops"]["row_id"]).sum()
    assert merged <= int(re.match(r"\d+", action["evidence"])[0]) <= len(rows) < 1.05 * merged
