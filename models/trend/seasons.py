"""How much of a trend's evidence is left once the seasons are allowed for.

A record that opens in the dry season and closes in the wet one seems to worsen. So each month of the year
gets its own factor on the failure rate, and only the lateness that those factors leave unexplained counts.
This is the score test of a trend in a Poisson model with a factor for each asset and each month of the year.
"""

from dataclasses import dataclass

import numpy as np

from wearline.models.groups import Groups

_MONTHS = 12
_FEWEST_MONTHS = 18
"""In a shorter record few seasons come twice, so a season can't be told from a trend."""


@dataclass(frozen=True)
class DatedHistories:
    """A row for each failure of a series, and one for its end. Dates are in months from any one moment.

    `series` groups the rows, and `units` the series. `first_month` is when each series' `age_h` was zero.
    """

    month: np.ndarray
    age_h: np.ndarray
    is_failure: np.ndarray
    series: Groups
    units: Groups
    first_month: np.ndarray


@np.errstate(all="ignore")
def share_beyond_seasons(histories: DatedHistories, peers: np.ndarray) -> np.ndarray:
    """The factor, from 0 to 1, on each unit's normal score of trend.

    Units with the same number in `peers` have the same seasons. The more of their failures are a unit's own,
    the nearer its test comes to comparing like months of different years.
    """
    series, rows = histories.series, histories.units.nested(histories.series)
    share = np.nan_to_num(histories.age_h / series.spread(series.last(histories.age_h)))
    is_free = histories.is_failure & (share > 0) & (share < 1)
    cell = rows.owners() * _MONTHS + np.floor(histories.month).astype(int) % _MONTHS
    seen = np.bincount(cell, is_free, len(rows) * _MONTHS).reshape(-1, _MONTHS)
    due, lateness_due, months_run = _at_a_steady_rate(histories, share, series.sum(is_free), peers)

    peers_seen, peers_due = _of_peers(seen, peers), _of_peers(due, peers)
    seasonal = np.nansum(lateness_due * (peers_seen / peers_due - 1), axis=1)
    variance_left = 1 - np.nansum(lateness_due**2 / peers_due, axis=1) / (rows.sum(is_free) / 12)
    left = (1 - seasonal / rows.sum((share - 0.5) * is_free)) / np.sqrt(variance_left)
    return np.where((months_run >= _FEWEST_MONTHS) & np.isfinite(left), left.clip(0, 1), 1.0)


def _at_a_steady_rate(
    histories: DatedHistories, share: np.ndarray, failures: np.ndarray, peers: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each unit's failures due in each month of the year, and their Σ (age/end - ½). Then its peers' months.

    Hours are taken to gather evenly between rows. The series are laid end to end, to interpolate all at once.
    """
    series, units = histories.series, histories.units
    first, last = histories.first_month, series.last(histories.month)
    offset = np.arange(len(series)) * (last.max() - first.min() + 1)
    places = np.insert(histories.month + series.spread(offset), series.starts, first + offset)
    places, shares = np.maximum.accumulate(places), np.insert(share, series.starts, 0.0)
    due, lateness = np.zeros((2, len(units), _MONTHS))
    before, months_run = np.zeros(len(series)), np.zeros(len(units))
    for month in range(int(np.floor(first.min())), int(np.ceil(last.max()))):
        after = np.interp(np.clip(month + 1, first, last) + offset, places, shares)
        expected = failures * (after - before)
        due[:, month % _MONTHS] += units.sum(expected)
        lateness[:, month % _MONTHS] += units.sum(expected * ((before + after) / 2 - 0.5))
        months_run += _of_peers(units.sum(expected), peers) > 0
        before = after
    return due, lateness, months_run


def _of_peers(values: np.ndarray, peers: np.ndarray) -> np.ndarray:
    """For each unit, the total over it and its peers."""
    totals = np.zeros((peers.max() + 1, *values.shape[1:]))
    np.add.at(totals, peers, values)
    return totals[peers]
