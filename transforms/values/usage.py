"""The units in which wear is counted: hours of running, or else distance, tonnes or cycles."""

import math
import re

from wearline.transforms.values.durations import unit_in_header
from wearline.transforms.vocabulary import entry, fold, meanings, phrases

HOURS = "h"
USAGE_NAMES = {HOURS: "hours", "km": "kilometres", "mi": "miles", "t": "tonnes", "cycles": "cycles"}
# Only so written. In India MT is one metric tonne.
_MEGATONNES = re.compile(r"\bMt\b")


def usage_in_header(header: str) -> str | None:
    """The unit other than time that a header names. An abbreviation that could be a word must end it."""
    if unit_in_header(header):
        return None
    words = fold(header)
    telling = phrases("values", "doubtful_usage").removed_from(words)
    named = (unit for unit in entry("values", "usage") if phrases("values", "usage", unit).is_in(telling))
    return next(named, meanings("values", "usage").get(words.rpartition(" ")[2]))


def is_odometer(header: str) -> bool:
    """Whether a header speaks of a distance, in whatever unit."""
    return phrases("values", "odometers").is_in(fold(header))


def multiple_in_header(header: str) -> float:
    """1,000 for `Life (1000 km)` or `Throughput, kt`."""
    multiples = meanings("values", "multiples")
    found = math.prod(float(multiples.get(word, 1)) for word in fold(header).split())
    return found * (1e6 if _MEGATONNES.search(header) else 1)
