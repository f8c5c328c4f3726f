"""The jobs, and the tag by which the run queue tells one site's runs from another's."""

from typing import Any

import dagster as dg

SITE_TAG = "wearline/site"

_DELIVERY = dg.AssetSelection.groups("deliver")


def console_logging(level: str) -> dict[str, Any]:
    """A run's config that prints only so much. The UI still has every event."""
    return {"loggers": {"console": {"config": {"log_level": level}}}}


REPORT_JOB = dg.define_asset_job(
    "build_report",
    dg.AssetSelection.all() - _DELIVERY,
    config=console_logging("WARNING"),
    description="Publishes one site's warehouse and report, and sends nothing.",
)
REPORT_AND_EMAIL_JOB = dg.define_asset_job(
    "build_and_send_report",
    dg.AssetSelection.all() - dg.AssetSelection.assets("fleet_report"),
    config=console_logging("WARNING"),
    description="Publishes one site's warehouse and report, and emails the report.",
)
FLEET_JOB = dg.define_asset_job(
    "compare_sites",
    ["fleet_report"],
    config=console_logging("WARNING"),
    description="Publishes the report that compares the sites.",
    run_tags={SITE_TAG: "all sites"},
)
