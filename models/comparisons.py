"""Whether a count is higher than another by more than chance, allowing for failures that come in bursts."""

import numpy as np
from scipy import special


def excess_p_value(
    count: np.ndarray, other_count: np.ndarray, due_share: np.ndarray, dispersion: np.ndarray | float = 1.0
) -> np.ndarray:
    """The chance of so high a count, if each of both counts' events falls to it with chance `due_share`.

    Counts are divided by their dispersion, the variance over the mean, so that a burst weighs as one event.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        p_value = special.betainc(count / dispersion, other_count / dispersion + 1, due_share)
    return np.where((count > 0) & (due_share > 0) & (due_share < 1), np.nan_to_num(p_value, nan=1), 1.0)


def dispersion_of(totals: np.ndarray, exposure: np.ndarray) -> np.ndarray:
    """Each row's variance over its mean, from the differences of neighbours, which a trend hardly sways."""
    pair, pair_exposure = totals[:, 1:] + totals[:, :-1], exposure[:, 1:] + exposure[:, :-1]
    with np.errstate(divide="ignore", invalid="ignore"):
        due_share = exposure[:, 1:] / pair_exposure
        is_seen = (due_share > 0) & (due_share < 1)
        squares = np.where(is_seen, (totals[:, 1:] - pair * due_share) ** 2, 0).sum(axis=1)
        return np.nan_to_num(squares / np.where(is_seen, pair * due_share * (1 - due_share), 0).sum(axis=1))
