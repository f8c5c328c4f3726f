"""What is asked about a register that can be read two ways, and what an answer does."""

import io
import json
import re
from datetime import datetime, timedelta

import pytest
import yaml

from wearline.pipelines.cli.check import check
from wearline.pipelines.cli.init import init
from wearline.transforms.errors import InputError


def table(**columns):
    """Sixty stops, three days apart. Each column is made from the row's number."""
    rows = [["Date", *(header.replace("_", " ") for header in columns)]]
    for row in range(60):
        began = datetime(2024, 1, 13, 6 + row % 12) + timedelta(days=3 * row)
        rows.append([f"{began:%Y-%m-%d %H:%M}", *(str(make(row)) for make in columns.values())])
    return "".join(",".join(row) + "\n" for row in rows)


def cycle(*values):
    return lambda row: values[row % len(values)]


TWO_ASSETS = {
    "Machine": cycle("CV-01", "CV-02", "CV-03"),
    "Equipment": cycle("EQ-1", "EQ-2", "EQ-3", "EQ-4"),
}
HOURS = {"Downtime_hours": cycle(1, 2, 1.5)}
DOUBTFUL_KINDS = {"Type": cycle("Breakdown", "Preventive", "Callout", "Breakdown", "Callout")}


def checked(site, capsys):
    capsys.readouterr()
    check(site, as_json=True)
    return json.loads(capsys.readouterr().out)


def test_a_plain_register_raises_no_question(read):
    assert read(table(Machine=TWO_ASSETS["Machine"], **HOURS))["questions"].empty


def test_a_question_has_what_was_taken_and_each_choices_samples_and_figures(read):
    [question] = read(table(**TWO_ASSETS, **HOURS))["questions"].itertuples()
    choices = question.choices.split("\n")
    effects, samples = (
        dict(zip(choices, lines.split("\n"), strict=True)) for lines in (question.effect, question.samples)
    )
    assert (question.setting, question.moves, question.taken) == ("columns.asset", "assets", choices[0])
    assert effects == {
        "`Machine`": "60 failures, 90.0 h down, 3 assets",
        "`Equipment`": "60 failures, 90.0 h down, 4 assets",
    }
    assert "CV-02" in samples["`Machine`"]


def test_a_rival_that_moves_no_figure_is_not_asked_about(read):
    names = {"Machine": cycle("CV-01", "CV-02", "CV-03"), "Equipment": cycle("EQ-1", "EQ-2", "EQ-3")}
    assert read(table(**names, **HOURS))["questions"].empty


@pytest.mark.parametrize(
    ("answer", "still_open"),
    [
        ("date_order: dmy", {"columns.asset", "kinds"}),
        ("columns: {asset: Machine}", {"kinds"}),
        ("columns: {kind: Type}", {"columns.asset", "kinds"}),
        ("kinds: {failure: [Breakdown]}", {"columns.asset"}),
    ],
)
def test_a_setting_closes_its_own_question_and_no_other(read, answer, still_open):
    tables = read(table(**TWO_ASSETS, **HOURS, **DOUBTFUL_KINDS), f"registers:\n  - {answer}\n")
    assert set(tables["questions"]["setting"]) == still_open


def test_every_answer_is_accepted_where_one_value_has_two_spellings(read):
    kinds = cycle("Breakdown", "PM 10", "PM10", "Callout", "Callout", "Breakdown", "Call out")
    register = table(Machine=TWO_ASSETS["Machine"], **HOURS, Type=kinds)
    [answers] = read(register)["questions"]["answers"]
    for answer in answers.split("\n"):
        assert read(register, f"registers:\n  - {answer}\n")["questions"].empty


def test_a_duration_with_no_unit_is_asked_about(read):
    register = table(Machine=TWO_ASSETS["Machine"], Duration=cycle(45, 12, 20, 7))
    [question] = read(register)["questions"].itertuples()
    assert question.setting == "duration_unit"
    assert {"minutes", "hours"} <= set(question.choices.split("\n"))
    answered = read(register, "registers:\n  - duration_unit: min\n")
    assert answered["questions"].empty and answered["events"]["duration_h"].sum() == pytest.approx(21)


