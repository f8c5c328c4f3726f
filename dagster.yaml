# The settings of Wearline's Dagster instance, which `wearline run` and `wearline serve` set up in
# OUTPUT/.wearline/dagster. To use others, put them in a folder and name that folder in DAGSTER_HOME.

telemetry:
  enabled: false

nux:
  enabled: false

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
