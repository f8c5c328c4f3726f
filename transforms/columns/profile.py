"""What a column holds, judged on a sample of its rows."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wearline.transforms.files.cells import Cells, as_numpy
from wearline.transforms.values.durations import parse_durations
from wearline.transforms.values.kinds import is_flag_column
from wearline.transforms.values.moments import Readings, parse_moments
from wearline.transforms.values.numbers import parse_numbers, shown_decimal
from wearline.transforms.vocabulary import fold, phrases
from wearline.transforms.vocabulary.concepts import concepts_of

MOST = 0.5
NEARLY_ALL = 0.9
_PROBED_VALUES = 40
_DATABASE_KEY = re.compile(r"\{?[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f-]{23}\}?|[0-9a-f]{24,}", re.IGNORECASE)
_FEWEST_RECORD_NUMBERS = 10
_LEAST_RECORD_NUMBER = 1000
# Among few rows a remark is one that seldom repeats, and among many one with hundreds of wordings.
_FEWEST_REMARKS, _ENOUGH_REMARKS, _REMARKS_PER_ROW = 8, 250, 0.3
_WORDS_IN_REMARK = 2.5


@dataclass(frozen=True, eq=False)
class Profile:
    """Arrays have an entry for each distinct value, and shares are of the filled rows.

    A date made of a year, a month and a day has the headers of those in `joined_from`.
    """

    header: str
    position: int
    cells: Cells
    joined_from: tuple[str, ...] = ()

    @property
    def headers(self) -> tuple[str, ...]:
        return self.joined_from or (self.header,)

    @property
    def concepts(self) -> frozenset[str]:
        return concepts_of(self.header)

    @cached_property
    def weights(self) -> np.ndarray:
        return self.cells.counts() * as_numpy(pc.not_equal(self.cells.values, ""))

    @cached_property
    def filled_rows(self) -> int:
        return int(self.weights.sum())

    @property
    def fill(self) -> float:
        return self.filled_rows / max(len(self.cells), 1)

    @cached_property
    def distinct(self) -> int:
        return int((self.weights > 0).sum())

    @cached_property
    def texts(self) -> list[str]:
        return self.cells.values.to_pylist()

    def commonest(self, most: int) -> list[int]:
        """The places of the commonest values, blank left out.

        Ties go by spelling, never by the rows' order.
        """
        places = np.flatnonzero(self.weights).tolist()
        return sorted(places, key=lambda place: (-self.weights[place], self.texts[place]))[:most]

    def share(self, is_so: np.ndarray | list[bool]) -> float:
        return self.weights[np.asarray(is_so, bool)].sum() / max(self.filled_rows, 1)

    def share_where(self, test: Callable[[str], object]) -> float:
        """The share that passes a slow test, going by the commonest values."""
        places = self._probed
        passed = sum(self.weights[place] for place in places if test(self.texts[place]))
        return passed / max(self.weights[places].sum(), 1)

    def share_of_words(self, *keys: str) -> float:
        """The share that is wholly a phrase from this entry of the vocabulary."""
        return self.share_where(lambda text: phrases(*keys).is_all_of(fold(text)))

    @cached_property
    def _probed(self) -> list[int]:
        return self.commonest(_PROBED_VALUES)

    @cached_property
    def _figures(self) -> pa.Array:
        """The values, or blanks where they are sentences: each of those would be a new shape to parse."""
        if self.distinct > _PROBED_VALUES:
            lettered = pc.match_substring_regex(self.cells.values, r"\pL{3}\PL+\pL{2,}\PL+\pL{3}.*\pL{3}")
            probe = self.cells.values.take(self._probed)
            if self.share(as_numpy(lettered)) > MOST and np.isnan(parse_moments(probe).day).all():
                return pa.repeat(pa.scalar("", self.cells.values.type), len(self.texts))
        return self.cells.values

    @cached_property
    def readings(self) -> Readings:
        return parse_moments(self._figures)

    @cached_property
    def is_date(self) -> np.ndarray:
        return ~np.isnan(self.readings.days_s("dmy")) | ~np.isnan(self.readings.days_s("mdy"))

    @cached_property
    def _decimal(self) -> str:
        return shown_decimal([self._figures]) or "."

    @cached_property
    def numbers(self) -> np.ndarray:
        return parse_numbers(self._figures, self._decimal)

    @cached_property
    def own_hours(self) -> np.ndarray:
        """The values that are durations with a unit of their own."""
        return parse_durations(self._figures, self._decimal)

    @property
    def amounts_by_row(self) -> np.ndarray:
        """Each row's bare number, or its hours if it has a unit of its own."""
        return self.cells.per_row(np.fmax(self.numbers, self.own_hours))

    @cached_property
    def holds_numbers(self) -> bool:
        return self.share(~np.isnan(self.numbers)) > MOST

    @cached_property
    def holds_amounts(self) -> bool:
        return self.holds_numbers or self.share(~np.isnan(self.numbers) | ~np.isnan(self.own_hours)) > MOST

    @cached_property
    def holds_written_times(self) -> bool:
        is_time = self.is_date | ~np.isnan(self.readings.clock_s)
        return self.share(is_time & np.isnan(self.numbers)) > MOST

    @cached_property
    def holds_ticks(self) -> bool:
        return self.distinct <= _PROBED_VALUES and is_flag_column(self.texts)

    @property
    def holds_words(self) -> bool:
        return bool(self.fill) and not (self.holds_numbers or self.holds_written_times or self.holds_ticks)

    @cached_property
    def holds_database_keys(self) -> bool:
        return self.share_where(_DATABASE_KEY.fullmatch) > MOST

    @cached_property
    def holds_calendar_words(self) -> bool:
        """Months or days of the week."""
        return max(self.share_of_words("values", key) for key in ("months", "beside_dates")) > NEARLY_ALL

    @property
    def holds_small_whole_numbers(self) -> bool:
        return self.distinct < 10 and self.share((self.numbers % 1 == 0) & (self.numbers < 10)) > NEARLY_ALL

    @property
    def is_running_number(self) -> bool:
        """1, 2, 3 and so on."""
        numbers = np.sort(self.numbers[~np.isnan(self.numbers)])
        is_unique = self.distinct == self.filled_rows > 3
        return is_unique and len(numbers) > 3 and numbers[0] <= 1 and bool(np.median(np.diff(numbers)) == 1)

    @property
    def holds_record_numbers(self) -> bool:
        """Whole numbers that are all of a size, as no lengths of stops are."""
        whole = np.sort(self.numbers[self.numbers % 1 == 0])
        if len(whole) < max(_FEWEST_RECORD_NUMBERS, NEARLY_ALL * self.distinct):
            return self.is_running_number
        low, high = np.percentile(whole, [10, 90])
        return self.is_running_number or bool(low >= _LEAST_RECORD_NUMBER and high < 3 * low)

    @cached_property
    def mean_words(self) -> float:
        """Chinese has no spaces, and about two letters to a word."""
        spaces = as_numpy(pc.count_substring_regex(self.cells.values, r"\s+"))
        letters = as_numpy(pc.count_substring_regex(self.cells.values, r"\p{Han}"))
        return float(np.dot(spaces + np.maximum(letters / 2, 1), self.weights)) / max(self.filled_rows, 1)

    @property
    def is_free_text(self) -> bool:
        is_varied = self.distinct > np.clip(
            self.filled_rows * _REMARKS_PER_ROW, _FEWEST_REMARKS, _ENOUGH_REMARKS
        )
        return bool(is_varied) and self.holds_words and self.mean_words >= _WORDS_IN_REMARK

    def is_fixed_by(self, other: "Profile") -> bool:
        """Whether it merely describes the other column's value, as a machine's type or long name does."""
        is_filled = self.cells.is_filled() & other.cells.is_filled()
        pairs = other.cells.codes[is_filled].astype(np.int64) * len(self.texts) + self.cells.codes[is_filled]
        distinct_pairs, counts = np.unique(pairs, return_counts=True)
        usual = np.zeros(len(other.texts), np.int64)
        np.maximum.at(usual, distinct_pairs // len(self.texts), counts)
        repeats = len(pairs) - np.count_nonzero(usual)
        return bool(repeats >= 3 and len(pairs) - usual.sum() <= repeats * 0.05)
