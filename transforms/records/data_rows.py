"""Tells a log's records from the titles, totals and leftover formula rows among them."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from wearline.transforms.columns.roles import DATE_ROLES, FORM_SHOWN_BY
from wearline.transforms.files.cells import combinations
from wearline.transforms.files.table import says_something
from wearline.transforms.records.log import Log
from wearline.transforms.vocabulary import fold, phrases

_TELLING_ROLES = ("id", "asset", "subsystem", "mode", "kind", "text")
_AMOUNT_ROLES = ("duration", "cost", "count")
# A calendar laid out in advance has its date, and perhaps the week, the weekday and the shift.
_MOST_CALENDAR_CELLS = 4
_FEWEST_TEMPLATE_ROWS = 20
_LONGEST_TOTAL_LABEL = 40
_MOST_NAMES_SEARCHED = 50_000


def only_data_rows(log: Log) -> Log:
    is_data = _is_record(log) | np.isin(log.table.row_nos, log.table.broken_rows)
    return log if is_data.all() else replace(log, table=log.table.take(np.flatnonzero(is_data)))


def _is_record(log: Log) -> np.ndarray:
    key = next(role for role in FORM_SHOWN_BY if role in log.roles)
    is_dated = key in DATE_ROLES
    timed = [role for role in log.roles if role in DATE_ROLES or role == key]
    has_key = says_something(log.columns(key)[0]) if is_dated else log.is_filled(key)
    times = sum(says_something(column) for role in timed for column in log.columns(role)[-2:])
    labels = sum(_says(log, role) for role in _TELLING_ROLES) + np.zeros(len(has_key), int)
    amounts = np.logical_or.reduce([_says(log, role) for role in _AMOUNT_ROLES])
    is_readable = has_key & _is_readable(log, key)
    # A date alone, where the other rows say more, is a day with no stop or the date of printing.
    details = labels + amounts + (times > 1)
    is_bare = (details == 0) & ((np.mean(details > 1) > 0.1) | log.is_filled("text")) & is_dated
    if is_bare.any() and not log.roles.keys() & {"asset", "text"}:
        is_bare &= sum(map(says_something, log.table.columns.values())) <= _MOST_CALENDAR_CELLS
    is_record = np.where(is_readable, ~is_bare, (labels > 0) & (labels + times + amounts > 1) | (times > 1))
    if is_dated:
        is_record &= ~_is_template(log, (times == 0) & ~amounts)
    else:
        is_record |= _is_familiar(log, is_readable) | (has_key & (len(log.roles) == 1))
    return is_record & ~_is_footer(log, is_readable) & ~_is_total(log, is_readable & is_dated, labels)


def _is_familiar(log: Log, is_readable: np.ndarray) -> np.ndarray:
    """The rows whose asset or kind is also that of a readable row."""
    is_familiar = np.zeros(len(is_readable), bool)
    for column in (*log.columns("asset"), *log.columns("kind")):
        is_familiar |= column.per_row(np.bincount(column.codes, is_readable) > 0) & column.is_filled()
    return is_familiar


def _is_template(log: Log, has_no_figures: np.ndarray) -> np.ndarray:
    """Rows laid out in advance have no times and no amounts, and all say the same."""
    rows = np.flatnonzero(has_no_figures)
    labels = [column.codes[rows] for role in _TELLING_ROLES[1:] for column in log.columns(role)]
    _, group, sizes = np.unique(combinations([rows * 0, *labels]), return_inverse=True, return_counts=True)
    is_template = np.zeros(len(has_no_figures), bool)
    is_template[rows] = sizes[group] >= _FEWEST_TEMPLATE_ROWS
    return is_template


def _is_footer(log: Log, is_readable: np.ndarray) -> np.ndarray:
    """A line like "Prepared by: J Smith" has no figure among its times, and no familiar asset or kind."""
    is_footer = ~is_readable & ~_is_familiar(log, is_readable) & bool(log.roles.keys() & {"asset", "kind"})
    rows = np.flatnonzero(is_footer)
    for role in log.roles.keys() - {"subsystem", "mode", "kind", "text", "status", "meter"}:
        for cells in (column.take(rows) for column in log.columns(role)):
            is_footer[rows] &= ~cells.per_row(pc.match_substring_regex(cells.values, r"\d"))
    return is_footer & is_readable.any()


def _says(log: Log, role: str) -> np.ndarray:
    nothing = np.zeros(len(log.table), bool)
    return np.logical_or.reduce([nothing, *map(says_something, log.columns(role))])


def _is_readable(log: Log, key: str) -> np.ndarray:
    first = log.columns(key)[0]
    if key in DATE_ROLES and len(log.roles[key]) < 3:
        return first.per_row(~np.isnan(log.readings(log.roles[key][0]).day))
    return first.per_row(pc.match_substring_regex(first.values, r"\pN"))


def _is_total(log: Log, has_date: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """A dated row is a total only if it says just that: "Total loss of power" is a remark."""
    totals = phrases("values", "totals")
    rows = np.flatnonzero(~has_date & (labels <= 2) | (labels == 1) & has_date)
    is_total = np.zeros(len(has_date), bool)
    for column in log.table.columns.values():
        cells = column.take(rows)
        is_label = pc.and_(
            pc.less(pc.utf8_length(cells.values), _LONGEST_TOTAL_LABEL),
            pc.match_substring_regex(cells.values, r"^\PN*\pL{2}"),
        )
        places = np.flatnonzero(is_label)[:_MOST_NAMES_SEARCHED]
        words = [fold(text) for text in cells.values.take(places).to_pylist()]
        is_whole, is_within = np.zeros((2, len(cells.values)), bool)
        is_whole[places], is_within[places] = [*map(totals.is_all_of, words)], [*map(totals.is_in, words)]
        is_total[rows] |= cells.per_row(is_whole) | (
            cells.per_row(is_within) & ~has_date[rows] & (labels[rows] <= 1)
        )
    return is_total
