"""Operating time against figures worked out by hand."""

from datetime import date

import pandas as pd
import pytest

from wearline.transforms.errors import InputError

JANUARY = "period: {from: 2024-01-01, to: 2024-01-31}\n"
# The 15th is a Monday.
STOPS = """
asset,start,end,type
A,2024-01-15 12:00,2024-01-15 18:00,Breakdown
A,2024-01-20 08:00,2024-01-20 10:00,Breakdown
B,2024-01-16 08:00,2024-01-16 09:00,Breakdown
"""


@pytest.fixture
def run(make_site, tables_of):
    def kpis(settings, register=STOPS, as_of=None, **files):
        side_files = {f"{name}.csv": text for name, text in files.items()}
        site = make_site({"site.yaml": settings, "registers/stops.csv": register} | side_files)
        tables = tables_of(site, "kpis", "intervals", as_of=as_of)
        rows, gaps = (tables[name][tables[name]["level"] == "asset"] for name in ("kpis", "intervals"))
        return rows.set_index("unit"), gaps[gaps["unit"] == "A"]["operating_h"].tolist(), tables

    return kpis


def test_the_calendar_less_stops(run):
    kpis, gaps, _ = run(JANUARY)
    assert kpis.loc["A", "operating_h"] == pytest.approx(736)
    assert gaps == pytest.approx([348, 110, 278])


def test_hours_per_day(run):
    kpis, gaps, _ = run(JANUARY + "operating_time: {hours_per_day: 16}")
    assert kpis.loc["A", "operating_h"] == pytest.approx(31 * 16 - 8) == sum(gaps)
    assert kpis.loc["A", "availability"] == pytest.approx(1 - 8 / 496)


def test_a_long_stop_takes_only_each_days_hours(run):
    register = "asset,start,end\nA,2024-01-15 00:00,2024-01-18 00:00"
    kpis, _, _ = run(JANUARY + "operating_time: {hours_per_day: 10}", register)
    assert kpis.loc["A", ["downtime_h", "lost_h", "operating_h"]].tolist() == pytest.approx([72, 30, 280])


def test_shifts_lose_only_the_hours_inside_them(run):
    shifts = "[{from: '06:00', to: '14:00', days: [mon, tue, wed, thu, fri]}]"
    kpis, gaps, _ = run(JANUARY + f"operating_time: {{shifts: {shifts}, holidays: [2024-01-01]}}")
    assert kpis.loc["A", ["scheduled_h", "downtime_h", "lost_h"]].tolist() == pytest.approx([176, 8, 2])
    assert gaps == pytest.approx([78, 32, 64])


def test_a_night_shift_is_an_hour_short_when_the_clocks_go_forward(run):
    settings = "timezone: Europe/Berlin\nperiod: {from: 2024-03-30, to: 2024-03-31}\n"
    settings += "operating_time: {shifts: {from: '22:00', to: '06:00', days: sat}}"
    kpis, _, _ = run(settings, "asset,start,end\nA,2024-03-30 10:00,2024-03-30 11:00")
    assert kpis.loc["A", "operating_h"] == pytest.approx(7)


def test_an_assets_coefficient_beats_the_sites_and_a_months_its_years(run):
    coefficients = "year,month,asset,coefficient\n2024,,,0.5\n2024,Feb,,0.25\n2024,1,a,80%"
    settings = "period: {from: 2024-01-01, to: 2024-02-29}\noperating_time: {utilisation: k.csv}"
    kpis, _, _ = run(settings, k=coefficients)
    assert kpis["operating_h"].tolist() == pytest.approx([744 * 0.8 + 696 * 0.25, 744 * 0.5 + 696 * 0.25])


def test_one_coefficient_for_all(run):
    kpis, _, _ = run(JANUARY + "operating_time: {utilisation: 0.5}")
    assert kpis["operating_h"].tolist() == pytest.approx([372, 372])


