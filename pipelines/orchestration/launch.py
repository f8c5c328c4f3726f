"""Runs jobs in this process, recorded in the same instance that the UI shows."""

from collections.abc import Mapping

import dagster as dg

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.orchestration.assets import SITES
from wearline.pipelines.orchestration.definitions import build_definitions
from wearline.pipelines.orchestration.jobs import FLEET_JOB, REPORT_AND_EMAIL_JOB, REPORT_JOB, console_logging

Facts = Mapping[str, Mapping[str, object]]


class Launcher:
    """Each method returns the metadata of the assets made, by name, or raises what made the run fail."""

    def __init__(self, deployment: Deployment, instance: dg.DagsterInstance) -> None:
        self._definitions = build_definitions(deployment)
        self._instance = instance

    def run_site(self, key: str, *, with_email: bool = False) -> Facts:
        self._instance.add_dynamic_partitions(str(SITES.name), [key])
        return self._execute((REPORT_AND_EMAIL_JOB if with_email else REPORT_JOB).name, key)

    def compare_sites(self) -> Facts:
        return self._execute(FLEET_JOB.name, None)

    def _execute(self, job_name: str, key: str | None) -> Facts:
        job = self._definitions.resolve_job_def(job_name)
        try:
            result = job.execute_in_process(
                console_logging("CRITICAL"), instance=self._instance, partition_key=key
            )
        except dg.Failure as failure:
            raise failure.__cause__ or failure from None
        except dg.DagsterExecutionInterruptedError:
            raise KeyboardInterrupt from None
        made = [
            event.step_materialization_data.materialization
            for event in result.get_asset_materialization_events()
        ]
        return {
            asset.asset_key.to_user_string(): {name: fact.value for name, fact in asset.metadata.items()}
            for asset in made
        }
