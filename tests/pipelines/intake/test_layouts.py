"""One made-up set of stops, saved as many systems and people would save it, always gives the same events."""

import csv
import io
import zipfile
from datetime import date, datetime, timedelta

import pandas as pd
import pytest

STARTS = [datetime(2024, 1, 3, 22, 10) + timedelta(hours=53 * number) for number in range(12)]
STOPS = [
    {
        "number": number + 1,
        "asset": f"CV-0{number % 3}",
        "start": start,
        "end": start + timedelta(minutes=45 + 30 * number),
        "later": start + timedelta(days=4, hours=number),
        "minutes": 45 + 30 * number,
        "hours": (45 + 30 * number) / 60,
        "text": f"Belt torn at frame {number}",
        "is_planned": number % 4 == 3,
    }
    for number, start in enumerate(STARTS)
]
DAY, CLOCK = "{start:%d.%m.%Y}", "{start:%H:%M}|{end:%H:%M}"
HOME_MADE = f"{{number}}|{DAY}|{{asset}}|{CLOCK}|{{minutes}}|{{kind}}|{{text}}"
NOTIFICATION = (
    "1000{number}|{kind}|{later:%d.%m.%Y}|{text}|PLANT-1|{asset}|Conveyor {asset}|{later:%d.%m.%Y}|"
    "{start:%d.%m.%Y}|{start:%H:%M:%S}|{end:%d.%m.%Y}|{end:%H:%M:%S}|{hours}|H|{later:%d.%m.%Y}|{later:%H:%M:%S}"
)
WORK_ORDER = (
    "7{number}|{text}|{asset}|{kind}|COMP|{later:%m/%d/%y %I:%M %p}|{later:%m/%d/%y %I:%M %p}|"
    "{start:%m/%d/%y %I:%M %p}|{end:%m/%d/%y %I:%M %p}|4|{minutes}"
)
# Header, row, the words for failure and planned, and the encoding.
LAYOUTS = {
    "SAP labels": (
        "Notification|Notifictn type|Notif.date|Description|Functional "
        "Loc.|Equipment|Description|Required End|"
        "Malfunct. start|Start Malfn (T)|Malfunct.end|Malfunction end|Breakdown dur.|Unit|Completn "
        "date|Completion time",
        NOTIFICATION, "M2|PM02", "utf-16",
    ),
    "SAP names": (
        "QMNUM|QMART|QMDAT|QMTXT|TPLNR|EQUNR|EQKTX|LTRMN|AUSVN|AUZTV|AUSBS|AUZTB|AUSZT|MAUEH|QMDAB|QMZAB",
        NOTIFICATION, "M1|PM02", "utf-8-sig",
    ),
    "Maximo names": (
        "WONUM|DESCRIPTION|ASSETNUM|WORKTYPE|STATUS|STATUSDATE|SCHEDFINISH|ACTSTART|ACTFINISH|ESTDUR|ACTLABHRS",
        WORK_ORDER, "CM|PM", "utf-8",
    ),
    "Maximo labels": (
        "Work Order|Description|Asset|Work Type|Status|Status Date|Target Finish|Actual Start|Actual Finish|"
        "Duration|Actual Labor Hours",
        WORK_ORDER, "EM|PM", "utf-16-le",
    ),
    "English": ("No|DATE|Unit|STOP|START|DELAY|Type|Remarks", HOME_MADE, "Unscheduled|Scheduled", "ascii"),
    "down and up": ("#|Date|M/C|Down Time|Up Time|Mins|Code|Fault", HOME_MADE, "BD|PM", "ascii"),
    "Spanish": (
        "Ítem|Fecha|Equipo|Inicio|Término|Duración|Tipo|Falla",
        HOME_MADE, "No programada|Programada", "cp1252",
    ),
    "Portuguese": (
        "Seq|Data|Máquina|Início|Fim|Duração|Tipo|Descrição",
        HOME_MADE, "Corretiva|Preventiva", "cp850",
    ),
    "German": ("Nr.|Datum|Anlage|von|bis|Dauer|Art|Beschreibung", HOME_MADE, "Störung|Wartung", "mac_roman"),
    "French": (
        "N°|Date|Équipement|Heure d'arrêt|Reprise|Durée|Type|Libellé",
        HOME_MADE, "Panne|Préventif", "cp1252",
    ),
    "Russian": (
        "№|Дата|Агрегат|Остановка|Пуск|Простой|Вид ремонта|Описание",
        HOME_MADE, "Аварийный|ППР", "cp1251",
    ),
    "Indonesian": (
        "No|Tanggal|Kode Unit|Jam Mulai|Jam Selesai|Durasi|Jenis|Uraian",
        HOME_MADE, "Rusak|Terjadwal", "ascii",
    ),
    "Chinese": (
        "序号|日期|设备名称|停机时间|开机时间|停机时长|停机类型|故障描述",
        HOME_MADE, "故障|计划检修", "gbk",
    ),
    "Korean": (
        "번호|일자|설비명|정지시각|가동시각|정지시간(분)|구분|고장내용",
        HOME_MADE, "고장|예방정비", "cp949",
    ),
    "headers differing by case": (
        "EQUIPMENT|Equipment|Date|Time|Date|Time|Planned?",
        "{asset}|Conveyor|{start:%d-%b-%y}|{start:%H%M}|{end:%d-%b-%y}|{end:%H%M}|{kind}", "N|Y", "ascii",
    ),
    "order closed days later": (
        "WO No|Equipment|Date Raised|Date Closed|Downtime Hrs|WO Type",
        "5{number}|{asset}|{start}|{later}|{hours}|{kind}", "Corrective|Preventive", "ascii",
    ),
    "an estimated end": (
        "Machine|Installed|Failure Time|Estimated End|Repair End|Labour Hours|Job Type",
        "{asset}|2015-03-01|{start}|{later}|{end}|{minutes}|{kind}", "Repair|Service", "ascii",
    ),
}  # fmt: skip


