"""Who hears of faults, and how often: the daemon's sensors and schedules, without a daemon."""

import os
import shutil
import sqlite3
import time
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

import dagster as dg
import pytest

from wearline.pipelines.cli.serve import _refuse_bad_setup
from wearline.pipelines.deployment import Deployment
from wearline.pipelines.mail.sending import send_report
from wearline.pipelines.orchestration.definitions import build_definitions
from wearline.pipelines.orchestration.failed_runs import record_failure
from wearline.pipelines.orchestration.health import look_after, telling_of_failure
from wearline.pipelines.orchestration.instance import open_instance
from wearline.pipelines.orchestration.standing_orders import timetable
from wearline.pipelines.publishing.layout import WAITING_LIST, SiteOutput, WaitingList
from wearline.pipelines.publishing.publisher import publish
from wearline.pipelines.site import load_site
from wearline.pipelines.site_run import SiteRun
from wearline.transforms.errors import InputError

IT, MANAGER, PLANNER = "it@example.com", "manager@example.com", "planner@example.com"
WEEKLY = 'schedule: "0 6 * * MON"\n'
WITH_ALERTS = f"{WEEKLY}email: {{to: [{MANAGER}, {PLANNER}], alerts: {IT}, on_change: false}}\n"
AS_RELEASED = f"{WEEKLY}email: {{to: [{MANAGER}, {PLANNER}]}}\n"
MINUTE_S, HOUR_S, DAY_S = 60, 3600, 86_400
LATELY = [date.today() - timedelta(days=ago) for ago in (3, 2, 1)]


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    """A site with fresh records, and its output."""
    root = tmp_path_factory.mktemp("published")
    (root / "sites/plant/registers").mkdir(parents=True)
    rows = "".join(f"CV-01,{day} 08:00,{day} 10:00\n" for day in LATELY)
    (root / "sites/plant/registers/stops.csv").write_text(f"asset,start,end\n{rows}")
    with closing(SiteRun(Deployment((root / "sites",), root / "out", with_pdf=False), "plant")) as run:
        publish(run, "shared")
    return root


class Server:
    """The site `plant`, which the daemon has seen once."""

    def __init__(self, root, settings, inbox, clock):
        self.site, self.inbox, self.clock = root / "sites/plant", inbox, clock
        self.deployment = Deployment((root / "sites",), root / "out", with_pdf=False)
        self.output = SiteOutput(root / "out", "plant")
        (self.site / "site.yaml").write_text(settings)
        assert self.told_after(0) == []

    def told_after(self, *waits_s):
        """The subject and recipients of each message that comes of looking after each wait."""
        before = len(self.inbox.messages)
        for wait_s in waits_s:
            self.clock.advance(wait_s)
            look_after(self.deployment)
        return list(zip(self.inbox.subjects[before:], self.inbox.recipients[before:], strict=True))

    def send(self):
        return send_report(load_site(self.site), self.output)

    def fail(self, cause):
        record_failure(self.output, cause, time.time(), was_to_send=True)

    @property
    def last_text(self):
        return self.inbox.messages[-1].get_content()


@pytest.fixture
def serve(published, tmp_path, mail_server, clock):
    shutil.copytree(published, tmp_path, dirs_exist_ok=True)
    return lambda settings=WITH_ALERTS: Server(tmp_path, settings, mail_server(), clock)


@pytest.fixture
def forbid(monkeypatch):
    """Refuse entry to a folder, as chmod can't when the tests run as root."""

    def folder(closed):
        closed.mkdir(exist_ok=True)
        for name in ("stat", "scandir"):
            real = getattr(os, name)

            def guarded(path, *arguments, name=name, real=real, **options):
                place = None if isinstance(path, int) else Path(path)
                if place and (closed in place.parents or (name == "scandir" and place == closed)):
                    raise PermissionError(13, "Permission denied", str(path))
                return real(path, *arguments, **options)

            monkeypatch.setattr(os, name, guarded)

    return folder


