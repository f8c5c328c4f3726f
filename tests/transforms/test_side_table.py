"""The small tables that go with the registers."""

import pandas as pd
import pytest

from wearline.transforms.errors import InputError
from wearline.transforms.side_table import read_side_table


def test_a_table_under_a_title_is_read_with_its_row_numbers(make_site):
    text = "Anlagenliste;;\n\nAsset;In-Service;Share\nFörderer;14.03.2020;53%\n0047;;0,5\n"
    table = read_side_table(make_site({"assets.csv": text.encode("cp1252")}) / "assets.csv")
    assert table.row_nos.tolist() == [4, 5]
    assert table.texts("Asset").tolist() == ["Förderer", "0047"]
    assert table.numbers("Share").tolist() == [0.53, 0.5]
    assert table.dates(table.find("from", "in_service")).tolist() == [pd.Timestamp("2020-03-14"), pd.NaT]


def test_a_table_of_words_alone_keeps_its_first_row(make_site):
    table = read_side_table(make_site({"assets.csv": "asset,class\nA,belt\nB,belt\n"}) / "assets.csv")
    assert table.texts("asset").tolist() == ["A", "B"]


@pytest.mark.parametrize(("read", "cell"), [("numbers", "lots"), ("dates", "soon"), ("dates", "03/04/2024")])
def test_a_cell_that_cant_be_read_is_named(make_site, read, cell):
    table = read_side_table(make_site({"side.csv": f"asset,value\nA,\nB,{cell}\n"}) / "side.csv")
    with pytest.raises(InputError, match=f"row 3: '{cell}' in column `value`"):
        getattr(table, read)("value")


def test_a_totals_row_is_no_asset(make_site):
    table = read_side_table(make_site({"assets.csv": "asset,length\nA,10\nB,20\nTotal,30\n"}) / "assets.csv")
    assert table.texts("asset").tolist() == ["A", "B"]
