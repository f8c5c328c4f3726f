"""What the daemon does by itself: each site's schedule, and the sensors."""

import hashlib
import json
import re
import time
from dataclasses import asdict

import dagster as dg

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.mail.sending import send_failure_notice
from wearline.pipelines.orchestration.assets import SITES
from wearline.pipelines.orchestration.jobs import FLEET_JOB, REPORT_AND_EMAIL_JOB, REPORT_JOB, SITE_TAG
from wearline.pipelines.orchestration.liveness import fail_dead_runs
from wearline.pipelines.orchestration.standing_orders import standing_orders, timetable
from wearline.pipelines.orchestration.watching import Watch, observe
from wearline.pipelines.publishing.layout import SiteOutput

_TICK_S = 10


def schedules(deployment: Deployment) -> list[dg.ScheduleDefinition]:
    return [_schedule(key, cron, timezone) for key, (cron, timezone) in timetable(deployment).items()]


def sensors(deployment: Deployment) -> list[dg.SensorDefinition]:
    return [
        _changed_inputs(deployment),
        _failed_runs(deployment),
        _new_reports(deployment),
        _dead_runs(deployment),
    ]


def _unattended_tags(key: str) -> dict[str, str]:
    """A run that is killed or interrupted is tried once more. One that fails by itself is not."""
    return {SITE_TAG: key, "dagster/max_retries": "1", "dagster/retry_strategy": "ALL_STEPS"}


def _schedule(key: str, cron: str, timezone: str) -> dg.ScheduleDefinition:
    @dg.schedule(
        name=_schedule_name(key),
        description=f"Builds and sends the report of {key}.",
        job=REPORT_AND_EMAIL_JOB,
        cron_schedule=cron,
        execution_timezone=timezone,
        default_status=dg.DefaultScheduleStatus.RUNNING,
    )
    def schedule(context: dg.ScheduleEvaluationContext) -> dg.RunRequest:
        context.instance.add_dynamic_partitions(str(SITES.name), [key])
        return dg.RunRequest(partition_key=key, tags=_unattended_tags(key))

    return schedule


def _schedule_name(key: str) -> str:
    """Dagster allows only ASCII letters, digits and `_`. A hash keeps apart keys that differ in others."""
    plain = re.sub(r"\W", "_", key, flags=re.ASCII)
    return f"{plain}_{'schedule' if plain == key else hashlib.sha256(key.encode()).hexdigest()[:6]}"


def _changed_inputs(deployment: Deployment) -> dg.SensorDefinition:
    @dg.sensor(
        jobs=[REPORT_JOB, REPORT_AND_EMAIL_JOB],
        minimum_interval_seconds=_TICK_S,
        default_status=dg.DefaultSensorStatus.RUNNING,
        description="Runs a new site, or one whose input files have changed, once the files lie still.",
    )
    def changed_inputs(context: dg.SensorEvaluationContext) -> dg.SensorResult:
        watches = {key: Watch(**fields) for key, fields in json.loads(context.cursor or "{}").items()}
        requests = []
        for key, path in deployment.sites_if_any().items():
            before = watches.get(key, Watch())
            watches[key] = observe(path, before, time.time())
            if watches[key].content != before.content:
                mail = standing_orders(path, SiteOutput(deployment.output, key)).email
                job = REPORT_AND_EMAIL_JOB if mail.to and mail.on_change else REPORT_JOB
                run_key = f"{key} {watches[key].content} {watches[key].still_since}"
                requests.append(
                    dg.RunRequest(run_key, job_name=job.name, partition_key=key, tags=_unattended_tags(key))
                )
        keys = [str(request.partition_key) for request in requests]
        return dg.SensorResult(
            run_requests=requests,
            skip_reason=None if requests else "No site has new content that has finished copying.",
            cursor=json.dumps({key: asdict(watch) for key, watch in watches.items()}),
            dynamic_partitions_requests=[SITES.build_add_request(keys)] if keys else [],
        )

    return changed_inputs


def _failed_runs(deployment: Deployment) -> dg.SensorDefinition:
    @dg.run_failure_sensor(
        minimum_interval_seconds=_TICK_S,
        default_status=dg.DefaultSensorStatus.RUNNING,
        description="Tells a site's recipients why an unattended run failed.",
    )
    def failed_runs(context: dg.RunFailureSensorContext) -> None:
        run, key = context.dagster_run, context.partition_key
        failures = context.get_step_failure_events()
        is_mail_itself = any(failure.step_key == "email" for failure in failures)
        will_retry = run.tags.get("dagster/will_retry") == "true"
        if key is None or SITE_TAG not in run.tags or is_mail_itself or will_retry:
            return
        output = SiteOutput(deployment.output, key)
        if recipients := standing_orders(deployment.sites_if_any().get(key), output).email.to:
            cause = _cause(failures[0]) if failures else str(context.failure_event.message)
            context.log.info("\n".join(send_failure_notice(output, recipients, cause, run.run_id).outcome()))

    return failed_runs


def _cause(step_failure: dg.DagsterEvent) -> str:
    failure = step_failure.step_failure_data
    if failure.user_failure_data:
        return str(failure.user_failure_data.description)
    error = failure.error and (failure.error.cause or failure.error)
    return f"The step `{step_failure.step_key}` failed. {error.message.strip() if error else ''}"


def _new_reports(deployment: Deployment) -> dg.SensorDefinition:
    @dg.sensor(
        job=FLEET_JOB,
        minimum_interval_seconds=3 * _TICK_S,
        default_status=dg.DefaultSensorStatus.RUNNING,
        description="Compares the sites again when any has a new report.",
    )
    def new_reports(context: dg.SensorEvaluationContext) -> dg.SensorResult:
        warehouses = [SiteOutput(deployment.output, key).warehouse for key in deployment.sites_if_any()]
        written = str([path.stat().st_mtime_ns for path in warehouses if path.exists()])
        if len(warehouses) < 2 or written in ("[]", context.cursor):
            return dg.SensorResult(skip_reason="There is nothing new to compare.")
        return dg.SensorResult(run_requests=[dg.RunRequest()], cursor=written)

    return new_reports


def _dead_runs(deployment: Deployment) -> dg.SensorDefinition:
    @dg.sensor(
        minimum_interval_seconds=3 * _TICK_S,
        default_status=dg.DefaultSensorStatus.RUNNING,
        description="Marks as failed the runs whose process has died, which frees their places in the queue.",
    )
    def dead_runs(context: dg.SensorEvaluationContext) -> dg.SkipReason:
        return dg.SkipReason(f"Dead runs found: {fail_dead_runs(context.instance, deployment.output)}.")

    return dead_runs
