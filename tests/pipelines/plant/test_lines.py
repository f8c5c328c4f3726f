"""Lines: telling them from fleets, their own figures, and their models."""

import io
import json

import numpy as np
import pandas as pd
import pytest

from wearline.pipelines.cli.check import check
from wearline.pipelines.cli.init import init
from wearline.pipelines.report_inputs import results_of
from wearline.pipelines.site import load_site
from wearline.pipelines.step import all_tables
from wearline.reports.document import compose
from wearline.transforms.errors import InputError
from wearline.transforms.plant.lines import find_lines

YEAR = "period: {from: 2023-01-01, to: 2023-12-31}\n"
MACHINES = [f"CV-{number}" for number in range(1, 13)]


def hours_down(stops):
    return (stops["End"] - stops["Start"]).sum() / pd.Timedelta(hours=1)


def rows(table, level):
    return table[table["level"] == level].set_index("unit")


def test_a_line_has_its_own_figures_models_and_page_one(simulated_stops, site_of, tables_of):
    stops = simulated_stops(MACHINES, is_line=True)
    site = site_of(stops, YEAR)
    made, down_h = tables_of(site), hours_down(stops)
    line, machines = rows(made["kpis"], "line").iloc[0], rows(made["kpis"], "asset")
    assert line[["failures", "mtbf_h", "mttr_h", "availability"]].tolist() == pytest.approx(
        [600, (8760 - down_h) / 600, down_h / 600, 1 - down_h / 8760]
    )
    # No machine ages while the line stands, and the site's availability is still its machines' average.
    assert machines["operating_h"].tolist() == pytest.approx([8760 - down_h] * 12)
    assert rows(made["kpis"], "site")["availability"].item() == pytest.approx(1 - down_h / 8760 / 12)
    assert made["lines"].iloc[0, 1:].tolist() == pytest.approx([12, 8760, 0, 0, down_h, 0, 8760 - down_h])
    # In series, with no failure while stopped, availability is 1 / (1 + Σ λ/μ), which is the observed share.
    model = made["system_results"].iloc[0]
    assert [model["availability"], model["observed_availability"]] == pytest.approx([1 - down_h / 8760] * 2)
    first = made["cei"].query("tree == 'plant, by machine' and rank == 1")["event"].item()
    assert first == machines["downtime_h"].idxmax()
    assert rows(made["chosen_models"], "line")["trend"].item() == "none"
    assert rows(made["forecasts"], "line")["expected"].item() == pytest.approx(600 * 90 / 365, rel=0.15)
    front = compose(results_of(load_site(site), {each.name: made[each.name] for each in all_tables()})).front
    assert front.lead.startswith(f"The line was available for {1 - down_h / 8760:.1%} of its scheduled time.")


def verdicts(simulated_stops, runs, **kind):
    machines = pd.DataFrame({"asset": sorted(MACHINES), "group": None})
    for seed in range(runs):
        stops = simulated_stops(MACHINES, seed=seed, **kind)
        events = pd.DataFrame({"asset": stops["Equipment"].astype("category"), "started_utc": stops["Start"]})
        events = events.assign(kind="failure", form="stop", has_clock_time=True)
        events["duration_h"] = (stops["End"] - stops["Start"]) / pd.Timedelta(hours=1)
        yield bool(find_lines(events, machines, "plant", ("log.csv", None)).lines)


@pytest.mark.parametrize("stops", [200, 600])
def test_fleets_are_seldom_taken_for_lines(simulated_stops, stops):
    assert sum(verdicts(simulated_stops, 100, is_line=False, stops=stops, mean_h=3)) <= 1


def test_lines_are_found(simulated_stops):
    assert all(verdicts(simulated_stops, 30, is_line=True, stops=300))


def test_machines_that_work_in_turn_are_no_line(simulated_stops, site_of, tables_of):
    stops = simulated_stops(MACHINES[:1], is_line=True)
    stops["Equipment"] = "Rig " + stops["Start"].dt.quarter.astype(str)
    assert tables_of(site_of(stops), "lines")["lines"].empty


