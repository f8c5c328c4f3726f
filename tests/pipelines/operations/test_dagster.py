"""Wearline as Dagster's users meet it: merged with their own definitions, in the UI, and on a share."""

import logging
import re
from http.client import HTTPConnection
from pathlib import Path, PurePosixPath, PureWindowsPath
from types import SimpleNamespace
from urllib.parse import urlsplit

import dagster as dg
import platformdirs
import psutil
import pytest

from wearline.data import example_sites
from wearline.pipelines.cli.report_server import serving_reports
from wearline.pipelines.deployment import Deployment
from wearline.pipelines.orchestration import checks
from wearline.pipelines.orchestration.definitions import build_definitions
from wearline.pipelines.orchestration.home import dagster_home, is_on_share
from wearline.pipelines.orchestration.instance import open_instance
from wearline.pipelines.orchestration.launch import Launcher
from wearline.pipelines.orchestration.metadata import headline_figures
from wearline.reports.results import Results

DOCS = Path(__file__).parents[3] / "docs"
WAREHOUSE = dg.AssetKey("warehouse")


def mount(place, kind, options="rw"):
    return SimpleNamespace(mountpoint=str(place), fstype=kind, opts=options)


def test_the_documented_merge_leaves_each_side_its_own(plant, out, query):
    @dg.asset(deps=["report"])
    def orders():
        return 1

    @dg.asset(partitions_def=dg.StaticPartitionsDefinition(["plant"]))
    def dashboard():
        raise RuntimeError("theirs")

    theirs = dg.Definitions(
        assets=[orders, dashboard],
        jobs=[dg.define_asset_job("nightly", [orders]), dg.define_asset_job("boards", [dashboard])],
        executor=dg.multiprocess_executor,
        loggers={"quiet": dg.logger(lambda _: logging.getLogger("quiet"))},
    )
    example = re.search(r"```python\n(.*?)```", (DOCS / "dagster.md").read_text(), re.DOTALL)[1]
    names = {"your_defs": theirs}
    exec(
        example.replace("/srv/wearline/sites", plant.parent.as_posix()).replace(
            "/srv/wearline/output", out.as_posix()
        ),
        names,
    )
    merged = names["defs"]
    dg.Definitions.validate_loadable(merged)
    assert merged.resolve_job_def("nightly").executor_def is dg.multiprocess_executor
    assert merged.resolve_sensor_def("changed_inputs")
    for name in ("build_report", "build_and_send_report", "compare_sites"):
        job = merged.resolve_job_def(name)
        assert job.executor_def is dg.in_process_executor
        assert not job.asset_layer.executable_asset_keys & {orders.key, dashboard.key}
    ours = dg.AssetSelection.tag("wearline", "").resolve(merged.resolve_asset_graph())
    assert merged.resolve_asset_graph().materializable_asset_keys - ours == {orders.key, dashboard.key}

    with open_instance(out) as instance:
        instance.add_dynamic_partitions("site", ["plant"])
        run = {"instance": instance, "partition_key": "plant"}
        assert merged.resolve_job_def("build_report").execute_in_process(**run).success
        assert not merged.resolve_job_def("boards").execute_in_process(**run, raise_on_error=False).success
        assert merged.resolve_job_def("compare_sites").execute_in_process(instance=instance).success
    assert query(out / "plant", "SELECT failures FROM kpis WHERE level = 'site'") == [(3,)]
    assert "failed" not in (out / "fleet.html").read_text()


def test_each_run_has_its_numbers_its_sources_and_its_own_report(plant, out, register, free_port):
    def fetch(link):
        connection = HTTPConnection(urlsplit(link).netloc)
        connection.request("GET", urlsplit(link).path)
        with connection.getresponse() as response:
            return response.status, response.read()

    (plant / "site.yaml").write_text("name: North")
    with serving_reports(out, free_port()) as url, open_instance(out) as instance:
        deployment = Deployment((plant,), out, with_pdf=False, reports_url=url)
        launcher = Launcher(deployment, instance)
        first = launcher.run_site("plant")["report"]
        first_report = (out / "plant/report.html").read_bytes()
        (plant / "registers/stops.csv").write_text(register(5))
        second = launcher.run_site("plant")["report"]
        assert fetch(first["link"]) == (200, first_report)
        assert fetch(second["link"]) == (200, (out / "plant/report.html").read_bytes()) != (200, first_report)
        for path in ("history/../report.html", "history/", "inputs/a/report.html"):
            assert fetch(f"{url}/plant/{path}")[0] == 404
        [seen] = instance.fetch_observations(dg.AssetKey("registers"), limit=1).records

    assert (first["failures"], second["failures"]) == (3, 5)
    figures = {"mtbf_h": 22, "mttr_h": 2, "downtime_h": 10, "availability": 22 / 24}
    assert {name: second[name] for name in figures} == pytest.approx(figures) and "cost" not in second
    assert seen.partition_key == "plant"
    assert [row.data["file"] for row in seen.asset_observation.metadata["read"].records] == [
        "registers/stops.csv"
    ]
    registers = build_definitions(deployment).resolve_asset_graph().get(dg.AssetKey("registers"))
    assert registers.is_external and registers.child_keys == {dg.AssetKey("raw_rows")}


