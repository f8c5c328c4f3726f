"""Runs one of Dagster's scripts until standard input closes, as it does however `wearline serve` ends.

The script is found by its entry point, since Dagster is seldom on the PATH of a service.
"""

import os
import signal
import sys
from importlib.metadata import entry_points
from threading import Thread


def _stop_when_input_closes() -> None:
    os.read(sys.stdin.fileno(), 1)
    if sys.platform == "win32":
        signal.raise_signal(signal.SIGINT)
    else:
        os.killpg(
            os.getpid(), signal.SIGTERM
        )  # This process leads a group, of itself and all that it starts.


if __name__ == "__main__":
    Thread(target=_stop_when_input_closes, daemon=True).start()
    entry_points(group="console_scripts")[sys.argv.pop(1)].load()()
