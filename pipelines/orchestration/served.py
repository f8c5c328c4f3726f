"""The code location that `wearline serve`, `dagster dev` and cluster workers load.

WEARLINE_SITES names the sites (default: the examples), and WEARLINE_OUTPUT the folder for results.
"""

import os
from pathlib import Path

import dagster as dg

from wearline.data import example_sites
from wearline.pipelines.deployment import Deployment
from wearline.pipelines.orchestration.definitions import build_definitions

_SITES = os.environ.get("WEARLINE_SITES")

_DEPLOYMENT = Deployment(
    paths=(Path(_SITES).resolve(),) if _SITES else tuple(example_sites()),
    output=Path(os.environ.get("WEARLINE_OUTPUT", "output")).resolve(),
    reports_url=os.environ.get("WEARLINE_REPORTS_URL"),
)

# The executor is for assets that are materialised from the UI, outside any of our jobs.
defs = dg.Definitions.merge(
    build_definitions(_DEPLOYMENT, is_unattended=True), dg.Definitions(executor=dg.in_process_executor)
)
