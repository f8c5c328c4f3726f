"""The jobs, and the tags that tell our assets from others' and one site's runs from another's.

Each job runs in one process, whatever executor the Definitions have, since tables pass in memory.
"""

from typing import Any

import dagster as dg

SITE_TAG = "wearline/site"
ASSET_TAG = "wearline"

_OURS = dg.AssetSelection.tag(ASSET_TAG, "")
_DELIVERY = dg.AssetSelection.groups("deliver")


def console_logging(level: str) -> dict[str, Any]:
    """A run's config that prints only so much. The UI still has every event."""
    return {"loggers": {"console": {"config": {"log_level": level}}}}


REPORT_JOB = dg.define_asset_job(
    "build_report",
    _OURS - _DELIVERY,
    config=console_logging("WARNING"),
    executor_def=dg.in_process_executor,
    description="Publishes one site's warehouse and report, and sends nothing.",
)
REPORT_AND_EMAIL_JOB = dg.define_asset_job(
    "build_and_send_report",
    _OURS - dg.AssetSelection.assets("fleet_report"),
    config=console_logging("WARNING"),
    executor_def=dg.in_process_executor,
    description="Publishes one site's warehouse and report, and emails the report.",
)
FLEET_JOB = dg.define_asset_job(
    "compare_sites",
    ["fleet_report"],
    config=console_logging("WARNING"),
    executor_def=dg.in_process_executor,
    description="Publishes the report that compares the sites.",
    run_tags={SITE_TAG: "all sites"},
)
