"""`wearline run` from a register with no settings to the PDF, at four sizes.

Every figure is of a fresh process, with a new output folder. The yardsticks are a process that only imports
the dependencies, and one that only loads the million-row file with `pandas.read_csv` and parses its dates;
each is the best of three. Give row counts as arguments to run only those sizes.
"""

import multiprocessing
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import duckdb
import psutil
from measure import process_cost, show
from pypdf import PdfReader
from registers import simulated_register

SIZES = (5_000, 100_000, 1_000_000, 10_000_000)
WEARLINE = Path(sys.executable).with_name("wearline")
IMPORTS = (
    "import dagster, duckdb, jinja2, lifelines, matplotlib.pyplot, pandas, pyarrow, scipy.stats, weasyprint"
)
READ_CSV = "import sys, pandas; pandas.read_csv(sys.argv[1], parse_dates=['Start', 'End'])"


def python_s(code: str, *arguments: object) -> float:
    return min(process_cost([sys.executable, "-c", code, *arguments])[0] for _ in range(3))


def write_register(rows: int, path: Path) -> None:
    simulated_register(rows).to_csv(path, index=False)


def render_alone(register: Path, imports_s: float) -> None:
    """The time of the report, its workbook included, and the memory that it adds to the run's tables."""
    from wearline.pipelines.report_inputs import results_of
    from wearline.pipelines.site import load_site
    from wearline.pipelines.step import run_steps
    from wearline.reports.publish import write_report

    site, process = load_site(register), psutil.Process()
    results = results_of(site, run_steps(site))
    began, sizes = time.perf_counter(), [process.memory_info().rss]
    with ThreadPoolExecutor(1) as beside:
        writing = beside.submit(write_report, results, register.parent, True)
        while not wait([writing], 0.05).done:
            sizes.append(process.memory_info().rss)
        writing.result()
    show(
        "The largest report: times as long as the imports",
        (time.perf_counter() - began) / imports_s,
        at_most=3,
    )
    show("The largest report: MB added", (max(sizes) - sizes[0]) / 2**20, at_most=1024)
    show("The largest report: pages", len(PdfReader(register.with_name("report.pdf")).pages), at_most=39)


def apart(work: Callable[..., None], *arguments: object) -> None:
    """A child's peak memory starts from its parent's, so large work is kept out of this process."""
    worker = multiprocessing.Process(target=work, args=arguments)
    worker.start()
    worker.join()
    if worker.exitcode:
        raise SystemExit(f"{work.__name__} failed")


def run(rows: int, folder: Path, imports_s: float) -> tuple[float, float]:
    register = folder / "plant.csv"
    apart(write_register, rows, register)
    seconds, peak_mb = process_cost([WEARLINE, "run", register, "--out", folder])
    with duckdb.connect(folder / "plant/warehouse.duckdb", read_only=True) as warehouse:
        stages = dict(warehouse.sql("SELECT step, seconds FROM run_stages").fetchall())
    print(f"{rows:,} rows: " + ", ".join(f"{step} {taken:.1f} s" for step, taken in stages.items()))
    show(f"{rows:,} rows: seconds", seconds)
    show(f"{rows:,} rows: peak MB", peak_mb, at_most={5_000: 1024, 1_000_000: 3072}.get(rows))
    if rows == 5_000:
        show("5,000 rows: times as long as the imports", seconds / imports_s, at_most=3)
    if rows == 1_000_000:
        show("1,000,000 rows: times as long as read_csv", seconds / python_s(READ_CSV, register), at_most=30)
        apart(render_alone, register, imports_s)
    return seconds, peak_mb


def main() -> None:
    imports_s = python_s(IMPORTS)
    show("Importing the dependencies, s", imports_s)
    show("wearline --help, s", process_cost([WEARLINE, "--help"])[0])
    costs = {}
    for rows in [int(argument) for argument in sys.argv[1:]] or SIZES:
        with tempfile.TemporaryDirectory() as folder:
            costs[rows] = run(rows, Path(folder), imports_s)
        if smaller := costs.get(rows // 10):
            for what, cost, before in zip(("time", "memory"), costs[rows], smaller, strict=True):
                show(f"From {rows // 10:,} to {rows:,} rows: times the {what}", cost / before, at_most=12)


if __name__ == "__main__":
    main()
