"""What the benchmarks share: timing, peak memory, and one way to print a ratio."""

import os
import subprocess
import time
from collections.abc import Callable, Sequence


def best_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return min(times)


def process_cost(command: Sequence[object]) -> tuple[float, float]:
    """The seconds and the peak megabytes of a fresh process."""
    began = time.perf_counter()
    process = subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{command} failed")
    return time.perf_counter() - began, usage.ru_maxrss / 1024


def show(what: str, value: float, *, at_most: float | None = None, at_least: float | None = None) -> None:
    """Print a figure, and whether it meets its target."""
    targets = [f"at least {at_least:g}"] if at_least else []
    targets += [f"at most {at_most:g}"] if at_most is not None else []
    is_met = (at_most is None or value <= at_most) and (at_least is None or value >= at_least)
    verdict = f"  {'met' if is_met else 'MISSED'}: {', '.join(targets)}" if targets else ""
    print(f"{what:<78}{value:>12,.3f}{verdict}", flush=True)
