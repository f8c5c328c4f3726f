"""Runs one of Dagster's scripts until standard input closes, as it does however `wearline serve` ends.

The script is found by its entry point, since Dagster is seldom on the PATH of a service.
"""

import os
import signal
import sys
from contextlib import suppress
from importlib.metadata import entry_points
from threading import Thread

from wearline.pipelines.windows_job import end_with_this_process


def _take_input() -> int:
    """Move standard input to a descriptor that nothing else knows, and leave an empty one in its place.

    While a pipe is being read, Windows holds up every other use of it. A library that looks at standard input
    as it loads would wait for ever, and so would a child process.
    """
    tether = os.dup(sys.stdin.fileno())
    empty = os.open(os.devnull, os.O_RDONLY)
    os.dup2(empty, sys.stdin.fileno())
    os.close(empty)
    return tether


def _stop_when_closed(tether: int) -> None:
    os.read(tether, 1)
    if sys.platform == "win32":
        signal.raise_signal(signal.SIGINT)
    else:
        # This process leads a group, of itself and all that it starts.
        os.killpg(os.getpid(), signal.SIGTERM)


if __name__ == "__main__":
    if sys.platform == "win32":
        end_with_this_process()
    # A stop can come before the script is ready to handle it.
    with suppress(KeyboardInterrupt):
        Thread(target=_stop_when_closed, args=(_take_input(),), daemon=True).start()
        entry_points(group="console_scripts")[sys.argv.pop(1)].load()()
