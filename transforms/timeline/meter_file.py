"""Reads a file of meter readings: hours, or the distance, tonnes or cycles that its header names."""

from pathlib import Path

import pandas as pd

from wearline.transforms.errors import InputError
from wearline.transforms.side_table import SideTable, read_side_table
from wearline.transforms.timeline.asset_list import ASSET_HEADERS, refuse_rows, required_header, respell
from wearline.transforms.timeline.period import Period
from wearline.transforms.values.usage import HOURS, is_odometer, multiple_in_header, usage_in_header

_HOUR_HEADERS = ("hours", "reading", "meter", "hour meter", "smu")


def meter_file_unit(path: Path) -> str:
    return _reading_column(read_side_table(path), path)[1]


def read_meter_file(path: Path, period: Period, assets: pd.Index) -> pd.DataFrame:
    """`asset`, `moment_ms` and `reading`, for the assets of the register."""
    table = read_side_table(path)
    names = table.texts(required_header(table, path, *ASSET_HEADERS))
    dates = table.dates(required_header(table, path, "date", "reading date", "time"))
    header, unit = _reading_column(table, path)
    readings = table.numbers(header) * (1 if unit == HOURS else multiple_in_header(header))
    is_loose = readings.notna() & (names.isna() | dates.isna())
    refuse_rows(table, path, is_loose, "the reading has no asset or no date", "Fill both in.")
    asset = assets.get_indexer(respell(names, assets))
    rows = pd.DataFrame(
        {"asset": asset, "moment_ms": period.local_to_ms(dates), "reading": readings}
    ).dropna()
    return rows[rows["asset"] >= 0]


def _reading_column(table: SideTable, path: Path) -> tuple[str, str]:
    """Its header and its unit. A file that has hours is read for them."""
    if not table.find(*_HOUR_HEADERS):
        named = [(header, unit) for header in table.headers if (unit := usage_in_header(header))]
        if len(named) == 1:
            return named[0]
        if named or any(map(is_odometer, table.headers)):
            mend = "Keep one column of readings, with its unit in the header, like `Odometer (km)`."
            raise InputError(str(path), "its headers don't show one unit for the readings", mend)
    return required_header(table, path, *_HOUR_HEADERS), HOURS
