"""Dropping registers in, and saying how they are read."""

import io
import re

import openpyxl
import pytest

LAYOUT = "registers/north.csv"


def failures(client, page):
    return client.tiles(page)["Failures"].split()[0]


def test_a_file_that_is_no_table_gets_the_usual_message_and_leaves_nothing(client, doubtful):
    assert client.said(client.drop("scan.csv", b"%PDF-1.7")).startswith("scan.csv: it is not a table")
    assert "the file is empty" in client.said(client.drop("empty.csv", b""))
    assert not any(client.folder.iterdir())
    assert client.tiles(client.drop("north.csv", doubtful()))


def test_a_table_that_is_refused_is_shown_so_that_its_roles_can_be_given(client):
    page = client.drop("north.csv", "a,b\n" + "".join(f"P{row % 2},{100 + 7 * row}\n" for row in range(12)))
    assert 'id="refusal"' in page.text and not client.tiles(page)
    assert failures(client, client.send_form("role", layout=LAYOUT, header="b", role="life")) == "12"


def test_a_role_moves_to_another_column_and_the_command_line_agrees(client, doubtful, tables_of):
    client.drop("north.csv", doubtful())
    for header, assets in (("Equipment", 4), ("Machine", 3)):
        page = client.send_form("role", layout=LAYOUT, header=header, role="asset")
        assert f"average of {assets} assets" in client.tiles(page)["Availability"]
        assert len(tables_of(client.folder / "north", "assets")["assets"]) == assets
    page = client.send_form("role", layout=LAYOUT, header="Downtime hours", role="")
    assert "MTTR" not in client.tiles(page)


def test_a_column_can_share_a_role(client, doubtful, tables_of):
    client.drop("north.csv", doubtful())
    client.send_form("role", layout=LAYOUT, header="Machine", role="asset")
    client.send_form("role", layout=LAYOUT, header="Equipment", role="+asset")
    assert "CV-00 / EQ-0" in set(tables_of(client.folder / "north", "events")["events"]["asset"])


def test_kinds_are_listed_with_counts_and_remarks_and_sorted_one_at_a_time(client, doubtful):
    page = client.drop("north.csv", doubtful())
    rows = {
        row.partition(">")[2].partition("</th>")[0].partition(">")[2]: row
        for row in page.text.split("<tr class")
    }
    assert '<td class="n">24</td>' in rows["Callout"] and "Pump leaking" in rows["Callout"]
    marks = {name: rows[name].partition('name="value" value="')[2][:20] for name in ("Callout", "Preventive")}
    assert (
        failures(client, client.send_form("kinds", layout=LAYOUT, value=marks["Callout"], kind="other"))
        == "24"
    )
    page = client.send_form("kinds", layout=LAYOUT, value=marks["Preventive"], kind="failure")
    assert failures(client, page) == "36" and "Which values" not in page.text


def test_a_question_that_another_tab_has_answered_is_not_answered_again(client, doubtful):
    stale = client.drop("north.csv", doubtful()).text.partition('name="choice" value="')[2][:20]
    client.choose("Equipment")
    settings = (client.folder / "north/site.yaml").read_text()
    assert "has changed since" in client.said(client.send_form("answer", choice=stale))
    assert (client.folder / "north/site.yaml").read_text() == settings


def test_a_newer_export_of_the_same_name_is_kept_beside_the_old_and_read_alike(client, doubtful):
    client.drop("north.csv", doubtful())
    client.choose("Equipment")
    client.choose("also count")
    page = client.drop("north.csv", doubtful(range(30, 80)), client.site)
    assert failures(client, page) == "64" and "for you</h2>" not in page.text
    kept = [path.read_text() for path in sorted((client.folder / "north/registers").iterdir())]
    assert kept == [doubtful(), doubtful(range(30, 80))]
    assert "already, as north.csv" in client.said(client.drop("again.csv", doubtful(), client.site))


def test_a_whole_export_takes_the_place_of_the_old_with_its_corrections(client, doubtful, tables_of):
    client.drop("north.csv", doubtful())
    client.choose("Machine")
    header, first, second, _, *rest = doubtful().splitlines(keepends=True)
    corrected = [header, first.replace(",2,", ",20,"), second.replace("CV-01", "CV-02"), *rest]
    said = client.said(client.drop("corrected.csv", "".join(corrected), client.site))
    assert "takes the place of north.csv" in said and said.endswith(": 2.")
    events = tables_of(client.folder / "north", "events")["events"]
    assert (len(events), events["duration_h"].sum()) == (59, 120 + 18 - 1)
    assert (client.folder / "north/unused/north.csv").read_text() == doubtful()


def test_an_export_of_part_of_the_plant_replaces_nothing_and_a_longer_list_of_lives_does(client, doubtful):
    client.drop("north.csv", doubtful())
    part = doubtful([row for row in range(61) if row % 3 != 1])
    assert "takes the place" not in client.said(client.drop("part.csv", part, client.site))
    lives = ["Asset,Life (h)\n", *(f"A,{100 + 7 * row}\n" for row in range(15))]
    client.drop("lives.csv", "".join(lives[:11]))
    assert failures(client, client.drop("lives.csv", "".join(lives), client.site)) == "15"


