"""Habits of plant registers that would give wrong figures if they were read at face value."""

from datetime import date, datetime, time, timedelta

import pytest

from wearline.transforms.errors import InputError

DAYS = [date(2024, 3, 1) + timedelta(days=number) for number in range(30)]


def csv_of(header, row):
    """A row for each day, from its number and its date."""
    return "\n".join([header, *(row(number, day) for number, day in enumerate(DAYS))])


def hours_by_kind(tables):
    return tables["events"].groupby("kind", observed=True)["duration_h"].sum().to_dict()


def notes_of(tables):
    return " ".join(tables["intake_notes"]["text"])


def test_a_column_of_hours_for_each_kind(read):
    hours = ["2,,", ",1,", ",,8", "1,1,", "3,,"]
    header = "Date,Equipment,Mechanical (h),Electrical (h),Planned (h)"
    tables = read(
        csv_of(header, lambda number, day: f"{day},Mill,{hours[number % 5]}") + "\n2024-04-02,Mill,1,,5"
    )
    assert hours_by_kind(tables) == {"failure": 6 * 8 + 1, "planned": 6 * 8}
    assert "more than one kind: 1." in notes_of(tables)


def test_planned_hours_beside_repair_hours_are_an_estimate(read):
    header = "Date,Equipment,Planned hours,Repair hours"
    tables = read(csv_of(header, lambda number, day: f"{day},Mill,{'4' * (number % 3 > 0)},2"))
    assert hours_by_kind(tables) == {"failure": 60}


def test_time_times_crew_is_labour(read):
    header = "Date,Machine,Crew,Repair time,Minutes"
    tables = read(
        csv_of(header, lambda number, day: f"{day},Dryer,{number % 3 + 1},{30 * (number % 3 + 1)},30")
    )
    assert hours_by_kind(tables) == {"failure": 15}


@pytest.mark.parametrize(
    ("header", "values", "failures"),
    [
        ("Type", ["Mechanical", "Utility", "Other"], 30),
        ("Category", ["Breakdown", "Breakdown", "Other"], 20),
        ("Type", ["Reactive", "Preventive", "Non-Repair"], 10),
        ("Type", ["Breakdown, belt", "Break", "Belt jam"], 20),
        ("IEC category", ["Forced outage", "Scheduled maintenance", "Out of specification"], 10),
    ],
)
def test_which_rows_are_failures(read, header, values, failures):
    tables = read(csv_of(f"Date,Machine,{header}", lambda number, day: f'{day},Fan,"{values[number % 3]}"'))
    assert (tables["events"]["kind"] == "failure").sum() == failures


def test_a_status_marks_running_time_only_where_the_kind_is_blank(read):
    states = ["Operando,Corretiva", "Operando,", "Parado,"]
    header = "Data,Equipamento,Horas,Estado,Tipo Manutenção"
    tables = read(csv_of(header, lambda number, day: f"{day},LHD-1,2,{states[number % 3]}"))
    assert hours_by_kind(tables) == {"failure": 20, "other": 20}


def test_services_among_down_rows_are_pointed_out(read):
    states = ["Ready,Loading", "Down,Engine", "Down,PM service"]
    tables = read(
        csv_of("Date,Unit,Hours,Status,Reason", lambda number, day: f"{day},T1,2,{states[number % 3]}")
    )
    assert 'read like planned work: "PM service"' in notes_of(tables)


def test_a_log_of_every_hour_needs_its_kinds(read):
    def shifts(_, day):
        return f"Rig 1,{day} 06:00,{day} 18:00,A1\nRig 1,{day} 18:00,{day + timedelta(1)} 06:00,B2"

    log = csv_of("Rig,Start,End,Code", shifts)
    with pytest.raises(InputError, match="nearly every hour"):
        read(log)
    settings = "registers: [{files: registers, columns: {kind: Code}, kinds: {failure: [A1]}}]"
    assert "operating hours are too low" in notes_of(read(log, settings))


