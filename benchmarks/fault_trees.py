"""Fault trees: the Aralia trees beside SCRAM, and how long a hopeless tree takes to be refused.

Wearline reads each file, solves it, finds its cut sets and works out every importance measure, in this
process and after its imports. SCRAM runs as one process a file, with `--bdd --probability --importance` and
its output thrown away. Both are timed in CPU seconds, one run each.

SCRAM is timed twice. It rates only the events in the cut sets that it lists, so for all the measures it
must list them all; a run still going after the time limit is stopped and counted as the limit, which favours
it. With `--limit-order 1` it does little but build its diagram, and leaves most events unrated.

Peak memory is that of a fresh process that solves all the trees. Give another folder of Open-PSA files as
the argument to use those instead.
"""

import resource
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import yaml
from measure import process_cost, show

from wearline.models.fault_tree import Gate, TreeError, solve
from wearline.pipelines.site import load_site
from wearline.pipelines.steps.fault_trees import fault_tree_results

ARALIA = Path(__file__).resolve().parents[2] / "shared/data/aralia"
SCRAM_LIMIT_S = 15


def wearline_seconds(files: list[Path]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        trees = [{"name": file.stem, "file": str(file.resolve())} for file in files]
        (Path(folder) / "site.yaml").write_text(yaml.safe_dump({"fault_trees": trees}))
        site = load_site(Path(folder))
        began = time.process_time()
        fault_tree_results(site, dict.fromkeys(fault_tree_results.inputs))
        return time.process_time() - began


def scram_seconds(files: list[Path], *options: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    for file in files:
        command = ["scram", "--bdd", "--probability", "true", "--importance", "true", *options, str(file)]
        with suppress(subprocess.TimeoutExpired):
            subprocess.run(command, stdout=subprocess.DEVNULL, check=True, timeout=SCRAM_LIMIT_S)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def refusal_seconds() -> float:
    """An OR of 600 random triples of 300 events, for which no variable order is good."""
    random = np.random.default_rng(0)
    triples = [tuple(f"e{event}" for event in random.choice(300, 3, replace=False)) for _ in range(600)]
    gates = {f"g{number}": Gate("and", triple) for number, triple in enumerate(triples)}
    began = time.process_time()
    try:
        solve("top", gates | {"top": Gate("or", tuple(gates))})
    except TreeError:
        return time.process_time() - began
    raise SystemExit("the hopeless tree was not refused")


def main(folder: Path = ARALIA) -> None:
    if not (files := sorted(folder.glob("*.xml"))):
        print(f"Fault trees: skipped, since there are none in {folder}")
        return
    _, peak_mb = process_cost([sys.executable, __file__, folder, "--solve-only"])
    seconds = wearline_seconds(files)
    show(f"Fault trees: seconds for {len(files)} trees", seconds)
    show("Fault trees: peak memory, MB", peak_mb, at_most=2000)
    if shutil.which("scram"):
        show("Fault trees: time over SCRAM's, all events rated", seconds / scram_seconds(files), at_most=1)
        ratio = seconds / scram_seconds(files, "--limit-order", "1")
        show("Fault trees: time over SCRAM's, its cut sets limited to one event", ratio, at_most=1)
    show("Fault trees: seconds to refuse a hopeless tree", refusal_seconds())


if __name__ == "__main__":
    if "--solve-only" in sys.argv:
        wearline_seconds(sorted(Path(sys.argv[1]).glob("*.xml")))
    else:
        main(*map(Path, sys.argv[1:2]))
