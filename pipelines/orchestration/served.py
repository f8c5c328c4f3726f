"""The code location that `wearline serve`, `dagster dev` and cluster workers load.

WEARLINE_SITES names the sites (default: the examples), and WEARLINE_OUTPUT the folder for results.
"""

import os
from pathlib import Path

from wearline.data import example_sites
from wearline.pipelines.deployment import Deployment
from wearline.pipelines.orchestration.definitions import build_definitions

_SITES = os.environ.get("WEARLINE_SITES")

defs = build_definitions(
    Deployment(
        paths=(Path(_SITES).resolve(),) if _SITES else tuple(example_sites()),
        output=Path(os.environ.get("WEARLINE_OUTPUT", "output")).resolve(),
        reports_url=os.environ.get("WEARLINE_REPORTS_URL"),
    ),
    is_unattended=True,
)
