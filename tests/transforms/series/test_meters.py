"""Meters and units of wear, against simulated logs whose true running is known."""

import numpy as np
import pandas as pd
import pytest

from wearline.transforms.errors import InputError
from wearline.transforms.values.usage import multiple_in_header, usage_in_header

YEAR = "period: {from: 2023-01-01, to: 2023-12-31}\n"
BY_ODOMETER = YEAR + "registers: {columns: {meter: Odometer (km)}}\n"


@pytest.fixture
def run(make_site, tables_of):
    def tables(register, settings=YEAR, wanted=("kpis", "intervals"), **files):
        text = register if isinstance(register, str) else register.to_csv(index=False)
        side_files = {f"{name}.csv": content for name, content in files.items()}
        return tables_of(make_site({"site.yaml": settings, "registers/log.csv": text} | side_files), *wanted)

    return tables


def of_assets(tables, column):
    return tables["kpis"].query("level == 'asset'").set_index("unit")[column]


def of_site(tables):
    return tables["kpis"].query("level == 'site'").iloc[0]


def said(tables):
    return " ".join([*tables["time_notes"]["text"], *tables["intake_notes"]["text"]])


def undated(starts_h, failures, seed=1):
    """Machines that fail once in 300 h."""
    gaps_h = np.random.default_rng(seed).exponential(300, (len(starts_h), failures))
    readings = (np.array(starts_h)[:, None] + gaps_h.cumsum(axis=1)).round(1)
    names = np.repeat([f"EX-{number:03}" for number in range(len(starts_h))], failures)
    return pd.DataFrame({"Asset": names, "Hour meter": readings.ravel()})


def dated(header="Hour meter", per_day=10):
    """Four trucks that each fail every ten days, and whose meters gain so much a day."""
    days = np.tile(np.arange(2, 362, 10), 4) + np.repeat(range(4), 36)
    return pd.DataFrame(
        {
            "Truck": np.repeat(["T-1", "T-2", "T-3", "T-4"], 36),
            "Date": pd.Timestamp("2023-01-01 08:00") + pd.to_timedelta(days, "D"),
            "Downtime (h)": 2,
            header: 8000.0 + per_day * days,
        }
    )


@pytest.mark.parametrize(("start_h", "failures"), [(8000, 3), (8000, 40), (1200, 10), (0, 3), (0, 10)])
def test_mtbf_is_true_wherever_the_log_begins(run, start_h, failures):
    tables = run(undated([start_h] * 200, failures), "")
    assert of_site(tables)["mtbf_h"] == pytest.approx(300, rel=0.1)
    first = tables["intervals"].query("level == 'asset'").groupby("asset", observed=True).head(1)
    assert first["is_from_new"].mean() == pytest.approx(0 if start_h else 1, abs=0.03)


def test_an_old_machine_among_new_ones_starts_late_alone(run):
    tables = run(undated([8000] + [0] * 19, 10), "")
    assert of_assets(tables, "failures").tolist() == [9] + [10] * 19
    assert "The meters of EX-000 had already run" in said(tables)


def test_a_row_at_zero_shows_that_a_machine_was_new(run):
    rows = "".join(f"A,{hours},failure\n" for hours in (8000, 8100, 8350, 8400))
    assert of_site(run(f"Asset,Hour meter,Type\nA,0,planned\n{rows}", ""))["mtbf_h"] == 2100


def test_single_readings_are_counted_from_zero_with_a_warning(run):
    tables = run("Asset,Hour meter\nA,8000\nB,9000\nC,6950\nC,7000", "")
    assert of_site(tables)["mtbf_h"] == 6000
    assert "counted from zero" in said(tables)


def test_a_meter_beside_the_dates_gives_the_hours(run):
    tables = run(dated())
    assert of_assets(tables, "operating_h").tolist() == pytest.approx([3650] * 4)
    assert of_site(tables)["availability"] == pytest.approx(1 - 72 / 8760)
    assert tables["intervals"].query("is_failure and is_from_new")["operating_h"].unique() == [100]
    assert "the meter beside the dates" in said(tables)


def test_zeros_slips_copies_and_a_new_meter_are_bridged(run):
    log = dated()
    log.loc[[3, 4, 50], "Hour meter"] = 0
    log.loc[10, "Hour meter"] *= 10
    log.loc[[61, 62], "Hour meter"] = log.loc[60, "Hour meter"]
    log.loc[90:107, "Hour meter"] -= 9500
    log = log.astype({"Hour meter": object})
    log.loc[120, "Hour meter"] = "broken"
    tables = run(log)
    assert of_assets(tables, "operating_h").tolist() == pytest.approx([3650] * 4)
    assert of_site(tables)["failures"] == 144
    assert "bridged at their usual rate: T-1, T-3" in said(tables)


def test_a_truck_whose_meter_is_stuck_runs_as_the_others_do(run):
    log = dated()
    log.loc[log["Truck"] == "T-2", "Hour meter"] = 8000
    tables = run(log)
    assert of_assets(tables, "operating_h")["T-2"] == pytest.approx(3650)
    assert "as much as the others: T-2" in said(tables)


