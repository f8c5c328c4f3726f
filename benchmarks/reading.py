"""How real registers are read with no settings, and whether other weights would read them better.

Usage: reading.py CLONES [LIST]...

CLONES holds a clone of each repository, under a folder named owner+name. The default list is
`field_registers.yaml`. For the weights, each register's winner and rivals are marked right or wrong by their
figures. A reading's weight is linear in the signs' weights, so those can be varied, and fitted, without
reading again. The fit is a conditional logit, held towards the present weights, and is scored on the
registers that it has not seen.
"""

import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from field import FieldRegister, lay_out
from measure import show
from scipy.optimize import minimize
from scipy.special import logsumexp

from wearline.pipelines.examination import examine
from wearline.transforms.columns.search import DECISIVE_TOPICS
from wearline.transforms.columns.signs import CLOSE, Sign
from wearline.transforms.questions import FIGURES

MOST_ANSWERS = 3
SIGNS = list(Sign)
WEIGHTS = np.array([sign.weight for sign in SIGNS])
FOLDS = 10


@dataclass(frozen=True)
class Readings:
    """One register's readings: how fully each shows each sign, and whether its figures are right."""

    strengths: np.ndarray
    is_right: np.ndarray

    def is_won(self, weights: np.ndarray) -> bool:
        return bool(self.is_right[np.argmax(self.strengths @ weights)])


def readings_of(register: FieldRegister) -> Readings | None:
    """None unless the site has one layout, and both a right reading and a wrong one."""
    registers = examine(register.site).registers
    if registers is None or len(registers.contests) > 1:
        return None
    [contest] = registers.contests
    rivals = [each for topic in DECISIVE_TOPICS for each in contest.rivals(contest.winner, topic, 4 * CLOSE)]
    tried = [each for each in (contest.winner, *rivals) if each.outcome.figures]
    strengths = np.zeros((len(tried), len(SIGNS)))
    for row, each in zip(strengths, tried, strict=True):
        for evidence in (*each.reading.evidence, *each.failed_tests):
            row[SIGNS.index(evidence.sign)] += evidence.strength
    ranges = {name: ends for name, ends in register.truth.items() if name in FIGURES}
    is_right = np.array(
        [
            all(low <= getattr(each.outcome.figures, name) <= high for name, (low, high) in ranges.items())
            for each in tried
        ]
    )
    return Readings(strengths, is_right) if 0 < is_right.sum() < len(tried) else None


def fitted(registers: list[Readings]) -> np.ndarray:
    """The weights that make the right readings likeliest, each held to about 1 of its present one."""

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        total, slope = ((weights - WEIGHTS) ** 2).sum() / 2, weights - WEIGHTS
        for each in registers:
            for strengths, sign in ((each.strengths, 1), (each.strengths[each.is_right], -1)):
                scores = strengths @ weights
                total += sign * logsumexp(scores)
                slope = slope + sign * np.exp(scores - logsumexp(scores)) @ strengths
        return total, slope

    return minimize(loss, WEIGHTS, jac=True).x


def check_weights(registers: list[Readings]) -> None:
    def won(weights: np.ndarray, among: list[Readings] = registers) -> int:
        return sum(each.is_won(weights) for each in among)

    show("Registers with a right reading and a wrong one to choose between", len(registers))
    show("  chosen right by the present weights", won(WEIGHTS))
    held_out = sum(
        won(fitted([each for at, each in enumerate(registers) if at % FOLDS != fold]), registers[fold::FOLDS])
        for fold in range(FOLDS)
    )
    show("  by weights fitted to the other registers", held_out)
    scaled = {
        (sign.name, factor): won(np.where(np.arange(len(SIGNS)) == at, factor, 1) * WEIGHTS)
        for at, sign in enumerate(SIGNS)
        for factor in (0.5, 2)
    }
    for name, pick in (("best", max), ("worst", min)):
        sign, factor = pick(scaled, key=lambda key: scaled[key])
        show(f"  at {name} with one weight halved or doubled ({sign} times {factor})", scaled[sign, factor])
    shifts = fitted(registers) - WEIGHTS
    show(
        f"The fit's largest change to a weight ({SIGNS[np.abs(shifts).argmax()].name})",
        shifts[np.abs(shifts).argmax()],
    )


def judge(register: FieldRegister) -> tuple[str, int | None, Readings | None]:
    verdict = register.verdict()
    answers = (
        register.fewest_answers(MOST_ANSWERS) if verdict == "asked" else None if verdict == "wrong" else 0
    )
    return verdict, answers, readings_of(register)


def main(clones: Path, *lists: Path) -> None:
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(2) as pool:
        lists = lists or (Path(__file__).with_name("field_registers.yaml"),)
        registers = [each for listed in lists for each in lay_out(listed, clones, Path(folder))]
        judged = list(pool.map(judge, registers))
    for register, (verdict, answers, _) in zip(registers, judged, strict=True):
        after = (
            ""
            if answers == 0
            else f"right after answers: {answers}"
            if answers
            else "not mended by any choice"
        )
        print(f"{verdict:<9}{register.site.name:<32}{after}")
    verdicts = Counter(verdict for verdict, _, _ in judged)
    for verdict in ("right", "doubted", "asked", "wrong"):
        show(
            f"Of {len(judged)} registers: {verdict}",
            verdicts[verdict],
            at_most=0 if verdict == "wrong" else None,
        )
    show(
        f"Not right after {MOST_ANSWERS} choices", sum(answers is None for _, answers, _ in judged), at_most=0
    )
    check_weights([readings for _, _, readings in judged if readings])


if __name__ == "__main__":
    if len(sys.argv) < 2:
        raise SystemExit(__doc__)
    main(*map(Path, sys.argv[1:]))