def tick(deployment, instance, name, cursor=None):
    repository = build_definitions(deployment, is_unattended=True).get_repository_def()
    with dg.build_sensor_context(
        instance_ref=instance.get_ref(), cursor=cursor, repository_def=repository
    ) as context:
        return repository.get_sensor_def(name).evaluate_tick(context)


def test_a_fault_is_told_once_and_then_after_a_day_and_weekly(serve):
    server = serve()
    server.fail("process 101 ran out of memory")
    assert server.told_after(0) == [("Wearline alert: plant: the run failed", [IT])]
    server.fail("process 202 ran out of memory")
    assert server.told_after(MINUTE_S, HOUR_S, 20 * HOUR_S) == []
    reminder = [("Reminder: plant: the run failed", [IT])]
    assert server.told_after(4 * HOUR_S) == reminder and server.told_after(6 * DAY_S) == []
    assert server.told_after(DAY_S) == reminder
    server.fail("stops.csv is empty")
    assert len(server.told_after(0)) == 1 and "stops.csv is empty" in server.last_text


@pytest.mark.parametrize(("settings", "told"), [(WITH_ALERTS, [IT]), (AS_RELEASED, [MANAGER, PLANNER])])
def test_only_administrators_get_paths_and_a_broken_file_keeps_its_recipients(serve, settings, told):
    server = serve(settings)
    (server.site / "site.yaml").write_text("email: [")
    server.fail(f"{server.site}/site.yaml, line 1: this is not valid YAML.")
    assert server.told_after(0) == [("Wearline alert: plant: the run failed", told)]
    assert "site.yaml, line 1" in server.last_text
    assert (str(server.site.parent) in server.last_text) == (told == [IT])


@pytest.mark.parametrize(
    ("settings", "told"),
    [("email: [", IT), ("email: {to: nobody, alerts: new@example.com}", "new@example.com")],
)
def test_a_site_that_was_never_sound_still_finds_someone_to_tell(serve, make_site, settings, told):
    server = serve()
    make_site({"site.yaml": settings}, "sites/new")
    record_failure(SiteOutput(server.output.output, "new"), "bad settings", time.time(), was_to_send=False)
    assert server.told_after(0) == [("Wearline alert: new: the run failed", [told])]


@pytest.mark.parametrize("is_emptied", [True, False])
def test_a_dropped_mount_keeps_the_schedule_and_is_told(serve, tmp_path, is_emptied):
    server, sites = serve(), tmp_path / "sites"
    sites.rename(tmp_path / "away")
    if is_emptied:
        sites.mkdir()
    assert timetable(Deployment((sites,), tmp_path / "out")) == {"plant": ("0 6 * * MON", "UTC")}
    assert timetable(Deployment((tmp_path / "other",), tmp_path / "out")) == {}
    assert server.told_after(0) == []
    assert server.told_after(MINUTE_S, MINUTE_S) == [("Wearline alert: the sites' folder has no sites", [IT])]
    assert str(sites) in server.last_text
    shutil.copytree(tmp_path / "away", sites, dirs_exist_ok=True)
    assert server.told_after(MINUTE_S, MINUTE_S) == [("Resolved: the sites' folder has no sites", [IT])]


def test_readers_hear_of_a_missing_site_until_it_is_retired(serve, tmp_path):
    server = serve(AS_RELEASED)
    shutil.rmtree(server.site)
    [(subject, recipients)] = server.told_after(0, MINUTE_S)
    assert "missing" in subject and recipients == [MANAGER, PLANNER] and str(tmp_path) not in server.last_text
    (server.output.state / "orders.json").unlink()
    assert server.told_after(2 * DAY_S) == [] and timetable(server.deployment) == {}


