"""Wearline for a Dagster deployment of your own. docs/dagster.md describes it, and programs rely on it."""

from pathlib import Path

import dagster as dg

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.orchestration.definitions import build_definitions

__all__ = ["wearline_defs"]


def wearline_defs(sites: str | Path, output: str | Path, *, reports_url: str | None = None) -> dg.Definitions:
    """Wearline's assets, jobs, schedules and sensors, to merge into your own `Definitions`.

    `sites` and `output` are as for `wearline serve`. `reports_url` is where you serve `output`, if you do.
    """
    deployment = Deployment((Path(sites).resolve(),), Path(output).resolve(), reports_url=reports_url)
    return build_definitions(deployment, is_unattended=True)
