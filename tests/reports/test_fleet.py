"""The fleet report's words and figures."""

from datetime import datetime

import pandas as pd

from wearline.reports.blocks import Aside, Chart, Grid
from wearline.reports.fleet import fleet_sections

BLANK_FIGURES = "assets failures operating_h mtbf_h mtbf_lower_h mtbf_upper_h mttr_h availability cost"
BLANK_OTHERS = "currency observed_from observed_to headline action"


def site(name, **figures):
    blank = dict.fromkeys(f"{BLANK_FIGURES} {BLANK_OTHERS}".split())
    usual = {"site": name, "published_utc": datetime(2025, 1, 6), "questions": 0, "has_failed": False}
    return blank | usual | figures


def blocks(section, kind):
    return [block for block in section.blocks if isinstance(block, kind)]


def test_sites_are_ranked_by_availability_and_each_keeps_its_currency():
    rows = [
        site("North", failures=10, availability=0.99, cost=2e6, currency="AUD", action="Overhaul CV-01."),
        site("South", failures=5, availability=0.9, cost=300, currency="EUR", has_failed=True),
        site("Model only"),
        {"site": "broken", "has_failed": True},
    ]
    compared, advice = fleet_sections(pd.DataFrame(rows))
    assert "3 sites reported, with 15 failures" in compared.lead
    assert "90.0% at South to 99.0% at North" in compared.lead
    figures = blocks(compared, Grid)[0].columns
    assert figures["Site"] == ["South", "North"]
    assert figures["Recorded cost"] == ["EUR\u00a0300", "AUD\u00a02.00m"]
    assert blocks(compared, Chart)[0].title.startswith("South loses")
    missing, no_register, outdated = blocks(compared, Aside)
    assert "broken" in missing.text and "Model only" in no_register.text and "South" in outdated.text
    assert advice.blocks[0].lines == ["North: Overhaul CV-01."]


def test_sites_without_registers_give_no_chart_and_no_nan():
    [compared] = fleet_sections(pd.DataFrame([site("One"), site("Two"), {"site": "x", "has_failed": True}]))
    assert compared.lead == "2 sites reported."
    assert blocks(compared, Chart | Grid) == [] and "nan" not in repr(compared).lower()


def test_a_provisional_site_is_named_as_one():
    rows = [
        site("North", failures=10, availability=0.99, questions=2),
        site("South", failures=5, availability=0.9),
    ]
    [caution] = blocks(fleet_sections(pd.DataFrame(rows))[0], Aside)
    assert caution.text.startswith("Provisional") and "North" in caution.text and "South" not in caution.text
