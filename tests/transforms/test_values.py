"""Dates, times, numbers and durations in their usual spellings, against Python's own formatting."""

from datetime import datetime

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.transforms.names import name_key, near_duplicates
from wearline.transforms.values.clocks import parse_clocks
from wearline.transforms.values.date_order import weigh_order
from wearline.transforms.values.durations import parse_durations, unit_in_header
from wearline.transforms.values.kinds import built_in_kind
from wearline.transforms.values.moments import as_datetimes, parse_moments
from wearline.transforms.values.numbers import parse_numbers

FORMATS = {
    "%Y-%m-%d %H:%M:%S": "dmy",
    "%d.%m.%Y %H:%M:%S": "dmy",
    "%m/%d/%y %I:%M:%S %p": "mdy",
    "%y/%m/%d %H:%M:%S": "ymd",
    "%A, %B %d, %Y %H:%M:%S": "dmy",
    "%d-%b-%y %H.%M.%S": "dmy",
    "%Y%m%d%H%M%S": "dmy",
}


def column(*texts):
    return pa.array(texts, pa.large_string())


def moments(texts, order="dmy"):
    readings = parse_moments(column(*texts))
    return as_datetimes(readings.days_s(order) + np.nan_to_num(readings.clock_s)).tolist()


@given(
    st.lists(st.datetimes(datetime(1970, 1, 1), datetime(2050, 1, 1)), min_size=1),
    st.sampled_from(list(FORMATS)),
)
def test_what_strftime_writes_is_read_back(written, spelling):
    written = [moment.replace(microsecond=0) for moment in written]
    assert moments([moment.strftime(spelling) for moment in written], FORMATS[spelling]) == written


@pytest.mark.parametrize(
    "text",
    [
        "2024-03-14 오후 02:05:00",
        "2024年3月14日 14时05分",
        "14 марта 2024 г. 14:05",
        "14 de marzo de 2024, 2:05 p. m.",
        "14. März 2024, 14.05 Uhr",
        "14 mars 2024 à 14h05",
        "14 Maret 2024 14:05 WIB",
        "March 14th, 2024 2:05\u202fPM",
        "14/03/2024 1405",
        "45365.58681",
    ],
)
def test_other_spellings_of_one_moment(text):
    assert moments([text]) == [datetime(2024, 3, 14, 14, 5)]


@pytest.mark.parametrize(
    "text", ["2023-02-29", "2024-13-01", "14-Mar", "2024-03", "week 11", "2024-03-14 10:75"]
)
def test_what_is_no_date_is_not_made_into_one(text):
    assert moments([text]) == [None]


@pytest.mark.parametrize(
    ("dates", "order", "matters"),
    [
        (["03/04/2024", "13/04/2024"], "dmy", True),
        (["03/04/2024", "04/13/2024"], "mdy", True),
        (["24/03/02", "24/04/29", "24/05/15"], "ymd", True),
        (["03/08/2024", *(f"2024-03-0{day}" for day in range(1, 7))], "mdy", True),
        (["03/04/2024", "05/06/2024"], None, True),
        (["13/04/2024", "04/13/2024"], None, True),
        (["04/04/2024", "2024-03-04"], None, False),
    ],
)
def test_day_and_month_are_settled_by_all_the_dates(dates, order, matters):
    evidence = weigh_order([parse_moments(column(*dates))])
    assert (evidence.order, evidence.matters) == (order, matters)


@given(st.integers(-(10**11), 10**11), st.sampled_from([",.", ".,", " ,", "'.", "\u00a0,"]))
def test_amounts_with_any_marks_are_read_back(cents, marks):
    text = f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert parse_numbers(column(text, f"{text} €", f"R$ {text}"), None).tolist() == [cents / 100] * 3


def test_only_a_number_that_could_be_read_two_ways_needs_the_decimal_mark():
    values = column("1,234", "0,123", "12,50-", "(3.5)", "50,-", "53%", "P-101", "1.2.3")
    np.testing.assert_allclose(
        parse_numbers(values, None), [np.nan, 0.123, -12.5, -3.5, 50, 0.53, np.nan, np.nan]
    )
    assert [parse_numbers(values, mark)[0] for mark in ".,"] == [1234, 1.234]


@pytest.mark.parametrize(
    "text",
    [
        "2:30",
        "150 min",
        "2h 30m",
        "2h30",
        "2,5 Std.",
        "PT2H30M",
        "0 days 02:30:00",
        "2小时30分钟",
        "2 ч 30 мин",
    ],
)
def test_spellings_of_one_duration(text):
    assert parse_durations(column(text), ",")[0] == pytest.approx(2.5)


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Dauer (Std.)", "h"),
        ("downtime_mins", "min"),
        ("정지시간(분)", "min"),
        ("B/D time", None),
        ("정지시간", None),
    ],
)
def test_units_in_headers(header, unit):
    assert unit_in_header(header) == unit


@pytest.mark.parametrize(
    "texts",
    [
        ("8:30", "2:45 pm"),
        ("0830", "1445"),
        ("8.30", "14.45"),
        ("8.5", "14.75"),
        ("0.354167", "0.614583"),
        ("083000", "144500"),
    ],
)
def test_ways_of_typing_times_of_day(texts):
    assert (parse_clocks(column(*texts)) / 3600).tolist() == [8.5, 14.75]


@pytest.mark.parametrize(
    ("value", "kind"),
    [
        ("Planned repair", "planned"),
        ("Unplanned maintenance", "failure"),
        ("Unplanned standby", "other"),
        ("No programada", "failure"),
        ("非计划停机", "failure"),
        ("Внеплановый ремонт", "failure"),
        ("PM01 - Maintenance order", "failure"),
        ("Not failed", "end"),
        ("PM06", None),
    ],
)
def test_built_in_kinds(value, kind):
    assert (built_in_kind(value) or (None,))[0] == kind


def test_names_differ_by_more_than_case_and_spacing():
    assert len({name_key(name) for name in ("CV-01", " cv 01", "CV01", "ＣＶ－０１")}) == 1
    assert len({name_key(name) for name in ("CV-01", "CV-02", "CV-1", "1-11", "11-1")}) == 5


def test_near_duplicates_are_slips_and_not_neighbours():
    names = ["CV-01", "CV-1", "CV-02", "Crusher 2", "Crsuher 2", "Pump A", "Pump B"]
    assert near_duplicates(names) == [("CV-01", "CV-1"), ("Crsuher 2", "Crusher 2")]