@pytest.mark.parametrize(
    ("coefficients", "words"),
    [
        ("year,coefficient\n2023,0.5", "no utilisation coefficient for 2024"),
        ("year,month,coefficient\n2024,2,0.5", "for 2024-01"),
        ("year,asset,coefficient\n2024,A,0.5", "for B for 2024"),
        ("year,coefficient\n2024,53", "row 2"),
        ("year,coefficient\n2024,0.5\n2024,0.6", "row 3"),
        ("year,asset,coefficient\n2024,,0.5\n2024,Z,0.6", "row 3"),
        ("year,hours\n2024,0.5", "`coefficient`"),
    ],
)
def test_bad_coefficients_are_refused(run, coefficients, words):
    with pytest.raises(InputError, match=words):
        run(JANUARY + "operating_time: {utilisation: k.csv}", k=coefficients)


@pytest.mark.parametrize("middle", ["1100", "11000", "110", "1400"], ids=["sound", "high", "low", "fast"])
def test_meter_readings_survive_a_slip(run, middle):
    days = {"01-01": 1000, "01-06": 1050, "01-11": middle, "01-21": 1200, "02-01": 1310}
    readings = "asset,date,hours\n" + "".join(f"A,2024-{day},{hours}\n" for day, hours in days.items())
    kpis, gaps, tables = run(JANUARY + "operating_time: {meter: meters.csv}", meters=readings)
    assert kpis["operating_h"].tolist() == pytest.approx([310, 743])
    assert gaps[0] == pytest.approx(145)
    assert tables["time_notes"]["text"].str.contains("follow the schedule: B").any()


def test_a_replaced_meter_is_bridged(run):
    readings = "asset,date,hours\nA,2024-01-01,9000\nA,2024-01-11,9100\nA,2024-01-21,30\nA,2024-02-01,140"
    assert run(JANUARY + "operating_time: {meter: m.csv}", m=readings)[0].loc[
        "A", "operating_h"
    ] == pytest.approx(310)


def test_the_asset_list_sets_service_and_adds_assets_that_never_failed(run):
    assets = "asset,class,in_service,out_of_service\na,Fan,2024-01-14,\nB,Fan,,2024-01-20\nC,Pump,,"
    kpis, _, tables = run(JANUARY + "assets: assets.csv", assets=assets)
    assert kpis["operating_h"].tolist() == pytest.approx([18 * 24 - 8, 20 * 24 - 1, 744])
    assert pd.isna(kpis.loc["C", "mtbf_h"])
    assert kpis.loc["C", "mtbf_lower_h"] == pytest.approx(744 / 2.995732)
    assert tables["kpis"].query("level == 'class'")["failures"].tolist() == [3, 0]


def test_a_long_silence_ends_service_but_a_sparse_asset_stays(run):
    busy = "".join(
        f"A,{day:%Y-%m-%d} 08:00,1\n" for day in pd.date_range("2024-01-02", "2024-03-01", freq="3D")
    )
    register = f"asset,start,hours\n{busy}B,2024-01-20 08:00,1\nB,2024-11-20 08:00,1"
    kpis, _, tables = run("period: {from: 2024-01-01, to: 2024-12-31}", register)
    assert tables["assets"]["is_in_service"].tolist() == [False, True]
    assert kpis["scheduled_h"].tolist() == pytest.approx([58 * 24 + 9, 8784])
    assert tables["time_notes"].query("is_warning")["text"].str.contains(r"A \(2024-02-28\)").any()


@pytest.mark.parametrize(("shape", "reason"), [(3, None), (1, "silent at the start")])
def test_a_quiet_start_is_in_service_if_the_failures_then_come_ever_faster(run, shape, reason):
    shares = [(0.3**shape + (1 - 0.3**shape) * n / 40) ** (1 / shape) for n in range(40)]
    days = [pd.Timestamp("2024-01-01") + pd.Timedelta(days=365 * share) for share in shares]
    register = "asset,start,hours\nB,2024-01-02 08:00,1\n" + "".join(f"A,{day:%F %R},1\n" for day in days)
    _, _, tables = run("period: {from: 2024-01-01, to: 2024-12-31}", register)
    assert tables["assets"]["reason"].iloc[0] == reason


