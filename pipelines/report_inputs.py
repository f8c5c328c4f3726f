"""Hands a run's tables and the site's settings to the report, which knows neither sites nor schemas."""

from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path

import pandas as pd

from wearline.pipelines.site import Site
from wearline.pipelines.step import all_tables
from wearline.reports.results import Results, TableGuide

MAX_LOGO_BYTES = 5_000_000


def results_of(site: Site, tables: Mapping[str, pd.DataFrame]) -> Results:
    settings = site.settings
    return Results(
        tables=tables,
        site_name=site.name,
        version=version("wearline"),
        currency=settings.currency,
        as_of=site.as_of,
        downtime_cost_per_h=settings.costs.downtime_per_h,
        states_systems=bool(settings.systems),
        paper=settings.report.paper,
        logo=_logo(site),
        templates=_templates(site),
        guides={
            table.name: TableGuide(table.comment, {c.name: c.comment for c in table.columns}, table.is_detail)
            for table in all_tables()
        },
    )


def _logo(site: Site) -> Path | None:
    if not (name := site.settings.report.logo):
        return None
    path = site.file(["report", "logo"], name)
    if path.suffix.lower() not in (".png", ".jpg", ".jpeg", ".svg") or path.stat().st_size > MAX_LOGO_BYTES:
        raise site.refusal(
            ["report", "logo"], f"{name} can't be a logo", "Use a PNG, JPEG or SVG under 5 MB."
        )
    return path


def _templates(site: Site) -> Path | None:
    if not (name := site.settings.report.templates):
        return None
    if not (site.folder / name).is_dir():
        raise site.refusal(
            ["report", "templates"], f"there is no folder {name}", f"Paths start from {site.folder}."
        )
    return site.folder / name
