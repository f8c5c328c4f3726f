"""The rules for records, each on a register small enough to check by eye."""

from datetime import date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from wearline.transforms.records.fates import Fate

LENIENT = "quality: {max_set_aside: 1}"


def fates(tables):
    rows = tables["register_rows"].astype(object)
    return [Fate((row.status, "" if pd.isna(row.reason) else row.reason)) for row in rows.itertuples()]


def hours(tables):
    return [None if np.isnan(length) else round(length, 4) for length in tables["events"]["duration_h"]]


def notes(tables):
    return " ".join(tables["intake_notes"]["text"])


@pytest.mark.parametrize(
    ("cells", "fate", "length"),
    [
        ("2024-03-14 08:00,2024-03-14 10:00,2", Fate.AS_WRITTEN, [2]),
        ("2024-03-14 08:00,2024-03-14 10:00,7", Fate.STALE_DURATION, [2]),
        ("2024-03-14 08:00,,3", Fate.AS_WRITTEN, [3]),
        ("2024-03-14 08:00,,0", Fate.OPEN, [None]),
        ("2024-03-14 08:00,ongoing,", Fate.OPEN, [None]),
        ("2024-03-14 08:00,2024-03-32 09:00,", Fate.BAD_END, [None]),
        ("2024-03-14 22:00,04:00,", Fate.NEXT_DAY, [6]),
        ("2024-03-14 11:30,1:15,1.75", Fate.AS_WRITTEN, [1.75]),
        ("2024-03-14 08:00,10:00,26", Fate.NEXT_DAY, [26]),
        ("2024-03-14 22:00,2024-03-14 04:00,6", Fate.NEXT_DAY, [6]),
        ("2024-03-14,2024-03-14,", Fate.OPEN, [None]),
        ("2024-03-14,2024-03-16,", Fate.AS_WRITTEN, [48]),
        ("2024-03-14,2024-03-16,30", Fate.AS_WRITTEN, [30]),
        ("2024-03-14 08:00,2124-03-14 10:00,", Fate.FUTURE_END, [None]),
        ("2024-03-14 22:00,2024-03-14 04:00,", Fate.BACKWARDS, []),
        ("2124-03-14 08:00,2124-03-14 10:00,2", Fate.FUTURE, []),
        (",2024-03-14 10:00,2", Fate.NO_DATE, []),
        ("see book,,", Fate.BAD_DATE, []),
    ],
)
def test_start_end_and_duration(read, cells, fate, length):
    sound = "".join(f"Fan,2024-01-1{day} 08:00,2024-01-1{day} 09:00,1\n" for day in range(3))
    tables = read(f"Asset,Start,End,Downtime (h)\n{sound}Fan,{cells}\n")
    assert (fates(tables)[-1], hours(tables)[3:]) == (fate, length)


def test_times_before_the_shift_day_starts_are_on_the_next_date(read):
    register = "Date,Stop,Start\n2024-03-14,23:00,01:00\n2024-03-14,05:00,07:00\n"
    events = read(register, 'registers: {day_starts_at: "06:00"}')["events"]
    assert events["started_at"].tolist() == [datetime(2024, 3, 14, 23), datetime(2024, 3, 15, 5)]
    assert events["duration_h"].tolist() == [2, 2]


def test_clock_changes_and_offsets(read):
    register = """
        Start,End
        2024-10-26 22:00,2024-10-27 06:00
        2024-10-27 02:45,2024-10-27 02:15
        2024-06-01T10:00Z,2024-06-01T13:00+02:00
    """
    tables = read(register, "timezone: Europe/Berlin")
    assert hours(tables) == [9, 0.5, 1]
    assert [tables["events"][name][2].hour for name in ("started_at", "started_utc")] == [12, 10]


def test_as_of_hides_what_was_not_yet_known(read):
    stops = "Asset,Start,End\nA,2024-03-14 20:00,2024-03-15 04:00\nA,2024-03-15 09:00,2024-03-15 10:00\n"
    lives = "Asset,Installed,Removed,Cause\nB,2024-01-13,2024-03-15,torn\n"
    tables = read({"a.csv": stops, "b.csv": lives}, as_of=date(2024, 3, 14))
    assert fates(tables) == [Fate.OPEN_THEN, Fate.AFTER_AS_OF, Fate.OPEN_THEN]
    assert tables["events"]["kind"].tolist() == ["failure", "end"]
    assert tables["events"][["ended_at", "duration_h", "mode"]].isna().all(axis=None)


