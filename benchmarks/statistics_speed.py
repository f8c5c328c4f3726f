"""Weibull fits of 1,000 censored groups of 30, beside the peers; and the memory that 100,000 groups take.

Method: every library fits the same seeded lives, about a third of them censored, with bounds. Times are CPU
seconds without imports. Wearline's is the best of five, from raw arrays, with bounds on the shape, the scale
and B10. The peers need other versions of shared libraries, so they run in an environment made under build/.

The same is then done beside lifelines for lives that enter late, and for lives that end between inspections.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from measure import process_cost, show
from partial_lives import KINDS, Sample, fit, partial_sample

HERE = Path(__file__).resolve().parent
PEERS = {"lifelines": "0.30.3", "reliability": "0.9.0", "surpyval": "0.30", "relife": "3.0.0"}


def sample(groups: int) -> Sample:
    random = np.random.default_rng(4)
    shapes = random.uniform(0.8, 3.5, (groups, 1))
    lives, limits = 1000 * random.weibull(shapes, (groups, 30)), random.uniform(200, 2400, (groups, 30))
    return {"hours": np.minimum(lives, limits), "is_failure": lives <= limits}


def cpu_seconds(lives: Sample) -> float:
    began = time.process_time()
    fit(lives)
    return time.process_time() - began


def peers_results(lives: Sample) -> dict[str, np.ndarray]:
    folder, uv = HERE.parent / "build" / "peers", Path(sys.executable).with_name("uv")
    python, pins = folder / "bin" / "python", [f"{name}=={version}" for name, version in PEERS.items()]
    subprocess.run(
        [uv, "venv", "--quiet", "--allow-existing", "--python", sys.executable, folder], check=True
    )
    subprocess.run([uv, "pip", "install", "--quiet", "--python", python, *pins], check=True)
    with tempfile.TemporaryDirectory() as scratch:
        sample_file, result_file = Path(scratch, "sample.npz"), Path(scratch, "results.npz")
        np.savez(sample_file, **lives)
        # Idle BLAS threads spin, which would count against the peers' CPU time.
        environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
        subprocess.run(
            [python, HERE / "statistics_peers.py", sample_file, result_file], check=True, env=environment
        )
        with np.load(result_file) as results:
            return dict(results)


def compare(kind: str, lives: Sample, targets: dict[str, float]) -> None:
    peers, ours = peers_results(lives), fit(lives)
    seconds = min(cpu_seconds(lives) for _ in range(5))
    show(f"Wearline, ms for 1,000 {kind} fits", 1000 * seconds)
    for name, target in targets.items():
        show(f"Times as fast as {name}", peers[f"{name}_seconds"] / seconds, at_least=target)
        gaps = np.abs(peers[name] / np.column_stack([ours.shape, ours.scale_h]) - 1).max(axis=1)
        show(
            f"Fits whose shape and scale are within 0.1% of {name}'s, %",
            100 * (gaps < 1e-3).mean(),
            at_least=99,
        )


def main() -> None:
    compare("censored", sample(1_000), dict.fromkeys(PEERS, 300.0) | {"relife": 50})
    for kind in KINDS:
        compare(kind, partial_sample(kind, 1_000, 30), {"lifelines": 100})
    show(
        "Peak memory for 100,000 groups, MB",
        process_cost([sys.executable, __file__, "100000"])[1],
        at_most=1024,
    )


if __name__ == "__main__":
    if len(sys.argv) > 1:
        fit(sample(int(sys.argv[1])))
    else:
        main()
