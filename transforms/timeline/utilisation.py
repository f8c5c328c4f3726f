"""Reads utilisation coefficients: by year or month, for the site or for single assets."""

import calendar
from pathlib import Path

import numpy as np
import pandas as pd

from wearline.transforms.errors import InputError
from wearline.transforms.notes import some
from wearline.transforms.side_table import SideTable, read_side_table
from wearline.transforms.timeline.asset_list import ASSET_HEADERS, refuse_rows, required_header, respell
from wearline.transforms.timeline.period import Period
from wearline.transforms.timeline.schedules import HourCurve, monthly_curve

_MONTHS = {name.lower(): number for number, name in enumerate(calendar.month_abbr) if name}


def read_utilisation(path: Path, period: Period, assets: pd.Index, is_needed: np.ndarray) -> HourCurve:
    """`is_needed[asset, month]` says where an asset was observed, and so must have a coefficient.

    An asset's own coefficient beats the site's, and a month's beats its year's.
    """
    rows = _read_rows(path, assets)
    own = np.unique(rows["asset"][rows["asset"] >= 0])
    profile_of_asset = np.zeros(len(assets), dtype=int)
    profile_of_asset[own] = 1 + np.arange(len(own))
    rows["profile"] = np.where(rows["asset"] < 0, 0, profile_of_asset[rows["asset"]])
    coefficients = np.full((1 + len(own), len(period.months)), np.nan)
    months = pd.DataFrame({"year": period.months.year, "month": period.months.month}).reset_index()
    for given, keys in ((rows[rows["month"] == 0], ["year"]), (rows, ["year", "month"])):
        matched = given.merge(months, on=keys)
        coefficients[matched["profile"], matched["index"]] = matched["coefficient"]
    coefficients = np.where(np.isnan(coefficients), coefficients[0], coefficients)

    is_missing = np.isnan(coefficients)[profile_of_asset] & is_needed
    if is_missing.any():
        style = "%Y-%m" if rows["month"].any() else "%Y"
        periods = period.months[is_missing.any(axis=0)].strftime(style).unique()
        whose = f" for {some(assets[is_missing.any(axis=1)])}" if len(own) else ""
        cause = f"there is no utilisation coefficient{whose} for {some(periods, 12)}"
        raise InputError(str(path), cause, "Add a row for each, or narrow `period` in site.yaml.")
    return monthly_curve(period, profile_of_asset, np.nan_to_num(coefficients))


def _read_rows(path: Path, assets: pd.Index) -> pd.DataFrame:
    """Rows of asset (-1 for the site), year, month (0 for the whole year) and coefficient."""
    table = read_side_table(path)
    header = required_header(table, path, "coefficient", "utilisation", "utilization", "kt")
    rows = _years_and_months(table, path).assign(coefficient=table.numbers(header))
    if "%" in header and rows["coefficient"].max() > 1:
        rows["coefficient"] /= 100
    is_outside = (rows["coefficient"] < 0) | (rows["coefficient"] > 1)
    refuse_rows(table, path, is_outside, "the coefficient is not from 0 to 1", "Write it like 0.53 or 53%.")
    asset_header = table.find(*ASSET_HEADERS)
    rows["name"] = respell(table.texts(asset_header), assets).fillna("") if asset_header else ""
    is_repeat = rows.duplicated(["name", "year", "month"]) & ~rows.duplicated()
    refuse_rows(table, path, is_repeat, "this period has a second, different coefficient", "Keep one.")
    rows["asset"] = assets.get_indexer(rows["name"])
    is_unknown = (rows["asset"] < 0) & (rows["name"] != "")
    mend = "Spell it as the register does, or add it to the asset list."
    refuse_rows(table, path, is_unknown, "no record names this asset", mend)
    return rows.dropna(subset="coefficient")


def _years_and_months(table: SideTable, path: Path) -> pd.DataFrame:
    month_header = table.find("month", "period", "date")
    if month_header and not table.find("year"):
        dates = table.dates(month_header)
        rows = pd.DataFrame({"year": dates.dt.year, "month": dates.dt.month})
    else:
        rows = pd.DataFrame({"year": table.numbers(required_header(table, path, "year")), "month": 0})
        if month_header:
            typed = table.texts(month_header).fillna("0")
            rows["month"] = pd.to_numeric(typed, errors="coerce").fillna(
                typed.str[:3].str.lower().map(_MONTHS)
            )
    is_bad = ~(rows["year"].isin(range(1900, 2200)) & rows["month"].isin(range(13)))
    refuse_rows(table, path, is_bad, "the year or month can't be read", "Write them like 2024 and 3.")
    return rows.astype(int)