def test_a_lost_site_yaml_is_told_and_the_missed_report_goes_when_it_is_back(serve, monkeypatch):
    monkeypatch.setenv("WEARLINE_SETTLE_SECONDS", "0")
    server = serve()
    with open_instance(server.output.output) as instance:
        cursor = None
        for _ in range(2):
            cursor = tick(server.deployment, instance, "changed_inputs", cursor).cursor
        record_failure(server.output, "a fault of a moment ago", time.time(), was_to_send=False)
        (server.site / "site.yaml").unlink()
        assert "site.yaml is missing" in server.told_after(0, MINUTE_S)[0][0]
        repository = build_definitions(server.deployment, is_unattended=True).get_repository_def()
        with dg.build_schedule_context(instance, repository_def=repository) as context:
            assert repository.get_schedule_def("plant_schedule").evaluate_tick(context).run_requests == []
        (server.site / "site.yaml").write_text(WITH_ALERTS)
        cursor = tick(server.deployment, instance, "changed_inputs", cursor).cursor
        owed = tick(server.deployment, instance, "changed_inputs", cursor)
        assert [request.job_name for request in owed.run_requests] == ["build_and_send_report"]
        server.send()
        assert tick(server.deployment, instance, "changed_inputs", owed.cursor).run_requests == []


@pytest.mark.parametrize(("folder", "reminders"), [("lost+found", 0), ("plant/registers/2023", 1)])
def test_an_unreadable_folder_stops_nothing_and_is_told(serve, forbid, tmp_path, folder, reminders):
    server = serve()
    forbid(tmp_path / "sites" / folder)
    assert list(server.deployment.sites()) == list(timetable(server.deployment)) == ["plant"]
    [(subject, recipients)] = server.told_after(0, MINUTE_S)
    assert "can't be read" in subject and recipients == [IT] and folder in server.last_text
    assert len(server.told_after(2 * DAY_S)) == reminders


def test_a_site_that_turns_unreadable_keeps_its_schedule(serve, forbid, make_site):
    server = serve()
    make_site({"site.yaml": ""}, "sites/quarry")
    forbid(server.site)
    assert list(timetable(server.deployment)) == ["plant"]
    assert server.told_after(0, MINUTE_S) == [
        ("Wearline alert: plant: its folder is missing or unreadable", [IT])
    ]


@pytest.mark.parametrize(("settings", "told"), [(WITH_ALERTS, [IT]), (AS_RELEASED, [MANAGER, PLANNER])])
def test_a_stale_register_is_told(serve, settings, told):
    server = serve(settings)
    server.send()
    assert server.told_after(40 * DAY_S) == []
    assert server.told_after(5 * DAY_S, MINUTE_S) == [("Wearline alert: plant: the register is stale", told)]
    assert "46 days old" in server.last_text


def test_a_week_with_no_report_is_told_before_the_register_is_stale(serve):
    server = serve()
    server.send()
    assert (
        server.told_after(3 * DAY_S) == [] and server.send().sent == [] and server.told_after(4 * DAY_S) == []
    )
    assert server.send().sent == []
    assert server.told_after(0) == [("Wearline alert: plant: the register is stale", [IT])]


def test_a_study_of_the_past_is_never_stale(serve):
    assert serve(f"{WITH_ALERTS}period: {{to: {LATELY[-1]}}}").told_after(100 * DAY_S) == []


def test_the_daemon_retries_for_days_and_tells_of_mail_that_waits(serve):
    server = serve()
    server.inbox.replies[MANAGER] = ["451 try later"] * 50
    assert server.send().sent == [PLANNER]
    assert server.told_after(0, 31 * MINUTE_S) == []
    assert server.told_after(31 * MINUTE_S) == [("Wearline alert: plant: the report was not delivered", [IT])]
    assert MANAGER in server.last_text and "451 try later" in server.last_text
    server.inbox.replies.clear()
    server.clock.advance(4 * DAY_S)
    with open_instance(server.output.output) as instance:
        tick(server.deployment, instance, "faults_and_outbox")
    assert server.inbox.recipients[-2:] == [[MANAGER], [IT]]
    assert [subject.partition(":")[0] for subject in server.inbox.subjects[-2:]] == [
        "Reliability report",
        "Resolved",
    ]


def test_an_alert_that_the_server_refuses_is_logged_and_waits_too(serve):
    server = serve()
    server.inbox.data_replies = ["554 closed"]
    server.fail("stops.csv is empty")
    log = "\n".join(look_after(server.deployment))
    assert "stops.csv is empty" in log and "554 closed" in log
    assert server.told_after(HOUR_S) == [("Wearline alert: plant: the run failed", [IT])]


