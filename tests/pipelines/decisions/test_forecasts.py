"""The forecast of simulated sites, from their files to the report's words."""

import numpy as np
import pandas as pd
import pytest

from wearline.pipelines.report_inputs import results_of
from wearline.pipelines.site import load_site
from wearline.reports.sections import forecast

PERIOD = "period: {from: 2022-01-01, to: 2023-12-31}\n"


def _log(assets, days):
    starts = pd.Timestamp("2022-01-01") + pd.to_timedelta(days, unit="D")
    return pd.DataFrame({"asset": assets, "date": starts}).to_csv(index=False)


@pytest.mark.parametrize("has_list", [False, True])
def test_a_site_of_many_assets_that_seldom_fail(make_site, tables_of, has_list):
    random, names = np.random.default_rng(1), [f"P{number}" for number in range(2000)]
    log = _log(random.choice(names, 1460), random.integers(0, 730, 1460))
    files = {"site.yaml": PERIOD, "registers/log.csv": log}
    if has_list:
        files |= {"site.yaml": PERIOD + "assets: assets.csv", "assets.csv": "\n".join(["asset", *names])}
    site = make_site(files)
    tables = tables_of(site)
    totals = tables["forecasts"].groupby("level", observed=True)["expected"].sum()
    assert totals["site"] == pytest.approx(180, rel=0.1)
    assert totals["asset"] == pytest.approx(180 * (1 if has_list else 1 - np.exp(-0.73)), rel=0.1)
    assert tables["forecast_replays"]["actual"].mean() == pytest.approx(180, rel=0.1)
    blocks = forecast.build(results_of(load_site(site), tables)).blocks
    assert any("not yet named" in getattr(block, "text", "") for block in blocks) != has_list


@pytest.mark.parametrize("horizon_days", [1, 7, 3660])
def test_one_failure_a_day_with_no_time_of_day(make_site, tables_of, horizon_days):
    settings = f"{PERIOD}forecast: {{horizon_days: {horizon_days}}}"
    site = make_site({"site.yaml": settings, "registers/log.csv": _log("Mill", np.arange(730))})
    assert tables_of(site, "forecasts")["forecasts"]["expected"].tolist() == pytest.approx(
        [horizon_days] * 2, rel=0.05
    )