def test_among_a_sites_own_codes_none_is_guessed_to_be_the_failure(read):
    with pytest.raises(InputError) as refusal:
        read(table(Machine=TWO_ASSETS["Machine"], Order_type=cycle("ZX2", "ZX2", "ZX2", "ZX1"), **HOURS))
    assert re.findall(r"failure: \[(\w+)\]", refusal.value.mend) == ["ZX1", "ZX2"]


def test_an_export_of_only_the_open_orders_is_asked_about(read):
    days = [0, 90, 200, 320, *range(500, 600, 4)]
    register = "Equipment,Date,Status\n" + "".join(
        f"CV-0{day % 3},{datetime(2023, 1, 13) + timedelta(days=day):%Y-%m-%d},Open\n" for day in days
    )
    assert read(register)["questions"]["setting"].tolist() == ["has_closed_orders"]
    assert read(register.replace("Open", "Closed"))["questions"].empty
    assert read(register, "registers:\n  - has_closed_orders: true\n")["questions"].empty


def test_each_choice_of_check_json_gives_the_figures_that_it_promises(make_site, tables_of, capsys):
    site = make_site({"registers/log.csv": table(**TWO_ASSETS, **HOURS, **DOUBTFUL_KINDS)})
    document = checked(site, capsys)
    assert document["readings"][0]["columns"]["duration"] == ["Downtime hours"]
    choices = [choice for question in document["questions"] for choice in question["choices"]]
    assert len(choices) == 4
    for choice in choices:
        (site / "site.yaml").write_text(yaml.safe_dump(choice["settings"]))
        kpis = tables_of(site, "kpis")["kpis"]
        assets = kpis[kpis["level"] == "asset"]
        figures = {
            "failures": assets["failures"].sum(),
            "downtime_h": assets["downtime_h"].sum(),
            "assets": len(assets),
        }
        assert figures == pytest.approx(choice["effect"])


def test_an_answer_leaves_a_file_with_other_headers_alone(make_site, tables_of, capsys):
    other = "Asset,Date,Downtime (min)\nFan,2024-02-14,30\n"
    site = make_site({"registers/a.csv": table(**TWO_ASSETS, **HOURS), "registers/b.csv": other})
    [question] = checked(site, capsys)["questions"]
    [choice] = [each for each in question["choices"] if each["label"] == "`Machine`"]
    (site / "site.yaml").write_text(yaml.safe_dump(choice["settings"]))
    tables = tables_of(site, "events")
    assert tables["questions"].empty
    assert set(tables["events"]["asset"]) == {"CV-01", "CV-02", "CV-03", "Fan"}


def test_stops_that_another_layout_repeats_count_once_in_a_choices_figures(read):
    register = table(Machine=TWO_ASSETS["Machine"], **HOURS, **DOUBTFUL_KINDS)
    repeated = table(Asset=TWO_ASSETS["Machine"], **HOURS, Work_type=cycle("Breakdown")).splitlines()[:2]
    [question] = read({"a.csv": register, "b.csv": "\n".join(repeated)})["questions"].itertuples()
    assert re.findall(r"(\d+) failures", question.effect) == ["24", "48"]


