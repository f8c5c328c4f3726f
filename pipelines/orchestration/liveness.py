"""Finds runs whose process has died. Dagster's local launcher can't, and leaves them in progress for ever.

Each run holds a lock on a file of its own, which the system releases however the process ends.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import dagster as dg
from filelock import FileLock, Timeout

from wearline.pipelines.publishing.layout import state_folder

_TIME_TO_TAKE_A_LOCK_S = 2


@contextmanager
def sign_of_life(output: Path, run_id: str) -> Iterator[None]:
    path = _folder(output) / run_id
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(path):
            yield
    finally:
        path.unlink(missing_ok=True)


def fail_dead_runs(instance: dg.DagsterInstance, output: Path) -> int:
    """Returns how many there were."""
    count = 0
    for path in _folder(output).glob("*"):
        with suppress(Timeout, FileNotFoundError):
            if time.time() - path.stat().st_mtime < _TIME_TO_TAKE_A_LOCK_S:
                continue
            with FileLock(path, blocking=False):
                run = instance.get_run_by_id(path.name)
                if run and not run.is_finished:
                    instance.report_run_failed(run, "The run's process was killed, or its machine stopped.")
                    count += 1
            path.unlink()
    return count


def _folder(output: Path) -> Path:
    return state_folder(output) / "running"
