"""Registers whose headers alone would mislead, and which their content and outcome set right."""

from datetime import datetime, timedelta

import pytest


def stops(header, row, count=30):
    """`row` is made from each stop's number and start, two days apart."""
    starts = (datetime(2024, 1, 13, 8) + timedelta(days=2 * number) for number in range(count))
    return "\n".join([header, *(row(number, start) for number, start in enumerate(starts))]) + "\n"


def failures(tables):
    events = tables["events"]
    found = events[events["kind"] == "failure"]
    return len(found), round(found["duration_h"].sum(), 2)


def roles(tables):
    return dict(zip(tables["register_columns"]["role"], tables["register_columns"]["headers"], strict=True))


@pytest.mark.parametrize(
    ("header", "failure", "service"),
    [
        ("Name of the machine,Date of failure,Minutes of breakdown,Type of work", "Breakdown", "Preventive"),
        ("machineName,failureDate,breakdownMins,workType", "Breakdown", "Preventive"),
        ("Makine Adı,Arıza Tarihi,Duruş Süresi (dk),Bakım Türü", "Arıza", "Periyodik bakım"),
        ("Macchina,Data guasto,Durata fermo (minuti),Tipo di intervento", "Guasto", "Preventiva"),
        ("Machinenummer,Storingsdatum,Stilstandtijd (minuten),Soort onderhoud", "Storing", "Preventief"),
        ("Nazwa maszyny,Data awarii,Czas przestoju (min),Rodzaj zlecenia", "Awaria", "Przegląd"),
    ],
)
def test_headers_are_read_by_their_concepts(read, header, failure, service):
    tables = read(stops(header, lambda n, at: f"M-{n % 4},{at},30,{failure if n % 3 else service}"))
    assert failures(tables) == (20, 10) and tables["questions"].empty
    assert tables["events"]["asset"].nunique() == 4


def test_gads_codes_part_forced_outages_from_reserve_shutdowns_and_derates(read):
    codes = ["RS", "RS", "RS", "U1", "PO", "D1", "SF", "RS", "MO", "U2"]
    register = stops(
        "Unit,Event type,Start,End",
        lambda n, at: f"GT{n % 2},{codes[n % 10]},{at},{at + timedelta(hours=2)}",
    )
    tables = read(register)
    assert failures(tables) == (9, 18)
    assert tables["events"]["kind"].value_counts()[["planned", "other"]].tolist() == [6, 12]


def test_the_column_that_equals_end_less_start_is_the_duration(read):
    def row(n, at):
        return f"M-{n % 4},{at},{at + timedelta(minutes=10 + n) if n else ''},{100 + 7 * (n % 9)},{10 + n}"

    tables = read(stops("Machine,Start,End,Qx,Qy", row))
    assert roles(tables)["duration"] == "Qy"
    assert failures(tables) == (30, sum(range(10, 40)) / 60)


@pytest.mark.parametrize(
    ("header", "value"), [("Outage (MW)", lambda n: 50 + n % 7), ("Hour meter", lambda n: 5000 + 40 * n)]
)
def test_megawatts_and_a_meter_are_no_downtime(read, header, value):
    assert failures(read(stops(f"Unit,Date,{header}", lambda n, at: f"G{n % 2},{at},{value(n)}"))) == (30, 0)


def test_a_date_that_is_fixed_for_each_asset_is_not_the_start(read):
    register = stops("Machine,Start date,Logged", lambda n, at: f"M-{n % 4},201{n % 4}-05-20,{at:%Y-%m-%d}")
    assert roles(read(register))["start"] == "Logged"


def test_a_sites_own_codes_are_judged_by_their_remarks(read):
    def row(n, at):
        code, remark = ("ZX2", "Monthly inspection") if n % 3 else ("ZX1", "Motor tripped and bearing broken")
        return f"M-{n % 4},{at},1,{code},{remark} {n}"

    assert failures(read(stops("Machine,Date,Downtime (h),Order type,Description", row))) == (10, 10)


def test_a_unit_that_would_keep_machines_down_all_the_time_loses(read):
    tables = read(stops("Machine,Date,Downtime", lambda n, at: f"M-{n % 2},{at},{300 + 30 * (n % 3)}"))
    assert failures(tables) == (30, 165)


def test_small_round_numbers_under_a_bare_header_are_minutes(read):
    minutes = [5, 15, 10, 40, 5, 20, 150, 10, 8, 25]
    tables = read(stops("Equipo,Fecha,Tiempo", lambda n, at: f"M-{n % 2},{at:%Y-%m-%d},{minutes[n % 10]}"))
    assert failures(tables) == (30, 14.4)


@pytest.mark.parametrize(
    ("form", "lengths"),
    [("h.mm", ("0.45", "1.15")), ("Hrs.Mins", ("0.45", "1.15")), ("h:mm", ("0:45", "1:15"))],
)
def test_a_header_may_say_that_lengths_are_hours_and_minutes(read, form, lengths):
    header = f"Machine,Date,Downtime ({form})"
    tables = read(stops(header, lambda n, at: f"M-{n % 4},{at:%Y-%m-%d},{lengths[n % 2]}"))
    assert failures(tables) == (30, 30) and tables["questions"].empty


def test_a_job_done_with_the_machine_running_is_no_failure_but_its_cost_stays(read):
    register = stops(
        "Machine,Date,Repair hours,Machine stopped?,Cost",
        lambda n, at: f"M-{n % 4},{at},2,{'No' if n % 3 else 'Yes'},10",
    )
    tables = read(register)
    assert failures(tables) == (10, 20) and tables["events"]["cost"].sum() == 300
    assert failures(read(register, "registers:\n  - columns: {stopped: []}\n")) == (30, 60)


def test_a_header_that_changes_part_way_down(read):
    register = """
        Machine,Date,Downtime (h),Remark
        Fan,2024-03-14,1,belt
        Fan,2024-03-15,2,belt
        Date,Shift,Machine,Remark,Downtime (h)
        2024-04-14,Night,Pump,seal,3
    """
    events = read(register)["events"]
    assert events[["asset", "duration_h"]].to_numpy().tolist() == [["Fan", 1], ["Fan", 2], ["Pump", 3]]


def test_a_job_corrected_in_a_later_export_counts_once_as_corrected(read):
    header = "Machine,Start,Downtime (h)"
    older = stops(header, lambda n, at: f"M-{n % 4},{at},{40 if n == 5 else 1}", count=10)
    newer = stops(header, lambda n, at: f"M-{n % 4},{at},{4 if n == 5 else 1}", count=12)
    assert failures(read({"b.csv": older, "a.csv": newer})) == (12, 15)
