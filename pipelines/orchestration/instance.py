"""The persistent Dagster instance that `wearline run` and `wearline serve` share."""

import os
import shutil
from importlib.resources import files
from pathlib import Path

import dagster as dg
import yaml
from filelock import FileLock

from wearline.pipelines.orchestration.home import bring_history, dagster_home
from wearline.pipelines.publishing.exchange import write_whole
from wearline.pipelines.publishing.layout import state_folder

_CONFIG_FILE = "dagster.yaml"


def open_instance(output: Path) -> dg.DagsterInstance:
    """A DAGSTER_HOME is the administrator's, and is only given a `dagster.yaml` if it has none."""
    state_folder(output).mkdir(parents=True, exist_ok=True)
    home = dagster_home(output)
    # Two first runs at once would both make Dagster's databases.
    with FileLock(state_folder(output) / "dagster.lock"):
        if not os.environ.get("DAGSTER_HOME"):
            bring_history(output, home)
            return _own_instance(home)
        if not (home / _CONFIG_FILE).exists():
            write_whole(home / _CONFIG_FILE, _shipped_config())
        return dg.DagsterInstance.from_config(str(home))


def _own_instance(home: Path) -> dg.DagsterInstance:
    """Dagster never finishes databases that a kill left half made, so those are thrown away."""
    path, is_made = home / _CONFIG_FILE, home / "made"
    if not is_made.exists():
        shutil.rmtree(home, ignore_errors=True)
    event_log = {
        "module": f"{__package__}.event_log",
        "class": "PooledEventLog",
        "config": {"base_dir": str(home)},
    }
    config = _shipped_config() + yaml.safe_dump({"event_log_storage": event_log}).encode()
    if not path.exists() or path.read_bytes() != config:
        write_whole(path, config)
    instance = dg.DagsterInstance.from_config(str(home))
    is_made.touch()
    return instance


def _shipped_config() -> bytes:
    """The `dagster.yaml` at the top of a checkout is a copy of this one."""
    return files(__package__).joinpath(_CONFIG_FILE).read_bytes()