def rows_of(layout):
    header, row, kinds, _ = LAYOUTS[layout]
    lines = [row.format(kind=kinds.split("|")[stop["is_planned"]], **stop) for stop in STOPS]
    return [line.split("|") for line in (header, *lines)]


def as_text(rows, separator=","):
    saved = io.StringIO()
    csv.writer(saved, delimiter=separator).writerows(rows)
    return saved.getvalue()


def typed(stop):
    return [stop["asset"], stop["start"], stop["end"], "Planned" if stop["is_planned"] else "Breakdown"]


def assert_the_stops(tables):
    events = tables["events"].sort_values("started_at")
    assert events["started_at"].tolist() == STARTS
    assert events["asset"].tolist() == [stop["asset"] for stop in STOPS]
    assert events["duration_h"].tolist() == pytest.approx([stop["hours"] for stop in STOPS])
    assert events["kind"].tolist() == ["planned" if stop["is_planned"] else "failure" for stop in STOPS]
    assert len(tables["register_rows"]) == len(STOPS)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_headers_are_recognised(read, layout):
    assert_the_stops(read(as_text(rows_of(layout), ";").encode(LAYOUTS[layout][3])))


@pytest.mark.parametrize("separator", ",;\t|")
def test_titles_repeated_headers_and_totals_are_not_rows(read, separator):
    header, *rows = rows_of("English")
    printed = [["Delay log, January"], [], header, *rows[:5], ["Week total", "", "", "", "", 300], [], header]
    printed += [*rows[5:], ["", "", "", "", "", 0], ["Prepared by:", "J", "", "Checked by:", "K"]]
    tables = read({"LOG.TXT": as_text(printed, separator), "~$LOG.xlsx": b"\x00lock"})
    assert_the_stops(tables)
    assert tables["register_rows"]["row_no"].tolist() == [*range(4, 9), *range(12, 19)]


