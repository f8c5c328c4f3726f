"""Turns the errors that a user can mend into Dagster failures that carry one clear message."""

from collections.abc import Iterator
from contextlib import contextmanager

import dagster as dg

from wearline.pipelines.warehouse.connection import DamagedWarehouse, is_disk_full
from wearline.transforms.errors import InputError


@contextmanager
def explained_failures() -> Iterator[None]:
    """The original error stays as the failure's `__cause__`, where the command line looks for it."""
    try:
        yield
    except Exception as error:
        if message := explanation(error):
            raise dg.Failure(message, allow_retries=False) from error
        raise


def explanation(error: BaseException) -> str | None:
    """What to tell the user, or None for an error that is Wearline's own fault."""
    if isinstance(error, InputError | DamagedWarehouse):
        return str(error)
    if is_disk_full(error):
        return "The disk is full. Free some space, or set `retention` in site.yaml, and run again."
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}." if error.filename else str(error)
    return None
