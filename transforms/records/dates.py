"""Reads a log's dates and times from one column or several, with day and month in the file's own order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow.compute as pc

from wearline.transforms.files.cells import Cells, as_numpy
from wearline.transforms.notes import Note
from wearline.transforms.questions import Choice, Question, Unanswered
from wearline.transforms.records.log import Log
from wearline.transforms.values.clocks import has_own_date, parse_clocks
from wearline.transforms.values.date_order import ORDER_NAMES, is_half_converted, weigh_order
from wearline.transforms.values.moments import DAY_S, HOUR_S, Readings, parse_moments
from wearline.transforms.values.numbers import parse_numbers
from wearline.transforms.values.split_dates import one_date

_TOPIC = "Dates"


@dataclass(frozen=True)
class Stamps:
    """For each row: its day, its time of day and its offset from UTC, each NaN where not given."""

    day_s: np.ndarray
    clock_s: np.ndarray
    offset_s: np.ndarray
    is_blank: np.ndarray
    is_clock_unread: np.ndarray

    def where(self, is_own: np.ndarray, other: "Stamps") -> "Stamps":
        return Stamps(*(np.where(is_own, own, vars(other)[name]) for name, own in vars(self).items()))


def date_order(log: Log, logs: Sequence[Log]) -> tuple[str, list[Note]]:
    """From the log's own dates, or else the rest of its file, or else exports with the very same headers."""
    if log.options.date_order:
        return log.options.date_order, []
    own = log.order_evidence
    if not own.matters:
        return "dmy", []
    if own.order:
        return own.order, [
            Note(_TOPIC, f"Dates are read {ORDER_NAMES[own.order]}, as the file itself shows.")
        ]
    if not own.is_mixed:
        same_file = [other for other in logs if other.table.file == log.table.file]
        in_file = _dates_in(same_file)
        # The dates in its own rows are the nearest, and so the likeliest to tell.
        witnesses = (
            [column for column in in_file if column.is_loose.mean() >= 0.5],
            _dates_in([log]),
            in_file,
        )
        if order := next(filter(None, (weigh_order(columns).order for columns in witnesses)), None):
            text = f"Dates are read {ORDER_NAMES[order]}, as the file's other columns and sheets show."
            return order, [Note(_TOPIC, text)]
        alike = [other for other in logs if other.table.columns.keys() == log.table.columns.keys()]
        orders = {other.order_evidence.order for other in alike} - {None}
        if len(orders) == 1 and (order := orders.pop()):
            text = (
                f"A file whose dates don't tell day from month is read {ORDER_NAMES[order]}, "
                "like the other exports."
            )
            return order, [Note(_TOPIC, text, is_warning=True)]
    raise _order_refusal(log, logs, own.is_mixed)


def _dates_in(logs: Sequence[Log]) -> list[Readings]:
    """The columns of written dates. A number may be read as a date, but is no witness."""
    columns = [column.values for log in logs for column in log.table.sample().columns.values()]
    written = [
        parse_moments(values.filter(pc.match_substring_regex(values, r"\d[-./ ]\w+[-./, ]+\d")))
        for values in columns
    ]
    return [
        dates
        for dates, values in zip(written, columns, strict=True)
        if np.sum(~np.isnan(dates.day)) >= len(values) / 2
    ]


def _order_refusal(log: Log, logs: Sequence[Log], is_mixed: bool) -> Unanswered:
    header = next(log.roles[role][0] for role in log.date_roles if _is_loose(log, role))
    column, readings = log.table.columns[header], log.readings(header)
    row = int(column.per_row(readings.is_loose * (1 + (readings.day != readings.month))).argmax())
    question = Question(
        places=tuple(each.place for each in dict.fromkeys([log, *logs]) if each.options is log.options),
        setting="date_order",
        question=f"Is {column[row]} in `{header}` day first or month first?",
        choices=tuple(Choice(ORDER_NAMES[order], {"date_order": order}) for order in ("dmy", "mdy")),
    )
    cause = f"nothing in the file tells whether {column[row]} is day first or month first"
    if is_mixed:
        cause = (
            f"some dates in `{header}` can only be day first, and others only month first. "
            "Write them all one way, or say which, and the others are set aside"
        )
    return Unanswered(f"{log.table.place}, row {log.table.row_nos[row]}", cause, question)


