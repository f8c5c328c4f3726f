"""Reading and cleaning a register, against `pandas.read_csv` with date parsing.

Two simulated registers of a million rows on 10,000 assets are written: a tidy one with ISO dates, and one as
German Excel saves it (code page 1252, semicolons, day-first dates, decimal commas).
Wearline gets no settings, and finds the encoding, columns, kinds and
subsystems itself; pandas is told the encoding, separator and date format. Each time is the best of three.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd
from measure import best_seconds, show
from registers import simulated_register

from wearline.pipelines.site import load_site
from wearline.pipelines.steps.intake import events, raw_rows

ROWS, CHECKED_ROWS = 1_000_000, 5_000


def compare(name: str, register: pd.DataFrame, path: Path, **saved_as: str) -> None:
    register.to_csv(path, index=False, **saved_as)
    site = load_site(path)
    pandas_s = best_seconds(lambda: pd.read_csv(path, parse_dates=["Start", "End"], **saved_as))
    wearline_s = best_seconds(lambda: events(site, raw_rows(site, {})))
    show(f"{name}: pandas.read_csv, s", pandas_s)
    show(f"{name}: read and cleaned, s", wearline_s)
    show(f"{name}: times as long as pandas.read_csv", wearline_s / pandas_s, at_most=3)


def time_check(path: Path) -> None:
    """The whole command, from a cold start of Python."""
    simulated_register(CHECKED_ROWS).to_csv(path, index=False, date_format="%Y-%m-%d %H:%M:%S")
    command = [Path(sys.executable).with_name("wearline"), "check", path]
    seconds = best_seconds(lambda: subprocess.run(command, check=True, capture_output=True))
    start_s = best_seconds(lambda: subprocess.run([sys.executable, "-c", "import pandas"], check=True))
    show(f"`wearline check` on {CHECKED_ROWS:,} rows, s", seconds)
    show("  times as long as Python takes to import pandas", seconds / start_s)


def main() -> None:
    register = simulated_register(ROWS)
    with tempfile.TemporaryDirectory() as folder:
        time_check(Path(folder, "small.csv"))
        compare("A million tidy rows", register, Path(folder, "tidy.csv"), date_format="%Y-%m-%d %H:%M:%S")
        german = {"sep": ";", "decimal": ",", "encoding": "cp1252", "date_format": "%d.%m.%Y %H:%M"}
        renamed = register.assign(Type=register["Type"].cat.rename_categories(["Störung", "Wartung"]))
        compare("A million rows from German Excel", renamed, Path(folder, "german.csv"), **german)


if __name__ == "__main__":
    main()
