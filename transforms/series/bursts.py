"""How far failures come in bursts: a count's variance over its mean, which is 3 if they come in threes."""

from collections.abc import Mapping

import numpy as np

from wearline.transforms.series.ages import Ages
from wearline.transforms.timeline.build import Timeline
from wearline.transforms.timeline.stops import FAILURE

# One unit's months say little, so they are joined by this many pairs of months of the site's usual asset.
# That in turn is joined by as many in which failures come singly.
_BORROWED_PAIRS = 5
# An undated record has no months. Its hours are cut into equal stretches, of about this many failures.
_FAILURES_IN_A_STRETCH = 4


def usual_dispersion(by_asset: Mapping[str, np.ndarray], timeline: Timeline, ages: Ages) -> float:
    """Over all of the site's assets, from their tallies and their undated records."""
    dispersion, pairs = np.hstack([_of_months(by_asset), _of_stretches(timeline, ages)])
    return float((dispersion @ pairs + _BORROWED_PAIRS) / (pairs.sum() + _BORROWED_PAIRS))


def dispersion_of_units(sums: Mapping[str, np.ndarray], usual: float) -> np.ndarray:
    """Each unit's own, from its tallies, drawn toward the `usual`: to a tenth, and at least 1."""
    dispersion, pairs = _of_months(sums)
    return np.maximum((dispersion * pairs + usual * _BORROWED_PAIRS) / (pairs + _BORROWED_PAIRS), 1).round(1)


@np.errstate(all="ignore")
def _of_months(sums: Mapping[str, np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """Each unit's dispersion, and the pairs of months behind it.

    Each month is compared with the next, so that a trend or a season hardly counts.
    """
    failures, hours = sums["failures"][:, :-1], sums["operating_h"][:, :-1]
    both, due_share = failures[:, 1:] + failures[:, :-1], hours[:, 1:] / (hours[:, 1:] + hours[:, :-1])
    is_seen = (due_share > 0) & (due_share < 1) & (both > 0)
    squares = np.where(is_seen, (failures[:, 1:] - both * due_share) ** 2, 0).sum(axis=1)
    poisson_squares = np.where(is_seen, both * due_share * (1 - due_share), 0).sum(axis=1)
    return np.nan_to_num(squares / poisson_squares), is_seen.sum(axis=1)


def _of_stretches(timeline: Timeline, ages: Ages) -> tuple[np.ndarray, np.ndarray]:
    """The same for each asset whose failures have ages and no dates."""
    is_counted = (timeline.rows["kind"] == FAILURE).to_numpy() & (ages.row_age_h > 0)
    asset, assets = timeline.rows["asset"].to_numpy()[is_counted], len(timeline.assets)
    stretches = np.bincount(asset, minlength=assets) // _FAILURES_IN_A_STRETCH + 1
    place = np.ceil(ages.row_age_h[is_counted] / ages.end_age_h[asset] * stretches[asset]).astype(int) - 1
    failures = np.bincount((stretches.cumsum() - stretches)[asset] + place, minlength=stretches.sum())
    owner = np.repeat(np.arange(assets), stretches)
    both = (failures[1:] + failures[:-1]) * (owner[1:] == owner[:-1])
    squares, poisson_squares, pairs = (
        np.bincount(owner[1:], values * (both > 0), assets) for values in (np.diff(failures) ** 2, both, 1)
    )
    return squares / np.maximum(poisson_squares, 1), pairs
