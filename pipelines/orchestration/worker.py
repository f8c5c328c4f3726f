"""The Celery app of a cluster's workers. It takes its broker from the `dagster.yaml` in DAGSTER_HOME."""

import dagster as dg
from dagster_celery.launcher import CeleryRunLauncher
from dagster_celery.tasks import create_execute_job_task

with dg.DagsterInstance.get() as _instance:
    _launcher = _instance.run_launcher
if not isinstance(_launcher, CeleryRunLauncher):
    raise SystemExit(
        "The dagster.yaml in DAGSTER_HOME does not name the CeleryRunLauncher. See docs/operations.md."
    )

app = _launcher.celery
# A fresh process for each run gives a large site's memory back to the machine.
app.conf.worker_max_tasks_per_child = 1
create_execute_job_task(app)