def test_a_site_of_models_alone_has_their_numbers(tables_of):
    [tippler] = [site for site in example_sites() if site.name == "tippler"]
    tables = tables_of(tippler, "kpis", "system_results", "fault_tree_results")
    figures = headline_figures(Results(tables, "Tippler", "1"))
    systems = tables["system_results"].set_index("system")["availability"]
    assert len(systems) and all(
        figures[f"availability of {name}"] == share for name, share in systems.items()
    )


def test_executing_all_checks_checks_every_site_and_publishes_nothing(plant, make_site, out):
    make_site({"registers/stops.csv": b""}, "sites/broken")
    job = build_definitions(Deployment((plant.parent,), out)).resolve_implicit_global_asset_job_def()
    keys = {dg.AssetCheckKey(WAREHOUSE, name) for name in checks.DESCRIPTIONS}
    with open_instance(out) as instance:
        instance.add_dynamic_partitions("site", ["plant", "broken"])
        instance.report_runless_asset_event(dg.AssetMaterialization(WAREHOUSE, partition="plant"))
        only_checks = job.get_subset(asset_selection=set(), asset_check_selection=keys)
        evaluations = only_checks.execute_in_process(instance=instance).get_asset_check_evaluations()
        history = instance.event_log_storage.get_asset_check_execution_history(
            dg.AssetCheckKey(WAREHOUSE, "data_quality"), limit=9
        )
    results = [each for each in evaluations if each.partition is None]
    quality = {result.check_name: result for result in results}["data_quality"]
    assert len(results) == len(keys) and not quality.passed
    assert quality.metadata["finding"].value == "1 of 2 sites passed. Not passed: broken."
    assert "the file is empty" in quality.metadata["site broken"].value
    assert {each.partition: each.evaluation.passed for each in history} == {
        "plant": True,
        "broken": False,
        None: False,
    }
    assert not (out / "plant").exists()


def test_records_leave_a_share_and_take_their_history(tmp_path, out, monkeypatch):
    monkeypatch.setattr(platformdirs, "user_state_path", lambda *_, **__: tmp_path / "local")

    def on_the_share():
        return {path: path.stat().st_mtime_ns for path in out.rglob("*.db*")}

    @dg.asset
    def earlier():
        return dg.MaterializeResult()

    with open_instance(out) as released:
        run_id = dg.materialize([earlier], instance=released).run_id
    before = on_the_share()
    assert before and not (tmp_path / "local").exists()

    monkeypatch.setattr(psutil, "disk_partitions", lambda all: [mount(out, "cifs")])
    for count in (2, 3):
        with open_instance(out) as instance:
            assert instance.get_run_by_id(run_id).is_success
            dg.materialize([earlier], instance=instance)
            assert len(instance.fetch_materializations(earlier.key, limit=9).records) == count
    assert dagster_home(out).is_relative_to(tmp_path / "local") and on_the_share() == before

    with open_instance(out / "new") as instance:
        assert instance.get_runs() == []
    assert not list((out / "new").rglob("*.db"))
    monkeypatch.setenv("DAGSTER_HOME", str(out / "chosen"))
    assert dagster_home(out) == out / "chosen"


@pytest.mark.parametrize(
    ("path", "is_shared"),
    [
        (PurePosixPath("/srv/output"), False),
        (PurePosixPath("/mnt/nas/output"), True),
        (PurePosixPath("/mnt/nas/disk/output"), False),
        (PurePosixPath("/mnt/nasty"), False),
        (PurePosixPath("/mnt/ssh/output"), True),
        (PureWindowsPath("C:/output"), False),
        (PureWindowsPath("//?/C:/output"), False),
        (PureWindowsPath("Z:/output"), True),
        (PureWindowsPath("//files/plant/output"), True),
    ],
    ids=str,
)
def test_a_share_is_told_from_a_disk(monkeypatch, path, is_shared):
    mounts = [
        *map(
            mount,
            ["/", "/mnt/nas", "/mnt/nas", "/mnt/nas/disk", "/mnt/ssh"],
            ["fuse.fuse-overlayfs", "autofs", "nfs4", "xfs", "fuse.sshfs"],
        ),
        mount("C:\\", "NTFS", "rw,fixed"),
        mount("Z:\\", "NTFS", "rw,remote"),
    ]
    monkeypatch.setattr(psutil, "disk_partitions", lambda all: mounts)
    assert is_on_share(path) == is_shared