def test_vehicles_and_nominal_times_make_no_line(simulated_stops, site_of, tables_of):
    trucks = simulated_stops([f"Truck {number}" for number in range(8)], is_line=True)
    assert tables_of(site_of(trucks.assign(Remarks="Flat tyre")), "lines")["lines"].empty
    in_turn = simulated_stops(MACHINES, is_line=True, stops=180)
    in_turn["Start"] = pd.date_range("2023-01-01 06:00", periods=180, freq="2D")
    in_turn["End"] = in_turn["Start"] + pd.Timedelta(hours=2)
    assert tables_of(site_of(in_turn), "lines")["lines"].empty


def test_a_column_may_hold_several_lines(simulated_stops, site_of, tables_of):
    north, south = (simulated_stops(MACHINES[at : at + 6], is_line=True, seed=at) for at in (0, 6))
    both = pd.concat([north.assign(Area="North"), south.assign(Area="South")])
    lines = rows(tables_of(site_of(both, YEAR), "kpis")["kpis"], "line")
    assert lines["availability"].to_dict() == pytest.approx(
        {"North": 1 - hours_down(north) / 8760, "South": 1 - hours_down(south) / 8760}
    )


def test_a_machine_that_the_line_runs_without_is_left_out(simulated_stops, site_of, tables_of):
    line = simulated_stops(MACHINES, is_line=True)
    sump = simulated_stops(["Sump pump"], is_line=False, stops=20, mean_h=60, seed=1)
    made = tables_of(site_of(pd.concat([line, sump]), YEAR), "kpis")
    assert list(made["assets"].query("line.isna()")["asset"]) == ["Sump pump"]
    assert rows(made["kpis"], "line")["downtime_h"].item() == pytest.approx(hours_down(line))


def test_with_no_times_of_day_the_reader_hears_what_a_line_would_have_lost(
    simulated_stops, site_of, tables_of
):
    stops = simulated_stops(
        [f"{name} {at}" for name in ("Oven", "Mixer", "Slicer") for at in range(3)], is_line=True
    )
    hours = {"Downtime (h)": (stops["End"] - stops["Start"]) / pd.Timedelta(hours=1)}
    by_day = stops[["Equipment"]].assign(Date=stops["Start"].dt.date, **hours)
    made = tables_of(site_of(by_day), "lines")
    assert made["lines"].empty
    assert (
        f"stopped it for {hours_down(stops) / 8760:.0%}"[:-1]
        in made["intake_notes"].query("is_warning")["text"].item()
    )


BY_HAND = """
    Equipment,Start,End,Type
    Feeder,2024-01-02 08:00,2024-01-02 12:00,Breakdown
    Mill,2024-01-02 10:00,2024-01-02 14:00,Breakdown
    Mill,2024-01-03 08:00,2024-01-03 11:00,Planned
    Feeder,2024-01-04 08:00,2024-01-04 09:00,Standby
    Loader,2024-01-04 08:00,2024-01-04 18:00,Breakdown
"""
TEN_DAYS = "period: {from: 2024-01-01, to: 2024-01-10}\n"


def test_a_stated_line_by_hand(site_of, tables_of):
    shift = 'operating_time: {shifts: {from: "06:00", to: "22:00"}}\n'
    made = tables_of(site_of(BY_HAND, TEN_DAYS + shift + 'lines: {Grinding: [feeder, "M*"]}'), "lines")
    assert made["lines"].iloc[0].tolist() == ["Grinding", 2, 240, 80, 3, 6, 1, 150]
    assert rows(made["kpis"], "line")["failures"].item() == 1
    assert rows(made["kpis"], "asset")["operating_h"].to_dict() == {"Feeder": 150, "Loader": 150, "Mill": 150}


