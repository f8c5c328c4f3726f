# The Dagster instance of `wearline run` and `wearline serve`. They copy this file to
# OUTPUT/.wearline/dagster. To use another, put it in a folder and name that folder in DAGSTER_HOME.

telemetry:
  enabled: false

nux:
  enabled: false

event_log_storage:
  module: wearline.pipelines.orchestration.event_log
  class: PooledEventLog
  config:
    base_dir: { env: DAGSTER_HOME }

concurrency:
  runs:
    max_concurrent_runs: 2
    # A site's second run waits in the queue, and not in a process blocked on the site's lock.
    tag_concurrency_limits:
      - key: wearline/site
        value: { applyLimitPerUniqueValue: true }
        limit: 1

# A run that never starts, or hangs, would otherwise hold its place in the queue for ever.
run_monitoring:
  enabled: true
  max_runtime_seconds: 14400

run_retries:
  enabled: true
  retry_on_asset_or_op_failure: false

# A run prints nothing, and capturing its output would swallow the command line's progress.
compute_logs:
  module: dagster._core.storage.noop_compute_log_manager
  class: NoOpComputeLogManager

retention:
  sensor:
    purge_after_days: { skipped: 1, failure: 30, success: 90 }