@pytest.mark.parametrize(("settings", "told"), [(WITH_ALERTS, [[IT]]), (AS_RELEASED, [])])
def test_a_failed_run_from_the_command_line_is_told_to_administrators_alone(serve, settings, told):
    server = serve(settings)
    with pytest.raises(InputError), telling_of_failure(server.output, is_to_send=True):
        raise InputError("stops.csv", "it is empty", "Export it again.")
    assert server.inbox.recipients == told


def test_a_database_that_is_down_is_told_and_its_report_follows_when_it_is_up(serve, monkeypatch, tmp_path):
    monkeypatch.setenv("WEARLINE_SETTLE_SECONDS", "0")
    monkeypatch.setenv("CMMS_URL", f"sqlite:///{tmp_path / 'cmms.db'}")
    server = serve(f"{WITH_ALERTS}registers: [{{database: CMMS_URL, query: SELECT * FROM stops}}]")
    last_good = server.output.report.read_bytes()
    job = build_definitions(server.deployment, is_unattended=True).resolve_job_def("build_and_send_report")
    with open_instance(server.output.output) as instance:
        instance.add_dynamic_partitions("site", ["plant"])
        options = {"instance": instance, "partition_key": "plant", "tags": {"wearline/site": "plant"}}
        failed = job.execute_in_process(**options, raise_on_error=False)
        sensor = build_definitions(server.deployment, is_unattended=True).resolve_sensor_def("failed_runs")
        context = dg.build_run_status_sensor_context(
            "failed_runs", failed.get_run_failure_event(), instance, failed.dagster_run, partition_key="plant"
        )
        sensor(context.for_run_failure())
        assert server.inbox.subjects == ["Wearline alert: plant: the run failed"]
        assert "CMMS_URL" in server.last_text and server.output.report.read_bytes() == last_good

        with closing(sqlite3.connect(tmp_path / "cmms.db")) as cmms, cmms:
            cmms.execute("CREATE TABLE stops (asset, start, finish)")
            cmms.executemany(
                "INSERT INTO stops VALUES ('CV-01', ?1 || ' 08:00', ?1 || ' 10:00')", zip(map(str, LATELY))
            )
        cursor = None
        for _ in range(2):
            cursor = tick(server.deployment, instance, "changed_inputs", cursor).cursor
        assert tick(server.deployment, instance, "changed_inputs", cursor).run_requests == []
        server.clock.advance(HOUR_S)
        [again] = tick(server.deployment, instance, "changed_inputs", cursor).run_requests
        assert again.job_name == job.name and job.execute_in_process(**options).success
    assert [subject.partition(":")[0] for subject in server.inbox.subjects[1:]] == [
        "Reliability report",
        "Resolved",
    ]


def test_a_result_that_could_not_be_replaced_is_told_until_it_is(serve):
    server = serve()
    listed = server.output.folder / WAITING_LIST
    listed.write_text(WaitingList(run_id="later", blocked=["tables.xlsx"]).model_dump_json())
    assert server.told_after(0) == [("Wearline alert: plant: a result holds an earlier run", [IT])]
    assert "tables.xlsx" in server.last_text
    listed.unlink()
    assert len(server.told_after(MINUTE_S, 2 * DAY_S)) == 1


def test_the_command_names_an_unreadable_folder_and_alerts_when_it_fails(serve, wearline, forbid):
    server = serve()
    forbid(server.site.with_name("lost+found"))
    (server.site / "registers/stops.csv").write_text("")
    code, said = wearline("run", server.site.parent, "--email")
    assert code == 2 and "lost+found can't be read" in said
    assert server.inbox.recipients == [[IT]] and "the file is empty" in server.last_text


def test_the_server_starts_without_its_folder_only_if_it_has_known_sites_there(serve, free_port):
    server = serve()
    shutil.rmtree(server.site.parent)
    _refuse_bad_setup(server.deployment, free_port())
    shutil.rmtree(server.output.state)
    with pytest.raises(InputError, match="no such file or folder"):
        _refuse_bad_setup(server.deployment, free_port())