def test_rows_outside_the_period_are_no_fault_and_one_across_its_edge_stays(read):
    rows = "".join(f"2024-02-2{day} 20:00,8\n" for day in range(10))
    tables = read(f"Start,Downtime h\n{rows}", "period: {from: 2024-03-01}")
    assert fates(tables) == [Fate.OUTSIDE_PERIOD] * 9 + [Fate.AS_WRITTEN]
    assert not tables["register_rows"]["is_faulty"].any()


def test_the_export_with_newer_records_wins_whatever_its_name(read):
    header = "Order,Asset,Start,End\n"
    newer = "0071,Fan,2024-03-14 08:00,2024-03-14 12:00\n0072,Fan,2024-03-20 08:00,2024-03-20 09:00\n"
    tables = read({"a.csv": header + newer, "b.csv": header + "71,Fan,2024-03-14 08:00,\n"})
    assert (fates(tables)[-1], hours(tables)) == (Fate.SUPERSEDED, [4, 1])


def test_a_record_saved_two_ways_counts_once(read):
    english = "No,Asset,Start,Cost\n1,Fan,2024-03-14 08:00,1200.50\n2,Fan,2024-03-15 08:00,10\n"
    german = "No;Anlage;Beginn;Kosten\n1;FAN;15.03.2024 08:00;10,00\n2;Fan;16.03.2024 08:00;5,00\n"
    assert read({"a.csv": english, "b.csv": german})["events"]["cost"].sum() == 1215.5


def test_numbers_that_start_again_in_each_file_are_not_ids(read):
    files = {
        f"{month}.csv": "Job No,Asset,Start\n"
        + "".join(f"{day},Fan,2024-0{month}-0{day}\n" for day in range(1, 5))
        for month in (1, 2)
    }
    assert len(read(files)["events"]) == 8


def test_lives_and_gaps_are_never_duplicates(read):
    lives = "Life (days),Qty,Failed\n10,2,1\n10,2,1\n30,,0\n-1,1,1\n"
    tables = read({"lives.csv": lives, "tbf.csv": "Machine,TBF\nA,5\nA,5\nA,0\nA,\n"})
    events = tables["events"]
    assert events["life_h"].dropna().tolist() == [240, 240, 720]
    assert events["gap_h"].dropna().tolist() == [5, 5, 0]
    assert events[["kind", "count"]][:3].to_numpy().tolist() == [["failure", 2], ["failure", 2], ["end", 1]]
    assert [fate for fate in fates(tables) if fate.status != "used"] == [Fate.NEGATIVE, Fate.BAD_HOURS]


def test_a_stray_separator_is_put_back(read):
    register = """
        Asset,Remark,Start,Cost
        Fan,Belt torn again,2024-03-14,10
        Fan,Motor hot, tripped,2024-03-15,20
        Fan,Idler seized up,2024-03-16,1,200.50
        Fan,Chute is blocked,2024-03-17,30
        Fan,Guard is loose,2024-03-18,40
    """
    events = read(register)["events"]
    assert events["text"][1] == "Motor hot, tripped"
    assert events["cost"].tolist() == [10, 20, 1200.5, 30, 40]


def test_a_date_written_once_for_its_rows_is_copied_down(read):
    register = (
        "Date,From,To\n14/03/2024,8:00,9:00\n,10:00,11:00\n,12:00,13:00\n15/03/2024,8:00,9:00\n,9:30,9:45\n"
    )
    assert read(register)["events"]["started_at"].dt.day.tolist() == [14, 14, 14, 15, 15]


def test_time_running_cancelled_orders_and_quiet_days_are_no_stops(read):
    dispatch = "Eqmt,Start,Minutes,Status\nT1,2024-03-14 06:00,60,Ready\nT1,2024-03-14 07:00,30,Down\n"
    orders = "WONUM,ASSETNUM,REPORTDATE,STATUS\n1,T2,2024-03-14,CAN\n2,T2,2024-03-15,COMP\n"
    daily = "Date,Machine,Downtime (h)\n2024-03-14,T3,0\n2024-03-15,T3,2\n"
    tables = read({"a.csv": dispatch, "b.csv": orders, "c.csv": daily})
    assert fates(tables)[::2] == [Fate.RUNNING, Fate.CANCELLED, Fate.NO_STOP]
    assert tables["events"]["kind"].tolist() == ["failure"] * 3


