"""The persistent Dagster instance that `wearline run` and `wearline serve` share."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path

import dagster as dg
from filelock import FileLock

from wearline.pipelines.publishing.exchange import write_whole
from wearline.pipelines.publishing.layout import state_folder

_CONFIG_FILE = "dagster.yaml"


def dagster_home(output: Path) -> Path:
    """The folder that DAGSTER_HOME names, or else one beside the results."""
    return Path(os.environ.get("DAGSTER_HOME") or state_folder(output) / "dagster").resolve()


def open_instance(output: Path) -> dg.DagsterInstance:
    """A `dagster.yaml` in DAGSTER_HOME is the administrator's. One beside the results is kept current."""
    home = dagster_home(output)
    home.mkdir(parents=True, exist_ok=True)
    config = home / _CONFIG_FILE
    shipped = files(__package__).joinpath(_CONFIG_FILE).read_bytes()
    # Two first runs at once would both create Dagster's databases.
    with FileLock(home / "setup.lock"):
        if not config.exists() or (not os.environ.get("DAGSTER_HOME") and config.read_bytes() != shipped):
            write_whole(config, shipped)
        with _as_dagster_home(home):
            return dg.DagsterInstance.get()


@contextmanager
def _as_dagster_home(home: Path) -> Iterator[None]:
    before = os.environ.get("DAGSTER_HOME")
    os.environ["DAGSTER_HOME"] = str(home)
    try:
        yield
    finally:
        os.environ.pop("DAGSTER_HOME")
        if before:
            os.environ["DAGSTER_HOME"] = before
