"""What can become of a data row, and the reason that `register_rows` gives for it."""

from collections import defaultdict
from enum import Enum

import numpy as np
import pandas as pd

STATUSES = ("duplicate", "set_aside", "used")


class Fate(Enum):
    """A status and its reason. Where several apply to a row, the one listed last is given."""

    AS_WRITTEN = "used", ""
    NO_ASSET = "used", "No asset is named, so it counts for the site as unassigned"
    NEXT_DAY = "used", "The end is earlier in the day than the start, so it is taken as the next day"
    COPIED_DOWN = "used", "A blank date or asset is taken from the row above"
    SHIFTED = "used", "A stray separator had shifted its cells, and they were put back"
    BAD_COST = "used", "The cost can't be read, so it is left out"
    BAD_CLOCK = "used", "The time of day can't be read, so only the date is used"
    FALLBACK_START = "used", "The start is blank, so the time of the report is used"
    OPEN = "used", "No end and no duration, so it is counted but adds no downtime"
    BAD_END = "used", "The end can't be read, so it is left out"
    BAD_DURATION = "used", "The duration can't be read, so it is left out"
    BAD_LAST_GOOD = "used", "The last good inspection can't be read or is after the end, so it is left out"
    STALE_DURATION = "used", "The stated duration disagrees with start and end, which are used"
    FUTURE_END = "used", "The end is in the future, so it is taken as still open"
    OPEN_THEN = "used", "It ended after the as-of day, so it is taken as still open"
    KEPT_RUNNING = "used", "The machine kept running, so it is no failure and adds no downtime"

    RUNNING = "set_aside", "The machine was running, so this is no stop"
    NO_STOP = "set_aside", "It gives no downtime and no remark, so it is a day without a stop"
    CANCELLED = "set_aside", "The order was cancelled"
    NOT_YET = "set_aside", "Planned for a day that has not come"
    OUTSIDE_PERIOD = "set_aside", "Outside the period"
    AFTER_AS_OF = "set_aside", "After the as-of day"

    FUTURE = "set_aside", "The date is in the future"
    BACKWARDS = "set_aside", "It ends before it starts"
    NEGATIVE = "set_aside", "The hours are negative"
    BAD_COUNT = "set_aside", "The count is not a whole number above zero"
    BAD_HOURS = "set_aside", "The hours are blank or can't be read"
    BAD_REMOVAL = "set_aside", "The date of removal can't be read"
    NO_DATE = "set_aside", "The date is blank"
    BAD_DATE = "set_aside", "The date can't be read"
    BROKEN = "set_aside", "It has more cells than the header, and they can't be put back"

    BY_THE_SITE = "set_aside", "Left out by the site"

    REPEATED = "duplicate", "The same as another row in every cell"
    REEXPORTED = "duplicate", "The same record is in another file or sheet"
    CORRECTED = "duplicate", "A newer export has this asset's stop at this time"
    SUPERSEDED = "duplicate", "A newer export has a record with this id"

    @property
    def status(self) -> str:
        return self.value[0]

    @property
    def reason(self) -> str:
        return self.value[1]

    @property
    def code(self) -> int:
        return list(Fate).index(self)


class Fates:
    """The fate of each row, marked as the rules are applied."""

    def __init__(self, codes: np.ndarray) -> None:
        self.codes = codes.astype(np.int8)
        self._stated_reasons: dict[str, list[int]] = defaultdict(list)

    def mark(self, rows: np.ndarray, fate: Fate) -> None:
        self.codes[rows] = np.maximum(self.codes[rows], fate.code)

    def set_aside_for(self, rows: np.ndarray, reason: str) -> None:
        self.mark(rows, Fate.BY_THE_SITE)
        self._stated_reasons[f"{Fate.BY_THE_SITE.reason}: {reason}"] += rows.tolist()

    def is_used(self) -> np.ndarray:
        return self.codes < Fate.RUNNING.code

    def is_faulty(self) -> np.ndarray:
        """Set aside for a fault of its own, and not merely as beside the question."""
        return (self.codes >= Fate.FUTURE.code) & (self.codes <= Fate.BROKEN.code)

    def statuses(self) -> pd.Categorical:
        return pd.Categorical([fate.status for fate in Fate], STATUSES).take(self.codes)

    def reasons(self) -> pd.Categorical:
        reasons = pd.Categorical([fate.reason or None for fate in Fate]).take(self.codes)
        for reason, rows in self._stated_reasons.items():
            reasons = reasons.add_categories([reason])
            reasons[rows] = reason
        return reasons
