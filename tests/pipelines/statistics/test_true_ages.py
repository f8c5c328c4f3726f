"""Parts older than the log, inspections, stated shapes and early failures, from register to report."""

import lifelines
import numpy as np
import pandas as pd
import pytest

from wearline.reports.results import Results
from wearline.reports.sections.statistics import life
from wearline.transforms.errors import InputError

BEGAN, ENDED, HOUR = pd.Timestamp("2022-01-01"), pd.Timestamp("2025-01-01"), pd.Timedelta(hours=1)
PERIOD = "period: {from: 2022-01-01, to: 2024-12-31}"
TUBES = """
    Last good,Life (days),Event,Qty
    0,365,Failed,4
    365,730,Failed,5
    730,1095,Failed,2
    ,365,Censored,99
    ,730,Censored,95
    ,1095,Censored,95
"""
BEARINGS = """
    asset,subsystem,life_h,event,count
    Fan,Bearing,4000,Failed,1
    Fan,Bearing,5000,Censored,9
    Fan,Seal,3000,Censored,10
"""


def liners(since=BEGAN, positions=60, seed=0):
    """Simulated lives of shape 3 and scale 20,000 h, from 2005 on. Those over by `since` are lost."""
    days = np.ceil(20_000 / 24 * np.random.default_rng(seed).weibull(3, (positions, 30)))
    edges = np.datetime64("2005-01-01") + np.cumsum(np.c_[np.zeros(positions), days], axis=1).astype("m8[D]")
    asset = np.repeat([f"P-{number}" for number in range(positions)], 30)
    lives = pd.DataFrame(
        {
            "asset": asset,
            "subsystem": "Liner",
            "installed": edges[:, :-1].ravel(),
            "removed": edges[:, 1:].ravel(),
        }
    )
    lives = lives[(lives["removed"] > since) & (lives["installed"] < ENDED)]
    return lives.assign(removed=lives["removed"].where(lives["removed"] < ENDED))


def site_of(lives, settings=""):
    return {
        "registers/lives.csv": lives if isinstance(lives, str) else lives.to_csv(index=False),
        "site.yaml": settings,
    }


def fit_of(tables, level, distribution="weibull"):
    return tables["life_fits"].query(f"level == '{level}' and distribution == '{distribution}'").iloc[0]


def report_of(tables):
    return repr(life.build(Results(tables, "Site", "0")))


def test_parts_older_than_the_period_enter_at_their_age(make_site, tables_of):
    lives = liners()
    tables = tables_of(make_site(site_of(lives, PERIOD)), "spares", "actions")
    life_h, entry_h = ((end - lives["installed"]) / HOUR for end in (lives["removed"].fillna(ENDED), BEGAN))
    theirs = lifelines.WeibullFitter().fit(life_h, lives["removed"].notna(), entry=entry_h.clip(0))
    fit = fit_of(tables, "subsystem")
    assert [fit["shape"], fit["scale_h"]] == pytest.approx([theirs.rho_, theirs.lambda_], rel=1e-4)
    model, spares = tables["chosen_models"].query("level == 'subsystem'").iloc[0], tables["spares"].iloc[0]
    assert model["trend"] == "none" and model["is_wearing_out"]
    assert model["rate_now"] == pytest.approx(lives["removed"].count() / 60 / ((ENDED - BEGAN) / HOUR))
    ages_h = life_h[lives["removed"].isna()].to_numpy()
    due = -np.expm1(
        (ages_h / theirs.lambda_) ** theirs.rho_ - ((ages_h + 2160) / theirs.lambda_) ** theirs.rho_
    )
    assert [spares["lead_time_h"], spares["expected"]] == pytest.approx([2160, due.sum()], rel=0.005)


def test_a_period_that_ends_among_the_lives_leaves_the_lead_time_whole(make_site, tables_of):
    site = make_site(site_of(liners(positions=20), "period: {from: 2022-01-01, to: 2023-06-30}"))
    assert tables_of(site, "spares")["spares"]["lead_time_h"].iloc[0] == pytest.approx(2160)


@pytest.mark.parametrize("since", [BEGAN, pd.Timestamp("2005-01-01")])
def test_the_day_on_which_a_register_of_lives_began_is_found(make_site, tables_of, since):
    tables = tables_of(make_site(site_of(liners(since))), "period")
    assert abs(tables["period"]["first_day"].iloc[0] - since) < pd.Timedelta(days=60)
    assert tables["time_notes"]["text"].str.contains("taken to begin").any() == (since == BEGAN)