def test_check_json_is_json_even_where_a_run_would_stop(make_site, capsys):
    with pytest.raises(InputError):
        check(make_site({"registers/log.csv": "Asset,Date\nFan,03/04/2024\n"}), as_json=True)
    document = json.loads(capsys.readouterr().out)
    [question], [refusal] = document["questions"], document["refusals"]
    assert (question["setting"], question["taken"]) == ("date_order", None)
    assert "log.csv" in refusal["place"]


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_init_asks_at_a_terminal_and_keeps_the_answers(make_site, tables_of, tmp_path, monkeypatch):
    register = make_site({"log.csv": table(**TWO_ASSETS, **HOURS, **DOUBTFUL_KINDS)}) / "log.csv"
    assets_before = tables_of(register, "events")["events"]["asset"].nunique()
    # The other asset column, after a slip; then Breakdown, Callout and Preventive are sorted one by one.
    monkeypatch.setattr("sys.stdin", Terminal("9\n2\ns\nf\nf\np\n"))
    init(register, tmp_path / "new")
    tables = tables_of(tmp_path / "new", "events")
    assert tables["questions"].empty
    assert {assets_before, tables["events"]["asset"].nunique()} == {3, 4}
    assert tables["events"]["kind"].value_counts()[["failure", "planned"]].tolist() == [48, 12]


def test_otherwise_init_leaves_them_open_with_lines_that_answer_them(make_site, tables_of, tmp_path):
    init(make_site({"log.csv": table(**TWO_ASSETS, **HOURS, **DOUBTFUL_KINDS)}) / "log.csv", tmp_path / "new")
    settings = tmp_path / "new/site.yaml"
    written, questions = settings.read_text(), {"columns.asset", "kinds"}
    assert set(tables_of(settings.parent, "events")["questions"]["setting"]) == questions
    lines = re.findall(r"# (?:asset|kinds): .*", written[written.index("OPEN QUESTION") :])[:4]
    assert len(lines) == 4
    for line in lines:
        settings.write_text(written.replace(line, line[2:]))
        still_open = set(tables_of(settings.parent, "events")["questions"]["setting"])
        assert still_open == questions - {"kinds" if "kinds" in line else "columns.asset"}


def test_init_keeps_the_answers_given_before_the_user_gave_up(make_site, tables_of, tmp_path, monkeypatch):
    register = table(Machine=TWO_ASSETS["Machine"], Duration=cycle(7, 12, 3, 9), **DOUBTFUL_KINDS)
    # The unit is answered, and the input ends half-way through the sorting.
    monkeypatch.setattr("sys.stdin", Terminal("1\ns\nf\n"))
    init(make_site({"log.csv": register}) / "log.csv", tmp_path / "new")
    assert tables_of(tmp_path / "new", "events")["questions"]["setting"].tolist() == ["kinds"]
    assert "OPEN QUESTION: Which values" in (tmp_path / "new/site.yaml").read_text()


def test_a_line_that_init_wrote_answers_only_for_its_own_sheet(make_site, tables_of, workbook, tmp_path):
    def sheet(year, **columns):
        return [line.split(",") for line in table(**columns).replace("2024", year).splitlines()]

    lengths = cycle(7, 12, 3, 9)
    sheets = {
        "2020": sheet("2020", Machine=TWO_ASSETS["Machine"], Duration=lengths),
        "2024": sheet("2024", Asset=TWO_ASSETS["Machine"], Downtime=lengths),
    }
    init(make_site({"log.xlsx": workbook(sheets)}) / "log.xlsx", tmp_path / "new")
    settings = tmp_path / "new/site.yaml"
    settings.write_text(settings.read_text().replace("# duration_unit: min", "duration_unit: min", 1))
    assert tables_of(settings.parent, "events")["questions"]["setting"].tolist() == ["duration_unit"]


def test_the_wait_before_a_repair_is_asked_about(read):
    register = table(Machine=TWO_ASSETS["Machine"], Waiting_minutes=cycle(30), Repair_hours=cycle(1, 2))
    [question] = read(register)["questions"].itertuples()
    assert re.findall(r"([\d.]+) h down", question.effect) == ["90.0", "120"]


def test_kinds_that_were_listed_for_another_column_are_pointed_out(read):
    settings = "registers:\n  - {columns: {kind: Type}, kinds: {planned: [ZX2], otherwise: failure}}\n"
    notes = read(table(Machine=TWO_ASSETS["Machine"], **DOUBTFUL_KINDS), settings)["intake_notes"]
    assert notes["text"][notes["is_warning"]].str.contains("None of the values under `kinds`").any()