@pytest.mark.parametrize(
    ("log", "settings", "words"),
    [
        (dated().assign(**{"Hour meter": np.random.default_rng(1).permutation(144) + 1}), "", "backward"),
        (dated(per_day=300), "", "too fast"),
        (dated(per_day=0), "", "too few"),
        (
            dated().assign(**{"Hour meter": lambda log: log["Hour meter"].where(log.index % 36 < 6)}),
            "",
            "cover",
        ),
        (dated(), "registers: {columns: {meter: []}}", "every hour of the calendar"),
        (dated("Age", 1), "", "every hour of the calendar"),
        (dated("Cumulative hours", 0.2), "", "every hour of the calendar"),
        (dated("Odometer (km)", 15), "", "To count it by `Odometer (km)`"),
    ],
)
def test_a_column_that_is_no_sound_hour_meter_is_left_out(run, log, settings, words):
    tables = run(log, YEAR + settings)
    assert of_assets(tables, "operating_h").tolist() == pytest.approx([8760 - 72] * 4)
    assert words in said(tables)


def test_a_stated_utilisation_beats_the_column(run):
    assert of_site(run(dated(), YEAR + "operating_time: {utilisation: 0.5}"))["operating_h"] == 4 * 4380


@pytest.mark.parametrize(
    ("header", "unit", "multiple"),
    [
        ("Life (km)", "km", 1),
        ("Life, '000 km", "km", 1000),
        ("Miles to failure", "mi", 1),
        ("Life (t)", "t", 1),
        ("Life (kt)", "t", 1000),
        ("Life (Mt)", "t", 1e6),
        ("LIFE IN MT", "t", 1),
        ("Life (million cycles)", "cycles", 1e6),
        ("Cycle life (hours)", None, 1),
        ("T life", None, 1),
    ],
)
def test_units_in_headers(header, unit, multiple):
    assert (usage_in_header(header), multiple_in_header(header)) == (unit, multiple)


@pytest.mark.parametrize(
    ("header", "settings", "unit", "mtbf"),
    [
        ("Life (kt)", "", "t", 20_000),
        ("Cycles to failure", "", "cycles", 20),
        ("Km between failures", "", "km", 20),
        ("Odometer", "", "km", 10),
        ("Life", "registers: {age_unit: mi}", "mi", 20),
        ("Life (days)", "", "h", 480),
    ],
)
def test_an_undated_log_is_counted_in_its_own_unit(run, header, settings, unit, mtbf):
    site = of_site(run(f"Asset,{header}\nA,10\nA,20\nA,30", settings))
    assert (site["usage_unit"], site["mtbf_h"]) == (unit, mtbf)


def test_kilometres_and_hours_make_no_availability(run):
    site = of_site(run("Asset,Km between failures,Downtime (h)\nA,900,4\nA,1100,6", ""))
    assert site[["mtbf_h", "mttr_h", "downtime_h"]].tolist() == [1000, 5, 10]
    assert site[["availability", "scheduled_h"]].isna().all()


def test_an_odometer_gives_the_mtbf_and_the_schedule_the_availability(run):
    log = dated("Odometer (km)", 300).assign(Type=["Breakdown", "Standby"] * 72)
    log.loc[10, "Odometer (km)"] *= 10
    site = of_site(run(log, BY_ODOMETER))
    assert site[["mtbf_h", "availability"]].tolist() == pytest.approx([365 * 300 / 18, 1 - 36 / 8760])
    assert site[["utilisation", "mechanical_availability", "use_of_availability"]].isna().all()


def test_dated_lives_wear_by_the_tonnes_in_a_meter_file(run):
    lives = "Asset,Installed,Removed\nC1,2023-01-01,2023-01-11\nC1,2023-01-11,2023-01-31\n"
    lives += "C2,2023-01-01,2023-01-04"
    weigher = "Asset,Date,Tonnes\nC1,2023-01-01,0\nC1,2023-01-11,50000\nC1,2023-01-31,90000"
    tables = run(lives, "operating_time: {meter: weigher.csv}", weigher=weigher)
    assert tables["intervals"].query("level == 'asset'")["operating_h"].tolist() == [50_000, 40_000, 9000]
    assert of_site(tables)["usage_unit"] == "t"
    assert "as much as the others: C2" in said(tables)


def test_monthly_amounts_are_refused_as_a_meter(run):
    months = "".join(f"T-1,2023-{month:02}-01,{9000 + 500 * (month % 2)}\n" for month in range(1, 13))
    with pytest.raises(InputError, match="running total"):
        run(dated(), "operating_time: {meter: m.csv}", m=f"Asset,Date,Tonnes\n{months}")


@pytest.mark.parametrize(
    ("log", "settings", "words"),
    [
        (dated("Odometer (km)", 0), BY_ODOMETER, "can't count wear in kilometres"),
        (dated(), "registers: [{files: registers}, {files: tyres.csv}]", "units that can't be added"),
        (
            dated("Odometer (km)"),
            BY_ODOMETER + "systems: [{name: s, blocks: {T: {assets: T-1}}}]",
            "per hour",
        ),
        (
            dated("Odometer (km)"),
            BY_ODOMETER + "fault_trees: [{name: t, top: a, events: {a: {assets: T-1}}}]",
            "per hour",
        ),
    ],
)
def test_what_would_mix_units_is_refused(run, log, settings, words):
    with pytest.raises(InputError, match=words):
        run(log, settings, ["fault_trees"], tyres="Asset,Life (km)\nX,50000\nY,60000")
