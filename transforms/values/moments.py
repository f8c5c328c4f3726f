"""Dates and times of day in any usual spelling. A moment is counted in seconds since 1970, NaN for none."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from wearline.transforms.values.shapes import Shape, shapes_of
from wearline.transforms.vocabulary import fold, meanings, phrases

HOUR_S = 3600.0
DAY_S = 86400.0
_EXCEL_DAYS_BEFORE_1970 = 25569
_LAST_TWO_DIGIT_YEAR = 59
_MONTH_STARTS = np.arange("1900", "2251", dtype="datetime64[M]").astype("datetime64[D]").astype(np.int64)
_AM_PM = r"[ap]\.? ?m\b\.?|[ap]$"
_HALF_DAY = rf"{_AM_PM}|上午|下午|오전|오후"
_TIME = re.compile(
    rf"(?:(?P<before>{_HALF_DAY}) ?)?(?<!0)(?P<hour>00?)"
    r"(?:(?:[:h时時点]|시 ?)(?P<minute>00?)(?!0)(?:(?:[:.分m]|분 ?)(?P<second>00)(?:[.,:](?P<part>0+))?)?"
    rf"|(?= ?(?:{_AM_PM}|h$|uhr$|时$|시$)))"
    rf" ?(?P<after>{_HALF_DAY})?"
    r" ?(?P<zone>(?:utc|gmt)? ?(?P<sign>[-+])(?P<zone_h>00?):?(?P<zone_min>00)?"
    r"(?: ?[\[(].*| [a-z]+)?$|z$|utc$|gmt$)?"
)
_DOTTED_TIME = re.compile(
    rf"(?:(?<=00[ t-])|(?<=00, )|^(?=.*[ap]\.?m))00?(\.)00(?:\.00(?:[.,]0+)?)?(?= ?(?:{_AM_PM}|[a-z]+)?$)"
)
_MILITARY_TIME = re.compile(r"(?:0+([-./])\w+\1)0+ (00)(00)(?: ?h| ?hrs)?")
_PACKED = re.compile(r"(0000)(00)(00)(?:[ t_]?(00)(00)(00)?z?)?")
_SERIAL = re.compile(r"(00000)(?:[.,](0+))?")
_SINCE_1970 = re.compile(r"(0{10})(?:000)?")


@dataclass(frozen=True)
class Readings:
    """Each value's fields. Where `is_loose`, as in 03/04/2024, `day` and `month` are in written order."""

    year: np.ndarray
    month: np.ndarray
    day: np.ndarray
    is_loose: np.ndarray
    clock_s: np.ndarray
    offset_s: np.ndarray

    def days_s(self, order: str = "dmy") -> np.ndarray:
        """The midnight of each value's day, when loose dates are in this order."""
        year, month, day = self.year, self.month, self.day
        if order == "mdy":
            month, day = np.where(self.is_loose, day, month), np.where(self.is_loose, month, day)
        elif order == "ymd":
            is_turned = self.is_loose & (year < 100)
            year, day = np.where(is_turned, day, year), np.where(is_turned, year, day)
        return midnight_s(year, month, day)

    def is_placeholder(self) -> np.ndarray:
        """Where a system wrote 00.00.0000, 1900-01-01 or 31.12.9999 to mean no date."""
        is_unused_year = ((self.year >= 1753) & (self.year <= 1904)) | (self.year == 9999)
        return is_unused_year | ((self.day == 0) & (self.month == 0))


def midnight_s(year: np.ndarray, month: np.ndarray, day: np.ndarray) -> np.ndarray:
    year = np.where(year < 100, year + np.where(year <= _LAST_TWO_DIGIT_YEAR, 2000, 1900), year)
    is_real = (year > 1904) & (year < 2250) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(is_real, (year - 1900) * 12 + month - 1, 0).astype(np.int64)
    days = _MONTH_STARTS[months] + day - 1
    return np.where(is_real & (days < _MONTH_STARTS[months + 1]), days * DAY_S, np.nan)


def parse_moments(values: pa.Array) -> Readings:
    year, month, day, clock_s, offset_s = np.full((5, len(values)), np.nan)
    readings = Readings(year, month, day, np.zeros(len(values), bool), clock_s, offset_s)
    for shape in shapes_of(values):
        for field, found in (_from_one_number(shape) or _from_parts(shape)).items():
            getattr(readings, field)[shape.members] = found
    return readings


def _from_one_number(shape: Shape) -> dict[str, np.ndarray]:
    """20240314, an Excel serial, or seconds since 1970."""
    if found := _PACKED.fullmatch(shape.text):
        year, month, day, hour, minute, second = (shape.digits(found.span(group)) for group in range(1, 7))
        clock = {"clock_s": hour * HOUR_S + minute * 60 + second} if found[4] else {}
        return {"year": year, "month": month, "day": day} | clock
    if found := _SERIAL.fullmatch(shape.text):
        fraction = shape.digits(found.span(2)) / 10.0 ** len(found[2] or "")
        seconds = (shape.digits(found.span(1)) - _EXCEL_DAYS_BEFORE_1970 + fraction) * DAY_S
        # A serial with five decimals is exact only to about a second, and most times are whole minutes.
        slack_s = min(DAY_S / 10 ** len(found[2] or ""), 30)
        minutes_s = np.round(seconds / 60) * 60
        return _fields(
            np.where(abs(seconds - minutes_s) < slack_s, minutes_s, seconds.round()), bool(found[2])
        )
    if found := _SINCE_1970.fullmatch(shape.text):
        return _fields(shape.digits(found.span(1)), True) | {"offset_s": np.zeros(len(shape.members))}
    return {}


