"""What the daemon does by itself: each site's schedule, and the sensors."""

import hashlib
import json
import re
import time
from dataclasses import asdict
from pathlib import Path

import dagster as dg

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.faults import UnsentMail
from wearline.pipelines.orchestration.assets import SITES
from wearline.pipelines.orchestration.failed_runs import FailedRun, record_failure, record_missed_run
from wearline.pipelines.orchestration.health import SERVER_KEY, look_after
from wearline.pipelines.orchestration.jobs import FLEET_JOB, REPORT_AND_EMAIL_JOB, REPORT_JOB, SITE_TAG
from wearline.pipelines.orchestration.liveness import fail_dead_runs
from wearline.pipelines.orchestration.standing_orders import has_lost_settings, standing_orders, timetable
from wearline.pipelines.orchestration.watching import Watch, observe
from wearline.pipelines.publishing.layout import SiteOutput

_TICK_S = 10


def schedules(deployment: Deployment) -> list[dg.ScheduleDefinition]:
    return [_schedule(deployment, key, *when) for key, when in timetable(deployment).items()]


def sensors(deployment: Deployment) -> list[dg.SensorDefinition]:
    return [
        _changed_inputs(deployment),
        _failed_runs(deployment),
        _faults_and_outbox(deployment),
        _new_reports(deployment),
        _dead_runs(deployment),
    ]


def _unattended_tags(key: str) -> dict[str, str]:
    """A run that is killed or interrupted is tried once more. One that fails by itself is not."""
    return {SITE_TAG: key, "dagster/max_retries": "1", "dagster/retry_strategy": "ALL_STEPS"}


def _schedule(deployment: Deployment, key: str, cron: str, timezone: str) -> dg.ScheduleDefinition:
    @dg.schedule(
        name=_schedule_name(key),
        description=f"Builds and sends the report of {key}.",
        job=REPORT_AND_EMAIL_JOB,
        cron_schedule=cron,
        execution_timezone=timezone,
        default_status=dg.DefaultScheduleStatus.RUNNING,
    )
    def schedule(context: dg.ScheduleEvaluationContext) -> dg.RunRequest | dg.SkipReason:
        path, output = deployment.sites_if_any().get(key), SiteOutput(deployment.output, key)
        if path is None or has_lost_settings(path, standing_orders(path, output)):
            record_missed_run(output)
            return dg.SkipReason("The site can't be read. Its report will be sent when it is back.")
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
        description="Runs a new site, one whose files have changed and lie still, or one that owes a report.",
    )
    def changed_inputs(context: dg.SensorEvaluationContext) -> dg.SensorResult:
        watches = {key: Watch(**fields) for key, fields in json.loads(context.cursor or "{}").items()}
        requests = []
        for key, path in deployment.sites_if_any().items():
            before = watches.get(key, Watch())
            watches[key] = observe(path, before, time.time())
            if request := _wanted_run(path, SiteOutput(deployment.output, key), before, watches[key]):
                requests.append(request)
        keys = [str(request.partition_key) for request in requests]
        return dg.SensorResult(
            run_requests=requests,
            skip_reason=None if requests else "No site has new content that has finished copying.",
            cursor=json.dumps({key: asdict(watch) for key, watch in watches.items()}),
            dynamic_partitions_requests=[SITES.build_add_request(keys)] if keys else [],
        )

    return changed_inputs


def _wanted_run(path: Path, output: SiteOutput, before: Watch, watch: Watch) -> dg.RunRequest | None:
    """A report that a failed run should have sent goes with the next run, ahead of the schedule."""
    failure = FailedRun.of(output)
    if watch.content != before.content:
        run_key = f"{output.key} {watch.content} {watch.still_since}"
    elif failure and failure.is_due_again() and watch.is_read:
        run_key = f"{output.key} again after {failure.failed_at} {failure.unsent_since}"
    else:
        return None
    orders = standing_orders(path, output)
    is_owed = bool(failure and failure.unsent_since)
    sends = bool(orders.email.to) and (orders.email.on_change or is_owed)
    if has_lost_settings(path, orders) or (watch.content == before.content and not sends):
        return None
    job = REPORT_AND_EMAIL_JOB if sends else REPORT_JOB
    return dg.RunRequest(
        run_key, job_name=job.name, partition_key=output.key, tags=_unattended_tags(output.key)
    )


def _failed_runs(deployment: Deployment) -> dg.SensorDefinition:
    @dg.run_failure_sensor(
        minimum_interval_seconds=_TICK_S,
        default_status=dg.DefaultSensorStatus.RUNNING,
        description="Tells `email.alerts` why an unattended run failed.",
    )
    def failed_runs(context: dg.RunFailureSensorContext) -> None:
        run, key = context.dagster_run, context.partition_key or SERVER_KEY
        failures = context.get_step_failure_events()
        will_retry = run.tags.get("dagster/will_retry") == "true"
        if SITE_TAG not in run.tags or will_retry or any(map(_is_left_to_the_outbox, failures)):
            return
        record = context.instance.get_run_record_by_id(run.run_id)
        record_failure(
            SiteOutput(deployment.output, key),
            _cause(failures[0]) if failures else str(context.failure_event.message),
            (record.end_time if record else None) or time.time(),
            was_to_send=run.job_name == REPORT_AND_EMAIL_JOB.name,
        )
        for line in look_after(deployment, only=key):
            context.log.error(line)

    return failed_runs


def _faults_and_outbox(deployment: Deployment) -> dg.SensorDefinition:
    @dg.sensor(
        minimum_interval_seconds=3 * _TICK_S,
        default_status=dg.DefaultSensorStatus.RUNNING,
        description="Tries unsent mail again, and tells `email.alerts` of faults and of their end.",
    )
    def faults_and_outbox(context: dg.SensorEvaluationContext) -> dg.SkipReason:
        lines = look_after(deployment)
        for line in lines:
            context.log.error(line)
        return dg.SkipReason("\n".join(lines) or "There is nothing new to tell.")

    return faults_and_outbox


def _is_left_to_the_outbox(step_failure: dg.DagsterEvent) -> bool:
    error = step_failure.step_failure_data.error
    return bool(error and error.cause and error.cause.cls_name == UnsentMail.__name__)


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
