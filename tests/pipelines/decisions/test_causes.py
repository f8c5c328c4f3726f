"""What an action may name as a cause, on small simulated logs."""

import numpy as np
import pandas as pd
import pytest

START = pd.Timestamp("2023-01-01")
MACHINES = [f"Press {number}" for number in range(1, 7)]


def rows(remark, count=8, hours=2.0, machines=MACHINES, **columns):
    random = np.random.default_rng(sum(f"{remark}{columns}".encode()))
    starts = START + pd.to_timedelta(random.uniform(0, 8700, count * len(machines)), unit="h").floor("min")
    return pd.DataFrame(
        {
            "Machine": np.repeat(machines, count),
            "Start": starts,
            "Hours down": hours,
            "Remark": remark,
            **columns,
        }
    )


@pytest.fixture
def advised(make_site, tables_of):
    def run(*frames, settings=""):
        log = pd.concat(frames).sort_values("Start").assign(Type="Breakdown").to_csv(index=False)
        site = make_site({"site.yaml": f"lines: {{}}\n{settings}", "registers/log.csv": log})
        return tables_of(site, "actions", "problems")

    return run


@pytest.mark.parametrize(
    "remark", ["Socket nil", "Inspection delay", "no manpower", "Wrong entry", "Rack delay from supplier"]
)
def test_a_shortage_is_passed_on_and_not_mended(advised, remark):
    tables = advised(rows(remark, 4, hours=10), rows("Bearing noisy"), rows("Hose leaking"))
    actions = tables["actions"]
    assert set(actions["unit"][actions["kind"] == "reduce_loss"]) == {"bearing", "hose"}
    assert tables["problems"]["is_cause"].sum() == 2
    assert remark in actions["evidence"][actions["kind"] == "record_causes"].item()


def test_a_time_delay_relay_is_a_part(advised):
    actions = advised(rows("Time delay relay burnt", 4, hours=10), rows("Hose leaking"), rows("Belt torn"))[
        "actions"
    ]
    assert "relay" in actions["unit"].iloc[0]
    assert "record_causes" not in set(actions["kind"])


def test_a_log_that_calls_everything_a_delay_still_gets_advice(advised):
    actions = advised(rows("Feeder delay", hours=5), rows("Chute delay"))["actions"]
    assert actions["unit"].head(2).tolist() == ["feeder", "chute"]


def test_the_shop_that_a_machine_stands_in_is_no_cause(advised):
    shops = [
        rows("down", 20, machines=MACHINES[:3], Shop="North"),
        rows("down", 20, machines=MACHINES[3:], Shop="East"),
    ]
    actions = advised(*shops, settings="registers: [{columns: {subsystem: Shop}}]")["actions"]
    assert actions["kind"].tolist() == ["record_causes"]


def test_the_positions_of_one_part_make_one_action(advised):
    wheels = [rows("punctured", 3, hours=5, Part=f"WHEEL {at}") for at in ("TDI", "TEI", "TEE")]
    others = rows("noisy", Part="FAN"), rows("leaking", Part="PUMP")
    actions = advised(*wheels, *others, settings="registers: [{columns: {subsystem: Part}}]")["actions"]
    assert [unit for unit in actions["unit"] if "WHEEL" in unit] == ["WHEEL"]


def test_two_huge_entries_are_dated_and_promise_no_saving(advised):
    huge = rows("Boom cracked", 1, hours=300, machines=MACHINES[:2])
    huge["Start"] = pd.to_datetime(["2023-03-05 08:00", "2023-09-14 08:00"])
    actions = advised(huge, rows("Boom crack", 1, hours=1), rows("Hose leaking", hours=8))["actions"]
    assert actions["unit"].head(2).tolist() == ["hose", "boom"]
    assert "(5 Mar and 14 Sep 2023)" in actions["action"].iloc[1]
    assert pd.isna(actions["hours_saved_per_year"].iloc[1])


def test_a_job_written_by_two_trades_loses_its_hours_once(advised):
    job = rows("Hose leaking", hours=4)
    tables = advised(job, job.assign(Start=job["Start"] + pd.Timedelta(hours=1)), rows("Belt torn"))
    lost_h = tables["problems"]["downtime_h"].iloc[0]
    assert lost_h == pytest.approx(48 * 5, rel=0.04)
    assert f"lost {round(lost_h, -1):.0f} h" in tables["actions"]["evidence"].iloc[0]


def test_a_row_after_the_period_counts_for_no_action(advised):
    late = rows("Hose leaking", 1, hours=900, machines=MACHINES[:1]).assign(Start=pd.Timestamp("2024-06-01"))
    actions = advised(
        rows("Hose leaking"), rows("Belt torn", hours=1), late, settings="period: {to: 2023-12-31}"
    )["actions"]
    assert actions["evidence"].iloc[0].startswith("48 failures lost 96 h")


def test_a_parts_name_chooses_its_step_where_the_site_records_trades(advised):
    trades = rows("Sensor faulty", hours=4, Trade="E1"), rows("Gate faulty", Trade="M2")
    actions = advised(*trades, settings="registers: [{columns: {subsystem: Trade}}]")["actions"]
    assert actions["action"].iloc[0].startswith("“sensor” on 6 machines: find whether the signal is true")


def test_a_problem_that_is_half_alterations_is_no_cause_in_the_table_either(advised):
    moved, faulty = rows("Relocate panel", 1, hours=50), rows("Panel", 1)
    problems = advised(moved, faulty, rows("Hose leaking"), rows("Belt torn"))["problems"]
    assert problems["problem"][~problems["is_cause"].astype(bool)].tolist() == ["panel"]
