"""The stationary distribution of an irreducible chain. Every long-run figure comes down to this."""

from contextlib import suppress

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import LinearOperator, bicgstab, splu

from wearline.models.markov.results import UnsolvableError

ELIMINATE_UP_TO = 400
RESCUE_UP_TO = 2500
_TOLERANCE = 1e-9
_CORRECTIONS = 4
_CYCLES = 150
_TINY = 1e-250


def stationary(rates: sparse.csr_array) -> np.ndarray:
    """`rates` has the rate from each row's state to each column's, and nothing on its diagonal."""
    if rates.shape[0] > ELIMINATE_UP_TO:
        with suppress(UnsolvableError):
            return by_iteration(rates)
    return by_elimination(rates.toarray()) if rates.shape[0] <= RESCUE_UP_TO else by_aggregation(rates)


def by_elimination(rates: np.ndarray) -> np.ndarray:
    """Grassmann, Taksar and Heyman's method. It never subtracts, so rates far apart lose no digits."""
    for last in range(len(rates) - 1, 0, -1):
        out, into = rates[last, :last], rates[:last, last]
        into /= out.sum()
        sources = into.nonzero()[0]
        rates[sources, :last] += into[sources, None] * out
    weights = np.ones(len(rates))
    for state in range(1, len(rates)):
        weights[state] = weights[:state] @ rates[:state, state]
        if weights[state] > 1e100:
            weights[: state + 1] /= weights[state]
    return weights / weights.sum()


class _Balance:
    """The equations "flow out equals flow in", in the flows, so that fast and slow states weigh alike."""

    def __init__(self, rates: sparse.csr_array) -> None:
        self.leaving = rates.sum(axis=1)
        self.jumps = sparse.csr_array(sparse.diags_array(1 / self.leaving) @ rates)
        self.matrix = (sparse.eye_array(rates.shape[0], format="csr") - self.jumps).T
        self._lower, self._upper = (
            splu(half(self.matrix, format="csc"), "NATURAL", diag_pivot_thresh=0, relax=1, panel_size=1)
            for half in (sparse.tril, sparse.triu)
        )
        self._from_later, self._from_earlier = sparse.tril(self.jumps).T, sparse.triu(self.jumps).T

    def swept(self, flows: np.ndarray, sweeps: int = 4) -> np.ndarray:
        """After Gauss-Seidel sweeps, which only add, and so give the rarest states their digits."""
        for _ in range(sweeps):
            flows = self._upper.solve(self._from_earlier @ flows)
            flows = self._lower.solve(self._from_later @ flows)
        return np.maximum(flows / flows.sum(), _TINY)

    def corrected(self, flows: np.ndarray) -> np.ndarray:
        imbalance = -(self.matrix @ flows)
        imbalance -= imbalance.sum() * flows / flows.sum()  # rounding would leave it with no solution
        size = np.linalg.norm(imbalance) or 1
        sweep = LinearOperator(
            self.matrix.shape, lambda x: self._upper.solve(self._lower.solve(x)), dtype=float
        )
        with np.errstate(all="ignore"):
            step, failure = bicgstab(self.matrix, imbalance / size, rtol=1e-7, maxiter=80, M=sweep)
        if failure or not np.isfinite(step).all():
            raise UnsolvableError("no correction was found")
        return np.abs(flows + size * step)

    def probabilities(self, flows: np.ndarray) -> np.ndarray:
        hours = flows / self.leaving
        return hours / hours.sum()


def by_iteration(rates: sparse.csr_array) -> np.ndarray:
    """Krylov corrections until one changes nothing. A small residual alone proves little in a stiff chain."""
    balance = _Balance(rates)
    flows = balance.swept(np.ones(rates.shape[0]))
    for _ in range(_CORRECTIONS):
        before, flows = balance.probabilities(flows), balance.corrected(flows)
        if np.abs(balance.probabilities(flows) - before).sum() < _TOLERANCE:
            return balance.probabilities(balance.swept(flows))
    raise UnsolvableError("the corrections did not die away")


def by_aggregation(rates: sparse.csr_array) -> np.ndarray:
    """For several time scales: sweeps settle the fast moves, and lumped chains the slow."""
    balance = _Balance(rates)
    flows = np.ones(rates.shape[0])
    for _ in range(_CYCLES):
        before, flows = balance.probabilities(flows), _cycle(balance, flows)
        if np.abs(balance.probabilities(flows) - before).sum() < _TOLERANCE / 100:
            return balance.probabilities(flows)
    raise UnsolvableError("the equations of the chain did not settle")


def _cycle(balance: _Balance, flows: np.ndarray) -> np.ndarray:
    """Lump each state with the one it most often leads to, and share the flows out as the lumps demand."""
    flows = balance.swept(flows, 2)
    states = np.arange(len(flows))
    likeliest = sparse.csr_array(
        (np.ones(len(flows)), (states, _likeliest(balance.jumps))), balance.jumps.shape
    )
    count, lumps = connected_components(likeliest, connection="weak")
    if count == 1:
        return flows
    totals = np.bincount(lumps, flows)
    shares, moves = flows / totals[lumps], balance.jumps.tocoo()
    is_across = lumps[moves.row] != lumps[moves.col]
    sources, targets = moves.row[is_across], moves.col[is_across]
    lumped = sparse.csr_array(
        (shares[sources] * moves.data[is_across], (lumps[sources], lumps[targets])), shape=(count, count)
    )
    if count <= ELIMINATE_UP_TO:
        totals = by_elimination(lumped.toarray())
    else:
        coarse = _Balance(lumped)
        totals = coarse.probabilities(_cycle(coarse, totals * coarse.leaving))
    return balance.swept(shares * totals[lumps], 2)


def _likeliest(jumps: sparse.csr_array) -> np.ndarray:
    """The column of each row's largest entry. scipy's own argmax loops over the rows in Python."""
    starts = jumps.indptr[:-1]
    largest = np.repeat(np.maximum.reduceat(jumps.data, starts), np.diff(jumps.indptr))
    return np.maximum.reduceat(np.where(jumps.data == largest, jumps.indices, -1), starts)