def test_a_state_lasts_until_the_assets_next(read):
    register = """
        Machine,Timestamp,State
        A,2024-03-14 11:00,Running
        B,2024-03-14 09:00,Down
        A,2024-03-14 08:00,Down
    """
    assert hours(read(register)) == [None, 3]


@pytest.mark.parametrize(
    "register",
    [
        "Date,Time\n2024-03-14,08:00-09:30\n2024-03-15,22:00 - 01:00\n",
        "Päivä,Loppu,Alku\n2024-03-14,09:30,08:00\n2024-03-15,01:00,22:00\n",
        "Date,Hours,Minutes\n2024-03-14,1,30\n2024-03-15,3,0\n",
    ],
)
def test_a_range_unknown_headers_and_hours_with_minutes(read, register):
    assert hours(read(register)) == [1.5, 3]


def test_thousands_of_formula_rows_hide_nothing(read):
    rows = "1,2024-03-14,08:00,09:30,1.5,Fan,Breakdown\n2,2024-03-15,10:00,13:00,3,Fan,Breakdown\n"
    formulas = "".join(f"{number},,,,0,Fan,Breakdown\n" for number in range(3, 9000))
    tables = read(f"No,Date,Stop,Start,Delay,Asset,Type\n{rows}{formulas}")
    assert (hours(tables), len(tables["register_rows"])) == ([1.5, 3], 2)


def test_labour_hours_are_not_downtime(read):
    tables = read("Equipment,Date,Man hours\nFan,2024-03-14,12\n")
    assert hours(tables) == [None]
    assert "`Man hours` is hours of work" in notes(tables)


def test_a_blank_malfunction_start_falls_back_on_the_notification(read):
    register = "Equipment,Notif.date,Malfunct. start\n0047,2024-03-15,2024-03-14\n0047,2024-03-20,\n"
    events = read(register)["events"]
    assert (events["started_at"].dt.day.tolist(), events["asset"][0]) == ([14, 20], "0047")


def test_a_role_can_be_joined_or_switched_off(read):
    register = "Line,Machine,Date,Order type\n1,Filler,2024-03-14,ZA\n2,Filler,2024-03-14,ZB\n"
    events = read(register, "registers: {columns: {asset: [line, machine], kind: []}}")["events"]
    assert events[["asset", "kind"]].to_numpy().tolist() == [
        ["1 / Filler", "failure"],
        ["2 / Filler", "failure"],
    ]


@st.composite
def dirty_row(draw):
    start = datetime(2024, 1, 13) + timedelta(hours=draw(st.integers(0, 200)))
    end = start + timedelta(hours=draw(st.integers(-3, 60)))
    return ",".join(
        draw(st.sampled_from(choices))
        for choices in (
            ["CV-01", "cv 01", "CV-02", "-"],
            [str(start)] * 6 + ["", "2024-02-30 08:00"],
            [str(end)] * 4 + ["", "open"],
            ["Breakdown", "Planned", "Standby", "ZZ"],
            ["belt torn", "motor trip", "oil leak"],
            ["", "12.50", "lots"],
        )
    )


def register_of(rows):
    sound = [
        f"CV-0{day % 2 + 1},2024-01-{day} 08:00,2024-01-{day} 09:00,Breakdown,idler,1.5"
        for day in range(13, 29)
    ]
    return "\n".join(["Asset,Start,End,Type,Remarks,Cost", *sound, *rows]), len(sound) + len(rows)


@settings(max_examples=15, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(dirty_row(), max_size=12), st.randoms())
def test_every_row_is_accounted_for_and_their_order_changes_nothing(read, rows, random):
    register, row_count = register_of(rows)
    header, *lines = register.split("\n")
    random.shuffle(lines)
    results = [read(text, LENIENT) for text in (register, "\n".join([header, *lines]))]
    for tables in results:
        assert tables["register_rows"]["row_no"].tolist() == list(range(2, row_count + 2))
        used = tables["register_rows"].query("status == 'used'")
        assert used["row_id"].tolist() == tables["events"]["row_id"].tolist()
    first, second = (
        sorted(tables["events"].drop(columns="row_id").to_csv(index=False).split("\n")) for tables in results
    )
    assert first == second


@settings(max_examples=10, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(dirty_row(), min_size=5, max_size=25))
def test_availability_stays_between_0_and_1(make_site, tables_of, rows):
    site = make_site({"registers/log.csv": register_of(rows)[0], "site.yaml": LENIENT})
    availability = tables_of(site, "kpis")["kpis"]["availability"].dropna()
    assert len(availability) and availability.between(0, 1).all()