def _fields(seconds: np.ndarray, has_clock: bool) -> dict[str, np.ndarray]:
    days = (seconds // DAY_S).astype(np.int64).astype("datetime64[D]")
    months = days.astype("datetime64[M]")
    fields = {
        "year": months.astype(np.int64) // 12 + 1970,
        "month": months.astype(np.int64) % 12 + 1,
        "day": (days - months).astype(np.int64) + 1,
    }
    return fields | ({"clock_s": seconds % DAY_S} if has_clock else {})


def _from_parts(shape: Shape) -> dict[str, np.ndarray]:
    text = shape.text
    if (dotted := _DOTTED_TIME.search(text)) and ":" not in text:
        text = f"{text[: dotted.start(1)]}:{text[dotted.end(1) :]}"
    # Oracle and some loggers join the date and the time with a colon.
    text = re.sub(r"(?<=0000):(?=00:00)", " ", text)
    clock = {}
    if time := _MILITARY_TIME.fullmatch(text):
        hour, minute = shape.digits(time.span(2)), shape.digits(time.span(3))
        clock = {"clock_s": np.where((hour <= 24) & (minute < 60), hour * HOUR_S + minute * 60, np.nan)}
        text = text[: time.start(2)]
    elif time := _TIME.search(text):
        clock = _clock(shape, time)
        text = text[: time.start()] + " " * len(time[0]) + text[time.end() :]
    date = _date(shape, text)
    if date is None:
        return {}
    if date and clock:
        date["year"] = np.where(np.isnan(clock["clock_s"]), np.nan, date["year"])
    return date | clock


def _clock(shape: Shape, found: re.Match[str]) -> dict[str, np.ndarray]:
    hour, minute, second, part, zone_h, zone_min = (
        shape.digits(found.span(name)) for name in ("hour", "minute", "second", "part", "zone_h", "zone_min")
    )
    if half := found["before"] or found["after"]:
        is_afternoon = half.startswith(("p", "下", "오후"))
        hour = np.where(hour <= 12, hour % 12 + 12 * is_afternoon, hour)
    seconds = hour * HOUR_S + minute * 60 + second + part / 10.0 ** len(found["part"] or "")
    clock = {"clock_s": np.where((hour < 48) & (minute < 60) & (second <= 60), seconds, np.nan)}
    if found["zone"]:
        clock["offset_s"] = (zone_h * HOUR_S + zone_min * 60) * (-1 if found["sign"] == "-" else 1)
    return clock


def _date(shape: Shape, text: str) -> dict[str, np.ndarray] | None:
    """The fields of the date in a text whose time is blanked: empty if it has none, None if it is no date."""
    spans = [found.span() for found in re.finditer("0+", text)]
    if len(spans) > 3:
        return None
    months, fillers = meanings("values", "months"), phrases("values", "beside_dates")
    words = fold(text.replace("0", " ")).split()
    named = [int(months[word]) for word in words if word in months]
    if not all(word in months or fillers.is_all_of(word) for word in words):
        return None
    numbers, lengths = [shape.digits(span) for span in spans], [end - start for start, end in spans]
    if named and len(spans) == 2 and max(lengths) in (2, 4) and min(lengths) <= 2:
        year, day = numbers if lengths[0] == 4 else reversed(numbers)
        return {"year": year, "month": np.full(len(day), named[-1]), "day": day}
    if len(spans) == 3 and lengths[1] <= 2:
        if lengths[2] <= 2 and (lengths[0] == 4 or "年" in text or "년" in text):
            return dict(zip(("year", "month", "day"), numbers, strict=True))
        if lengths[0] <= 2 and lengths[2] in (2, 4):
            loose = dict(zip(("day", "month", "year"), numbers, strict=True))
            return loose | {"is_loose": np.ones(len(shape.members), bool)}
    if lengths == [8]:
        return {"year": numbers[0] // 10000, "month": numbers[0] // 100 % 100, "day": numbers[0] % 100}
    return None if spans or named else {}


def as_datetimes(seconds: np.ndarray) -> np.ndarray:
    microseconds = np.round(np.nan_to_num(seconds) * 1e6).astype(np.int64)
    return np.where(np.isnan(seconds), np.datetime64("NaT", "us"), microseconds.view("datetime64[us]"))


def as_seconds(datetimes: np.ndarray) -> np.ndarray:
    return (datetimes - np.datetime64(0, "us")) / np.timedelta64(1, "s")