def test_a_code_that_is_new_since_the_kinds_were_sorted_is_pointed_out(client, doubtful):
    client.drop("north.csv", doubtful())
    client.choose("Machine")
    assert "Provisional" not in client.choose("also count").text
    page = client.drop("more.csv", doubtful(range(60, 70)).replace("Callout", "ZQ"), client.site)
    assert re.search(r"<b>ZQ</b>\s+\(4 rows, taken as", page.text) and "Provisional" in page.text
    assert "Provisional" not in client.send_form("kinds", layout="registers/more.csv").text


def test_what_was_said_of_a_column_stays_with_it(client, tables_of):
    rows = "".join(f"2023-03-{day} 08:00,CV-09,90,1.5,Odd\n" for day in range(13, 23))
    client.drop("north.csv", f"Date,Machine,Delay,Downtime (h),Type\n{rows}")
    for header, role in (("Delay", "duration"), ("Type", "kind")):
        page = client.send_form("role", layout=LAYOUT, header=header, role=role)
    client.send_form("kinds", layout=LAYOUT, value=client.fields(page)["value"], kind="failure")
    client.send_form("reading", layout=LAYOUT, duration_unit="min")
    for header, role in (("Type", "kind"), ("Downtime (h)", "duration")):
        client.send_form("role", layout=LAYOUT, header=header, role=role)
        events = tables_of(client.folder / "north", "events")["events"]
        assert (set(events["kind"]), events["duration_h"].sum()) == ({"failure"}, 15)
    assert "only register" in client.said(client.send_form("take-out", file=LAYOUT))


def test_an_answer_about_one_layout_does_not_bear_on_another(client, doubtful, tables_of):
    rows = "".join(
        f"2023-03-{day} 08:00,CV-09,{length}\n"
        for day, length in zip(range(13, 17), (45, 15, 30, 30), strict=True)
    )
    client.drop("north.csv", f"Date,Machine,Duration\n{rows}")
    client.send_form("reading", layout=LAYOUT, duration_unit="min")
    client.drop("new.csv", doubtful(range(5)), client.site)
    client.drop("old.csv", "Date,Machine,Duration\n2023-04-20 08:00,CV-09,60\n", client.site)
    client.drop("newer.csv", doubtful(range(5, 10)), client.site)
    assert tables_of(client.folder / "north", "events")["events"]["duration_h"].sum() == pytest.approx(3 + 20)


def test_a_file_is_taken_out_of_use_and_put_back_but_never_deleted(client, doubtful):
    client.drop("north.csv", doubtful())
    both = failures(client, client.drop("more.csv", doubtful(range(60, 120)), client.site))
    assert int(failures(client, client.send_form("take-out", file="registers/more.csv"))) * 2 == int(both)
    assert (client.folder / "north/unused/more.csv").read_text() == doubtful(range(60, 120))
    assert failures(client, client.send_form("put-back", file="unused/more.csv")) == both


def book(**texts):
    workbook, saved = openpyxl.Workbook(), io.BytesIO()
    for name, text in texts.items():
        sheet = workbook.create_sheet(name)
        for line in text.splitlines():
            sheet.append(line.split(","))
    workbook.save(saved)
    return saved.getvalue()


def test_a_new_months_sheet_is_read_like_the_chosen_ones_and_an_unlike_one_is_named(
    client, doubtful, tables_of
):
    sheets = {"Trial": doubtful(range(10)), "Jan": doubtful(range(10, 40))}
    client.drop("north.xlsx", book(**sheets))
    client.send_form("sheets", file="registers/north.xlsx", sheet="Jan")
    page = client.drop(
        "north.xlsx", book(**sheets, Feb=doubtful(range(40, 60)), Budget="Item,Sum\nOil,4"), client.site
    )
    assert "These new sheets are not read: Budget." in client.said(page)
    assert len(tables_of(client.folder / "north", "events")["events"]) == 50


def test_two_spellings_of_one_kind_are_sorted_together(client, doubtful):
    page = client.drop(
        "north.csv",
        doubtful()
        .replace("Callout", "Call out", 5)
        .replace("Preventive", "PM 1", 3)
        .replace("Preventive", "PM1"),
    )
    for mark in re.findall(r'name="value" value="(\w+)"', page.text):
        page = client.send_form("kinds", layout=LAYOUT, value=mark, kind="failure")
    assert failures(client, page) == "60"


def test_sheets_are_chosen_and_answers_forgotten(client, doubtful):
    whole = int(
        failures(client, client.drop("north.xlsx", book(Old=doubtful(), New=doubtful(range(60, 70)))))
    )
    assert client.page("sheets", file="registers/north.xlsx").text.count(" checked") == 2
    assert (
        int(failures(client, client.send_form("sheets", file="registers/north.xlsx", sheet="New"))) * 7
        == whole
    )
    assert int(failures(client, client.send_form("forget"))) == whole


def test_the_rows_that_are_not_used_can_be_listed_by_their_reason(client, doubtful):
    client.drop("north.csv", doubtful() + "2024-02-31 08:00,CV-01,EQ-1,Breakdown,2,The odd one\n")
    table = client.page("register", reason="The date can't be read").text.partition('id="sheet"')[2]
    assert table.partition("</table>")[0].count('<th scope="row">') == 1 and '"row">62</th>' in table
    assert "51 to 61 of 61 rows" in client.page("register", first=50).text
