"""Work recorded under `done`, from site.yaml to the report's words, on a simulated fleet."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from wearline.pipelines.report_inputs import results_of
from wearline.pipelines.site import load_site
from wearline.reports.names import named_results
from wearline.reports.sections import fixes as section
from wearline.transforms.errors import InputError
from wearline.transforms.series.done_work import DoneWork

ASSETS = "asset,name,class\n" + "".join(f"P{n},{name} pump,Pumps\n" for n, name in enumerate("ABCDEF", 1))
CURED = "{what: New seals, where: A pump, problem: 'Seal leaking', when: 2023-01-01, cost: 5000}"


@pytest.fixture(scope="module")
def register():
    """Three years. From 2023, P1 has no leaks, and P2 has three times the failures. Each takes 2 h."""
    random, rows = np.random.default_rng(4), []
    for pump in range(1, 7):
        for remark in ("Seal leaking", "Motor tripped", "Coupling broken"):
            for year in (2021, 2022, 2023):
                rate = (
                    {(1, "Seal leaking"): 0, (2, remark): 90}.get((pump, remark), 30) if year == 2023 else 30
                )
                starts = pd.Timestamp(year, 1, 1) + pd.to_timedelta(random.choice(2920, rate, False) * 3, "h")
                rows += [(f"P{pump}", start, start + pd.Timedelta(hours=2), remark, 100) for start in starts]
    return pd.DataFrame(rows, columns=["Equipment", "Start", "End", "Remarks", "Cost"]).sort_values("Start")


@pytest.fixture
def judge(make_site, tables_of, register):
    def run(*entries, rows=register, assets=ASSETS, as_of=None):
        settings = f"assets: assets.csv\ncosts: {{downtime_per_h: 500}}\ndone: [{', '.join(entries)}]"
        files = {"registers/log.csv": rows.to_csv(index=False), "assets.csv": assets, "site.yaml": settings}
        site = make_site(files)
        made = tables_of(site, "fixes", as_of=as_of)
        tables = {name: table for name, table in made.items() if isinstance(table, pd.DataFrame)}
        return made, named_results(results_of(load_site(site), tables))

    return run


def test_each_verdict_and_what_was_saved(judge):
    made, results = judge(
        CURED,
        "{what: Cheaper oil, where: p2, when: 2023-01-01}",
        "{what: Paint, where: [P3 C pump, P4], when: 2023-01-01}",
        "{what: Training, when: 2023-11-20}",
        "{what: Rebuild, where: Pumps, when: 2024-06-01}",
        "{what: Old job, where: P5, when: 2021-01-20}",
    )
    fixes = made["fixes"]
    assert list(fixes["verdict"]) == ["worked", "worse", "no_better", "too_early", "too_early", "not_judged"]
    cured = fixes.iloc[0]
    assert (cured["failures_before"], cured["failures_after"]) == (60, 0)
    for column, truth in {"failures_saved": 30, "hours_saved": 60, "money_saved": 33_000}.items():
        assert cured[column] == pytest.approx(truth, rel=0.15)
        assert cured[f"{column}_lower"] < truth < cured[f"{column}_upper"]
    assert fixes["failures_saved"][3:].isna().all()
    assert made["mended"][0] == DoneWork("New seals", date(2023, 1, 1), ("P1",), "problem", "seal, leaking")
    assert [len(names.split()) for names in fixes["assets"].astype(object).fillna("")] == [1, 1, 2, 0, 6, 1]
    assert [work.what for work in made["mended"]] == ["New seals", "Training", "Rebuild", "Old job"]
    brief = section.fixes_in_brief(results)
    assert "1 worked" in brief and "2 too early to say" in brief and "“New seals” has saved about" in brief
    [account] = [line for line in section.build(results).blocks[1].lines if "New seals" in line]
    assert "on P1 A pump" in account and "which it has paid back" in account


def test_a_name_that_matches_nothing_warns_with_the_nearest_and_the_rest_is_judged(judge):
    made, _ = judge(
        "{what: Seals, problem: seals leak, when: 2023-01-01}",
        "{what: Oil, where: B pmup, when: 2023-01-01}",
        "{what: Seals, where: [P1, 'seal, leaking'], when: 2023-01-01}",
    )
    assert list(made["fixes"]["verdict"]) == ["not_judged", "not_judged", "worked"]
    problem, machine = made["fix_notes"].query("is_warning")["text"]
    assert "nearest is “seal, leaking”" in problem and "nearest is “B pump”" in machine
    assert len(made["mended"]) == 1


def test_a_machine_that_stands_or_has_left_is_no_success(judge, register):
    is_gone = register["Equipment"].isin(["P3", "P4"]) & (register["Start"] > "2023-01-01")
    overhaul = {"Equipment": "P3", "Start": pd.Timestamp("2023-01-02"), "End": pd.Timestamp("2023-09-01")}
    rows = register[~is_gone | ((register["Equipment"] == "P3") & (register["Start"] > "2023-09-02"))]
    rows = pd.concat([rows, pd.DataFrame([overhaul | {"Remarks": "Casing cracked"}])])
    made, _ = judge(*(f"{{what: Work, where: {pump}, when: 2023-01-01}}" for pump in ("P3", "P4")), rows=rows)
    stood, left = made["fixes"].itertuples()
    assert stood.verdict != "worked" and stood.days_after == pytest.approx(122, abs=1)
    assert (left.verdict, left.reason) == ("not_judged", "left_service")


def test_what_follows_later_work_is_not_credited_to_the_earlier(judge):
    made, _ = judge(CURED.replace("2023-01-01", "2022-01-01"), CURED)
    first, second = made["fixes"].itertuples()
    assert (first.verdict, first.reason, second.verdict) == ("no_better", "later_work", "worked")


def test_with_nothing_recorded_the_report_says_nothing(judge):
    made, results = judge()
    assert (made["mended"], section.build(results), section.fixes_in_brief(results)) == ([], None, "")


def test_a_site_with_no_dated_stops_is_not_judged(make_site, tables_of):
    lives = "Equipment,Life (hours)\n" + "".join(f"CV1,{hours}\n" for hours in (900, 1200, 1500, 800))
    site = make_site(
        {"registers/lives.csv": lives, "site.yaml": "done: {what: Oil, where: CV1, when: 2023-01-01}"}
    )
    assert list(tables_of(site, "fixes")["fixes"]["reason"]) == ["no_dated_stops"]


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("{what: Oil, when: 03/04/2023}", "year first"),
        ("{what: Oil}", "`when` is missing"),
        ("{what: Oil, when: 2023-04-03, problem: a, mode: b}", "Keep one"),
    ],
)
def test_a_bad_entry_is_refused_at_its_line(make_site, entry, message):
    with pytest.raises(InputError, match=rf"(?s)line 2.*{message}"):
        load_site(make_site({"site.yaml": f"done:\n  - {entry}"}))
