"""What a column holds, judged on a sample of its rows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from wearline.transforms.files.cells import Cells, as_numpy
from wearline.transforms.values.durations import parse_durations
from wearline.transforms.values.moments import Readings, parse_moments
from wearline.transforms.values.numbers import parse_numbers, shown_decimal
from wearline.transforms.vocabulary import fold, phrases

MOST = 0.5


@dataclass(frozen=True, eq=False)
class Profile:
    """Arrays have an entry for each distinct value, and shares are of the filled rows."""

    header: str
    position: int
    cells: Cells

    @cached_property
    def weights(self) -> np.ndarray:
        return self.cells.counts() * as_numpy(pc.not_equal(self.cells.values, ""))

    @property
    def fill(self) -> float:
        return self.weights.sum() / max(len(self.cells), 1)

    @property
    def distinct(self) -> int:
        return int((self.weights > 0).sum())

    @cached_property
    def texts(self) -> list[str]:
        return self.cells.values.to_pylist()

    def share(self, is_so: np.ndarray | list[bool]) -> float:
        return self.weights[np.asarray(is_so, bool)].sum() / max(self.weights.sum(), 1)

    def share_of_words(self, *keys: str) -> float:
        """The share that is wholly a phrase from this entry of the vocabulary."""
        return self.share([phrases(*keys).is_all_of(fold(text)) for text in self.texts])

    @cached_property
    def readings(self) -> Readings:
        return parse_moments(self.cells.values)

    @cached_property
    def is_date(self) -> np.ndarray:
        return ~np.isnan(self.readings.days_s("dmy")) | ~np.isnan(self.readings.days_s("mdy"))

    @cached_property
    def numbers(self) -> np.ndarray:
        return parse_numbers(self.cells.values, shown_decimal([self.cells.values]) or ".")

    @cached_property
    def own_hours(self) -> np.ndarray:
        """The values that are durations with a unit of their own."""
        return parse_durations(self.cells.values, shown_decimal([self.cells.values]) or ".")

    @property
    def holds_numbers(self) -> bool:
        return self.share(~np.isnan(self.numbers)) > MOST

    @property
    def holds_amounts(self) -> bool:
        return self.share(~np.isnan(self.numbers) | ~np.isnan(self.own_hours)) > MOST

    @property
    def holds_written_times(self) -> bool:
        is_time = self.is_date | ~np.isnan(self.readings.clock_s)
        return self.share(is_time & np.isnan(self.numbers)) > MOST

    @property
    def is_running_number(self) -> bool:
        numbers = np.sort(self.numbers[~np.isnan(self.numbers)])
        is_unique = self.distinct == self.weights.sum() > 3
        return is_unique and len(numbers) > 3 and numbers[0] <= 1 and self.holds_numbers

    def median(self, per_value: np.ndarray) -> float:
        rows = self.cells.per_row(per_value)
        return float(np.median(rows[~np.isnan(rows)])) if not np.isnan(rows).all() else np.nan

    def is_fixed_by(self, other: "Profile") -> bool:
        """Whether it merely describes the other column's value, as a machine's type or long name does."""
        is_filled = self.cells.is_filled() & other.cells.is_filled()
        pairs = pd.DataFrame({"own": self.cells.codes[is_filled], "other": other.cells.codes[is_filled]})
        repeats = len(pairs) - pairs["other"].nunique()
        usual = pairs.value_counts().groupby("other").max().sum()
        return repeats >= 3 and len(pairs) - usual <= repeats * 0.05