def test_a_web_page_named_as_a_workbook(read):
    rows = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in rows_of("Maximo labels"))
    assert_the_stops(read({"export.xls": f"<html><table>{rows}</table></html>"}))


def test_parquet(read):
    frame = pd.DataFrame(map(typed, STOPS), columns=["asset", "start", "end", "type"])
    assert_the_stops(read({"log.parquet": frame.to_parquet()}))


def test_ods(read):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = [
        f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in rows_of("German")
    ]
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        table = f'<table:table table:name="Log">{"".join(rows)}</table:table>'
        archive.writestr("content.xml", f"<office:document-content>{table}</office:document-content>")
    assert_the_stops(read({"log.ods": saved.getvalue()}))


def test_sheets_of_one_log_are_joined_and_the_others_passed_over(read, workbook):
    sheets = {
        "Cover": [["Plant report"], ["Date", date(2024, 5, 1)]],
        "By day": [["Date", "Downtime (h)"], *([date(2024, 1, day), 2] for day in range(1, 31))],
        "Lists": [["Equipment", "Commissioned"], ["CV-01", date(2010, 1, 1)]],
        "Week 1": [["Equipment", "Start", "End", "Type"], *map(typed, STOPS[:5])],
        "Week 2": [["Title"], [], ["Equip. No", "From", "To", "Delay type"], *map(typed, STOPS[5:])],
        "Week 3": [["Equipment", "Start", "End", "Type"]],
    }
    assert_the_stops(read({"log.xlsm": workbook(sheets)}))


def test_a_sheet_for_each_machine_names_it(read, workbook):
    sheets = {stop["asset"]: [["Start", "End", "Type"]] for stop in STOPS}
    for stop in STOPS:
        sheets[stop["asset"]].append(typed(stop)[1:])
    assert_the_stops(read({"log.xlsx": workbook(sheets)}))


def test_a_header_on_two_rows_with_a_list_beside_it(read, workbook):
    rows = [["Machine", "Stopped", None, "Restarted", None, "Type", None, "Hours"]]
    rows += [[None, "Date", "Time", "Date", "Time"]]
    for asset, start, end, kind in map(typed, STOPS):
        rows.append([asset, start.date(), start.time(), end.date(), end.time(), kind])
    rows[2] += [None, 99]
    tables = read({"log.xlsx": workbook({"Log": rows}, ["A1:A2", "B1:C1", "D1:E1"])})
    assert_the_stops(tables)
    assert "duration" not in set(tables["register_columns"]["role"])


def test_a_merged_date_is_each_rows_and_a_merged_cost_counts_once(read, workbook):
    rows = [["Date", "Asset", "Cost"], [date(2024, 3, 14), "Fan", 100], [None, "Mill", None]]
    events = read({"log.xlsx": workbook({"Log": rows}, ["A2:A3", "C2:C3"])})["events"]
    assert events["started_at"].tolist() == [datetime(2024, 3, 14)] * 2
    assert events["cost"].sum() == 100


def test_dates_that_excel_turned_round_are_turned_back(read, workbook):
    rows = [["Asset", "Start", "Minutes", "Type"]]
    for stop, (asset, start, _, kind) in zip(STOPS, map(typed, STOPS), strict=True):
        opened = (
            start.replace(month=start.day, day=start.month) if start.day <= 12 else f"{start:%d/%m/%Y %H:%M}"
        )
        rows.append([asset, opened, stop["minutes"], kind])
    assert_the_stops(read({"log.xlsx": workbook({"Log": rows})}))


@pytest.mark.parametrize(("header", "cost"), [("Parts $", 120), ("Labour $/h", 0), ("Lost revenue ($)", 0)])
def test_a_currency_sign_marks_a_cost_but_not_a_rate_or_a_loss(read, header, cost):
    assert read(f"asset,date,{header}\nA,2024-01-15,120\n")["events"]["cost"].sum() == cost