def test_as_of_ends_the_period(run):
    kpis, gaps, _ = run(JANUARY, as_of=date(2024, 1, 17))
    assert (kpis.loc["A", "failures"], gaps) == (1, pytest.approx([348, 54]))


def test_a_failure_that_opens_the_records_only_starts_the_clock(run):
    kpis, gaps, _ = run("")
    assert kpis.loc["A", "failures"] == 2
    assert gaps == pytest.approx([float("nan"), 110, 14], nan_ok=True)


def test_a_stop_across_the_start_brings_hours_but_is_no_failure_of_the_period(run):
    kpis, _, _ = run(JANUARY, STOPS + "B,2023-12-31 20:00,2024-01-01 03:00,Breakdown")
    assert kpis.loc["B", ["failures", "downtime_h", "mttr_h"]].tolist() == pytest.approx([1, 4, 1])


def test_lives_keep_their_whole_length_and_a_fitted_part_is_censored(run):
    register = "asset,installed,removed\nA,2023-12-22,2024-01-11\nA,2024-01-21,"
    kpis, gaps, tables = run(JANUARY, register)
    assert gaps == pytest.approx([480, 264])
    assert kpis.loc["A", ["failures", "operating_h"]].tolist() == pytest.approx([1, 504])
    assert tables["intervals"].query("level == 'asset'")["is_running"].tolist() == [False, True]


def test_a_meter_that_was_not_new_starts_at_its_first_reading(run):
    register = "asset,age\n" + "".join(f"A,{age}\n" for age in (12000, 12100, 12350, 12400))
    kpis, gaps, _ = run("registers: {files: registers/*, columns: {asset: asset, age: age}}", register)
    assert kpis.loc["A", "operating_h"] == 400
    assert gaps[1:] == [100, 250, 50]


def test_a_stray_date_is_counted_but_does_not_stretch_the_period(run):
    rows = [f"A,{day:%Y-%m-%d} 08:00,1\n" for day in pd.date_range("2024-01-01", "2024-03-31")]
    kpis, _, tables = run("", "asset,start,hours\n" + "".join(rows) + "A,2024-08-15 09:30,1")
    assert kpis.loc["A", ["failures", "scheduled_h"]].tolist() == [92, 91 * 24]
    assert tables["time_notes"]["text"].str.contains("2024-08-15").any()


def test_a_silent_class_speaks_for_its_sparse_assets(run):
    days = pd.date_range("2024-09-01", "2024-12-31", freq="5D")
    register = "asset,start,hours\nA,2024-01-05 08:00,1\n"
    register += "".join(f"N{n},{day:%Y-%m-%d} 08:00,1\n" for n, day in enumerate(days))
    assets = "asset,class\nA,old\n" + "".join(f"N{n},new\n" for n in range(len(days)))
    kpis, _, _ = run("period: {from: 2024-01-01, to: 2024-12-31}\nassets: a.csv", register, a=assets)
    assert kpis.loc[["A", "N20"], "scheduled_h"].tolist() == [8784, 122 * 24 - 8]


def test_when_the_whole_site_falls_silent_it_is_the_export_that_ended(run):
    rows = [
        f"{'AB'[day.day % 2]},{day:%Y-%m-%d} 08:00,1\n" for day in pd.date_range("2024-01-01", "2024-03-31")
    ]
    kpis, _, tables = run("period: {from: 2024-01-01, to: 2024-12-31}", "asset,start,hours\n" + "".join(rows))
    assert kpis["scheduled_h"].tolist() == [91 * 24] * 2
    assert tables["assets"]["is_in_service"].all()
    assert tables["time_notes"].query("is_warning")["text"].str.contains("after 2024-03-31").any()


def test_an_asset_list_under_other_names_is_warned_of(run):
    _, _, tables = run(JANUARY + "assets: a.csv", a="asset,class\nFan A,Fan\nFan B,Fan")
    assert tables["time_notes"].query("is_warning")["text"].str.contains("Fan A, Fan B").any()