@pytest.mark.parametrize(
    ("header", "cells", "assets"),
    [
        ("Equipment,Tag", ["Pump,P-1", "Pump,P-2", "Fan,F-1"], {"P-1", "P-2", "F-1"}),
        ("Equipment,Machine", ["Press,1", "Press,2", "Saw,1"], {"Press / 1", "Press / 2", "Saw / 1"}),
        ("Equipment,Machine", ["Press,1", "Saw,2", "Press,1"], {"Press", "Saw"}),
    ],
)
def test_machines_of_one_name_are_kept_apart(read, header, cells, assets):
    tables = read(csv_of(f"Date,Hours,{header}", lambda number, day: f"{day},2,{cells[number % 3]}"))
    assert set(tables["events"]["asset"]) == assets


def test_a_bare_time_goes_with_the_date_before_it(read):
    header = "Date,Machine,Failure date,Time,Hours"
    tables = read(csv_of(header, lambda _, day: f"{day + timedelta(2)},Fan,{day},14:30,1"))
    assert tables["events"]["started_at"][0] == datetime(2024, 3, 1, 14, 30)


@pytest.mark.parametrize("dated_in_ten", [3, 8])
def test_some_times_are_typed_with_their_date(read, workbook, dated_in_ten):
    rows = [["Date", "Machine", "Stop", "Start"]]
    for number, day in enumerate(DAYS):
        night = datetime.combine(day + timedelta(1), time(2))
        is_dated = number % 10 < dated_in_ten
        rows.append(
            [day, "Mill", *((night, night + timedelta(hours=2)) if is_dated else (time(9), time(11)))]
        )
    events = read({"log.xlsx": workbook({"Log": rows})})["events"]
    assert list(events["duration_h"]) == [2] * 30
    assert events["started_at"][0] == datetime(2024, 3, 2, 2)


def test_a_sheet_that_copies_the_log_is_not_counted_again(read, workbook):
    log = [["Date", "Machine", "Hours", "Type"]]
    log += [[day, "Mill", 2, ("Breakdown", "Planned")[number % 2]] for number, day in enumerate(DAYS)]
    tables = read({"log.xlsx": workbook({"Log": log, "Working": [row[:3] for row in log]})})
    assert hours_by_kind(tables) == {"failure": 30, "planned": 30}


@pytest.mark.parametrize(
    ("values", "is_doubted"), [(["1.15", "2.30", "1.45"], True), (["1.25", "2.5", "1.5"], False)]
)
def test_minutes_written_as_decimals_are_doubted(read, values, is_doubted):
    tables = read(csv_of("Date,Machine,Downtime (h)", lambda number, day: f"{day},Fan,{values[number % 3]}"))
    assert ("above .59" in notes_of(tables)) == is_doubted


PAGE = "<table><tr><td>Date</td><td>Machine</td></tr><tr><td>2024-03-14</td><td>Fan</td></tr></table>"
ARCHIVE = (
    'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n--b\nContent-Type: text/html\n\n'
    f"{PAGE}\n--b--"
)
COMMENTED = (
    '<?xml version="1.0"?><Table><Row><Cell><Data>Date</Data></Cell><Cell><Data>Machine</Data></Cell></Row>'
    "<Row><Cell><Data>2024-03-14T00:00:00.000</Data></Cell>"
    "<Cell><Data>Fan</Data><Comment><ss:Data>checked</ss:Data></Comment></Cell></Row></Table>"
)


@pytest.mark.parametrize(
    "content",
    [f"\ufeff{ARCHIVE}", f"Subject: export\n{ARCHIVE}", f"<!-- export -->{PAGE}", COMMENTED],
    ids=["marked archive", "archive with a subject", "page with a comment", "cell with a comment"],
)
def test_pages_saved_as_workbooks(read, content):
    assert list(read({"log.xls": content.encode()})["events"]["asset"]) == ["Fan"]
