"""Publishes the fleet report, from the sites' published warehouses."""

import tempfile
from collections.abc import Collection
from contextlib import suppress
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

import duckdb
import pandas as pd
from filelock import FileLock

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.faults import DamagedWarehouse, is_busy
from wearline.pipelines.publishing.exchange import write_whole
from wearline.pipelines.publishing.layout import FLEET_STEM, SiteOutput, state_folder
from wearline.pipelines.publishing.waiting import busy_warning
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
        report, busy = _put_in_place(Path(staging), deployment.output)
    return report, warnings + busy


def _put_in_place(staging: Path, output: Path) -> tuple[Path, list[str]]:
    """A file whose usual name is open in another program gets a dated name, until the next report."""
    for earlier in output.glob(f"{FLEET_STEM}-????-??-??T??????Z.*"):
        with suppress(OSError):
            earlier.unlink()
    placed, warnings = [], []
    for suffix in (".pdf", ".html"):  # The PDF goes first, so an older one never stands beside a newer page.
        made, target = staging / f"{FLEET_STEM}{suffix}", output / f"{FLEET_STEM}{suffix}"
        try:
            write_whole(target, made.read_bytes()) if made.exists() else target.unlink(missing_ok=True)
        except OSError as error:
            if not is_busy(error):
                raise
            dated = target.with_stem(f"{FLEET_STEM}-{datetime.now(UTC):%Y-%m-%dT%H%M%S}Z")
            if made.exists():
                write_whole(dated, made.read_bytes())
            warnings.append(busy_warning(target, dated if made.exists() else None))
            target = dated
        if made.exists():
            placed.append(target)
    return placed[0], warnings


def _site_row(output: SiteOutput) -> dict[str, object]:
    if output.warehouse.exists():
        with suppress(DamagedWarehouse, InputError, duckdb.Error), reading(output.warehouse) as database:
            return database.sql(_SITE_ROW).to_arrow_table().to_pylist()[0]
    return {"site": output.key}
