"""Failure modes that compete to end a life: each one's share, and the life to be gained without it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from wearline.models.life.spells import check_ages, in_view


@dataclass(frozen=True)
class CompetingRisks:
    """One entry for each mode. Everything is counted up to `horizon_h`, the longest life seen.

    `incidence` is Aalen and Johansen's chance of failing by the mode. `mean_life_without_h` takes the modes
    to be independent, which no data of this kind can confirm.
    """

    mode: np.ndarray
    failures: np.ndarray
    incidence: np.ndarray
    mean_life_without_h: np.ndarray
    mean_life_h: float
    horizon_h: float


def competing_risks(
    hours: ArrayLike,
    is_failure: ArrayLike,
    mode: ArrayLike,
    count: ArrayLike = 1,
    *,
    entry_h: ArrayLike = 0.0,
) -> CompetingRisks:
    """For the lives of one kind of part. The mode of a censored life is not read.

    `entry_h` is a part's age when the record began. The figures are then those of parts that lasted to the
    first entry, and the horizon is the first age after that at which no part was in view.
    """
    age_h, has_failed, modes, parts, entered_h = np.broadcast_arrays(
        hours, np.asarray(is_failure, bool), mode, count, entry_h
    )
    check_ages(age_h, has_failed, entered_h)
    entered_h = np.where(entered_h > 0, entered_h, -1)
    is_watched = age_h > entered_h
    ages_h = np.unique(age_h[is_watched])
    is_left = in_view(np.nextafter(ages_h, np.inf), entered_h, age_h, parts) > 1e-9
    ages_h = ages_h[: is_left.argmin() + 1]
    at_risk, place = in_view(ages_h, entered_h, age_h, parts), np.searchsorted(ages_h, age_h)
    has_failed = has_failed & is_watched & (age_h <= ages_h[-1])
    names, kind = np.unique(modes[has_failed], return_inverse=True)
    place, parts, widths_h = place[has_failed], parts[has_failed], np.diff(ages_h, prepend=0)
    hazard = np.bincount(place, parts, len(ages_h)) / at_risk

    def lasting_until(hazards: np.ndarray) -> np.ndarray:
        return np.append(1.0, np.cumprod(1 - hazards)[:-1])

    lasting, incidence, without_h = lasting_until(hazard), [], []
    for number in range(len(names)):
        own = np.bincount(place[kind == number], parts[kind == number], len(ages_h)) / at_risk
        incidence.append(min(lasting @ own, 1.0))
        without_h.append(lasting_until(hazard - own) @ widths_h)
    failures = np.bincount(kind, parts).astype(np.int64)
    mean_life_h = float(lasting @ widths_h)
    return CompetingRisks(names, failures, np.array(incidence), np.array(without_h), mean_life_h, ages_h[-1])
