"""The workbook, read back by two other libraries."""

from datetime import datetime

import numpy as np
import openpyxl
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from wearline.reports.xlsx import write_xlsx

TEXTS = ["=SUM(A1:A9)", "<b>&amp;</b>", " 0047 ", "bell\x07 _x0041_ 皮带", None]


def test_every_kind_of_cell_comes_back_and_text_stays_text(tmp_path):
    frame = pd.DataFrame(
        {
            "text": TEXTS,
            "category": pd.Categorical(TEXTS),
            "number": [0.1, np.nan, 1e-300, np.inf, -2],
            "count": pd.array([1, None, 3, 4, 5], "Int64"),
            "flag": pd.array([True, False, None, True, True], "boolean"),
            "at": pd.to_datetime(["2024-01-15 08:30", None, None, None, None]),
            "blank": None,
        }
    )
    write_xlsx({"a & b": frame, "empty": frame.iloc[:0]}, tmp_path / "t.xlsx")
    columns = list(
        zip(
            *CalamineWorkbook.from_path(tmp_path / "t.xlsx").get_sheet_by_name("a & b").to_python(),
            strict=True,
        )
    )
    assert list(columns[0][1:]) == list(columns[1][1:]) == [text or "" for text in TEXTS]
    assert columns[2][1:] == (0.1, "", 1e-300, "infinite", -2)
    assert columns[3][1:3] == (1, "")
    assert columns[4][1:4] == (True, False, "")
    sheet = openpyxl.load_workbook(tmp_path / "t.xlsx")["a & b"]
    assert (sheet["A2"].data_type, sheet["F2"].value) == ("s", datetime(2024, 1, 15, 8, 30))


def test_long_and_wide_sheets_keep_their_places(tmp_path):
    frame = pd.DataFrame(np.arange(20_005 * 28).reshape(-1, 28)).add_prefix("c")
    write_xlsx({"wide": frame}, tmp_path / "t.xlsx")
    assert (pd.read_excel(tmp_path / "t.xlsx", engine="calamine") == frame).all(axis=None)


def read_back(column, path):
    """The cells of one column, on which both readers must agree."""
    write_xlsx({"sheet": pd.DataFrame({"column": column, "row": 1})}, path)
    [_, *cells] = [cell.value for cell in openpyxl.load_workbook(path)["sheet"]["A"]]
    [_, *rows] = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    assert [row[0] or None for row in rows] == cells
    return cells


@pytest.mark.parametrize(
    ("unit", "as_text", "as_dates"),
    [
        (
            "ns",
            ["1700-05-06 07:08:09", "1899-12-30 00:00:00", "1900-01-01 06:00:00", "1900-02-28 23:59:59"],
            ["1900-03-01 00:01:00", "2024-02-29 08:30:00", "2250-01-01 12:00:00"],
        ),
        ("s", ["0001-01-01 00:00:00", "10000-01-01 00:00:00"], ["9999-12-31 12:00:00"]),
    ],
)
def test_a_moment_outside_excels_calendar_is_text(tmp_path, unit, as_text, as_dates):
    moments = np.array([*as_text, "NaT", *as_dates], f"datetime64[{unit}]")
    assert read_back(moments, tmp_path / "t.xlsx") == [*as_text, None, *map(datetime.fromisoformat, as_dates)]


def test_a_cell_holds_32767_units_of_utf16_and_shows_where_it_was_cut(tmp_path):
    cells = {
        "a" * 32_767: "a" * 32_767,
        "a" * 32_768: "a" * 32_766 + "…",
        "&" * 32_767: "&" * 32_767,
        "a" + "🔧" * 16_383: "a" + "🔧" * 16_383,
        "🔧" * 16_384: "🔧" * 16_383 + "…",
        "a" + "🔧" * 40_000: "a" + "🔧" * 16_382 + "…",
    }
    assert read_back(list(cells), tmp_path / "t.xlsx") == list(cells.values())
