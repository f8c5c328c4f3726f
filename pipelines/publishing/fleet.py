"""Publishes the fleet report, from the sites' published warehouses."""

import tempfile
from collections.abc import Collection
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

import duckdb
import pandas as pd
from filelock import FileLock

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.faults import DamagedWarehouse
from wearline.pipelines.publishing.layout import FLEET_STEM, SiteOutput, state_folder
from wearline.pipelines.warehouse.connection import reading
from wearline.reports.fleet import fleet_sections
from wearline.reports.publish import write_document
from wearline.reports.results import Results
from wearline.transforms.errors import InputError

_SITE_ROW = """
    SELECT runs.site, runs.currency, runs.published_utc, kpis.*, observed.*, summary.*
    FROM runs
    LEFT JOIN kpis ON kpis.level = 'site'
    CROSS JOIN (
        SELECT count(*) FILTER (asset <> 'unassigned') AS assets,
            min(observed_from) AS observed_from,
            max(observed_to) - INTERVAL 1 SECOND AS observed_to
        FROM assets
    ) AS observed
    CROSS JOIN (
        SELECT arg_min(text, line_no) FILTER (part = 'headline') AS headline,
            arg_min(text, line_no) FILTER (part = 'action') AS action,
            count(*) FILTER (part = 'question') AS questions
        FROM run_summary
    ) AS summary
"""


def publish_fleet_report(deployment: Deployment, failed: Collection[str]) -> tuple[Path, list[str]]:
    """Where the report is, and any warnings. `failed` has the keys of the sites whose last run failed."""
    state = state_folder(deployment.output)
    with FileLock(state / "fleet.lock"), tempfile.TemporaryDirectory(dir=state) as staging:
        rows = [
            _site_row(SiteOutput(deployment.output, key)) | {"has_failed": key in failed}
            for key in deployment.sites()
        ]
        sites = pd.DataFrame(rows)
        if "published_utc" not in sites:
            raise InputError(str(deployment.output), "no site has a report yet", "Run the sites first.")
        title, stem = f"Fleet of {len(sites)} sites", Path(staging) / FLEET_STEM
        results = Results({}, title, version("wearline"))
        warnings = write_document(title, fleet_sections(sites), results, stem, deployment.with_pdf)
        html, pdf = (deployment.output / f"{FLEET_STEM}{suffix}" for suffix in (".html", ".pdf"))
        pdf.unlink(missing_ok=True)  # An older PDF must never stand beside a newer page.
        for made in sorted(Path(staging).iterdir()):
            made.replace(deployment.output / made.name)
    return pdf if pdf.exists() else html, warnings


def _site_row(output: SiteOutput) -> dict[str, object]:
    if output.warehouse.exists():
        with suppress(DamagedWarehouse, InputError, duckdb.Error), reading(output.warehouse) as database:
            return database.sql(_SITE_ROW).to_arrow_table().to_pylist()[0]
    return {"site": output.key}
