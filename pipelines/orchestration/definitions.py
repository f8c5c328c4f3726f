"""The one factory of Dagster definitions, for the command line, the UI and the tests."""

import warnings
from collections.abc import Iterator
from contextlib import closing

import dagster as dg

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.orchestration import assets, automation, delivery
from wearline.pipelines.orchestration.jobs import FLEET_JOB, REPORT_AND_EMAIL_JOB, REPORT_JOB
from wearline.pipelines.orchestration.liveness import sign_of_life
from wearline.pipelines.site_run import SiteRun
from wearline.pipelines.step import all_steps


def build_definitions(deployment: Deployment, *, is_unattended: bool = False) -> dg.Definitions:
    """Schedules and sensors are only for a daemon, so a run from the command line goes without."""

    @dg.resource(description="The sites, and where their results go.")
    def running_deployment(context: dg.InitResourceContext) -> Iterator[Deployment]:
        with sign_of_life(deployment.output, _run_of(context).run_id):
            yield deployment

    @dg.resource(
        description="The settings and tables of this run's site.", required_resource_keys={"deployment"}
    )
    def site_run(context: dg.InitResourceContext) -> Iterator[SiteRun]:
        with closing(SiteRun(deployment, _run_of(context).tags["dagster/partition"])) as run:
            yield run

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", dg.PreviewWarning)  # Checks by partition.
        site_assets = [*map(assets.step_asset, all_steps()), assets.publishing_assets(), delivery.email]
    return dg.Definitions(
        assets=[*site_assets, assets.fleet_report],
        jobs=[REPORT_JOB, REPORT_AND_EMAIL_JOB, FLEET_JOB],
        resources={"site_run": site_run, "deployment": running_deployment},
        schedules=automation.schedules(deployment) if is_unattended else [],
        sensors=automation.sensors(deployment) if is_unattended else [],
        executor=dg.in_process_executor,
    )


def _run_of(context: dg.InitResourceContext) -> dg.DagsterRun:
    assert context.run, "these resources are used only in runs"
    return context.run
