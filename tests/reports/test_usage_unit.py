"""A report in kilometres says kilometres wherever the same records in hours would give an age."""

import html
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest

from wearline.pipelines.report_inputs import results_of
from wearline.pipelines.site import load_site
from wearline.reports.fleet import fleet_sections
from wearline.reports.publish import write_report


def tyres():
    random = np.random.default_rng(1)
    lives = {"Life (km)": (60_000 * random.weibull(3, 120)).round(), "Mode": ["Worn", "Cut", "Worn"] * 40}
    return pd.DataFrame({"Truck": np.arange(120) % 4, **lives}), ""


def trucks():
    """The last of them wears out. Costs and no downtime, so that nothing is in hours."""
    random = np.random.default_rng(1)
    days = np.concatenate([700 * np.sort(random.random(60)) ** (1 / shape) for shape in (1, 1, 1, 4)])
    log = {
        "Truck": np.repeat(["T-1", "T-2", "T-3", "T-4"], 60),
        "Date": (pd.Timestamp("2023-01-01") + pd.to_timedelta(days, "D")).round("min"),
        "Odometer (km)": (90_000 + 300 * days).round(),
        "Cost": random.integers(100, 900, 240),
    }
    return pd.DataFrame(log), "registers: {columns: {meter: Odometer (km)}}"


@pytest.mark.parametrize(("log", "settings"), [tyres(), trucks()], ids=["tyres", "trucks"])
def test_no_age_is_called_hours(make_site, tables_of, tmp_path, log, settings):
    site = make_site({"registers/log.csv": log.to_csv(index=False), "site.yaml": settings})
    write_report(results_of(load_site(site), tables_of(site)), tmp_path, with_pdf=False)
    page = re.sub(r"(?s)<style.*?</style>|<[^>]+>", " ", (tmp_path / "report.html").read_text("utf-8"))
    text = " ".join(html.unescape(page).split())
    assert "MTBF (km)" in text
    text = text.replace("cost, in money or in hours", "")
    assert re.findall(r".{0,40}(?:\d h\b|\(h\)|[hH]ours).{0,20}", text) == []
    guide = openpyxl.load_workbook(tmp_path / "tables.xlsx", read_only=True)["columns"]
    units = {row[1]: row[3] for row in guide.values if row[0] == "kpis" and len(row) > 3}
    assert (units["mtbf_h"], units["mttr_h"]) == ("km", "h")


def test_the_fleet_report_gives_each_site_its_own_unit():
    blank = "availability mtbf_lower_h mtbf_upper_h mttr_h cost observed_from observed_to action currency"
    sites = pd.DataFrame(
        {"site": ["Haul", "Mill"], "usage_unit": ["km", None], "mtbf_h": [5000, 300], "operating_h": 1e5}
        | {"failures": 20, "assets": 2, "questions": 0, "has_failed": False, "headline": ""}
        | {"published_utc": pd.Timestamp("2024-01-01")}
        | dict.fromkeys(blank.split(), np.nan)
    )
    assert fleet_sections(sites)[0].blocks[0].columns["MTBF"] == ["300 h", "5,000 km"]
