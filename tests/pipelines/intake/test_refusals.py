"""Input that can't be used is refused with its place, its cause and its mend."""

import hashlib
import io
import zipfile

import pytest

from wearline.pipelines.inputs.registers import input_paths
from wearline.pipelines.site import load_site
from wearline.transforms.errors import InputError
from wearline.transforms.files import formats
from wearline.transforms.files import workbook as workbook_reader

SOUND = "Asset,Date,Remark\n" + "".join(f"Fan,2024-03-1{day},belt\n" for day in range(8))
OWN_CODES = "Asset,Date,Order type\nFan,2024-03-14,ZB\nFan,2024-03-15,ZB\nFan,2024-03-16,ZA\n"
HALF_BAD = SOUND + "Fan,2024-03-40,belt\n" * 8


@pytest.mark.parametrize(
    ("content", "settings", "message"),
    [
        (b"", "", "is empty"),
        ("Asset,Date\n", "", "no records below the header"),
        (b"%PDF-1.7 \x01\x02", "", "not a table"),
        (b"PK\x03\x04 cut short", "", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "", "damaged"),
        (b"PAR1 cut short", "", "damaged"),
        ("Part,Price\nIdler,40\n", "", "no column says when.*Part, Price"),
        ("Date,CV-01,CV-02\n2024-03-14,2,0\n2024-03-15,0,1\n", "", "nothing that shows its rows to be stops"),
        ("Asset,Date\nFan,03/04/2024\n", "", "row 2.*03/04/2024.*date_order"),
        ("Asset,Date\nFan,13/04/2024\nFan,04/14/2024\n", "", "others only month first"),
        ("Asset;Date;Cost\nFan;2024-03-14;1.200\n", "", "row 2.*1.200.*decimal"),
        (OWN_CODES, "", r"failure: \[ZA\].*failure: \[ZB\].*failure: \[ZA, ZB\]"),
        (OWN_CODES, "registers: {kinds: {planned: ZA}}", "unknown kinds are ZB.*list those that are"),
        ("Machine,Month,Year,HM\n" + "A,May,2024,3\nA,May,2024,1\n" * 6, "", "HM.*add the day"),
        (SOUND.replace("12,belt", '12,"belt'), "", "row 4.*quotation mark"),
        (HALF_BAD, "", "8 of its 16 rows.*row 10, 11.*2024-03-40.*max_set_aside: 0.5"),
        (SOUND, "period: {from: 2025-01-01}", "no row is left.*Outside the period"),
        (SOUND, "registers: {columns: {start: Dat}}", "no column `Dat`.*nearest is `Date`"),
        (SOUND, "registers: {files: registers/*.xlsx}", r"line 1.*no register matches registers/\*.xlsx"),
        (SOUND, "registers: {columns: {start: Date, life: Date}}", "different forms of time"),
        (SOUND, "registers: {kinds: {failure: ZA, planned: za}}", "under both failure and planned"),
        (SOUND, "registers: {encoding: rot13}", "not an encoding"),
        (SOUND + "Fan,2024-03-20," + "x" * 40_000, "", "row 10.*32,767 characters"),
        (",".join(["Date"] * 1001) + "\n", "", "1,001 columns"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_the_message_names_the_cause(read, content, settings, message):
    with pytest.raises(InputError, match=f"(?s){message}"):
        read(content, settings)


def test_the_settings_can_allow_more_to_be_set_aside(read):
    assert len(read(HALF_BAD, "quality: {max_set_aside: 0.5}")["events"]) == 8


def test_a_missing_sheet_lists_those_there_are(read, workbook):
    with pytest.raises(InputError, match=r"(?s)no sheet `Delays`.*Log"):
        read({"log.xlsx": workbook({"Log": [["Date"], ["2024-03-14"]]})}, "registers: {sheet: Delays}")


def test_one_far_cell_is_refused_before_the_sheet_is_laid_out(read):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        archive.writestr("xl/worksheets/sheet1.xml", '<c r="ZZ1000000"><v>1</v></c>')
    with pytest.raises(InputError, match="1,000,000 rows by 702 columns"):
        read({"log.xlsx": saved.getvalue()})


@pytest.mark.parametrize(
    ("module", "limit"), [(formats, "MAX_WORKBOOK_BYTES"), (workbook_reader, "MAX_UNPACKED_BYTES")]
)
def test_limits_on_size(read, workbook, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 1000)
    with pytest.raises(InputError, match="over the limit of 1,000"):
        read({"log.xlsx": workbook({"Log": [["Date"], ["2024-03-14"]]})})


def test_a_site_with_nothing_is_refused(make_site, tables_of):
    with pytest.raises(InputError, match="no register, and no systems"):
        tables_of(make_site({"site.yaml": "name: Empty"}), "events")


def test_every_file_that_is_read_is_listed_with_its_hash(make_site, tables_of):
    files = {
        "registers/LOG.CSV": SOUND,
        "site.yaml": "registers: {files: registers/*.csv}\nassets: registers/a.csv",
    }
    site = make_site(files | {"registers/a.csv": "asset\nFan\n", "registers/~$LOG.csv": "lock"})
    listed = tables_of(site, "input_files")["input_files"].set_index("file")
    assert list(listed.index) == ["registers/LOG.CSV", "site.yaml", "registers/a.csv"]
    assert listed["sha256"].iloc[0] == hashlib.sha256(SOUND.encode()).hexdigest()
    assert input_paths(load_site(site)) == [site / name for name in listed.index]
