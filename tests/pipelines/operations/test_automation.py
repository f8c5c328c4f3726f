"""The schedules, the sensor and the checks, without a daemon."""

import gc
import tracemalloc
from datetime import date

import dagster as dg
import pytest

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.orchestration.definitions import build_definitions
from wearline.pipelines.orchestration.instance import open_instance
from wearline.pipelines.orchestration.standing_orders import timetable
from wearline.pipelines.orchestration.watching import Watch, observe


@pytest.fixture
def deployment(plant, out):
    return Deployment((plant.parent,), out, with_pdf=False)


@pytest.fixture
def tick(deployment, monkeypatch):
    """Evaluate the sensor of changed inputs once, and give the job and site of each run that it asks for."""
    monkeypatch.setenv("WEARLINE_SETTLE_SECONDS", "0")
    definitions = build_definitions(deployment, is_unattended=True)
    sensor, repository = definitions.resolve_sensor_def("changed_inputs"), definitions.get_repository_def()
    cursor = None

    def evaluate():
        nonlocal cursor
        with dg.build_sensor_context(
            instance_ref=instance.get_ref(), cursor=cursor, repository_def=repository
        ) as context:
            result = sensor.evaluate_tick(context)
        cursor = result.cursor
        return [(request.job_name, request.partition_key) for request in result.run_requests]

    with open_instance(deployment.output) as instance:
        yield evaluate


def test_the_sensor_fires_once_for_each_new_content(tick, plant, make_site, register):
    stops = plant / "registers/stops.csv"
    assert [tick(), tick(), tick()] == [[], [("build_report", "plant")], []]
    stops.write_text(register(3))
    assert tick() + tick() == []
    stops.write_text(register(4))
    assert tick() + tick() == [("build_report", "plant")]
    make_site({"registers/a.csv": register(2), "site.yaml": "email: {to: a@example.com}"}, "sites/new")
    assert tick() + tick() == [("build_and_send_report", "new")]


def test_a_broken_site_is_run_so_that_it_fails_aloud(tick, make_site):
    make_site({"site.yaml": "nmae: x"}, "sites/broken")
    assert [site for _, site in tick() + tick()] == ["broken", "plant"]


def test_a_file_is_left_until_it_has_finished_copying(plant):
    watch = Watch()
    for now in range(0, 100, 10):
        with (plant / "registers/stops.csv").open("a") as file:
            file.write("more")
        watch = observe(plant, watch, now)
    assert observe(plant, watch, now + 10).content == ""
    assert observe(plant, watch, now + 20).content != ""


def test_a_hundred_ticks_leave_nothing_behind(tick):
    def memory_after(ticks):
        for _ in range(ticks):
            tick()
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    memory_after(5)
    tracemalloc.start()
    try:
        settled = memory_after(5)
        assert memory_after(100) - settled < 200_000
    finally:
        tracemalloc.stop()


def test_each_site_has_its_schedule_in_its_own_zone(deployment, make_site):
    make_site({"site.yaml": 'schedule: "0 6 * * MON"\ntimezone: Australia/Perth'}, "sites/north plant")
    make_site({"site.yaml": 'schedule: "30 5 1 * *"'}, "sites/north-plant")
    schedules = build_definitions(deployment, is_unattended=True).get_repository_def().schedule_defs
    assert {(schedule.cron_schedule, schedule.execution_timezone) for schedule in schedules} == {
        ("0 6 * * MON", "Australia/Perth"),
        ("30 5 1 * *", "UTC"),
    }


def test_a_bad_edit_does_not_silence_the_schedule(deployment, plant):
    (plant / "site.yaml").write_text('schedule: "0 6 * * MON"\nnmae: x')
    assert timetable(deployment) == {"plant": ("0 6 * * MON", "UTC")}
    (plant / "site.yaml").write_text('schedule: "0 7 * * MON"')
    timetable(deployment)
    (plant / "site.yaml").write_text("schedule: [")
    assert timetable(deployment) == {"plant": ("0 7 * * MON", "UTC")}


@pytest.mark.parametrize(("as_of", "bad_rows"), [(date(2024, 3, 10), 0), (None, 1)])
def test_the_warehouse_alone_is_made_from_todays_inputs_and_checked(
    plant, out, register, query, as_of, bad_rows
):
    (plant / "registers/stops.csv").write_text(register(9) + "CV-01,some day,,Belt torn\n" * bad_rows)
    job = build_definitions(Deployment((plant,), out, as_of, with_pdf=False)).resolve_job_def("build_report")
    with open_instance(out) as instance:
        instance.add_dynamic_partitions("site", ["plant"])
        result = job.execute_in_process(
            instance=instance, partition_key="plant", asset_selection=[dg.AssetKey("warehouse")]
        )
    assert query(out / "plant", "SELECT failures FROM kpis WHERE level = 'site'") == [(9,)]
    assert (out / "plant/report.html").exists()
    assert {check.check_name: check.passed for check in result.get_asset_check_evaluations()} == {
        "data_quality": not bad_rows,
        "register_is_fresh": as_of is not None,
        "declared_values": True,
    }
