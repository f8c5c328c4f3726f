"""Crow's bounds on the present failure rate of a power-law process, as multiples of its estimate."""

import numpy as np
from scipy import special

from wearline.models.estimates import FEWEST_FAILURES, TAILS
from wearline.models.groups import Groups
from wearline.models.solvers import find_roots


def rate_factors(failures: np.ndarray, ends_at_failure: np.ndarray, tie_share: float = 1.0) -> np.ndarray:
    """A row of lower factors and a row of upper ones.

    Where observation ends at a set time the count is discrete, so the exact bounds cover more than they
    claim. A `tie_share` of ½ gives the mid-p bounds, which cover as claimed.
    """
    factors = np.full((2, len(failures)), np.nan)
    for is_of_failure in (True, False):
        is_wanted = (ends_at_failure == is_of_failure) & (failures >= FEWEST_FAILURES)
        counts, places = np.unique(np.rint(failures[is_wanted]), return_inverse=True)
        if len(counts):
            solved = _ended_at_failure(counts) if is_of_failure else _ended_at_time(counts, tie_share)
            factors[:, is_wanted] = np.exp(solved)[:, places]
    return factors


def _ended_at_failure(counts: np.ndarray) -> np.ndarray:
    """The factor is the product of two gamma variables, of shapes n-1 and n, over n²."""
    scores = np.linspace(-5, 5, 21)
    weights, count = special.softmax(-(scores**2) / 2), counts[:, None]
    gammas = special.gammaincinv(count, special.ndtr(scores))

    def excess(log_factor: np.ndarray) -> np.ndarray:
        below = special.gammainc(count - 1, np.exp(log_factor)[..., None] * count**2 / gammas) @ weights
        return below - np.array(TAILS)[:, None]

    return find_roots(excess, *_bracket(counts), 1e-7)


def _ended_at_time(counts: np.ndarray, tie_share: float) -> np.ndarray:
    """Given Σ ln(end/age), the chance of j failures is in proportion to (factor·n²)^j / (j!·(j-1)!)."""
    reach = np.ceil(7 * np.sqrt(counts) + 10)
    fewest = np.maximum(counts - reach, 1)
    terms = Groups((counts + reach - fewest + 1).astype(np.int64))
    observed, possible = terms.spread(counts), terms.spread(fewest) + terms.positions()
    log_terms = 2 * possible * np.log(observed) - special.gammaln(possible + 1) - special.gammaln(possible)
    sides = [
        beyond + tie_share * (possible == observed) for beyond in (possible > observed, possible < observed)
    ]

    def tail(log_factor: np.ndarray, side: np.ndarray) -> np.ndarray:
        log_chances = log_terms + possible * terms.spread(log_factor)
        chances = np.exp(log_chances - terms.spread(terms.max(log_chances)))
        return terms.sum(chances * side) / terms.sum(chances)

    def excess(log_factors: np.ndarray) -> np.ndarray:
        return np.array([tail(*pair) for pair in zip(log_factors, sides, strict=True)]) - TAILS[0]

    return find_roots(excess, *_bracket(counts), 1e-7)


def _bracket(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    reach = np.tile(1 / np.sqrt(counts), (2, 1))
    return -8 * reach, 4 * reach
