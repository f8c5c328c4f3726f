"""How fast a large Markov model is built and solved, and how long a long series line takes.

The large model has five blocks of nine units that share three crews and fail even while the system is
down: 100,000 states. Its whole cost, from the diagram to the long-run figures, is set against scipy's
BiCGSTAB alone, with a diagonal preconditioner, on the same chain's ready-made matrix. Each time is the
best of three. Peak memory is that of a fresh process, imports included.
"""

import sys

import numpy as np
from measure import best_seconds, process_cost, show
from scipy import sparse
from scipy.sparse.linalg import bicgstab

from wearline.models import markov
from wearline.models.markov.solve import chain_of

LARGE = markov.Diagram(
    tuple(markov.Block(f"B{n}", 0.002 * n, 0.05 + 0.05 * n, units=9, needed=6) for n in range(1, 6)),
    crews=3,
    fails_when_stopped=True,
)
LINE = markov.Diagram(tuple(markov.Block(f"B{n}", 1e-4 + 1e-6 * n, 0.1 + 0.002 * n) for n in range(200)))


def built_and_solved(diagram: markov.Diagram) -> markov.LongRun:
    chain_of.cache_clear()
    return markov.long_run(diagram)


def line_in_full() -> None:
    built_and_solved(LINE)
    markov.first_failure(LINE)
    markov.curves(LINE, [24, 720, 8760])


def main() -> None:
    ours = built_and_solved(LARGE)
    chain = chain_of(LARGE)
    assert chain and (ours.method, ours.states) == ("exact", 100_000)
    balance = (chain.rates - sparse.diags_array(chain.rates.sum(axis=1))).T.tocsr()
    matrix, inflow = balance[1:, 1:], -balance[1:, [0]].toarray()[:, 0]
    scaling = sparse.diags_array(1 / matrix.diagonal())

    def bare() -> np.ndarray:
        return bicgstab(matrix, inflow, rtol=1e-10, M=scaling)[0]

    weights = np.r_[1, bare()]
    assert abs(weights @ chain.is_up / weights.sum() - ours.availability) < 1e-8
    seconds = best_seconds(lambda: built_and_solved(LARGE))
    show("Systems: 100,000 states built and solved (s)", seconds)
    show("Systems: the same, over bare BiCGSTAB", seconds / best_seconds(bare), at_most=20)
    show(
        "Systems: the same, peak memory (MB)",
        process_cost([sys.executable, __file__, "once"])[1],
        at_most=1000,
    )
    show(
        "Systems: a line of 200 blocks, with first failure and curves (s)",
        best_seconds(line_in_full),
        at_most=0.2,
    )


if __name__ == "__main__":
    built_and_solved(LARGE) if sys.argv[1:] == ["once"] else main()
