"""Gives Dagster a user's fault as one message, without a traceback."""

from collections.abc import Iterator
from contextlib import contextmanager

import dagster as dg

from wearline.pipelines.faults import explanation


@contextmanager
def explained_failures() -> Iterator[None]:
    """The message becomes the failure's description, which the UI and the failure notice show."""
    try:
        yield
    except Exception as error:
        if message := explanation(error):
            raise dg.Failure(message, allow_retries=False) from error
        raise
