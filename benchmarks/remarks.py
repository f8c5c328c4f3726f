"""The work on the remarks of a million rows, against `pandas.read_csv` with date parsing.

It is timed from the remarks to the ranked problems. The first simulated register is the usual one, in
which a tenth of the remarks differ only by a job number. In the second, every other remark gains three
of 5,000 made-up words, so that nearly half of all are different. Each time is the best of three.
"""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measure import best_seconds, show
from registers import simulated_register

from wearline.pipelines.site import load_site
from wearline.pipelines.step import run_steps
from wearline.transforms.files.cells import Cells
from wearline.transforms.series.problems import rank_problems
from wearline.transforms.text.remarks import read_remarks

ROWS, WORDS = 1_000_000, 5_000


def wordy(register: pd.DataFrame) -> pd.DataFrame:
    random = np.random.default_rng(4)
    words = np.array(["".join(random.choice(list("abcdefghiklmnoprstu"), 7)) for _ in range(WORDS)], object)
    chances = 1 / np.arange(1, WORDS + 1)
    drawn = random.choice(words, (3, ROWS // 2), p=chances / chances.sum())
    text = register["Description"].to_numpy().copy()
    text[::2] += " on " + drawn[0] + " " + drawn[1] + " " + drawn[2]
    return register.assign(Description=text)


def compare(name: str, register: pd.DataFrame, path: Path) -> None:
    register.to_csv(path, index=False)
    made = run_steps(load_site(path), "history")
    remarks, blank = Cells.of(register["Description"].tolist()), Cells.repeated("", ROWS)

    def work() -> None:
        read_remarks(remarks, {"subsystem": blank, "mode": blank}, np.ones(ROWS), ())
        rank_problems(made["history"].timeline, made["events"], None)

    pandas_s = best_seconds(lambda: pd.read_csv(path, parse_dates=["Start", "End"]))
    show(
        f"{len(remarks.values):,} different remarks, {name}: times read_csv",
        best_seconds(work) / pandas_s,
        at_most=2,
    )


def main() -> None:
    register = simulated_register(ROWS)
    with tempfile.TemporaryDirectory() as folder:
        compare("with job numbers", register, Path(folder, "usual.csv"))
        compare("with many words", wordy(register), Path(folder, "wordy.csv"))


if __name__ == "__main__":
    main()