def test_a_days_stops_with_no_clock_time_stay_apart_in_a_line(site_of, tables_of):
    register = "Equipment,Date,Downtime (h)\nFeeder,2024-01-02,4\nMill,2024-01-02,3\nMill,2024-01-05,1\n"
    line = rows(tables_of(site_of(register, TEN_DAYS + 'lines: {All: "*"}'), "kpis")["kpis"], "line").iloc[0]
    assert line[["failures", "downtime_h", "operating_h"]].tolist() == pytest.approx([3, 8, 232])


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("{A: [Mil]}", "no asset.*`Mil`.*nearest is `Mill`"),
        ('{A: Mill, B: "*"}', "`Mill` is in both A and B"),
    ],
)
def test_a_mistaken_line_is_refused(site_of, tables_of, lines, message):
    with pytest.raises(InputError, match=f"(?s)site.yaml, line 1.*{message}"):
        tables_of(site_of(BY_HAND, f"lines: {lines}"), "kpis")


@pytest.mark.parametrize("denial", ["{}", "[]", "false"])
def test_a_line_can_be_denied(simulated_stops, site_of, tables_of, denial):
    assert tables_of(site_of(simulated_stops(MACHINES, is_line=True), f"lines: {denial}"), "lines")[
        "lines"
    ].empty


@pytest.fixture
def doubtful(simulated_stops):
    """Too few stops to be sure: chance gives about four overlaps, and there are none."""
    return simulated_stops(MACHINES, is_line=True, stops=80, mean_h=5.5)


def test_a_doubtful_line_is_asked_about_and_each_answer_settles_it(doubtful, site_of, tables_of, capsys):
    check(site_of(doubtful), as_json=True)
    [question] = json.loads(capsys.readouterr().out)["questions"]
    assert question["setting"] == "lines"
    for lines, choice in enumerate(question["choices"]):
        made = tables_of(site_of(doubtful, json.dumps(choice["settings"])), "lines")
        assert (len(made["lines"]), len(made["questions"])) == (lines, 0)


def test_init_asks_it_at_a_terminal_and_otherwise_leaves_its_lines(
    doubtful, tables_of, tmp_path, monkeypatch
):
    doubtful.to_csv(tmp_path / "log.csv", index=False)
    init(tmp_path / "log.csv", tmp_path / "open")
    settings = tmp_path / "open" / "site.yaml"
    settings.write_text(settings.read_text().replace('# lines: {open: "*"}', 'lines: {open: "*"}'))
    typed = io.StringIO("2\n")
    monkeypatch.setattr(typed, "isatty", lambda: True)
    monkeypatch.setattr("sys.stdin", typed)
    init(tmp_path / "log.csv", tmp_path / "asked")
    for name in ("open", "asked"):
        assert list(tables_of(tmp_path / name, "lines")["lines"]["line"]) == [name]


def test_a_stated_system_on_a_line_counts_no_stop_twice(simulated_stops, site_of, tables_of):
    stops = simulated_stops(MACHINES, is_line=True)
    system = f"systems: [{{name: All, blocks: {{Plant: {{assets: {MACHINES}}}}}}}]"
    result = tables_of(site_of(stops, YEAR + system), "system_results")["system_results"].iloc[0]
    figures = result[["availability", "observed_availability", "hours_per_year"]].to_numpy(float)
    assert figures == pytest.approx(np.array([1 - hours_down(stops) / 8760] * 2 + [8760]))


def test_a_line_metered_in_tonnes_keeps_its_hours_apart(simulated_stops, site_of, tables_of):
    stops = simulated_stops(MACHINES, is_line=True)
    meters = "Equipment,Date,Tonnes\n" + "".join(
        f"{machine},2023-01-01,0\n{machine},2024-01-01,6000000\n" for machine in MACHINES
    )
    site = site_of(stops, YEAR + "operating_time: {meter: meters.csv}\n", **{"meters.csv": meters})
    made = tables_of(site)
    assert rows(made["kpis"], "line")["mtbf_h"].item() == pytest.approx(10_000, rel=0.01)
    assert made["lines"]["running_h"].item() == pytest.approx(8760 - hours_down(stops))
    assert made["system_results"].empty
    document = compose(results_of(load_site(site), {each.name: made[each.name] for each in all_tables()}))
    assert "The line" in [section.title for section in document.sections]
