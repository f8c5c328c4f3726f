"""What the rows of a site's own code show of it: their remarks, a tick beside them, their regularity."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wearline.transforms.columns.evidence import weight_of
from wearline.transforms.columns.profile import MOST, Profile
from wearline.transforms.columns.signs import Sign
from wearline.transforms.values.kinds import KINDS, built_in_kind
from wearline.transforms.values.moments import DAY_S

# In place of a kind, for a remark that says nothing of one, and for one that is too rare to be read.
SILENT, UNREAD = -1, -2
_MOST_REMARKS_READ, _LONGEST_REMARK = 400, 200
_FEWEST_ROWS, _FEWEST_GAPS, _FEWEST_TO_COMPARE = 3, 8, 8
_MANY_SERVICES = 0.2
# Gaps between services differ from the usual one by less than this share of it. Gaps between failures don't.
_REGULAR_SPREAD = 0.15
# Anything that happens on most days has gaps of a day or two.
_SHORTEST_SERVICE_GAP_DAYS = 5


@dataclass(frozen=True, eq=False)
class RowClues:
    """From the likeliest columns for the other roles. A row `is_marked` by a tick, or by having downtime."""

    remarks: Sequence[Profile]
    is_marked: np.ndarray | None
    asset: Profile | None
    day_s: np.ndarray | None

    @cached_property
    def remark_kinds(self) -> dict[Profile, np.ndarray]:
        """For each column of remarks and each row, the place in `KINDS` of what it says."""
        return {column: _remark_kinds(column) for column in self.remarks}

    def judge(self, column: Profile, place: int, telling_share: float) -> tuple[float, str]:
        """The weight for the rows of this value being failures, and what they are if they are not.

        The remarks have their full weight where `telling_share` of them say anything.
        """
        rows = column.cells.codes == place
        said = self._kinds_beside(column)[rows]
        counts = np.bincount(said[said >= 0], minlength=len(KINDS))
        faults, others, telling = counts[0], counts[1:], counts.sum()
        sureness = min(telling / max(np.sum(said != UNREAD), 1) / telling_share, telling / _FEWEST_ROWS, 1)
        is_regular = self._is_regular(rows)
        seen = {
            Sign.REMARKS_OF_FAULTS: sureness * (2 * faults / max(telling, 1) - 1),
            Sign.TICKED_BESIDE: self._marked_more(rows),
            Sign.REGULAR: is_regular,
        }
        if sureness == 1 and others.max() > MOST * telling:
            return weight_of(seen), KINDS[1:][int(others.argmax())]
        return weight_of(seen), "planned" if is_regular else "other"

    def disagree_with(self, column: Profile, is_failure: np.ndarray) -> bool:
        """Whether the remarks of the rows that are left out speak of faults as often as the others do."""
        said = self._kinds_beside(column)
        failures, others = (said[(said >= 0) & rows] > 0 for rows in (is_failure, ~is_failure))
        if min(len(failures), len(others)) < _FEWEST_TO_COMPARE:
            return False
        return bool(others.mean() - failures.mean() < _MANY_SERVICES)

    def _kinds_beside(self, column: Profile) -> np.ndarray:
        """What each row's first telling remark says."""
        found = np.full(len(column.cells), UNREAD)
        for other, kinds in self.remark_kinds.items():
            if other is not column:
                found = np.where(found >= 0, found, np.maximum(found, kinds))
        return found

    def _marked_more(self, rows: np.ndarray) -> float:
        """From -1 to 1, as these rows are marked as failures less or more often than the others."""
        if self.is_marked is None or rows.all() or rows.sum() < _FEWEST_ROWS:
            return 0
        return self.is_marked[rows].mean() - self.is_marked[~rows].mean()

    def _is_regular(self, rows: np.ndarray) -> bool:
        if self.day_s is None or rows.sum() <= _FEWEST_GAPS:
            return False
        assets = self.asset.cells.codes[rows] if self.asset else 0
        days = pd.DataFrame({"asset": assets, "day": self.day_s[rows] / DAY_S}).dropna().drop_duplicates()
        gaps = days.sort_values("day").groupby("asset")["day"].diff().dropna().to_numpy()
        usual = np.median(gaps) if len(gaps) >= _FEWEST_GAPS else 0
        if usual < _SHORTEST_SERVICE_GAP_DAYS:
            return False
        return bool(np.percentile(abs(gaps - usual), 75) <= _REGULAR_SPREAD * usual)


def _remark_kinds(column: Profile) -> np.ndarray:
    kinds = np.where(column.weights > 0, UNREAD, SILENT)
    for place in column.commonest(_MOST_REMARKS_READ):
        found = built_in_kind(column.texts[place][:_LONGEST_REMARK], is_dated_stop=True)
        kinds[place] = KINDS.index(found[0]) if found and found[1] != "vague" else SILENT
    return column.cells.per_row(kinds)
