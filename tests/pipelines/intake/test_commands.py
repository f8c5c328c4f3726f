"""`wearline check`, `wearline init`, and the report's section on data quality."""

import pandas as pd
import pytest

from wearline.pipelines.cli.check import check
from wearline.pipelines.cli.init import init
from wearline.reports.results import Results
from wearline.reports.sections import data_quality
from wearline.transforms.errors import InputError

REGISTER = """
    "Unit: [red]",Date,Stop,Start,Type,Remark #,Date
    Fan,14/03/2024,08:00,09:00,Breakdown,zorb stuck,x
    Fan,14/03/2024,08:00,09:00,Breakdown,zorb stuck,x
    Fan,15/03/2024,08:00,09:30,"Z: 1, {a}",belt,x
    Fan,40/03/2024,08:00,09:00,Planned,belt,x
"""


def test_check_shows_roles_and_fates_and_writes_nothing(make_site, capsys):
    site = make_site({"registers/log.csv": REGISTER})
    check(site)
    shown = " ".join(capsys.readouterr().out.split())
    for line in (
        "start Date + Stop",
        "asset Unit: [red]",
        "2 used, 1 duplicate, 1 set aside",
        "read (row 5)",
    ):
        assert line in shown
    assert [path.name for path in site.rglob("*")] == ["registers", "log.csv"]


def test_the_site_that_init_writes_gives_the_same_events_unedited(make_site, tables_of, tmp_path):
    register = make_site({"log.csv": REGISTER}) / "log.csv"
    init(register, tmp_path / "new")
    assert "date_order: dmy" in (tmp_path / "new/site.yaml").read_text()
    pd.testing.assert_frame_equal(
        *(tables_of(path, "events")["events"] for path in (register, tmp_path / "new"))
    )
    with pytest.raises(InputError, match="exists already"):
        init(register, tmp_path / "new")


def test_init_leaves_what_only_the_user_knows_to_the_user(make_site, tmp_path):
    with pytest.raises(InputError, match="date_order"):
        init(make_site({"log.csv": "Asset,Date\nFan,03/04/2024\n"}) / "log.csv", tmp_path / "new")
    written = (tmp_path / "new/site.yaml").read_text()
    assert "# date_order: dmy" in written and "# date_order: mdy" in written


def test_the_report_counts_rows_and_prints_every_steps_notes(read):
    other_notes = pd.DataFrame({"topic": ["Period"], "text": ["A note from later."], "is_warning": [True]})
    section = data_quality.build(Results(read(REGISTER) | {"time_notes": other_notes}, "Plant", "1"))
    tiles, reasons = section.blocks[:2]
    assert [tile.value for tile in tiles.tiles] == ["4", "2", "1", "1"]
    assert reasons.columns["First found at"] == ["Row 5", "Row 3"]
    assert "A note from later." in repr(section) and "zorb (1)" in repr(section)
