# Dagster's settings for several machines. Save it as dagster.yaml in the DAGSTER_HOME of each one.

telemetry:
  enabled: false

nux:
  enabled: false

storage:
  postgres:
    postgres_url: { env: WEARLINE_POSTGRES_URL }

run_launcher:
  module: dagster_celery.launcher
  class: CeleryRunLauncher
  config:
    broker: { env: WEARLINE_REDIS_URL }
    backend: { env: WEARLINE_REDIS_URL }
    default_queue: dagster

concurrency:
  runs:
    # Set this to the number of runs that the workers can take at once.
    max_concurrent_runs: 2
    tag_concurrency_limits:
      - key: wearline/site
        value: { applyLimitPerUniqueValue: true }
        limit: 1

# Fails a run whose task has died, that no worker takes, or that hangs, and so frees its place in the queue.
run_monitoring:
  enabled: true
  start_timeout_seconds: 900
  max_runtime_seconds: 14400
  # A run's tables are in its memory, so it can't be resumed. `run_retries` begins it again.
  max_resume_run_attempts: 0

run_retries:
  enabled: true
  retry_on_asset_or_op_failure: false
