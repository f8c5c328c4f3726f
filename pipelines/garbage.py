"""Tunes Python's collector of garbage for a process that runs the pipeline."""

import atexit
import gc


def collect_seldom() -> None:
    """The libraries make millions of lasting objects.

    Python would spend a fifth of a small run looking through them again and again, and once more at exit.
    """
    gc.set_threshold(50_000, 20, 20)
    atexit.register(gc.freeze)