def test_a_plain_header_gives_the_last_good_age_in_the_lifes_unit(make_site, tables_of):
    tables = tables_of(make_site(site_of(TUBES)), "pm_intervals", "life_comparisons", "kpis")
    fit = fit_of(tables, "site")
    assert [fit["shape"], fit["scale_h"] / 8760] == pytest.approx([1.3455, 23.62], rel=1e-3)
    assert not tables["chosen_models"]["is_wearing_out"].any() and "Turnbull" in report_of(tables)


def test_dated_inspections_bound_failures_and_running_parts(make_site, tables_of):
    register = """
        Asset,Installed,Last OK,Found
        A,2023-01-01,2023-01-11,2023-01-21
        A,2023-01-21,,2023-01-31
        A,2023-01-31,2023-03-01,2023-02-10
        A,2023-02-10,2023-02-15,
    """
    tables = tables_of(make_site(site_of(register, "period: {to: 2023-03-31}")), "life_fits")
    last_good_h = tables["intervals"].query("level == 'asset'")["last_good_h"]
    assert list(last_good_h) == pytest.approx([240, np.nan, np.nan, 120], nan_ok=True)
    assert "after the end" in tables["register_rows"]["reason"][2]
    # Two exact failures, 840 h seen sound, and one failure within a further 240 h.
    rate = 1 / fit_of(tables, "asset", "exponential")["scale_h"]
    assert 2 / rate + 240 / np.expm1(240 * rate) == pytest.approx(840)


def test_a_stated_shape_gives_a_life_a_stock_and_an_interval_from_one_failure(make_site, tables_of):
    tables = tables_of(
        make_site(site_of(BEARINGS, "weibull_shapes: {bearing: 3, Seal: 2}")),
        "spares",
        "actions",
        "life_comparisons",
    )
    bearing, seal = tables["life_fits"].query("distribution == 'weibayes'").itertuples()
    scale_h = np.cbrt(4000**3 + 9 * 5000**3)
    assert bearing.is_best and bearing.scale_h == pytest.approx(scale_h)
    assert not seal.is_best and seal.scale_lower_h == pytest.approx(3000 * np.sqrt(10 / -np.log(0.05)))
    due = 9 * -np.expm1((5000 / scale_h) ** 3 - (7160 / scale_h) ** 3)
    assert tables["spares"]["expected"].iloc[0] == pytest.approx(due, rel=0.01)
    assert set(tables["pm_intervals"].query("is_worthwhile")["unit"]) == {"Bearing"}
    assert "At least" in report_of(tables)


def test_a_stated_shape_that_the_failures_rule_out_is_not_used(make_site, tables_of):
    site = make_site(site_of(liners(), f"{PERIOD}\nweibull_shapes: {{Liner: 8}}"))
    tables = tables_of(site, "pm_intervals", "life_comparisons", "kpis")
    assert tables["chosen_models"].query("level == 'subsystem'")["weibull_shape"].iloc[0] < 4
    assert "is not used" in report_of(tables)


def test_a_shape_for_no_known_unit_is_refused(make_site, tables_of):
    with pytest.raises(InputError, match="nearest is `Bearing`"):
        tables_of(make_site(site_of(BEARINGS, "weibull_shapes: {Baering: 3}")), "life_fits")


@pytest.mark.parametrize("failing_share", [0.05, 1])
def test_parts_that_fail_young_are_stocked_at_their_present_ages(make_site, tables_of, failing_share):
    random = np.random.default_rng(0)
    scale_h = np.where(random.random(1000) < failing_share, 50 if failing_share < 1 else 1e5, 1e15)
    life_h = scale_h * random.weibull(0.5, 1000)
    lives = pd.DataFrame(
        {"life_h": life_h.clip(0.01, 5000).round(2), "event": np.where(life_h < 5000, "Failed", "Censored")}
    )
    lives = lives.value_counts().reset_index()
    site = make_site(site_of(lives, "registers: {columns: {kind: event}}"))
    tables = tables_of(site, "spares", "pm_intervals", "life_comparisons")
    assert (tables["chosen_models"]["distribution"].iloc[0] == "limited_weibull") == (failing_share < 1)
    due = -np.expm1((5000 / scale_h) ** 0.5 - (7160 / scale_h) ** 0.5)[life_h > 5000].sum()
    assert tables["spares"]["expected"].iloc[0] == pytest.approx(due, rel=0.3, abs=0.1)
    assert ("of parts fail" in report_of(tables)) == (failing_share < 1)
