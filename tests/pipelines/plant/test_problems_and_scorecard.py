"""Recurring problems and the manager's scorecard, against figures worked out by hand."""

import numpy as np
import pandas as pd
import pytest

from wearline.pipelines.report_inputs import results_of
from wearline.pipelines.site import load_site
from wearline.pipelines.step import all_tables
from wearline.reports.blocks import Grid, Paragraph
from wearline.reports.document import compose

REGISTER = """
    Equipment,Start,End,Type,Remarks,Cost,Shift,Waiting time (min),Lost tonnes
    T-1,2024-01-01 04:00,2024-01-01 08:00,Planned,Replace hose,900,Night,,
    T-1,2024-01-02 08:00,2024-01-02 10:00,Breakdown,Hose burst,100,Day,30,200
    T-1,2024-01-02 09:00,2024-01-02 12:00,Breakdown,hose blown,100,Day,60,100
    T-2,2024-01-03 08:00,2024-01-03 12:00,Breakdown,Burst hose,100,Night,90,400
    T-1,2024-01-04 08:00,2024-01-04 09:00,Breakdown,Turbo failed,5000,Day,0,100
    T-2,2024-01-05 08:00,2024-01-05 09:00,Breakdown,Replace turbo,4700,Day,0,100
    T-2,2024-01-06 08:00,2024-01-06 10:00,Standby,No feed,0,Day,,
    T-2,2024-01-07 08:00,2024-01-07 16:00,Breakdown,Frame cracked,0,Day,0,800
    T-2,2024-01-07 16:00,2024-01-08 00:00,Breakdown,Frame cracked,0,Night,0,800
    T-2,2024-01-09 18:00,2024-01-10 00:00,Planned,Service,300,Night,,
"""
PERIOD = "period: {from: 2024-01-01, to: 2024-01-10}\n"


def ranked(made):
    return made["problems"][["rank", "problem", "failures", "downtime_h", "cost"]].to_numpy().tolist()


def test_problems_count_each_stop_once_and_lead_to_their_rows(site_of, tables_of):
    made = tables_of(site_of(REGISTER, PERIOD), "problems")
    # The frame is one stop written down twice, so it does not recur. Planned work is no problem's.
    assert ranked(made) == [[1, "turbo", 2, 2, 9700], [2, "hose, burst", 2, 8, 300]]
    assert list(made["events"].query("problem == 'hose, burst'")["row_id"]) == [2, 3, 4]


def test_a_price_on_downtime_changes_the_order(site_of, tables_of):
    made = tables_of(site_of(REGISTER, PERIOD + "costs: {downtime_per_h: 2000}"), "problems")
    assert list(made["problems"]["problem"]) == ["hose, burst", "turbo"]


def test_problems_from_the_settings(site_of, tables_of):
    stated = "problems: [{name: Engine and hoses, merges: turbo, words: [burst]}]"
    made = tables_of(site_of(REGISTER, PERIOD + stated), "problems")
    assert ranked(made)[0] == [1, "Engine and hoses", 4, 8, 9900]


def test_a_large_problem_gets_its_life(site_of, tables_of):
    random = np.random.default_rng(0)
    ages_h = np.cumsum(1000 * random.weibull(4, (10, 12)), axis=1)
    rows = [(f"P-{at}", age, "gland leaking") for at, own in enumerate(ages_h) for age in own if age < 8760]
    rows += [(f"P-{at % 10}", age, "motor tripped") for at, age in enumerate(random.uniform(0, 8760, 90))]
    stops = pd.DataFrame(rows, columns=["Equipment", "Start", "Remarks"])
    stops["Start"] = (pd.Timestamp("2023-01-01") + pd.to_timedelta(stops["Start"], "h")).dt.floor("min")
    models = (
        tables_of(site_of(stops), "chosen_models")["chosen_models"]
        .query("level == 'problem'")
        .set_index("unit")
    )
    assert models["is_wearing_out"].to_dict() == {"gland, leaking": True, "motor, tripped": False}
    assert models.loc["gland, leaking", "weibull_shape"] == pytest.approx(4, rel=0.2)


def test_the_scorecard_by_hand(site_of, tables_of):
    site = site_of(REGISTER, PERIOD + "targets: {availability: 90%, planned_share: 60, mtbs_h: 50}")
    made = tables_of(site)
    card = made["scorecard"].query("month.isna()").set_index("measure")
    # 26 h of failures, 10 h planned and 2 h standby, in eight stoppages. After T-1's service it ran 24 h to a
    # failure, and after T-2's it ran 24 h to the end.
    assert card["value"].to_dict() == pytest.approx(
        {"availability": 444 / 480, "mtbs_h": 442 / 8, "planned_share": 10 / 36, "service_to_failure_h": 48}
        | {"waiting_h": 3, "repair_h": 24, "lost_output": 2500}
    )
    assert card["is_met"].dropna().to_dict() == {"availability": True, "mtbs_h": True, "planned_share": False}
    splits = made["loss_splits"].set_index("name")[["failures", "downtime_h", "lost_output"]]
    assert splits.to_numpy().tolist() == [[4, 22, 1300], [1, 4, 1200]]

    document = compose(results_of(load_site(site), {table.name: made[table.name] for table in all_tables()}))
    on_page_one = {type(block): block for block in reversed(document.front.blocks)}
    assert "planned share of downtime 28% misses 60%" in on_page_one[Paragraph].text
    assert on_page_one[Grid].columns["Problem"] == ["turbo", "hose, burst"]
    texts = [
        block.text for each in document.sections for block in each.blocks if isinstance(block, Paragraph)
    ]
    assert any("11% of their downtime was waiting. Failures lost 2,500 t." in text for text in texts)


def test_stray_rows_long_after_the_record_make_no_month_of_the_scorecard(site_of, tables_of):
    days = [
        *pd.date_range("2022-01-01", "2022-12-31"),
        pd.Timestamp("2024-06-13"),
        pd.Timestamp("2024-06-15"),
    ]
    kinds = ["Breakdown", "Planned"] * 182 + ["Breakdown", "Planned", "Breakdown"]
    stops = pd.DataFrame({"Equipment": "Kiln", "Date": days, "Downtime (h)": 2, "Type": kinds})
    card = tables_of(site_of(stops), "scorecard")["scorecard"].query("measure == 'service_to_failure_h'")
    assert card["month"].max() == pd.Timestamp("2022-12-01")
