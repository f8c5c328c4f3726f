"""The one factory of Dagster definitions, for the command line, the UI and the tests."""

import warnings
from collections.abc import Iterator
from contextlib import closing

import dagster as dg

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.orchestration import assets, automation, delivery
from wearline.pipelines.orchestration.jobs import ASSET_TAG, FLEET_JOB, REPORT_AND_EMAIL_JOB, REPORT_JOB
from wearline.pipelines.orchestration.liveness import sign_of_life
from wearline.pipelines.site_run import SiteRun
from wearline.pipelines.step import all_steps


def build_definitions(deployment: Deployment, *, is_unattended: bool = False) -> dg.Definitions:
    """Schedules and sensors are only for a daemon, so a run from the command line goes without.

    Nothing here bears on the assets or jobs of other Definitions that these are merged with.
    """

    @dg.resource(description="The sites, and where their results go.")
    def running_deployment(context: dg.InitResourceContext) -> Iterator[Deployment]:
        with sign_of_life(deployment.output, _run_of(context).run_id):
            yield deployment

    @dg.resource(
        description="The settings and tables of this run's site.", required_resource_keys={"deployment"}
    )
    def site_run(context: dg.InitResourceContext) -> Iterator[SiteRun | None]:
        if key := _run_of(context).tags.get("dagster/partition"):
            with closing(SiteRun(deployment, key)) as run:
                yield run
        else:
            yield None  # The UI's checks tab names no site, and the checks then take them all.

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", dg.PreviewWarning)  # Checks by partition.
        site_assets = [*map(assets.step_asset, all_steps()), assets.publishing_assets(), delivery.email]
        ours = dg.map_asset_specs(
            lambda spec: spec.merge_attributes(tags={ASSET_TAG: ""}),
            [assets.REGISTERS, *site_assets, assets.fleet_report],
        )
    return dg.Definitions(
        assets=ours,
        jobs=[REPORT_JOB, REPORT_AND_EMAIL_JOB, FLEET_JOB],
        resources={"site_run": site_run, "deployment": running_deployment},
        schedules=automation.schedules(deployment) if is_unattended else [],
        sensors=automation.sensors(deployment) if is_unattended else [],
        # The jobs' config names Dagster's default logger, which others' own loggers would displace.
        loggers={"console": dg.colored_console_logger},
    )


def _run_of(context: dg.InitResourceContext) -> dg.DagsterRun:
    assert context.run, "these resources are used only in runs"
    return context.run
