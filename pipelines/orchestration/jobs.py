"""The jobs, and the tag by which the run queue tells one site's runs from another's."""

import dagster as dg

SITE_TAG = "wearline/site"

_DELIVERY = dg.AssetSelection.groups("deliver")

REPORT_JOB = dg.define_asset_job(
    "build_report",
    dg.AssetSelection.all() - _DELIVERY,
    description="Publishes one site's warehouse and report, and sends nothing.",
)
REPORT_AND_EMAIL_JOB = dg.define_asset_job(
    "build_and_send_report",
    dg.AssetSelection.all() - dg.AssetSelection.assets("fleet_report"),
    description="Publishes one site's warehouse and report, and emails the report.",
)
FLEET_JOB = dg.define_asset_job(
    "compare_sites",
    ["fleet_report"],
    description="Publishes the report that compares the sites.",
    run_tags={SITE_TAG: "all sites"},
)