def _is_loose(log: Log, role: str) -> bool:
    return bool(log.readings(log.roles[role][0]).is_loose.any())


def read_stamps(log: Log, role: str, order: str, notes: list[Note]) -> Stamps:
    """The role's columns are a date (in one column or three), then perhaps a time (in one column or two)."""
    headers = log.roles[role]
    if len(headers) == 2 and not _has_dates(log, headers[0]) and _has_dates(log, headers[1]):
        headers = headers[::-1]
    column, *clocks = (log.table.columns[header] for header in headers)
    readings = log.readings(headers[0])
    if len(headers) >= 3 and not _has_dates(log, headers[0]):
        column, clocks = one_date(headers[:3], [column, *clocks[:2]]), clocks[2:]
        readings = parse_moments(column.values)
    elif role == "end" and len(headers) == 1 and not _has_dates(log, headers[0]):
        column, clocks = Cells.repeated("", len(log.table)), [column]
        readings = parse_moments(column.values)
    elif log.table.format == "workbook" and is_half_converted(readings):
        readings = _turned_back(readings, log, headers[0], notes)
    stamps = _from_one_column(column, readings, order)
    if not clocks:
        return stamps
    stamps = _with_clock(stamps, clocks, log.options.day_starts_at_h * HOUR_S)
    own = _from_one_column(clocks[-1], log.readings(headers[-1]), order)
    return own.where(has_own_date(own.day_s, stamps.day_s) & ~np.isnan(own.clock_s), stamps)


def _from_one_column(column: Cells, readings: Readings, order: str) -> Stamps:
    day_s = readings.days_s(order)
    is_zero = as_numpy(pc.match_substring_regex(column.values, "^0?$"))
    is_blank = is_zero | (readings.is_placeholder() & ~(readings.clock_s > 0))
    # With no date, or on one of Excel's days in 1900, it is a time of day. On a bad date it is nothing.
    is_time = (np.isnan(readings.day) | readings.is_placeholder()) & ~is_blank & ~np.isnan(readings.clock_s)
    clock_s = np.where(np.isnan(day_s), np.nan, readings.clock_s)
    if is_time.any():
        clock_s = np.where(is_time, parse_clocks(column.values), clock_s)
    per_value = (day_s, clock_s, readings.offset_s, is_blank, np.zeros(len(day_s), bool))
    return Stamps(*map(column.per_row, per_value))


def _has_dates(log: Log, header: str) -> bool:
    readings = log.readings(header)
    return bool((~np.isnan(readings.day) & ~readings.is_placeholder()).any())


def _turned_back(readings: Readings, log: Log, header: str, notes: list[Note]) -> Readings:
    text = (
        f"In `{header}` of {log.table.place}, every true date is on the 12th or before, "
        "and all later days are text. "
        "Excel must have swapped day and month as it opened the export, so they are swapped back."
    )
    notes.append(Note(_TOPIC, text, is_warning=True))
    is_typed = ~readings.is_loose
    month, day = (
        np.where(is_typed, readings.day, readings.month),
        np.where(is_typed, readings.month, readings.day),
    )
    return replace(readings, month=month, day=day)


def _with_clock(stamps: Stamps, clocks: Sequence[Cells], day_starts_s: float) -> Stamps:
    first = clocks[0]
    if len(clocks) == 1:
        clock_s = first.per_row(parse_clocks(first.values))
    else:
        hours, minutes = (column.per_row(parse_numbers(column.values, ".")) for column in clocks[:2])
        clock_s = hours * HOUR_S + np.nan_to_num(minutes) * 60
    is_unread = first.is_filled() & np.isnan(clock_s)
    # SAP writes 00:00:00 beside a date that it doesn't have.
    has_dates = not stamps.is_blank.all()
    is_blank = stamps.is_blank & ~is_unread & ~(clock_s > 0 if has_dates else clock_s >= 0)
    clock_s = np.where(is_blank, np.nan, clock_s + DAY_S * (clock_s < day_starts_s))
    offset_s = np.fmax(stamps.offset_s, first.per_row(parse_moments(first.values).offset_s))
    return Stamps(stamps.day_s, clock_s, offset_s, is_blank, is_unread)
