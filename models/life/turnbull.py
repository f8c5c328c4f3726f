"""Turnbull's estimate of reliability: Kaplan-Meier's, for failures that lie between two ages."""

import numpy as np

from wearline.models.groups import Groups
from wearline.models.life.lives import Lives
from wearline.models.life.spells import age_keys

_MOST_STEPS = 2000
_SETTLED = 1e-6
_LEAST_CHANCE = 1e-10


@np.errstate(all="ignore")
def turnbull(lives: Lives) -> np.ndarray:
    """The reliability at each row of `lives`.

    By turns, each found failure is shared among the ages that it may have had, and the product limit is taken
    of those shares. The curve can step only at an age at which a life ended or came into view.
    """
    spells = lives.spells
    keys = [age_keys(spells.units, age_h) for age_h in (spells.entry_h, spells.last_good_h, spells.age_h)]
    grid = np.unique(np.concatenate(keys))
    entry, last_good, end = (np.searchsorted(grid, each) for each in keys)
    units = Groups(np.bincount(grid.real.astype(int), minlength=len(spells.units)))

    def parts_at(places: np.ndarray, count: np.ndarray) -> np.ndarray:
        return np.bincount(places, count, len(grid))

    def earlier(values: np.ndarray) -> np.ndarray:
        return units.cumsum(values) - values

    is_found = spells.is_found
    exact = parts_at(end, spells.count * (spells.is_failure & ~is_found))
    joined = parts_at(entry, spells.count) - parts_at(end, spells.count * ~spells.is_failure)
    since, until, found = last_good[is_found], end[is_found], spells.count[is_found]
    # All of the chance goes to the innermost intervals, which begin where some part was last seen sound.
    can_fail = parts_at(until, found) + parts_at(entry, spells.count) > 0
    follows_sound = units.previous(parts_at(last_good, spells.count) > 0, False)
    reliability = np.exp(-units.cumsum((exact > 0) | (can_fail & follows_sound)) / units.spread(units.sizes))
    for _ in range(_MOST_STEPS):
        claims = found / np.maximum(reliability[since] - reliability[until], _LEAST_CHANCE)
        chance = units.previous(reliability, 1.0) - reliability
        failed = exact + chance * earlier(parts_at(since, claims) - parts_at(until, claims))
        hazard = np.where(failed > _LEAST_CHANCE, failed / np.maximum(earlier(joined - failed), failed), 0)
        before, reliability = reliability, np.exp(units.cumsum(np.log1p(-hazard * (1 - _LEAST_CHANCE))))
        if np.abs(reliability - before).max(initial=0) < _SETTLED:
            break
    return reliability[np.searchsorted(grid, age_keys(lives.units, lives.age_h))].round(9)
